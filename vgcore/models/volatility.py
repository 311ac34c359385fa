"""The Black-Scholes price and its inverse."""

import numpy as np
from scipy.optimize.elementwise import find_root
from scipy.special import erfcx, ndtr

from vgcore.kinds import KindLike, is_put
from vgcore.market import Market, check_market, log_moneyness, price_unit
from vgcore.numerics.arrays import Array, Flags, Numbers, NumbersLike
from vgcore.numerics.validation import common_shape, not_negative, number, real_array

_LOG_DEVIATIONS = (np.log(1e-17), np.log(40.0))
LEAST_POINT = 1e-8  # of the spot or the strike: the least that a point of volatility must be worth


def black_scholes_call(m: Numbers, deviation: Numbers) -> Numbers:
    """Return the call in units of S·e^(−qT), for deviation σ√T."""
    d = -m / deviation + deviation / 2
    return ndtr(d) - np.exp(m) * ndtr(d - deviation)


def delta_and_vega(volatility: Numbers, market: Market, strike: Numbers, maturity: Numbers) -> tuple[Numbers, Numbers]:
    """Return the call's forward delta N(d₁), which is 1 more than the put's, and the vega of both, in money."""
    root = np.sqrt(maturity)
    d = -log_moneyness(market, strike, maturity) / (volatility * root) + volatility * root / 2
    return ndtr(d), price_unit(market, maturity) * root * np.exp(-d * d / 2) / np.sqrt(2 * np.pi)


def _log_excess(log_deviation: Array, distance: Array, log_target: Array) -> Array:
    """Return ln(out-of-the-money call / target), with the Gaussian factor taken out so that nothing underflows."""
    deviation = np.exp(log_deviation)
    d = distance / deviation - deviation / 2
    gap = erfcx(d / np.sqrt(2)) - erfcx((d + deviation) / np.sqrt(2))
    return np.log(np.maximum(gap / 2, 1e-300)) - d * d / 2 - log_target


@np.errstate(all="ignore")
def implied_volatility(
    option_price: NumbersLike, market: Market, strike: NumbersLike, maturity: NumbersLike, *, kind: KindLike = "call"
) -> Numbers:
    """Return the Black-Scholes volatility that gives `option_price`.

    It is 0 at the intrinsic value, and NaN outside the no-arbitrage bounds or for a NaN price. At T = 0 the
    bounds leave only the intrinsic value. Deep in the money a price holds few digits of its time value, so pass the
    out-of-the-money option where you can.

    Examples
    --------
    >>> round(implied_volatility(7.965567, Market(100.0), 100.0, 1.0), 6)
    0.2
    """
    value, put = real_array("option_price", option_price), is_put(kind)
    strike, maturity = number("strike", strike, above=0), not_negative("maturity", maturity)
    common_shape(option_price=value, **vars(check_market(market)), strike=strike, maturity=maturity, kind=put)
    asset, cash = price_unit(market, maturity), strike * np.exp(-market.rate * maturity)
    receive, pay = np.where(put, cash, asset), np.where(put, asset, cash)
    # By symmetry, every option's time value is that of an out-of-the-money call at distance |m|.
    share = (value - np.maximum(receive - pay, 0)) / np.minimum(asset, cash)
    inside = (share > 0) & (value < receive) & (maturity > 0)
    distance = np.abs(log_moneyness(market, strike, maturity))
    root = find_root(_log_excess, _LOG_DEVIATIONS, args=(distance, np.log(np.where(inside, share, 0.5))))
    volatility = np.where(inside, np.exp(root.x) / np.sqrt(maturity), np.where(share == 0, 0.0, np.nan))
    return volatility if volatility.ndim else float(volatility)


def has_vega(
    target: Numbers, market: Market, strike: Numbers, maturity: Numbers, kind: KindLike
) -> tuple[Numbers, Flags]:
    """Return the implied volatility of a price, and whether a point of it is worth enough to measure an error by."""
    volatility = implied_volatility(target, market, strike, maturity, kind=kind)
    with np.errstate(all="ignore"):
        a_point = delta_and_vega(volatility, market, strike, maturity)[1] / 100
    return volatility, a_point > LEAST_POINT * np.maximum(market.spot, strike)


def volatility_gap(
    prices: Numbers, target: Numbers, market: Market, strike: Numbers, maturity: Numbers, kind: KindLike
) -> Array:
    """Return the implied volatility of `prices` less that of `target`, in points.

    It is NaN where vega is too small to say, and infinite where `prices` have no volatility.
    """
    volatility, is_measurable = has_vega(target, market, strike, maturity, kind)
    own = implied_volatility(np.where(is_measurable, prices, np.nan), market, strike, maturity, kind=kind)
    beyond = np.where(np.less(prices, target), -np.inf, np.inf)
    return np.where(is_measurable, np.where(np.isnan(own), beyond, 100 * (own - volatility)), np.nan)


@np.errstate(all="ignore")
def worth_of_points(
    points: float, exact: Numbers, market: Market, strike: Numbers, maturity: Numbers, kind: KindLike
) -> Array:
    """Return the largest error in money that keeps within some points of volatility, up or down.

    It is infinite where vega is too small to say.
    """
    volatility, is_measurable = has_vega(exact, market, strike, maturity, kind)
    m, root = log_moneyness(market, strike, maturity), np.sqrt(maturity)
    # Each option's time value is that of a call out of the money, which keeps its digits.
    down, here, up = (
        black_scholes_call(np.abs(m), np.maximum(volatility + move / 100, 1e-12) * root)
        for move in (-points, 0, points)
    )
    unit = price_unit(market, maturity) * np.exp(np.minimum(m, 0))
    return np.where(is_measurable, unit * np.minimum(here - down, up - here), np.inf)
