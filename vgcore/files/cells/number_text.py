"""One number, as people write it: `1.234,5`, `$6.5k`, `1/4`, `2^14`, `25bp` or `1y6m`. Input boxes use it too."""

import math
import re
import unicodedata
from contextlib import suppress
from fractions import Fraction
from typing import Literal

from vgcore.files.formats.sheet import StoredNumber

Readings = tuple[float, float]
"""A text's value if the decimal mark is a point, and if it is a comma. It is NaN where it has none."""

_CURRENCY = (
    r"(?:[a-z]{0,2}\$|usd|eur|gb[px]|jpy|chf|cad|aud|nzd|cny|rmb|hkd|sgd|inr|krw|brl|mxn|zar|sek|nok|dkk|pln|czk|huf"
    r"|ron|rub|try|tl|zł|kč|ft|kr\.?|fr\.|rs\.?|руб\.?|元|円|원)"
)
_WITH_CURRENCY = re.compile(rf"(?:{_CURRENCY} ?([+-]?)|([+-]?) ?{_CURRENCY}?) ?([\d.,].*?) ?{_CURRENCY}?")
_SPACED = re.compile(r"(?:\d{1,3}(?:[ ']\d{3})+|\d*)(?:[.,](?:\d{3} )*\d*)?")
_SURELY_POINT = re.compile(r"\d+\.(?:\d\d?|\d{4,})", re.ASCII)
_BARE = re.compile(r"[\d.,]+", re.ASCII)
_LOOKALIKES = str.maketrans("−’‘⁄∕", "-''//")
_BY_CATEGORY = {"Pd": "-", "Sc": "$", "Cf": ""}  # dashes, currency signs, and invisible characters
Unit = Literal["plain", "years", "money", "strike", "count"]

YEARS_IN = {"d": Fraction(1, 365), "w": Fraction(7, 365), "m": Fraction(1, 12), "y": Fraction(1)}
_TIME_WORDS = re.compile(r"d(?:ays?)?|w(?:(?:ee)?ks?)?|m(?:(?:o|th|onth)s?)?|y(?:(?:ea)?rs?)?")
_SHARES = {"%": 100, "percent": 100, "per cent": 100, "pct": 100, "‰": 1000, "bp": 10_000, "bps": 10_000}


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    """Return a pattern for a number. Digits group in threes, or in India's twos, but never before an exponent."""
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands}]\d{{3}})+|[1-9]\d?(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}"
    return re.compile(rf"(?:{grouped})(?:[{decimal}]\d*)?|(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:e[+-]?\d+)?")


_WITH_POINT, _WITH_COMMA = _number_pattern(".", ","), _number_pattern(",", ".")


def readings(cell: str) -> Readings:
    """Return a cell's number with a decimal point and with a decimal comma. Percent and currency signs are ignored."""
    if isinstance(cell, StoredNumber) or _SURELY_POINT.fullmatch(cell):
        return float(cell), float(cell) if isinstance(cell, StoredNumber) else math.nan
    sign, digits = (1, cell) if _BARE.fullmatch(cell) else sign_and_size(cell[:65])
    point, comma = digit_readings(digits.removesuffix("%").strip()) if len(cell) <= 64 else (math.nan, math.nan)
    return sign * point, sign * comma


def is_number(cell: str) -> bool:
    return any(map(math.isfinite, readings(cell)))


def sign_and_size(text: str) -> tuple[int, str]:
    """Return a text's sign, and the rest in lower case without a currency. The rest is "" if no digit starts it."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.replace("´", "'")).translate(_LOOKALIKES)
        text = "".join(_BY_CATEGORY.get(unicodedata.category(character), character) for character in text)
    parts = _WITH_CURRENCY.fullmatch(" ".join(text.lower().split()).strip("=\"' "))
    return (-1 if "-" in (parts[1], parts[2]) else 1, parts[3]) if parts else (1, "")


def digit_readings(text: str) -> Readings:
    """Return both readings of a text that has only digits, separators and an exponent."""
    if (" " in text or "'" in text) and _SPACED.fullmatch(text):
        text = text.replace(" ", "").replace("'", "")
    point = float(text.replace(",", "")) if _WITH_POINT.fullmatch(text) else math.nan
    comma = float(text.replace(".", "").replace(",", ".")) if _WITH_COMMA.fullmatch(text) else math.nan
    return point, comma


def typed_readings(text: str, unit: Unit, spot: float | None = None) -> Readings:
    """Return both readings of a typed number, which may have arithmetic and a unit.

    Only "years" accepts a time such as 3m. "money" accepts no percentage, and for "strike" it is a share of the spot.
    """
    # Unicode's own folding would run 2¹⁴ together into 214, and 1½ into 11/2.
    text = re.sub("[¼-¾⅐-⅞]", r" \g<0>", re.sub("[⁻⁺⁰¹²³⁴-⁹]+", r"^\g<0>", text[:200]))
    sign, size = sign_and_size(re.sub("[×·*]", "x", text).replace("xx", "^"))
    values = [math.nan, math.nan]
    for mark in (0, 1):
        with suppress(ValueError, ZeroDivisionError, OverflowError):
            values[mark] = float(sign * _with_unit(size, mark, unit, spot))
    return values[0], values[1]


def cell_readings(cell: str, unit: Unit, spot: float | None = None) -> Readings:
    """Return both readings of a cell, which may hold anything that can be typed in an input box."""
    return readings(cell) if "%" not in cell and is_number(cell) else typed_readings(cell, unit, spot)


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
    """Parse a number, a fraction (`1/4`, `1 1/2`) or a power (`2^14`, `5x10^-4`), or raise a `ValueError`."""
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
