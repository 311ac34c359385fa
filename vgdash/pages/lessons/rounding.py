"""An admissible α can make the terms so large that their sum has no right digit."""

from dataclasses import replace

import numpy as np

from vgcore.kernel.rounding import EPSILON
from vgcore.wording import brief
from vgdash.drawing import compute, mechanisms
from vgdash.drawing.plots import Plot
from vgdash.drawing.symptoms import Comparison, Series
from vgdash.drawing.theme import ALARM, INK, method_style
from vgdash.pages.lessons.lesson import Cure, Guess, Lesson
from vgdash.scenario.knobs import Control
from vgdash.scenario.shared import Scenario

_START = Scenario(sigma=0.15, nu=0.01, theta=-0.5, strike=80.0, rate=0.05, alpha=59.0)
_U = np.linspace(0, 100, 101)


def _mechanism(s: Scenario, key: str) -> Plot:
    sizes = mechanisms.size_of_integrand(s, key, _U)
    plot = Plot(
        mechanisms.FREQUENCY, "size (currency)", title="Huge terms", log="y", x_range=(0, 100), y_range=(1e-16, 1e30)
    )
    plot.line(_U, sizes, **method_style(key))
    plot.line(_U, EPSILON * sizes, "their last digit", ALARM, "dash")
    plot.rule("y", compute.exact(s), "the price", INK)
    return plot


def _explanation(s: Scenario) -> str:
    largest = float(mechanisms.size_of_integrand(s, "carr_madan", _U).max())
    return (
        f"This model has thin tails, so α_max = {brief(s.alpha_max)}, and every α on the slider is admissible. But "
        f"damping scales the waves up, while their sum stays the price, {brief(compute.exact(s))}. The largest is now "
        f"{brief(largest, 2)}. A computer keeps 16 digits of each, so rounding leaves about "
        f"{brief(EPSILON * largest, 1)}. Once that last digit is larger than the price, nothing is left of it, however "
        "many nodes there are."
    )


LESSON = Lesson(
    title="Too much damping",
    question="The ceiling on α is 118. Is half of that a safe choice?",
    guesses=(
        Guess(
            "Yes, it is far from both ends",
            False,
            "The sum would be right with endless digits, but a computer keeps 16.",
        ),
        Guess("No", True, "The terms grow so large that their sum has no right digit. Drag α down."),
    ),
    start=_START,
    control=Control.parameter(Scenario.alpha, 1, 65),
    comparison=Comparison(Scenario.alpha.name, (1.0, 65.0), (Series("carr_madan"), Series("lewis"))),
    depth=(Scenario.strike.name, (70.0, 130.0)),
    cause="rounding",
    mechanism=_mechanism,
    gist="Damping scales the waves up while their sum stays the price. A computer keeps 16 digits of each, and the "
    "price is lost below them.",
    explanation=_explanation,
    cure=Cure("Lower α to 3, where no term is much larger than the price.", replace(_START, alpha=3.0)),
)
