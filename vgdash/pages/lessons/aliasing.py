"""With too little damping, shifted copies of the price add to it."""

from dataclasses import replace

from vgcore import CarrMadan
from vgcore.studies.convergence import aliasing
from vgcore.wording import brief
from vgdash.drawing import mechanisms
from vgdash.drawing.symptoms import STRIKES, Comparison, Series
from vgdash.pages.lessons.lesson import Cure, Guess, Lesson
from vgdash.scenario.knobs import Control
from vgdash.scenario.presets import MILD
from vgdash.scenario.shared import Scenario

_RULES = ("simpson", "trapezoid")
_SERIES = tuple(Series("carr_madan", mechanisms.RULE_NAMES[rule], {"rule": rule}) for rule in _RULES)


def _explanation(s: Scenario) -> str:
    method = s.grid_pricer("carr_madan")
    simpson, trapezoid = (float(aliasing(s.model, s.market, method.with_settings(rule=rule))) for rule in _RULES)
    return (
        "Waves whose frequencies are η apart all repeat after 2π/η, so their sum is the damped call plus shifted "
        "copies of it, drawn in blue. That is aliasing. A copy's left end leaks into your price, and only α makes "
        "that end fall. With the trapezoid rule, which counts all nodes alike, the leak adds S·e^(−2πα/η) = "
        f"{brief(trapezoid)}. Simpson's rule, the textbook's better one, counts them 4/3 and 2/3 in turn. That pattern "
        f"makes one more copy, twice as near, which takes away S·e^(−πα/η)/3 = {brief(simpson)}."
    )


LESSON = Lesson(
    title="Aliasing",
    question="A large α blows up. Is a tiny one safe?",
    guesses=(
        Guess("Yes, the smaller the safer", False, "With little damping, a far-off copy of the price leaks into it."),
        Guess("No, it fails another way", True, "A far-off copy of the price leaks into it. Drag α up."),
    ),
    start=replace(MILD, alpha=0.3),
    control=Control.parameter(Scenario.alpha, 0.1, 3),
    comparison=Comparison(Scenario.strike.name, STRIKES, _SERIES),
    depth=(Scenario.alpha.name, (0.1, 3.0)),
    cause="discretisation",
    mechanism=mechanisms.copies,
    gist="A sum of waves repeats itself, so it adds shifted copies of the damped call. A small α lets the nearest copy "
    "leak into your price.",
    explanation=_explanation,
    cure=Cure(
        "Lower η, or make the copies die out sooner: raise α to 1, and use the trapezoid rule.",
        replace(MILD, alpha=1.0).using(CarrMadan(rule="trapezoid")),
    ),
)
