"""What Compare says about a whole picture, against dense random points that its searches never saw."""

import re
from itertools import combinations
from urllib.parse import parse_qsl

import numpy as np
import pytest
from every_page import from_link
from plotted import traces, unmarked
from scipy.optimize import brentq
from scipy.stats import norm
from slipped import mixture

from vgcore import Reference, diagnose, implied_volatility, price
from vgcore.diagnosis import CAUSES
from vgcore.methods import WITH_A_GRID
from vgdash.drawing import compute
from vgdash.pages.compare import picture as compare
from vgdash.pages.compare import verdicts
from vgdash.pages.compare.fixing import find_fix
from vgdash.pages.compare.panels import panel_at, shown_panels
from vgdash.scenario.grids import PANEL_PLACES
from vgdash.scenario.shared import PARAMETERS

INDEX = dict(
    parse_qsl(
        "spot=5800&rate=0.04&dividend=0.013&sigma=0.18&nu=0.25&theta=-0.15&maturity=0.0833&strike=5800&view=error"
        "&x=strike&y=maturity&flat=1&x_min=4000&x_max=7600&y_min=0.02&y_max=2"
    )
)


def opened(values):
    scenario, refusals = from_link(values)
    assert not refusals
    return scenario


def random_scenario(seed):
    rng = np.random.default_rng(seed)
    spot = float(rng.choice([100, 5800]))
    values = {"sigma": rng.uniform(0.1, 0.6), "nu": 10 ** rng.uniform(-1.2, 0), "theta": rng.uniform(-0.5, 0.3)}
    values |= {"maturity": 10 ** rng.uniform(-1.5, 0.3), "strike": spot * rng.uniform(0.8, 1.2), "spot": spot}
    values |= {"alpha": rng.uniform(0.5, 5), "rate": rng.uniform(0, 0.06), "kind": rng.choice(["call", "put"])}
    x, y = rng.permutation(
        list(combinations(("sigma", "nu", "theta", "maturity", "strike", "alpha"), 2))[rng.integers(15)]
    )
    panels = {f"panel_{number}": key for number, key in enumerate(rng.permutation(list(WITH_A_GRID))[:4], 1)}
    return opened({**values, **panels, "x": x, "y": y, "flat": seed % 2, "tolerance": spot * 10 ** rng.uniform(-6, -4)})


def drawn_at(s, name, shares):
    low, high = s.x_range if name == s.x else s.y_range
    return low * (high / low) ** shares if name == "maturity" and high > 10 * low else low + (high - low) * shares


