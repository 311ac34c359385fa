import html
import re

import numpy as np
import pytest
import slipped
from every_page import Scenario
from plotted import traces, unmarked, unpack
from visiting import press, scenario, text

import vgcore
from vgcore import CarrMadan, price
from vgcore.tuning.recommendation import Recommendation
from vgdash.pages.choose import picture as choose
from vgdash.pages.choose import search as choice
from vgdash.pages.choose.settings import Choose
from vgdash.pages.choose.words import leeway
from vgdash.pages.compare import picture as compare
from vgdash.pages.compare.panels import panel_at, shown_panels
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.boxes import typed
from vgdash.scenario.links import to_link
from vgdash.serving.orders import FrameOrder
from vgdash.text.listings import listing_for_range, snippet_for_range
from vgdash.text.notices import notice

ASKED = {
    "theta": -0.2,
    "strike_low": 85,
    "strike_high": 115,
    "maturity_low": 0.5,
    "maturity_high": 1,
    "tolerance": 1e-4,
}
LEWIS = Scenario().with_values({**ASKED, "choice": "lewis"})


def ranking(s):
    return choice.ranking(choice.Request.of(s))


def true_errors(s, method, strikes, maturity):
    exact = slipped.mixture(s.sigma, s.nu, s.theta, s.spot, s.rate, s.dividend, strikes, maturity)
    return np.abs(price(s.model, s.market, strikes, maturity, method=method).price - exact)


def test_the_map_shows_the_methods_true_errors():
    (cells,) = traces(choose.picture(LEWIS), "error")
    errors = true_errors(LEWIS, ranking(LEWIS).found["lewis"].method, cells["x"], 0.5)
    assert 1e-6 < errors.max() <= 1e-4
    np.testing.assert_allclose(cells["customdata"][0, :, 0], errors, atol=1e-8)
    assert np.all(10.0 ** cells["z"][0] > errors - 1e-8)


def test_the_winner_has_the_shortest_bar_and_the_only_colour():
    view = choose.picture(LEWIS)
    bars = [trace for trace in traces(view, kind="scatter") if trace["xaxis"] == "x2" and trace["mode"] == "lines"]
    works = [bar["x"][1] for bar in bars]
    assert len(bars) == 6 and works == sorted(works) and [bar["y"][0] for bar in bars] == [0, -1, -2, -3, -4, -5]
    assert works[0] == ranking(LEWIS).best.method.work(160) / 1e6
    assert len({bar["line"]["color"] for bar in bars[1:]} | {bars[0]["line"]["color"]}) == 2
    low, high = view.figure["layout"]["xaxis2"]["range"]
    assert sum(low < np.log10(tick) < high for tick in view.figure["layout"]["xaxis2"]["tickvals"]) >= 3


def test_the_code_runs_and_prints_an_error_within_the_tolerance(capsys):
    for found in ranking(LEWIS).found.values():
        exec(snippet_for_range(LEWIS, found.method, (85, 115), (0.5, 1)), {})
        assert 0 < float(capsys.readouterr().out) <= 1e-4


@pytest.mark.parametrize("kind", ["call", "put"])
def test_the_plain_code_meets_the_tolerance_over_the_range_with_one_transform_a_maturity(kind, monkeypatch):
    s, sizes, fft = LEWIS.with_values({"kind": kind}), [], np.fft.fft
    monkeypatch.setattr(np.fft, "fft", lambda values, n=None: sizes.append(n or len(values)) or fft(values, n))
    for key, found in ranking(s).found.items():
        sizes.clear()
        exec(listing_for_range(s, found.method, (85, 115), (0.5, 1)), names := {})
        for maturity, prices in zip(names["maturities"], names["table"], strict=True):
            calls = slipped.mixture(s.sigma, s.nu, s.theta, 100, 0, 0, names["strikes"], maturity)
            assert np.abs(prices - calls - (kind == "put") * (names["strikes"] - 100)).max() <= 1e-4, key
        assert len(sizes) <= 2 * 8 and max(sizes, default=0) <= 2 * found.method.n


def test_the_record_states_the_request_the_choice_and_its_source():
    link = f"http://localhost/choose?{to_link(LEWIS)}"
    page, result = html.unescape(unmarked(choose.record(LEWIS, link))), ranking(LEWIS)
    request = "σ = 0.25, ν = 0.5, θ = −0.2", "from 85 to 115", "from 0.5 to 1 years", "1.0e−4", "leeway 10%"
    assert all(words in page for words in (*request, f"Use {result.best.label}", link, vgcore.__version__))
    assert all(f"n = {one.method.n}" in page and f"K = {one.strike:.4g}" in page for one in result.found.values())


