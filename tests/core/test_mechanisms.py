"""The pieces that the teaching pages draw add up to what the methods give."""

import numpy as np
import pytest
from scipy.integrate import quad

from vgcore import FRFT, BlackScholesWise, CarrMadan, GammaMixture, Market, VarianceGamma, diagnose, greeks, price
from vgcore.studies import mechanisms

MODEL, MARKET = VarianceGamma(0.2, 0.1, -0.33), Market(100.0, 0.03, 0.01)
CASE = MODEL, MARKET, 90.0, 0.5


def test_waves_add_up_to_the_bessel_density():
    y = np.linspace(-0.6, 0.5, 23)
    waves = mechanisms.density_waves(MODEL, 0.5, y, 3000, 0.5)
    np.testing.assert_allclose(waves.sum(axis=0), mechanisms.return_density(MODEL, 0.5, y), atol=1e-10)
    mean = quad(lambda y: np.exp(y) * mechanisms.return_density(MODEL, 0.5, y), -4, 4, points=[0.15])[0]
    assert mean == pytest.approx(1)


def test_the_damped_call_levels_off_exactly_at_the_ceiling():
    model, m = VarianceGamma(0.5, 0.5, 0.0), np.array([2.0, 6.0])
    # With T = ν the right tail is 2·e^(−4(y − ωT)), which gives the call in closed form.
    level = 100 * np.exp(4 * 0.5 * np.log(1 - 0.5 * 0.125) / 0.5) / 6
    np.testing.assert_allclose(mechanisms.damped_call(model, Market(100.0), 0.5, m, 3.0), level, rtol=1e-12)


@pytest.mark.parametrize("rule", ["simpson", "trapezoid"])
def test_the_bars_add_up_to_the_methods_sum(rule):
    method = CarrMadan(alpha=0.4, n=512, eta=0.5, rule=rule)
    bars, found = mechanisms.first_terms(*CASE, method, 10**6), diagnose(*CASE, method=method)
    assert np.diff(bars.edges) @ bars.heights == pytest.approx(found.price - found.interpolation, abs=1e-10)
    expected = [2 / 3, 4 / 3, 2 / 3, 4 / 3] if rule == "simpson" else [1, 1, 1, 1]
    np.testing.assert_allclose((bars.heights / bars.values)[:4], expected)


@pytest.mark.parametrize(("rule", "alpha"), [("simpson", 0.9), ("trapezoid", 0.45)])
def test_the_nearest_copy_is_the_error(rule, alpha):
    method, m = CarrMadan(alpha=alpha, rule=rule), np.log(90 / mechanisms.forward(MARKET, 0.5))
    shift, weight = mechanisms.nearest_copy(method)
    leak = weight * mechanisms.damped_call(MODEL, MARKET, 0.5, m - shift, alpha) / np.exp(alpha * m)
    error = price(*CASE, method=method).price - price(*CASE, method=GammaMixture()).price
    assert leak == pytest.approx(error, rel=1e-3)


@pytest.mark.parametrize("method", [CarrMadan(n=256), FRFT(spacing=0.05), BlackScholesWise(n=512)])
def test_on_its_own_strikes_a_method_interpolates_nothing(method):
    strikes = mechanisms.lattice_strikes(MARKET, 0.5, method, 70, 130)
    assert strikes.size >= 5 and strikes[0] >= 70 and strikes[-1] <= 130
    on, between = (diagnose(MODEL, MARKET, k, 0.5, method=method).interpolation for k in (strikes, 1.02 * strikes))
    assert np.abs(on).max() < 1e-10 < np.abs(between).max()


def test_a_bumped_gamma_from_exact_prices_is_gamma():
    assert mechanisms.bumped_gamma(*CASE, GammaMixture()) == pytest.approx(greeks(*CASE).gamma, rel=1e-4)
