"""Someone's prices, and how closely they can be trusted to show what their pricer computed."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from vgcore.auditing.slip import TINY
from vgcore.cases import Cases
from vgcore.numerics.arrays import Array, BoolArray, IntArray

# As shares of the spot: an error that is not looked into, and one that a sound pricer may have.
NEGLIGIBLE, HARMLESS = 1e-8, 1e-6
LAST_DIGITS = 1e-11  # of the spot: no price is taken to be more exact than this
FALSE_ALARMS = 1e-3  # how often a right simulation may stray beyond the room that it is given
FLOAT_ERROR = 1e-13  # of a price: what a long sum loses to floating point
ROUNDING_VARIANCE = 0.4  # in half units squared. Even rounding would give a third, and this leaves a little room
# A few round numbers prove little, since 12.5 may stand for 12.50. So few are taken to have at least these digits.
FEW_VALUES = 4
USUAL_DIGITS, COARSE_DIGITS, ANY_DIGITS = (2, 4), (1, 2), (0, 2)  # decimals, and significant digits
MOST_DIGITS = 12  # a float cannot show that it was rounded to more
_LAST_BITS = 1e-15  # of a float, by which a round number may miss being whole
AS_SCATTER = 2.5  # times the measured scatter, which is itself uncertain where strikes share their paths
WORST_KEPT = 2  # of the prices that are furthest off, in every sample


@dataclass(frozen=True)
class Evidence:
    """Prices of some options. `half_unit` is half a unit of each one's last digit."""

    cases: Cases
    prices: Array
    half_unit: Array
    standard_error: Array
    count: int  # of the prices that these are a sample of
    scatter: float = 0.0  # the noise that calling the pricer twice has shown, as a share of the spot

    @classmethod
    def of(cls, cases: Cases, prices: Array, standard_error: Array) -> "Evidence":
        """Return the evidence in some finite prices."""
        return cls(cases, prices, half_unit(prices), standard_error, prices.size)

    @cached_property
    def errors(self) -> Array:
        """The prices less the exact ones."""
        return self.prices - self.cases.exact

    @property
    def spot(self) -> Array:
        """Each option's spot."""
        return self.cases.inputs.spot

    @cached_property
    def rounding(self) -> Array:
        """The most that rounding, and any stated noise, can have moved each price."""
        noise = -ndtri(FALSE_ALARMS / 2 / max(self.count, 1)) * self.standard_error
        return np.asarray(self.half_unit + NEGLIGIBLE * self.spot + noise)

    @cached_property
    def deviation(self) -> Array:
        """The standard deviation of that."""
        floor = LAST_DIGITS * self.spot + FLOAT_ERROR * np.abs(self.prices)
        return np.sqrt(ROUNDING_VARIANCE * self.half_unit**2 + floor**2 + self.standard_error**2)

    @property
    def noisy(self) -> bool:
        """Whether standard errors were stated."""
        return bool(self.standard_error.any())

    def covers(self, errors: Array, share_of_spot: float = 0.0) -> bool:
        """Return whether some errors are no more than rounding and a share of the spot."""
        return bool(np.all(np.abs(errors) <= self.rounding + share_of_spot * self.spot))

    def is_scatter(self, errors: Array) -> bool:
        """Return whether some errors are no larger than the pricer's own, measured scatter."""
        return bool(rms(errors / self.spot) < AS_SCATTER * self.scatter)

    @property
    def could_be_noise(self) -> bool:
        """Whether the errors are smaller than the prices, as those of any usable simulation or quadrature are."""
        return bool(rms(self.errors) < max(rms(self.cases.exact), rms(self.spot) / 100))

    @property
    def agrees_if_coarse(self) -> bool:
        """Whether a few prices agree if they have just the one decimal that they show, and no 0 after it."""
        return bool(np.all(np.abs(self.errors) <= half_unit(self.prices, COARSE_DIGITS)))

    def take(self, rows: IntArray | BoolArray) -> "Evidence":
        """Return some of the prices."""
        return replace(
            self,
            cases=self.cases.take(rows),
            prices=self.prices[rows],
            half_unit=self.half_unit[rows],
            standard_error=self.standard_error[rows],
        )

    def sample(self, count: int) -> "Evidence":
        """Return about so many different options, from low strikes to high, and among them the furthest off."""
        terms = np.vstack([self.cases.strike, self.cases.inputs.all_but_strike, self.cases.is_put])
        order = np.unique(terms, axis=1, return_index=True)[1]
        even = order[np.linspace(0, order.size - 1, min(count, order.size)).round().astype(int)]
        return self.take(np.union1d(even, order[np.argsort(-np.abs(self.errors[order]))[:WORST_KEPT]]))


def rms(values: Array) -> Array:
    """Return the root of the mean square, along the last axis."""
    return np.sqrt(np.mean(np.square(values), axis=-1))


def half_unit(prices: Array, few_have: tuple[int, int] = USUAL_DIGITS) -> Array:
    """Return half a unit of the last digit, if all prices have as many decimals or significant digits."""
    sizes = np.abs(prices)
    magnitude = np.floor(np.log10(np.where(sizes > 0, sizes, TINY))) + 1
    fewest_decimals, fewest_digits = few_have if np.unique(sizes[sizes > 0]).size < FEW_VALUES else ANY_DIGITS

    def last_place(first: Array | float, fewest: int) -> Array | float:
        for count in range(fewest, MOST_DIGITS):
            units = sizes / 10.0 ** (first - count)
            if np.all(np.abs(units - np.rint(units)) <= _LAST_BITS * units):
                return 10.0 ** (first - count)
        return 0.0

    unit = np.maximum(last_place(0.0, fewest_decimals), last_place(magnitude, fewest_digits))
    return np.broadcast_to(unit / 2, prices.shape)
