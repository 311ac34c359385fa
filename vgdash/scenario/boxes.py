"""What the text in a box means. `6,500` is 6500 to some people and 6.5 to others, so the box's use has to decide."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from vgcore.files.cells.number_text import YEARS_IN, Unit, typed_readings
from vgdash.scenario.changes import Outcome, Refusal, changed, limits
from vgdash.scenario.grids import GRID_AXES
from vgdash.scenario.kinds import AnyNumber, Count, Days, OptionalCount, OptionalNumber, Term
from vgdash.scenario.shared import CORE, OWNERS, Scenario
from vgdash.scenario.terms import settable

LONGEST_TEXT = 80
NEAR = 10  # a reading within this factor of the expected size is the one that was meant


class Ambiguous(ValueError):
    """The text has two readings that the box would take."""

    def __init__(self, *readings: float) -> None:
        super().__init__("could be {:.10g} or {:.10g} (leave out the separator, or add a last 0)".format(*readings))
        self.readings = readings


class Box(NamedTuple):
    """What a box takes: a number from `low` to `high`. `near` is the size to expect, such as the spot.

    A number that is typed with its unit is multiplied by `scale`, so that 5% can be 5 points, and 2w can be 14 days.
    """

    low: float = -math.inf
    high: float = math.inf
    unit: Unit = "plain"
    near: float | None = None
    scale: float = 1

    def read(self, text: str) -> float:
        """Return the number that `text` means. A `ValueError` has words to follow the text, such as "is not a number".

        >>> Box().read("0.8%"), Box(unit="years").read("3m"), Box(near=6700).read("6,500")
        (0.008, 0.25, 6500.0)
        """
        low, high, unit, near, scale = self
        if len(text) > LONGEST_TEXT:
            raise ValueError("is too long to be a number")
        readings = sorted({value for value in typed_readings(text, unit, near) if not math.isnan(value)}, key=abs)
        if scale != 1 and re.search(r"[%a-z]\s*$", text.lower()):
            readings = [float(f"{value * scale:.12g}") for value in readings]
        if not readings and unit == "money" and "%" in text:
            raise ValueError("is a percentage, and this box takes an amount")
        if not readings:
            raise ValueError("is not a number" + (" or a time such as 3m" if unit == "years" else ""))
        possible = [value for value in readings if low <= value <= high and (unit != "count" or value.is_integer())]
        if not possible:
            raise ValueError(_outside(text, readings, low, high, unit if scale == 1 else "money"))
        if len(possible) > 1 and unit == "count":
            return possible[-1]  # nobody writes three decimals on a whole number
        likely = [value for value in possible if near and 1 / NEAR <= abs(value / near) <= NEAR] or possible
        if len(likely) > 1:
            raise Ambiguous(*likely)
        return likely[0]


def _outside(text: str, readings: list[float], low: float, high: float, unit: Unit) -> str:
    limits = f"must be {'a whole number ' if unit == 'count' else ''}from {low:g} to {high:,.10g}"
    value = readings[0]
    if unit == "plain" and "%" not in text and abs(value) <= 100 and low <= value / 100 <= high <= 5:
        return f"{limits} (for {value:g}%, write the sign)"
    if unit == "years" and value > high and not re.search("[a-z]", text.lower()):
        return f"{limits} years (for {value:g} days, write {value:g}d)"
    return limits


def box_for(scenario: Scenario, name: str) -> Box:
    """Return the box of a numeric setting. The ends of an axis or of a range are read like their parameter."""
    name = scenario.seen_as(OWNERS.get(name, Scenario)).typed_like(name)
    setting = GRID_AXES.get(name) or settable()[name]
    assert isinstance(setting, AnyNumber), f"{name} has no box"
    low, high = limits(scenario, name) if name in CORE else (setting.low, setting.high)
    if name in ("strike", "spot"):
        return Box(low, high, "money" if name == "spot" else "strike", scenario.spot)
    if isinstance(setting, Days):
        return Box(low, high, "years", scale=float(1 / YEARS_IN["d"]))
    if isinstance(setting, Term) and setting.in_points:
        return Box(low, high, scale=100)
    if name == "tolerance":
        return Box(low, high, "money")
    is_count = isinstance(setting, Count | OptionalCount) or name == "n"
    return Box(low, high, "count" if is_count else "years" if name in ("maturity", "nu", "nig_nu") else "plain")


def typed(scenario: Scenario, texts: Mapping[str, str], boxes: Mapping[str, Box] | None = None) -> Outcome[Scenario]:
    """Take in text from boxes. `boxes` are those of settings whose meaning depends on the page."""
    numbers: dict[str, float | None] = {}
    refusals, known = [], settable()
    for name, text in texts.items():
        if not isinstance(known.get(name), AnyNumber):
            continue
        try:
            cleared = isinstance(known[name], OptionalNumber) and not text.strip()
            numbers[name] = None if cleared else ((boxes or {}).get(name) or box_for(scenario, name)).read(text)
        except ValueError as error:
            refusals.append(Refusal(name, text, str(error), error.readings if isinstance(error, Ambiguous) else ()))
    new, conflicts = changed(scenario, numbers)
    return Outcome(new, refusals + [refusal._replace(raw=texts[refusal.name]) for refusal in conflicts])
