import numpy as np
import pytest
from oracles import SPOT_100
from slipped import mixture, omega

from vgcore import Market, VarianceGamma, price, recommend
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
    assert [one.work for one in found] == sorted(one.work for one in found)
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


INDEX, INDEX_MARKET = VarianceGamma(0.18, 0.25, -0.15), Market(5800, 0.04, 0.013)


@pytest.mark.parametrize(
    ("model", "market", "strikes", "maturities", "tolerance", "leeway"),
    [
        (INDEX, INDEX_MARKET, (4600, 7000), (1 / 12, 2), 0.01, 0.1),
        (VarianceGamma(0.4, 0.1, 0.0), SPOT_100, (60, 95), (0.1, 1), 1e-4, 0.25),
    ],
)
def test_settings_hold_while_all_three_parameters_move(model, market, strikes, maturities, tolerance, leeway):
    rng = np.random.default_rng(22)
    moves = leeway * np.clip(rng.uniform(-1.6, 1.6, (3, 3000)), -1, 1)  # many on the faces and in the corners
    sigma, nu = model.sigma * (1 + moves[0]), model.nu * (1 + moves[1])
    moved = VarianceGamma(sigma, nu, model.theta + max(abs(model.theta), model.sigma) * moves[2])
    maturity = np.where(rng.random(3000) < 0.5, maturities[0], np.exp(rng.uniform(*np.log(maturities), 3000)))
    cusp = market.spot * np.exp((market.rate - market.dividend + omega(*vars(moved).values())) * maturity)
    options = np.where(rng.random(3000) < 0.5, np.clip(cusp, *strikes), rng.uniform(*strikes, 3000)), maturity
    exact = price(moved, market, *options).price
    for one in recommend(model, market, strikes=strikes, maturities=maturities, tolerance=tolerance, leeway=leeway):
        worst = np.abs(price(moved, market, *options, method=one.method).price - exact).max()
        assert worst <= tolerance and worst <= 1.1 * one.error, one.label
        there = (
            price(one.model, market, one.strike, one.maturity, **how).price for how in ({"method": one.method}, {})
        )
        assert abs(np.subtract(*there)) == pytest.approx(one.error, rel=1e-3)
        if one.label == "FRFT":
            assert (one.method.n - 6) * one.method.spacing >= np.log(strikes[1] / strikes[0])


def test_the_ranking_does_not_depend_on_the_clock(monkeypatch):
    def ranking(ticks):
        monkeypatch.setattr("vgcore.stopwatch.perf_counter", iter(np.cumsum(ticks)).__next__)
        found = recommend(MODEL, SPOT_100, strikes=(90, 110), maturities=(1, 1), tolerance=1e-3)
        return [(one.method, one.work) for one in found], [one.seconds for one in found]

    (first, times), (second, other_times) = (ranking(np.random.default_rng(seed).random(500)) for seed in (0, 1))
    assert first == second and list(np.argsort(times)) != list(np.argsort(other_times))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"strikes": (120, 80)}, r"strikes.*\(low, high\)"),
        ({"strikes": 100}, "strikes.*two numbers"),
        ({"maturities": (0, 1)}, "maturities.*0"),
        ({"tolerance": 0}, "tolerance.*0"),
        ({"leeway": 10}, "leeway.*0.1 for 10%.*10"),
        ({"leeway": -0.1}, "leeway.*-0.1"),
        ({"kind": "straddle"}, "kind.*straddle"),
        ({"model": VarianceGamma(1, 0.5, 2)}, "martingale"),
    ],
)
def test_a_bad_request_is_named(changes, message):
    request = {"model": MODEL, "market": SPOT_100, "strikes": (80, 120), "maturities": (1, 2), "tolerance": 0.01}
    with pytest.raises(ValueError, match=message):
        recommend(**request | changes)
