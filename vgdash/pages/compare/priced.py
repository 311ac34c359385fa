"""The numbers behind one of Compare's panels."""

from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter

from vgcore.diagnosis import CAUSES
from vgcore.methods import METHODS
from vgcore.models.blackscholes import has_vega
from vgcore.numerics.arrays import Array, BoolArray, IntArray
from vgdash.drawing import cells, compute
from vgdash.drawing.cells import Cells, Points
from vgdash.drawing.compute import Progress
from vgdash.drawing.plane import Plane
from vgdash.pages.compare import extent
from vgdash.pages.compare.extent import Extent
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.grids import DAMPED, METHOD_NAMES
from vgdash.text.finding import Finding

NO_VOLATILITY, NO_VEGA = "no implied volatility", "vega too small to say"
WITHIN = len(CAUSES)  # the category of a cell that is not off, after those of the causes
# How far a node's cause counts, in steps of the grid: enough to round a region's corners, and more along strikes.
VOTING_STEPS, VOTING_STRIKES = 0.4, 2.0
_CAUSE_KEY = f"cause ({', '.join(f'{code} {name}' for code, name in enumerate((*CAUSES, 'within the tolerance')))})"


class Priced(NamedTuple):
    """At the nodes of a plane: a method's prices, those that they are measured against, and the exact ones."""

    key: str
    target_key: str
    plane: Plane
    prices: Array
    target: Array
    exact: Array
    in_unit: Array  # the gap in the scenario's unit
    cells: Cells
    causes: IntArray | None  # indices in `CAUSES`, for the Cause view
    found: Finding  # at the marker. In a drag it has no cause

    @property
    def gap(self) -> Array:
        return self.prices - self.target

    @property
    def has_an_alpha(self) -> bool:
        return self.key in DAMPED or self.target_key in DAMPED

    @property
    def hole(self) -> BoolArray:
        return np.isnan(self.exact)

    @property
    def worst(self) -> Array:
        """The worst absolute gap in each node's cell."""
        return self.cells.at_nodes(self.cells.worst)

    def is_off_anywhere(self, s: Compare) -> bool:
        return bool((self.cells.worst > s.allowed_error).any())

    def of_nodes(self, s: Compare) -> Extent | None:
        return extent.of_nodes(s, self.plane, self.gap, self.in_unit, self.hole)

    def main_cause(self, s: Compare) -> str:
        """Return the cause that covers most of the area that is off, or "" if causes were not asked for."""
        wrong = cells.sizes(self.gap, self.exact) > s.allowed_error
        if self.causes is None or not wrong.any():
            return ""
        return CAUSES[np.bincount(self.causes[wrong], self.plane.mesh.area[wrong]).argmax()]

    def values(self, s: Compare) -> dict[str, Array]:
        """Return what hover and downloads give at each node."""
        if s.view == "difference":
            name, first, second = "difference", METHOD_NAMES[self.key], METHOD_NAMES[self.target_key]
            values = {name: self.gap, f"{first} price": self.prices, f"less {second}": self.target}
        else:
            name, values = "error", {"price": self.prices, "exact": self.exact, "error": self.gap}
        if s.unit == "volatility":
            values[f"{name} in volatility points"] = self.in_unit
        if self.causes is not None:
            values[_CAUSE_KEY] = np.where(self.worst > s.allowed_error, self.causes, float(WITHIN))
        return values

    def prevailing_causes(self, s: Compare) -> Array:
        """Return for each sample that is off the cause that prevails around it, and `WITHIN` for the rest.

        Two parts of like size take turns from strike to strike, so each node's own cause would speckle.
        """
        assert self.causes is not None
        is_off, own = self.cells.worst > s.allowed_error, self.cells.from_nodes(self.causes)
        axes = zip((self.plane.y, self.plane.x), self.cells.plane.finer[::-1], strict=True)
        reach = [
            samples * (VOTING_STRIKES if name == "strike" and samples > 1 else VOTING_STEPS) for name, samples in axes
        ]
        votes = [gaussian_filter(1.0 * (is_off & (own == cause)), reach) for cause in range(len(CAUSES))]
        return np.where(is_off, np.argmax(votes, axis=0), float(WITHIN))

    def unmeasured(self, s: Compare) -> dict[str, BoolArray]:
        """Return the nodes that have a price but no error in volatility, by the reason."""
        if s.unit == "currency" or s.view == "cause":
            return {}
        flat = ~(self.hole | np.asarray(has_vega(self.exact, *s.swept(self.plane.sweep())[1:], s.kind)[1], bool))
        return {NO_VEGA: flat, NO_VOLATILITY: np.isnan(self.in_unit) & ~flat & ~self.hole}


def price_panel(s: Compare, key: str, target: str, dragging: str | None, progress: Progress) -> Priced:
    """Price one method over Compare's plane, against the reference or against another method."""
    plane, is_map = extent.drawn_plane(s, key, target, dragging=dragging), s.flat and not dragging
    fine = cells.sampled(plane, key, target, as_a_map=is_map)
    if dragging in (None, s.x, s.y) or METHODS[key].is_slow or METHODS[target].is_slow:
        own, other, exact = (compute.surface(s, fine, name, progress) for name in (key, target, "reference"))
        at_marker = compute.measured(s, key) if dragging else compute.finding(s, key)
    else:  # the whole surface moves, and the marker with it
        both = {name: compute.surface_and_marker(s, fine, name) for name in {key, target, "reference"}}
        own, other, exact = both[key][0], both[target][0], both["reference"][0]
        at_marker = Finding.of_prices(both[key][1], both["reference"][1])
    peaks = chain(cells.peaks(s, fine, key, target), _searched_worst(s, key, target)) if is_map else None
    within = cells.worst_within(fine, cells.sizes(own - other, exact), peaks)
    own, other, exact = map(within.at_nodes, (own, other, exact))
    causes = None
    if s.view == "cause":
        progress(0.5, f"Finding the causes for {METHOD_NAMES[key]}")
        causes = compute.causes(s, plane, key)
    return Priced(key, target, plane, own, other, exact, extent.gaps(s, plane, own, other), within, causes, at_marker)


def _searched_worst(s: Compare, key: str, target: str) -> list[Points]:
    """Return the worst error that the panel's words state, as a point for its map to show."""
    found = extent.searched(s, key) if target == "reference" and s.unit == "currency" else None
    return [(np.array(found.place[:1]), np.array(found.place[1:]), np.array([found.worst]))] if found else []
