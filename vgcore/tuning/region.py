"""A continuous range of options and models, and the search for a method's largest error in it.

An error is a smooth part plus a ripple, whose wavelength in log-strike is that of the last node. The ripple is tallest
at the density's cusp, at the forward, or at a side of the range. So the search scatters points over the range and its
sides, moves many of them to within a few wavelengths of those places, and then climbs from the highest.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from vgcore.cases import Cases, Inputs, Worst
from vgcore.methods import Method
from vgcore.models.base import Model
from vgcore.models.option import Option, option_of
from vgcore.numerics.arrays import Array, IntArray, Numbers

SCATTERED, ON_RIDGES = 160, 200  # points for a range of two dimensions and one model
CLIMBERS = (24, 12, 6, 3, 2)  # in each round of the climb
STEPS = 200  # that a round's climbers share
BISECTIONS = 14
_USUAL_CUT = 100.0  # where the tails of the integrands are compared
_ACROSS_A_PEAK = np.linspace(-1.5, 1.5, 13)  # in wavelengths
_EDGE, _WALL = -1, -2  # the ridges where a branch point reaches the pole at 1, and the method's line
_MATURITY, _STRIKE = -3, -2  # the rows of those inputs

Measure = Callable[[Cases, Method], Array]
"""The size of a method's error on each option, or NaN where that has no meaning."""


