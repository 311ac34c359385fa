"""Choose: accuracy against work, and one method's error all over the range.

A drag does not search. It keeps the settings that were chosen, which come with the frame's scenario, and shows them
hold or break.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vgcore.methods import WITH_A_GRID, Method
from vgcore.tuning.recommendation import STRIKES, Recommendation
from vgcore.wording import brief
from vgdash.figures import Properties
from vgdash.figures.plots import Plot, side_by_side
from vgdash.figures.theme import ALARM, INK, method_colour, method_style, tolerance_colours
from vgdash.settings.kinds import Range, Value
from vgdash.settings.scenario import Scenario, values_of
from vgdash.text import captions
from vgdash.text import choice as words
from vgdash.text.wording import to_html
from vgdash.views import View, choice, compute, error_range, needs_a_price
from vgdash.views.choice import Ranking, Request
from vgdash.views.compute import Progress

MAP_STRIKES, MAP_MATURITIES, ALONG_A_LINE = 121, 31, 401
_WORK_TITLES = f"work for {STRIKES} strikes (million operations)", "worst error (currency)"
_RACE = "Accuracy against work"


class _Mark(NamedTuple):
    """A worst error, and where it falls."""

    error: float
    strike: float
    maturity: float


def picture(scenario: Scenario, dragging: str | None = None, progress: Progress = compute.quietly) -> View:
    view = _held(scenario) if dragging else _chosen(scenario, progress)
    return view._replace(name="choose", texts={**view.texts, "contract": to_html(captions.market(scenario))})


def held_settings(scenario: Scenario) -> dict[str, Value]:
    """Return the settings that a drag holds fixed: those of the method on the map."""
    method = choice.ranking(Request.of(scenario)).shown(scenario).attempt
    return {Scenario.choice.name: method.key, **values_of(method)}


def record(scenario: Scenario, link: str) -> str:
    """Return the choice as one page of HTML."""
    request = Request.of(scenario)
    result = choice.ranking(request)
    sentences = words.advice(result.best, scenario), _leeway(scenario, request, result.best)
    rivals = words.as_table(result.found.values(), result.reference_seconds, request.leeway)
    return words.record(scenario, request.strikes, request.maturities, sentences, rivals, link)


def _leeway(scenario: Scenario, request: Request, found: Recommendation) -> str:
    return words.leeway(scenario, found, choice.without_leeway(request, found.attempt.key))


@needs_a_price
def _chosen(scenario: Scenario, progress: Progress) -> View:
    request = Request.of(scenario, progress)
    result = choice.ranking(request)
    shown = result.shown(scenario)
    errors, colours = _errors(scenario, shown.attempt, _Mark(shown.error, shown.strike, shown.maturity))
    texts = {
        "table": words.as_table(result.found.values(), result.reference_seconds, request.leeway),
        "leeway": to_html(_leeway(scenario, request, shown)),
    }
    figure = side_by_side([errors, _race(scenario, result)], colours)
    return View("", figure, words.advice(result.best, scenario), _viewpoint(request), texts=texts)


@needs_a_price
def _held(scenario: Scenario) -> View:
    request = replace(Request.of(scenario), leeway=0.0)
    method = scenario.pricer(scenario.choice if scenario.choice in WITH_A_GRID else next(iter(WITH_A_GRID)))
    worst = request.region.worst(method)
    errors, colours = _errors(scenario, method, _Mark(worst.error, worst.place["strike"], worst.place["maturity"]))
    waiting = Plot(*_WORK_TITLES, title=_RACE, log="xy", x_range=(0.1, 100), y_range=error_range(scenario))
    waiting.band(0.1, 100, "Let go to choose again")
    sentence = words.held(method, worst, request.tolerance)
    return View("", side_by_side([errors, waiting], colours), sentence, _viewpoint(request))


def _viewpoint(request: Request) -> str:
    return f"{request.strikes} {request.maturities} {request.tolerance}"


def _race(scenario: Scenario, result: Ranking) -> Plot:
    """Return each method's error against its work, from a sixteenth of its nodes up to its cheapest settings."""
    curves = {key: np.transpose(points) / [[1e6], [1]] for key, points in result.curves.items()}
    works, errors = np.hstack(list(curves.values()))
    floor, top = error_range(scenario)
    span = (
        max(min(errors.min(), scenario.allowed_error) / 30, floor),
        min(3 * max(errors.max(), scenario.allowed_error), top),
    )
    ticks = [10.0**power for power in range(-1, 6)]
    plot = Plot(
        *_WORK_TITLES,
        title=_RACE,
        log="xy",
        x_range=(works.min() / 1.5, works.max() * 1.5),
        y_range=span,
        x_ticks=ticks,
    )
    for key, (work, error) in curves.items():
        plot.line(work, error, **method_style(key), mode="lines+markers", width=2)
    plot.rule("y", scenario.allowed_error, "tolerance")
    if (best := result.best).method:
        plot.note(best.work / 1e6, max(best.error, span[0]), f"use {best.label}", yanchor="top", yshift=-10)
    return plot


