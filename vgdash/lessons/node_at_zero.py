"""One wrong node shifts every price."""

from vgcore import BlackScholesWise
from vgdash.lessons.lesson import STRIKES, Control, Cure, Lesson, Trace
from vgdash.settings.presets import NEAR_NORMAL
from vgdash.settings.scenario import Scenario
from vgdash.text.wording import brief

_KEY = "black_scholes_wise"


def _at_zero(s: Scenario, choice: str) -> Scenario:
    return s.using(s.pricer(_KEY).with_settings(at_zero=choice))


def _explanation(s: Scenario) -> str:
    return (
        "The Black-Scholes-wise integrand is 0/0 at u = 0, so that node needs its limit. The limit printed in the "
        f"paper is not the true one, and the node weighs η/2 = {brief(s.grid_pricer(_KEY).grid.eta / 2)}, so the "
        "error is the same at every strike and falls only like η. The paper's way out, u = 10⁻⁶, gives the true "
        "limit's result."
    )


LESSON = Lesson(
    title="Node at 0",
    question="How much can one node out of 4,096 matter?",
    start=NEAR_NORMAL.using(BlackScholesWise(eta=0.25, at_zero="printed")),
    control=Control.step(0.05, 1, _KEY),
    axis=Scenario.strike.name,
    span=STRIKES,
    traces=(
        Trace(_KEY, "printed limit"),
        Trace(_KEY, "u = ε", lambda s: _at_zero(s, "epsilon")),
        Trace(_KEY, "true limit", lambda s: _at_zero(s, "limit")),
    ),
    cause="discretisation",
    explanation=_explanation,
    cure=lambda s: Cure("Put the true limit at u = 0.", _KEY, _at_zero(s, "limit")),
)
