"""One wrong node shifts every price."""

from vgcore import BlackScholesWise
from vgcore.wording import brief
from vgdash.drawing import mechanisms
from vgdash.drawing.symptoms import STRIKES, Comparison, Series
from vgdash.drawing.theme import FOIL, GREY
from vgdash.pages.lessons.lesson import Cure, Guess, Lesson
from vgdash.scenario.knobs import Control
from vgdash.scenario.presets import NEAR_NORMAL
from vgdash.scenario.shared import Scenario

_KEY = "black_scholes_wise"
_START = NEAR_NORMAL.using(BlackScholesWise(eta=0.25, at_zero="printed"))
_SERIES = (
    Series(_KEY, "misprinted value", {"at_zero": "printed"}),
    Series(_KEY, "node moved off 0", {"at_zero": "epsilon"}, GREY),
    Series(_KEY, "true value", {"at_zero": "limit"}, FOIL),
)


def _explanation(s: Scenario) -> str:
    return (
        "The Black-Scholes-wise formula divides by the frequency, so at u = 0 it gives 0/0, and the value there has "
        "to be worked out apart. Andrey Itkin's paper, on which this app is built, misprints that value: its bar "
        f"stands off the curve. The bar is η/2 = {brief(s.grid_pricer(_KEY).grid.eta / 2)} wide, so the error is the "
        "same at every strike and falls only like η. The paper's way out, to move the node to u = 10^(−6), is as good "
        "as the true value."
    )


LESSON = Lesson(
    title="Node at 0",
    question="One node out of 4,096 has a wrong value. Can it show in the cents?",
    guesses=(
        Guess("Yes", True, "The first few nodes carry the sum, and this is the very first."),
        Guess("No, the others drown it", False, "Most of the 4,096 add next to nothing. The first few carry the sum."),
    ),
    start=_START,
    control=Control.step(0.05, 1, _KEY),
    comparison=Comparison(Scenario.strike.name, STRIKES, _SERIES),
    depth=(Scenario.maturity.name, (0.1, 2.0)),
    cause="discretisation",
    mechanism=lambda s, key: mechanisms.terms(s, key, 8, "The first bar"),
    gist="The formula is 0/0 at u = 0, and a published paper misprints its value there. That one bar shifts every "
    "price alike.",
    explanation=_explanation,
    cure=Cure("Put the true value at u = 0.", _START.using(BlackScholesWise(eta=0.25, at_zero="limit"))),
)
