"""Whether a slip accounts for some errors, and whether chance would have done as well.

A slip must leave little of the errors, once rounding is allowed for. Noise comes within a share s of one error about
that share of the time, and of k errors about sᵏ of it. A slip with settings gets many tries, so it has to come closer.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from vgcore.arrays import Array
from vgcore.tuning.cases import Cases

# As shares of the spot: an error that is not looked into, and one that passes if nothing explains it.
NEGLIGIBLE, HARMLESS = 1e-8, 1e-6
# The most that the tries times the chance may come to: for a match to every digit given, and for a looser one.
LUCK_TO_THE_DIGIT, LUCK = 0.02, 1e-3
FEWEST_TRIES = 20  # a slip with no settings is still one of about this many
MOST_WITNESSES = 12  # errors run smoothly from strike to strike, so more prices than this add no evidence


class Slip(NamedTuple):
    """A way to get prices wrong. `fault` and `cure` are clauses."""

    name: str
    fault: str
    cure: str
    prices: Callable[[Cases], Array]
    settings: Mapping[str, float | str] = {}
    tries: int = 1  # how many settings as likely as these were tried
    may_leave: float = 0.05  # the share of the errors that may be the pricer's own


class Match(NamedTuple):
    """A slip that fits, with the errors that it gives and the share of the true ones that it leaves."""

    slip: Slip
    errors: Array
    left: float
    to_the_digit: bool
    conclusive: bool
    doubtful: bool  # chance could have done as well


@dataclass(frozen=True)
class Evidence:
    """Someone's prices of some options, and the most that rounding, and any stated noise, can have moved each."""

    cases: Cases
    prices: Array
    rounding: Array
    noisy: bool = False

    @classmethod
    def of(cls, cases: Cases, prices: Array, standard_error: Array) -> "Evidence":
        """The evidence in finite prices. Noise gets the room that all of them stay within, but for `LUCK`."""
        noise = -ndtri(LUCK / 2 / max(prices.size, 1)) * standard_error
        return cls(cases, prices, half_unit(prices) + NEGLIGIBLE * cases.row("spot") + noise, bool(noise.any()))

    @property
    def harmless(self) -> Array:
        """The error that a good pricer may have."""
        return HARMLESS * self.cases.row("spot")

    @cached_property
    def witnesses(self) -> int:
        """How many different options are off, as far as more of them are more evidence."""
        off = self.cases.take(np.flatnonzero(np.abs(self.errors) > self.rounding))
        return min(off.distinct().strike.size, MOST_WITNESSES)

    @cached_property
    def errors(self) -> Array:
        """The prices less the exact ones."""
        return self.prices - self.cases.exact

    def agrees(self, *, closely: bool) -> bool:
        """Whether the errors are no more than rounding, or unless `closely`, that and a good pricer's own."""
        return bool(np.all(np.abs(self.errors) <= self.rounding + (0 if closely else self.harmless)))

    @property
    def agrees_if_coarse(self) -> bool:
        """Whether a few prices agree if they have just the one decimal that they show, and no 0 after it."""
        return bool(np.all(np.abs(self.errors) <= half_unit(self.prices, few_have=(1, 2))))

    def sample(self, count: int) -> "Evidence":
        """Some of the prices that are off, from low strikes to high."""
        order = np.argsort(self.cases.strike, kind="stable")
        off = order[(np.abs(self.errors) > self.rounding)[order]]
        pool = off if off.size >= count else order
        rows = pool[np.unique(np.linspace(0, pool.size - 1, count).round().astype(int))]
        rows = np.union1d(rows, [np.argmax(np.abs(self.errors))])
        return Evidence(self.cases.take(rows), self.prices[rows], self.rounding[rows], self.noisy)

    def misfit(self, errors: Array) -> Array:
        """How far some errors, along the last axis, are from these. Nothing can be told within the rounding."""
        return np.nan_to_num(rms(np.maximum(np.abs(errors - self.errors), self.rounding / 2)), nan=np.inf)

    def matches(self, slips: Iterable[Slip]) -> list[Match]:
        """The slips that account for the errors, by more than luck."""
        witnesses, found = self.witnesses, []
        for slip in slips:
            errors = slip.prices(self.cases) - self.cases.exact
            beyond = np.maximum(np.abs(errors - self.errors) - self.rounding, 0.0)
            # Many settings give prices near 0, so coming near those is no feat.
            size = float(rms(self.errors) if slip.tries == 1 else min(rms(self.errors), rms(self.prices)))
            left, to_the_digit = float(self.misfit(errors) / size), not beyond.any()
            luck = float(slip.tries * np.float64(left) ** witnesses)
            if to_the_digit:
                fits = slip.tries == 1 or luck <= LUCK_TO_THE_DIGIT
            else:
                fits = float(rms(beyond)) <= slip.may_leave * size and luck <= LUCK
            if fits:
                doubtful = luck * max(FEWEST_TRIES / slip.tries, 1) > LUCK
                conclusive = to_the_digit and witnesses > 2 and luck <= LUCK
                found.append(Match(slip, errors, left, to_the_digit, conclusive, doubtful))
        return found


def rms(values: Array) -> Array:
    """The root of the mean square, along the last axis."""
    return np.sqrt(np.mean(np.square(values), axis=-1))


def half_unit(prices: Array, few_have: tuple[int, int] = (2, 4)) -> Array:
    """Half a unit of the last digit, where all prices end at one decimal place or have as many significant digits.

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
