"""The numbers behind one of Compare's panels."""

from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter

from vgcore.diagnosis import CAUSES
from vgcore.methods import METHODS
from vgcore.numerics.arrays import Array, BoolArray, IntArray
from vgdash.drawing import cells, compute
from vgdash.drawing.cells import Cells, Points
from vgdash.drawing.compute import Progress
from vgdash.drawing.plane import Plane
from vgdash.pages.compare import extent
from vgdash.pages.compare.extent import Extent
from vgdash.pages.compare.panels import Panel
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.grids import DAMPED
from vgdash.text.finding import Finding

NO_VOLATILITY, NO_VEGA = "no implied volatility", "vega too small to say"
WITHIN = len(CAUSES)  # the category of a cell that is not off, after those of the causes
# How far a node's cause counts, in steps of the grid: enough to round a region's corners, and more along strikes.
VOTING_STEPS, VOTING_STRIKES = 0.4, 2.0
_CAUSE_KEY = f"cause ({', '.join(f'{code} {name}' for code, name in enumerate((*CAUSES, 'within the tolerance')))})"


class Priced(NamedTuple):
    """At the nodes of a plane: a panel's prices, those that they are measured against, and the exact ones."""

    panel: Panel
    against: Panel | None  # in the Difference view. Otherwise the target is the exact price
    plane: Plane
    prices: Array
    target: Array
    exact: Array
    in_unit: Array  # the gap in the scenario's unit
    cells: Cells  # of that gap
    causes: IntArray | None  # indices in `CAUSES`, for the Cause view
    found: Finding  # at the marker. In a drag it has no cause

    @property
    def gap(self) -> Array:
        return self.prices - self.target

    @property
    def damped(self) -> list[Compare]:
        """A scenario for each limit on α that it can meet."""
        panels = [one for one in (self.panel, self.against) if one]
        each = {s.alpha: s for one in panels for s in extent.with_each_limit(one.scenario, one.key)}
        return list(each.values())

    @property
    def hole(self) -> BoolArray:
        return np.isnan(self.exact)

    @property
    def worst(self) -> Array:
        """The worst absolute gap in each node's cell."""
        return self.cells.at_nodes(self.cells.worst)

    def is_off_anywhere(self, s: Compare) -> bool:
        return bool((self.cells.worst > s.tolerance_in_unit).any())

    def of_nodes(self, s: Compare) -> Extent | None:
        return extent.of_nodes(s, self.plane, self.cells.at_nodes(self.cells.errors))

    def main_cause(self, s: Compare) -> str:
        """Return the cause that covers most of the area that is off, or "" if causes were not asked for."""
        wrong = self.cells.at_nodes(self.cells.errors) > s.tolerance_in_unit
        if self.causes is None or not wrong.any():
            return ""
        return CAUSES[np.bincount(self.causes[wrong], self.plane.mesh.area[wrong]).argmax()]

    def values(self, s: Compare) -> dict[str, Array]:
        """Return what hover and downloads give at each node."""
        if self.against:
            name, first, second = "difference", self.panel.name, self.against.name
            values = {name: self.gap, f"{first} price": self.prices, f"less {second}": self.target}
        else:
            name, values = "error", {"price": self.prices, "exact": self.exact, "error": self.gap}
        if s.unit == "volatility":
            values[f"{name} in volatility points"] = self.in_unit
        if self.causes is not None:
            values[_CAUSE_KEY] = np.where(self.worst > s.tolerance_in_unit, self.causes, float(WITHIN))
        return values

    def prevailing_causes(self, s: Compare) -> Array:
        """Return for each sample that is off the cause that prevails around it, and `WITHIN` for the rest.

        Two parts of like size take turns from strike to strike, so each node's own cause would speckle.
        """
        assert self.causes is not None
        is_off, own = self.cells.worst > s.tolerance_in_unit, self.cells.from_nodes(self.causes)
        axes = zip((self.plane.y, self.plane.x), self.cells.plane.finer[::-1], strict=True)
        reach = [
            samples * (VOTING_STRIKES if name == "strike" and samples > 1 else VOTING_STEPS) for name, samples in axes
        ]
        votes = [gaussian_filter(1.0 * (is_off & (own == cause)), reach) for cause in range(len(CAUSES))]
        return np.where(is_off, np.argmax(votes, axis=0), float(WITHIN))

    def unmeasured(self, s: Compare) -> dict[str, BoolArray]:
        """Return the nodes that have a price but no error in volatility, by the reason."""
        if s.unit == "currency":
            return {}
        return {NO_VEGA: np.isnan(self.in_unit) & ~self.hole, NO_VOLATILITY: np.isinf(self.in_unit)}


def price_panel(
    panel: Panel, against: Panel | None, dragging: str | None, progress: Progress, wall: bool | None = None
) -> Priced:
    """Price a panel over Compare's plane, against the reference or another panel. `drawn_plane` explains `wall`."""
    s, key = panel.scenario, panel.key
    if against and key not in DAMPED:  # so that the mesh follows the one α that there is
        s = s.with_values({"alpha": against.scenario.alpha})
    of_target, target = (against.scenario, against.key) if against else (s, "reference")
    plane, is_map = extent.drawn_plane(s, key, target, dragging=dragging, wall=wall), s.flat and not dragging
    fine = cells.sampled(plane, key, target, as_a_map=is_map)
    pricers = (s, key), (of_target, target), (s, "reference")
    if dragging in (None, s.x, s.y) or METHODS[key].is_slow or METHODS[target].is_slow or s.varies_the_grid:
        own, other, exact = (compute.surface(one, fine, name, progress) for one, name in pricers)
        at_marker = compute.measured(s, key) if dragging else compute.finding(s, key)
    else:  # the whole surface moves, and the marker with it
        (own, price), (other, _), (exact, truth) = (
            compute.surface_and_marker(one, fine, name) for one, name in pricers
        )
        at_marker = Finding.of_prices(price, truth)
    peaks = None
    if is_map and s.unit == "currency":
        peaks = chain(cells.peaks(s, fine, key, of_target, target), [] if against else _searched_worst(s, key))
    in_unit = cells.gaps(s, fine.sweep(), own, other)
    within = cells.worst_within(fine, extent.sizes(s, in_unit, exact), peaks)
    own, other, exact, in_unit = map(within.at_nodes, (own, other, exact, in_unit))
    causes = None
    if s.view == "cause":
        progress(0.5, f"Finding the causes for {panel.name}")
        causes = compute.causes(s, plane, key)
    return Priced(panel, against, plane, own, other, exact, in_unit, within, causes, at_marker)


def _searched_worst(s: Compare, key: str) -> list[Points]:
    """Return the worst error that the panel's words state, as a point for its map to show."""
    found = extent.searched(s, key)
    return [(np.array(found.place[:1]), np.array(found.place[1:]), np.array([found.worst]))] if found else []
