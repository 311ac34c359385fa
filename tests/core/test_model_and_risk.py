import mpmath as mp
import numpy as np
import pytest
from oracles import SPOT_100, mixture_price, random_cases
from scipy.integrate import quad
from scipy.stats import norm
from scipy.stats import t as student

from vgcore import Market, VarianceGamma, greeks, implied_volatility


def test_strip_and_alpha_max():
    model = VarianceGamma(1, 0.5, np.array([-2, -1.6, -1.52, -1.5, -1]))
    np.testing.assert_allclose(model.alpha_max, [3.828, 3.161, 3.032, 3, 2.236], atol=5e-4)
    with mp.workdps(50):
        variance = mp.mpf(1e-5) ** 2
        roots = [-1.9 / variance + sign * mp.sqrt((1.9 / variance) ** 2 + 4 / variance) for sign in (-1, 1)]
    np.testing.assert_allclose(VarianceGamma(1e-5, 0.5, 1.9).strip, np.array(roots, float), rtol=1e-14)


def test_alpha_max_is_positive_exactly_when_omega_exists():
    model = VarianceGamma(1, 0.5, 1.5 + np.arange(-20, 21) * 2.0**-52)
    np.testing.assert_array_equal(model.alpha_max > 0, np.isfinite(model.omega))
    assert 0 < np.isfinite(model.omega).sum() < 41


@pytest.mark.parametrize("shape", [0.1, 0.5, 1, 7, 30.4, 30.6, 5000, 1e12])
def test_density_has_mass_one_the_moments_and_the_characteristic_function(shape):
    model, t = VarianceGamma(0.25, 0.7 / shape, -0.2), 0.7
    side = np.exp(np.arange(-200, 5.5, 0.01))
    y = np.r_[-side, side]
    mass = model.density(y, t) * np.abs(y) * 0.01
    mean = mass @ y
    variance = mass @ (y - mean) ** 2
    z = (y - mean) / np.sqrt(variance)
    assert mass.sum() == pytest.approx(1, abs=1e-10)
    np.testing.assert_allclose([mean, variance, mass @ z**3, mass @ z**4], model.moments(t), rtol=1e-8, atol=1e-9)
    for u in (0.7, 3.0, -1j):
        expected = mass @ np.exp(1j * u * (y + model.omega * t))
        assert model.characteristic_function(u, t) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(("c", "g", "m"), [(5, 18.4, 37.8), (0.3, 0.7, 1.5), (40, 9, 9)])
@pytest.mark.parametrize("u", [0.4, 3.0])
def test_cgm_gives_the_process_of_its_levy_measure(c, g, m, u):
    def exponent(u):
        def jumps(y):
            return c * (np.expm1(1j * u * y) * np.exp(-m * y) + np.expm1(-1j * u * y) * np.exp(-g * y)) / y

        return quad(jumps, 0, 80, complex_func=True, epsabs=1e-12, epsrel=1e-12, limit=200)[0]

    expected = np.exp(0.7 * (exponent(u) - 1j * u * exponent(-1j)))
    assert VarianceGamma.from_cgm(c, g, m).characteristic_function(u, 0.7) == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize(
    "cgm", [(2, 30, 30 + 1e-12), (1e12, 7e6, 7e6 + 1), (3, 1e-9, 1e15), (1e-8, 1e18, 1.5), (1e100, 2e160, 3e160)]
)
def test_cgm_keeps_its_digits_both_ways(cgm):
    model = VarianceGamma.from_cgm(*cgm)
    with mp.workdps(60):
        c, g, m = map(mp.mpf, cgm)
        expected = np.array([mp.sqrt(2 * c / (g * m)), 1 / c, c * (1 / m - 1 / g)], float)
    np.testing.assert_allclose([model.sigma, model.nu, model.theta], expected, rtol=1e-15)
    np.testing.assert_allclose(model.cgm, cgm, rtol=2e-15)


def test_cgm_broadcasts_and_has_prices_only_above_m_of_one():
    model = VarianceGamma.from_cgm(2, [[3], [5]], [0.5, 1.5, 4])
    np.testing.assert_allclose(model.cgm, np.broadcast_arrays(2, [[3], [5]], [0.5, 1.5, 4]), rtol=1e-15)
    assert np.isfinite(model.omega).tolist() == [[False, True, True]] * 2
    assert all(isinstance(value, float) for value in VarianceGamma(0.2, 0.3, 0).cgm)


