"""Past α_max, the integral itself is wrong."""

from vgcore.studies.admissibility import critical_value
from vgdash.lessons.lesson import Control, Landmark, Lesson, Trace, tuned
from vgdash.settings.presets import BLOW_UP
from vgdash.settings.scenario import Scenario
from vgdash.text.wording import brief


def _wall(s: Scenario) -> float:
    return float(critical_value("theta", s.numbers))


def _explanation(s: Scenario) -> str:
    return (
        f"Damping by α needs the moment E[S^(α+1)] to be finite. At θ = {brief(s.theta)} it is so only below "
        f"α_max = {brief(s.alpha_max)}, and α_max falls as θ grows: α = {brief(s.alpha)} meets it at θ = "
        f"{brief(_wall(s))}. Beyond that the line crosses a branch cut and the integral is no longer a price. "
        "FFT, FRFT and adaptive integration all compute that same wrong number."
    )


LESSON = Lesson(
    title="Blow-up",
    question="Why does Carr-Madan blow up, and would a better quadrature help?",
    start=BLOW_UP,
    control=Control.parameter(Scenario.alpha, 0.8, 5),
    axis=Scenario.theta.name,
    span=(-2.95, 0.5),
    traces=(Trace("carr_madan"), Trace("frft"), Trace("adaptive")),
    cause="contour",
    explanation=_explanation,
    cure=lambda s: tuned(s, "carr_madan", "Keep α clear of both 0 and α_max"),
    landmarks=lambda s: [Landmark(_wall(s), "α = α<sub>max</sub>")],
)
