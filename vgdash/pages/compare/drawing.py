"""Compare's panels as surfaces, or as maps."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from vgcore.numerics.arrays import Array, Numbers
from vgdash.drawing import Figure, Properties, cells, compute
from vgdash.drawing.plane import log_ticks
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.surfaces import Scene, scenes
from vgdash.drawing.theme import ALARM, BORDER, CAUSE_COLOURS, INK, QUIET, category_colours, error_colours
from vgdash.drawing.view import axes, error_range
from vgdash.pages.compare import extent
from vgdash.pages.compare.priced import NO_VEGA, Priced
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.grids import GRID_AXES
from vgdash.scenario.kinds import Range
from vgdash.scenario.shared import AXES
from vgdash.text import explain
from vgdash.text.wording import in_unit, typeset

TOWERING = 0.15  # of the box: a surface that stands this far above the exact one is drawn see-through
LEAST_POINTS = 1e-12  # of volatility, on a log scale
DOTS = 15  # along each axis, to mark where no price exists
# Where each view opens. Colour tells the story, so the eye is high enough to see all of a surface. Errors fall away
# steeply towards long maturities, and need the highest.
EYES = {"error": (-0.26, -0.85, 2.5), "difference": (-0.4, -2.0, 1.5)}
USUAL_EYE = (-0.25, -1.45, 2.05)


class Titled(NamedTuple):
    """A panel's numbers, its title, and its height at the marker."""

    priced: Priced
    title: str
    at_marker: float


def log_size(s: Compare, gap: Numbers) -> Array:
    """Return the height of an error in the Error view."""
    floor = error_range(s)[0] if s.unit == "currency" else LEAST_POINTS
    return np.log10(np.maximum(np.abs(gap), floor))


def _series(s: Compare, priced: Priced) -> str:
    return "difference" if s.view == "difference" else priced.panel.name


def _height(s: Compare, priced: Priced) -> Array:
    if s.view == "error":
        return log_size(s, priced.in_unit)
    return priced.in_unit if s.view == "difference" else priced.prices


def _colours(s: Compare) -> Properties:
    if s.view == "cause":
        return category_colours("", {**CAUSE_COLOURS, f"within {in_unit(s.tolerance_in_unit, s.points)}": QUIET})
    name = "difference" if s.view == "difference" else "error"
    title = name if s.unit == "currency" else f"{name} in vol points"
    return error_colours(s.tolerance_in_unit, title, is_money=s.unit == "currency")


def _span(*arrays: Array) -> Range:
    """Return the least and the largest finite value."""
    finite = np.concatenate([array[np.isfinite(array)] for array in arrays])
    return (float(finite.min()), float(finite.max())) if finite.size else (0.0, 0.0)


def _box(s: Compare, exact: Array, heights: Sequence[Array]) -> Range:
    """Return the range of heights. The exact prices set it, unless the scale is free."""
    least, most = _span(exact)
    if s.view == "difference":
        sizes = np.abs(heights[0])
        largest = _span(sizes if s.free_scale else sizes[sizes <= (most if s.unit == "currency" else 100)])[1]
        reach = 1.05 * max(largest, 1e-15 * s.spot)
        return -reach, reach
    if s.view == "error":
        top = np.log10(max(1.15 * most, 1e-12 * s.spot, s.allowed_error)) if s.unit == "currency" else 2.0
        return float(log_size(s, 0.0)) - 0.1, (max(top, _span(*heights)[1]) if s.free_scale else top) + 0.1
    span = max(most - least, 1e-6 * most, 1e-12 * s.spot)
    low, high = least - 0.25 * span, most + 0.2 * span
    low = low if low > 0.1 * span else -0.01 * span  # nearly at 0: show 0
    return _span(np.array([low, high]), *heights) if s.free_scale else (low, high)


def surfaces(
    s: Compare, panels: Sequence[Titled], dragging: str | None, eye: Sequence[float] | None, shaped_for: Sequence[float]
) -> Figure:
    """Draw the panels in 3D, from the view's own direction unless an `eye` is given."""
    plane, heights = extent.whole_plane(s), [_height(s, panel.priced) for panel in panels]
    # The mesh of a method with an α moves with that α, and the box should hold still.
    box = _box(s, min((panel.priced for panel in panels), key=lambda one: one.plane.mesh.walled).exact, heights)
    dots = plane._replace(size=DOTS)
    at_dots = s.swept(dots.sweep())
    undefined = np.broadcast_to(np.asarray(at_dots.model.alpha_max_at(at_dots.maturity)) <= 0, dots.shape)
    z_title, drawn = {"error": "log₁₀ error", "difference": "difference"}.get(s.view, "price"), []
    for (priced, title, at_marker), height in zip(panels, heights, strict=True):
        scene = Scene(title, *axes(priced.plane), z_title, box)
        _add_surface(scene, s, priced, height)
        for damped in priced.damped:
            scene.curve(_wall_name(damped), *_wall(damped, priced, dragging), BORDER)
        scene.hole(dots.xs, dots.ys, undefined, "no price")
        scene.pin(*priced.panel.marker, at_marker, "marker")
        drawn.append(scene)
    return scenes(drawn, _colours(s), eye or _eye(s), shaped_for)


