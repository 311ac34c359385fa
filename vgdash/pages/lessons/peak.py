"""Near α_max, the nodes miss a narrow peak."""

from dataclasses import replace

from vgcore import CarrMadan
from vgcore.studies.singularities import clearance
from vgcore.wording import brief
from vgdash.drawing import mechanisms
from vgdash.drawing.symptoms import Comparison, Series
from vgdash.pages.lessons.lesson import Cure, Guess, Lesson
from vgdash.scenario.knobs import Control
from vgdash.scenario.presets import BLOW_UP
from vgdash.scenario.shared import Scenario

_START = replace(BLOW_UP, theta=-1.6)


def _explanation(s: Scenario) -> str:
    method = s.grid_pricer("carr_madan")
    eta, width = method.grid.eta, clearance(s.model, method)
    return (
        "The price is the area under the integrand, and the sum is the area of the bars. α is admissible, but only "
        f"{brief(width)} below α_max, and that makes a tall peak about as wide, with a trough beside it. The two "
        f"nearly cancel. With η = {brief(eta)}, the number of nodes that fit across the peak is "
        f"{brief(width / eta, 2)}, and a sum needs about four. Adaptive integration crowds its points onto the peak, "
        "and gets it right."
    )


LESSON = Lesson(
    title="Missed peak",
    question="α is below its ceiling, if only just. Is the price right?",
    guesses=(
        Guess("Not necessarily", True, "The integral is right, but the sum misses its narrow peak. Drag η down."),
        Guess("Yes, α is admissible", False, "The integral is right, but the method takes a sum in its place."),
    ),
    start=_START,
    control=Control.step(0.01, 0.5, "carr_madan"),
    comparison=Comparison(Scenario.theta.name, (-2.6, -1.51), (Series("carr_madan"), Series("adaptive"))),
    depth=(Scenario.nu.name, (0.1, 1.0)),
    cause="discretisation",
    mechanism=lambda s, key: mechanisms.terms(s, key, 1.2, "A peak narrower than the step"),
    symptom=Comparison.prices,
    gist="Near its ceiling, α squeezes the integrand into a narrow peak. The nodes step over it, so the sum misses an "
    "integral that is right.",
    explanation=_explanation,
    cure=Cure("Bring the nodes closer, to η = 0.02.", _START.using(CarrMadan(eta=0.02))),
)
