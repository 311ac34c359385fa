"""Price surfaces of several methods over any two parameters."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.ndimage import distance_transform_edt

from vgcore.arrays import Array, BoolArray, Numbers
from vgcore.blackscholes import has_vega
from vgcore.diagnosis import CAUSES
from vgcore.wording import brief
from vgdash.figures import Figure, Properties
from vgdash.figures.plots import Plot, side_by_side
from vgdash.figures.surfaces import EYE, Scene, scenes
from vgdash.figures.theme import (
    ALARM,
    BORDER,
    CAUSE_COLOURS,
    INK,
    category_colours,
    error_colours,
    method_colour,
    tolerance_colours,
    volatility_colours,
)
from vgdash.settings.grids import DAMPED, METHOD_NAMES
from vgdash.settings.kinds import Range
from vgdash.settings.scenario import PARAMETERS, Scenario
from vgdash.text import captions, explain, verdicts
from vgdash.text.finding import Finding
from vgdash.text.verdicts import Extent, Fix
from vgdash.text.wording import money, table, typeset
from vgdash.views import View, axes, compute, error_range, extent
from vgdash.views.compute import Progress
from vgdash.views.plane import Plane

NEGLIGIBLE = 1e-10  # of the spot: below this, the cause of an error is of no interest
TOWERING = 0.15  # of the box: a surface that stands this far above the exact one is drawn see-through
NO_VOLATILITY, NO_VEGA = "no implied volatility", "vega too small to say"
LEAST_POINTS = 1e-12  # of volatility, on a log scale
WALL = "α = α<sub>max</sub>"
_CAUSE_KEY = f"cause ({', '.join(f'{code} {name}' for code, name in enumerate((*CAUSES, 'negligible')))})"


class Priced(NamedTuple):
    """A method's prices over a plane, those that they are measured against, and the exact ones."""

    key: str
    plane: Plane
    prices: Array
    target: Array
    exact: Array
    in_unit: Array  # the gap in the scenario's unit

    @property
    def gap(self) -> Array:
        return self.prices - self.target

    @property
    def hole(self) -> BoolArray:
        return np.isnan(self.exact)


class Panel(NamedTuple):
    """What one panel shows, as a surface or as a map."""

    priced: Priced
    series: str
    title: str
    card: str
    height: Array
    colour: Array
    values: dict[str, Array]
    at_marker: float


def shown_methods(scenario: Scenario) -> list[str]:
    if scenario.view == "difference":
        return [scenario.minuend, scenario.subtrahend]
    return [key for number, key in enumerate(scenario.panels, 1) if scenario.enlarge in ("none", str(number))]


@np.errstate(all="ignore")
def picture(
    scenario: Scenario,
    dragging: str | None = None,
    progress: Progress = compute.quietly,
    *,
    eye: tuple[float, ...] = EYE,
    fix: Fix | None = None,
) -> View:
    """Compare's chart. `fix` is the one that has just led to this scenario."""
    scenario = scenario.with_own_grids()
    stage, keys = _Stage(scenario, dragging, progress), shown_methods(scenario)
    difference = scenario.view == "difference"
    panels = [stage.difference(*keys)] if difference else [stage.panel(key, fix) for key in keys]
    compared = list(dict.fromkeys(keys if difference else scenario.panels))
    return View(
        "compare",
        stage.maps(panels) if scenario.flat else stage.surfaces(panels, eye),
        _sentence(scenario, {key: stage.finding(key) for key in compared}),
        f"{scenario.x} {scenario.y}" if scenario.flat else "",
        click=(scenario.x, scenario.y),
        cards=tuple(panel.card for panel in panels),
        texts={} if dragging else {"causes": _causes_in_full(scenario, compared)},
        methods=tuple(keys),
        solo=Scenario.enlarge.name if len(panels) > 1 else None,
        scenario=scenario,
    )


def _log_size(scenario: Scenario, gap: Numbers) -> Array:
    floor = error_range(scenario)[0] if scenario.unit == "currency" else LEAST_POINTS
    return np.log10(np.maximum(np.abs(gap), floor))