def _errors(scenario: Scenario, method: Method, worst: _Mark) -> tuple[Plot, Properties | None]:
    """Return a map, or where the range has only one strike or one maturity, a line along the other."""
    request, key = Request.of(scenario), method.key
    wide, long = (low < high for low, high in (request.strikes, request.maturities))
    sizes = (
        (MAP_STRIKES, MAP_MATURITIES) if wide and long else (ALONG_A_LINE if wide else 1, ALONG_A_LINE if long else 1)
    )
    strikes, maturities = np.linspace(*request.strikes, sizes[0]), np.geomspace(*request.maturities, sizes[1])
    if not (wide and long):  # the peak at the cusp can be narrower than a step
        strikes, maturities = np.union1d(strikes, worst.strike), np.union1d(maturities, worst.maturity)
    priced, sweep = scenario.with_values(values_of(method)), {"strike": strikes, "maturity": maturities[:, None]}
    errors = np.abs(compute.prices(priced, key, sweep) - compute.prices(priced, "reference", sweep))
    title, floor = f"{method.label}'s error, {captions.grid(method, numbers_only=True)}", error_range(scenario)[0]
    title = title if len(title) < 44 else f"{method.label}'s error"
    if wide and long:
        plot = Plot(
            Scenario.strike.title, Scenario.maturity.title, title=title, log="y",
            x_range=request.strikes, y_range=request.maturities, y_ticks=_maturity_ticks(request.maturities),
        )  # fmt: skip
        plot.map(strikes, maturities, np.log10(np.maximum(errors, floor)), "error", values={"error": errors})
        plot.points(worst.strike, worst.maturity, "worst error", INK, "x", 16)
        return plot, tolerance_colours(request.tolerance)
    along, at = (maturities, worst.maturity) if long else (strikes, worst.strike)
    axis, top = (
        Scenario.maturity if long else Scenario.strike,
        10 * max(request.tolerance, min(worst.error, scenario.spot)),
    )
    span = max(1e-7 * top, floor / 10), top
    plot = Plot(axis.title, "absolute error (currency)", title=title, log="y", y_range=span)
    plot.line(along, errors.ravel(), "error", method_colour(key), width=2, listed=False)
    plot.points(at, worst.error, "worst error", INK if worst.error <= request.tolerance else ALARM, "x", 16)
    plot.rule("y", request.tolerance, f"tolerance, {brief(request.tolerance)}")
    return plot, None


def _maturity_ticks(ends: Range) -> list[float]:
    """Return the two ends, and round values that are well clear of them."""
    low, high = ends
    clear = (high / low) ** 0.08
    sizes = (1, 2, 5) if high / low < 300 else (1,)
    rounds = [size * 10.0**power for power in range(math.floor(math.log10(low)), 2) for size in sizes]
    return [low, *(value for value in rounds if low * clear < value < high / clear), high]
