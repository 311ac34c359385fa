"""3D surfaces in boxes of a set height. Points outside the box are marked. The browser arranges the boxes."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from vgcore.numerics.arrays import Array, BoolArray, Flags, IntArray, Numbers
from vgdash.drawing import Figure, Properties
from vgdash.drawing.theme import BEYOND, GREY, INK, labelled, value_lines
from vgdash.scenario.kinds import Range

FRONT = (-0.4, -2.2, 1.2)  # the eye for which a wide panel stretches its box
TALLEST = 1e30  # the limit on a box's height, beyond which its ticks would be unreadable
MOST_MARKS = 60  # of one kind. Beyond that they are thinned evenly, so that they do not bury the surface
_BEYOND_ANY_SCALE = 1e30
_SEE_THROUGH: Properties = {"opacity": 0.75}


class Axis(NamedTuple):
    """An axis of a scene. `symbol` names it in hover text and in downloads.

    `values` are the nodes along it, or for a mesh that is not square, the coordinate of every node.
    """

    symbol: str
    title: str
    values: Array
    ends: Range
    log_ticks: Mapping[float, str] | None = None  # with their labels, if it is logarithmic

    def layout(self) -> Properties:
        title = {"text": self.title}
        if self.log_ticks is None:
            return {"title": title, "range": self.ends}
        return {"title": title, "type": "log", "range": np.log10(self.ends).tolist(), **labelled(self.log_ticks)}


@lru_cache(maxsize=8)
def _triangles(shape: tuple[int, ...]) -> IntArray:
    """Return the node indices of two triangles for each cell of a mesh, one column a triangle."""
    index = np.arange(shape[0] * shape[1]).reshape(shape)
    corners = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
    return np.hstack([np.reshape([corners[k] for k in face], (3, -1)) for face in ((0, 1, 3), (2, 3, 1))])


def _side_by_side(arrays: Iterable[Array]) -> Array:
    """Return arrays of one shape, stacked along a new last axis. Each stays whole in memory, as packing writes it."""
    stacked = np.array(list(arrays))
    return stacked.transpose(*range(1, stacked.ndim), 0)


def _cells_touching(nodes: BoolArray) -> BoolArray:
    """Return for each of `_triangles` whether its cell has one of these nodes at a corner."""
    return np.tile((nodes[:-1, :-1] | nodes[:-1, 1:] | nodes[1:, 1:] | nodes[1:, :-1]).ravel(), 2)


class Scene:
    """One box, and what is drawn in it."""

    def __init__(self, title: str, x: Axis, y: Axis, z_title: str, box: Range) -> None:
        self.title, self.x, self.y, self.z_title = title, x, y, z_title
        self.box = (float(max(box[0], -TALLEST)), float(min(box[1], TALLEST)))
        self.traces: list[Properties] = []
        self._nodes = (x.values, y.values) if x.values.ndim == 2 else np.meshgrid(x.values, y.values)

    def _clip(self, z: Numbers) -> Array:
        return np.asarray(np.minimum(np.maximum(z, self.box[0]), self.box[1]))

    def _hover(self, *lines: str) -> str:
        place = f"{self.x.symbol} = %{{x:.6~g}}, {self.y.symbol} = %{{y:.6~g}}"
        return "<br>".join([place, *lines]) + "<extra></extra>"

    def _download(self, series: str, names: Iterable[str]) -> Properties:
        columns = [[self.x.symbol, "x"], [self.y.symbol, "y"], *([name, index] for index, name in enumerate(names))]
        return {"series": series, "columns": columns}

    def _surface_trace(self, series: str, z: Array, values: Mapping[str, Array]) -> Properties:
        return {
            "type": "surface",
            "x": self.x.values,
            "y": self.y.values,
            "z": self._clip(z),
            "customdata": _side_by_side(values.values()),
            "hovertemplate": self._hover(*value_lines(values)),
            "meta": self._download(series, values),
        }

    def surface(
        self,
        series: str,
        z: Array,
        colour: Array,
        values: Mapping[str, Array],
        hole: Flags = False,
        glass: BoolArray | None = None,
    ) -> None:
        """Add the main surface. Hover and downloads give `values`, which are never clipped.

        It is see-through around the nodes in `glass`, so that a tall ridge does not hide what is behind it.
        """
        colour = np.fmax(np.fmin(colour, _BEYOND_ANY_SCALE), -_BEYOND_ANY_SCALE).astype(np.float32)
        solid = z if glass is None else np.where(glass, np.nan, z)
        self.traces.append(
            {**self._surface_trace(series, solid, values), "surfacecolor": colour, "coloraxis": "coloraxis"}
        )
        if glass is not None and glass.any():
            faces = _triangles(z.shape)[:, _cells_touching(glass)]
            self.traces.append(self._facets(faces, z, colour, values, flat=False) | _SEE_THROUGH)
        self._mark_off_scale(z, values, hole)

    def tiles(
        self, series: str, z: Array, category: Array, values: Mapping[str, Array], hole: Flags, glass: BoolArray
    ) -> None:
        """Add a surface with one category's colour on each facet, since a blend could look like a third category."""
        faces, clear = _triangles(z.shape), _cells_touching(glass)
        facets = self._facets(faces[:, ~clear], z, category, values, flat=True)
        self.traces.append({**facets, "meta": self._download(series, values)})
        if clear.any():
            self.traces.append(self._facets(faces[:, clear], z, category, values, flat=True) | _SEE_THROUGH)
        self._mark_off_scale(z, values, hole)

    def _facets(
        self, faces: IntArray, z: Array, colour: Array, values: Mapping[str, Array], *, flat: bool
    ) -> Properties:
        """Return a trace of some of the triangles, coloured by node, or if `flat`, each by its first corner.

        It lists every node, used or not, since packing writes the arrays that it shares with the surface only once.
        """
        faces, lines = faces[:, ~np.isnan(z.ravel()[faces]).any(axis=0)], value_lines(values)
        if flat:  # the last value is the category, and the browser writes its name
            lines[-1] = f"%{{customdata[{len(lines) - 1}]:d}}"
        return {
            "type": "mesh3d",
            "x": self._nodes[0].ravel(),
            "y": self._nodes[1].ravel(),
            "z": np.fmin(np.fmax(z.ravel(), self.box[0]), self.box[1]),
            **dict(zip("ijk", faces.astype(np.uint16), strict=True)),
            "intensity": (colour.ravel()[faces[0]] if flat else colour.ravel()).astype(np.float32),
            "intensitymode": "cell" if flat else "vertex",
            "coloraxis": "coloraxis",
            "customdata": _side_by_side(value.ravel() for value in values.values()),
            "hovertemplate": self._hover(*lines),
        }

    def _mark_off_scale(self, z: Array, values: Mapping[str, Array], hole: Flags) -> None:
        for name, cells, symbol, shown in (
            ("off the scale", (z < self.box[0]) | (z > self.box[1]), "diamond", values),
            ("not finite", np.isnan(z) & ~np.asarray(hole), "x", {}),
        ):
            if (nodes := _thinned(cells)).size:
                x, y, height = (array.ravel()[nodes] for array in (*self._nodes, z))
                marker = {"color": BEYOND, "size": 7, "symbol": symbol}
                self._points(
                    name,
                    (x, y, np.fmax(np.fmin(height, self.box[1]), self.box[0])),
                    mode="markers",
                    marker=marker,
                    customdata=_side_by_side(value.ravel()[nodes] for value in values.values()),
                    hovertemplate=self._hover(f"<b>{name}</b>", *value_lines(shown)),
                )

    def veil(
        self, name: str, z: Array, colour: str = GREY, opacity: float = 0.55, values: Mapping[str, Array] = {}
    ) -> None:
        """Add a see-through surface of one colour. Hover and downloads give `values`, or else z."""
        look = {"colorscale": [[0, colour], [1, colour]], "showscale": False, "opacity": opacity, "name": name}
        self.traces.append({**self._surface_trace(name, z, values or {name: z}), **look})

    def hole(self, x: Array, y: Array, cells: BoolArray, name: str, tag: str = "no price") -> None:
        """Dot and label the cells of the grid (x, y) where there is nothing to draw."""
        if not cells.any():
            return
        rows, columns = np.divmod(_thinned(cells), x.size)
        x, y = x[columns], y[rows]
        marker = {"color": GREY, "size": 5, "symbol": "square"}
        floor = self._clip(np.full(x.size, -np.inf))
        self._points(name, (x, y, floor), mode="markers", marker=marker, hovertemplate=self._hover(f"<b>{name}</b>"))
        # The surface may hide the floor, so the label is at the top of the box, with a line down to the dots.
        place = (np.full(2, x.mean()), np.full(2, y.mean()), np.array(self.box[::-1]))
        self._points("", place, mode="lines+text", text=[tag], line={"color": GREY, "width": 1}, hoverinfo="skip")

    def _points(self, name: str, place: Sequence[Array], **look: object) -> None:
        self.traces.append({"type": "scatter3d", "name": name, **dict(zip("xyz", place, strict=True)), **look})

    def curve(self, name: str, x: Array, y: Array, z: Numbers, colour: str) -> None:
        if x.size:
            z = self._clip(np.broadcast_to(z, x.shape) + 0.005 * (self.box[1] - self.box[0]))
            self._points(name, (x, y, z), mode="lines", line={"color": colour, "width": 3}, hoverinfo="skip")

    def pin(
        self, x: float, y: float, z: float, name: str = "scenario", colour: str = INK, *, floor_to_lid: bool = True
    ) -> None:
        """Add a vertical line with a marker at height z. If `floor_to_lid`, it goes on to the top of the box."""
        heights = self._clip(np.array([-np.inf, -np.inf if np.isnan(z) else z, np.inf if floor_to_lid else z]))
        self._points(
            name,
            (np.full(3, x), np.full(3, y), heights),
            mode="lines+markers",
            line={"color": colour, "width": 2},
            marker={"color": colour, "size": [0, 11, 5], "line": {"color": "#FFFFFF", "width": 1.5}},
            hoverinfo="skip",
        )

    def layout(self, eye: Sequence[float], shaped_for: Sequence[float]) -> Properties:
        return {
            "xaxis": self.x.layout(),
            "yaxis": self.y.layout(),
            "zaxis": {"title": {"text": self.z_title}, "range": self.box},
            "aspectmode": "manual",
            "aspectratio": {"x": 4.2 if shaped_for == FRONT else 1.4, "y": 1.2, "z": 0.8},  # the browser fits it
            "camera": {"eye": dict(zip("xyz", eye, strict=True))},
        }


def _thinned(cells: BoolArray) -> IntArray:
    nodes = np.flatnonzero(cells)
    return nodes if nodes.size <= MOST_MARKS else nodes[np.linspace(0, nodes.size - 1, MOST_MARKS).astype(int)]


def scenes(
    panels: Sequence[Scene], colours: Properties, eye: Sequence[float], shaped_for: Sequence[float] | None = None
) -> Figure:
    """Return a figure of one, two or four scenes, with one colour scale and one camera, which opens at `eye`.

    The box is shaped to fill its panel as seen from `shaped_for`, or else from `eye`. A link's camera is measured
    against that box, so a chart that is to open from a new direction keeps its released one here.
    """
    shaped_for = shaped_for or eye
    meta = {"titles": [panel.title for panel in panels], "shapedFor": dict(zip("xyz", shaped_for, strict=True))}
    layout: Properties = {"coloraxis": colours, "meta": meta}
    traces = []
    for index, panel in enumerate(panels):
        name = f"scene{index + 1 if index else ''}"
        layout[name] = panel.layout(eye, shaped_for)
        traces += [{**trace, "scene": name} for trace in panel.traces]
    return {"data": traces, "layout": layout}
