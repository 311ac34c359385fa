"""A scenario in, a figure and its sentence out.

Each page that follows a slider has one function, `picture(scenario, dragging)`. It draws the settled picture, and with
the name of the slider being dragged, a frame of that drag, which may be coarser.
"""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import Concatenate, NamedTuple, ParamSpec

import numpy as np

from vgcore.methods import Method
from vgcore.numerics.arrays import Array
from vgdash.drawing import Figure
from vgdash.drawing.plane import Plane, log_ticks
from vgdash.drawing.plots import blank
from vgdash.drawing.surfaces import Axis
from vgdash.scenario.shared import AXES, Own, Scenario
from vgdash.text import explain
from vgdash.text.maturities import MATURITY_TITLE, is_wide

Extra = ParamSpec("Extra")


class View(NamedTuple):
    """A chart, and a sentence in Markdown on what it shows."""

    name: str
    figure: Figure
    sentence: str
    viewpoint: str = ""  # the camera or zoom is kept for as long as this and the name stay the same
    click: tuple[str, str] | None = None  # the two settings that a click on the chart moves
    cards: tuple[str, ...] = ()  # HTML that stands on each panel in place of its title
    texts: Mapping[str, str] = {}  # HTML for named places on the page. A place that a frame leaves out is dimmed
    methods: tuple[str | Method, ...] = ()  # those whose settings a download's caption gives, or their keys
    solo: str | None = None  # the setting that picks one panel by its number, for screens that show only one
    scenario: Scenario | None = None  # what is drawn, if that is not the shared scenario
    baseline: Scenario | None = None  # a second scenario that is drawn, for a download's caption to give
    contract: str = ""  # Markdown on what is priced, if that is not the scenario's one option
    flat: str | None = None  # the switch that draws its surfaces as maps, for a browser without WebGL


def needs_a_price(build: Callable[Concatenate[Own, Extra], View]) -> Callable[Concatenate[Own, Extra], View]:
    """Show a labelled hole in place of a view, where the martingale condition fails."""

    @wraps(build)
    def guarded(scenario: Own, /, *args: Extra.args, **kwargs: Extra.kwargs) -> View:
        if not scenario.defined:
            return View(build.__name__, blank(explain.NO_PRICE), explain.no_price(scenario), "hole")
        with np.errstate(all="ignore"):
            return build(scenario, *args, **kwargs)

    return guarded


def axis(name: str, values: Array) -> Axis:
    """Return a parameter as the axis of a scene."""
    ends = float(values[0]), float(values[-1])
    is_dated = name == "maturity" and is_wide(ends)
    return Axis(
        AXES[name].symbol, MATURITY_TITLE if is_dated else AXES[name].short_title, values, ends, log_ticks(name, ends)
    )


def axes(plane: Plane) -> tuple[Axis, Axis]:
    x, y = axis(plane.x, plane.xs), axis(plane.y, plane.ys)
    if plane.mesh.is_square:
        return x, y
    mesh_x, mesh_y = np.broadcast_arrays(plane.mesh.x, plane.mesh.y)
    return x._replace(values=mesh_x), y._replace(values=mesh_y)


def error_range(scenario: Scenario) -> tuple[float, float]:
    """Return the span of a log axis of errors: from rounding to ten times the spot."""
    return 1e-16 * scenario.spot, 10 * scenario.spot
