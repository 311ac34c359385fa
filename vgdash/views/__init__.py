"""A scenario in, a figure and its sentence out."""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, NamedTuple, ParamSpec

import numpy as np

from vgcore.arrays import Array
from vgdash.figures import Figure
from vgdash.figures.plots import blank
from vgdash.figures.surfaces import Axis
from vgdash.settings.scenario import PARAMETERS, Scenario
from vgdash.text import explain
from vgdash.views.compute import Plane

Extra = ParamSpec("Extra")


class View(NamedTuple):
    """A chart, and a sentence on what it shows.

    The camera or zoom is kept for as long as `name` and `frame` stay the same. `click` names the two
    settings that a click on the chart moves.
    """

    name: str
    figure: Figure
    sentence: str
    frame: str = ""
    click: tuple[str, str] | None = None


def needs_a_price(build: Callable[Concatenate[Scenario, Extra], View]) -> Callable[Concatenate[Scenario, Extra], View]:
    """Show a labelled hole in place of a view, where the martingale condition fails."""

    @wraps(build)
    def guarded(scenario: Scenario, /, *args: Extra.args, **kwargs: Extra.kwargs) -> View:
        if not scenario.defined:
            return View(build.__name__, blank(explain.NO_PRICE), explain.no_price(scenario), "hole")
        with np.errstate(all="ignore"):
            return build(scenario, *args, **kwargs)

    return guarded


def axis(name: str, values: Array) -> Axis:
    """A parameter as the axis of a scene."""
    return Axis(PARAMETERS[name].symbol, PARAMETERS[name].short_title, values)


def axes(plane: Plane) -> tuple[Axis, Axis]:
    return axis(plane.x, plane.xs), axis(plane.y, plane.ys)


def error_range(scenario: Scenario) -> tuple[float, float]:
    """The span of a log axis of errors: from rounding to ten times the spot."""
    return 1e-16 * scenario.spot, 10 * scenario.spot
