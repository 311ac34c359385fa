"""Quotes with their market data, and their implied volatilities, deltas and vegas."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from vgcore.fitting.data import Chain
from vgcore.kinds import is_put
from vgcore.market import Market, log_moneyness
from vgcore.models.volatility import delta_and_vega, implied_volatility
from vgcore.numerics.arrays import Array, BoolArray, IntArray, TextArray
from vgcore.numerics.validation import common_shape, not_negative, number

LEAST_DELTA = 0.05


@dataclass(frozen=True)
class Quotes:
    """Vectors with an entry for each quote. The spread is the ask less the bid, and NaN where it is not known."""

    spot: Array
    rate: Array
    dividend: Array
    strike: Array
    maturity: Array
    put: BoolArray
    price: Array
    spread: Array

    @classmethod
    def of(cls, chain: Chain, market: Market) -> "Quotes":
        """Check a chain's quotes, and return them with the market's data."""
        columns = {
            **vars(market),
            "strike": number("strike", chain.strike, above=0),
            "maturity": not_negative("maturity", chain.maturity),
            "kind": is_put(chain.kind),
            "price": number("price", chain.price),
            "spread": np.nan if chain.bid is None or chain.ask is None else np.subtract(chain.ask, chain.bid),
        }
        if common_shape(**columns) != (chain.price.size,):
            raise ValueError(f"the market must hold single numbers, or one for each of the {chain.price.size} quotes")
        return cls(*np.broadcast_arrays(*columns.values()))

    def take(self, rows: IntArray | BoolArray) -> "Quotes":
        return replace(self, **{name: column[rows] for name, column in vars(self).items()})

    @property
    def contracts(self) -> tuple[Market, Array, Array]:
        """The market, the strikes and the maturities, as the pricing functions take them."""
        return Market(self.spot, self.rate, self.dividend), self.strike, self.maturity

    @property
    def kind(self) -> TextArray:
        return np.where(self.put, "put", "call")

    def volatility(self, prices: Array) -> Array:
        """Return the implied volatilities of these options at some prices."""
        return np.asarray(implied_volatility(prices, *self.contracts, kind=self.kind))


class Smile(NamedTuple):
    """Each quote's implied volatility and vega, and at most one reason to leave it out."""

    volatility: Array
    vega: Array
    twin: BoolArray  # in the money, with the other kind quoted at its strike and maturity
    no_volatility: BoolArray  # expired, or on or outside the no-arbitrage bounds
    far: BoolArray  # beyond 5 delta

    @classmethod
    @np.errstate(all="ignore")
    def of(cls, quotes: Quotes) -> "Smile":
        volatility = quotes.volatility(quotes.price)
        delta, vega = delta_and_vega(volatility, *quotes.contracts)
        twin = _in_the_money_twins(quotes)
        no_volatility = ~twin & ~(volatility > 0)
        far = ~twin & ~no_volatility & (np.minimum(delta, 1 - delta) < LEAST_DELTA)
        return cls(volatility, np.asarray(vega), twin, no_volatility, far)

    @property
    def core(self) -> BoolArray:
        """The quotes that there is no reason to leave out."""
        return ~(self.twin | self.no_volatility | self.far)


def _in_the_money_twins(quotes: Quotes) -> BoolArray:
    _, option = np.unique(quotes.maturity + 1j * quotes.strike, return_inverse=True)
    in_the_money = quotes.put == (log_moneyness(*quotes.contracts) >= 0)
    return in_the_money & np.isin(option, option[~in_the_money])
