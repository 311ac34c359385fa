"""Choose: each method's work, and one method's error all over the range.

A drag does not search. It keeps the settings that were chosen, which come with the frame's scenario, and shows them
hold or break.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vgcore.methods import WITH_A_GRID, Method
from vgcore.tuning.recommendation import STRIKES, Recommendation
from vgcore.wording import brief
from vgdash.drawing import Properties, cells, compute
from vgdash.drawing.compute import Progress
from vgdash.drawing.plane import Plane
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.theme import ALARM, INK, error_colours, method_colour
from vgdash.drawing.view import View, error_range, needs_a_price
from vgdash.pages.choose import search, words
from vgdash.pages.choose.search import Ranking, Request
from vgdash.pages.choose.settings import Choose
from vgdash.scenario.kinds import Value
from vgdash.scenario.shared import Scenario, values_of
from vgdash.text import captions
from vgdash.text.wording import millions, to_html

MAP_POINTS = (41, 31)  # along each axis: settled, and in a drag
ALONG_A_LINE = 401
_WORK = f"million operations for {STRIKES} strikes"
_WORK_TICKS = [size * 10.0**power for power in range(-2, 5) for size in (1, 2, 5)]
_RACE = "Work"
_RIVAL = "rgba(128,128,128,0.45)"


class _Mark(NamedTuple):
    """A worst error, and where it falls."""

    error: float
    strike: float
    maturity: float


def picture(shared: Scenario, dragging: str | None = None, progress: Progress = compute.quietly) -> View:
    scenario = shared.seen_as(Choose)
    view = _held(scenario) if dragging else _chosen(scenario, progress)
    return view._replace(name="choose", texts={**view.texts, "contract": to_html(captions.market(scenario))})


def held_settings(shared: Scenario) -> dict[str, Value]:
    """Return the settings that a drag holds fixed: those of the method on the map."""
    scenario = shared.seen_as(Choose)
    method = search.ranking(Request.of(scenario)).shown(scenario).attempt
    return {Choose.choice.name: method.key, **values_of(method)}


def record(scenario: Choose, link: str) -> str:
    """Return the choice as one page of HTML."""
    request = Request.of(scenario)
    result = search.ranking(request)
    sentences = words.advice(result.best, scenario), _leeway(scenario, request, result.best)
    rivals = words.as_table(result.found.values(), result.reference_seconds, request.leeway)
    return words.record(scenario, request.strikes, request.maturities, sentences, rivals, link)


def _leeway(scenario: Choose, request: Request, found: Recommendation) -> str:
    return words.leeway(scenario, found, search.without_leeway(request, found.attempt.key))


@needs_a_price
def _chosen(scenario: Choose, progress: Progress) -> View:
    request = Request.of(scenario, progress)
    result = search.ranking(request)
    shown = result.shown(scenario)
    errors, colours = _errors(scenario, shown.attempt, _Mark(shown.error, shown.strike, shown.maturity), dragging=False)
    texts = {
        "table": words.as_table(result.found.values(), result.reference_seconds, request.leeway),
        "leeway": to_html(_leeway(scenario, request, shown)),
    }
    figure = side_by_side([errors, _race(result)], colours)
    return View("", figure, words.advice(result.best, scenario), _viewpoint(request), texts=texts)


@needs_a_price
def _held(scenario: Choose) -> View:
    request = replace(Request.of(scenario), leeway=0.0)
    method = scenario.pricer(scenario.choice if scenario.choice in WITH_A_GRID else next(iter(WITH_A_GRID)))
    worst = request.region.worst(method)
    errors, colours = _errors(
        scenario, method, _Mark(worst.error, worst.place["strike"], worst.place["maturity"]), dragging=True
    )
    waiting = Plot(_WORK, "", title=_RACE, log="x", x_range=(0.1, 100), y_range=(0, 1))
    waiting.band(0.1, 100, "Let go to choose again")
    sentence = words.held(method, worst, request.tolerance)
    return View("", side_by_side([errors, waiting], colours), sentence, _viewpoint(request))


def _viewpoint(request: Request) -> str:
    return f"{request.strikes} {request.maturities} {request.tolerance}"


def _race(result: Ranking) -> Plot:
    """Return a bar for each method's work at its cheapest settings, the least on top. One that misses is warm."""
    works = [float(one.attempt.work(STRIKES)) / 1e6 for one in result.found.values()]
    span = min(works) / 3, max(works) * 1.5
    plot = Plot(_WORK, "", title=_RACE, log="x", x_range=span, y_range=(-len(works) + 0.6, 0.8), x_ticks=_WORK_TICKS)
    for place, ((key, one), work) in enumerate(zip(result.found.items(), works, strict=True)):
        if not one.method:
            colour, text = ALARM, f"{one.label}: off by {brief(one.error, 2)}"
        elif one is result.best:
            colour, text = method_colour(key), f"<b>{one.label}: {millions(one.work)}</b>"
        else:
            colour, text = _RIVAL, f"{one.label}: {millions(one.work)}"
        plot.line([span[0], work], -place, one.label, colour, width=16, listed=False, download=False)
        plot.traces[-1]["hovertemplate"] = f"{text}<extra></extra>"
        plot.points(work, -place, one.label, colour, size=1, listed=False)
        plot.traces[-1] |= {
            "customdata": np.array([[one.error]]),
            "meta": {"series": one.label, "columns": [[_WORK, "x"], ["worst error (currency)", 0]]},
        }
        plot.label(span[0], -place, text, xanchor="left", yanchor="bottom", yshift=9)
    return plot


