"""One number, as people write it."""

import math
import re
import unicodedata

from vgcore.files.formats.sheet import StoredNumber

_CURRENCY = (
    r"(?:[A-Z]{0,2}[$€£¥₹₽₩₺₪₫฿¢]|USD|EUR|GB[PXp]|JPY|CHF|CAD|AUD|NZD|CNY|RMB|HKD|SGD|INR|KRW|BRL|MXN|ZAR"
    r"|SEK|NOK|DKK|PLN|CZK|HUF|RON|RUB|TRY|TL|zł|Kč|Ft|kr\.?|Fr\.|Rs\.?|руб\.?|元|円|원)"
)
_DRESSED = re.compile(
    rf"(?P<sign>[+-]?) ?{_CURRENCY}? ?(?P<digits>[+-]?[\d.,][\d.,' ]*+(?:[eE][+-]?\d+)?) ?(?:{_CURRENCY}|%)?"
)
_SPACED = re.compile(r"[+-]?\d{1,3}(?:[ ']\d{3})+(?:[.,]\d*)?")
_SURELY_POINT = re.compile(r"\d+\.(?:\d\d?|\d{4,})", re.ASCII)
_BARE = re.compile(r"[\d.,]+", re.ASCII)
_LOOKALIKES = str.maketrans("−–’", "--'")


def _form(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands}]\d{{3}})+|[1-9]\d?(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}"
    return re.compile(rf"[+-]?(?:(?:\d+|{grouped})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?")


_WITH_POINT, _WITH_COMMA = _form(".", ","), _form(",", ".")


def readings(cell: str) -> tuple[float, float]:
    """The cell's value if the decimal mark is a point, and if it is a comma; NaN where it has none."""
    if isinstance(cell, StoredNumber):
        return float(cell), float(cell)
    if not cell or len(cell) > 64:
        return math.nan, math.nan
    if _SURELY_POINT.fullmatch(cell):
        return float(cell), math.nan
    text = cell if _BARE.fullmatch(cell) else _undressed(cell)
    point = float(text.replace(",", "")) if _WITH_POINT.fullmatch(text) else math.nan
    comma = float(text.replace(".", "").replace(",", ".")) if _WITH_COMMA.fullmatch(text) else math.nan
    # Nobody groups thousands in front of an exponent.
    if "e" in text.lower() and not math.isnan(point + comma) and point != comma:
        return (point, math.nan) if "." in text else (math.nan, comma)
    return point, comma


def is_number(cell: str) -> bool:
    return any(map(math.isfinite, readings(cell)))


def _undressed(cell: str) -> str:
    """Without its currency or percent sign, and without spaces or apostrophes between thousands."""
    match = _DRESSED.fullmatch(unicodedata.normalize("NFKC", cell).translate(_LOOKALIKES).strip("=\"' "))
    if not match:
        return ""
    text = match["sign"] + match["digits"].strip()
    return text.replace(" ", "").replace("'", "") if _SPACED.fullmatch(text) else text
