import csv
import io

import faulty
import numpy as np
import pytest
import slipped
from every_page import Scenario
from plotted import traces, unmarked, unpack
from visiting import press, scenario, text

from vgcore import price
from vgdash.pages.check import picture as check
from vgdash.pages.check import probed
from vgdash.pages.check.examples import EXAMPLES
from vgdash.pages.check.prices import read_text
from vgdash.pages.check.words import TAUGHT
from vgdash.pages.lessons.settings import LESSONS
from vgdash.pages.start.picture import CHAPTERS
from vgdash.scenario.links import to_link
from vgdash.serving.orders import FrameOrder


def simulated(sigma, nu, theta, spot, rate, dividend, strike, maturity):
    rng = np.random.default_rng(7)
    clock = rng.gamma(maturity / nu, nu, (400, strike.size))
    drift = (rate - dividend + slipped.omega(sigma, nu, theta)) * maturity
    ends = spot * np.exp(drift + theta * clock + sigma * np.sqrt(clock) * rng.normal(size=clock.shape))
    return np.exp(-rate * maturity) * np.maximum(ends - strike, 0).mean(axis=0)


# For each example in turn: its pricer, that pricer's slip, and the right finding.
ORIGINS = [
    (slipped.mixture, {"drift": 0}, "no_omega"),
    (slipped.fft, {"alpha": 0.5}, "aliasing"),
    (slipped.fft, {"n": 512, "reading": "log"}, "linear_interpolation"),
    (slipped.fft, {"alpha": 1.5}, "inadmissible_alpha"),
    (slipped.mixture, {"discount": False}, "undiscounted"),
    (simulated, {}, "noise"),
    (lambda *terms: slipped.mixture(*terms) * np.exp(0.02), {}, "wrong_discount"),
    (faulty.line_sum, {"kind": "call", "line": 0.5, "eta": 0.05, "n": 400}, "truncation"),
    (lambda *terms: slipped.mixture(0.2, 0.4, -0.25, *terms[3:]), {}, "other_parameters"),
    (slipped.mixture, {"drift": 0, "discount": False}, "no_omega"),
    (slipped.mixture, {}, "agrees"),
]


def example(name):
    s = Scenario().with_values(EXAMPLES[name])
    return s, read_text(s.prices, s.spot)


def terms(s, own):
    return s.sigma, s.nu, s.theta, s.spot, s.rate, s.dividend, own.options(s)[0], s.maturity


@pytest.mark.parametrize(
    ("name", "origin"), list(zip([name for name in EXAMPLES if "Heston" not in name], ORIGINS, strict=True))
)
def test_each_example_is_an_outside_pricers_output_and_gets_its_finding(name, origin):
    (s, own), (pricer, slip, finding) = example(name), origin
    np.testing.assert_allclose(own.price, pricer(*terms(s, own), **slip), atol=5.01e-5)
    assert check.audit_of(s, own).finding == finding
    errors = traces(check.picture(s), "your prices")[0]
    np.testing.assert_allclose(errors["y"], own.price - slipped.mixture(*terms(s, own)), atol=1e-7)


def test_every_finding_that_is_taught_leads_to_a_lesson_that_exists():
    assert all(key in {"lessons": LESSONS, "start": CHAPTERS}[page] for page, key in TAUGHT.values())


def test_the_inferred_settings_give_the_visitors_price_in_compare():
    s, own = example("An FFT, six cents low")
    there = check.in_compare(s, own, check.audit_of(s, own))
    theirs = own.price[own.strike == there.strike][0]
    assert price(*there.case, method=there.pricer("carr_madan")).price == pytest.approx(theirs, abs=1e-4)


def test_a_drag_finds_the_parameter_that_the_visitor_used():
    s, _ = example("A right pricer")

    def sentence(sigma):
        frame = FrameOrder("check", to_link(s.with_values({"sigma": sigma, "prices": ""})), "sigma", s.prices).draw()
        return unmarked(unpack(frame)["texts"]["sentence"])

    assert "agree" in sentence(0.25) and "Let go" in sentence(0.26)