def _errors(scenario: Choose, method: Method, worst: _Mark, *, dragging: bool) -> tuple[Plot, Properties | None]:
    """Return a map, or where the range has only one strike or one maturity, a line along the other."""
    request, key, priced = Request.of(scenario), method.key, scenario.with_values(values_of(method))
    wide, long = (low < high for low, high in (request.strikes, request.maturities))
    title, floor = f"{method.label}'s error", error_range(scenario)[0]
    if wide and long:
        plane = Plane("strike", "maturity", request.strikes, request.maturities, MAP_POINTS[dragging])
        found = cells.errors_over(priced, plane, key, dragging=dragging)
        plot = Plot(
            Scenario.strike.title, Scenario.maturity.title, title=title, x_range=plane.x_range, y_range=plane.y_range
        )
        values = None if dragging else {"error": found.at_nodes(found.errors)}
        cells.draw(plot, found, request.tolerance, "error", values)
        plot.points(worst.strike, worst.maturity, "worst error", INK, "x", 16)
        return plot, error_colours(request.tolerance)
    # The peak at the cusp can be narrower than a step.
    strikes = np.union1d(np.linspace(*request.strikes, ALONG_A_LINE if wide else 1), worst.strike)
    maturities = np.union1d(np.geomspace(*request.maturities, ALONG_A_LINE if long else 1), worst.maturity)
    sweep = {"strike": strikes, "maturity": maturities[:, None]}
    errors = np.abs(compute.prices(priced, key, sweep) - compute.prices(priced, "reference", sweep))
    along, at = (maturities, worst.maturity) if long else (strikes, worst.strike)
    axis, top = (
        Scenario.maturity if long else Scenario.strike,
        10 * max(request.tolerance, min(worst.error, scenario.spot)),
    )
    span = max(1e-7 * top, floor / 10), top
    plot = Plot(
        axis.title,
        "absolute error (currency)",
        title=title,
        log="y",
        y_range=span,
        x_range=request.maturities if long else None,
    )
    plot.line(along, errors.ravel(), "error", method_colour(key), width=2, listed=False)
    plot.points(at, worst.error, "worst error", INK if worst.error <= request.tolerance else ALARM, "x", 16)
    plot.tolerance(request.tolerance)
    return plot, None
