"""Near α_max, the nodes miss a narrow peak."""

from dataclasses import replace

from vgcore.studies.singularities import clearance
from vgdash.lessons.lesson import Control, Lesson, Trace, tuned
from vgdash.settings.presets import BLOW_UP
from vgdash.settings.scenario import Scenario
from vgdash.text.wording import brief


def _explanation(s: Scenario) -> str:
    method = s.grid_pricer("carr_madan")
    grid, width = method.grid, clearance(s.model, method)
    return (
        f"Everything on this chart is admissible. But at the dot the line passes only {brief(width)} from the branch "
        f"point, so the integrand has a peak about that wide at u = 0. With η = {brief(grid.eta)} there "
        f"are {brief(width / grid.eta, 2)} nodes to a width, and it takes about four. Adaptive "
        "integration finds the peak."
    )


LESSON = Lesson(
    title="Missed peak",
    question="If α is admissible, is the price right?",
    start=replace(BLOW_UP, theta=-1.6),
    control=Control.step(0.01, 0.5, "carr_madan"),
    axis=Scenario.theta.name,
    span=(-2.6, -1.51),
    traces=(Trace("carr_madan"), Trace("adaptive")),
    cause="discretisation",
    explanation=_explanation,
    cure=lambda s: tuned(s, "carr_madan", "Give the line several steps η of room from the branch point"),
)
