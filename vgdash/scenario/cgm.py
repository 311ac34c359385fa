"""The model typed as Carr, Geman and Madan's C, G and M. A scenario and its link still hold σ, ν and θ."""

from typing import NamedTuple

from vgcore import VarianceGamma
from vgdash.scenario.boxes import Box
from vgdash.scenario.changes import changed
from vgdash.scenario.shared import MODEL, PARAMETERS, Scenario


class Letter(NamedTuple):
    label: str
    help: str


LETTERS = {
    "c": Letter("C, the activity of jumps", "How often the price jumps. It is 1/ν."),
    "g": Letter("G, the left tail's decay", "The larger it is, the rarer are large falls."),
    "m": Letter("M, the right tail's decay", "The larger it is, the rarer are large rises. A price needs M above 1."),
}
_BOX = Box(1e-6, 1e9)


def cgm_of(scenario: Scenario) -> dict[str, float]:
    return dict(zip(LETTERS, map(float, scenario.model.cgm), strict=True))


def with_letter(scenario: Scenario, letter: str, text: str) -> Scenario:
    """Return the scenario with C, G or M set from `text`, and the other two unchanged.

    Bad text raises a `ValueError` whose message can follow that text in a sentence.
    """
    model = VarianceGamma.from_cgm(**{**cgm_of(scenario), letter: _BOX.read(text)})
    values = {name: float(f"{getattr(model, name):.12g}") for name in MODEL}
    new, refusals = changed(scenario, values)
    if refusals:
        name, value, reason, _ = refusals[0]
        raise ValueError(f"would make {PARAMETERS[name].symbol} = {value:.4g}, which {reason}")
    return new
