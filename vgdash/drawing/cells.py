"""The worst error within each cell of a plane, which is what a map of errors shows.

An error changes sign from strike to strike, so one sample a cell would speckle a region that is off, and could step
over a thin spike. A cell is therefore sampled several times, and also along the lines on which errors peak.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import distance_transform_edt, maximum_filter

from vgcore.methods import METHODS
from vgcore.models.volatility import volatility_gap
from vgcore.numerics.arrays import Array, BoolArray, Element, Numbers
from vgcore.studies.singularities import cusp_strike
from vgdash.drawing import compute
from vgdash.drawing.plane import Plane, share_along
from vgdash.drawing.plots import Plot
from vgdash.drawing.theme import error_span
from vgdash.scenario.grids import DAMPED, GRID_AXES
from vgdash.scenario.shared import Scenario, Sweep

# Samples to a step of the grid. A panel is about twice as wide as it is high, and more strikes cost next to nothing.
ACROSS, UP, ALONG_STRIKES = 4, 2, 4
MOST_SAMPLES = 201  # along an axis, which is about one for every other pixel
WORST = "worst error in the cell"
Points = tuple[Array, Array, Array]  # x, y and the absolute error


class Cells(NamedTuple):
    """At each of a plane's samples: the absolute error, and the worst within half a step of the grid. A hole is NaN."""

    plane: Plane
    errors: Array
    worst: Array

    def at_nodes(self, samples: Array) -> Array:
        """Return those of the samples that lie on the nodes of the grid."""
        return samples[:: self.plane.finer[1], :: self.plane.finer[0]]

    def from_nodes(self, nodes: NDArray[Element]) -> NDArray[Element]:
        """Return for each sample the value at its nearest node."""
        (height, width), (across, up) = self.plane.shape, self.plane.finer
        rows, columns = (np.arange(height) + up // 2) // up, (np.arange(width) + across // 2) // across
        return nodes[np.ix_(rows, columns)]


def sampled(plane: Plane, *keys: str, as_a_map: bool) -> Plane:
    """Return the plane with the samples that these methods can afford. A settled map takes them along both axes."""
    if any(METHODS[key].is_slow for key in keys) or not plane.mesh.is_square:
        return plane
    wanted = (
        ALONG_STRIKES if name == Scenario.strike.name else usual if as_a_map and name not in GRID_AXES else 1
        for name, usual in ((plane.x, ACROSS), (plane.y, UP))
    )
    across, up = (min(count, (MOST_SAMPLES - 1) // (plane.size - 1)) for count in wanted)
    return plane._replace(finer=(across, up), curves=None)


def gaps(s: Scenario, sweep: Sweep, prices: Array, target: Array) -> Array:
    """Return prices less their targets in the scenario's unit. `volatility_gap` says where that is not finite."""
    if s.unit == "currency":
        return prices - target
    return volatility_gap(prices, target, *s.swept(sweep)[1:], s.kind)


def sizes(gap: Numbers, exact: Numbers) -> Array:
    """Return absolute errors: infinite where a method gives no number, and NaN where no price exists."""
    return np.where(np.isnan(exact), np.nan, np.where(np.isnan(gap), np.inf, np.abs(gap)))


def worst_within(plane: Plane, errors: Array, peaks: Iterable[Points] | None = None) -> Cells:
    """Return the cells, from the absolute errors at a plane's samples, and at any further points."""
    if plane.finer == (1, 1) and peaks is None:
        return Cells(plane, errors, errors)
    known = np.where(np.isnan(errors), 0.0, errors)
    for x, y, error in peaks or ():
        across, up = share_along(plane.x, plane.x_range, x), share_along(plane.y, plane.y_range, y)
        inside = (np.abs(across - 0.5) <= 0.5) & (np.abs(up - 0.5) <= 0.5) & ~np.isnan(error)
        row = np.rint(up[inside] * (known.shape[0] - 1)).astype(int)
        column = np.rint(across[inside] * (known.shape[1] - 1)).astype(int)
        np.maximum.at(known, (row, column), error[inside])
    window = [2 * (count // 2) + 1 for count in plane.finer[::-1]]
    return Cells(plane, errors, np.where(np.isnan(errors), np.nan, maximum_filter(known, window, mode="nearest")))


def peaks(s: Scenario, plane: Plane, key: str, of_target: Scenario, target: str) -> Iterator[Points]:
    """Yield points along the density's cusp, the ceiling on α and the martingale edge.

    Their errors are against the method `target`, with the settings that it has in `of_target`.
    """
    pricers = (s, key), (of_target, target), (s, "reference")
    if METHODS[key].is_slow or METHODS[target].is_slow or plane.ranges.keys() & GRID_AXES:
        return
    laid = plane.grid.laid(s, wall=key in DAMPED or target in DAMPED)
    if not laid.mesh.is_square:
        own, other, exact = (compute.surface(one, laid, name) for one, name in pricers)
        x, y = np.broadcast_arrays(laid.mesh.x, laid.mesh.y)
        yield x, y, sizes(own - other, exact)
    sweep = {plane.x: plane.xs, plane.y: plane.ys}
    if sweep.pop(Scenario.strike.name, None) is not None:
        ((name, values),) = sweep.items()
        model, market, _, maturity = s.swept(sweep)
        cusp = np.broadcast_to(cusp_strike(model, market, maturity), values.shape)
        strikes = plane.xs if name == plane.y else plane.ys
        sweep["strike"] = np.clip(np.nan_to_num(cusp), strikes[0], strikes[-1])
        own, other, exact = (compute.prices(one, name, sweep) for one, name in pricers)
        yield sweep[plane.x], sweep[plane.y], sizes(own - other, exact)


def errors_over(s: Scenario, plane: Plane, key: str, *, dragging: bool, in_points: bool = False) -> Cells:
    """Return the cells of a map of one method's error."""
    plane = sampled(plane, key, as_a_map=not dragging)
    own, exact = (compute.surface(s, plane, name) for name in (key, "reference"))
    if in_points:
        return worst_within(plane, np.abs(gaps(s, plane.sweep(), own, exact)))
    return worst_within(plane, sizes(own - exact, exact), None if dragging else peaks(s, plane, key, s, "reference"))


def on_the_scale(errors: Array, tolerance: float) -> Array:
    """Return absolute errors as values on the colour scale."""
    with np.errstate(divide="ignore"):
        return np.clip(np.log10(errors), *error_span(tolerance))


def draw(plot: Plot, cells: Cells, tolerance: float, series: str, values: Mapping[str, Array] | None) -> None:
    """Draw a map of errors. Hover and downloads give `values` at the nodes, and each cell's worst. A drag has none."""
    colours = on_the_scale(cells.worst, tolerance)
    plot.backdrop(cells.plane.xs, cells.plane.ys, colours, smooth=values is not None)
    if values is not None:
        grid = cells.plane.grid
        values = {**values, WORST: cells.at_nodes(cells.worst)}
        plot.map(grid.xs, grid.ys, cells.at_nodes(colours), series, values=values, opacity=0)


def label(plot: Plot, xs: Array, ys: Array, region: BoolArray, text: str) -> None:
    """Write a label at the point of a region that is furthest from its boundary."""
    if region.any():
        room = distance_transform_edt(np.pad(region, 1))[1:-1, 1:-1]
        row, column = np.unravel_index(np.argmax(room), room.shape)
        plot.note(xs[column], ys[row], text)
