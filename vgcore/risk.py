"""Sensitivities, by differentiating the reference integral under the integral sign."""

from dataclasses import dataclass
from itertools import cycle
from typing import overload

import numpy as np

from vgcore.kinds import KindLike
from vgcore.market import Market
from vgcore.models.base import Model
from vgcore.models.gamma_option import GammaOption
from vgcore.models.option import ModelOption, is_variance_gamma
from vgcore.models.variance_gamma import VarianceGamma
from vgcore.numerics.arrays import Array, BoolArray, ComplexArray, Numbers, NumbersLike, flatten, log1p_complex
from vgcore.pricing import REFERENCE, prepare
from vgcore.reference.any_model import integrate_any
from vgcore.reference.contour import integrate_contour

# A strike this close to the cusp, in ln K, differs from it by rounding alone.
AT_THE_CUSP = 2e-15
_STEP = 2e-4  # of a parameter, for the slope of ln M. Its rule is of the fourth order
_LEAST_SIZE = 0.01  # what that step is a share of, for a parameter near 0


@dataclass(frozen=True)
class _OfTheMarket:
    delta: Numbers
    gamma: Numbers
    rho: Numbers
    time_decay: Numbers


@dataclass(frozen=True)
class Greeks(_OfTheMarket):
    """Derivatives of the price, per unit change: by S, S twice, r, passing time (−∂/∂T, per year), σ, ν and θ."""

    d_sigma: Numbers
    d_nu: Numbers
    d_theta: Numbers

    @property
    def by_parameter(self) -> dict[str, Numbers]:
        """The last three, by their parameters' names."""
        return {"sigma": self.d_sigma, "nu": self.d_nu, "theta": self.d_theta}


@dataclass(frozen=True)
class ModelGreeks(_OfTheMarket):
    """The same for any other model. The derivative by a parameter such as `xi` is also the attribute `d_xi`."""

    by_parameter: dict[str, Numbers]

    def __getattr__(self, name: str) -> Numbers:
        if name.startswith("d_") and name[2:] in self.by_parameter:
            return self.by_parameter[name[2:]]
        raise AttributeError(f"the Greeks of this model have no {name}")


@overload
def greeks(
    model: VarianceGamma, market: Market, strike: NumbersLike, maturity: NumbersLike, *, kind: KindLike = ...
) -> Greeks: ...
@overload
def greeks(
    model: Model, market: Market, strike: NumbersLike, maturity: NumbersLike, *, kind: KindLike = ...
) -> Greeks | ModelGreeks: ...
@np.errstate(all="ignore")
def greeks(
    model: Model, market: Market, strike: NumbersLike, maturity: NumbersLike, *, kind: KindLike = "call"
) -> Greeks | ModelGreeks:
    """Return the option's sensitivities. They broadcast, and are NaN where the martingale condition fails.

    Under Variance Gamma, gamma is infinite at the cusp, K = F·e^(ωT), when T/ν ≤ ½. At T = 0, delta and gamma are
    those of the payoff, with delta halfway up its step at K = S, and the rest are 0.

    Examples
    --------
    >>> round(greeks(VarianceGamma(0.12, 0.2, -0.14), Market(100.0, 0.1), 90.0, 1.0).delta, 4)
    0.9388
    """
    request = prepare(model, market, strike, maturity, kind, REFERENCE)
    option, puts = request.option.flat(request.shape), flatten(np.asarray(request.put), request.shape)
    sums = _sums_of_any(option, puts) if isinstance(option, ModelOption) else _sums_of_gamma(option, puts)
    asset, cash, convexity, by_maturity, *slopes = sums.reshape(len(sums), *request.shape)
    spot, moneyness = market.spot, np.sign(market.spot - np.asarray(strike, float))
    of_the_market = (
        request.money(asset / spot, at_expiry=(moneyness + 1) / 2 - request.put),
        request.money(convexity / spot / spot, at_expiry=np.where(moneyness == 0, np.inf, 0.0)),
        request.money(request.option.maturity * cash),
        request.money(market.dividend * asset - market.rate * cash - by_maturity),
    )
    if is_variance_gamma(model):
        return Greeks(*of_the_market, *map(request.money, slopes))
    # Where no cell has a price, the slopes are those of a stand-in, and come out as NaN.
    return ModelGreeks(*of_the_market, dict(zip(model.declared(), map(request.money, cycle(slopes)), strict=False)))


