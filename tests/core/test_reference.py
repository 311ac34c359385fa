import mpmath as mp
import numpy as np
import pytest
from oracles import REGIONS, SPOT_100, arguments, mixture_price, random_cases, region, scale
from scipy.stats import gamma, norm

from vgcore import GammaMixture, Market, Status, VarianceGamma, price

MARKET = Market(100.0, 0.04, 0.015)


@pytest.mark.parametrize("kind", ["call", "put"])
@pytest.mark.parametrize("name", REGIONS)
def test_meets_the_exact_table(name, kind):
    rows = region(name)
    result = price(*arguments(rows), kind=kind)
    assert np.all(result.status == Status.OK)
    assert np.max(np.abs(result.price - rows[kind]) / scale(rows)) < 1e-12


@pytest.mark.parametrize(("maturity", "expected"), [(1.0, 19.0993547242021), (0.1, 10.9937031867291)])
def test_fang_and_oosterlee_case(maturity, expected):
    result = price(VarianceGamma(0.12, 0.2, -0.14), Market(100, 0.1), 90, maturity)
    assert result.price == pytest.approx(expected, abs=1e-12)


def test_agrees_with_the_mixture_all_over_the_sliders():
    model, strike, maturity = random_cases(1, 3000)
    gap = (
        price(model, MARKET, strike, maturity).price
        - price(model, MARKET, strike, maturity, method=GammaMixture()).price
    )
    assert np.max(np.abs(gap) / np.maximum(100, strike)) < 1e-12


def test_agrees_with_the_mixture_where_the_saddle_is_hard_to_find():
    """At tiny σ and ν the saddle lies thousands of widths from where the search starts."""
    rng = np.random.default_rng(11)
    sigma, nu, maturity = np.exp(rng.uniform(np.log([0.003, 1e-7, 1e-4]), np.log([0.05, 1e-3, 10]), (2000, 3))).T
    case = VarianceGamma(sigma, nu, rng.uniform(-4, 4, 2000)), SPOT_100, rng.uniform(30, 300, 2000), maturity
    assert np.max(np.abs(price(*case).price - price(*case, method=GammaMixture()).price)) < 1e-10


@pytest.mark.parametrize(("strike", "kind"), [(400.0, "call"), (5.0, "put")])
def test_tiny_prices_keep_their_digits(strike, kind):
    with mp.workdps(40):
        exact = float(mixture_price(100, strike, 0.25, 0, 0, 0.15, 0.1, -0.1, kind))
    assert 0 < exact < 1e-15
    got = price(VarianceGamma(0.15, 0.1, -0.1), SPOT_100, strike, 0.25, kind=kind).price
    assert got == pytest.approx(exact, rel=1e-10, abs=0)


def test_parity_and_bounds():
    model, strike, maturity = random_cases(2, 1000)
    call, put = (price(model, MARKET, strike, maturity, kind=kind).price for kind in ("call", "put"))
    asset, cash = 100 * np.exp(-0.015 * maturity), strike * np.exp(-0.04 * maturity)
    np.testing.assert_allclose(call - put, asset - cash, atol=1e-11)
    assert np.all((call >= 0) & (put >= 0))
    assert np.all((call >= asset - cash - 1e-11) & (call <= asset + 1e-11) & (put <= cash + 1e-11))


def test_calls_fall_and_are_convex_in_the_strike():
    model, _, maturity = random_cases(3, 60)
    calls = price(model, MARKET, np.linspace(30, 300, 55)[:, None], maturity).price
    assert np.diff(calls, axis=0).max() < 1e-11
    assert np.diff(calls, 2, axis=0).min() > -1e-11


def test_scales_with_spot_and_strike_and_with_the_unit_of_time():
    model, strike, maturity = random_cases(4, 300)
    base = price(model, MARKET, strike, maturity).price
    np.testing.assert_allclose(
        price(model, Market(6700, 0.04, 0.015), 67 * strike, maturity).price / 67, base, atol=1e-11
    )
    quarterly = VarianceGamma(model.sigma / 2, model.nu * 4, model.theta / 4)
    np.testing.assert_allclose(
        price(quarterly, Market(100, 0.01, 0.00375), strike, 4 * maturity).price, base, atol=1e-11
    )


@pytest.mark.parametrize("nu", [1e-6, 1e-9, 1e-12])
def test_tends_to_black_scholes_like_nu(nu):
    strike = np.linspace(50, 200, 16)
    d = np.log(100 / strike) / 0.3 + 0.15
    limit = 100 * norm.cdf(d) - strike * norm.cdf(d - 0.3)
    gap = np.abs(price(VarianceGamma(0.3, nu, -0.2), SPOT_100, strike, 1).price - limit).max()
    assert 0.1 * nu < gap < 10 * nu


@pytest.mark.parametrize("maturity", [1e-18, 1e-30, 1e-36, 1e-40, 1e-300])
def test_tends_to_the_payoff_as_the_maturity_vanishes(maturity):
    model, strike, _ = random_cases(41, 300)
    strike[:3] = 100, 100 + 1e-6, 100 - 1e-10
    result = price(model, SPOT_100, strike, maturity)
    np.testing.assert_allclose(result.price, np.maximum(100 - strike, 0), rtol=0, atol=1e-12)
    assert np.all(result.status == Status.OK)


@pytest.mark.parametrize("sigma", [1e-9, 1e-15, 1e-100, 1e-300])
@pytest.mark.parametrize("theta", [-0.3, 0.3])
def test_tends_to_a_gamma_process_as_sigma_vanishes(sigma, theta):
    """With σ = 0 the call is exercised when the clock is on one side of a level."""
    strike, q = np.array([60, 100, 104, 150]), 1 - 0.2 * theta
    level = (np.log(strike / 100) - 0.05 - np.log(q) / 0.2) / theta
    chance = gamma.cdf if theta < 0 else gamma.sf
    expected = 100 * chance(level, 5, scale=0.2 / q) - strike * np.exp(-0.05) * chance(level, 5, scale=0.2)
    result = price(VarianceGamma(sigma, 0.2, theta), Market(100, 0.05), strike, 1)
    np.testing.assert_allclose(result.price, expected, atol=1e-12)
    assert np.all(result.status == Status.OK)


def test_agrees_with_the_mixture_beside_the_cusp_when_a_branch_point_is_weak_and_far():
    rng = np.random.default_rng(12)
    sigma, nu, maturity, gap = 10 ** rng.uniform([-12, -2, -7, -16], [-4, 0, -1, -7], (4000, 4)).T
    model = VarianceGamma(sigma, nu, rng.uniform(-3, 0.9, 4000))
    case = model, SPOT_100, 100 * np.exp(model.omega * maturity + rng.choice([-1, 1], 4000) * gap), maturity
    assert np.max(np.abs(price(*case).price - price(*case, method=GammaMixture()).price)) < 1e-10