def test_a_right_simulation_agrees_within_the_bars_that_it_states():
    s, own = example("A right pricer")
    noisy = own.price + np.random.default_rng(3).normal(0, 0.05, own.price.size)
    rows = "\n".join(f"{strike:g}, {value:.4f} ± 0.05" for strike, value in zip(own.strike, noisy, strict=True))
    view = check.picture(s.with_values({"prices": rows}))
    assert "agree with the exact ones to within the noise" in view.sentence
    (bars,) = traces(view, "± 2 standard errors")
    np.testing.assert_allclose(bars["y"][1::3], noisy - own.price + 0.1, atol=2e-4)


def test_an_example_leads_to_its_lesson(open_page):
    app = open_page("check")
    assert "What do you get?" in text(app)
    app.selectbox(key="example").select("An FFT, six cents low").run()
    assert "α = 0.5" in text(app) and "33.3608" in app.text_area[0].value
    press(app, "Lesson:")
    assert scenario(app).lesson == "aliasing"


def test_bad_rows_and_arbitrage_are_named_and_text_stays_text(open_page):
    app = open_page("check")
    typed = "strike,price\n80,15\n90,30\n95,<img src=x>\n100,9"
    app.text_area[0].set_value(typed).run()
    assert all(words in text(app) for words in ("Skipped line 4", "Read 3 prices", "bounds", "monotone", "convex"))
    assert "<img" not in text(app) and scenario(app).prices == typed


def test_text_that_cannot_be_read_gets_a_message_and_is_kept(open_page):
    app = open_page("check")
    for typed, words in (("hello", "no number"), ("90,1\n" * 10_001, "more than 10,000")):
        app.text_area[0].set_value(typed).run()
        assert words in text(app) and app.text_area[0].value == typed


def test_a_long_file_is_audited_and_stays_out_of_the_link(open_page):
    strikes = np.linspace(60, 140, 400)
    prices = slipped.mixture(0.25, 0.5, -0.3, 100, 0, 0, strikes, 1.0, drift=0)
    content = "\n".join(f"{strike};{value:.5f}" for strike, value in zip(strikes, prices, strict=True)).encode()
    app = open_page("check", sigma=0.25, nu=0.5, theta=-0.3, maturity=1)
    app.file_uploader[0].set_value(("mine.csv", content, "text/csv")).run()
    assert not app.exception and scenario(app).prices == ""
    assert "Read 400 prices from “mine.csv”" in text(app) and "martingale correction" in text(app)
    assert any("reloading the page drops them. A slide shows" in caption.value for caption in app.caption)


def test_a_picker_chooses_another_column_of_prices_for_as_long_as_it_is_there(open_page):
    app = open_page(
        "check", sigma=0.12, nu=0.2, theta=-0.14, rate=0.1, prices="K,<i>a,b\n90,18,19.0994\n100,12,11.3700\nx,1,1"
    )
    assert (
        "agree" not in text(app)
        and "<i>a" not in text(app)
        and "What was read (1 skipped)" in [fold.label for fold in app.expander]
    )
    pickers = [box for box in app.selectbox if box.label.startswith("Role of column")]
    assert [box.value for box in pickers] == ["strike", "price", ""]
    pickers[2].set_value("price").run()
    assert "agree" in text(app) and scenario(app).price_columns == "price=b"
    for edited in ("K,a,b\n90,18,19.0994\n100,12,11.3700\n110,5,5.4296", "", "b,K,c\n19.0994,90,1\n11.3700,100,1"):
        app.text_area[0].set_value(edited).run()
        assert scenario(app).price_columns == "price=b" and ("agree" in text(app)) == bool(edited)
    app.text_area[0].set_value("K,a,c\n90,1,2").run()
    assert scenario(app).price_columns == ""


