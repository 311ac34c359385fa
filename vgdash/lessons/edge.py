"""Towards the martingale edge, a branch point closes in on a line that cannot move."""

from dataclasses import replace

from vgcore.studies.admissibility import critical_value
from vgdash.lessons.lesson import Control, Cure, Lesson, Trace
from vgdash.settings.presets import BLOW_UP
from vgdash.settings.scenario import Scenario
from vgdash.text.wording import brief


def _edge(scenario: Scenario) -> float:
    return float(critical_value("theta", {**scenario.numbers, "alpha": 0.0}))


def _use_lewis(s: Scenario) -> Cure:
    if s.defined:
        return Cure("Use Lewis's method, whose line is safe for every valid model.", "lewis", s)
    return Cure(f"Bring θ below {brief(_edge(s))}, say to 1.4, and use Lewis's method.", "lewis", replace(s, theta=1.4))


def _explanation(s: Scenario) -> str:
    where = f"is now {brief(s.alpha_max)} away" if s.defined else "has now passed it"
    return (
        f"As θ nears {brief(_edge(s))}, the branch point p₊ closes in on 1, where one of the Black-Scholes-wise "
        f"lines runs: it {where}. Lewis's line at ½ keeps its distance. Past the edge E[S] is infinite, so no "
        "drift can make the asset a martingale, and there is no price for any method to find."
    )


LESSON = Lesson(
    title="Martingale edge",
    question="Does any method work for all parameters?",
    start=replace(BLOW_UP, theta=1.4),
    control=Control.parameter(Scenario.theta, 0.5, 1.8),
    axis=Scenario.theta.name,
    span=(0.5, 1.8),
    traces=(Trace("black_scholes_wise"), Trace("lewis")),
    cause="discretisation",
    explanation=_explanation,
    cure=_use_lewis,
)
