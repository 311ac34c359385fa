"""How far a method is off over the whole of Compare's picture: the share of its area, and the worst error."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from vgcore.cases import Cases, Inputs
from vgcore.methods import METHODS, Method, TimeValue
from vgcore.models.option import is_variance_gamma
from vgcore.models.volatility import volatility_gap
from vgcore.numerics.arrays import Array
from vgcore.tuning.region import Region
from vgdash.drawing import cells, compute
from vgdash.drawing.plane import Plane
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.grids import DAMPED, GRID_AXES
from vgdash.scenario.kinds import Range
from vgdash.scenario.models import own_name
from vgdash.text import explain
from vgdash.text.finding import Finding

# The most points along an axis: settled, and in a drag.
SURFACE_POINTS = (int(Compare.resolution.high), 13)
CAUSE_POINTS = (41, 13)
ONE_BY_ONE_POINTS = (25, 11)  # where each node takes a call of its own
WITHOUT_FAST_PATHS = 11  # in a drag, under a model whose points each cost twice as much
POINTS_FOR_A_SHARE = 41
EDGE = "the martingale edge"


class Extent(NamedTuple):
    """How far a method is off over a picture."""

    share: float  # of the area as it is drawn, where that has a price, on which the error is over the tolerance
    worst: float  # in the scenario's unit
    place: tuple[float, float]  # of the worst, on the two axes
    is_searched: bool = False  # if not, the figures are of the nodes alone
    unbounded: str = ""  # the name of the curve along which the error has no bound, if there is one


def error_in_unit(scenario: Compare, found: Finding) -> float:
    """Return the error at the marker, in currency or in points of volatility."""
    if scenario.unit == "currency":
        return found.error
    return float(volatility_gap(found.price, found.exact, *scenario.case[1:], scenario.kind))


def is_off(s: Compare, found: Finding) -> bool:
    """Return whether a price is off at the marker. One with too little vega to say is judged by a cent."""
    error = error_in_unit(s, found)
    return explain.is_off(s, found) if np.isnan(error) else abs(error) > s.tolerance_in_unit


def whole_plane(s: Compare) -> Plane:
    return Plane(s.x, s.y, s.x_range, s.y_range, s.resolution)


def drawn_plane(s: Compare, *keys: str, dragging: str | None = None, wall: bool | None = None) -> Plane:
    """Return the nodes at which a panel with these methods is drawn. They follow α's limit if it has one, or `wall`."""
    if any(METHODS[key].is_slow for key in keys) or {s.x, s.y} == GRID_AXES.keys():
        most = ONE_BY_ONE_POINTS
    else:
        most = CAUSE_POINTS if s.view == "cause" else SURFACE_POINTS
    side = min(s.resolution, most[1 if dragging else 0])
    if dragging and not is_variance_gamma(s.model):
        side = min(side, WITHOUT_FAST_PATHS)
    plane = whole_plane(s)._replace(size=side)
    is_even = s.flat or s.square or s.unit == "volatility"
    return plane if is_even else plane.laid(s, wall=any(key in DAMPED for key in keys) if wall is None else wall)


def is_inside(s: Compare, marker: tuple[float, float]) -> bool:
    return all(low <= at <= high for at, (low, high) in zip(marker, s.ranges.values(), strict=True))


def with_each_limit(s: Compare, key: str) -> list[Compare]:
    """Return a scenario for each limit that a method's α can meet, with an α on that limit's side, its own first."""
    if key not in DAMPED:
        return []
    others = [end for end in s.ranges.get("alpha", ()) if end * s.alpha < 0][:1]
    if key == TimeValue.key and "alpha" not in s.ranges:  # it sums along the lines of α and of −α
        others = [-s.alpha]
    on_other_sides = [s.with_values({"alpha": alpha}) for alpha in others]
    return [s, *(one for one in on_other_sides if whole_plane(s).border(one)[0].size)]


def unbounded_curve(s: Compare, key: str, name: str) -> tuple[Array, Array]:
    """Return the curve that `unbounded_along` has named."""
    if name == EDGE:
        return whole_plane(s).border(s, martingale=True)
    return whole_plane(s).border(next(one for one in with_each_limit(s, key) if _wall_name(one) == name))


def _wall_name(s: Compare) -> str:
    return f"α\u00a0=\u00a0{explain.limit_name(s)}"


def shows_edge(s: Compare) -> bool:
    """Return whether the martingale edge runs through the picture."""
    return bool(whole_plane(s).border(s, martingale=True)[0].size)


def meets_the_edge(method: Method) -> bool:
    """Return whether the strip's upper end reaches a method's line when α_max has fallen to 0."""
    return bool(method.lines) and not method.clearance(-np.inf, 0.0)


