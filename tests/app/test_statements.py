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

from vgcore import price
from vgcore.methods import WITH_A_GRID
from vgdash.drawing import compute
from vgdash.pages.compare import picture as compare
from vgdash.pages.compare import verdicts
from vgdash.pages.compare.fixing import find_fix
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
    x, y = rng.permutation(list(combinations(PARAMETERS, 2))[rng.integers(15)])
    panels = {f"panel_{number}": key for number, key in enumerate(rng.permutation(list(WITH_A_GRID))[:4], 1)}
    return opened({**values, **panels, "x": x, "y": y, "flat": seed % 2, "tolerance": spot * 10 ** rng.uniform(-6, -4)})


def dense_errors(s, key, count=2500):
    """The errors at random points spread evenly over the picture, and at others near the cusp or on a side."""
    rng = np.random.default_rng(99)
    ranges = {s.x: s.x_range, s.y: s.y_range}

    def drawn_at(name, shares):
        low, high = ranges[name]
        return low * (high / low) ** shares if name == "maturity" and high > 10 * low else low + (high - low) * shares

    many = {name: drawn_at(name, np.clip(rng.uniform(-0.1, 1.1, 40 * count), 0, 1)) for name in ranges}
    model, market, strike, maturity = s.swept(many)
    gap = np.abs(np.log(strike / market.spot) - (market.rate - market.dividend + model.omega) * maturity)
    chosen = np.r_[np.argsort(gap + 0 * many[s.x])[: count // 3], np.arange(count // 3)]
    sweep = {name: np.r_[drawn_at(name, rng.random(count)), many[name][chosen]] for name in ranges}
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


def check_fix(s, key):
    """Return the fix's own account."""
    before = {one: dense_errors(s, one) for one in s.panels}
    fix = find_fix(s, key)
    words, after = verdicts.fix_in_full(fix, compute.finding(fix.after, key)), fix.after
    for one, card in zip(s.panels, compare.picture(s).cards, strict=True):
        if after.pricer(one) != s.pricer(one):
            share, worst = dense_errors(after, one)
            assert share <= before[one][0] + 0.02, (s, key, one)
            assert "without bound" in card or worst <= max(1.25 * before[one][1], s.allowed_error), (s, key, one)
    assert dense_errors(after, key) < before[key], (s, key)
    if "fixed.**" in words:
        assert dense_errors(after, key)[1] <= s.allowed_error, (s, key)
    own, exact = (price(*after.case, kind=s.kind, method=after.pricer(one)).price for one in (key, "reference"))
    assert (abs(own - exact) <= s.allowed_error) == ("The marker is still off" not in words), (s, key)
    return words


def check_scenario(s):
    cards = compare.picture(s).cards
    for key, card in zip(s.panels, cards, strict=True):
        check_card(s, key, card)
    check_fix(s, next(key for key, card in zip(s.panels, cards, strict=True) if "Fix it" in card))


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
    assert re.search(r"FRFT: fixed\..*from 52% to 0%.*work.*from 0\.\d+ to \d+ million", check_fix(s, "frft"))
    assert find_fix(s, "frft").after.pricer("carr_madan") == s.pricer("carr_madan")


def test_a_partial_fix_says_which_part_and_why():
    words = check_fix(opened({}), "carr_madan")
    assert all(part in words for part in ("in part", "The marker is right", "θ from 0.", "martingale edge", "FRFT"))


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
        find_fix(opened(INDEX), "frft", interrupt)