def _span(*arrays: Array) -> Range:
    """Return the least and the largest finite value."""
    finite = np.concatenate([array[np.isfinite(array)] for array in arrays])
    return (float(finite.min()), float(finite.max())) if finite.size else (0.0, 0.0)


@dataclass
class _Stage:
    """Prices and draws the panels of one scenario."""

    scenario: Scenario
    dragging: str | None
    progress: Progress

    @cached_property
    def plane(self) -> Plane:
        return extent.whole_plane(self.scenario)

    def _plane_for(self, *keys: str) -> Plane:
        return extent.drawn_plane(self.scenario, *keys, dragging=self.dragging is not None)

    def finding(self, key: str) -> Finding:
        return (compute.brief_finding if self.dragging else compute.finding)(self.scenario, key)

    def _priced(self, key: str, target: str) -> Priced:
        s, plane = self.scenario, self._plane_for(key, target)
        prices, other, exact = (compute.surface(s, plane, name, self.progress) for name in (key, target, "reference"))
        return Priced(key, plane, prices, other, exact, extent.gaps(s, plane, prices, other))

    def _of_nodes(self, priced: Priced) -> Extent | None:
        return extent.of_nodes(self.scenario, priced.plane, priced.gap, priced.in_unit, priced.hole)

    def _numbers(self, key: str) -> str:
        s = self.scenario
        return verdicts.numbers(self.finding(key), compute.at_marker(s, key) if s.unit == "volatility" else None)

    def _card(self, key: str, over_all: Extent | None = None, fix: Fix | None = None) -> str:
        s = self.scenario
        return verdicts.card(s, key, self.finding(key), self._numbers(key), method_colour(key), over_all, fix)

    def _values(self, priced: Priced, name: str) -> dict[str, Array]:
        return {f"{name} in volatility points": priced.in_unit} if self.scenario.unit == "volatility" else {}

    def panel(self, key: str, fix: Fix | None) -> Panel:
        s, priced, found = self.scenario, self._priced(key, "reference"), self.finding(key)
        values = {"price": priced.prices, "exact": priced.exact, "error": priced.gap, **self._values(priced, "error")}
        colour = size = _log_size(s, priced.in_unit)
        main_cause = ""
        if s.view == "cause":
            self.progress(0.5, f"Finding the causes for {METHOD_NAMES[key]}")
            causes, wrong = (
                compute.causes(s, priced.plane, key),
                ~(np.abs(priced.gap) <= s.allowed_error) & ~priced.hole,
            )
            colour = values[_CAUSE_KEY] = np.where(np.abs(priced.gap) < NEGLIGIBLE * s.spot, float(len(CAUSES)), causes)
            if wrong.any():
                main_cause = CAUSES[np.bincount(causes[wrong], priced.plane.mesh.area[wrong]).argmax()]
        height, at_marker = priced.prices, found.price
        if s.view == "error":
            height, at_marker = size, float(_log_size(s, compute.at_marker(s, key)))
        over_all = self._of_nodes(priced) if self.dragging else extent.searched(s, key)
        name, grid = METHOD_NAMES[key], captions.grid(s.pricer(key))
        lines = [f"<b>{name}</b>: {self._numbers(key)}", typeset(verdicts.verdict(s, key, found).replace("*", ""))]
        title = "<br>".join([*lines, verdicts.summary(s, over_all, main_cause)])
        summary = verdicts.summary(s, over_all, main_cause, clickable=not self.dragging)
        card = f'{self._card(key, over_all, fix)}<small>{summary}</small><small class="vg-grid">{grid}</small>'
        return Panel(priced, name, title, card, height, colour, values, at_marker)

    def difference(self, first: str, second: str) -> Panel:
        s, priced = self.scenario, self._priced(first, second)
        names = METHOD_NAMES[first], METHOD_NAMES[second]
        values = {"difference": priced.gap, f"{names[0]} price": priced.prices, f"less {names[1]}": priced.target}
        title = f"<b>{names[0]} less {names[1]}</b><br>{verdicts.summary(s, self._of_nodes(priced))}"
        grids = {key: f'<small class="vg-grid">{captions.grid(s.pricer(key))}</small>' for key in (first, second)}
        cards = "".join(f"<div>{self._card(key)}{grid}</div>" for key, grid in grids.items())
        card = f"<section>{cards}</section><small>{title.replace('<br>', '. ')}</small>"
        at_marker, values = (
            compute.at_marker(s, first) - compute.at_marker(s, second),
            values | self._values(priced, "difference"),
        )
        return Panel(priced, "difference", title, card, priced.in_unit, _log_size(s, priced.in_unit), values, at_marker)

    def _unmeasured(self, priced: Priced) -> dict[str, BoolArray]:
        """Return the nodes that have a price but no error in volatility, by the reason."""
        s = self.scenario
        if s.unit == "currency" or s.view == "cause":
            return {}
        flat = ~(priced.hole | np.asarray(has_vega(priced.exact, *s.swept(priced.plane.sweep())[1:], s.kind)[1], bool))
        return {NO_VEGA: flat, NO_VOLATILITY: np.isnan(priced.in_unit) & ~flat & ~priced.hole}

    def _colours(self) -> Properties:
        s = self.scenario
        if s.view == "cause":
            return category_colours("", {**CAUSE_COLOURS, f"below {brief(NEGLIGIBLE * s.spot, 1)}": "#BBBBBB"})
        if s.unit == "volatility":
            return volatility_colours()
        if s.view == "difference":
            return error_colours(s.spot, "size of the difference")
        return tolerance_colours(s.tolerance) if s.tolerance else error_colours(s.spot)

    def _box(self, panels: list[Panel]) -> Range:
        """Return the range of heights. The exact prices set it, unless the scale is free."""
        s, (least, most) = self.scenario, _span(compute.surface(self.scenario, self._plane_for(), "reference"))
        heights, top = _span(*(panel.height for panel in panels)), max(1.15 * most, 1e-12 * s.spot)
        if s.view == "error":
            top = np.log10(max(top, s.allowed_error)) if s.unit == "currency" else 2.0
            return float(_log_size(s, 0.0)) - 0.1, max(top, heights[1] if s.free_scale else top) + 0.1
        if s.view == "difference":
            sizes = np.abs(panels[0].height)
            reach = 1.05 * max(
                _span(sizes if s.free_scale else sizes[sizes <= (most if s.unit == "currency" else 100)])[1],
                1e-15 * s.spot,
            )
            return -reach, reach
        span = max(most - least, 1e-6 * most, 1e-12 * s.spot)
        low, high = least - 0.25 * span, most + 0.2 * span
        low = low if low > 0.1 * span else -0.01 * span  # nearly at 0: show 0
        return (min(low, heights[0]), max(high, heights[1])) if s.free_scale else (low, high)

    def surfaces(self, panels: list[Panel], eye: tuple[float, ...]) -> Figure:
        s, plane, box = self.scenario, self.plane, self._box(panels)
        wall_x, wall_y = plane.border(s)
        prices_view = s.view not in ("error", "difference")
        # The curve lies on the exact surface where that is drawn. On the lid, nothing can hide it.
        on_surface: list[Numbers] = (
            [compute.prices(s, "reference", {plane.x: wall_x, plane.y: wall_y})] if prices_view else []
        )
        dots = plane._replace(size=15)
        undefined = np.broadcast_to(np.asarray(s.swept(dots.sweep()).model.alpha_max) <= 0, (dots.size, dots.size))
        drawn = []
        for panel in panels:
            priced, z_title = panel.priced, {"error": "log₁₀ error", "difference": "difference"}.get(s.view, "price")
            scene = Scene(panel.title, *axes(priced.plane), z_title, box)
            glass = priced.plane.mesh.walled & (s.view != "error") & (priced.gap > TOWERING * (box[1] - box[0]))
            draw = scene.tiles if s.view == "cause" else scene.surface
            unmeasured = self._unmeasured(priced)
            lacking = np.logical_or.reduce([np.zeros_like(glass), *unmeasured.values()])
            draw(panel.series, panel.height, panel.colour, panel.values, priced.hole | lacking, glass | lacking)
            for reason, nodes in unmeasured.items():
                scene.hole(priced.plane.xs, priced.plane.ys, nodes, reason, reason)
            if s.view == "overlay":
                scene.veil("exact", priced.exact)
            for height in [*on_surface, np.inf] if priced.key in DAMPED or not prices_view else on_surface:
                scene.curve(WALL, wall_x, wall_y, height, BORDER)
            if s.free_scale and glass.any():  # a spike can be too thin to see
                top = np.argmax(np.nan_to_num(panel.height, nan=-np.inf, posinf=-np.inf))
                x, y = (np.broadcast_to(nodes, glass.shape).flat[top] for nodes in priced.plane.mesh[:2])
                scene.pin(x, y, panel.height.flat[top], "the highest point", ALARM, floor_to_lid=False)
            scene.hole(dots.xs, dots.ys, undefined, explain.NO_PRICE)
            scene.pin(s.numbers[plane.x], s.numbers[plane.y], panel.at_marker, "marker")
            drawn.append(scene)
        return scenes(drawn, self._colours(), eye)

    def maps(self, panels: list[Panel]) -> Figure:
        s, plots = self.scenario, []
        wall, edge = self.plane.border(s), self.plane.border(s, martingale=True)
        for panel in panels:
            plane, hole = panel.priced.plane, panel.priced.hole
            titles = (PARAMETERS[name].short_title for name in (plane.x, plane.y))
            plot = Plot(*titles, title=panel.title, x_range=plane.x_range, y_range=plane.y_range)
            holes = {"no price": hole, **self._unmeasured(panel.priced)}
            colour = np.where(
                np.logical_or.reduce(list(holes.values())), np.nan, np.nan_to_num(panel.colour, nan=99, posinf=99)
            )
            plot.map(plane.xs, plane.ys, colour, panel.series, values=panel.values)
            plot.line(*wall, WALL, BORDER, clip="none", download=False)
            plot.line(*edge, "the martingale edge", INK, clip="none", download=False)
            for reason, nodes in holes.items():
                if nodes.any():
                    plot.note(*_inside(plane, nodes), reason)
            plot.points(s.numbers[plane.x], s.numbers[plane.y], "marker", download=False)
            plots.append(plot)
        return side_by_side(plots, self._colours())


