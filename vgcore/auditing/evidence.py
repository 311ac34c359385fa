"""Someone's prices, and how closely they can be trusted to show what their pricer computed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from vgcore.arrays import Array, BoolArray, IntArray
from vgcore.tuning.cases import Cases

# As shares of the spot: an error that is not looked into, and one that a sound pricer may have.
NEGLIGIBLE, HARMLESS = 1e-8, 1e-6
LAST_DIGITS = 1e-11  # of the spot: no price is taken to be more exact than this
FALSE_ALARMS = 1e-3  # how often a right simulation may stray beyond the room that it is given


@dataclass(frozen=True)
class Evidence:
    """Prices of some options. `half_unit` is half a unit of each one's last digit."""

    cases: Cases
    prices: Array
    half_unit: Array
    standard_error: Array
    count: int  # of the prices that these are a sample of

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
        return self.cases.row("spot")

    @cached_property
    def rounding(self) -> Array:
        """The most that rounding, and any stated noise, can have moved each price."""
        noise = -ndtri(FALSE_ALARMS / 2 / max(self.count, 1)) * self.standard_error
        return np.asarray(self.half_unit + NEGLIGIBLE * self.spot + noise)

    @cached_property
    def deviation(self) -> Array:
        """The standard deviation of that."""
        floor = LAST_DIGITS * self.spot + 1e-13 * np.abs(self.prices)
        return np.sqrt(self.half_unit**2 / 2.5 + floor**2 + self.standard_error**2)

    @property
    def noisy(self) -> bool:
        """Whether standard errors were stated."""
        return bool(self.standard_error.any())

    def covers(self, errors: Array, share_of_spot: float = 0.0) -> bool:
        """Return whether some errors are no more than rounding and a share of the spot."""
        return bool(np.all(np.abs(errors) <= self.rounding + share_of_spot * self.spot))

    @property
    def agrees_if_coarse(self) -> bool:
        """Whether a few prices agree if they have just the one decimal that they show, and no 0 after it."""
        return bool(np.all(np.abs(self.errors) <= half_unit(self.prices, few_have=(1, 2))))

    def take(self, rows: IntArray | BoolArray) -> "Evidence":
        """Return some of the prices."""
        return Evidence(
            self.cases.take(rows), self.prices[rows], self.half_unit[rows], self.standard_error[rows], self.count
        )

    def sample(self, count: int) -> "Evidence":
        """Return about so many different options, from low strikes to high, and among them the furthest off."""
        terms = np.vstack([self.cases.strike, self.cases.inputs[:7], self.cases.is_put])
        order = np.unique(terms, axis=1, return_index=True)[1]
        even = order[np.linspace(0, order.size - 1, min(count, order.size)).round().astype(int)]
        return self.take(np.union1d(even, order[np.argsort(-np.abs(self.errors[order]))[:2]]))


def rms(values: Array) -> Array:
    """Return the root of the mean square, along the last axis."""
    return np.sqrt(np.mean(np.square(values), axis=-1))


def half_unit(prices: Array, few_have: tuple[int, int] = (2, 4)) -> Array:
    """Return half a unit of the last digit, if all prices have as many decimals or significant digits.

    A few round numbers prove little, since 12.5 may stand for 12.50. `few_have` is their fewest decimals and digits.
    """
    sizes = np.abs(prices)
    magnitude = np.floor(np.log10(np.where(sizes > 0, sizes, 1e-300))) + 1
    fewest_decimals, fewest_digits = few_have if np.unique(sizes[sizes > 0]).size < 4 else (0, 2)

    def last_place(first: Array | float, fewest: int) -> Array | float:
        for count in range(fewest, 12):
            units = sizes / 10.0 ** (first - count)
            if np.all(np.abs(units - np.rint(units)) <= 1e-15 * units):
                return 10.0 ** (first - count)
        return 0.0

    unit = np.maximum(last_place(0.0, fewest_decimals), last_place(magnitude, fewest_digits))
    return np.broadcast_to(unit / 2, prices.shape)
