import numpy as np
import pytest
from oracles import SPOT_100
from slipped import fft, mixture, planted

from vgcore import Market, VarianceGamma, audit

STRIKES = np.linspace(70, 130, 17)
SETUP = (0.3, 0.6, 0.1, 100.0, 0.05, 0.02)  # α_max is about 4


def audited(setup, strike, maturity, prices, kind="call"):
    return audit(VarianceGamma(*setup[:3]), Market(*setup[3:]), strike, maturity, prices, kind=kind)


@pytest.mark.parametrize(
    ("setup", "maturity", "kind", "decimals"),
    [(SETUP, 1.0, "call", 4), ((0.12, 0.2, -0.14, 100.0, 0.1, 0.03), 0.5, "put", 6)],
)
def test_every_planted_slip_is_named(setup, maturity, kind, decimals):
    for finding, prices in planted(*setup, STRIKES, maturity, kind):
        found = audited(setup, STRIKES, maturity, prices.round(decimals), kind)
        assert found.finding == finding and found.candidates in ((), (finding,))
        assert np.abs(found.error - found.explained).max() <= 0.05 * np.abs(found.error).max() + 10.0**-decimals
        np.testing.assert_allclose(found.exact, mixture(*setup, STRIKES, maturity, kind), atol=1e-8)


@pytest.mark.parametrize(
    ("pricer", "finding", "settings"),
    [
        ({"alpha": 5.0}, "inadmissible_alpha", {"alpha": 5.0}),
        ({"alpha": 0.75}, "aliasing", {"alpha": 0.75, "eta": 0.25, "rule": "simpson"}),
        ({"n": 512, "reading": "log"}, "linear_interpolation", {"spacing": 2 * np.pi / 128}),
    ],
)
def test_the_pricers_settings_are_inferred(pricer, finding, settings):
    found = audited(SETUP, STRIKES, 1.0, fft(*SETUP, STRIKES, 1.0, **pricer).round(6))
    assert found.finding == finding
    assert {name: found.settings[name] for name in settings} == pytest.approx(settings)


def test_maturities_and_kinds_may_vary_by_row_and_a_bad_row_spoils_nothing():
    rows = [(k, t, kind) for k in (85.0, 100.0, 115.0) for t in (0.5, 2.0) for kind in ("call", "put")]
    prices = np.array([mixture(*SETUP, *row, drift=0) for row in rows]).round(2)
    prices[4] = np.nan
    strike, maturity, kind = map(np.array, zip(*rows, strict=True))
    found = audited(SETUP, strike, maturity, prices, kind)
    assert found.finding == "no_omega" and "ω" in found.explanation
    assert np.flatnonzero(np.isnan(found.error)).tolist() == [4]


@pytest.mark.parametrize("decimals", [0, 2, 4])
def test_rounded_prices_agree(decimals):
    found = audited(SETUP, STRIKES, 1.0, mixture(*SETUP, STRIKES, 1.0).round(decimals))
    assert found.finding == "agrees"
    assert not (found.out_of_bounds | found.not_monotone | found.not_convex).any()


def test_too_few_prices_name_every_candidate():
    """With r = q, a call deep in the money gains as much from no discounting as from no dividend."""
    setup = (0.2, 0.3, -0.02, 100.0, 0.03, 0.03)
    price = round(float(mixture(*setup, 0.1, 1.0, discount=False)), 2)
    found = audited(setup, 0.1, 1.0, price)
    assert {"undiscounted", "no_dividend"} <= set(found.candidates)
    assert "not discounted" in found.explanation and "dividend yield is left out" in found.explanation


def test_noise_is_never_explained():
    rng = np.random.default_rng(0)
    for count, size in [(1, 0.05), (2, 1.0), (3, 0.01), (5, 0.3), (17, 0.002), (17, 0.05), (17, 2.0), (60, 0.1)]:
        strikes = np.linspace(80, 120, count)
        prices = (mixture(*SETUP, strikes, 1.0) + size * rng.normal(size=count)).round(5)
        found = audited(SETUP, strikes, 1.0, prices)
        assert (found.finding, found.candidates) == ("unexplained", ()) and "unexplained" in found.explanation


def test_prices_that_allow_an_arbitrage_are_flagged():
    strikes, calls = [80, 90, 100, 110, 120, 130], [19.0, 13.0, 9.5, 3.0, 3.5, 2.0]
    found = audit(VarianceGamma(0.2, 0.3, -0.1), SPOT_100, strikes, 1.0, calls)
    flagged = [np.flatnonzero(flags).tolist() for flags in (found.out_of_bounds, found.not_monotone, found.not_convex)]
    assert flagged == [[0], [4], [2, 4]]


@pytest.mark.parametrize(
    ("strike", "prices", "message"),
    [
        (90, np.ones(10_001), "10,000.*10,001"),
        ([90, 100], [1, 2, 3], "prices"),
        (90, "ten", "prices"),
        (-1, 2, "strike"),
    ],
)
def test_a_bad_request_is_named(strike, prices, message):
    with pytest.raises(ValueError, match=message):
        audited(SETUP, strike, 1.0, prices)