def _inside(plane: Plane, nodes: BoolArray) -> tuple[float, float]:
    """Return a point deep inside the largest patch of some nodes, for its label."""
    row, column = np.unravel_index(np.argmax(distance_transform_edt(np.pad(nodes, 1))[1:-1, 1:-1]), nodes.shape)
    return plane.xs[column], plane.ys[row]


def _sentence(scenario: Scenario, found: dict[str, Finding]) -> str:
    if not scenario.defined:
        return explain.no_price(scenario)
    keys = list(found)
    where = (
        "At the marker" if extent.marker_is_inside(scenario) else "At the marker, which is outside these axis ranges,"
    )
    alpha = f" and {explain.alpha_verdict(scenario)}" if any(key in DAMPED for key in keys) else ""
    exact = money(found[keys[0]].exact)
    return f"{where} the exact {scenario.kind} is **{exact}**{alpha}: {verdicts.who_is_off(scenario, found)}."


def _causes_in_full(scenario: Scenario, keys: list[str]) -> str:
    found = {key: compute.finding(scenario, key) for key in keys}
    rows = (
        [METHOD_NAMES[key], verdicts.numbers(one), explain.in_full(scenario, key, one)] for key, one in found.items()
    )
    return table(["Method", "At the marker", "Why"], rows, "prose")
