"""Sensitivities, by differentiating the reference integral under the integral sign."""

from dataclasses import dataclass

import numpy as np

from vgcore.arrays import ComplexArray, Numbers, NumbersLike, chunks, flatten, log1p_complex
from vgcore.contour import integrate_contour, residues
from vgcore.kinds import KindLike
from vgcore.market import Market
from vgcore.model import VarianceGamma
from vgcore.option import Option
from vgcore.pricing import REFERENCE, prepare
from vgcore.saddle import find_saddle

# A strike this close to the cusp, in ln K, differs from it by rounding alone.
AT_THE_CUSP = 2e-15


@dataclass(frozen=True)
class Greeks:
    """Derivatives of the price, each per unit: by S, S twice, r, passing time (−∂/∂T, a year), σ, ν and θ."""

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
    """The option's sensitivities. They broadcast, and are NaN where the martingale condition fails.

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
    sums = np.empty((7, option.m.size))
    for part in chunks(option.m.size, 256):
        cells = option.take(part)
        saddle = find_saddle(cells)
        assets, strikes = residues(saddle.side, puts[part])
        sums[:, part] = integrate_contour(cells, saddle, _factors)
        sums[0, part] += assets
        sums[1, part] -= strikes * np.exp(cells.m)
    sums[2, at_cusp & (option.gamma <= 0.5)] = np.inf
    asset, cash, convexity, ageing, by_sigma, by_nu, by_theta = sums.reshape(7, *request.shape)
    spot, years = market.spot, request.option.maturity
    moneyness = np.sign(spot - np.asarray(strike, float))
    return Greeks(
        delta=request.money(asset / spot, at_expiry=(moneyness + 1) / 2 - request.put),
        gamma=request.money(convexity / spot / spot, at_expiry=np.where(moneyness == 0, np.inf, 0.0)),
        rho=request.money(years * cash),
        time_decay=request.money(market.dividend * asset - market.rate * cash - ageing),
        d_sigma=request.money(years * by_sigma),
        d_nu=request.money(years * by_nu),
        d_theta=request.money(years * by_theta),
    )


def _factors(option: Option, p: ComplexArray) -> ComplexArray:
    """What f is multiplied by for S·∂/∂S, −K·∂/∂K, S²·∂²/∂S², and the derivatives of ln M by T, σ, ν and θ.

    ln M(p) = T·(L(p) − p·L(1)), where L = −ln Q / ν. The last three leave out the factor T.
    """
    by_model = _exponent(option, p) - p * _exponent(option, np.ones((1, p.shape[1]), complex))
    return np.concatenate([[p, p - 1, p * (p - 1)], by_model])


def _exponent(option: Option, p: ComplexArray) -> ComplexArray:
    """L(p) and its derivatives by σ, ν and θ."""
    w = option.deficit(p)
    log_q, q = log1p_complex(-w), 1 - w
    # ln Q + w/Q = Σ (1 − 1/k)·w^k from k = 2. The series keeps the digits that the two terms would cancel.
    series = w * w * np.polynomial.polynomial.polyval(w, 1 - 1 / np.arange(2, 11))
    by_nu = np.where(np.abs(w) < 0.01, series, log_q + w / q) / option.nu**2
    return np.array([-log_q / option.nu, option.sigma * p * p / q, by_nu, p / q])
