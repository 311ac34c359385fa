"""At a short maturity, much of the integrand lies beyond the cut."""

from dataclasses import replace

from vgcore.studies.singularities import cusp_strike, tail_slope
from vgdash.lessons.lesson import Control, Landmark, Lesson, Trace, tuned
from vgdash.settings.presets import MILD
from vgdash.settings.scenario import Scenario
from vgdash.text.wording import brief


def _cusp(scenario: Scenario) -> float:
    return float(cusp_strike(scenario.model, scenario.market, scenario.maturity))


def _explanation(s: Scenario) -> str:
    slope = tail_slope(s.model, s.maturity, s.grid_pricer("frft"))
    return (
        f"With T/ν = {brief(s.maturity / s.nu)} the integrand falls only like u to the power {brief(slope)}, "
        "so much of it lies beyond the cut. For most strikes that tail oscillates and largely cancels. At K = "
        f"{brief(_cusp(s), 5)}, where the density has its cusp, it does not oscillate, and the error peaks."
    )


LESSON = Lesson(
    title="Short maturity",
    question="Why are short maturities hard, and hardest at one strike?",
    start=replace(MILD, nu=0.5, theta=-0.15, maturity=0.02, strike=100.25),
    control=Control.parameter(Scenario.maturity, 1 / 365, 0.2),
    axis=Scenario.strike.name,
    span=(94.0, 114.0),
    traces=(Trace("frft", "FRFT, cut at 128"), Trace("carr_madan", "Carr-Madan, cut at 1024")),
    cause="truncation",
    explanation=_explanation,
    cure=lambda s: tuned(s, "frft", "Move the cut nη far out"),
    landmarks=lambda s: [Landmark(_cusp(s), "the cusp")],
)