@pytest.mark.parametrize(
    ("cgm", "message"),
    [
        ((0, 5, 5), "^c must.*got 0"),
        ((1, [5, -2], 5), "^g must.*got -2"),
        ((1, 5, np.inf), "^m must.*got inf"),
        ((1, "5", 5), "^g must.*got '5'"),
        (([1, 2], 5, [5, 6, 7]), r"c \(2,\), m \(3,\)"),
    ],
)
def test_a_bad_cgm_is_named(cgm, message):
    with pytest.raises(ValueError, match=message):
        VarianceGamma.from_cgm(*cgm)


def test_density_at_the_cusp():
    model = VarianceGamma(0.2, 1, 0)
    assert list(model.density(0, [0.2, 0.5])) == [np.inf, np.inf]
    assert model.density(0, 1) == pytest.approx(1 / (0.2 * np.sqrt(2)))  # a Laplace law


@pytest.mark.parametrize(
    ("strike", "maturity", "nu", "kind"),
    [(90, 1, 0.3, "call"), (103, 9 / 365, 0.3, "call"), (97, 9 / 365, 0.3, "put"), (120, 0.5, 1e-4, "put")],
)
def test_greeks_match_high_precision_differences(strike, maturity, nu, kind):
    base = dict(spot=100, strike=strike, maturity=maturity, rate=0.03, dividend=0.01, sigma=0.2, nu=nu, theta=-0.15)
    found = greeks(VarianceGamma(0.2, nu, -0.15), Market(100, 0.03, 0.01), strike, maturity, kind=kind)
    names = dict(delta="spot", rho="rate", time_decay="maturity", d_sigma="sigma", d_nu="nu", d_theta="theta")
    with mp.workdps(34):
        step, centre = mp.mpf(10) ** -9, mixture_price(**base, kind=kind)
        for greek, name in names.items():
            up, down = (mixture_price(**{**base, name: base[name] + shift}, kind=kind) for shift in (step, -step))
            slope = (up - down) / (2 * step) * (-1 if greek == "time_decay" else 1)
            assert getattr(found, greek) == pytest.approx(float(slope), rel=1e-7, abs=0)
            if greek == "delta":
                assert found.gamma == pytest.approx(float((up - 2 * centre + down) / step**2), rel=1e-7, abs=0)


def test_gamma_is_the_density_all_over_the_sliders():
    model, strike, maturity = random_cases(10, 500)
    expected = strike / 100**2 * model.density(np.log(strike / 100) - model.omega * maturity, maturity)
    np.testing.assert_allclose(greeks(model, SPOT_100, strike, maturity).gamma, expected, rtol=1e-7, atol=1e-15)


@pytest.mark.parametrize("shape", [0.01, 0.5, 0.52, 2.0])
def test_greeks_at_the_cusp(shape):
    model, maturity = VarianceGamma(0.2, 0.5, -0.15), 0.5 * shape
    strike = 100 * np.exp((0.03 + model.omega) * maturity)
    found = greeks(model, Market(100, 0.03), strike, maturity)
    assert found.gamma == pytest.approx(strike * np.exp(-0.03 * maturity) * model.density(0, maturity) / 1e4, rel=1e-7)
    # At the cusp, delta is the chance that a Student variable stays below the share measure's drift.
    tilt = (-0.15 + 0.04) * np.sqrt(0.5 / (1 + 0.075 - 0.01)) / 0.2
    assert found.delta == pytest.approx(student.cdf(tilt * np.sqrt(shape), 2 * shape), rel=1e-7)


def test_greeks_leave_a_hole_where_there_is_no_price():
    assert list(np.isnan(greeks(VarianceGamma(1, 0.5, [0, 2]), SPOT_100, 90, 1).delta)) == [False, True]


@pytest.mark.parametrize("maturity", [1 / 365, 1.0, 10.0])
@pytest.mark.parametrize(("kind", "sign"), [("call", 1), ("put", -1)])
def test_implied_volatility_round_trips_far_into_the_wings(maturity, kind, sign):
    volatility = np.array([[0.01], [0.2], [1.5]])
    deviation = volatility * np.sqrt(maturity)
    m = sign * deviation * np.array([-1, 0, 0.5, 3, 10, 25])
    d = -m / deviation + deviation / 2
    value = sign * 100 * np.exp(-0.01 * maturity) * (norm.cdf(sign * d) - np.exp(m) * norm.cdf(sign * (d - deviation)))
    strike = 100 * np.exp(0.02 * maturity + m)
    found = implied_volatility(value, Market(100, 0.03, 0.01), strike, maturity, kind=kind)
    np.testing.assert_allclose(found, np.broadcast_to(volatility, found.shape), rtol=1e-9)


def test_implied_volatility_outside_the_bounds():
    found = implied_volatility([9.9, 10.0, 100.0, 101.0, -1.0, np.nan], SPOT_100, 90, 1)
    np.testing.assert_array_equal(found, [np.nan, 0, np.nan, np.nan, np.nan, np.nan])
