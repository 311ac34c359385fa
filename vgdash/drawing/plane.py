"""The points at which a surface over two parameters is priced: a square grid, or a mesh aligned with two curves.

Prices change fastest along α = α_max (the "wall") and where the martingale condition starts to fail (the "edge").
A square grid's nodes lie at random distances from those curves, so a smooth ridge is drawn as spikes. The aligned
mesh has a line of nodes along each curve.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from vgcore.models import VarianceGamma
from vgcore.numerics.arrays import Array, BoolArray, Numbers
from vgcore.studies import admissibility, singularities
from vgdash.scenario import walls
from vgdash.scenario.grids import GRID_AXES
from vgdash.scenario.kinds import Range
from vgdash.scenario.models import MODEL
from vgdash.scenario.shared import PARAMETERS, Scenario, Sweep
from vgdash.text.maturities import is_wide, maturity_ticks

# Nodes move along the first of these that is an axis, unless the curve spans `_SWITCH` times as much of it as of
# the other axis.
_SLIDING = ("theta", "sigma", "nu", "alpha")
_SWITCH = 1.3
_GAP = 1e-5  # from a curve to the nodes beside it, as a share of the axis
_SAMPLED_GAP, _SAMPLES = 4e-3, 21  # the same, for a curve that is found between so many samples of a row
_LEAST_SHARE = 0.3  # each side of the wall gets at least this share of a row's nodes
_ROUND = {
    "n": [2.0**power for power in range(2, 21)],
    "eta": [one * 10.0**power for power in range(-7, 2) for one in (1, 3)],
}
_MOST_TICKS = 7


class Curves(NamedTuple):
    """A scenario of what fixes where the two curves lie. Without the `wall` there is only the martingale edge."""

    scenario: Scenario
    wall: bool

    @property
    def values(self) -> dict[str, float]:
        return self.scenario.numbers | ({} if self.wall else {"alpha": 0.0})


class Mesh(NamedTuple):
    """Nodes, one row for each y. `x` and `y` broadcast to `area`, each node's share of the plane as it is drawn."""

    x: Array
    y: Array
    area: Array
    beside_wall: BoolArray = np.zeros(0, bool)  # the nodes just short of α = α_max, if that runs through it

    @property
    def walled(self) -> bool:
        return bool(self.beside_wall.size)

    @property
    def is_square(self) -> bool:
        """Whether all its rows have the same x, and all its columns the same y."""
        return self.x.shape[0] == self.y.shape[1] == 1


class Plane(NamedTuple):
    """Two parameters, their ranges, the number of points along each, and any curves to align the mesh with.

    A square grid may be `finer`: each of its steps is then divided into so many, along x and along y.
    """

    x: str
    y: str
    x_range: Range
    y_range: Range
    size: int
    curves: Curves | None = None
    finer: tuple[int, int] = (1, 1)

    @property
    def shape(self) -> tuple[int, int]:
        """The number of rows, one for each y, and of columns."""
        return (self.size - 1) * self.finer[1] + 1, (self.size - 1) * self.finer[0] + 1

    @property
    def ranges(self) -> dict[str, Range]:
        return {self.x: self.x_range, self.y: self.y_range}

    @property
    def xs(self) -> Array:
        return _spaced(self.x, self.x_range, self.shape[1])

    @property
    def ys(self) -> Array:
        return _spaced(self.y, self.y_range, self.shape[0])

    @property
    def mesh(self) -> Mesh:
        return _mesh(self)

    @property
    def grid(self) -> Self:
        """The plane with its steps undivided."""
        return self._replace(finer=(1, 1))

    def without_marker(self, scenario: Scenario) -> Scenario:
        """Return the scenario with the plane's two parameters at their defaults, since no surface depends on them."""
        return scenario.with_values({name: one.default for name, one in PARAMETERS.items() if name in (self.x, self.y)})

    def laid(self, scenario: Scenario, *, wall: bool) -> Self:
        """Return the plane with its mesh aligned with the martingale edge, and if `wall`, with α = α_max too."""
        fixed = self.without_marker(scenario)
        deciding = MODEL.name, *walls.deciding(fixed.model_class)
        of_the_edge = Scenario.of({name: fixed.value(name) for name in deciding})
        edge = self._replace(curves=Curves(of_the_edge, wall=False))
        both = self._replace(curves=Curves(of_the_edge.with_values({"alpha": fixed.alpha}), wall=True))
        return both if wall and both.mesh.walled else edge

    def sweep(self, rows: slice = slice(None)) -> Sweep:
        """Return the two parameters' values at the nodes of some rows."""
        x, y, *_ = self.mesh
        return {self.x: x if len(x) == 1 else x[rows], self.y: y[rows]}

    def sweep_and(self, point: Mapping[str, float]) -> Sweep:
        """Return the nodes' values with a further row, column or both, so that the last cell of all is `point`."""
        x, y = self.mesh.x, self.mesh.y
        # Where every node has its own x, one more row will do. Where every node has its own y, one more column will.
        more_rows, more_columns = int(y.shape[1] == 1), int(x.shape[0] == 1)
        sweep = {}
        for name, nodes in ((self.x, x), (self.y, y)):
            rows, columns = nodes.shape
            shape = rows + more_rows if rows > 1 else 1, columns + more_columns if columns > 1 else 1
            sweep[name] = grown = np.full(shape, point[name])
            grown[:rows, :columns] = nodes
        return sweep

    def border(self, scenario: Scenario, *, martingale: bool = False) -> tuple[Array, Array]:
        # On an axis of α, the scenario's own α says which of its two limits is meant.
        fixed = scenario if "alpha" in self.ranges else self.without_marker(scenario)
        return walls.border(fixed, self.ranges, martingale=martingale)


