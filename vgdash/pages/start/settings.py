"""The settings of Start."""

from typing import Self

from vgdash.pages.start import formula, model, other_methods, sums, transform
from vgdash.scenario.kinds import Choice, KnobValue, Value, settings
from vgdash.scenario.shared import Scenario

CHAPTERS = {
    "clock": model.CLOCK,
    "tails": model.TAILS,
    "skew": model.SKEW,
    "waves": transform.WAVES,
    "damping": transform.DAMPING,
    "ceiling": transform.CEILING,
    "sum": sums.STEP,
    "cut": sums.CUT,
    "formula": formula.FORMULA,
    "strikes": sums.STRIKE_GRID,
    "lewis": other_methods.LEWIS,
    "black_scholes_wise": other_methods.BLACK_SCHOLES_WISE,
    "methods": sums.METHODS,
}


@settings
class Start(Scenario):
    step: Choice = Choice.first_of("Step", **{key: one.title for key, one in CHAPTERS.items()})
    step_value: KnobValue = KnobValue("The step's slider", None, -100, 100)

    LASTING = ("step",)

    def following(self, old: Self) -> dict[str, Value]:
        return {} if self.step == old.step else {"step_value": None}
