"""The forward and rate that one expiry implies by put-call parity: call − put = discount · (forward − strike)."""

import math
from dataclasses import dataclass

import numpy as np

from vgcore.fitting.data import Chain
from vgcore.kinds import is_put
from vgcore.numerics.arrays import Array

NEAREST_PAIRS = 60  # far from the money, one side of a pair is wide and often stale
WIDER_THAN_OTHERS = 4
PAIRS_FOR_BEND = 7
PAIRS_FOR_FORWARD = 7  # at the money, neither the discount nor early exercise moves the forward much


@dataclass(frozen=True)
class Pairs:
    """The strikes that have a call and a put, nearest the money first. `gap` is the call less the put.

    `spread` is that of a typical pair, both sides together.
    """

    strike: Array
    gap: Array
    spread: float

    @classmethod
    def of(cls, quotes: Chain, widest: float) -> "Pairs":
        """Pair the quotes, leaving out spreads far wider than the others, or than `widest` times the forward."""
        put_rows = np.asarray(is_put(quotes.kind))
        calls, puts = quotes.select(~put_rows), quotes.select(put_rows)
        strike, call, put = np.intersect1d(calls.strike, puts.strike, return_indices=True)
        gap = calls.price[call] - puts.price[put]
        spread = _spreads(calls)[call] + _spreads(puts)[put]
        nearest = np.argsort(np.abs(gap))[:NEAREST_PAIRS]
        nearest = nearest[spread[nearest] <= widest * np.abs(strike + gap)[nearest]]
        if not nearest.size:
            return cls(strike[:0], gap[:0], 0.0)
        if tight := np.quantile(spread[nearest], 0.25):
            nearest = nearest[spread[nearest] <= WIDER_THAN_OTHERS * tight]
        return cls(strike[nearest], gap[nearest], float(np.median(spread[nearest])))

    def forward(self, discount: float) -> float:
        """Return the forward that the pairs imply at this discount factor, or NaN if there is no pair."""
        forwards = (self.strike + self.gap / discount)[:PAIRS_FOR_FORWARD]
        return float(np.median(forwards)) if forwards.size else math.nan

    def discount(self, prepaid: float) -> float:
        """Return the discount factor that the pairs imply, given the prepaid forward, or NaN if there is no pair."""
        discounts = ((prepaid - self.gap) / self.strike)[:PAIRS_FOR_FORWARD]
        return float(np.median(discounts)) if discounts.size else math.nan

    def rate(self, years: float) -> tuple[float, float]:
        """Return the rate that the slope gives, and its standard error. Both are NaN if it gives none."""
        count = self.strike.size
        from scipy.stats import siegelslopes  # slow to import, and only a chain's fit needs it

        discount = -siegelslopes(self.gap, self.strike).slope if count > 1 else math.nan
        if not discount > 0:
            return math.nan, math.nan
        # A few pairs can fall on a line by luck, so the noise is no less than rounding and spreads suggest.
        scatter = np.std(self.gap + discount * self.strike, ddof=min(2, count - 1))
        noise = max(scatter, _last_digit(self.gap) / math.sqrt(6), self.spread / 2 / (count - 1))
        error = noise / (math.sqrt(count) * self.strike.std())
        return -math.log(discount) / years, float(error / discount / years)

    def bend(self, years: float) -> float:
        """Return a lower bound on the rate's fall across the mean strike ± one deviation. Under parity it is 0."""
        if self.strike.size < PAIRS_FOR_BEND:
            return 0.0
        scale = self.strike.std()
        (curve, *_), covariance = np.polyfit((self.strike - self.strike.mean()) / scale, self.gap, 2, cov=True)
        return float(4 * (-curve - 3 * np.sqrt(covariance[0, 0])) / scale / years)


def _spreads(quotes: Chain) -> Array:
    """Return each quote's ask minus its bid, or 0 where they are unknown."""
    if quotes.bid is None or quotes.ask is None:
        return np.zeros(quotes.price.size)
    return np.nan_to_num(quotes.ask - quotes.bid)


def _last_digit(values: Array) -> float:
    """Return the unit that values are rounded to: 0.01 for prices in cents, and 0 if they are not rounded."""
    rounded = (digits for digits in range(1, 7) if np.allclose(values, values.round(digits), rtol=0, atol=1e-9))
    return 10.0 ** -next(rounded, math.inf)