def is_logarithmic(name: str, ends: Range) -> bool:
    """Return whether a parameter's axis is drawn, and its nodes are spaced, by the logarithm."""
    return name in GRID_AXES or (name == Scenario.maturity.name and is_wide(ends))


def log_ticks(name: str, ends: Range) -> dict[float, str] | None:
    """Return the ticks of a logarithmic axis with their labels, or None if the axis is linear."""
    if name not in GRID_AXES:
        return maturity_ticks(ends) if is_logarithmic(name, ends) else None
    inside = [tick for tick in _ROUND[name] if ends[0] <= tick <= ends[1]] or list(ends)
    return {tick: f"{tick:.10g}" for tick in inside[:: 1 + len(inside) // _MOST_TICKS]}


def share_along(name: str, ends: Range, values: Array) -> Array:
    """Return how far along an axis some values are drawn, from 0 to 1."""
    low, high = ends
    if is_logarithmic(name, ends):
        return np.log(values / low) / np.log(high / low)
    return (values - low) / (high - low)


def value_along(name: str, ends: Range, shares: Array) -> Array:
    """Return the values that are drawn at some shares of an axis."""
    low, high = ends
    return low * (high / low) ** shares if is_logarithmic(name, ends) else low + (high - low) * shares


@lru_cache(maxsize=64)
def _spaced(name: str, ends: Range, count: int) -> Array:
    values = np.geomspace(*ends, count) if is_logarithmic(name, ends) else np.linspace(*ends, count)
    return values.round() if name == "n" else values


@lru_cache(maxsize=64)
def _mesh(plane: Plane) -> Mesh:
    if curves := plane.curves:
        builder = _MeshBuilder if curves.scenario.model_class is VarianceGamma else _SamplingMeshBuilder
        for sliding in _sliding(curves, plane.ranges):
            fixed = plane.y if sliding == plane.x else plane.x
            if laid := builder(curves, sliding, fixed, plane.ranges, plane.size).mesh():
                return laid if sliding == plane.x else Mesh(laid.y.T, laid.x.T, laid.area.T, laid.beside_wall.T)
    x, y = plane.xs[None], plane.ys[:, None]
    across, along = share_along(plane.x, plane.x_range, x), share_along(plane.y, plane.y_range, y)
    return Mesh(x, y, _widths(across) * _widths(along.T).T)


def _sliding(curves: Curves, ranges: Mapping[str, Range]) -> list[str]:
    """Return the axes to try moving nodes along. Variance Gamma's is the one that crosses the curve more steeply."""
    if (kind := curves.scenario.model_class) is not VarianceGamma:
        movers = {*walls.deciding(kind), *(["alpha"] if curves.wall else [])} - {"maturity"}
        return [] if ranges.keys() & GRID_AXES else [name for name in ranges if name in movers]
    points = dict(zip(ranges, admissibility.border(ranges, curves.values, martingale=not curves.wall), strict=True))
    options = [name for name in _SLIDING if name in ranges and points[name].size and (curves.wall or name != "alpha")]
    spans = [np.ptp(points[name]) / (ranges[name][1] - ranges[name][0]) for name in options]
    return options[1:] if len(options) > 1 and spans[0] > _SWITCH * spans[1] else options[:1]


def _widths(nodes: Array) -> Array:
    """Return for each node the length of the part of its row that is nearest to it."""
    borders = np.hstack([nodes[:, :1], (nodes[:, 1:] + nodes[:, :-1]) / 2, nodes[:, -1:]])
    return np.diff(borders)


@dataclass
class _MeshBuilder:
    """Builds an aligned mesh. Each row is at one value of the parameter `fixed`, and its nodes move along `sliding`."""

    curves: Curves
    sliding: str
    fixed: str
    ranges: Mapping[str, Range]
    size: int

    gap = _GAP

    def mesh(self) -> Mesh | None:
        """Return the mesh with `sliding` as its x, or None if no curve is in view."""
        (low, high), rows = self.ranges[self.sliding], self._rows()
        gap = self.gap * (high - low)
        edge = self._crossing(rows, wall=False) - gap
        wall = self._crossing(rows, wall=True) if self.curves.wall else np.full(rows.shape, np.inf)
        end = np.clip(edge, low, high)
        crossed, beside_wall = (low < wall) & (wall < end), np.zeros(0, bool)
        if crossed.any():
            before, after = np.clip(wall - gap, low, end), np.clip(wall + gap, low, end)
            share = np.clip(np.sum(before - low) / np.sum(end - low), _LEAST_SHARE, 1 - _LEAST_SHARE)
            count = round(float(share) * self.size)
            beside_wall = crossed & (np.arange(self.size) == count - 1)
            towards_wall = 1 - np.linspace(1, 0, count) ** 2
            towards_both = (1 - np.cos(np.linspace(0, np.pi, self.size - count))) / 2
            nodes = np.hstack([low + (before - low) * towards_wall, after + (end - after) * towards_both])
        elif np.any((low < edge) & (edge < high)):
            nodes = low + (end - low) * (1 - np.linspace(1, 0, self.size) ** 1.6)
        else:
            return None
        along = share_along(self.fixed, self.ranges[self.fixed], rows)
        return Mesh(nodes, rows, _widths(nodes) / (high - low) * _widths(along.T).T, beside_wall)

    def _solve(self, name: str, given: Mapping[str, Numbers], *, wall: bool) -> Array:
        values = {**self.curves.values, **given, **({} if wall else {"alpha": 0.0})}
        return np.asarray(admissibility.critical_value(name, values))

    def _crossing(self, rows: Array, *, wall: bool) -> Array:
        """Return where each row meets a curve: −∞ if the whole row lies past it, and ∞ if none of the row does."""
        if self.sliding == "alpha" and not wall:
            return np.full(rows.shape, np.inf)
        found = self._solve(self.sliding, {self.fixed: rows}, wall=wall)
        return np.broadcast_to(np.nan_to_num(found, nan=np.inf if self.sliding == "nu" else -np.inf), rows.shape)

    def _rows(self) -> Array:
        """Return evenly spaced rows, but move one to each point where a curve leaves by a side, for a clean end."""
        rows = _spaced(self.fixed, self.ranges[self.fixed], self.size).copy()
        low, high = self.ranges[self.sliding]
        sides = np.array([low, high]) + 3 * _GAP * (high - low) * np.array([1, -1])
        for wall in (True, False) if self.curves.wall else (False,):
            if self.fixed in _SLIDING and (wall or self.fixed != "alpha"):
                for place in np.unique(self._solve(self.fixed, {self.sliding: sides}, wall=wall)):
                    if rows[0] < place < rows[-1]:
                        inside = 0 if wall else _GAP * (rows[-1] - rows[0])  # on the edge itself there is no price
                        rows[1 + np.argmin(np.abs(rows[1:-1] - place))] = place - inside
        return np.sort(rows)[:, None]


class _SamplingMeshBuilder(_MeshBuilder):
    """The same for curves that have no closed form. It finds no curve that has the admissible side beyond it."""

    gap = _SAMPLED_GAP

    def _rows(self) -> Array:
        return _spaced(self.fixed, self.ranges[self.fixed], self.size)[:, None]

    @np.errstate(all="ignore")
    def _crossing(self, rows: Array, *, wall: bool) -> Array:
        s, places = self.curves.scenario, np.linspace(*self.ranges[self.sliding], _SAMPLES)
        sweep = {self.fixed: rows, self.sliding: places}
        model, _, _, maturity = s.swept(sweep)
        line = 1 + sweep.get("alpha", s.alpha) if wall else 1.0
        room = np.broadcast_to(singularities.at_the_forward(model, maturity).room(line), (rows.size, _SAMPLES))
        is_inside = room > 0
        if (is_inside[:, 1:] > is_inside[:, :-1]).any():
            return np.full(rows.shape, np.inf)
        count = is_inside.sum(axis=1, keepdims=True)
        last = np.clip(count - 1, 0, _SAMPLES - 2)
        before, after = (np.take_along_axis(room, last + step, axis=1) for step in (0, 1))
        found = places[last] + (places[1] - places[0]) * before / (before - after)
        return np.select([count == 0, count == _SAMPLES], [-np.inf, np.inf], found)
