import numpy as np
import pytest
from oracles import SPOT_100, arguments, moment, random_cases, region, scale

from vgcore import COS, Market, VarianceGamma, diagnose, price, tune

PUBLISHED = VarianceGamma(0.12, 0.2, -0.14)


def series_put(sigma, nu, theta, strike, maturity, n, width):
    """Fang and Oosterlee's sum, term by term, for a forward of 100."""
    omega = np.log(1 - theta * nu - sigma**2 * nu / 2) / nu
    c2 = (sigma**2 + nu * theta**2) * maturity
    c4 = 3 * (sigma**4 * nu + 2 * theta**4 * nu**3 + 4 * sigma**2 * theta**2 * nu**2) * maturity
    a, b = (omega + theta) * maturity + np.array([-width, width]) * np.sqrt(c2 + np.sqrt(c4))
    m, u = np.log(strike / 100), np.pi * np.arange(n) / (b - a)
    e = np.clip(m, a, b)
    d = e - a
    payoff = np.exp(m) * d * np.sinc(u * d / np.pi)
    payoff -= (np.exp(e) * (np.cos(u * d) + u * np.sin(u * d)) - np.exp(a)) / (1 + u * u)
    terms = (moment(sigma, nu, theta, maturity, 1j * u) * np.exp(-1j * u * a)).real * payoff
    return 200 / (b - a) * (terms.sum() - terms[0] / 2)


@pytest.mark.parametrize(("n", "width"), [(4, 10), (37, 3), (256, 10), (256, 0.5), (50_000, 12), (2**18, 8)])
def test_cos_gives_the_plain_series_even_where_that_is_wrong(n, width):
    model, strike, maturity = random_cases(n, 12)
    rows = zip(model.sigma, model.nu, model.theta, strike, maturity, strict=True)
    expected = [series_put(*row, n, width) for row in rows]
    found = price(model, SPOT_100, strike, maturity, kind="put", method=COS(n, width)).price
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-8)


def test_a_long_strip_is_the_plain_series_at_every_strike():
    strikes = np.linspace(20, 400, 3000)
    found = price(PUBLISHED, SPOT_100, strikes, 0.3, kind="put", method=COS(500)).price
    expected = [series_put(0.12, 0.2, -0.14, strike, 0.3, 500, 10) for strike in strikes[::37]]
    np.testing.assert_allclose(found[::37], expected, rtol=0, atol=1e-11)


@pytest.mark.parametrize(
    ("maturity", "n", "exact", "error"),
    [
        (1, 32, 19.0993547242021, -5.100e-4),
        (1, 64, 19.0993547242021, 1.038e-6),
        (0.1, 64, 10.9937031867291, -1.603e-3),
        (0.1, 256, 10.9937031867291, 4.444e-5),
    ],
)
def test_errors_on_the_published_case(maturity, n, exact, error):
    found = diagnose(PUBLISHED, Market(100, 0.1), 90, maturity, method=COS(n))
    assert found.price - exact == pytest.approx(error, rel=1e-3)
    assert found.cause == "truncation"


def test_more_terms_cannot_cure_a_narrow_range_and_tune_widens_it():
    case = PUBLISHED, SPOT_100, 90, 1 / 365
    found = diagnose(*case, method=COS([2**14, 2**20]))
    np.testing.assert_allclose(found.error, -5.705e-5, rtol=1e-3)
    np.testing.assert_allclose(found.truncation + found.discretisation, found.error, atol=1e-12)
    assert list(found.cause) == ["discretisation"] * 2
    cured = tune(*case, method=COS(), tolerance=1e-6)
    assert cured.width > 10 and abs(diagnose(*case, method=cured).error) <= 1e-6


def test_with_enough_terms_and_range_cos_meets_the_exact_table():
    rows = region("market")
    for kind in ("call", "put"):
        found = price(*arguments(rows), kind=kind, method=COS(2**20, 60)).price
        assert np.max(np.abs(found - rows[kind]) / scale(rows)) < 1e-9


@pytest.mark.parametrize(("settings", "message"), [({"n": 0}, "n .*0"), ({"width": -1}, "width.*-1")])
def test_bad_settings_are_named(settings, message):
    with pytest.raises(ValueError, match=message):
        COS(**settings)
