"""A number with arithmetic or a unit, as people type it: `1/4`, `2^14`, `25bp`, `6.5k` or `1y6m`."""

import math
import re
from contextlib import suppress
from fractions import Fraction
from typing import Literal

from vgcore.files.cells.number_text import Readings, digit_readings, sign_and_size

Unit = Literal["plain", "years", "money", "strike", "count"]

YEARS_IN = {"d": Fraction(1, 365), "w": Fraction(7, 365), "m": Fraction(1, 12), "y": Fraction(1)}
_TIME_WORDS = re.compile(r"d(?:ays?)?|w(?:(?:ee)?ks?)?|m(?:(?:o|th|onth)s?)?|y(?:(?:ea)?rs?)?")
_SHARES = {"%": 100, "percent": 100, "per cent": 100, "pct": 100, "‰": 1000, "bp": 10_000, "bps": 10_000}


def typed_readings(text: str, unit: Unit, spot: float | None = None) -> Readings:
    """Only "years" takes a time such as 3m. "money" takes no percentage, and a "strike" reads one as of the spot."""
    # Unicode's own folding would run 2¹⁴ together into 214, and 1½ into 11/2.
    text = re.sub("[¼-¾⅐-⅞]", r" \g<0>", re.sub("[⁻⁺⁰¹²³⁴-⁹]+", r"^\g<0>", text[:200]))
    sign, size = sign_and_size(re.sub("[×·*]", "x", text).replace("xx", "^"))
    values = [math.nan, math.nan]
    for mark in (0, 1):
        with suppress(ValueError, ZeroDivisionError, OverflowError):
            values[mark] = float(sign * _with_unit(size, mark, unit, spot))
    return values[0], values[1]


def _with_unit(text: str, mark: int, unit: Unit, spot: float | None) -> Fraction:
    for suffix, parts in _SHARES.items():
        if text.endswith(suffix) and unit != "money":
            whole = Fraction(str(spot or 1)) if unit == "strike" else 1
            return _arithmetic(text.removesuffix(suffix), mark) / parts * whole
    if unit in ("money", "strike", "plain") and text.endswith("k"):
        return 1000 * _arithmetic(text[:-1], mark)
    *pieces, rest = re.split(r"-?((?<![a-z])[dwmy][a-z]*)(?:,? and|, )?", text)
    if unit == "years" and pieces and not rest and all(map(_TIME_WORDS.fullmatch, pieces[1::2])):
        spans = zip(pieces[::2], pieces[1::2], strict=True)
        return sum((_arithmetic(count, mark) * YEARS_IN[word[0]] for count, word in spans), Fraction())
    return _arithmetic(text, mark)


def _arithmetic(text: str, mark: int) -> Fraction:
    """A number, a fraction such as `1/4` or `1 1/2`, or a power such as `2^14` or `5x10^-4`. Else a ValueError."""
    text = text.strip()
    if mixed := re.fullmatch(r"(\d+) (\d\d?)/(\d+)", text):
        return int(mixed[1]) + Fraction(int(mixed[2]), int(mixed[3]))
    if text.count("/") == 1:
        above, below = text.split("/")
        return _arithmetic(above, mark) / _arithmetic(below, mark)
    if power := re.fullmatch(r"([\d.,]+) ?(e|x ?10 ?\^|\^) ?\(?([+-]?\d{1,3})\)?", text):
        base, exponent = Fraction(repr(digit_readings(f"{power[1]}e0")[mark])), int(power[3])
        return base**exponent if power[2] == "^" else base * Fraction(10) ** exponent
    return Fraction(repr(digit_readings(text)[mark]))