def dense_errors(s, key, count=2500):
    """The errors at random points spread evenly over the picture, and at others near the cusp or on a side."""
    rng = np.random.default_rng(99)
    ranges = s.x, s.y
    many = {name: drawn_at(s, name, np.clip(rng.uniform(-0.1, 1.1, 40 * count), 0, 1)) for name in ranges}
    model, market, strike, maturity = s.swept(many)
    gap = np.abs(np.log(strike / market.spot) - (market.rate - market.dividend + model.omega) * maturity)
    chosen = np.r_[np.argsort(gap + 0 * many[s.x])[: count // 3], np.arange(count // 3)]
    sweep = {name: np.r_[drawn_at(s, name, rng.random(count)), many[name][chosen]] for name in ranges}
    own, exact = (price(*s.swept(sweep), kind=s.kind, method=s.pricer(one, sweep)).price for one in (key, "reference"))
    own, exact = np.broadcast_arrays(own, exact, sweep[s.x])[:2]
    errors, priced = np.nan_to_num(np.abs(own - exact), nan=np.inf), np.isfinite(exact)
    return np.mean(errors[:count][priced[:count]] > s.allowed_error), errors[priced].max()


def check_card(s, key, card):
    share, worst = dense_errors(s, key)
    assert "Fix it" in card or not share, (s, key)
    stated = re.search(r"(Under 1|\d+)% of the area", card)[1]
    assert float(stated.replace("Under 1", "0.3")) == pytest.approx(100 * share, abs=4), (s, key)
    if "without bound" not in card:
        x, y, size = re.search(r'"mark (\S+) (\S+)"[^>]*>worst ([^<]+)<', card).groups()
        size, there = float(size.replace("−", "-")), s.with_values({s.x: float(x), s.y: float(y)})
        assert worst <= max(1.08 * size, 1e-10 * s.spot), (s, key)
        if size > 1e-10 * s.spot:
            assert abs(compute.finding(there, key).error) == pytest.approx(size, rel=0.06), (s, key)


def check_fix(s, place):
    """Return the fix's own account."""
    key, fix = s.value(place), find_fix(s, place)
    words, after = verdicts.fix_in_full(fix), panel_at(fix.after, place).scenario
    assert [one.pricer for one in shown_panels(fix.after) if one.place != place] == [
        one.pricer for one in shown_panels(s) if one.place != place
    ]
    (share, worst), before = dense_errors(after, key), dense_errors(s, key)
    assert (share, worst) < before and share <= before[0] + 0.02, (s, key)
    assert fix.extent_before.unbounded or worst <= max(1.25 * before[1], s.allowed_error), (s, key)
    if "fixed.**" in words:
        assert worst <= s.allowed_error, (s, key)
    else:
        check_remainder(after, key, words)
    own, exact = (price(*after.case, kind=s.kind, method=after.pricer(one)).price for one in (key, "reference"))
    assert (abs(own - exact) <= s.allowed_error) == ("The marker is still off" not in words), (s, key)
    return words


def check_remainder(s, key, words):
    """The stated ranges hold every random point that is off, and the stated shares are those of their causes."""
    rng = np.random.default_rng(7)
    sweep = {name: drawn_at(s, name, rng.random(6000)) for name in (s.x, s.y)}
    own, exact = (price(*s.swept(sweep), kind=s.kind, method=s.pricer(one, sweep)).price for one in (key, "reference"))
    is_off = np.broadcast_to(~(np.abs(own - exact) <= s.allowed_error) & np.isfinite(exact), 6000)
    off = {name: values[is_off] for name, values in sweep.items()}
    for name, values in off.items():
        if found := re.search(rf"{PARAMETERS[name].symbol} from (\S+) to ([^ ]+?)\.?(?: |$)", words.replace("−", "-")):
            assert np.all((float(found[1]) <= values) & (values <= float(found[2]))), (s, key, name)
    if is_off.sum() >= 60:
        causes = diagnose(*s.swept(off), kind=s.kind, method=s.pricer(key, off)).cause
        stated = dict.fromkeys(re.findall(r"Its cause is (\w+)", words), 100)
        stated |= {cause: int(share) for share, cause in re.findall(r"(\d+)% (\w+)", words.partition("It is ")[2])}
        for cause in CAUSES:
            assert stated.get(cause, 0) == pytest.approx(100 * np.mean(causes == cause), abs=20), (s, key, words)


def check_scenario(s):
    cards = compare.picture(s).cards
    for key, card in zip(s.panel_keys, cards, strict=True):
        check_card(s, key, card)
    check_fix(s, next(place for place, card in zip(PANEL_PLACES, cards, strict=True) if "Fix it" in card))


@pytest.mark.parametrize("seed", range(8))
def test_every_share_worst_and_fixed_holds_at_unseen_points(seed):
    check_scenario(random_scenario(seed))


def test_the_index_that_a_validator_tried():
    s = opened(INDEX)
    cards = list(map(unmarked, compare.picture(s).cards))
    assert "worst 3.06" in cards[0] and "n = 512, η = 0.25, Simpson's rule" in cards[1]
    assert "by luck</strong>: its truncation alone is −0.249" in cards[3]
    assert "right by luck" in cards[3] and "area, with T on a log scale, is off" in cards[3]
    check_card(s, "carr_madan", cards[0])
    check_card(s, "frft", cards[1])
    assert re.search(r"FRFT is fixed\..*from 52% to 0%.*work.*from 0\.\d+ to \d+ million", check_fix(s, "panel_2"))


def test_a_partial_fix_says_which_part_and_why():
    words = check_fix(opened({}), "panel_1")
    assert all(part in words for part in ("in part", "The marker is right", "What is still off", "contour"))


def test_what_a_fix_leaves_on_an_index_is_told_by_its_causes_and_the_wall_has_no_worst():
    s = opened({"spot": 4500, "rate": 0.04, "maturity": 0.08333, "view": "error", "tolerance": 0.05})
    assert "without bound along α" in compare.picture(s).cards[0]
    assert re.search(r"It is [6-9]\d% interpolation", check_fix(s, "panel_1"))
    low = re.search(r"ν from (\S+)", check_fix(s, "panel_4"))[1]
    assert float(low) <= 0.6


def test_a_fix_in_the_difference_view_leaves_the_other_method_alone():
    s = opened({"view": "difference", "subtrahend": "frft", "panel_2": "cos", "alpha": 2.5, "tolerance": 1e-5})
    assert "in part" in check_fix(s, "minuend")


def test_with_errors_in_volatility_the_tolerance_is_in_volatility_too():
    view = compare.picture(opened({"view": "error", "unit": "volatility", "tolerance": 0.15, "resolution": 5}))
    assert "off by 0.33 vol pts" in view.cards[0] and "off by over 0.15 vol pts" in view.cards[0]
    assert "Within 0.15 vol pts" in view.cards[2]
    s = opened({**INDEX, "unit": "volatility", "tolerance": 0.15, "x_min": 5400, "x_max": 6200, "y_min": 0.08})
    after = panel_at(find_fix(s, "panel_2").after, "panel_2")
    strikes, maturities = np.linspace(5400, 6200, 90), np.geomspace(0.08, 2, 9)[:, None]
    own, exact = (
        implied_volatility(
            price(s.model, s.market, strikes, maturities, method=one).price, s.market, strikes, maturities
        )
        for one in (after.pricer, Reference())
    )
    assert 0.01 < 100 * np.abs(own - exact).max() <= 0.15


def test_what_was_not_searched_is_said_of_the_points_drawn():
    assert "worst" not in compare.picture(opened(INDEX), "sigma").cards[0]
    assert compare.picture(opened({**INDEX, "tolerance": 10}), "sigma").sentence.endswith("at every point drawn")
    assert (
        "at the points drawn" in compare.picture(opened({**INDEX, "panel_1": "closed_form", "resolution": 5})).cards[0]
    )


def test_one_switch_gives_every_panel_the_same_grid():
    view = compare.picture(opened({**INDEX, "same_grid": 1, "carr_madan_n": 1024, "resolution": 5}))
    assert all("n = 1024, η = 0.25, Simpson's rule" in card for card in view.cards)
    s, lewis = opened(INDEX), traces(view, "Lewis")[0]
    method = s.pricer("lewis").with_settings(n=1024, eta=0.25, rule="simpson")
    expected = price(s.model, s.market, lewis["x"], lewis["y"][:, None], method=method).price
    np.testing.assert_allclose(lewis["customdata"][..., 0], expected, rtol=1e-9)


def test_the_tolerance_moves_the_line_and_no_price():
    loose, usual = (compare.picture(opened({**INDEX, "resolution": 5, **own})) for own in ({"tolerance": 10}, {}))
    assert "are right all over" in loose.sentence and not any("Fix it" in card for card in loose.cards)
    np.testing.assert_array_equal(*(traces(view, "FRFT")[0]["customdata"] for view in (loose, usual)))


@pytest.mark.parametrize("flat", [0, 1])
def test_errors_in_volatility_are_true_and_have_labelled_holes(flat):
    s = opened({**INDEX, "unit": "volatility", "resolution": 21, "flat": flat, "x_max": 11000})
    view = compare.picture(s)

    def volatility(call, strike, maturity):
        def gap(sigma):
            d = (np.log(5800 / strike) + 0.027 * maturity) / (sigma * maturity**0.5) + sigma * maturity**0.5 / 2
            asset, cash = 5800 * np.exp(-0.013 * maturity), strike * np.exp(-0.04 * maturity)
            return asset * norm.cdf(d) - cash * norm.cdf(d - sigma * maturity**0.5) - call

        return brentq(gap, 0.01, 3, xtol=1e-13)

    exact = mixture(0.18, 0.25, -0.15, 5800, 0.04, 0.013, np.array([5800.0]), 0.0833)[0]
    own = price(*s.case, method=s.pricer("frft")).price
    points = 100 * (volatility(own, 5800, 0.0833) - volatility(exact, 5800, 0.0833))
    assert float(re.search(r"error −(\S+) vol pts", view.cards[1])[1]) == pytest.approx(-points, rel=5e-3)
    labels = str([trace.get("text") for trace in view.figure["data"]] + view.figure["layout"].get("annotations", []))
    assert "vega too small" in labels and "no implied volatility" in labels
    assert np.isnan(traces(view, "FRFT")[0]["z"][0, -1])


def test_a_fix_stops_when_the_visitor_moves_on():
    def interrupt(share, text):
        raise InterruptedError(text)

    with pytest.raises(InterruptedError, match="Searching FRFT"):
        find_fix(opened(INDEX), "panel_2", interrupt)
