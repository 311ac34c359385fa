"""A position, the change in its value, and the causes of that."""

import datetime as dt
import re
from itertools import permutations

import numpy as np
import pytest
from every_page import from_link
from plotted import traces, unmarked, unpack
from visiting import press, scenario, text

from vgcore import FRFT, GammaMixture, Market, VarianceGamma, price
from vgdash.pages.what_if import PAGE, code, greeks, legs, typed_legs, valuation, words
from vgdash.pages.what_if.legs import Leg
from vgdash.pages.what_if.settings import SHOCKS, WhatIf
from vgdash.scenario.boxes import typed
from vgdash.scenario.changes import changed
from vgdash.scenario.links import to_link
from vgdash.serving.orders import FrameOrder
from vgdash.text.notices import worded

DESK = {"spot": 6000, "sigma": 0.12, "nu": 0.2, "theta": -0.14, "maturity": 0.25, "legs": "1_call_6000,-1_call_6300"}
MONTH = 365 / 12


def opened(**changes):
    """The desk's spread, pinned and then changed."""
    start = from_link({name: str(value) for name, value in DESK.items()}).scenario.seen_as(WhatIf)
    outcome = changed(start.with_values(start.pinned), changes)
    assert not outcome.refusals
    return outcome.scenario


def spread(sigma=0.12, nu=0.2, theta=-0.14, spot=6000, rate=0.0, days=0.0, method=None):
    case = VarianceGamma(sigma, nu, theta), Market(spot, rate)
    long, short = (price(*case, k, 0.25 - days / 365, method=method or GammaMixture()).price for k in (6000, 6300))
    return long - short


def test_the_heading_is_the_change_and_the_causes_alone_are_the_known_ones():
    assert "worth **112.635**" in PAGE.picture(opened(), None).sentence
    s = opened(theta=-0.25, days_passed=MONTH)
    assert "changes by **+9.504**, from 112.635 to 122.139" in PAGE.picture(s, None).sentence
    parts = valuation.split(s).parts
    assert (parts["time"].alone, parts["skew"].alone) == pytest.approx((-14.802, 20.249), abs=5e-4)


def test_each_share_is_its_mean_step_over_every_order():
    moves = {"spot": ("spot", 5900), "time": ("days", 20), "skew": ("theta", -0.2), "rates": ("rate", 0.03)}
    split = valuation.split(opened(spot=5900, days_passed=20, theta=-0.2, rate=0.03))
    steps = {cause: [] for cause in moves}
    for order in permutations(moves):
        values = [spread(**dict(moves[cause] for cause in order[:count])) for count in range(5)]
        for cause, step in zip(order, np.diff(values), strict=True):
            steps[cause].append(step)
    assert {cause: split.parts[cause].share for cause in moves} == pytest.approx(
        {cause: np.mean(own) for cause, own in steps.items()}, abs=1e-7
    )
    assert split.parts["level"] == split.parts["tails"] == (0, 0)


def test_a_quote_moves_alone_and_its_change_is_put_down_to_it():
    s = opened(risk_reversal=-3.141999 - 2)
    assert s.model.quotes(0.25) == pytest.approx((0.12262618, -0.05141999, 0.00307695), abs=1e-8)
    assert "risk_reversal" not in to_link(s)
    split = valuation.split(s)
    assert split.in_quotes and [cause for cause, part in split.parts.items() if part.share] == ["skew"]
    assert split.change == pytest.approx(9.278, abs=5e-4)


def test_by_the_quotes_a_move_of_theta_moves_the_level_too():
    split = valuation.split_by(opened(theta=-0.25), in_quotes=True)
    assert sum(part.share for part in split.parts.values()) == pytest.approx(spread(theta=-0.25) - spread(), abs=1e-8)
    level_alone = VarianceGamma.from_quotes(
        VarianceGamma(0.12, 0.2, -0.25).quotes(0.25)[0], -0.03141999, 0.00307695, 0.25
    )
    assert split.parts["level"].alone == pytest.approx(spread(**vars(level_alone)) - spread(), abs=1e-4)


def test_where_a_mixture_has_no_price_the_model_is_one_part():
    s = WhatIf(sigma=0.2, nu=0.1, theta=2.0, baseline_nu=1.0, baseline_theta=-0.2, days_passed=30.0)
    split = valuation.split(s)
    assert "model" in split.parts and sum(part.share for part in split.parts.values()) == pytest.approx(split.change)
    assert np.isfinite(split.change)


