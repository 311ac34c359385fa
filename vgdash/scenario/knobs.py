"""Live sliders, and the one slider of a page that draws a scenario of its own."""

from typing import NamedTuple, Self

from vgcore.files.cells.number_text import Unit
from vgdash.scenario.boxes import box_for
from vgdash.scenario.grids import GRID_SETTINGS
from vgdash.scenario.kinds import KnobValue, Parameter
from vgdash.scenario.shared import PARAMETERS, Scenario

_PUTS_SIDE = (-10, -1.01)
_TYPED_DIGITS, _SHOWN_DIGITS = 9, 5


class Slider(NamedTuple):
    """A live slider for the setting `name`."""

    name: str
    symbol: str
    label: str
    help: str
    value: float
    low: float
    high: float
    log: bool
    whole: bool = False
    unit: Unit = "plain"  # of what is typed beside a guided page's slider
    step: float = 0.01  # of one that is not logarithmic


def shown(value: float) -> float:
    """Return a value as its box shows it. One that was computed has more digits than there is room for."""
    return value if value == float(f"{value:.{_TYPED_DIGITS}g}") else float(f"{value:.{_SHOWN_DIGITS}g}")


def slider_of(s: Scenario, name: str) -> Slider:
    """Return a parameter's slider. That of a negative α runs evenly, on its own side of the poles."""
    one, (low, high) = PARAMETERS[name], s.scaled(name, PARAMETERS[name].slider)
    if name == "alpha" and s.alpha < -1:
        low, high = _PUTS_SIDE
    return Slider(name, one.symbol, one.label, one.help, shown(s.numbers[name]), low, high, one.log and low > 0)


class Control(NamedTuple):
    """A slider, and the settings that it moves together."""

    symbol: str
    label: str
    settings: tuple[str, ...]
    low: float
    high: float
    log: bool = True
    whole: bool = False

    @classmethod
    def parameter(cls, parameter: Parameter, low: float, high: float) -> Self:
        return cls(parameter.symbol, parameter.label, (parameter.name,), low, high, parameter.log)

    @classmethod
    def step(cls, low: float, high: float, *keys: str) -> Self:
        return cls("η", "step between nodes", tuple(GRID_SETTINGS[key]["eta"].name for key in keys), low, high)

    def slider(self, holder: KnobValue, given: float | None, start: float) -> Slider:
        """Return the slider whose value a link keeps in `holder`. It is at `start` unless a possible one is given."""
        value = given if given is not None and self._allows(given) else start
        unit = box_for(Scenario(), self.settings[0]).unit if self.settings else "count" if self.whole else "plain"
        return Slider(holder.name, self.symbol, self.label, "", value, self.low, self.high, self.log, self.whole, unit)

    def _allows(self, value: float) -> bool:
        return self.low <= value <= self.high and (value == round(value) or not self.whole)

    def position(self, scenario: Scenario) -> float:
        return float(scenario.value(self.settings[0]) or 0)

    def applied(self, scenario: Scenario, value: float) -> Scenario:
        return scenario.with_values(dict.fromkeys(self.settings, value))
