"""The named cause is the thing to cure first, and so is the obstacle that `tune` names."""

from collections import Counter

import numpy as np
import pytest
from oracles import SPOT_100, random_cases

from vgcore import (
    FRFT,
    Adaptive,
    BlackScholesWise,
    CarrMadan,
    GammaMixture,
    Lewis,
    Market,
    Reference,
    Status,
    TimeValue,
    VarianceGamma,
    diagnose,
    price,
    tune,
)
from vgcore.diagnosis import CAUSES, PARTS

TALL = VarianceGamma(0.15, 0.01, -0.5), Market(100, 0.05), 80, 1
TALL_PRICE = 24.1666686494


def test_an_inadmissible_alpha_comes_before_a_larger_part():
    found = diagnose(VarianceGamma(1, 0.5, -1), SPOT_100, 90, 1, method=CarrMadan(alpha=2.3))
    assert abs(found.discretisation) > abs(found.contour)
    assert (found.status, found.cause) == (Status.INADMISSIBLE, "contour")


@pytest.mark.parametrize("kind", [CarrMadan, FRFT, Adaptive])
@pytest.mark.parametrize("copies", [1, 50])
def test_a_tall_integrand_is_lost_in_rounding_and_a_lower_alpha_cures_it(kind, copies):
    model = VarianceGamma(np.full(copies, 0.15), 0.01, -0.5)
    found = diagnose(model, *TALL[1:], method=kind(alpha=59))
    assert set(found.cause) == {"rounding"}
    assert np.all((np.abs(found.error) > 1e3) & (np.abs(found.error) < found.rounding))
    np.testing.assert_allclose(sum(getattr(found, part) for part in PARTS), found.error, rtol=1e-9)
    assert price(*TALL, method=kind(alpha=3)).price == pytest.approx(TALL_PRICE, abs=1e-8)


def test_no_error_and_no_price_have_no_cause():
    assert diagnose(*TALL, method=Reference()).cause == ""
    found = diagnose(VarianceGamma(1, 0.5, [-1, 2, -1]), SPOT_100, 90, [1, 1, 0], method=CarrMadan(alpha=3))
    assert list(found.cause) == ["contour", "", ""]


def test_aliasing_just_above_rounding_is_still_discretisation():
    found = diagnose(VarianceGamma(1, 0.5, 1), SPOT_100, 90, 1, method=Lewis())
    assert found.error == pytest.approx(-190 * np.exp(-2 * np.pi * 0.5 / 0.1), rel=0.05)
    assert found.cause == "discretisation"


def cure(method, cause):
    """One dose of what the manual prescribes."""
    if cause in ("contour", "rounding"):
        return method.with_settings(alpha=method.alpha / 2)
    if cause == "discretisation":
        return method.with_settings(n=4 * method.n, eta=method.eta / 4)
    if cause == "interpolation" and method.settings.get("spacing"):
        return method.with_settings(spacing=method.spacing / 4)
    return method.with_settings(n=4 * method.n)


def test_following_the_cure_makes_the_cause_go():
    models, strikes, maturities = random_cases(21, 70)
    rng, seen = np.random.default_rng(22), Counter()
    for sigma, nu, theta, strike, maturity in zip(*vars(models).values(), strikes, maturities, strict=True):
        case = VarianceGamma(sigma, nu, theta), SPOT_100, strike, maturity
        alpha = min(case[0].alpha_max, 150) * rng.uniform(0.02, 1.2)
        grid = 2 ** rng.integers(6, 11), rng.choice([0.05, 0.1, 0.25, 0.5])
        methods = [
            CarrMadan(alpha, *grid),
            FRFT(alpha, *grid, spacing=rng.choice([0.002, 0.05, 0.2])),
            Lewis(rng.uniform(0.1, 0.9), *grid),
            BlackScholesWise(*grid),
            TimeValue(alpha, *grid),
            Adaptive(alpha),
        ]
        for method in methods:
            before = diagnose(*case, method=method)
            if abs(before.error) < 1e-7:
                continue
            cause, after = before.cause, before
            seen[cause] += 1
            for _ in range(6):
                method = cure(method, cause)
                after = diagnose(*case, method=method)
                if after.cause != cause or abs(getattr(after, cause)) < abs(getattr(before, cause)) / 100:
                    break
            else:
                pytest.fail(f"{cause} stays: {case}, {method}")
            # The part itself has shrunk, and has not merely been overtaken.
            assert not abs(getattr(after, cause)) >= abs(getattr(before, cause)) > 0, (case, method)
    assert min(seen[cause] for cause in CAUSES) >= 20


def test_rounding_is_the_cause_only_where_no_grid_helps():
    model, strike, maturity = random_cases(23, 300)
    alpha = np.minimum(model.alpha_max / 2, 60)
    found = diagnose(model, SPOT_100, strike, maturity, method=CarrMadan(alpha))
    blamed = (found.cause == "rounding") & (np.abs(found.error) > 1e-6)
    finer = price(model, SPOT_100, strike, maturity, method=CarrMadan(alpha, 2**16, 0.0625)).price
    left = np.nan_to_num(np.abs(finer - found.exact), nan=np.inf)
    assert blamed.sum() > 30
    assert np.all(left[blamed] > 1e-9)


def test_a_diagnosis_holds_the_prices_that_price_gives():
    case = VarianceGamma(1, 0.5, [-1, -2, 2]), SPOT_100, 90, 1
    methods = [CarrMadan([[1], [3]]), Lewis(), GammaMixture()]
    for method in methods:
        found = diagnose(*case, kind="put", method=method)
        np.testing.assert_array_equal(found.price, price(*case, kind="put", method=method).price)
        np.testing.assert_array_equal(found.exact, np.broadcast_to(price(*case, kind="put").price, found.price.shape))


WEEK = VarianceGamma(0.12, 0.2, -0.14), Market(100, 0.05), 100, 7 / 365


@pytest.mark.parametrize("max_n", [2**10, 2**12, 2**14, 2**15])
@pytest.mark.parametrize("method", [Lewis(), Lewis(spacing=0.01), BlackScholesWise()], ids=repr)
def test_tune_blames_the_tail_at_a_short_maturity(method, max_n):
    with pytest.raises(ValueError, match=r"tail falls too slowly.*0\.096"):
        tune(*WEEK, method=method, tolerance=1e-6, max_n=max_n)


@pytest.mark.parametrize(
    ("case", "method", "max_n", "message"),
    [
        ((VarianceGamma(1, 0.5, 1.499), SPOT_100, 90, 1), CarrMadan(), 2**12, "α_max is as low as 0.0004"),
        ((VarianceGamma(1, 0.5, 1.499), SPOT_100, 90, 1), BlackScholesWise(), 2**12, "α_max is as low as"),
        ((VarianceGamma(0.3, 3, -30), SPOT_100, 90, 9), BlackScholesWise(), 2**8, "p₋ is as close as"),
        ((VarianceGamma(0.002, 0.001, 0), SPOT_100, 100.01, 0.1), Lewis(spacing=0.01), 2**10, "too wide"),
        ((VarianceGamma(0.2, 0.1, -0.1), SPOT_100, 100.5, 1), TimeValue(), 2**10, "kink|bends"),
        ((VarianceGamma(0.4, 0.1, -0.1), SPOT_100, 90, 1), Lewis(), 16, "larger max_n"),
    ],
)
def test_tune_names_the_demand_that_is_out_of_the_ordinary(case, method, max_n, message):
    with pytest.raises(ValueError, match=message):
        tune(*case, method=method, tolerance=1e-8, max_n=max_n)
