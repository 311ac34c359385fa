"""Choose: accuracy against time, and one method's error all over the range.

A drag does not search. It keeps the settings that were chosen, which come with the frame's scenario, and shows them
hold or break.
"""

import math

import numpy as np

from vgcore.choosing.region import TIMED_STRIKES
from vgcore.choosing.survey import Worst, survey
from vgcore.methods import WITH_A_GRID, Method
from vgdash.figures import Properties
from vgdash.figures.plots import Plot, side_by_side
from vgdash.figures.theme import ALARM, INK, method_colour, method_style, tolerance_colours
from vgdash.settings.kinds import Range, Value
from vgdash.settings.scenario import Scenario, key_of, values_of
from vgdash.text import captions
from vgdash.text import choice as words
from vgdash.text.wording import brief, to_html
from vgdash.views import View, choice, compute, error_range, needs_a_price
from vgdash.views.choice import Ranking, Request
from vgdash.views.compute import Progress

MAP_STRIKES, MAP_MATURITIES, ALONG_A_LINE = 121, 31, 401
_SYMBOLS = ("square", "triangle-up", "cross", "triangle-down", "hexagram", "diamond")
_TIME_TITLES = f"time for {TIMED_STRIKES} strikes (ms)", "worst error (currency)"
_RACE = "Accuracy against time"


def picture(scenario: Scenario, dragging: str | None = None, progress: Progress = compute.quietly) -> View:
    view = _held(scenario) if dragging else _chosen(scenario, progress)
    return view._replace(name="choose", texts={**view.texts, "contract": to_html(captions.market(scenario))})


def held_settings(scenario: Scenario) -> dict[str, Value]:
    """What a frame's scenario needs, to keep the settings of the method on the map."""
    result = choice.ranking(Request.of(scenario))
    key = result.shown(scenario)
    return {Scenario.choice.name: key, **values_of(result.found[key].attempt)}


@needs_a_price
def _chosen(scenario: Scenario, progress: Progress) -> View:
    request = Request.of(scenario)
    result = choice.ranking(request, progress)
    shown, tolerance = result.found[result.shown(scenario)], request.tolerance
    errors, colours = _errors(scenario, shown.attempt, Worst(shown.error, shown.strike, shown.maturity))
    sentence = (
        words.use_the_reference(result.reference.seconds, result.quickest, tolerance, scenario.spot)
        if result.reference_wins
        else words.use(result.quickest, tolerance)
    )
    figure = side_by_side([errors, _race(scenario, result)], colours)
    table = words.as_table(result.found.values(), result.reference.seconds, reference_wins=result.reference_wins)
    return View("", figure, sentence, str(request[2:]), texts={"table": table})


@needs_a_price
def _held(scenario: Scenario) -> View:
    request = Request.of(scenario)
    method = scenario.pricer(scenario.choice if scenario.choice in WITH_A_GRID else next(iter(WITH_A_GRID)))
    worst = survey(request.region, method).worst
    errors, colours = _errors(scenario, method, worst)
    waiting = Plot(*_TIME_TITLES, title=_RACE, log="xy", x_range=(0.1, 100), y_range=error_range(scenario))
    waiting.band(0.1, 100, "Let go to choose again")
    sentence = words.held(method, worst, request.tolerance)
    return View("", side_by_side([errors, waiting], colours), sentence, str(request[2:]))


def _race(scenario: Scenario, result: Ranking) -> Plot:
    """Grid methods run up to their cheapest settings, from a sixteenth of the nodes."""
    times = 1000 * np.array([trial.seconds for trials in result.trials.values() for trial in trials])
    plot = Plot(
        *_TIME_TITLES,
        title=_RACE,
        log="xy",
        x_range=(times.min() / 1.3, times.max() * 1.3),
        y_range=error_range(scenario),
        x_ticks=[size * 10.0**power for power in range(-2, 5) for size in (1, 3)],
    )
    for index, (key, trials) in enumerate(result.trials.items()):
        spent, errors = [1000 * trial.seconds for trial in trials], [trial.error for trial in trials]
        if key in WITH_A_GRID:
            plot.line(spent, errors, **method_style(key), mode="lines+markers", width=2)
        else:
            symbol = "star" if key == "reference" else _SYMBOLS[index % len(_SYMBOLS)]
            plot.line(spent, errors, **method_style(key), mode="markers", symbol=symbol, size=13)
    plot.rule("y", scenario.allowed_error, "tolerance")
    key = "reference" if result.reference_wins else key_of(result.quickest.attempt)
    best, floor = result.trials[key][-1], error_range(scenario)[0]
    look = {"yanchor": "bottom", "yshift": 12} if key == "reference" else {"yanchor": "top", "yshift": -10}
    plot.note(1000 * best.seconds, max(best.error, floor), f"use {best.method.label}", **look)
    return plot


def _errors(scenario: Scenario, method: Method, worst: Worst) -> tuple[Plot, Properties | None]:
    """A map, or where the range has only one strike or one maturity, a line along the other."""
    request, key = Request.of(scenario), key_of(method)
    wide, long = (low < high for low, high in (request.strikes, request.maturities))
    sizes = (
        (MAP_STRIKES, MAP_MATURITIES) if wide and long else (ALONG_A_LINE if wide else 1, ALONG_A_LINE if long else 1)
    )
    strikes, maturities = np.linspace(*request.strikes, sizes[0]), np.geomspace(*request.maturities, sizes[1])
    if not (wide and long):  # the peak at the cusp can be narrower than a step
        strikes, maturities = np.union1d(strikes, worst.strike), np.union1d(maturities, worst.maturity)
    priced, sweep = scenario.with_values(values_of(method)), {"strike": strikes, "maturity": maturities[:, None]}
    errors = np.abs(compute.prices(priced, key, sweep) - compute.prices(priced, "reference", sweep))
    title, floor = f"{method.label}'s error, {words.settings(method, numbers_only=True)}", error_range(scenario)[0]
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
    """The two ends, and round values that are well clear of them."""
    low, high = ends
    clear = (high / low) ** 0.08
    sizes = (1, 2, 5) if high / low < 300 else (1,)
    rounds = [size * 10.0**power for power in range(math.floor(math.log10(low)), 2) for size in sizes]
    return [low, *(value for value in rounds if low * clear < value < high / clear), high]
