"""Under Heston the ceiling on α comes down with the maturity, so an α that was tested can still fail."""

from dataclasses import replace

import numpy as np

from vgcore import CarrMadan
from vgcore.wording import brief
from vgdash.drawing.plots import WASH, Plot
from vgdash.drawing.symptoms import Comparison, Series
from vgdash.drawing.theme import BORDER, INK, method_colour
from vgdash.pages.lessons.lesson import Cure, Guess, Lesson
from vgdash.scenario import walls
from vgdash.scenario.knobs import Control
from vgdash.scenario.presets import FALLING_CEILING
from vgdash.scenario.shared import Scenario

_YEARS = (0.5, 3.0)


def _meeting(s: Scenario) -> float:
    return walls.critical_value(s, "maturity")


def _landmarks(s: Scenario) -> dict[str, float]:
    meeting = _meeting(s)
    return {"α = α<sub>max</sub>": meeting} if meeting < _YEARS[1] else {}


def _ceiling(s: Scenario, key: str) -> Plot:
    years = np.linspace(*_YEARS, 101)
    plot = Plot(Scenario.maturity.title, "α", title="The ceiling comes down", x_range=_YEARS, y_range=(0, 5))
    if (meeting := _meeting(s)) < _YEARS[1]:
        plot.band(meeting, _YEARS[1], "past the ceiling", WASH)
    plot.line(years, s.model.alpha_max_at(years), "α<sub>max</sub>", BORDER, width=5, clip="none")
    plot.line(_YEARS, s.alpha, f"α = {brief(s.alpha)}", method_colour(key), width=4)
    plot.points(s.maturity, s.alpha, "this case", INK)
    return plot


def _explanation(s: Scenario) -> str:
    return (
        "Under Heston the variance is random. Here it rises with the price, so the longer the wait, the fatter the "
        "right tail grows, and one power of the price after another gets an infinite mean. Carr-Madan needs the power "
        f"α + 1. At this maturity the ceiling is α_max = {brief(s.alpha_max)}, and this α meets it at T = "
        f"{brief(_meeting(s))}. Just short of that the integrand has a huge peak. Past it the formula still gives "
        "tame numbers, which are not prices. So test a pricer at its longest maturity, and after each calibration."
    )


LESSON = Lesson(
    title="Falling ceiling",
    question="Under Heston, α = 1.5 is right at one year. Why does it give 4.62 for 7.55 at two?",
    guesses=(
        Guess("The sum stops too soon", False, "That is a fault of short maturities. A long one needs fewer nodes."),
        Guess("The strikes are too far apart", False, "They lie as far apart at one year, where it is right."),
        Guess("The ceiling on α has moved", True, "Drag T back, and watch α come out from behind it."),
    ),
    start=FALLING_CEILING,
    control=Control.parameter(Scenario.maturity, *_YEARS),
    comparison=Comparison(Scenario.maturity.name, _YEARS, (Series("carr_madan"), Series("lewis")), _landmarks),
    depth=(Scenario.alpha.name, (0.25, 3.0)),
    cause="contour",
    mechanism=_ceiling,
    symptom=Comparison.prices,
    gist="Where the variance is random, the tails fatten with time, and the ceiling on α comes down. Any fixed α may "
    "meet it.",
    explanation=_explanation,
    cure=Cure(
        "Take half the longest maturity's ceiling, here α = 0.3, and a finer step. Lewis's line is always safe.",
        replace(FALLING_CEILING, alpha=0.3).using(CarrMadan(n=16384, eta=0.04)),
    ),
)
