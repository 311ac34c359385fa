"""Price surfaces of several methods over any two parameters."""

from functools import partial
from typing import NamedTuple

import numpy as np

from vgcore.arrays import Array, BoolArray, Numbers
from vgcore.diagnosis import CAUSES
from vgdash.figures.surfaces import EYE, Scene, scenes
from vgdash.figures.theme import BORDER, CAUSE_COLOURS, category_colours, error_colours, method_colour
from vgdash.settings.grids import DAMPED, METHOD_NAMES
from vgdash.settings.scenario import Scenario
from vgdash.text import explain
from vgdash.text.wording import brief, cent, money
from vgdash.views import View, axes, compute, error_range
from vgdash.views.compute import Plane, Progress

DRAG_RESOLUTION = 21
SLOW_DRAG_RESOLUTION = 11
_CAUSE_KEY = f"cause ({', '.join(f'{code} {name}' for code, name in enumerate((*CAUSES, 'negligible')))})"
NEGLIGIBLE = 1e-10  # of the spot: below this, the cause of an error is of no interest


class Priced(NamedTuple):
    """Prices over a plane, and those that they are measured against."""

    key: str
    plane: Plane
    prices: Array
    target: Array

    @property
    def gap(self) -> Array:
        return self.prices - self.target


def shown_methods(scenario: Scenario) -> list[str]:
    if scenario.view == "difference":
        return [scenario.minuend, scenario.subtrahend]
    return [key for number, key in enumerate(scenario.panels, 1) if scenario.enlarge in ("none", str(number))]


@np.errstate(all="ignore")
def surfaces(
    scenario: Scenario, dragging: str | None = None, progress: Progress = compute.quietly, eye: tuple[float, ...] = EYE
) -> View:
    """Compare's chart. While a slider that reshapes it is dragged, its grid is coarser."""
    plane = Plane(scenario.x, scenario.y, scenario.x_range, scenario.y_range, scenario.resolution)
    coarse = dragging not in (None, plane.x, plane.y)

    def plane_for(*keys: str) -> Plane:
        if any(map(compute.is_slow, keys)):
            return plane.at_most(SLOW_DRAG_RESOLUTION if coarse else compute.SLOW_RESOLUTION)
        if coarse:
            return plane.at_most(DRAG_RESOLUTION)
        return plane.at_most(compute.CAUSE_RESOLUTION) if scenario.view == "cause" else plane

    def priced(key: str, target: str) -> Priced:
        own = plane_for(key, target)
        return Priced(key, own, *(compute.surface(scenario, own, name, progress) for name in (key, target)))

    keys, exact = shown_methods(scenario), compute.surface(scenario, plane_for(), "reference")
    if scenario.view == "difference":
        panels = [_difference(scenario, priced(*keys), exact)]
        colours = error_colours(scenario.spot, "size of the difference")
    else:
        sheets = [priced(key, "reference") for key in keys]
        box, panels = _box(scenario, sheets, exact), []
        edge = _edge(scenario, plane)
        for index, one in enumerate(sheets):
            progress(index / len(sheets), f"Drawing {METHOD_NAMES[one.key]}")
            panels.append(_panel(scenario, one, box, edge))
        colours = error_colours(scenario.spot)
        if scenario.view == "cause":
            colours = category_colours(
                "", {**CAUSE_COLOURS, f"below {brief(NEGLIGIBLE * scenario.spot, 1)}": "#BBBBBB"}
            )
    return View("compare", scenes(panels, colours, eye), _sentence(scenario, plane, keys), click=(plane.x, plane.y))


def _largest(values: Numbers, least: float) -> float:
    return float(np.max(values, where=np.isfinite(values), initial=least))


def _log_size(scenario: Scenario, gap: Numbers) -> Array:
    return np.log10(np.maximum(np.abs(gap), error_range(scenario)[0]))


def _box(scenario: Scenario, sheets: list[Priced], exact: Array) -> tuple[float, float]:
    """The exact prices set the height, unless the scale is free."""
    top = 1.15 * _largest(exact, 1e-12 * scenario.spot)
    if scenario.view == "error":
        if scenario.free_scale:
            top = max(_largest(np.abs(sheet.gap), top) for sheet in sheets)
        return float(_log_size(scenario, 0.0)) - 0.1, float(np.log10(max(top, scenario.cent))) + 0.1
    if scenario.free_scale:
        return -max(_largest(-sheet.prices, 0) for sheet in sheets), max(
            _largest(sheet.prices, top) for sheet in sheets
        )
    return -0.01 * top, top


def _edge(scenario: Scenario, plane: Plane) -> tuple[Array, Array, Numbers]:
    """The curve α = α_max, lying on the exact surface, or in the error view, at the height of a cent."""
    x, y = plane.border(scenario)
    if scenario.view == "error":
        return x, y, np.log10(scenario.cent)
    return x, y, compute.prices(scenario, "reference", {plane.x: x, plane.y: y})