def region(s: Compare) -> Region:
    """Return every option of the picture."""
    plane = whole_plane(s)._replace(size=0)
    return _region(plane.without_marker(s).for_pricing("reference"), plane, s.points)


@lru_cache(maxsize=8)
def _region(s: Compare, plane: Plane, points: float | None = None) -> Region:
    ranges = {own_name(s.model_class, name): ends for name, ends in plane.ranges.items()}
    return replace(Region.around(Inputs.of(*s.case, ()), ranges, s.kind), points=points)


def sizes(s: Compare, gap: Array, exact: Array) -> Array:
    """Return the sizes of some gaps: infinite where a method gives no number, and NaN where none is judged."""
    return cells.sizes(gap, exact) if s.unit == "currency" else np.abs(gap)


def of_nodes(s: Compare, plane: Plane, errors: Array) -> Extent | None:
    """Return the extent of the errors' `sizes` at the nodes alone, or None if no node can be judged.

    Nodes crowd towards the curves, so each counts by its area.
    """
    x, y, area = np.broadcast_arrays(*plane.mesh[:3])
    area = np.where(np.isnan(errors), 0.0, area)
    if not area.sum() > 0:
        return None
    top = np.nanargmax(errors)
    share = float(area[errors > s.tolerance_in_unit].sum() / area.sum())
    return Extent(share, float(errors.flat[top]), (float(x.flat[top]), float(y.flat[top])))


def sizes_over(s: Compare, plane: Plane, key: str) -> Array:
    """Return the sizes of a method's errors at a plane's nodes."""
    prices, exact = (compute.surface(s, plane, name) for name in (key, "reference"))
    return sizes(s, cells.gaps(s, plane.sweep(), prices, exact), exact)


def searched(s: Compare, key: str) -> Extent | None:
    """Return a method's extent over the whole picture, between the nodes too where a search can afford that."""
    # Where α is an axis and the method has none, its nodes are really one row, so they are few and cheap.
    is_one_row = "alpha" in (s.x, s.y) and key not in DAMPED
    side = Compare.resolution.high if is_one_row else max(s.resolution, POINTS_FOR_A_SHARE)
    is_of_nodes = METHODS[key].is_slow or s.varies_the_grid
    plane = drawn_plane(s if is_of_nodes else s.with_values({"resolution": side}), key)
    extent = of_nodes(s, plane, sizes_over(s, plane, key))
    if extent is None or is_of_nodes:
        return extent
    places = [(extent.worst, extent.place), worst_over(s, key, s.ranges)]
    if is_inside(s, marker := (s.numbers[s.x], s.numbers[s.y])) and s.defined:
        places.append((abs(error_in_unit(s, compute.measured(s, key))), marker))
    worst, place = max(places, key=lambda found: np.nan_to_num(found[0], nan=-1, posinf=np.inf))
    unbounded = unbounded_along(s, key, worst)
    has_sliver = unbounded or worst > s.tolerance_in_unit  # which may lie wholly between the nodes
    return Extent(max(extent.share, 1e-9 if has_sliver else 0), worst, place, True, unbounded)


def unbounded_along(s: Compare, key: str, worst: float) -> str:
    """Return the curve in view along which a grid's first node runs into a point where M is infinite, or "".

    Any figure for the worst error would only say how near the search came.
    """
    if s.model.is_finite_at_edge:
        return ""
    for one in with_each_limit(s, key):
        if whole_plane(s).border(one)[0].size:
            return _wall_name(one)
    is_vast = s.unit == "currency" and worst > s.spot
    return EDGE if shows_edge(s) and (meets_the_edge(s.pricer(key)) or is_vast) else ""


def worst_over(s: Compare, key: str, ranges: dict[str, Range]) -> tuple[float, tuple[float, float]]:
    """Search for a method's largest error over some ranges of the axes, and return it with its place."""
    plane = Plane(s.x, s.y, ranges[s.x], ranges[s.y], 0)
    return _worst(plane.without_marker(s).for_pricing(key).with_values({"unit": s.unit}), plane, key)


@lru_cache(maxsize=128)
def _worst(s: Compare, plane: Plane, key: str) -> tuple[float, tuple[float, float]]:
    measure = Cases.raw_errors if s.unit == "currency" else Cases.points_off
    with compute.turn():
        found = _region(s.for_pricing("reference"), plane).worst(s.pricer(key), measure=measure)
    x, y = (found.place[own_name(s.model_class, name)] for name in (plane.x, plane.y))
    return found.error, (x, y)
