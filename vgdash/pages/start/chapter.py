"""What a step of Start is made of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from vgdash.drawing.plots import Plot
from vgdash.scenario.knobs import Control
from vgdash.scenario.shared import Scenario

# With T = ν the tails are plain exponentials, and α_max is 3.
EXAMPLE = Scenario(sigma=0.5, nu=0.5, theta=0.0, maturity=0.5, strike=100.0, alpha=1.5)


class Drawing(NamedTuple):
    """A step's plots, and a sentence on what they show at this value of the slider."""

    plots: list[Plot]
    sentence: str
    texts: Mapping[str, str] = {}  # HTML for "formula", above the figure, and "code", beneath it


@dataclass(frozen=True, kw_only=True)
class Chapter:
    """One idea. `before` introduces the figure, and `after` says what to take from it. Both are Markdown."""

    title: str
    before: str
    control: Control
    start: float
    scenario: Scenario
    draw: Callable[[Scenario, float], Drawing]
    after: str
    more: str = ""  # opens on request
