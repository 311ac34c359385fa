"""Past α_max, the integral itself is wrong."""

from dataclasses import replace

from vgcore import CarrMadan
from vgcore.studies.admissibility import critical_value
from vgcore.wording import brief
from vgdash.drawing import mechanisms
from vgdash.drawing.symptoms import Comparison, Series
from vgdash.pages.lessons.lesson import Cure, Guess, Lesson
from vgdash.scenario.knobs import Control
from vgdash.scenario.presets import BLOW_UP
from vgdash.scenario.shared import Scenario


def _wall(s: Scenario) -> float:
    return float(critical_value("theta", s.numbers))


def _explanation(s: Scenario) -> str:
    return (
        "The first picture is a map of the method, called the complex plane. Across is p = α + 1, and up is the "
        "frequency, so one α is one upright line, with the sum's nodes along it. This model's ceiling is α_max = "
        f"{brief(s.alpha_max)}: from p = {brief(s.alpha_max + 1)} on, the branch point, the damped call grows for "
        "ever. A line there crosses the branch cut. The formula still gives numbers, but they stand for nothing, and "
        "a better way of adding them up only finds the wrong number more exactly. The second picture varies θ, which "
        f"fattens the tail and lowers the ceiling: this α fails from θ = {brief(_wall(s))} on."
    )


LESSON = Lesson(
    title="Blow-up",
    question="Carr-Madan gives 1.03 for a call worth 39.71. What would mend it?",
    guesses=(
        Guess("More nodes", False, "The Adaptive method takes all the nodes it needs, and is just as wrong."),
        Guess("FRFT", False, "It does the same sum, and its curve lies right on the FFT's."),
        Guess("A smaller α", True, "Drag α down, and watch the line leave the branch cut."),
    ),
    start=BLOW_UP,
    control=Control.parameter(Scenario.alpha, 0.8, 5),
    comparison=Comparison(
        Scenario.theta.name,
        (-2.95, 0.5),
        (Series("carr_madan"), Series("frft"), Series("adaptive")),
        lambda s: {"α = α<sub>max</sub>": _wall(s)},
    ),
    depth=(Scenario.nu.name, (0.1, 1.0)),
    cause="contour",
    mechanism=lambda s, key: mechanisms.lines_and_cut(s, {key: [s.alpha + 1]}, (-0.5, 6.5)),
    symptom=Comparison.prices,
    gist="Past its ceiling, α puts the line of integration across the branch cut. The integral is then not the price, "
    "however well it is added up.",
    explanation=_explanation,
    cure=Cure(
        "Lower α to 1.1, well clear of both 0 and α_max. A slightly finer step, η = 0.2, gets the last digits.",
        replace(BLOW_UP, alpha=1.1).using(CarrMadan(eta=0.2)),
    ),
)
