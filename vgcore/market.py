"""The market that an option is priced in."""

from dataclasses import dataclass

import numpy as np

from vgcore.numerics.arrays import Flags, Numbers, NumbersLike, anywhere
from vgcore.numerics.validation import instance, number, store

KINDS = ("call", "put")


@dataclass(frozen=True, init=False)
class Market:
    """The spot price, and the continuously compounded yearly rate and dividend yield."""

    spot: Numbers
    rate: Numbers
    dividend: Numbers

    def __init__(self, spot: NumbersLike, rate: NumbersLike = 0.0, dividend: NumbersLike = 0.0) -> None:
        store(
            self,
            spot=number("spot", spot, above=0),
            rate=number("rate", rate),
            dividend=number("dividend", dividend),
        )


def check_market(market: object) -> Market:
    """Return `market`, or raise a `ValueError` if it is not a `Market`."""
    return instance("market", market, Market, "a Market, such as Market(spot=100, rate=0.05)")


def log_moneyness(market: Market, strike: Numbers, maturity: Numbers) -> Numbers:
    """Return m = ln(K/F)."""
    return np.log(strike / market.spot) - (market.rate - market.dividend) * maturity


def price_unit(market: Market, maturity: Numbers) -> Numbers:
    """Return S·e^(−qT), the unit in which every formula of the package gives its price."""
    return market.spot * np.exp(-market.dividend * maturity)


def parity(m: Numbers, put: Flags) -> Numbers:
    """Return what to add to the call to get the option: e^m − 1 for a put, and 0 for a call."""
    return np.where(put, np.expm1(m), 0.0) if anywhere(put) else 0.0
