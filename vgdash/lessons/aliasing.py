"""With too little damping, shifted copies of the price add to it."""

from dataclasses import replace

from vgcore import CarrMadan
from vgcore.studies.convergence import aliasing
from vgdash.lessons.lesson import STRIKES, Control, Cure, Lesson, Trace
from vgdash.settings.presets import MILD
from vgdash.settings.scenario import Scenario
from vgdash.text.wording import brief

_TRAPEZOID = CarrMadan(rule="trapezoid")


def _explanation(s: Scenario) -> str:
    simpson, trapezoid = (
        float(aliasing(s.model, s.market, one.grid_pricer("carr_madan"))) for one in (s, s.using(_TRAPEZOID))
    )
    return (
        "A sum with step η adds copies of the damped price, shifted by 2π/η in log-strike, and only α makes them "
        f"small. The trapezoid rule's nearest copy weighs S·exp(−2πα/η) = {brief(trapezoid)}. Simpson's rule mixes "
        f"in a sum of twice the step, whose copy is half as far and weighs S·exp(−πα/η)/3 = {brief(simpson)}."
    )


LESSON = Lesson(
    title="Aliasing",
    question="Why not take a tiny α, and is Simpson's rule not the better one?",
    start=replace(MILD, alpha=0.3),
    control=Control.parameter(Scenario.alpha, 0.1, 3),
    axis=Scenario.strike.name,
    span=STRIKES,
    traces=(
        Trace("carr_madan", "Simpson's rule"),
        Trace("carr_madan", "trapezoid rule", lambda s: s.using(_TRAPEZOID)),
    ),
    cause="discretisation",
    explanation=_explanation,
    cure=lambda s: Cure(
        "Use the trapezoid rule, and an α of at least 1.",
        "carr_madan",
        replace(s, alpha=max(s.alpha, 1.0)).using(_TRAPEZOID),
    ),
)