def test_quotes_with_no_model_keep_the_last_one_in_a_box_and_in_a_drag():
    s = opened()
    outcome = typed(s, {"butterfly": "-2%"})
    assert outcome.scenario == s
    assert re.search("fits no Variance Gamma model.*raise the butterfly.*stays at 0.3077", worded(outcome)[0])
    frame = unpack(FrameOrder("what_if", f"{to_link(s)}&butterfly=-2", "butterfly").draw())
    assert "raise the butterfly" in frame["texts"]["sentence"]
    frame = unpack(FrameOrder("what_if", f"{to_link(s)}&risk_reversal=-5.141999", "risk_reversal").draw())
    assert "+9.278" in frame["texts"]["sentence"]


def test_the_curves_are_the_change_today_on_the_day_and_at_expiry():
    view = PAGE.picture(opened(theta=-0.25, days_passed=30), "theta")
    for name, days in (("today", 0), ("day 30", 30)):
        (curve,) = traces(view, name)
        np.testing.assert_allclose(curve["y"], spread(theta=-0.25, spot=curve["x"], days=days) - spread(), atol=1e-6)
    (last,) = traces(view, "at expiry")
    np.testing.assert_allclose(last["y"], np.clip(last["x"] - 6000, 0, 300) - spread(), atol=1e-6)


def test_a_leg_that_expires_is_worth_its_payoff_and_says_so():
    s = opened(legs="-2_put_6100_0.05,1_call_6000,3_stock", days_passed=30, spot=5950)
    call = price(s.model, s.market, 6000, 0.25 - 30 / 365, method=GammaMixture()).price
    view = PAGE.picture(s, None)
    assert valuation.split(s).after == pytest.approx(-2 * 150 + call + 3 * 5950, abs=1e-7)
    assert "One leg has expired" in view.sentence and "(T = 0.05), expired" in view.texts["tables"]


def test_the_greeks_are_the_positions():
    s = opened(legs=f"{DESK['legs']},2_stock", days_passed=10)
    found = greeks.of_the_position(s, {})
    assert found["Delta"] == pytest.approx(
        2 + (spread(spot=6000.1, days=10) - spread(spot=5999.9, days=10)) / 0.2, abs=1e-6
    )
    assert found["Time decay"] == pytest.approx(365 * (spread(days=10.01) - spread(days=9.99)) / 0.02, abs=1e-3)


@pytest.mark.parametrize(("across", "up"), [("days_passed", "rate"), ("theta", "spot"), ("risk_reversal", "spot")])
def test_the_map_takes_any_two_shocks(across, up):
    (heat,) = traces(PAGE.picture(opened(what_if_tab="value", shock_x=across, shock_y=up), "sigma"), kind="heatmap")
    moves = {across.removesuffix("_passed"): heat["x"][8], up: heat["y"][3]}
    if across == "risk_reversal":
        moves |= vars(VarianceGamma.from_quotes(0.12262618, moves.pop(across) / 100, 0.00307695, 0.25))
    assert heat["z"][3, 8] == pytest.approx(spread(**moves) - spread(), abs=1e-3)


def test_every_pair_of_shocks_has_a_map():
    shocks = list(filter(opened().offers, SHOCKS))
    for across, up in zip(shocks, np.roll(shocks, 2), strict=True):
        view = PAGE.picture(opened(what_if_tab="value", shock_x=across, shock_y=str(up), nu=0.3), "nu")
        assert np.isfinite(traces(view, kind="heatmap")[0]["z"]).mean() > 0.5, (across, up)


def test_the_pricers_errors_are_those_of_the_panels():
    s = opened(theta=-0.25, panels="2", panel_2_alpha=1.5)
    before, after = (spread(theta=theta, method=FRFT(alpha=1.5)) - spread(theta=theta) for theta in (-0.14, -0.25))
    line = re.sub("<.*?>", "", unmarked(PAGE.picture(s, None).texts["pricers"]))
    assert f"FRFT {after:+.2g} ({after - before:+.2g})".replace("-", "−") in line and "Lewis" not in line


def test_a_link_that_pins_another_strike_keeps_its_numbers_and_says_so():
    s = opened(legs="", strike=6300, baseline_strike=6000)
    assert re.search(r"two options.*K = 6300.*K = 6000.*−112\.6", PAGE.picture(s, None).sentence)
    assert valuation.split(opened(legs="", strike=6300, kind="put")).change == 0


def test_a_bad_leg_in_a_link_is_named_and_the_rest_are_kept(open_page):
    app = open_page("what_if", **DESK | {"legs": f"{DESK['legs']},1_<b>swap,1_put_-5,x_stock,2_call"})
    assert "112.635" in text(app)
    notices = [one.value for one in app.warning]
    for notice, cause in zip(
        notices, ["`1_<b>swap`", "strike must be", "quantity is not", "needs a strike"], strict=True
    ):
        assert cause in notice
    many = legs.from_link(",".join(["-123456.7891_call_123456.7891_0.08219178082"] * 51))
    assert len(many.legs) == 50 and "at most 50" in many.problems[0]
    assert WhatIf.legs.parse(legs.to_link(many.legs))


