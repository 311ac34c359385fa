"""What the text in a box means. `6,500` is 6500 to some people and 6.5 to others, so the box's use has to decide."""

import math
import re

from vgcore.files.cells.typed import Unit, typed_readings

LONGEST_TEXT = 80
NEAR = 10  # a reading within this factor of the expected size is the one that was meant


class Ambiguous(ValueError):
    """The text has two readings that the box would take."""

    def __init__(self, *readings: float) -> None:
        super().__init__("could be {:.10g} or {:.10g} (leave out the separator, or add a last 0)".format(*readings))
        self.readings = readings


def read_number(
    text: str, *, low: float = -math.inf, high: float = math.inf, unit: Unit = "plain", near: float | None = None
) -> float:
    """The number that `text` means, from `low` to `high`. `near` is the size to expect, such as the spot.

    A `ValueError` has words that can follow the text in a sentence, such as "is not a number".

    >>> read_number("0.8%"), read_number("3m", unit="years"), read_number("6,500", near=6700)
    (0.008, 0.25, 6500.0)
    """
    if len(text) > LONGEST_TEXT:
        raise ValueError("is too long to be a number")
    readings = sorted({value for value in typed_readings(text, unit, near) if not math.isnan(value)}, key=abs)
    if not readings and unit == "money" and "%" in text:
        raise ValueError("is a percentage, and this box takes an amount")
    if not readings:
        raise ValueError("is not a number" + (" or a time such as 3m" if unit == "years" else ""))
    possible = [value for value in readings if low <= value <= high and (unit != "count" or value.is_integer())]
    if not possible:
        raise ValueError(_outside(text, readings, low, high, unit))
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
