"""How far a model's prices are from the quotes, in implied volatility, and whether that is too far."""

from typing import NamedTuple

import numpy as np

from vgcore.fitting.quotes import Quotes, Smile
from vgcore.numerics.arrays import Array, BoolArray, IntArray, alike

POINT = 0.01
# A fit may miss by a point, or by this share of a low volatility. A single expiry may miss by a multiple of that.
_TOLERATED_SHARE = 0.05
_AT_ONE_EXPIRY = 2.0


class Summary(NamedTuple):
    """Root mean squares over some quotes, and the share priced between bid and ask. Unknown values are NaN.

    `outside` is the error with each quote that is priced between its own bid and ask counted as exact.
    """

    quotes: int
    volatility: float
    error: float
    band: float
    inside: float
    outside: float

    def exceeds(self, multiple: float = 1.0) -> bool:
        """Return whether the error is over `multiple` times the tolerance. A price within its spread has no error."""
        return self.outside > multiple * min(POINT, _TOLERATED_SHARE * self.volatility)


class Misfit(NamedTuple):
    """The error at each quote that is in the core of the smile and has a model price."""

    maturity: Array
    strike: Array
    volatility: Array
    error: Array  # the model's implied volatility, less the quote's
    band: Array  # half the spread, in volatility
    inside: BoolArray

    @classmethod
    def of(cls, quotes: Quotes, smile: Smile, prices: Array) -> "Misfit":
        rows = smile.core & np.isfinite(prices)
        core, own, prices = quotes.take(rows), smile.volatility[rows], prices[rows]
        # Rounding can leave a price with no time value just below its bound.
        error = np.nan_to_num(core.volatility(prices)) - own
        inside = np.abs(prices - core.price) <= core.spread / 2
        return cls(core.maturity, core.strike, own, error, core.spread / 2 / smile.vega[rows], inside)

    def summary(self, rows: IntArray | slice = slice(None)) -> Summary:
        band, error = self.band[rows], self.error[rows]
        known = ~np.isnan(band)
        inside = float(self.inside[rows][known].mean()) if known.any() else np.nan
        outside = rms(np.where(self.inside[rows], 0.0, error))
        return Summary(band.size, rms(self.volatility[rows]), rms(error), rms(band[known]), inside, outside)


class Verdict(NamedTuple):
    """The summaries of a misfit, over all its quotes and at each expiry."""

    overall: Summary
    expiries: dict[float, Summary]

    @property
    def poor(self) -> bool:
        return self.overall.exceeds() or any(each.exceeds(_AT_ONE_EXPIRY) for each in self.expiries.values())

    @property
    def worst(self) -> float:
        """The maturity with the largest error. Those over the tolerance rank above those that wide spreads excuse."""
        return max(self.expiries, key=lambda t: (self.expiries[t].exceeds(_AT_ONE_EXPIRY), self.expiries[t].error))


def rows_by_expiry(maturity: Array) -> dict[float, IntArray]:
    """Return the rows of each maturity, shortest first."""
    return {float(maturity[rows[0]]): rows for rows in alike(maturity)}


def rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2))) if values.size else np.nan
