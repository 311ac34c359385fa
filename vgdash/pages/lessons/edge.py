"""Towards the martingale edge, a branch point closes in on a line that cannot move."""

from dataclasses import replace

from vgcore.studies.admissibility import critical_value
from vgcore.wording import brief
from vgdash.drawing import mechanisms
from vgdash.drawing.symptoms import Comparison, Series
from vgdash.pages.lessons.lesson import Cure, Guess, Lesson
from vgdash.scenario.knobs import Control
from vgdash.scenario.presets import BLOW_UP
from vgdash.scenario.shared import Scenario

_START = replace(BLOW_UP, theta=1.4)
_LINES = {"black_scholes_wise": [0.0, 1.0], "lewis": [0.5]}


def _explanation(s: Scenario) -> str:
    edge = float(critical_value("theta", {**s.numbers, "alpha": 0.0}))
    where = f"is now {brief(s.alpha_max)} away" if s.defined else "has now passed it"
    return (
        "In the first picture, the complex plane, each method adds up its waves along upright lines: the further "
        f"right, the harder it damps. As θ nears {brief(edge)} the right tail fattens, and the branch point closes in "
        f"on the Black-Scholes-wise line at p = 1: it {where}. That makes a peak too narrow for the nodes. Lewis's "
        "line at ½ keeps its distance. Past the martingale edge the share's own average is infinite, so there is no "
        "price for any method to find."
    )


LESSON = Lesson(
    title="Martingale edge",
    question="The Black-Scholes-wise method has no α to get wrong. Does it work for every model?",
    guesses=(
        Guess("Yes", False, "Its lines are fixed, so they cannot step aside when the branch point comes."),
        Guess("No", True, "Its lines are fixed, and the branch point can come to them. Drag θ."),
    ),
    start=_START,
    control=Control.parameter(Scenario.theta, 0.5, 1.8),
    comparison=Comparison(Scenario.theta.name, (0.5, 1.8), (Series("black_scholes_wise"), Series("lewis"))),
    depth=(Scenario.nu.name, (0.1, 1.0)),
    cause="discretisation",
    mechanism=lambda s, _: mechanisms.lines_and_cut(s, _LINES, (-0.2, 2.0)),
    symptom=Comparison.prices,
    gist="As the right tail fattens, the branch point comes up to this method's fixed line, and makes a peak too "
    "narrow for the nodes.",
    explanation=_explanation,
    cure=Cure("Use Lewis's method, whose line is safe for every model that has a price.", _START, "lewis"),
)
