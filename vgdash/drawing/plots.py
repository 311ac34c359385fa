"""Flat charts: lines, points and maps. The browser arranges their panels."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from vgcore.numerics.arrays import Array, BoolArray, IntArray, NumbersLike
from vgdash.drawing import Figure, Properties
from vgdash.drawing.theme import ALARM, GAIN, GREY, GRID, HOLE, INK, LOSS, labelled, tinted, value_lines
from vgdash.scenario.kinds import Range
from vgdash.scenario.shared import Scenario
from vgdash.text.maturities import MATURITY_TITLE, is_wide, maturity_ticks
from vgdash.text.wording import cent, signed

WASH = tinted(ALARM, 0.13)  # over the part of a plot in which a price is off
_BEYOND_ANY_AXIS = 1e300
_BAR_PIXELS = 24
_NO_GRID: Properties = {"showgrid": False, "zeroline": False}


@dataclass(eq=False)
class Plot:
    """One pair of axes, and what is drawn on it. An axis of maturities over a wide range is always logarithmic."""

    x_title: str
    y_title: str
    _: KW_ONLY
    title: str = ""
    log: str = ""  # the logarithmic axes: "x", "y" or "xy"
    x_range: Range | None = None
    y_range: Range | None = None
    x_ticks: Sequence[float] = ()
    y_ticks: Sequence[float] = ()

    def __post_init__(self) -> None:
        self._dated = [
            name
            for name, title, ends in (("x", self.x_title, self.x_range), ("y", self.y_title, self.y_range))
            if title in (Scenario.maturity.title, Scenario.maturity.short_title) and ends and is_wide(ends)
        ]
        self.log += "".join(self._dated)
        self._has_a_tolerance = False
        self._names: dict[float, str] = {}  # that label the rows in place of numbers
        self._drawn: dict[str, list[Array]] = {"x": [], "y": []}
        self.traces: list[Properties] = []
        self.shapes: list[Properties] = []
        self.notes: list[Properties] = []

    def line(
        self,
        x: NumbersLike,
        y: NumbersLike,
        name: str,
        colour: str = INK,
        dash: str = "solid",
        *,
        mode: str = "lines",
        width: float = 3,
        size: float = 7,
        symbol: str = "circle",
        listed: bool = True,
        clip: str = "both",
        download: bool = True,
        beside: str = "",
    ) -> None:
        """Draw a series. `clip` names the ends of the range that hold it back: "both", "top" or "none".

        What is held back is marked as off the scale, except at the floor of a log axis, which stands for 0. A guide
        is hidden with the series that it stands `beside`.
        """
        x, y = np.broadcast_arrays(*np.atleast_1d(np.asarray(x, float), np.asarray(y, float)))
        shown = y
        if self.y_range is not None and clip != "none":
            low, high = self.y_range[0] if clip == "both" else -np.inf, self.y_range[1]
            shown = np.clip(y, low, high)
            outside = (y > high) | ((y < low) & ("y" not in self.log))
            if outside.any():
                marker = {"color": ALARM, "size": 8, "symbol": "diamond"}
                held: Properties = {"name": "off the scale", "legendgroup": name, "mode": "markers", "marker": marker}
                self._scatter(x[outside], shown[outside], y[outside], name, held)
        look: Properties = {
            "name": name if listed else "",
            "mode": mode,
            "line": {"color": colour, "dash": dash, "width": width},
            "marker": {"color": colour, "size": size, "symbol": symbol, "line": {"width": 2 * ("open" in symbol)}},
        }
        if beside:
            look["legendgroup"] = beside
        if download:
            look["meta"] = {"series": name, "columns": [[self.x_title, "x"], [self.y_title, 0]]}
        self._scatter(x, shown, y, name, look)

    def _scatter(self, x: Array, shown: Array, true: Array, name: str, look: Properties) -> None:
        self._drawn["x"].append(x)
        self._drawn["y"].append(shown)
        hover = f"{name}<br>%{{x:.5~g}}: %{{customdata[0]:.7~g}}<extra></extra>"
        self.traces.append(
            {"type": "scatter", "x": x, "y": shown, "customdata": true[:, None], "hovertemplate": hover, **look}
        )

    def points(
        self,
        x: NumbersLike,
        y: NumbersLike,
        name: str,
        colour: str = INK,
        symbol: str = "circle",
        size: float = 14,
        listed: bool = True,
        download: bool = True,
    ) -> None:
        """Markers, with a white rim that sets them off from a map."""
        self.line(x, y, name, colour, mode="markers", size=size, symbol=symbol, listed=listed, download=download)
        rim = {"color": "#FFFFFF", "width": 1.5 if size > 9 else 0}
        self.traces[-1] |= {
            "cliponaxis": size < 16,
            "marker": {"color": colour, "size": size, "symbol": symbol, "line": rim},
        }

    def bars(self, x: Array, y: Array, name: str) -> None:
        self._drawn["x"].append(x)
        meta = {"series": name, "columns": [[self.x_title, "x"], [self.y_title, "y"]]}
        self.traces.append(
            {"type": "bar", "x": x, "y": y, "name": name, "marker": {"color": "rgba(128,128,128,0.5)"}, "meta": meta}
        )

    def steps(self, edges: Array, heights: Array, name: str, colour: str) -> None:
        """Bars between `edges`, as one outline. Unlike Plotly's bars, a drag can move it without a rebuild."""
        x = np.repeat(edges, 3)[1:-1]
        y = np.r_[0.0, np.column_stack([heights, heights, np.zeros_like(heights)]).ravel()]
        self.area(x, y, name, colour)

    def waterfall(self, parts: Mapping[str, float], total: str) -> None:
        """Draw signed parts as level bars, each starting where the one above it ends, and beneath them their sum."""
        names, values = [*parts, total], np.array([*parts.values(), sum(parts.values())])
        ends, rows = np.r_[np.cumsum(values[:-1]), values[-1]], -np.arange(values.size, dtype=float)
        corners, gaps = np.column_stack([ends - values, ends, np.full(rows.size, np.nan)]), rows.repeat(3)
        joins = ends[:-1].repeat(3), (rows[:-1, None] + [0, -1, np.nan]).ravel()
        self.line(*joins, "", GREY, width=1, listed=False, download=False)
        for colour, is_so in ((GAIN, values > 0), (LOSS, values < 0)):
            bars = np.where(is_so[:, None], corners, np.nan).ravel()
            self.line(bars, gaps, "", colour, width=_BAR_PIXELS, listed=False, download=False, clip="none")
        for trace in self.traces[-3:]:
            trace |= {"hoverinfo": "skip", "hovertemplate": ""}
        right = np.fmax(ends - values, ends)
        low, high = min(float(np.nanmin(corners)), 0.0), max(float(right.max()), 0.0)
        span = high - low or 1.0
        self.x_range, self.y_range = (low - 0.05 * span, high + 0.35 * span), (rows[-1] - 0.6, 0.6)
        self._names = dict(zip(rows, names, strict=True))
        for name, value, x, y in zip(names, values, right, rows, strict=True):
            look: Properties = {"mode": "text", "textposition": "middle right", "cliponaxis": False, "name": ""}
            look |= {
                "text": [f" {signed(value)}" if value else " "],  # Plotly drops an empty text for good
                "meta": {"series": name, "columns": [[self.x_title, 0]]},
            }
            self._scatter(np.array([x]), np.array([y]), np.array([value]), name, look)
            self.traces[-1]["hovertemplate"] = f"{name}: %{{customdata[0]:.7~g}}<extra></extra>"

    def area(self, x: Array, y: Array, name: str, colour: str, width: float = 1) -> None:
        """Draw a line, and shade the area between it and zero."""
        self.line(x, y, name, colour, width=width, clip="none")
        self.traces[-1] |= {"fill": "tozeroy", "fillcolor": tinted(colour, 0.3)}

    def map(
        self,
        x: Array,
        y: Array,
        z: Array | IntArray,
        name: str,
        *,
        smooth: bool = False,
        values: Mapping[str, Array] = {},
        opacity: float = 1,
    ) -> None:
        """Draw a heat map on the figure's colour axis. Hover and downloads give `values`, or else z."""
        lines = value_lines(values) or [f"{name}: %{{z:.3~g}}"]
        columns: list[tuple[str, int | str]] = [(title, index) for index, title in enumerate(values)]
        self.traces.append(
            {
                **_heat_map(x, y, z),
                "opacity": opacity,
                "zsmooth": "fast" if smooth else False,
                "hoverongaps": False,
                "hovertemplate": "<br>".join(["%{x:.3~g}, %{y:.3~g}", *lines]) + "<extra></extra>",
                "meta": {
                    "series": name,
                    "columns": [(self.x_title, "x"), (self.y_title, "y"), *(columns or [(name, "z")])],
                },
                **({"customdata": np.stack(list(values.values()), axis=-1)} if values else {}),
            }
        )

    def backdrop(self, x: Array, y: Array, z: Array, *, smooth: bool) -> None:
        """Draw a heat map that is only to be looked at. A `smooth` one interpolates z, and not its colours."""
        self.traces.append({**_heat_map(x, y, z), "zsmooth": "best" if smooth else False, "hoverinfo": "skip"})

    def tolerance(self, error: float, text: str = "", *, both_ways: bool = False) -> None:
        """Rule a plot of errors at the tolerance, and wash what lies beyond it in the warm colour."""
        self._has_a_tolerance = True
        for sign in (1, -1) if both_ways else (1,):
            low, high = sorted((sign * error, sign * _BEYOND_ANY_AXIS))
            look = {"fillcolor": WASH, "line": {"width": 0}, "label": {"text": ""}}
            self.shapes.append({"type": "rect", "x0": 0, "x1": 1, "y0": low, "y1": high, "across": "x", **look})
        if not both_ways:
            self.rule("y", error, text or cent(error), ALARM)

    def glow(self, x: Array, y: Array, is_off: BoolArray, name: str) -> None:
        """Lay the warm colour along the stretches of a curve that are off. Call it before drawing the curve."""
        shown = np.where(is_off, np.clip(y, *self.y_range or (-np.inf, np.inf)), np.nan)
        self.line(x, shown, name, tinted(ALARM, 0.45), width=14, clip="none", download=False, listed=bool(is_off.any()))

    def rule(self, axis: str, at: float, text: str, colour: str = GREY) -> None:
        """Draw a labelled line across the plot, at a value of the axis "x" or "y"."""
        self._drawn[axis].append(np.array([at]))
        other, place, anchor = ("y", "start", "left") if axis == "x" else ("x", "end", "right")
        label = {"text": text, "textposition": place, "textangle": 0, "xanchor": anchor, "yanchor": "bottom"}
        ends = {f"{axis}0": at, f"{axis}1": at, f"{other}0": 0, f"{other}1": 1}
        line = {"color": colour, "dash": "dot", "width": 2}
        self.shapes.append({"type": "line", **ends, "across": other, "line": line, "label": label})

    def band(self, low: float, high: float, text: str, colour: str = HOLE) -> None:
        """Draw a labelled stretch of x."""
        look = {
            "fillcolor": colour,
            "line": {"width": 0},
            "layer": "below",
            "label": {"text": text, "textposition": "top center"},
        }
        self.shapes.append({"type": "rect", "x0": low, "x1": high, "y0": 0, "y1": 1, "across": "y", **look})

    def note(self, x: float, y: float, text: str, *, on_a_tag: bool = True, **look: object) -> None:
        """Draw a label on a dark tag, which reads on any colour, or else in the page's own ink."""
        place = {axis: math.log10(value) if axis in self.log else value for axis, value in (("x", x), ("y", y))}
        tag = {"bgcolor": "rgba(40,40,40,0.8)", "font": {"color": "#FFFFFF"}} if on_a_tag else {}
        self.notes.append({**place, "text": text, "showarrow": False, **tag, "borderpad": 3, **look})

    @property
    def _has_a_map(self) -> bool:
        return any(trace["type"] == "heatmap" for trace in self.traces)

    def _range(self, name: str) -> Range:
        """Return an axis's range in Plotly's units. It is always stated, so that a drag can tell when it changes."""
        given, log = self.x_range if name == "x" else self.y_range, name in self.log
        values = np.concatenate([np.empty(0), *self._drawn[name]]) if given is None else np.array(given, float)
        values = np.log10(values[values > 0]) if log else values
        values = values[np.isfinite(values)]
        low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
        if name == "y" and log and given and self._has_a_tolerance:
            low, high = self._around_the_errors(low, high)
        if given is None:
            room = max((0.05 if name == "y" else 0.015) * (high - low), 1e-6 * abs(high)) or 1.0
        else:
            # A little room beyond a line's clipping range keeps its off-scale marks whole.
            room = 0.015 * (high - low) if name == "y" and not self._has_a_map else 0.0
        return low - room, high + room

    def _around_the_errors(self, low: float, high: float) -> Range:
        """Narrow a log axis to the errors drawn and the tolerance, in even powers of ten so that it seldom moves."""
        drawn = np.concatenate(self._drawn["y"])
        powers = np.log10(drawn[np.isfinite(drawn) & (drawn > 0)])
        return max(low, 2 * math.floor(powers.min() / 2 - 0.25)), min(high, 2 * math.ceil(powers.max() / 2 + 0.25))

    def axis(self, name: str) -> Properties:
        ends = self._range(name)
        plain_digits = 6 if np.abs(ends).max() > 1 else 4  # a strike of 120,000 needs no power of ten
        title, given_ticks = (self.x_title, self.x_ticks) if name == "x" else (self.y_title, self.y_ticks)
        look: Properties = {
            "title": {"text": MATURITY_TITLE if name in self._dated else title, "standoff": 4},
            "type": "log" if name in self.log else "linear",
            "range": ends,
            "gridcolor": GRID,
            "zerolinecolor": GRID,
            "exponentformat": "power",
            "minexponent": 3 if name in self.log else plain_digits,
            "tickangle": 0,
        }
        if name == "y" and self._names:
            return look | labelled(self._names) | _NO_GRID
        if not title:
            look["visible"] = False
        if self._has_a_map:  # whose cool colours are see-through
            look |= _NO_GRID
        if name in self._dated:
            look |= labelled(maturity_ticks((10 ** ends[0], 10 ** ends[1])))
        elif ticks := [float(f"{tick:.12g}") for tick in given_ticks]:
            look |= labelled({at: f"{at:g}" if name == "x" or at.is_integer() else f"{at:.3g}" for at in ticks})
        elif name in self.log and 1.5 < np.ptp(ends) < (np.inf if name == "x" else 6):
            look["dtick"] = 1  # powers of ten alone
        return look