@pytest.mark.parametrize(
    "typed_text",
    [
        "1 call 6000\n-2 put 6300 0.5\n100 stock",
        "call 6,000\nshort 2 puts 6,300 6m\nlong 100 shares",
        "+1, Call, 6000\n−2, Put, 6300, 1/2\n100, Underlying",
        "Type\tStrike\tExpiry\tQty\tPrice\nC\t6000\t\t1\t160.2\nP\t6300\t6m\t(2)\t401\nStock\t\t\t100\t6000\n\t\t\t\t",
        '\ufeffSide,Quantity,Kind,Strike,Days\r\nBuy,1,call,"6,000.00",\r\nSell,2,put,6300,182.5\r\nBuy,100,stock,,',
        "1;call;6000\n-2;put;6300;0,5\n100;stock",
        "1 6000 call\n-2 6300 put 0.5\nstock 100",
        "1_call_6000,-2_put_6300_0.5,100_stock",
    ],
)
def test_legs_are_read_as_people_write_them(typed_text):
    reading = typed_legs.read(typed_text, opened(), dt.date(2026, 1, 1))
    assert reading == ((Leg(1, "call", 6000), Leg(-2, "put", 6300, 0.5), Leg(100, "stock")), ())


def test_a_typed_date_counts_from_today_and_a_bad_line_is_named():
    lines = "1 call 6000 2026-03-15\n1 call 6000 03/04/2026\n1 swap 6000\n1 put\n1 put 6000 2025-12-01\n1 put 6000 90"
    reading = typed_legs.read(lines, opened(), dt.date(2026, 1, 1))
    assert reading.legs == (Leg(1, "call", 6000, 0.2),)
    reasons = ["day or the month", "call, put or stock", "no strike", "not after today", "write 90d"]
    assert all(
        f"Leg {number}," in said and why in said
        for number, (said, why) in enumerate(zip(reading.problems, reasons, strict=True), 2)
    )


def test_days_may_be_typed_as_a_time():
    assert [typed(opened(), {"days_passed": one}).scenario.days_passed for one in ("30", "2w", "1y")] == [30, 14, 365]


def test_the_code_prints_the_change(capsys):
    exec(code.scripts(opened(theta=-0.25, days_passed=MONTH, legs=f"{DESK['legs']},1_stock"))["With vgcore"], {})
    name, before, _, change = capsys.readouterr().out.splitlines()[0].split()
    assert (name, float(before), float(change)) == (
        "value",
        pytest.approx(6112.635, abs=1e-3),
        pytest.approx(9.504, abs=1e-3),
    )


def test_a_pin_holds_the_market_and_the_model_and_going_back_restores_them(open_page):
    app = open_page("what_if", **DESK, baseline_theta=-0.1, days_passed=5)
    press(app, "Back to the baseline")
    assert (scenario(app).theta, scenario(app).days_passed) == (-0.1, 0)
    press(app, "Pin")
    assert "baseline_spot=6000" in to_link(scenario(app)) and "baseline_strike" not in to_link(scenario(app))


@pytest.mark.parametrize("name", legs.STRATEGIES)
def test_each_strategy_has_round_strikes_at_any_scale(name):
    for spot in (1.0873, 100, 6012.5):
        own = legs.strategy(name, spot, 0.07, 0.25)
        assert legs.from_link(legs.to_link(own)).problems == () and len(set(own)) == len(own)
        assert all(abs(leg.strike / spot - 1) < 0.08 and len(leg.parts[2]) <= 4 for leg in own if leg.strike)


@pytest.mark.parametrize(
    "lines", ["#N/A\tput\t5800", "x put 5800", "\tput\t5800", "1\tput\t5800\t#REF!", "qty,kind,strike\n,put,5800"]
)
def test_a_cell_that_is_no_number_is_not_taken_for_a_default(lines):
    reading = typed_legs.read(lines, opened(), dt.date(2026, 1, 1))
    assert not reading.legs and "number" in reading.problems[0]


def test_the_page_says_what_differs_from_the_baseline_in_the_terms_that_moved():
    assert words.moves(opened()) == "Nothing differs from the baseline."
    assert words.moves(opened(theta=-0.25, days_passed=30)) == "From the baseline: θ −0.14 → **−0.25** · day 0 → **30**"
    assert words.moves(opened(risk_reversal=-4)) == "From the baseline: RR −3.142 → **−4**"


def test_the_baseline_lasts_through_a_visit_to_another_model():
    away = changed(opened(theta=-0.25), {"model": "heston"}).scenario
    assert valuation.split(away).change == 0
    back = changed(away, {"model": "variance_gamma"}).scenario
    assert valuation.split(back).change == pytest.approx(20.249, abs=5e-4)
