"""The market's three quotes, and the model that gives them."""

import numpy as np
import pytest
from oracles import mixture_price
from scipy.optimize import brentq
from scipy.stats import norm

from vgcore import VarianceGamma

INDEX = VarianceGamma(0.12, 0.2, -0.14)


def volatility(parameters, strike, t):
    call = float(mixture_price(1.0, strike, t, 0.0, 0.0, *parameters))

    def excess(v):
        d = -np.log(strike) / (v * t**0.5) + v * t**0.5 / 2
        return norm.cdf(d) - strike * norm.cdf(d - v * t**0.5) - call

    return brentq(excess, 0.01, 3, xtol=1e-14)


@pytest.mark.parametrize(("parameters", "t"), [((0.12, 0.2, -0.14), 0.25), ((0.3, 0.6, 0.2), 2.0)])
def test_the_quotes_are_the_volatilities_at_a_delta_of_a_quarter(parameters, t):
    level, skew, tails = VarianceGamma(*parameters).quotes(t)
    assert volatility(parameters, 1.0, t) == pytest.approx(level, abs=1e-9)
    for side in (1, -1):
        own = level + tails + side * skew / 2
        strike = np.exp(own**2 * t / 2 + side * norm.ppf(0.75) * own * t**0.5)
        assert volatility(parameters, strike, t) == pytest.approx(own, abs=1e-9)


def test_the_known_quotes_and_the_model_of_a_steeper_skew():
    level, skew, tails = INDEX.quotes(0.25)
    assert (level, skew, tails) == pytest.approx((0.12262618, -0.03141999, 0.00307695), abs=6e-9)
    steeper = VarianceGamma.from_quotes(level, skew - 0.02, tails, 0.25)
    assert tuple(vars(steeper).values()) == pytest.approx((0.11258994, 0.34254903, -0.15016604), abs=6e-9)


def test_random_models_come_back_from_their_quotes():
    random = np.random.default_rng(5)
    models = VarianceGamma(*random.uniform((0.05, 0.02, -0.5), (0.5, 0.8, 0.3), (200, 3)).T)
    maturities = np.exp(random.uniform(np.log(0.01), np.log(3), 200))
    found = VarianceGamma.from_quotes(*models.quotes(maturities), maturities)
    np.testing.assert_allclose(list(vars(found).values()), list(vars(models).values()), rtol=1e-5, atol=1e-6)


@pytest.mark.parametrize(
    ("impossible", "advice", "possible"),
    [
        ((0.12, -0.03, -0.02), "raise the butterfly$", (0.12, -0.03, 0.003)),
        ((0.12, 0.0, 0.2), "lower the butterfly$", (0.12, 0.0, 0.05)),
        ((0.12, 0.3, 0.003), "take the risk reversal towards 0", (0.12, 0.01, 0.003)),
    ],
)
def test_quotes_with_no_model_say_which_way_to_move(impossible, advice, possible):
    with pytest.raises(ValueError, match=f"no Variance Gamma model has the quotes.*{advice}"):
        VarianceGamma.from_quotes(*impossible, 0.25)
    assert VarianceGamma.from_quotes(*possible, 0.25).quotes(0.25) == pytest.approx(possible, abs=1e-9)


def test_bad_quotes_are_refused_by_name_and_a_model_with_no_price_has_none():
    with pytest.raises(ValueError, match="at_the_money must be"):
        VarianceGamma.from_quotes(-0.1, 0, 0.01, 1)
    with pytest.raises(ValueError, match="maturity must be"):
        INDEX.quotes(0)
    assert np.isnan(VarianceGamma(1, 2, 1).quotes(1)).all()
