"""The chart of the open step."""

import numpy as np

from vgdash.drawing.plots import side_by_side
from vgdash.drawing.view import View
from vgdash.pages.start.settings import CHAPTERS, Start
from vgdash.scenario.knobs import Slider
from vgdash.scenario.shared import Scenario


def knob(shared: Scenario) -> Slider:
    s = shared.seen_as(Start)
    return CHAPTERS[s.step].control.slider(Start.step_value, s.step_value, CHAPTERS[s.step].start)


def own_scenario(s: Start) -> Scenario:
    return CHAPTERS[s.step].control.applied(CHAPTERS[s.step].scenario, knob(s).value)


@np.errstate(all="ignore")
def picture(shared: Scenario, dragging: str | None = None) -> View:
    s = shared.seen_as(Start)
    own = own_scenario(s)
    plots, sentence, texts = CHAPTERS[s.step].draw(own, knob(s).value)
    return View("start", side_by_side(plots, together=True), sentence, s.step, texts=texts, scenario=own)
