"""A model's distribution of returns, and its volatility smile."""

import numpy as np
from scipy.integrate import cumulative_trapezoid

from vgcore.market import Market, check_market, log_moneyness
from vgcore.models.base import Model, check_any_model
from vgcore.models.option import is_variance_gamma
from vgcore.models.variance_gamma import VarianceGamma, check_model
from vgcore.models.volatility import implied_volatility
from vgcore.numerics.arrays import Array, Numbers, NumbersLike
from vgcore.numerics.validation import not_negative, number
from vgcore.pricing import price
from vgcore.risk import greeks


def smile(model: Model, market: Market, strike: NumbersLike, maturity: NumbersLike) -> Numbers:
    """Return the model's implied volatility, from the out-of-the-money option, whose price keeps its digits."""
    strike, maturity = number("strike", strike, above=0), not_negative("maturity", maturity)
    call, put = (price(model, market, strike, maturity, kind=kind).price for kind in ("call", "put"))
    value = np.minimum(call, put)
    # A put at K is a call at F²/K, scaled, so one inversion serves both wings.
    m = log_moneyness(market, strike, maturity)
    mirror = np.exp(-np.minimum(m, 0))
    return implied_volatility(np.where(value > 0, value, np.nan) * mirror, market, strike * mirror**2, maturity)


def risk_neutral_drift(model: VarianceGamma, market: Market) -> Numbers:
    """Return r − q + ω. A log return over t years is this times t, plus X_t."""
    return check_market(market).rate - market.dividend + check_model(model).omega


def return_densities(model: VarianceGamma, drift: float, t: float, returns: Array) -> tuple[Array, Array]:
    """Return the density of drift·t + X_t, and that of the normal law with the same mean and variance."""
    mean, variance, *_ = check_model(model).moments(t)
    y = returns - drift * t
    return np.asarray(model.density(y, t)), normal_density(y, mean, variance)


def density_and_normal(model: Model, t: float, y: Array) -> tuple[Array, Array]:
    """Return the density of ln(S_t/F) at y under any model, and that of the normal law with its mean and variance."""
    cumulants = check_any_model(model).cumulants(t)
    if is_variance_gamma(model):
        density = model.density(y - model.omega * t, t)
    else:  # a put's second derivative by the strike is the density, and by the spot it is the same but for a factor
        density = greeks(model, Market(1.0), np.exp(y), t).gamma * np.exp(-y)
    return np.asarray(density), normal_density(y, cumulants.mean, cumulants.variance)


def normal_density(y: Array, mean: Numbers, variance: Numbers) -> Array:
    """Return the density of a normal law."""
    return np.exp(-0.5 * (y - mean) ** 2 / variance) / np.sqrt(2 * np.pi * variance)


def return_quantiles(model: VarianceGamma, drift: float, t: float, probabilities: Array) -> Array:
    """Return quantiles of drift·t + X_t, from the density integrated inwards from each tail in ln|y|."""
    mean, variance, *_ = check_model(model).moments(t)
    lower, upper = model.strip
    reach = abs(mean) + 10 * np.sqrt(variance) + 25 / min(-lower, upper)
    s = np.log(reach) - np.linspace(0, np.sqrt(30), 4000) ** 2
    size = np.exp(s)
    below, above = (cumulative_trapezoid(model.density(side * size, t) * size, -s, initial=0) for side in (-1, 1))
    cumulative = np.maximum.accumulate(np.r_[below, 1 - above[::-1]])
    return drift * t + np.interp(probabilities, cumulative, np.r_[-size, size[::-1]])
