"""Each expiry's forward and discount factor, from a chain's own rates or from put-call parity."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy.stats import siegelslopes

from vgcore.arrays import Array
from vgcore.kinds import is_put
from vgcore.market import Market
from vgcore.validation import number

if TYPE_CHECKING:
    from vgcore.files import Chain

NEAREST_PAIRS = 60  # far from the money, one side of a pair is wide and often stale


@dataclass(frozen=True)
class Forwards:
    """One row an expiry to come. What the chain does not tell is NaN, and `source` says where the rest came from.

    `notes` has a sentence for each thing that was assumed.
    """

    maturity: Array
    forward: Array
    discount: Array
    source: tuple[str, ...]
    notes: tuple[str, ...] = ()

    def market(self, chain: "Chain") -> Market:
        """A market with a rate and a dividend for each quote. With no spot, the first expiry stands in."""
        if self.maturity.size == 0:
            raise ValueError("no forward is known: every quote of the chain has expired")
        # No rate matters to an expired quote, so it takes those of the first expiry.
        years = np.where(chain.maturity == 0, self.maturity[0], chain.maturity)
        rows = np.searchsorted(self.maturity, years)
        unknown = np.isnan(self.forward * self.discount)[rows]
        if unknown.any():
            raise ValueError(
                f"no forward is known for maturity {years[unknown][0]:.4g}: the chain has neither a spot "
                "and a rate, nor calls and puts at the same two strikes. Give the market or the forwards yourself"
            )
        forward = number("forward", self.forward[rows], above=0)
        discount = number("discount", self.discount[rows], above=0)
        spot = chain.spot or float(np.multiply(forward, discount)[np.argmin(years)])
        rate = -np.log(discount) / years
        return Market(spot, rate, rate - np.log(forward / spot) / years)


@np.errstate(all="ignore")
def find_forwards(chain: "Chain") -> Forwards:
    """The file's own rates win. An expiry that has neither them nor pairs borrows its neighbours' rates."""
    maturity = np.unique(chain.maturity[chain.maturity != 0])
    if maturity.size == 0:
        return Forwards(maturity, maturity, maturity, ())
    forwards, discounts, source = zip(*(_one_expiry(chain.select(chain.maturity == t)) for t in maturity), strict=True)
    forward, discount = np.array(forwards), np.array(discounts)
    known = np.isfinite(forward * discount)
    if known.any() and chain.spot:
        for values, today in ((forward, chain.spot), (discount, 1.0)):
            growth = np.log(values[known] / today) / maturity[known]
            values[~known] = today * np.exp(np.interp(maturity[~known], maturity[known], growth) * maturity[~known])
        source = tuple(name if found else "other expiries" for name, found in zip(source, known, strict=True))
    return Forwards(maturity, forward, discount, source)


def _one_expiry(quotes: "Chain") -> tuple[float, float, str]:
    t = quotes.maturity[0]
    discount = np.nan if quotes.rate is None else np.exp(-np.median(quotes.rate) * t)
    if quotes.spot and np.isfinite(discount) and quotes.dividend is not None:
        return quotes.spot * np.exp(-np.median(quotes.dividend) * t) / discount, discount, "the file's rates"
    put_rows = np.asarray(is_put(quotes.kind))
    calls, puts = quotes.select(~put_rows), quotes.select(put_rows)
    strike, call, put = np.intersect1d(calls.strike, puts.strike, return_indices=True)
    gap = calls.price[call] - puts.price[put]  # = discount·(forward − strike)
    nearest = np.argsort(np.abs(gap))[:NEAREST_PAIRS]
    if np.isnan(discount) and nearest.size >= 2:
        discount = -siegelslopes(gap[nearest], strike[nearest]).slope
    if nearest.size and discount > 0:
        return float(np.median(strike[nearest] + gap[nearest] / discount)), discount, "put-call parity"
    if quotes.spot and discount > 0:
        return quotes.spot / discount, discount, "the file's rate, with no dividend"
    return np.nan, np.nan, "unknown"
