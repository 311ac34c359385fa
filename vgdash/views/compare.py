"""Price surfaces of several methods over any two parameters."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from vgcore.arrays import Array, BoolArray, Numbers
from vgcore.diagnosis import CAUSES
from vgcore.methods import METHODS
from vgcore.wording import brief
from vgdash.figures import Figure, Properties
from vgdash.figures.plots import Plot, side_by_side
from vgdash.figures.surfaces import EYE, Scene, scenes
from vgdash.figures.theme import ALARM, BORDER, CAUSE_COLOURS, INK, category_colours, error_colours, method_colour
from vgdash.settings.grids import DAMPED, METHOD_NAMES
from vgdash.settings.kinds import Range
from vgdash.settings.scenario import PARAMETERS, Scenario
from vgdash.text import explain, verdicts
from vgdash.text.finding import Finding
from vgdash.text.verdicts import Fix
from vgdash.text.wording import cent, money, table, typeset
from vgdash.views import View, axes, compute, error_range
from vgdash.views.compute import Progress
from vgdash.views.plane import Plane

# The most points along an axis: settled, and in a drag.
SURFACE_POINTS = (Scenario.resolution.high, 13)
CAUSE_POINTS = (41, 13)
QUADRATURE_POINTS = (25, 11)
NEGLIGIBLE = 1e-10  # of the spot: below this, the cause of an error is of no interest
TOWERING = 0.15  # of the box: a surface that stands this far above the exact one is drawn see-through
WALL = "α = α<sub>max</sub>"
_CAUSE_KEY = f"cause ({', '.join(f'{code} {name}' for code, name in enumerate((*CAUSES, 'negligible')))})"


class Priced(NamedTuple):
    """A method's prices over a plane, those that they are measured against, and the exact ones."""

    key: str
    plane: Plane
    prices: Array
    target: Array
    exact: Array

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
    )


def _log_size(scenario: Scenario, gap: Numbers) -> Array:
    return np.log10(np.maximum(np.abs(gap), error_range(scenario)[0]))


def _marker_is_inside(s: Scenario) -> bool:
    return all(low <= s.numbers[name] <= high for name, (low, high) in ((s.x, s.x_range), (s.y, s.y_range)))