def _wall_name(s: Compare) -> str:
    return typeset(f"α = {explain.limit_name(s)}")


def _wall(s: Compare, priced: Priced, dragging: str | None) -> tuple[Array, Array, Numbers]:
    """Return the curve where α meets its limit: on the exact surface, or if that is not drawn, on the box's lid."""
    plane, on_lid = priced.plane, s.view in ("error", "difference")
    follows_it = plane.mesh.walled and s.alpha == priced.damped[0].alpha
    if dragging and follows_it:  # so the nodes along the curve are priced already
        x, y, exact = (one[plane.mesh.beside_wall] for one in np.broadcast_arrays(*plane.mesh[:2], priced.exact))
        return x, y, np.inf if on_lid else exact
    x, y = plane.border(s)
    return x, y, np.inf if on_lid or not x.size else compute.prices(s, "reference", {plane.x: x, plane.y: y})


def _eye(s: Compare) -> tuple[float, float, float]:
    """Return where a view opens: to the left, or to the right if prices fall that way and would face away."""
    across, back, up = EYES.get(s.view, USUAL_EYE)
    falls = s.x == "strike" and s.kind == "call" and s.view not in ("error", "difference")
    return -across if falls else across, back, up


def _add_surface(scene: Scene, s: Compare, priced: Priced, height: Array) -> None:
    can_tower = bool(priced.damped) and priced.plane.mesh.walled and s.view != "error"
    glass = can_tower & (priced.gap > TOWERING * (scene.box[1] - scene.box[0]))
    unmeasured = priced.unmeasured(s)
    lacking = unmeasured.get(NO_VEGA, np.zeros_like(glass))
    draw = scene.tiles if s.view == "cause" else scene.surface
    if s.view == "cause":
        colour = priced.cells.at_nodes(priced.prevailing_causes(s))
    else:
        colour = cells.on_the_scale(priced.worst, s.tolerance_in_unit)
    draw(_series(s, priced), height, colour, priced.values(s), priced.hole | lacking, glass | lacking)
    for reason, nodes in unmeasured.items():
        scene.hole(priced.plane.xs, priced.plane.ys, nodes, reason, reason)
    if s.view == "overlay":
        scene.veil("exact", priced.exact)
    if s.free_scale and glass.any():  # a spike can be too thin to see
        top = np.argmax(np.nan_to_num(height, nan=-np.inf, posinf=-np.inf))
        x, y = (np.broadcast_to(nodes, glass.shape).flat[top] for nodes in priced.plane.mesh[:2])
        scene.pin(x, y, height.flat[top], "the highest point", ALARM, floor_to_lid=False)


def maps(s: Compare, panels: Sequence[Titled], dragging: str | None) -> Figure:
    """Draw the panels from above."""
    whole, plots = extent.whole_plane(s), []
    edge, titles = whole.border(s, martingale=True), [AXES[name].short_title for name in (s.x, s.y)]
    log = "".join(axis for axis, name in (("x", s.x), ("y", s.y)) if name in GRID_AXES)
    x_ticks, y_ticks = (list(log_ticks(name, ends) or ()) for name, ends in s.ranges.items())
    for priced, title, _ in panels:
        plot = Plot(
            *titles, title=title, log=log, x_range=s.x_range, y_range=s.y_range, x_ticks=x_ticks, y_ticks=y_ticks
        )
        _add_map(plot, s, priced, dragging)
        for damped in priced.damped:
            plot.line(*whole.border(damped), _wall_name(damped), BORDER, clip="none", download=False)
        plot.line(*edge, "the martingale edge", INK, width=2, clip="none", download=False)
        for reason, nodes in {"no price": priced.hole, **priced.unmeasured(s)}.items():
            cells.label(plot, priced.plane.xs, priced.plane.ys, nodes, reason)
        plot.points(*priced.panel.marker, "marker", size=16, download=False)
        plots.append(plot)
    return side_by_side(plots, _colours(s), shared=True)


def _add_map(plot: Plot, s: Compare, priced: Priced, dragging: str | None) -> None:
    found, values = priced.cells, None if dragging else priced.values(s)
    if priced.causes is None:
        return cells.draw(plot, found, s.tolerance_in_unit, _series(s, priced), values)
    causes = np.where(np.isnan(found.worst), np.nan, priced.prevailing_causes(s))
    plot.backdrop(found.plane.xs, found.plane.ys, causes, smooth=False)
    if values:
        plot.map(priced.plane.xs, priced.plane.ys, found.at_nodes(causes), _series(s, priced), values=values, opacity=0)
