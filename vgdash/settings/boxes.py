"""What each box is for, which settles what the text typed into it means."""

from collections.abc import Mapping
from typing import NamedTuple

from vgcore.files.cells.typed import Unit
from vgdash.settings.changes import Outcome, Refusal, changed, limits
from vgdash.settings.kinds import AnyNumber, Count, OptionalNumber
from vgdash.settings.reading import Ambiguous, read_number
from vgdash.settings.scenario import CORE, SETTINGS, Scenario


class Box(NamedTuple):
    """The arguments of `read_number`."""

    low: float
    high: float
    unit: Unit = "plain"
    near: float | None = None

    def read(self, text: str) -> float:
        return read_number(text, low=self.low, high=self.high, unit=self.unit, near=self.near)


def box_for(scenario: Scenario, name: str) -> Box:
    """The box of a numeric setting. The ends of an axis or of a range are read like their parameter."""
    name = name.removesuffix("_low").removesuffix("_high")
    name = {"x_min": scenario.x, "x_max": scenario.x, "y_min": scenario.y, "y_max": scenario.y}.get(name, name)
    setting = SETTINGS[name]
    assert isinstance(setting, AnyNumber), f"{name} has no box"
    low, high = limits(scenario, name) if name in CORE else (setting.low, setting.high)
    if name in ("strike", "spot"):
        return Box(low, high, "money" if name == "spot" else "strike", scenario.spot)
    if name == "tolerance":
        return Box(low, high, "money")
    return Box(low, high, "count" if isinstance(setting, Count) else "years" if name in ("maturity", "nu") else "plain")


def typed(scenario: Scenario, texts: Mapping[str, str], boxes: Mapping[str, Box] | None = None) -> Outcome:
    """Take in text from boxes. `boxes` are those of settings whose meaning depends on the page."""
    numbers: dict[str, float | None] = {}
    refusals = []
    for name, text in texts.items():
        if not isinstance(SETTINGS.get(name), AnyNumber):
            continue
        try:
            cleared = isinstance(SETTINGS[name], OptionalNumber) and not text.strip()
            numbers[name] = None if cleared else ((boxes or {}).get(name) or box_for(scenario, name)).read(text)
        except ValueError as error:
            refusals.append(Refusal(name, text, str(error), error.readings if isinstance(error, Ambiguous) else ()))
    new, conflicts = changed(scenario, numbers)
    return Outcome(new, refusals + [refusal._replace(raw=texts[refusal.name]) for refusal in conflicts])