def test_a_search_stops_when_the_visitor_moves_on():
    def interrupt(share, text):
        raise InterruptedError(text)

    with pytest.raises(InterruptedError, match="Searching Carr-Madan"):
        choose.picture(LEWIS.with_values({"sigma": 0.31}), None, interrupt)


def test_a_drag_keeps_the_settings_until_they_break():
    held = LEWIS.with_values(choose.held_settings(LEWIS))

    def sentence(**values):
        frame = FrameOrder("choose", to_link(held.with_values(values)), "nu").draw()
        return unmarked(unpack(frame)["texts"]["sentence"])

    assert "Lewis still holds" in sentence() and "Lewis breaks" in sentence(nu=2.0)


def test_the_page_chooses_gives_leeway_and_takes_the_settings_to_compare(open_page):
    app = open_page("choose", **ASKED, choice="lewis")
    assert all(words in text(app) for words in ("Use ", "Cheapest settings", "COS", "The leeway of 10%"))
    press(app, "As code")
    assert "method = Lewis(" in app.code[0].value
    press(app, "Open in Compare")
    there = scenario(app)
    assert (there.panel_1, there.x_range, there.y_range) == ("lewis", (85, 115), (0.5, 1))
    assert panel_at(there, "panel_1").pricer == ranking(LEWIS).found["lewis"].method
    assert true_errors(there, panel_at(there, "panel_1").pricer, np.linspace(85, 115, 50), 0.7).max() <= 1e-4


def test_compare_judges_the_choice_by_its_tolerance_and_counts_the_marker_in_the_worst():
    s = Scenario().with_values({**ASKED, "tolerance": 0.01, "choice": "lewis", "leeway": 0})
    card = unmarked(compare.picture(choice.in_compare(s, ranking(s)).with_values({"resolution": 5})).cards[0])
    at_marker, worst = re.search(r"error −?([^<]+)<.*worst ([^<]+)<", card).groups()
    assert "Within a cent" in card and float(worst) == pytest.approx(float(at_marker), rel=0.03)


def test_a_tolerance_is_an_amount():
    (refusal,) = typed(Scenario(), {"tolerance": "0.1%"}).refusals
    assert "takes an amount" in refusal.reason
    assert notice("Tolerance", refusal, None).endswith("so it stays at its default.")


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"strike_low": 100, "strike_high": 100, "maturity_low": 1, "maturity_high": 1}, "Use "),
        ({"strike_low": 110, "strike_high": 90, "maturity_low": 1, "maturity_high": 1, "spot": 6700}, "Use "),
        ({"strike_low": 100, "strike_high": 100, "maturity_low": 0.01, "tolerance": 1e-12}, "no grid stays within"),
    ],
)
def test_a_point_a_reversed_range_and_a_hopeless_request(values, words):
    s = Scenario().with_values(values)
    view = choose.picture(s)
    assert words in view.sentence and traces(view)
    assert choice.in_compare(s, ranking(s)).defined


DESK = Scenario(spot=6000.0, strike=6000.0, sigma=0.12, nu=0.2, theta=-0.14, alpha=1.5, tolerance=0.05).with_values(
    {"strike_low": 4800, "strike_high": 7200, "maturity_low": 1 / 365, "maturity_high": 2, "current": "carr_madan"}
)


def test_the_present_pricer_comes_first_with_its_true_worst_error_by_expiry():
    s = DESK.with_values({"leeway": 0})
    view, strikes = choose.picture(s), np.r_[np.linspace(4800, 7200, 100), np.linspace(5950, 6250, 600)]
    assert re.search(r"falls from 3 to 0\.0\d+, for [4-8](\.\d)? times the work", view.sentence)
    for name, method in (("now", CarrMadan()), ("proposed", ranking(s).best.method)):
        (line,) = traces(view, name)
        assert line["x"].tolist() == pytest.approx([1 / 365, 7 / 365, 1 / 12, 0.25, 1, 2])
        worst = [
            np.abs(
                np.subtract(
                    *(price(s.model, s.market, strikes, t, method=one).price for one in (method, vgcore.Reference()))
                )
            ).max()
            for t in line["x"][:4]
        ]
        assert np.all(line["customdata"][:4, 0] >= 0.97 * np.array(worst)) and line["customdata"][1, 0] < 1.2 * worst[1]
    decision = unmarked(view.texts["decision"])
    assert decision.index("Now: Carr-Madan") < decision.index("Proposed") < decision.index("a grid by expiry")
    assert "Now: Carr-Madan" in unmarked(choose.record(s, "link")) and " ms" not in view.texts["table"]
    for (first, last), found in choice.bands(choice.Request.of(s), ranking(s).best).items():
        case = s.model, s.market, strikes, np.geomspace(first, last, 4)[:, None]
        assert np.abs(price(*case, method=found.method).price - price(*case).price).max() <= 0.05
    there = choice.in_compare(s, ranking(s))
    assert [one.pricer for one in shown_panels(there)] == [CarrMadan(), ranking(s).best.method]
    assert there.numbers == s.numbers and all(there.pricer(key) == s.pricer(key) for key in ranking(s).found)