def _sums_of_gamma(option: GammaOption, puts: BoolArray) -> Array:
    """Return S·∂/∂S, −K·∂/∂K, S²·∂²/∂S², and the derivatives by T and by each parameter, one a row."""
    at_cusp = np.abs(option.x) <= AT_THE_CUSP * (1 + np.abs(option.m))
    option = option._replace(m=np.where(at_cusp, option.drift, option.m))
    sums, assets, strikes = integrate_contour(option, puts, _factors, 7)
    sums[0] += assets
    sums[1] -= strikes * np.exp(option.m)
    sums[2, at_cusp & (option.clock_shape <= 0.5)] = np.inf
    sums[4:] *= option.maturity
    return sums


def _sums_of_any(option: ModelOption, puts: BoolArray) -> Array:
    """Return the same rows. The derivatives of ln M come from central differences."""

    def factors(own: ModelOption, p: ComplexArray) -> ComplexArray:
        values, slopes = [own.maturity, *own.model.parameters.values()], []
        for place, value in enumerate(values):
            step = _STEP * (np.maximum(np.abs(value), _LEAST_SIZE) if place else value)
            moved = ([*values[:place], value + count * step, *values[place + 1 :]] for count in (-2, -1, 1, 2))
            far_down, down, up, far_up = (own.model.unchecked(rest).log_moment(p, t) for t, *rest in moved)
            slopes.append((8 * (up - down) - (far_up - far_down)) / (12 * step))
        return np.array([p, p - 1, p * (p - 1), *slopes])

    sums, assets, strikes, _ = integrate_any(_in_nearby_strip(option), puts, factors, 4 + len(option.model.declared()))
    sums[0] += assets
    sums[1] -= strikes * np.exp(option.m)
    return sums


def _in_nearby_strip(option: ModelOption) -> ModelOption:
    """Return the option with any end that its strip gains when the parameters move, so that the path keeps inside.

    Kou's model with no jumps down has no pole on the left, but its derivative by their chance has one.
    """
    if np.isfinite(option.lower).all() and np.isfinite(option.upper).all():
        return option
    moved = option.model.unchecked(value + _STEP * _LEAST_SIZE for value in option.model.parameters.values())
    lower, upper = moved.strip_at(option.maturity)
    lower = np.where(np.isinf(option.lower) & (lower < 0), lower, option.lower)
    upper = np.where(np.isinf(option.upper) & (upper > 1), upper, option.upper)
    return option._replace(lower=lower, upper=upper)


@np.errstate(all="ignore")
def price_and_gradient(
    model: VarianceGamma, market: Market, strike: NumbersLike, maturity: NumbersLike, *, kind: KindLike = "call"
) -> Array:
    """Return the price and its derivatives by σ, ν and θ, along a new first axis. One integration gives all four."""
    request = prepare(model, market, strike, maturity, kind, REFERENCE)
    option, puts = request.option.flat(request.shape), flatten(np.asarray(request.put), request.shape)
    assert isinstance(option, GammaOption)
    sums, assets, strikes = integrate_contour(option, puts, _gradient_factors, 4)
    sums[0] += (assets + strikes) + strikes * np.expm1(option.m)
    value, *slopes = sums.reshape(4, *request.shape)
    return np.array([request.price(value), *(request.money(request.option.maturity * slope) for slope in slopes)])


def _gradient_factors(option: GammaOption, p: ComplexArray) -> ComplexArray:
    factors = _log_moment_derivatives(option, p)
    factors[0] = 1
    return factors


def _factors(option: GammaOption, p: ComplexArray) -> ComplexArray:
    """Return the factors on f that give S·∂/∂S, −K·∂/∂K, S²·∂²/∂S², and the derivatives by T, σ, ν and θ."""
    return np.concatenate([[p, p - 1, p * (p - 1)], _log_moment_derivatives(option, p)])


def _log_moment_derivatives(option: GammaOption, p: ComplexArray) -> ComplexArray:
    """Return the derivatives of ln M by T, σ, ν and θ.

    ln M(p) = T·(L(p) − p·L(1)), where L = −ln Q / ν. The last three leave out the factor T.
    """
    return _exponent(option, p) - p * _exponent(option, np.ones((1, p.shape[1]), complex))


def _exponent(option: GammaOption, p: ComplexArray) -> ComplexArray:
    """Return L(p) and its derivatives by σ, ν and θ."""
    w = option.deficit(p)
    log_q, over_q = log1p_complex(-w), 1 / (1 - w)
    by_nu, small = log_q + w * over_q, np.abs(w) < 0.01
    # ln Q + w/Q = Σ (1 − 1/k)·w^k from k = 2. The series keeps the digits that the two terms would cancel.
    by_nu[small] = w[small] ** 2 * np.polynomial.polynomial.polyval(w[small], 1 - 1 / np.arange(2, 11))
    by_theta = p * over_q
    return np.array([log_q * (-1 / option.nu), option.sigma * p * by_theta, by_nu * option.nu**-2, by_theta])