def _heat_map(x: Array, y: Array, z: Array | IntArray) -> Properties:
    return {"type": "heatmap", "x": x, "y": y, "z": z.astype(np.float32), "coloraxis": "coloraxis"}


def side_by_side(
    plots: Sequence[Plot],
    colours: Properties | None = None,
    *,
    together: bool = False,
    stacked: bool = False,
    shared: bool = False,
) -> Figure:
    """Plots as the panels of one figure. A phone shows one at a time, unless they belong `together`.

    `stacked` ones stand one above the other on any screen. With `shared` axes they are labelled once, and zoom as one.
    """
    notes: list[Properties] = []
    shapes: list[Properties] = []
    layout: Properties = {"annotations": notes, "shapes": shapes, "hovermode": "closest", "bargap": 0}
    titles = [plot.title for plot in plots]
    layout["meta"] = {"titles": titles, "together": together or stacked, "stacked": stacked, "shared": shared}
    if colours:
        layout["coloraxis"] = colours
    traces = []
    for index, plot in enumerate(plots):
        n = str(index + 1) if index else ""
        layout[f"xaxis{n}"] = {**plot.axis("x"), "anchor": f"y{n}"}
        layout[f"yaxis{n}"] = {**plot.axis("y"), "anchor": f"x{n}"}
        refs = {"xref": f"x{n}", "yref": f"y{n}"}
        notes += [{**note, **refs} for note in plot.notes]
        for shape in map(dict, plot.shapes):
            across = shape.pop("across")
            shapes.append({**shape, **refs, f"{across}ref": f"{across}{n} domain"})
        traces += [{**trace, "xaxis": f"x{n}", "yaxis": f"y{n}"} for trace in plot.traces]
    return {"data": traces, "layout": layout}


def blank(text: str) -> Figure:
    """Return a labelled hole where a chart would be."""
    plot = Plot("", "", x_range=(0, 1), y_range=(0, 1))
    plot.band(0, 1, "")
    plot.note(0.5, 0.5, text)
    return side_by_side([plot])
