"""3D surfaces in boxes of a set height, with whatever leaves the box marked."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from vgcore.arrays import Array, BoolArray, Flags, Numbers
from vgdash.figures import Figure, Properties
from vgdash.figures.theme import ALARM, GREY, INK, LEGEND, one_legend_entry_a_name, title_above

EYE = (-0.55, -2.3, 1.05)
_TAG = {"showarrow": False, "xanchor": "left", "xshift": 8, "bgcolor": "#666666", "font": {"color": "#FFFFFF"}}
TALLEST = 1e30  # WebGL works in single precision


class Axis(NamedTuple):
    """An axis of a scene. `symbol` names it in hover text and in downloads."""

    symbol: str
    title: str
    values: Array


def _value_lines(names: Iterable[str]) -> list[str]:
    return [f"{name}: %{{customdata[{index}]:.7~g}}" for index, name in enumerate(names)]


class Scene:
    """One box, and what is drawn in it."""

    def __init__(self, title: str, x: Axis, y: Axis, z_title: str, box: tuple[float, float]) -> None:
        self.title, self.x, self.y, self.z_title = title, x, y, z_title
        self.box = (float(max(box[0], -TALLEST)), float(min(box[1], TALLEST)))
        self.traces: list[Properties] = []
        self.tags: list[Properties] = []
        self._grid = np.meshgrid(x.values, y.values)

    def _clip(self, z: Numbers) -> Array:
        # WebGL drops what lies exactly on a face of the box.
        low, high = self.box
        return np.clip(z, low + 2e-3 * (high - low), high - 2e-3 * (high - low))

    def _hover(self, *lines: str) -> str:
        place = f"{self.x.symbol} = %{{x:.4~g}}, {self.y.symbol} = %{{y:.4~g}}"
        return "<br>".join([place, *lines]) + "<extra></extra>"

    def _sheet(self, series: str, z: Array, values: Mapping[str, Array]) -> Properties:
        columns = [[self.x.symbol, "x"], [self.y.symbol, "y"], *([name, index] for index, name in enumerate(values))]
        return {
            "type": "surface",
            "x": self.x.values,
            "y": self.y.values,
            "z": self._clip(z),
            "customdata": np.stack(list(values.values()), axis=-1),
            "hoverinfo": "text",  # the browser writes the text from `customdata`
            "meta": {"series": series, "columns": columns},
            "contours": {axis: {"highlight": False} for axis in "xyz"},
            "lighting": {"ambient": 0.85, "diffuse": 0.35, "specular": 0.02},
        }

    def surface(self, series: str, z: Array, colour: Array, values: Mapping[str, Array], hole: Flags = False) -> None:
        """The scene's surface. Hover and downloads give `values`, which are never clipped."""
        colour = np.nan_to_num(colour, nan=99, posinf=99, neginf=-99).astype(np.float32)
        self.traces.append({**self._sheet(series, z, values), "surfacecolor": colour, "coloraxis": "coloraxis"})
        self._mark_strays(z, values, hole)

    def tiles(self, series: str, z: Array, category: Array, values: Mapping[str, Array], hole: Flags, key: str) -> None:
        """A surface whose facets each have one category's colour, since a blend would name a third.

        `key` heads the categories' column in downloads.
        """
        index = np.arange(z.size).reshape(z.shape)
        corners = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
        faces = np.hstack([np.reshape([corners[k] for k in face], (3, -1)) for face in ((0, 1, 3), (2, 3, 1))])
        faces = faces[:, ~np.isnan(z.ravel()[faces]).any(axis=0)]
        sheet = self._sheet(series, z, {**values, key: category})
        self.traces.append(
            {
                "type": "mesh3d",
                "x": self._grid[0].ravel(),
                "y": self._grid[1].ravel(),
                "z": np.nan_to_num(self._clip(z).ravel()),
                **dict(zip("ijk", faces, strict=True)),
                "intensity": category.ravel()[faces[0]],
                "intensitymode": "cell",
                "coloraxis": "coloraxis",
                "customdata": np.reshape([*values.values(), category], (-1, z.size)).T,
                "hovertemplate": self._hover(*_value_lines(values)),
                "meta": sheet["meta"],
                "lighting": sheet["lighting"],
            }
        )
        self._mark_strays(z, values, hole)

    def _mark_strays(self, z: Array, values: Mapping[str, Array], hole: Flags) -> None:
        broken = np.isnan(z) & ~np.asarray(hole)
        for name, cells, symbol in (
            ("off the scale", (z < self.box[0]) | (z > self.box[1]), "diamond"),
            ("not finite", broken, "x"),
        ):
            if cells.any():
                height = self._clip(np.where(broken, np.inf, z))
                self._dots(name, cells, height, {"color": ALARM, "size": 2.5, "symbol": symbol})
                self.traces[-1] |= {
                    "customdata": np.stack([value[cells] for value in values.values()], axis=-1),
                    "hovertemplate": self._hover(
                        f"<b>{name}</b>", *(_value_lines(values) if cells is not broken else ())
                    ),
                }

    def veil(self, name: str, z: Array, colour: str = GREY, opacity: float = 0.55) -> None:
        """A see-through surface of one colour."""
        look = {"colorscale": [[0, colour], [1, colour]], "showscale": False, "opacity": opacity, "name": name}
        self.traces.append({**self._sheet(name, z, {name: z}), **look})

    def hole(self, cells: BoolArray, name: str, tag: str = "no price") -> None:
        """Mark and label the cells where there is nothing to draw."""
        if cells.any():
            self._dots(
                name, cells, self._clip(np.full(cells.shape, -np.inf)), {"color": GREY, "size": 2, "symbol": "square"}
            )
            self.traces[-1]["hovertemplate"] = self._hover(f"<b>{name}</b>")
            self.tags.append({"x": self._grid[0][cells].mean(), "y": self._grid[1][cells].mean(), "text": tag})

    def _dots(self, name: str, cells: BoolArray, z: Array, marker: Properties) -> None:
        x, y = self._grid
        self.traces.append(
            {
                "type": "scatter3d",
                "mode": "markers",
                "name": name,
                "x": x[cells],
                "y": y[cells],
                "z": z[cells],
                "marker": marker,
            }
        )

    def curve(self, name: str, x: Array, y: Array, z: Numbers, colour: str) -> None:
        if x.size:
            z = self._clip(np.broadcast_to(z, x.shape) + 0.01 * (self.box[1] - self.box[0]))
            line = {"color": colour, "width": 7}
            self.traces.append(
                {
                    "type": "scatter3d",
                    "mode": "lines",
                    "name": name,
                    "x": x,
                    "y": y,
                    "z": z,
                    "line": line,
                    "hoverinfo": "skip",
                }
            )

    def pin(self, x: float, y: float, z: float, name: str = "scenario", colour: str = INK) -> None:
        """A pole through the box, with a bead at height z."""
        heights = self._clip(np.array([-np.inf, -np.inf if np.isnan(z) else z, np.inf]))
        self.traces.append(
            {
                "type": "scatter3d",
                "mode": "lines+markers",
                "name": name,
                "x": np.full(3, x),
                "y": np.full(3, y),
                "z": heights,
                "line": {"color": colour, "width": 4},
                "marker": {"color": colour, "size": [1, 20, 8], "opacity": 1, "line": {"color": "#FFFFFF", "width": 1}},
                "hoverinfo": "skip",
            }
        )

    def _height_ticks(self) -> Properties:
        """Round heights, without the lowest, which would collide with another axis's last label."""
        low, high = self.box
        unit = 10 ** np.floor(np.log10((high - low) / 4))
        step = next(unit * size for size in (1, 2, 5, 10) if unit * size >= (high - low) / 4)
        ticks = step * np.arange(np.ceil((low + 0.12 * (high - low)) / step), np.floor(high / step) + 1)
        return {"tickvals": ticks}

    def layout(self, eye: Sequence[float]) -> Properties:
        def axis(title: str, bounds: Iterable[float]) -> Properties:
            look = {
                "gridcolor": "#999999",
                "zeroline": False,
                "showspikes": False,
                "nticks": 5,
                "exponentformat": "e",
                "minexponent": 6,
                "tickangle": 0,
            }
            return {"title": {"text": title}, "range": list(bounds), **look}

        return {
            "xaxis": axis(self.x.title, self.x.values[[0, -1]]),
            "yaxis": {**axis(self.y.title, self.y.values[[0, -1]]), "nticks": 4},
            "zaxis": {**axis(self.z_title, self.box), **self._height_ticks()},
            "aspectmode": "manual",
            "aspectratio": {"x": 2.2 if eye == EYE else 1.3, "y": 1.2, "z": 0.8},  # the browser narrows x to fit
            "camera": {
                "eye": dict(zip("xyz", eye, strict=True)),
                "center": {"x": 0, "y": 0, "z": -0.3},
                "up": {"x": 0, "y": 0, "z": 1},
            },
            "dragmode": "turntable",
            # Holes lie towards large x. Seen from the other side, their floor is hidden, so the tag floats.
            "annotations": [{**tag, **_TAG, "z": self.box[0 if eye[0] > 0 else 1]} for tag in self.tags],
        }


def scenes(panels: Sequence[Scene], colours: Properties, eye: Sequence[float] = EYE) -> Figure:
    """One, two or four scenes, with one colour scale and one camera."""
    columns, rows = min(len(panels), 2), (len(panels) + 1) // 2
    titles: list[Properties] = []
    layout: Properties = {
        "coloraxis": colours,
        "legend": LEGEND,
        "showlegend": True,
        "margin": {"l": 0, "r": 80, "t": 4, "b": 30},
        "annotations": titles,
    }
    traces, title_room = [], 0.045
    for index, panel in enumerate(panels):
        name, (row, column) = f"scene{index + 1 if index else ''}", divmod(index, columns)
        top = 1 - row / rows - title_room
        domain = {"x": [column / columns, (column + 1) / columns], "y": [1 - (row + 1) / rows, top]}
        layout[name] = {**panel.layout(eye), "domain": domain}
        titles.append(title_above(panel.title, (column + 0.5) / columns, top))
        traces += [{**trace, "scene": name} for trace in panel.traces]
    return {"data": one_legend_entry_a_name(traces), "layout": layout}
