"""Sensitivities, by differentiating the reference integral under the integral sign."""

from dataclasses import dataclass

import numpy as np

from vgcore.kinds import KindLike
from vgcore.market import Market
from vgcore.models.option import Option
from vgcore.models.variance_gamma import VarianceGamma
from vgcore.numerics.arrays import Array, ComplexArray, Numbers, NumbersLike, flatten, log1p_complex
from vgcore.pricing import REFERENCE, prepare
from vgcore.reference.contour import integrate_contour

# A strike this close to the cusp, in ln K, differs from it by rounding alone.
AT_THE_CUSP = 2e-15


@dataclass(frozen=True)
class Greeks:
    """Derivatives of the price, per unit change: by S, S twice, r, passing time (−∂/∂T, per year), σ, ν and θ."""

    delta: Numbers
    gamma: Numbers
    rho: Numbers
    time_decay: Numbers
    d_sigma: Numbers
    d_nu: Numbers
    d_theta: Numbers


@np.errstate(all="ignore")
def greeks(
    model: VarianceGamma, market: Market, strike: NumbersLike, maturity: NumbersLike, *, kind: KindLike = "call"
) -> Greeks:
    """Return the option's sensitivities. They broadcast, and are NaN where the martingale condition fails.

    Gamma is infinite at the cusp, K = F·e^(ωT), when T/ν ≤ ½. At T = 0, delta and gamma are those of the payoff,
    with delta halfway up its step at K = S, and the rest are 0.

    Examples
    --------
    >>> round(greeks(VarianceGamma(0.12, 0.2, -0.14), Market(100.0, 0.1), 90.0, 1.0).delta, 4)
    0.9388
    """
    request = prepare(model, market, strike, maturity, kind, REFERENCE)
    option, puts = request.option.flat(request.shape), flatten(np.asarray(request.put), request.shape)
    at_cusp = np.abs(option.x) <= AT_THE_CUSP * (1 + np.abs(option.m))
    option = option._replace(m=np.where(at_cusp, option.drift, option.m))
    sums, assets, strikes = integrate_contour(option, puts, _factors, 7)
    sums[0] += assets
    sums[1] -= strikes * np.exp(option.m)
    sums[2, at_cusp & (option.clock_shape <= 0.5)] = np.inf
    asset, cash, convexity, by_maturity, by_sigma, by_nu, by_theta = sums.reshape(7, *request.shape)
    spot, years = market.spot, request.option.maturity
    moneyness = np.sign(spot - np.asarray(strike, float))
    return Greeks(
        delta=request.money(asset / spot, at_expiry=(moneyness + 1) / 2 - request.put),
        gamma=request.money(convexity / spot / spot, at_expiry=np.where(moneyness == 0, np.inf, 0.0)),
        rho=request.money(years * cash),
        time_decay=request.money(market.dividend * asset - market.rate * cash - by_maturity),
        d_sigma=request.money(years * by_sigma),
        d_nu=request.money(years * by_nu),
        d_theta=request.money(years * by_theta),
    )


@np.errstate(all="ignore")
def price_and_gradient(
    model: VarianceGamma, market: Market, strike: NumbersLike, maturity: NumbersLike, *, kind: KindLike = "call"
) -> Array:
    """Return the price and its derivatives by σ, ν and θ, along a new first axis. One integration gives all four."""
    request = prepare(model, market, strike, maturity, kind, REFERENCE)
    option, puts = request.option.flat(request.shape), flatten(np.asarray(request.put), request.shape)
    sums, assets, strikes = integrate_contour(option, puts, _gradient_factors, 4)
    sums[0] += (assets + strikes) + strikes * np.expm1(option.m)
    value, *slopes = sums.reshape(4, *request.shape)
    return np.array([request.price(value), *(request.money(request.option.maturity * slope) for slope in slopes)])


def _gradient_factors(option: Option, p: ComplexArray) -> ComplexArray:
    factors = _log_moment_derivatives(option, p)
    factors[0] = 1
    return factors


def _factors(option: Option, p: ComplexArray) -> ComplexArray:
    """Return the factors on f that give S·∂/∂S, −K·∂/∂K, S²·∂²/∂S², and the derivatives by T, σ, ν and θ."""
    return np.concatenate([[p, p - 1, p * (p - 1)], _log_moment_derivatives(option, p)])


def _log_moment_derivatives(option: Option, p: ComplexArray) -> ComplexArray:
    """Return the derivatives of ln M by T, σ, ν and θ.

    ln M(p) = T·(L(p) − p·L(1)), where L = −ln Q / ν. The last three leave out the factor T.
    """
    return _exponent(option, p) - p * _exponent(option, np.ones((1, p.shape[1]), complex))


def _exponent(option: Option, p: ComplexArray) -> ComplexArray:
    """Return L(p) and its derivatives by σ, ν and θ."""
    w = option.deficit(p)
    log_q, over_q = log1p_complex(-w), 1 / (1 - w)
    by_nu, small = log_q + w * over_q, np.abs(w) < 0.01
    # ln Q + w/Q = Σ (1 − 1/k)·w^k from k = 2. The series keeps the digits that the two terms would cancel.
    by_nu[small] = w[small] ** 2 * np.polynomial.polynomial.polyval(w[small], 1 - 1 / np.arange(2, 11))
    by_theta = p * over_q
    return np.array([log_q * (-1 / option.nu), option.sigma * p * by_theta, by_nu * option.nu**-2, by_theta])
