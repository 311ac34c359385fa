"""One number, as people write it. Files and the app's boxes are both read by this."""

import math
import re
import unicodedata

from vgcore.files.formats.sheet import StoredNumber

Readings = tuple[float, float]
"""A text's value if the decimal mark is a point, and if it is a comma. It is NaN where it has none."""

_CURRENCY = (
    r"(?:[a-z]{0,2}\$|usd|eur|gb[px]|jpy|chf|cad|aud|nzd|cny|rmb|hkd|sgd|inr|krw|brl|mxn|zar|sek|nok|dkk|pln|czk|huf"
    r"|ron|rub|try|tl|zł|kč|ft|kr\.?|fr\.|rs\.?|руб\.?|元|円|원)"
)
_DRESSED = re.compile(rf"(?:{_CURRENCY} ?([+-]?)|([+-]?) ?{_CURRENCY}?) ?([\d.,].*?) ?{_CURRENCY}?")
_SPACED = re.compile(r"(?:\d{1,3}(?:[ ']\d{3})+|\d*)(?:[.,](?:\d{3} )*\d*)?")
_SURELY_POINT = re.compile(r"\d+\.(?:\d\d?|\d{4,})", re.ASCII)
_BARE = re.compile(r"[\d.,]+", re.ASCII)
_LOOKALIKES = str.maketrans("−’‘⁄∕", "-''//")
_BY_CATEGORY = {"Pd": "-", "Sc": "$", "Cf": ""}  # dashes, currency signs, and what cannot be seen


def _form(decimal: str, thousands: str) -> re.Pattern[str]:
    """Thousands stand in threes, or as in India, in twos before the last three. Never in front of an exponent."""
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands}]\d{{3}})+|[1-9]\d?(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}"
    return re.compile(rf"(?:{grouped})(?:[{decimal}]\d*)?|(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:e[+-]?\d+)?")


_WITH_POINT, _WITH_COMMA = _form(".", ","), _form(",", ".")


def readings(cell: str) -> Readings:
    """The number in a cell. A percent sign is passed over, like a currency's."""
    if isinstance(cell, StoredNumber) or _SURELY_POINT.fullmatch(cell):
        return float(cell), float(cell) if isinstance(cell, StoredNumber) else math.nan
    sign, digits = (1, cell) if _BARE.fullmatch(cell) else sign_and_size(cell[:65])
    point, comma = digit_readings(digits.removesuffix("%").strip()) if len(cell) <= 64 else (math.nan, math.nan)
    return sign * point, sign * comma


def is_number(cell: str) -> bool:
    return any(map(math.isfinite, readings(cell)))


def sign_and_size(text: str) -> tuple[int, str]:
    """A text's sign, and the rest of it without a currency, in lower case. The rest is empty if no digit starts it."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.replace("´", "'")).translate(_LOOKALIKES)
        text = "".join(_BY_CATEGORY.get(unicodedata.category(character), character) for character in text)
    parts = _DRESSED.fullmatch(" ".join(text.lower().split()).strip("=\"' "))
    return (-1 if "-" in (parts[1], parts[2]) else 1, parts[3]) if parts else (1, "")


def digit_readings(text: str) -> Readings:
    """Of digits alone, with their separators and an exponent."""
    if (" " in text or "'" in text) and _SPACED.fullmatch(text):
        text = text.replace(" ", "").replace("'", "")
    point = float(text.replace(",", "")) if _WITH_POINT.fullmatch(text) else math.nan
    comma = float(text.replace(".", "").replace(",", ".")) if _WITH_COMMA.fullmatch(text) else math.nan
    return point, comma
