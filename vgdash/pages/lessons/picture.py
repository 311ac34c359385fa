"""A lesson's chart: the mechanism beside its symptom."""

from typing import NamedTuple

import numpy as np

from vgcore.wording import brief, listed
from vgdash.drawing.plots import side_by_side
from vgdash.drawing.view import View
from vgdash.pages.lessons.lesson import Lesson
from vgdash.pages.lessons.settings import LESSONS, Lessons
from vgdash.scenario.grids import METHOD_NAMES
from vgdash.scenario.knobs import Slider
from vgdash.scenario.shared import Scenario
from vgdash.text import captions
from vgdash.text.wording import to_html


class Opened(NamedTuple):
    """The open lesson, its slider, its own scenario there, and the method that it follows."""

    lesson: Lesson
    knob: Slider
    scenario: Scenario
    key: str


def opened(shared: Scenario) -> Opened:
    shared = shared.seen_as(Lessons)
    lesson = LESSONS[shared.lesson]
    control, base, key = lesson.control, lesson.start, lesson.methods[0]
    if shared.cured:
        base, key = lesson.cure.scenario.with_values({Lessons.cured.name: True}), lesson.cure.key or key
    knob = control.slider(Lessons.lesson_value, shared.lesson_value, control.position(base))
    return Opened(lesson, knob, control.applied(base, knob.value), key)


@np.errstate(all="ignore")
def picture(shared: Scenario, dragging: str | None = None) -> View:
    shared = shared.seen_as(Lessons)
    if shared.question and not shared.is_tried:
        return symptom(shared)
    lesson, _, own, key = opened(shared)
    plots = [lesson.mechanism(own, key), lesson.symptom(lesson.comparison, own, key)]
    figure, sentence = side_by_side(plots, together=True), lesson.verdict(own, key)
    markdown = {"contract": terms(own), "explanation": lesson.explanation(own), "carried": _carried(lesson, own)}
    texts = {place: to_html(text) for place, text in markdown.items()}
    return View("lesson", figure, sentence, shared.lesson, texts=texts, methods=lesson.methods, scenario=own)


@np.errstate(all="ignore")
def symptom(shared: Lessons) -> View:
    """Return the symptom alone, for the reader to guess its mechanism from."""
    lesson, _, own, key = opened(shared)
    figure = side_by_side([lesson.symptom(lesson.comparison, own, key)])
    texts = {"contract": to_html(terms(own))}
    return View("lesson", figure, "Make a guess to see why.", f"{shared.lesson} symptom", texts=texts, scenario=own)


def terms(own: Scenario) -> str:
    """Return a lesson's option and model, in Markdown."""
    rate = f", rate {own.rate:.0%}" if own.rate else ""
    numbers = captions.parameters(own, ("strike", "maturity", *own.model_settings))
    return f"**Call**, spot {own.spot:g}{rate}, {numbers}{captions.other_model(own)}"


def _carried(lesson: Lesson, own: Scenario) -> str:
    """Return a sentence on what Open in Compare takes along."""
    axes = ((lesson.comparison.axis, lesson.comparison.span), lesson.depth_for(own))
    ranges = listed([f"{captions.symbol(name)} from {brief(low)} to {brief(high)}" for name, (low, high) in axes])
    pricers = {key: own.pricer(key) for key in lesson.methods}
    grids = [f"{METHOD_NAMES[key]}: {captions.grid(one)}" for key, one in pricers.items() if one.settings.get("n")]
    return f"Compare gets {captions.parameters(own, own.sliding)}, with {ranges}. {'. '.join(grids)}. {lesson.aside}"