def _summary(scenario: Scenario, sheet: Priced, hole: BoolArray) -> str:
    sizes = np.nan_to_num(np.abs(sheet.gap[~hole]), nan=np.inf, posinf=np.inf)
    if sizes.size == 0:
        return "no price anywhere in view"
    share = np.mean(sizes > scenario.cent)
    percent = "under 1%" if 0 < share < 0.005 else f"{share:.0%}"
    worst = f"worst {brief(sizes.max())}" if np.isfinite(sizes.max()) else "worst ∞"
    if scenario.view == "cause" and share > 0:
        # Spikes can hide what lies behind them, so the title counts.
        counts = np.bincount(compute.causes(scenario, sheet.plane, sheet.key)[~hole][sizes > scenario.cent])
        return f"{worst}, {percent} off, most by {CAUSES[counts.argmax()]}"
    return f"{worst}, {percent} off by over {cent(scenario.cent)}"


def _name(key: str) -> str:
    return f'<span style="color:{method_colour(key)}">■</span> <b>{METHOD_NAMES[key]}</b>'


def _mark(scene: Scene, scenario: Scenario, plane: Plane, hole: BoolArray, height: float) -> None:
    scene.hole(hole, explain.NO_PRICE)
    scene.pin(scenario.numbers[plane.x], scenario.numbers[plane.y], height, "marker")


def _panel(scenario: Scenario, sheet: Priced, box: tuple[float, float], edge: tuple[Array, Array, Numbers]) -> Scene:
    view, hole, here = scenario.view, np.isnan(sheet.target), compute.finding(scenario, sheet.key)
    colour = _log_size(scenario, sheet.gap)
    z_title, z, height = (
        ("log₁₀ error", colour, float(_log_size(scenario, here.error)))
        if view == "error"
        else ("price", sheet.prices, here.price)
    )
    if view == "cause":
        negligible = np.abs(sheet.gap) < NEGLIGIBLE * scenario.spot
        colour = np.where(negligible, len(CAUSE_COLOURS), compute.causes(scenario, sheet.plane, sheet.key))
    scene = Scene(f"{_name(sheet.key)}: {_summary(scenario, sheet, hole)}", *axes(sheet.plane), z_title, box)
    draw = partial(scene.tiles, key=_CAUSE_KEY) if view == "cause" else scene.surface
    draw(METHOD_NAMES[sheet.key], z, colour, {"price": sheet.prices, "exact": sheet.target, "error": sheet.gap}, hole)
    if view == "overlay":
        scene.veil("exact", sheet.target)
    scene.curve("α = α<sub>max</sub>", *edge, BORDER)
    _mark(scene, scenario, sheet.plane, hole, height)
    return scene


def _difference(scenario: Scenario, sheet: Priced, exact: Array) -> Scene:
    first, second = shown_methods(scenario)
    size, hole = np.abs(sheet.gap), np.isnan(compute.surface(scenario, sheet.plane, "reference"))
    ceiling = np.inf if scenario.free_scale else _largest(exact, 0)
    top = 1.05 * _largest(np.where(size <= ceiling, size, 0), 1e-15 * scenario.spot)
    scene = Scene(
        f"{_name(first)} less {_name(second)}: {_summary(scenario, sheet, hole)}",
        *axes(sheet.plane),
        "difference",
        (-top, top),
    )
    values = {
        "difference": sheet.gap,
        f"{METHOD_NAMES[first]} price": sheet.prices,
        f"less {METHOD_NAMES[second]}": sheet.target,
    }
    scene.surface("difference", sheet.gap, _log_size(scenario, sheet.gap), values, hole)
    scene.curve("α = α<sub>max</sub>", *sheet.plane.border(scenario), 0.0, BORDER)
    _mark(
        scene,
        scenario,
        sheet.plane,
        hole,
        compute.finding(scenario, first).price - compute.finding(scenario, second).price,
    )
    return scene


def _sentence(scenario: Scenario, plane: Plane, keys: list[str]) -> str:
    if not scenario.defined:
        return explain.no_price(scenario)
    found = {key: compute.finding(scenario, key) for key in keys}
    wrong = [
        f"{METHOD_NAMES[key]} gives **{brief(one.price, 5)}** ({one.cause})"
        for key, one in found.items()
        if not abs(one.error) <= scenario.cent
    ]
    verdict = ", ".join(wrong) if wrong else f"every method shown is within {cent(scenario.cent)}"
    if 0 < len(wrong) < len(found):
        verdict += f", and the rest are within {cent(scenario.cent)}"
    inside = all(
        low <= scenario.numbers[name] <= high
        for name, (low, high) in ((plane.x, plane.x_range), (plane.y, plane.y_range))
    )
    where = "At the marker" if inside else "At the marker, which is outside these axis ranges,"
    exact = money(found[keys[0]].exact)
    alpha = f" and {explain.alpha_verdict(scenario)}" if any(key in DAMPED for key in keys) else ""
    return f"{where} the exact {scenario.kind} is **{exact}**{alpha}: {verdict}."
