"""Past α_max, the integral itself is wrong."""

from dataclasses import replace

from vgcore import CarrMadan
from vgcore.studies.admissibility import critical_value
from vgdash.lessons.control import Control
from vgdash.lessons.lesson import Cure, Guess, Lesson
from vgdash.lessons.symptoms import Comparison, Landmark, Series
from vgdash.settings.presets import BLOW_UP
from vgdash.settings.scenario import Scenario
from vgdash.text.wording import brief
from vgdash.views import mechanisms


def _wall(s: Scenario) -> float:
    return float(critical_value("theta", s.numbers))


def _explanation(s: Scenario) -> str:
    return (
        "Damping by α works only if the average of S^(α+1) is finite. The right tail is too fat for that from the "
        f"power p = {brief(s.alpha_max + 1)} on, which is the branch point, so α_max = {brief(s.alpha_max)}. "
        f"Carr-Madan integrates up the line p = α + 1 = {brief(s.alpha + 1)}. Once that line crosses the branch cut, "
        "the formula still gives numbers, but they stand for nothing. FFT, FRFT and adaptive integration all find the "
        f"same wrong one. A larger θ fattens the tail, so this α fails from θ = {brief(_wall(s))} on."
    )


LESSON = Lesson(
    title="Blow-up",
    question="Carr-Madan gives 1.03 for a call worth 39.71. What would mend it?",
    guesses=(
        Guess("More nodes", False, "Adaptive integration takes all it needs, and lands on the same wrong curve."),
        Guess("FRFT", False, "It does the same sum, and its curve lies right on the FFT's."),
        Guess("A smaller α", True, "Drag α down, and watch the line leave the branch cut."),
    ),
    start=BLOW_UP,
    control=Control.parameter(Scenario.alpha, 0.8, 5),
    comparison=Comparison(
        Scenario.theta.name,
        (-2.95, 0.5),
        (Series("carr_madan"), Series("frft"), Series("adaptive")),
        lambda s: [Landmark(_wall(s), "α = α<sub>max</sub>")],
    ),
    depth=(Scenario.nu.name, (0.1, 1.0)),
    cause="contour",
    mechanism=lambda s, key: mechanisms.lines_and_cut(s, {key: [s.alpha + 1]}, (-0.5, 6.5)),
    symptom=Comparison.prices,
    explanation=_explanation,
    cure=Cure(
        "Lower α to 1.1, well clear of both 0 and α_max. A step of η = 0.2 then sees to the last digits.",
        replace(BLOW_UP, alpha=1.1).using(CarrMadan(eta=0.2)),
    ),
)
