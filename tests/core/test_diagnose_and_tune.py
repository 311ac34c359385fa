from itertools import pairwise

import numpy as np
import pytest
from oracles import SPOT_100, arguments, integrand, moment, plain_sum, random_cases, region
from scipy.integrate import quad
from scipy.stats import norm

from vgcore import (
    FRFT,
    Adaptive,
    BlackScholesWise,
    CarrMadan,
    ClosedForm,
    Lewis,
    TimeValue,
    VarianceGamma,
    diagnose,
    price,
    tune,
)

M = np.log(0.9)


def cut_integral(function, cut):
    edges = np.r_[0, np.geomspace(1e-3, cut, 60)]
    return sum(quad(function, a, b, epsabs=1e-14)[0] for a, b in pairwise(edges)) / np.pi


@pytest.mark.parametrize(
    ("theta", "cause", "size"),
    [(-2, "discretisation", -0.110), (-1.6, "discretisation", -31.907), (-1, "contour", -38.657)],
)
def test_names_the_known_causes(theta, cause, size):
    found = diagnose(VarianceGamma(1, 0.5, theta), SPOT_100, 90, 1, method=CarrMadan(alpha=3))
    assert (found.cause, round(getattr(found, cause), 3)) == (cause, size)


@pytest.mark.parametrize("kind", ["call", "put"])
@pytest.mark.parametrize(
    ("case", "method"),
    [
        ((0.2, 0.5, -0.2, 0.1), CarrMadan(1.5, 128, 0.5)),
        ((0.25, 0.5, 0.8, 0.7), CarrMadan(3, 256)),
        ((0.25, 0.5, 0.8, 0.1), FRFT(3, 100, spacing=0.05)),
        ((0.02, 0.01, -2.0, 0.1), Lewis(0.3, 64, 0.3)),
    ],
)
def test_each_part_follows_its_definition(case, method, kind):
    line = getattr(method, "mu", None) or method.alpha + 1
    base = (line < 1) + (kind == "put") * -0.1
    cut = 100 * (base + cut_integral(lambda u: integrand(*case, M, line + 1j * u).real, method.n * method.eta))
    finite = 100 * (base + plain_sum(*case, M, line, method.n, method.eta, method.rule))
    found = diagnose(VarianceGamma(*case[:3]), SPOT_100, 90, case[3], kind=kind, method=method)
    assert found.contour + found.truncation == pytest.approx(cut - found.exact, abs=1e-9)
    assert found.discretisation == pytest.approx(finite - cut, abs=1e-9)
    assert found.interpolation == pytest.approx(found.price - finite, abs=1e-9)


@pytest.mark.parametrize(("case", "m"), [((0.2, 0.5, -0.2, 0.05), M), ((0.5, 0.5, -0.125, 0.01), 0.0)])
def test_black_scholes_wise_truncation_follows_its_definition(case, m):
    s = case[0] * np.sqrt(case[3])

    def probability(b):
        def function(u):
            p = b + 1j * u
            return (np.exp(-1j * u * m) * (moment(*case, p) - np.exp(s * s * p * (p - 1) / 2)) / (1j * u)).real

        return norm.cdf(-m / s + (b - 0.5) * s) + cut_integral(function, 25.6)

    found = diagnose(VarianceGamma(*case[:3]), SPOT_100, 100 * np.exp(m), case[3], method=BlackScholesWise(n=256))
    assert found.truncation == pytest.approx(
        100 * (probability(1) - np.exp(m) * probability(0)) - found.exact, abs=1e-9
    )


@pytest.mark.parametrize("method", [CarrMadan(), FRFT(), Lewis(), BlackScholesWise(), TimeValue()], ids=repr)
def test_parts_are_finite_and_add_up(method):
    model, strike, maturity = random_cases(9, 300)
    found = diagnose(model, SPOT_100, strike, maturity, method=method)
    parts = np.array([found.contour, found.truncation, found.discretisation, found.interpolation])
    assert np.all(np.abs(parts.sum(axis=0) - found.error) <= 1e-12 * (100 + np.abs(parts).max(axis=0)))


def test_says_where_the_integral_diverges():
    found = diagnose(VarianceGamma(1, 0.5, -1.5), SPOT_100, 90, np.array([1.0, 0.25]), method=CarrMadan(alpha=3))
    assert list(found.diverges) == [True, False]
    assert list(found.contour) == [np.inf, 0]
    assert list(found.cause) == ["contour", "contour"]


@pytest.mark.parametrize("start", [CarrMadan(alpha=3, n=256), Lewis(n=256)], ids=repr)
def test_tune_cures_the_market_and_wide_regions(start):
    for row in region("market", "wide")[::2]:
        cured = tune(*arguments(row), method=start, tolerance=1e-6 * row["spot"])
        assert (type(cured), cured.rule) == (type(start), start.rule)
        assert abs(price(*arguments(row), method=cured).price - row["call"]) <= 1e-6 * row["spot"]


@pytest.mark.parametrize(
    "start",
    [
        CarrMadan(9),
        FRFT(9),
        Lewis(n=64),
        Lewis(spacing=0.1),
        BlackScholesWise(n=64),
        TimeValue(9),
        Adaptive(9),
        ClosedForm(),
    ],
    ids=repr,
)
def test_tune_serves_every_option_passed(start):
    rows = region("market")
    cured = tune(*arguments(rows), method=start, tolerance=1e-4)
    for kind in ("call", "put"):
        assert np.abs(price(*arguments(rows), kind=kind, method=cured).price - rows[kind]).max() <= 1e-4


def test_tune_is_cheap_and_keeps_a_good_alpha():
    case = VarianceGamma(0.2, 0.1, -0.2), SPOT_100, 90, 1
    loose, tight = (tune(*case, method=CarrMadan(alpha=4.2, n=2**20), tolerance=tol) for tol in (1e-3, 1e-9))
    assert loose.n < tight.n <= 4096
    assert loose.alpha == 4.2


@pytest.mark.parametrize(
    ("model", "strike", "maturity", "method", "tolerance", "message"),
    [
        (VarianceGamma(1, 0.5, 1.6), 90, 1, Lewis(), 1e-6, "martingale"),
        (VarianceGamma(0.2, 0.3, 0), 90, 1, Lewis(), 1e-20, "rounding"),
        (VarianceGamma(0.2, 0.3, 0), 90, 1, Lewis(), -1, "tolerance.*-1"),
        (VarianceGamma(0.5, 2, -0.125), 100, 0.003, Lewis(), 1e-9, "tail falls too slowly"),
        (VarianceGamma(1, 0.5, 1.4999999), 90, 1, CarrMadan(), 1e-6, "α_max is as low as"),
    ],
)
def test_tune_names_what_stands_in_the_way(model, strike, maturity, method, tolerance, message):
    with pytest.raises(ValueError, match=message):
        tune(model, SPOT_100, strike, maturity, method=method, tolerance=tolerance)
