import numpy as np
import pytest
from oracles import SPOT_100
from slipped import mixture, omega

from vgcore import COS, Market, VarianceGamma, price, recommend
from vgcore.choosing.leeway import reach
from vgcore.choosing.region import Region
from vgcore.methods import WITH_A_GRID

MODEL = VarianceGamma(0.2, 0.3, -0.15)


def unseen(model, market, strikes, maturities, count=1500):
    """Random options, options at each maturity's cusp, and the corners."""
    rng = np.random.default_rng(20)
    maturity = np.exp(rng.uniform(*np.log(maturities), 2 * count))
    maturity[::3] = maturities[0]
    cusp = market.spot * np.exp((market.rate - market.dividend + omega(*vars(model).values())) * maturity[:count])
    strike = np.r_[np.clip(cusp, *strikes), rng.uniform(*strikes, count)]
    return np.r_[strike, np.tile(strikes, 2)], np.r_[maturity, np.repeat(maturities, 2)]


@pytest.mark.parametrize(
    ("model", "market", "strikes", "maturities", "tolerance", "kind"),
    [
        (MODEL, Market(100, 0.05, 0.01), (70, 140), (0.25, 2), 1e-4, "call"),
        (VarianceGamma(0.16, 0.65, -0.15), Market(6500, 0.04), (6000, 7000), (7 / 365, 0.3), 0.05, "put"),
        (VarianceGamma(1, 0.5, -1), SPOT_100, (50, 200), (1, 1), 1e-7, "call"),
    ],
)
def test_the_tolerance_holds_at_points_that_the_search_never_saw(model, market, strikes, maturities, tolerance, kind):
    found = recommend(model, market, strikes=strikes, maturities=maturities, tolerance=tolerance, kind=kind)
    assert sorted(one.label for one in found) == sorted(method.label for method in WITH_A_GRID.values())
    assert [one.seconds for one in found] == sorted(one.seconds for one in found)
    options = unseen(model, market, strikes, maturities)
    exact = price(model, market, *options, kind=kind).price
    for one in found:
        if one.obstacle:
            assert one.label == "Time value" and "kink at the forward" in one.obstacle
            continue
        worst = np.abs(price(model, market, *options, kind=kind, method=one.method).price - exact).max()
        assert worst <= tolerance and worst <= 1.1 * one.error
        there = price(model, market, one.strike, one.maturity, kind=kind, method=one.method).price
        assert abs(there - price(model, market, one.strike, one.maturity, kind=kind).price) == pytest.approx(
            one.error, rel=1e-3
        )


def test_the_settings_hold_against_an_outside_pricer_and_a_quarter_of_the_nodes_would_not():
    strikes = np.linspace(80, 120, 161)
    exact = mixture(0.2, 0.3, -0.15, 100, 0, 0, strikes, 0.5)
    for one in recommend(MODEL, SPOT_100, strikes=(80, 120), maturities=(0.5, 0.5), tolerance=1e-4):
        own, cheaper = (
            np.abs(price(MODEL, SPOT_100, strikes, 0.5, method=one.method.with_settings(n=n)).price - exact).max()
            for n in (one.method.n, one.method.n // 4)
        )
        assert own <= 1e-4 < cheaper, one.label


def test_a_method_that_cannot_has_an_obstacle_and_comes_last():
    near_the_edge = VarianceGamma(0.2, 2.0, 0.479)
    found = recommend(near_the_edge, SPOT_100, strikes=(90, 110), maturities=(1, 1), tolerance=1e-5, max_n=2**12)
    by_label = {one.label: one for one in found}
    assert by_label["Lewis"].method is not None
    failed = by_label["Carr-Madan"]
    assert failed.method is None and "α_max" in failed.obstacle and failed.error > 1e-5
    assert [one.method is None for one in found] == sorted(one.method is None for one in found)


def test_the_leeway_ends_where_the_settings_break():
    region, method = Region.checked(MODEL, SPOT_100, (80, 120), (0.25, 1)), COS(256, 7)
    options = unseen(MODEL, SPOT_100, (80, 120), (0.25, 1))

    def worst(nu):
        model = VarianceGamma(0.2, nu, -0.15)
        own, exact = (price(model, SPOT_100, *options, **how).price for how in ({"method": method}, {}))
        return np.abs(own - exact).max()

    tolerance = 2 * worst(0.3)
    up = reach(region, method, tolerance, "nu", 1)
    assert up.breaks and up.value > 0.3
    assert worst(up.value) <= tolerance < worst(up.value + 0.03)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"strikes": (120, 80)}, r"strikes.*\(low, high\)"),
        ({"strikes": 100}, "strikes.*two numbers"),
        ({"maturities": (0, 1)}, "maturities.*0"),
        ({"tolerance": 0}, "tolerance.*0"),
        ({"kind": "straddle"}, "kind.*straddle"),
        ({"model": VarianceGamma(1, 0.5, 2)}, "martingale"),
    ],
)
def test_a_bad_request_is_named(changes, message):
    request = {"model": MODEL, "market": SPOT_100, "strikes": (80, 120), "maturities": (1, 2), "tolerance": 0.01}
    with pytest.raises(ValueError, match=message):
        recommend(**request | changes)