@pytest.mark.parametrize("count", [3, 300])
def test_a_refused_file_changes_nothing_and_a_text_that_is_replaced_can_be_brought_back(open_page, count):
    typed = "K,a,b\n" + "\n".join(f"{80 + row / 10},1,{20 - row / 20}" for row in range(count))
    app = open_page("check", price_columns="price=b")
    app.text_area[0].set_value(typed).run()
    before = scenario(app)
    for content in (b"%PDF-1.4\n\x00\x01", b"12.3\n11.1\n9.8"):
        app.file_uploader[0].set_value(("bad.csv", content, "text/csv")).run()
        assert "“bad.csv” was not taken" in text(app) and f"Read {count} prices" in text(app)
        assert app.text_area[0].value == typed and scenario(app) == before and before.price_columns == "price=b"
    press(app, "Take it")
    assert "These 3 prices have no strikes" in text(app) and app.text_area[0].value == ""
    if count == 300:  # a short text is in the link, which Undo brings back
        for _ in range(2):
            press(app, "Bring back the earlier text")
            assert app.text_area[0].value == typed
            press(app, "Reset")


def test_prices_with_no_strikes_are_asked_for_them(open_page):
    app = open_page("check", sigma=0.12, nu=0.2, theta=-0.14, rate=0.1, prices="[1] 19.0994 11.3700  5.4296")
    assert "These 3 prices have no strikes" in text(app)
    next(box for box in app.text_input if box.label == "Their strikes").set_value("90 to 110").run()
    assert "agree" in text(app) and "K from 90 to 110" in text(app)


@pytest.mark.parametrize("spot", [5.8, 5800])
def test_a_spot_with_two_readings_offers_both(open_page, spot):
    app = open_page("check")
    app.session_state["folder Market"] = True
    next(box for box in app.run().text_input if box.label == "Spot").set_value("5,800").run()
    assert scenario(app).spot == 100
    next(button for button in app.button if button.label == f"Use {spot}").click().run()
    assert scenario(app).spot == spot and not [button for button in app.button if button.label.startswith("Use ")]


def test_a_model_or_market_in_the_rows_is_not_passed_over_in_silence(open_page):
    app = open_page(
        "check", prices="K,r,sigma,nu,price\n90,0.1,0.12,0.2,19.0994\n100,0.1,0.12,0.2,11.3700", theta=-0.14
    )
    assert "Your rows give rate = 0.1, σ = 0.12 and ν = 0.2" in text(app)
    press(app, "Use those")
    assert "agree with the exact ones" in text(app) and "Your rows give" not in text(app)


def test_the_explanation_is_drawn_over_the_errors_with_what_is_left_beneath():
    s, _ = example("Prices 2% high")
    view = check.picture(s)
    assert "2.02% high throughout, which is e^(qT): **you discount at r − q**; discount by" in view.sentence
    errors, left = traces(view, "your prices")
    assert view.figure["layout"]["meta"]["stacked"] and np.abs(left["y"]).max() <= 5e-5 < 0.04 < errors["y"].min()


def test_the_probes_table_comes_back_filled_in_and_gets_the_same_report(open_page):
    rows = list(csv.DictReader(io.StringIO(probed.blank_table("put"))))
    for row in rows:
        model = (float(row[name]) for name in ("sigma", "nu", "theta", "spot", "rate"))
        option = float(row["strike"]), float(row["maturity"])
        row["price"] = f"{faulty.line_sum(*model, 0.0, *option, 'put', 0.5, 0.15, 2**14):.8f}"
    rows[-1]["price"] = ""
    lines = [";".join(rows[0]), *(";".join(row.values()).replace(".", ",") for row in reversed(rows))]
    app = open_page("check", spot=5800)
    app.file_uploader[0].set_value(("probe.csv", "\n".join(lines).encode(), "text/csv")).run()
    words = "There is a slip in the formula", "the dividend yield is left out", "1 of 13 had no price in the file"
    assert not app.exception and all(part in text(app) for part in words)
