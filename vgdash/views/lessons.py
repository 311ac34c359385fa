"""A lesson's chart: prices beside the exact one, and their errors."""

import numpy as np

from vgcore.arrays import Array
from vgdash import compute, explain
from vgdash.fields import METHOD_NAMES, PARAMETERS
from vgdash.figures.plots import Plot, side_by_side
from vgdash.figures.theme import BORDER, INK, method_colour
from vgdash.lessons import Lesson
from vgdash.scenario import Scenario
from vgdash.views import View, error_range
from vgdash.wording import brief, money


def _prices(scenario: Scenario, axis: str, x: Array, key: str) -> Array:
    return compute.prices(scenario.but(**{axis: x}), key)


@np.errstate(all="ignore")
def experiment(lesson: Lesson, scenario: Scenario) -> View:
    x, title = np.linspace(*lesson.span, 121), PARAMETERS[lesson.axis].title
    exact = _prices(scenario, lesson.axis, x, "reference")
    top = 1.3 * float(np.nanmax(exact))
    prices = Plot(title, "call price (currency)", x_range=lesson.span, y_range=(-0.1 * top, top))
    errors = Plot(title, "absolute error (currency)", log="y", x_range=lesson.span, y_range=error_range(scenario))
    prices.line(x, exact, "exact", "rgba(140,140,140,0.7)", width=10)
    for trace, dash in zip(lesson.traces, ("solid", "dash", "dot"), strict=False):
        values = _prices(scenario.but(**trace.changes), lesson.axis, x, trace.key)
        for plot, y in ((prices, values), (errors, np.abs(values - exact))):
            plot.line(x, y, trace.label or METHOD_NAMES[trace.key], method_colour(trace.key), dash)
    for plot in (prices, errors):
        for place, text in lesson.landmarks(scenario):
            plot.rule("x", place, f" {text}", BORDER)
        if np.isnan(exact).any():
            plot.band(x[np.isnan(exact)].min(), x[-1], "<br>no price")

    sentence = "**No price exists here:** the martingale condition 1/ν > θ + σ²/2 fails."
    if scenario.defined:
        found = compute.diagnosis(scenario, lesson.key)
        prices.points(scenario[lesson.axis], found.price, "this case", INK)
        errors.points(scenario[lesson.axis], abs(found.error), "this case", INK)
        sentence = (
            f"At the dot the exact price is **{money(found.exact)}**, and {METHOD_NAMES[lesson.key]} gives "
            f"**{money(found.price)}**, an error of {brief(found.error)}. {explain.cause(scenario, lesson.key, found)}"
        )
    return View("lesson", side_by_side([prices, errors]), sentence, lesson.question)
