"""What a fix has left: where on the axes it lies, and its causes by their shares."""

import math
from typing import NamedTuple

import numpy as np

from vgcore.diagnosis import CAUSES
from vgcore.methods import METHODS
from vgcore.numerics.arrays import Array
from vgcore.tuning.search import MARGIN
from vgdash.drawing import compute
from vgdash.drawing.plane import share_along, value_along
from vgdash.pages.compare import extent
from vgdash.pages.compare.extent import Extent
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.kinds import Range

SPAN_DIGITS = 3
_NODES, _NODES_FOR_CAUSES = 81, 41  # along each axis
_NEARLY_OFF = 0.5  # of the tolerance. An error ripples, so beside such a node there may be a point that is off
_PADDING, _MOST_SEARCHES = 3, 6  # steps of the nodes, and rounds before the whole picture is taken to be off
_LEAST_SHARE = 0.03  # of what is off. A cause with less is not named


class Remainder(NamedTuple):
    spans: dict[str, Range]  # on each axis, wide enough to hold every point that is off
    causes: dict[str, float]  # with their shares of the area that is off, the largest first


def remainder(s: Compare, key: str, over_all: Extent) -> Remainder:
    """Return what is off in one method's picture."""
    return Remainder(_spans(s, key, over_all), _causes(s, key))


def _spans(s: Compare, key: str, over_all: Extent) -> dict[str, Range]:
    """Return ranges around the nodes that are off, widened until a search finds nothing off outside them."""
    side = _NODES_FOR_CAUSES // 2 if METHODS[key].is_slow else _NODES
    plane, margin = extent.drawn_plane(s, key)._replace(size=side), _PADDING / (side - 1)
    is_near = extent.sizes_over(s, plane, key) > _NEARLY_OFF * s.tolerance_in_unit
    x, y = np.broadcast_arrays(plane.mesh.x, plane.mesh.y)
    off = np.column_stack([np.array([x[is_near], y[is_near]]), over_all.place])
    if over_all.unbounded:
        off = np.hstack([off, np.array(extent.unbounded_curve(s, key, over_all.unbounded))])
    for _ in range(_MOST_SEARCHES):
        spans = _around(s, off, margin)
        if METHODS[key].is_slow or not (missed := _outside(s, key, spans)):
            return spans
        off = np.hstack([off, np.transpose(missed)])
    return s.ranges


def _around(s: Compare, points: Array, margin: float) -> dict[str, Range]:
    """Return round ranges that hold some points, with a margin that is a share of each axis."""
    spans = {}
    for (name, ends), values in zip(s.ranges.items(), points, strict=True):
        shares = share_along(name, ends, np.array([values.min(), values.max()])) + np.array([-margin, margin])
        low, high = value_along(name, ends, shares.clip(0, 1))
        spans[name] = _rounded_down(low), -_rounded_down(-high)
    return spans


def _outside(s: Compare, key: str, spans: dict[str, Range]) -> list[tuple[float, float]]:
    """Search beyond each end of the spans for a point that is off, such as a narrow peak between the nodes."""
    whole, missed = s.ranges, []
    for name, (low, high) in spans.items():
        for first, last in ((whole[name][0], low), (high, whole[name][1])):
            if first < last:
                worst, place = extent.worst_over(s, key, {**whole, name: (first, last)})
                if worst > MARGIN * s.tolerance_in_unit:
                    missed.append(place)
    return missed


def _rounded_down(value: float) -> float:
    unit = 10.0 ** (math.floor(math.log10(abs(value) or 1)) + 1 - SPAN_DIGITS)
    return math.floor(round(value / unit, 6)) * unit


def _causes(s: Compare, key: str) -> dict[str, float]:
    plane = extent.drawn_plane(s, key)._replace(size=_NODES_FOR_CAUSES // (2 if METHODS[key].is_slow else 1))
    is_off = extent.sizes_over(s, plane, key) > s.tolerance_in_unit
    x, y, area = (nodes[is_off] for nodes in np.broadcast_arrays(*plane.mesh[:3]))
    if not area.sum() > 0:
        return {}
    names = compute.causes_at(s, key, {s.x: x, s.y: y})
    shares = {cause: float(area[np.broadcast_to(names == cause, area.shape)].sum() / area.sum()) for cause in CAUSES}
    largest_first = sorted(shares.items(), key=lambda one: -one[1])
    return {cause: share for cause, share in largest_first if share >= _LEAST_SHARE}
