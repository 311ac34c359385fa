"""A lesson's chart: prices beside the exact one, and their errors."""

import numpy as np

from vgdash.figures.plots import Plot, side_by_side
from vgdash.figures.theme import BORDER, INK, method_colour
from vgdash.lessons import LESSONS
from vgdash.lessons.lesson import Lesson
from vgdash.settings.grids import METHOD_NAMES
from vgdash.settings.scenario import PARAMETERS, Scenario
from vgdash.text import explain
from vgdash.text.wording import brief, money, to_html
from vgdash.views import View, compute, error_range


def chosen(scenario: Scenario) -> tuple[Lesson, Scenario]:
    """The open lesson, and its own scenario. A value outside the range of its control counts as none."""
    lesson, value = LESSONS[scenario.lesson], scenario.lesson_value
    return lesson, lesson.at(
        value if value is not None and lesson.control.low <= value <= lesson.control.high else None
    )


def picture(scenario: Scenario, dragging: str | None = None) -> View:
    lesson, own = chosen(scenario)
    texts = {"explanation": to_html(lesson.explanation(own))}
    if dragging is None:  # finding a cure takes a search
        texts["cure"] = to_html(f"**The cure.** {lesson.conclusion(own)}")
    return experiment(lesson, own)._replace(texts=texts, scenario=own, methods=tuple(one.key for one in lesson.traces))


@np.errstate(all="ignore")
def experiment(lesson: Lesson, scenario: Scenario) -> View:
    x, title = np.linspace(*lesson.span, 121), PARAMETERS[lesson.axis].title
    exact = compute.prices(scenario, "reference", {lesson.axis: x})
    top = 1.3 * float(np.nanmax(exact))
    prices = Plot(title, "call price (currency)", title="Price", x_range=lesson.span, y_range=(-0.1 * top, top))
    errors = Plot(
        title, "absolute error (currency)", title="Error", log="y", x_range=lesson.span, y_range=error_range(scenario)
    )
    prices.line(x, exact, "exact", "rgba(140,140,140,0.7)", width=10)
    for trace, dash in zip(lesson.traces, ("solid", "dash", "dot"), strict=False):
        values = compute.prices(trace.adjust(scenario), trace.key, {lesson.axis: x})
        for plot, y in ((prices, values), (errors, np.abs(values - exact))):
            plot.line(x, y, trace.label or METHOD_NAMES[trace.key], method_colour(trace.key), dash)
    for plot in (prices, errors):
        for place, text in lesson.landmarks(scenario):
            plot.rule("x", place, f" {text}", BORDER)
        if np.isnan(exact).any():
            plot.band(x[np.isnan(exact)].min(), x[-1], "<br>no price")

    sentence = "**No price exists here:** the martingale condition 1/ν > θ + σ²/2 fails."
    if scenario.defined:
        found = compute.finding(scenario, lesson.key)
        prices.points(scenario.numbers[lesson.axis], found.price, "this case", INK)
        errors.points(scenario.numbers[lesson.axis], abs(found.error), "this case", INK)
        sentence = (
            f"At the dot the exact price is **{money(found.exact)}**, and {METHOD_NAMES[lesson.key]} gives "
            f"**{money(found.price)}**, an error of {brief(found.error)}. "
            f"{explain.in_full(scenario, lesson.key, found)}"
        )
    return View("lesson", side_by_side([prices, errors]), sentence, lesson.question)
