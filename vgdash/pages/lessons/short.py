"""At a short maturity, much of the integrand lies beyond the cut."""

from dataclasses import replace

from vgcore import FRFT
from vgcore.studies.singularities import cusp_strike, tail_slope
from vgcore.wording import brief
from vgdash.drawing import compute, mechanisms
from vgdash.drawing.symptoms import Comparison, Series
from vgdash.pages.lessons.lesson import Cure, Guess, Lesson
from vgdash.scenario.knobs import Control
from vgdash.scenario.presets import MILD
from vgdash.scenario.shared import Scenario

_START = replace(MILD, nu=0.5, theta=-0.15, maturity=0.02, strike=100.25)


def _cusp(scenario: Scenario) -> float:
    return float(cusp_strike(scenario.model, scenario.market, scenario.maturity))


def _explanation(s: Scenario) -> str:
    slope = tail_slope(s.model, s.maturity, s.grid_pricer("frft"))
    cut_off = abs(compute.finding(replace(s, strike=_cusp(s)), "frft").parts["truncation"])
    return (
        "Over a short time the gamma clock has often hardly moved, so the density has a needle of a cusp, and the "
        f"price nearly has a kink. That takes very fast waves to build: with T/ν = {brief(s.maturity / s.nu)} the "
        f"integrand falls like u^({brief(slope)}). For most strikes what lies beyond the cut swings up and down, and "
        f"largely cancels. At the cusp, K = {brief(_cusp(s), 5)}, it all adds up, to {brief(cut_off, 2)}."
    )


LESSON = Lesson(
    title="Short maturity",
    question="A one-week option is hard to price with waves. At which strikes is it hardest?",
    guesses=(
        Guess("Low strikes", False, "The price is smooth there. The trouble is its kink, near the money. Drag T up."),
        Guess("Near the money", True, "The price nearly has a kink there, which takes very fast waves. Drag T up."),
        Guess("High strikes", False, "The price is smooth there. The trouble is its kink, near the money. Drag T up."),
    ),
    start=_START,
    control=Control.parameter(Scenario.maturity, 1 / 365, 1),
    comparison=Comparison(
        Scenario.strike.name,
        (94.0, 114.0),
        (Series("frft"), Series("carr_madan", "Carr-Madan, cut at 1024")),
        lambda s: {"the cusp": _cusp(s)},
    ),
    depth=(Scenario.maturity.name, (1 / 365, 0.2)),
    cause="truncation",
    mechanism=lambda s, key: mechanisms.tail(s, key, (1, 1e6), (1e-14, 100)),
    gist="At a short maturity the price nearly has a kink, which takes very fast waves to build. Those lie beyond the "
    "cut.",
    explanation=_explanation,
    cure=Cure(
        "Move the cut far out, with half a million nodes, and read the kink off strikes that are close together.",
        _START.using(FRFT(n=2**19, spacing=1e-6)),
    ),
)
