"""What a lesson is made of."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, Self

from vgcore import tune
from vgdash.settings.boxes import Box, box_for
from vgdash.settings.grids import GRID_SETTINGS, METHOD_NAMES
from vgdash.settings.kinds import Parameter, Range
from vgdash.settings.scenario import Scenario, values_of
from vgdash.text.wording import brief
from vgdash.views import compute

CURED = 1e-4
STRIKES = (70.0, 130.0)


class Trace(NamedTuple):
    """A method on a lesson's chart, perhaps with settings of its own."""

    key: str
    label: str = ""
    adjust: Callable[[Scenario], Scenario] = lambda scenario: scenario


class Landmark(NamedTuple):
    """A labelled place on the chart's axis."""

    place: float
    text: str


class Control(NamedTuple):
    """A lesson's slider, and the settings that it moves together."""

    symbol: str
    label: str
    settings: tuple[str, ...]
    low: float
    high: float
    log: bool = True

    @classmethod
    def parameter(cls, parameter: Parameter, low: float, high: float) -> Self:
        return cls(parameter.symbol, parameter.label, (parameter.name,), low, high, parameter.log)

    @classmethod
    def step(cls, low: float, high: float, *keys: str) -> Self:
        return cls("η", "step between nodes", tuple(GRID_SETTINGS[key]["eta"].name for key in keys), low, high)

    def box(self, scenario: Scenario) -> Box:
        """How text typed beside the slider is read."""
        return box_for(scenario, self.settings[0])._replace(low=self.low, high=self.high)

    def position(self, scenario: Scenario) -> float:
        return float(scenario.value(self.settings[0]) or 0)


class Cure(NamedTuple):
    """What to do, and the method and settings that result."""

    advice: str
    key: str
    scenario: Scenario


@dataclass(frozen=True, kw_only=True)
class Lesson:
    """`start` is where the first of `traces` fails, mainly by `cause`. The chart runs `axis` over `span`."""

    title: str
    question: str
    start: Scenario
    control: Control
    axis: str
    span: Range
    traces: tuple[Trace, ...]
    cause: str
    explanation: Callable[[Scenario], str]
    cure: Callable[[Scenario], Cure]
    landmarks: Callable[[Scenario], list[Landmark]] = field(default=lambda _: [])

    @property
    def key(self) -> str:
        return self.traces[0].key

    def at(self, value: float | None) -> Scenario:
        """The lesson's scenario with its control at a value, or at the start."""
        return self.start if value is None else self.start.with_values(dict.fromkeys(self.control.settings, value))

    def conclusion(self, scenario: Scenario) -> str:
        """The cure, with the error that it leaves."""
        if abs(compute.finding(scenario, self.key).error) <= CURED:
            return f"None is needed at this {self.control.symbol}: the error is already under {brief(CURED)}."
        cure = self.cure(scenario)
        error = compute.finding(cure.scenario, cure.key).error
        return f"{cure.advice} {METHOD_NAMES[cure.key]}'s error is then **{brief(error)}**."


@lru_cache(maxsize=64)
def tuned(scenario: Scenario, key: str, advice: str) -> Cure:
    """The cure that `tune` finds, for a method with an α."""
    method = tune(*scenario.case, method=scenario.grid_pricer(key), tolerance=CURED)
    cured = scenario.with_values(values_of(method))
    settings = f"α = {brief(cured.alpha)}, η = {brief(method.grid.eta)} and n = {method.grid.n}"
    return Cure(f"{advice}. Cheap settings that do it: {settings}.", key, cured)