def test_a_tolerance_in_points_of_volatility_holds_in_those():
    s = Scenario().with_values({**ASKED, "unit": "volatility", "tolerance": 0.01, "leeway": 0})
    strikes = np.linspace(85, 115, 80)
    for found in ranking(s).found.values():
        own, exact = (
            price(s.model, s.market, strikes, 0.5, method=found.method).price,
            slipped.mixture(s.sigma, s.nu, s.theta, 100, 0, 0, strikes, 0.5),
        )
        gap = np.subtract(*(vgcore.implied_volatility(one, s.market, strikes, 0.5) for one in (own, exact)))
        assert 100 * np.abs(gap).max() <= 0.01
    assert "within 0.01 vol pts" in choose.picture(s).sentence


def test_a_method_with_a_narrow_peak_holds_within_the_leeway_too():
    s = Scenario(sigma=0.12, nu=0.2, theta=-0.14, rate=0.05, dividend=0.02, tolerance=0.001)
    s = s.with_values({"strike_low": 70, "strike_high": 140, "maturity_low": 0.1, "maturity_high": 3})
    method = choice.searched(choice.Request.of(s), "time_value").method
    case = vgcore.VarianceGamma(0.132, 0.22, -0.154), s.market, 100 * np.exp(0.09 + np.linspace(-3e-4, 3e-4, 200)), 3.0
    assert np.abs(price(*case, method=method).price - price(*case).price).max() <= 0.001


def test_where_no_grid_will_do_the_code_is_the_references_or_says_that_it_misses():
    s = Scenario().with_values({"strike_low": 100, "strike_high": 100, "maturity_low": 0.01, "tolerance": 1e-12})
    assert [title for title, script in choose.scripts(s).items() if "Reference()" in script] == ["With vgcore"]
    assert all("miss the tolerance" in script for script in choose.scripts(s.with_values({"choice": "cos"})).values())


def test_a_leeway_that_costs_a_trifle_does_not_cost_one_times_the_work():
    def needing(n):
        method = CarrMadan(n=n)
        return Recommendation(method.label, method, 0.0, 100.0, 1.0, 0.0, "", method, method.work(160))

    assert "costs Carr-Madan next to no more work." in leeway(LEWIS, needing(64), needing(32))
    assert "times the work: without it, n = 64 would do" in leeway(LEWIS, needing(4096), needing(64))


def test_a_proposed_plain_fft_does_not_take_the_shared_spacing_to_compare():
    s = Scenario.of({"current": "lewis", "choice": "lewis", "lewis_spacing": 0.05}).seen_as(Choose)
    result = choice.ranking(choice.Request.of(s))
    now, proposed = (one.pricer for one in shown_panels(choice.in_compare(s, result).seen_as(Compare)))
    case = s.model, s.market, [83.0, 97.0, 111.0], 0.3
    wanted = price(*case, method=choice.proposal(s, result)).price
    assert now.spacing == 0.05 and price(*case, method=proposed).price == pytest.approx(wanted, abs=1e-9)


@pytest.mark.parametrize(("alpha", "is_unbounded"), [(3, True), (2, False), (5, False)])
def test_a_present_alpha_that_meets_its_limit_within_the_leeway_has_no_worst_error(alpha, is_unbounded):
    s = Scenario.of({"current": "carr_madan", "alpha": alpha})
    ceilings = [vgcore.VarianceGamma(0.25 * k, 0.5 * k, 0.3 * k).alpha_max for k in (1.1, 0.9)]
    view = choose.picture(s, None)
    assert (ceilings[0] < alpha < ceilings[1]) == is_unbounded
    assert ("no bound" in view.sentence) == ("without bound" in view.texts["decision"]) == is_unbounded