def _extent(*arrays: Array) -> Range:
    """The least and the largest finite value."""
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
        s = self.scenario
        return Plane(s.x, s.y, s.x_range, s.y_range, s.resolution)

    def _plane_for(self, *keys: str) -> Plane:
        s = self.scenario
        slow = any(METHODS[key].is_slow for key in keys)
        most = QUADRATURE_POINTS if slow else CAUSE_POINTS if s.view == "cause" else SURFACE_POINTS
        plane = self.plane.at_most(int(most[self.dragging is not None]))
        return plane if s.flat or s.square else plane.laid(s, wall=any(key in DAMPED for key in keys))

    def finding(self, key: str) -> Finding:
        return (compute.brief_finding if self.dragging else compute.finding)(self.scenario, key)

    def _priced(self, key: str, target: str) -> Priced:
        plane = self._plane_for(key, target)
        names = (key, target, "reference")
        return Priced(key, plane, *(compute.surface(self.scenario, plane, name, self.progress) for name in names))

    def panel(self, key: str, fix: Fix | None) -> Panel:
        s, priced, found = self.scenario, self._priced(key, "reference"), self.finding(key)
        values = {"price": priced.prices, "exact": priced.exact, "error": priced.gap}
        colour = size = _log_size(s, priced.gap)
        if s.view == "cause":
            self.progress(0.5, f"Finding the causes for {METHOD_NAMES[key]}")
            negligible = np.abs(priced.gap) < NEGLIGIBLE * s.spot
            colour = np.where(negligible, float(len(CAUSES)), compute.causes(s, priced.plane, key))
            values[_CAUSE_KEY] = colour
        height, at_marker = (size, _log_size(s, found.error)) if s.view == "error" else (priced.prices, found.price)
        summary, name = self._summary(priced, found.error), METHOD_NAMES[key]
        title = f"<b>{name}</b>: {verdicts.numbers(found)}<br>{typeset(verdicts.verdict(s, key, found))}<br>{summary}"
        card = f"{verdicts.card(s, key, found, method_colour(key), fix)}<small>{summary}</small>"
        return Panel(priced, name, title, card, height, colour, values, float(at_marker))

    def difference(self, first: str, second: str) -> Panel:
        s, priced = self.scenario, self._priced(first, second)
        names = METHOD_NAMES[first], METHOD_NAMES[second]
        values = {"difference": priced.gap, f"{names[0]} price": priced.prices, f"less {names[1]}": priced.target}
        found = {key: self.finding(key) for key in (first, second)}
        title = f"<b>{names[0]} less {names[1]}</b><br>{self._summary(priced)}"
        cards = "".join(f"<div>{verdicts.card(s, key, one, method_colour(key))}</div>" for key, one in found.items())
        card = f"<section>{cards}</section><small>{title.replace('<br>', '. ')}</small>"
        at_marker = found[first].price - found[second].price
        return Panel(priced, "difference", title, card, priced.gap, _log_size(s, priced.gap), values, at_marker)

    def _summary(self, priced: Priced, at_marker: float = 0.0) -> str:
        """The whole surface in a line. Nodes crowd towards the curves, so each counts by its area."""
        s, mesh, shown = self.scenario, priced.plane.mesh, ~priced.hole
        sizes, area = np.nan_to_num(np.abs(priced.gap[shown]), nan=np.inf, posinf=np.inf), mesh.area[shown]
        if not area.sum() > 0:
            return "No price anywhere in view"
        wrong = sizes > s.cent
        share = area[wrong].sum() / area.sum()
        percent = "Under 1%" if wrong.any() and share < 0.005 else f"{share:.0%}"
        words = f"{percent} of the area is off by over {cent(s.cent)}"
        if s.view == "cause" and wrong.any():
            by_cause = np.bincount(compute.causes(s, priced.plane, priced.key)[shown][wrong], area[wrong])
            return f"{words}, most by {CAUSES[by_cause.argmax()]}"
        # A grid's first node runs into the branch point at the wall, so any figure there would only measure the mesh.
        if mesh.walled and sizes.max() > s.spot:
            return f"{words}, and hugely along the pink curve"
        worst = np.fmax(sizes.max(), abs(at_marker) if _marker_is_inside(s) else 0.0)
        return f"{words}; worst {brief(worst) if np.isfinite(worst) else '∞'}"

    def _colours(self) -> Properties:
        s = self.scenario
        if s.view == "cause":
            return category_colours("", {**CAUSE_COLOURS, f"below {brief(NEGLIGIBLE * s.spot, 1)}": "#BBBBBB"})
        return error_colours(s.spot, "size of the difference") if s.view == "difference" else error_colours(s.spot)

    def _box(self, panels: list[Panel]) -> Range:
        """The exact prices set the box, unless the scale is free."""
        s, (least, most) = self.scenario, _extent(compute.surface(self.scenario, self._plane_for(), "reference"))
        heights, top = _extent(*(panel.height for panel in panels)), max(1.15 * most, 1e-12 * s.spot)
        if s.view == "error":
            top = np.log10(max(top, s.cent))
            return float(_log_size(s, 0.0)) - 0.1, max(top, heights[1] if s.free_scale else top) + 0.1
        if s.view == "difference":
            sizes = np.abs(panels[0].height)
            reach = 1.05 * max(_extent(sizes if s.free_scale else sizes[sizes <= most])[1], 1e-15 * s.spot)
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
            draw(panel.series, panel.height, panel.colour, panel.values, priced.hole, glass)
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
            colour = np.where(hole, np.nan, np.nan_to_num(panel.colour, nan=99, posinf=99))
            plot.map(plane.xs, plane.ys, colour, panel.series, values=panel.values)
            plot.line(*wall, WALL, BORDER, clip="none", download=False)
            plot.line(*edge, "the martingale edge", INK, clip="none", download=False)
            if hole.any():
                plot.note(plane.xs[hole.nonzero()[1]].mean(), plane.ys[hole.nonzero()[0]].mean(), "no price")
            plot.points(s.numbers[plane.x], s.numbers[plane.y], "marker", download=False)
            plots.append(plot)
        return side_by_side(plots, self._colours())


def _sentence(scenario: Scenario, found: dict[str, Finding]) -> str:
    if not scenario.defined:
        return explain.no_price(scenario)
    keys = list(found)
    where = "At the marker" if _marker_is_inside(scenario) else "At the marker, which is outside these axis ranges,"
    alpha = f" and {explain.alpha_verdict(scenario)}" if any(key in DAMPED for key in keys) else ""
    exact = money(found[keys[0]].exact)
    return f"{where} the exact {scenario.kind} is **{exact}**{alpha}: {verdicts.who_is_off(scenario, found)}."


def _causes_in_full(scenario: Scenario, keys: list[str]) -> str:
    found = {key: compute.finding(scenario, key) for key in keys}
    rows = (
        [METHOD_NAMES[key], verdicts.numbers(one), explain.in_full(scenario, key, one)] for key, one in found.items()
    )
    return table(["Method", "At the marker", "Why"], rows, "prose")
