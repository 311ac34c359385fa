"""How far a method is off over the whole of Compare's picture: the share of its area, and the worst error."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from vgcore.cases import Cases, input_table
from vgcore.methods import METHODS, Method
from vgcore.models.blackscholes import volatility_gap
from vgcore.numerics.arrays import Array, BoolArray
from vgcore.tuning.region import Region
from vgdash.drawing import compute
from vgdash.drawing.plane import Plane
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.grids import DAMPED
from vgdash.scenario.kinds import Range
from vgdash.text.finding import Finding

# The most points along an axis: settled, and in a drag.
SURFACE_POINTS = (Compare.resolution.high, 13)
CAUSE_POINTS = (41, 13)
QUADRATURE_POINTS = (25, 11)
POINTS_FOR_A_SHARE = 41


class Extent(NamedTuple):
    """How far a method is off over a picture."""

    share: float  # of the area as it is drawn, where that has a price, on which the error is over the tolerance
    worst: float  # in the scenario's unit. It is negative if no error can be given in that unit
    place: tuple[float, float]  # of the worst, on the two axes
    spans: tuple[Range, ...]  # on each axis, of the nodes that are off
    is_searched: bool = False  # if not, the figures are of the nodes alone
    unbounded: str = ""  # "wall" or "edge", if the error has no bound along that curve


def error_in_unit(scenario: Compare, found: Finding) -> float:
    """Return the error at the marker, in currency or in points of volatility."""
    if scenario.unit == "currency":
        return found.error
    return float(volatility_gap(found.price, found.exact, *scenario.case[1:], scenario.kind))


def at_marker(s: Compare, key: str) -> float:
    return error_in_unit(s, compute.measured(s, key))


def whole_plane(s: Compare) -> Plane:
    return Plane(s.x, s.y, s.x_range, s.y_range, s.resolution)


def drawn_plane(s: Compare, *keys: str, dragging: str | None = None) -> Plane:
    """Return the nodes at which a panel with these methods is drawn."""
    slow = any(METHODS[key].is_slow for key in keys)
    most = QUADRATURE_POINTS if slow else CAUSE_POINTS if s.view == "cause" else SURFACE_POINTS
    plane = whole_plane(s).at_most(int(most[1 if dragging else 0]))
    is_even = s.flat or s.square or s.unit == "volatility"
    # One mesh for all panels needs one set of exact prices. It moves with α, so it is no gain when α is dragged.
    sharing = s.panels if dragging not in (None, "alpha", s.x, s.y) and s.enlarge == "none" else ()
    return plane if is_even else plane.laid(s, wall=any(key in DAMPED for key in (*keys, *sharing)))


def marker_is_inside(s: Compare) -> bool:
    return all(low <= s.numbers[name] <= high for name, (low, high) in ((s.x, s.x_range), (s.y, s.y_range)))


def shows_edge(s: Compare) -> bool:
    """Return whether the martingale edge runs through the picture."""
    return bool(whole_plane(s).border(s, martingale=True)[0].size)


def region(s: Compare) -> Region:
    """Return every option of the picture."""
    plane = whole_plane(s)._replace(size=0)
    return _region(plane.without_marker(s).for_pricing("reference"), plane)


@lru_cache(maxsize=8)
def _region(s: Compare, plane: Plane) -> Region:
    return Region.around(input_table(*s.case, ()), {plane.x: plane.x_range, plane.y: plane.y_range}, s.kind)


def gaps(s: Compare, plane: Plane, prices: Array, target: Array) -> Array:
    """Return prices less their targets in the scenario's unit. In volatility it is NaN where that cannot be said."""
    if s.unit == "currency":
        return prices - target
    _, market, strike, maturity = s.swept(plane.sweep())
    return volatility_gap(prices, target, market, strike, maturity, s.kind)


def _in_currency(cases: Cases, method: Method) -> Array:
    return np.nan_to_num(np.abs(cases.prices(method) - cases.exact), nan=np.inf, posinf=np.inf)


def _in_volatility(cases: Cases, method: Method) -> Array:
    terms = cases.market, cases.strike, cases.maturity, cases.kind
    return np.abs(volatility_gap(cases.prices(method), cases.exact, *terms))


def of_nodes(s: Compare, plane: Plane, gap: Array, in_unit: Array, hole: BoolArray) -> Extent | None:
    """Return the extent of the errors at the nodes alone, or None if no node has a price.

    Nodes crowd towards the curves, so each counts by its area.
    """
    x, y, area = np.broadcast_arrays(*plane.mesh[:3])
    area = np.where(hole, 0.0, area)
    if not area.sum() > 0:
        return None
    wrong = ~(np.abs(gap) <= s.allowed_error) & (area > 0)
    sizes = np.nan_to_num(np.abs(in_unit), nan=np.inf if s.unit == "currency" else -1, posinf=np.inf)
    top = np.argmax(np.where(hole, -1, sizes))
    spans = tuple((float(nodes[wrong].min()), float(nodes[wrong].max())) for nodes in (x, y) if wrong.any())
    place = float(x.flat[top]), float(y.flat[top])
    return Extent(float(area[wrong].sum() / area.sum()), float(sizes.flat[top]), place, spans)


def searched(s: Compare, key: str) -> Extent | None:
    """Return a method's extent over the whole picture, between the nodes too. A slow method's is of the nodes."""
    # Where α is an axis and the method has none, its nodes are really one row, so they are few and cheap.
    is_one_row = "alpha" in (s.x, s.y) and key not in DAMPED
    fine = s.with_values(
        {"resolution": Compare.resolution.high if is_one_row else max(s.resolution, POINTS_FOR_A_SHARE)}
    )
    plane = drawn_plane(s if METHODS[key].is_slow else fine, key)
    prices, exact = (compute.surface(s, plane, name) for name in (key, "reference"))
    extent = of_nodes(s, plane, prices - exact, gaps(s, plane, prices, exact), np.isnan(exact))
    if extent is None or METHODS[key].is_slow:
        return extent
    own, places = plane.without_marker(s).for_pricing(key), [(extent.worst, extent.place)]
    places.append(_worst(own.with_values({"unit": s.unit}), whole_plane(s)._replace(size=0), key))
    if marker_is_inside(s) and s.defined:
        places.append((abs(at_marker(s, key)), (s.numbers[s.x], s.numbers[s.y])))
    worst, place = max(places, key=lambda found: np.nan_to_num(found[0], nan=-1, posinf=np.inf))
    # A grid's first node runs into the branch point there, so any figure would only say how near the search came.
    curves = {"wall": whole_plane(s).border(s)[0].size and key in DAMPED, "edge": shows_edge(s)}
    beside = next((name for name, seen in curves.items() if seen and s.unit == "currency" and worst > s.spot), "")
    has_sliver = s.unit == "currency" and worst > s.allowed_error  # which may lie wholly between the nodes
    return extent._replace(
        share=max(extent.share, 1e-9 if has_sliver else 0), worst=worst, place=place, is_searched=True, unbounded=beside
    )


@lru_cache(maxsize=128)
def _worst(s: Compare, plane: Plane, key: str) -> tuple[float, tuple[float, float]]:
    measure = _in_currency if s.unit == "currency" else _in_volatility
    with compute.turn():
        found = _region(s.for_pricing("reference"), plane).worst(s.pricer(key), measure=measure)
    return found.error, (found.place[plane.x], found.place[plane.y])
