"""Which quotes a fit uses, and what each one's error is divided by."""

from typing import NamedTuple

import numpy as np

from vgcore.fitting.quotes import Quotes, Smile
from vgcore.numerics.arrays import Array, BoolArray
from vgcore.numerics.validation import choice

WEIGHTS = ("price", "vega", "spread")
PARAMETER_COUNT = 3


class Weighted(NamedTuple):
    """Quotes that are ready to fit. `omissions` is a sentence on those that are not `used`, or "" if all are."""

    weights: str
    quotes: Quotes
    smile: Smile
    used: BoolArray
    scale: Array
    omissions: str


def weigh(quotes: Quotes, weights: str) -> Weighted:
    """Choose and scale the quotes to fit. Weights by price use all alike, and the others only the smile's core."""
    choice("weights", weights, WEIGHTS)
    smile, size = Smile.of(quotes), quotes.price.size
    if weights == "price":
        return Weighted(weights, quotes, smile, np.ones(size, bool), np.full(size, quotes.spot.mean()), "")
    used, scale = smile.core, smile.vega
    reasons = {
        "in the money, where the other kind is quoted too": smile.twin,
        "beyond 5 delta": smile.far,
        "with no implied volatility": smile.no_volatility,
    }
    if weights == "spread":
        scale = _spreads(quotes)
        reasons["with no bid and ask"] = used & np.isnan(scale)
        used = used & ~np.isnan(scale)
    counts = "; ".join(f"{rows.sum():,} {reason}" for reason, rows in reasons.items() if rows.any())
    omissions = f"Left out, of {size:,} quotes: {counts}." if counts else ""
    if used.sum() < PARAMETER_COUNT:
        raise ValueError(
            f"three parameters need at least 3 quotes, and weights by {weights} leave {used.sum()}. "
            f"{omissions} Weights by price use them all"
        )
    return Weighted(weights, quotes, smile, used, scale, omissions)


def _spreads(quotes: Quotes) -> Array:
    """Return the spreads. A spread of 0 would get all the weight, so it is raised to the narrowest of the others."""
    open_spreads = quotes.spread[quotes.spread > 0]
    if open_spreads.size == 0:
        raise ValueError("weights by spread need a bid below an ask, and no quote has them. Weights by vega do not")
    return np.maximum(quotes.spread, open_spreads.min())