@dataclass(frozen=True)
class Region:
    """Boxes of options. `low` and `high` are tables of `Inputs` for the `model`, with a column for each box.

    A point is given by its box, and by its *shares*: how far each input lies from `low` to `high`.
    """

    model: type[Model]
    low: Array
    high: Array
    kind: str = "call"
    points: float | None = None  # the tolerance, if errors are in points of volatility

    @classmethod
    def around(cls, inputs: Inputs, ranges: Mapping[str, tuple[Numbers, Numbers]], kind: str = "call") -> "Region":
        """Return a box for each column of `inputs`, in which the named inputs run over their ranges."""
        low = inputs.changed(**{name: bottom for name, (bottom, _) in ranges.items()})
        high = inputs.changed(**{name: top for name, (_, top) in ranges.items()})
        return cls(inputs.kind, low.table, high.table, kind)

    @property
    def span(self) -> float:
        """The range of the log-strikes."""
        return float(np.log(self.high[_STRIKE] / self.low[_STRIKE]).max())

    @cached_property
    def axes(self) -> IntArray:
        """The rows of the inputs that vary."""
        return np.flatnonzero((self.high > self.low).any(axis=1))

    @cached_property
    def _spans_strikes(self) -> bool:
        return bool((self.high > self.low)[_STRIKE].any())

    @cached_property
    def _budget(self) -> float:
        return max(1.0, self.axes.size / 2) * self.low.shape[1] ** 0.5

    def inputs(self, shares: Array, box: IntArray) -> Inputs:
        """Return the inputs of some points. Those that stay above 0 and have no sign are spaced by their logarithms."""
        low, high = self.low[:, box], self.high[:, box]
        inputs, signed = low.copy(), [row for row, one in enumerate(self.model.declared().values()) if one.is_signed]
        for row in self.axes:
            bottom, top = low[row], high[row]
            is_linear = row in signed or bottom.min(initial=1) <= 0
            inside = bottom + shares[row] * (top - bottom) if is_linear else bottom * (top / bottom) ** shares[row]
            inputs[row] = np.where(shares[row] < 1, inside, top)
        return Inputs(self.model, inputs)

    def sample(self) -> Cases:
        """Return the options at the corners, and some from all over the range, where they have a price."""
        cases = Cases.joined(self._corners[0], self._scattered[0])
        return cases.take(np.isfinite(cases.exact))

    def hardest(self) -> Cases:
        """Return a few options for a search to start from: the corners and cusps of the most demanding models."""
        cases = self.sample()
        option, is_corner = cases.option, np.arange(cases.exact.size) < np.isfinite(self._corners[0].exact).sum()
        demands = option.alpha_max, -option.reach[0], option.falloff(_USUAL_CUT)
        demanding, models = [np.argmin(demand) for demand in demands], cases.inputs.parameters
        alike = (models[:, :, None] == models[:, None, demanding]).all(axis=0).any(axis=1)
        return cases.take(np.r_[demanding, np.flatnonzero(alike & is_corner)]).distinct()

    @np.errstate(all="ignore")
    def worst(self, method: Method, enough: float = np.inf, measure: Measure = Cases.errors) -> Worst:
        """Search for the method's largest error. The search ends early once it finds one above `enough`."""
        random, found = np.random.default_rng(0), _Found(self, method, measure)
        found.add(*self._corners)
        if not found.error > enough:
            found.add(*self._scattered)
        if not found.error > enough and (beside := self._beside_the_peaks(method)):
            found.add(*beside)
        if not found.error > enough and self.axes.size:
            shares, box = self._random(round(ON_RIDGES * self._budget), random)
            offsets = random.normal(size=box.size) * 10 ** random.uniform(-1.5, 0, box.size)
            ridges = random.choice([0, 0, 0, 0, 1, 2, 3, _EDGE, _WALL], box.size)
            found.add(*self._priced(self._onto_ridges(method, shares, box, ridges, offsets, random), box))
        climbers = found.highest(CLIMBERS[0])
        for count in CLIMBERS if self.axes.size else ():
            if found.error > enough or not climbers.size:
                break
            climbers = climbers[np.argsort(-found.errors[climbers], kind="stable")[:count]]
            starts = np.repeat(climbers, round(STEPS * self._budget**0.5) // count)
            box = found.box[starts]
            tried = found.add(*self._priced(self._steps(method, found.shares[:, starts], box, random), box))
            rivals = np.column_stack([climbers, tried.reshape(climbers.size, -1)])
            climbers = rivals[np.arange(climbers.size), np.nan_to_num(found.errors[rivals], nan=-1).argmax(axis=1)]
        return found.cases.largest(found.errors)

    # The points that are tried.

    def _priced(self, shares: Array, box: IntArray) -> tuple[Cases, Array, IntArray]:
        return Cases.at(self.inputs(shares, box), self.kind).in_points(self.points), shares, box

    @cached_property
    def _corners(self) -> tuple[Cases, Array, IntArray]:
        """Every corner, and where the strike varies, the cusp and the forward between each two."""
        ends = list(product((0.0, 1.0), repeat=self.axes.size))
        shares = np.zeros((len(self.low), len(ends) * self.low.shape[1]))
        shares[self.axes] = np.tile(np.transpose(ends), self.low.shape[1])
        box = np.arange(self.low.shape[1]).repeat(len(ends))
        if not self._spans_strikes:
            return self._priced(shares, box)
        first = shares[_STRIKE] == 0
        moved = np.tile(shares[:, first], 2)
        with np.errstate(all="ignore"):
            option = self._option(shares[:, first], box[first])
            moved[_STRIKE] = np.clip(np.r_[option.x, -option.m] / self.span, 0, 1)
        return self._priced(np.hstack([shares, moved]), np.r_[box, box[first], box[first]])

    def _beside_the_peaks(self, method: Method) -> tuple[Cases, Array, IntArray] | None:
        """Return points across the method's own peaks at every corner. A climb from elsewhere would step over them."""
        _, shares, box = self._corners
        first = shares[_STRIKE] == 0
        option = self._option(shares[:, first], box[first])
        if not self._spans_strikes or not (peaks := method.peaks(option)):
            return None
        places = np.array(peaks)[:, None] + _ACROSS_A_PEAK[:, None] * method.wavelength(option)
        along = ((places - option.m) / self.span).ravel()
        corner = np.resize(np.flatnonzero(first), along.size)
        moved, inside = shares[:, corner], (along >= 0) & (along <= 1)
        moved[_STRIKE] = along
        return self._priced(moved[:, inside], box[corner][inside]) if inside.any() else None

    @cached_property
    def _scattered(self) -> tuple[Cases, Array, IntArray]:
        return self._priced(*self._random(round(SCATTERED * self._budget), np.random.default_rng(1)))

    def _random(self, count: int, random: np.random.Generator) -> tuple[Array, IntArray]:
        """Return random points, many of them on the sides, and most of them at short maturities."""
        reach = self.axes.size / 8
        shares = random.uniform(-reach, 1 + reach, (len(self.low), count))
        shares[_MATURITY] = np.where(random.random(count) < 0.5, shares[_MATURITY], random.uniform(-0.1, 0.1, count))
        return np.clip(shares, 0, 1), random.integers(self.low.shape[1], size=count)

    def _steps(self, method: Method, shares: Array, box: IntArray, random: np.random.Generator) -> Array:
        """Return points at all distances from some others. Half of them keep about their distance from the cusp."""
        size = 10 ** random.uniform(-3.5, -0.5, shares.shape) * (random.random(shares.shape) < 0.6)
        moved = np.clip(shares + size * random.normal(size=shares.shape), 0, 1)
        option = self._option(shares, box)
        offsets = -option.x / method.wavelength(option)
        offsets += random.normal(size=box.size) * 10 ** random.uniform(-2.5, -0.3, box.size)
        following = self._onto_ridges(method, moved, box, np.zeros(box.size, int), offsets, random)
        return np.where(random.random(box.size) < 0.5, following, moved)

    def _onto_ridges(
        self,
        method: Method,
        shares: Array,
        box: IntArray,
        ridges: IntArray,
        offsets: Array,
        random: np.random.Generator,
    ) -> Array:
        """Move each point along one axis until it is `offsets` wavelengths from its ridge, if the axis reaches it.

        Ridge 0 is the cusp, 1 is the forward, and those above are the method's own. Beside `_EDGE` and `_WALL` the
        offset is cubed, so that the points come very close.
        """
        axis, points = random.choice(self.axes, box.size), np.arange(box.size)
        axis = np.where((random.random(box.size) < 0.7) & self._spans_strikes & (ridges >= 0), _STRIKE, axis)

        def moved(share: Numbers) -> Array:
            result = shares.copy()
            result[axis, points] = share
            return result

        def gap(share: Numbers) -> Array:
            option = self._option(moved(share), box)
            places = np.array(np.broadcast_arrays(option.drift, 0 * option.m, *method.peaks(option)))
            ripple = option.m - places[ridges % len(places), points] - offsets * method.wavelength(option)
            if ridges.min() >= 0:
                return ripple
            alpha = self.inputs(moved(share), box).alpha
            line = np.where(np.isnan(alpha), (*method.lines, 1.0)[0], 1 + alpha)
            room = option.room(np.where(ridges == _WALL, line, 1.0))
            return np.where(ridges >= 0, ripple, room - np.where(ridges == _WALL, offsets, abs(offsets)) ** 3 / 10)

        low, high, at_low, at_high = np.zeros(box.size), np.ones(box.size), gap(0.0), gap(1.0)
        reached = at_low * at_high < 0
        for _ in range(BISECTIONS):
            at_middle = gap(middle := (low + high) / 2)
            right = at_middle * at_low > 0
            low, at_low = np.where(right, middle, low), np.where(right, at_middle, at_low)
            high, at_high = np.where(right, high, middle), np.where(right, at_high, at_middle)
        root = np.nan_to_num(low + (high - low) * at_low / (at_low - at_high))
        return np.where(reached, moved(np.clip(root, 0, 1)), shares)

    def _option(self, shares: Array, box: IntArray) -> Option:
        """Return the points in the units of the formulas, whether or not they have a price."""
        at = self.inputs(shares, box)
        return option_of(at.model, at.maturity, np.log(at.strike / at.spot) - (at.rate - at.dividend) * at.maturity)


class _Found:
    """The points that a search has tried, with the method's errors there."""

    def __init__(self, region: Region, method: Method, measure: Measure) -> None:
        self.method, self.measure = method, measure
        self.cases = Cases(Inputs(region.model, region.low[:, :0]), np.zeros(0, str), np.zeros(0), np.zeros(0))
        self.shares, self.box, self.errors = region.low[:, :0], np.zeros(0, int), np.zeros(0)

    @property
    def error(self) -> float:
        return float(np.nanmax(self.errors, initial=0))

    def add(self, cases: Cases, shares: Array, box: IntArray) -> IntArray:
        """Measure the errors at more points, and return the places that they get."""
        errors = np.where(np.isnan(cases.exact), np.nan, self.measure(cases, self.method))
        self.cases, self.shares = Cases.joined(self.cases, cases), np.hstack([self.shares, shares])
        self.box, self.errors = np.r_[self.box, box], np.r_[self.errors, errors]
        return np.arange(self.box.size - box.size, self.box.size)

    def highest(self, count: int) -> IntArray:
        """Return the places of the highest errors, each of them once."""
        distinct = np.unique(self.errors, return_index=True)[1]
        return distinct[~np.isnan(self.errors[distinct])][::-1][:count]
