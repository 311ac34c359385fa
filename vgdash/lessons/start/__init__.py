"""Start: from Black-Scholes to four Fourier methods, one idea a step."""

import numpy as np

from vgdash.figures.plots import side_by_side
from vgdash.lessons.control import Knob
from vgdash.lessons.start import formula, model, other_methods, sums, transform
from vgdash.settings.scenario import Scenario
from vgdash.views import View

CHAPTERS = {
    "clock": model.CLOCK,
    "tails": model.TAILS,
    "skew": model.SKEW,
    "waves": transform.WAVES,
    "damping": transform.DAMPING,
    "ceiling": transform.CEILING,
    "sum": sums.STEP,
    "cut": sums.CUT,
    "formula": formula.FORMULA,
    "strikes": sums.STRIKE_GRID,
    "lewis": other_methods.LEWIS,
    "black_scholes_wise": other_methods.BLACK_SCHOLES_WISE,
    "methods": sums.METHODS,
}


def knob(shared: Scenario) -> Knob:
    chapter = CHAPTERS[shared.step]
    return Knob.of(chapter.control, Scenario.step_value, shared.step_value, chapter.start)


def own_scenario(shared: Scenario) -> Scenario:
    chapter = CHAPTERS[shared.step]
    return chapter.control.applied(chapter.scenario, knob(shared).value)


@np.errstate(all="ignore")
def picture(shared: Scenario, dragging: str | None = None) -> View:
    own = own_scenario(shared)
    plots, sentence, texts = CHAPTERS[shared.step].draw(own, knob(shared).value)
    return View("start", side_by_side(plots, together=True), sentence, shared.step, texts=texts, scenario=own)
