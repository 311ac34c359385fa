"""What a lesson is made of."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from vgdash.drawing.plots import Plot
from vgdash.drawing.symptoms import Comparison, verdict_on_price
from vgdash.scenario.kinds import Range, Value
from vgdash.scenario.knobs import Control
from vgdash.scenario.shared import PANELS, PARAMETERS, Scenario


class Guess(NamedTuple):
    """An answer that the reader may pick before looking, and what to say to it."""

    answer: str
    right: bool
    reply: str


class Cure(NamedTuple):
    """What to do, the lesson's start once that is done, and the method to use if it is another."""

    advice: str
    scenario: Scenario
    key: str = ""


@dataclass(frozen=True, kw_only=True)
class Lesson:
    """At `start`, the first method of `comparison` fails, mainly by `cause`, or its formula has the slip of that name.

    `mechanism` draws why, and `symptom` what comes of it. `depth` is the second axis, for Compare.
    """

    title: str
    question: str
    guesses: tuple[Guess, ...]
    start: Scenario
    control: Control
    comparison: Comparison
    depth: tuple[str, Range]
    cause: str
    mechanism: Callable[[Scenario, str], Plot]
    symptom: Callable[[Comparison, Scenario, str], Plot] = Comparison.errors
    verdict: Callable[[Scenario, str], str] = verdict_on_price
    gist: str  # the explanation in short
    explanation: Callable[[Scenario], str]
    cure: Cure
    aside: str = ""  # on what Compare will show

    @property
    def methods(self) -> tuple[str, ...]:
        return tuple(one.key for one in self.comparison.series)

    def depth_for(self, scenario: Scenario) -> tuple[str, Range]:
        """Return the second axis for Compare, widened until it holds the scenario."""
        name, (low, high) = self.depth
        return name, (min(low, scenario.numbers[name]), max(high, scenario.numbers[name]))

    def in_compare(self, scenario: Scenario) -> Scenario:
        """Return one of the lesson's scenarios, with its methods on Compare's panels and its ranges on the axes."""
        (y, (y_min, y_max)), (x_min, x_max) = self.depth_for(scenario), self.comparison.span
        keys = dict.fromkeys((*self.methods, *Scenario().panel_keys))
        panels = {panel.name: key for panel, key in zip(PANELS, keys, strict=False)}
        axes: dict[str, Value] = dict(x=self.comparison.axis, x_min=x_min, x_max=x_max, y=y, y_min=y_min, y_max=y_max)
        slider = moved if (moved := self.control.settings[0]) in PARAMETERS else scenario.slider
        view = "price" if self.symptom is Comparison.prices else "error"
        return scenario.with_values({**panels, **axes, "slider": slider, "view": view})
