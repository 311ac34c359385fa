"""One date, as people write it, split into its fields. What they mean is for the whole column to say."""

import datetime as dt
import re
import unicodedata
from enum import IntEnum
from typing import NamedTuple

from .months import month_words
from .vocabulary import fold


class Form(IntEnum):
    NONE = 0
    YEAR_FIRST = 1
    """Year, month, day."""
    YEAR_LAST = 2
    """Day and month in an unknown order, then the year. A two-digit year might come first instead."""
    NAMED = 3
    """Year, 0, day; the month is among the words."""
    NAMED_MONTH = 4
    """Short year, 0, NO_DAY; the month is among the words. "Jan 20" may also be a day without a year."""


class Fields(NamedTuple):
    form: Form
    first: int = 0
    second: int = 0
    third: int = 0
    seconds: float = 0
    words: tuple[str, ...] = ()


NO_DAY = -1
"""Stands for the day in a date that names only a month."""

_NOTHING = Fields(Form.NONE)
_PLAIN = re.compile(r"(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})", re.ASCII)
_NUMERIC = re.compile(r"[+-]?\d+(?:[.,]\d+)?", re.ASCII)
_CLOCK = re.compile(
    r"(?:(?<=\d)T|(?<![\d:]))(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?!\d)\s*(?:([ap])\.?m\b\.?)?"
    r"(?:\s*(?:Z\b|UTC|GMT)?(?:[+-]\d\d:?(?:\d\d)?)?)(?:\s*\[?[a-z]+/[a-z_]+\]?|\s*(?-i:[A-Z]{1,3}T)\b)?",
    re.IGNORECASE,
)
_COMPACT_CLOCK = re.compile(r"(?<=^\d{8})[T ]?([01]\d|2[0-3])([0-5]\d)([0-5]\d)?()Z?$")
_EXCEL_EPOCH = dt.datetime(1899, 12, 30)
_UNIX_EPOCH = dt.datetime(1970, 1, 1)


def is_date(cell: str) -> bool:
    """Whether the cell can only be a date. Serial numbers and compact dates could be numbers too."""
    return not _NUMERIC.fullmatch(cell) and split_date(cell).form != Form.NONE


def split_date(cell: str) -> Fields:
    if match := _PLAIN.fullmatch(cell):
        return _from_three(match[1], match[3], match[4])
    if not 5 <= len(cell) <= 64:
        return _NOTHING
    text, seconds = split_clock(unicodedata.normalize("NFKC", cell).strip("=\"' "))
    fields = _from_number(text) if _NUMERIC.fullmatch(text) else _from_tokens(text)
    return fields._replace(seconds=seconds) if seconds else fields


def split_clock(text: str) -> tuple[str, int]:
    """The text without its time of day and zone, and that time in seconds."""
    match = _CLOCK.search(text) or _COMPACT_CLOCK.search(text)
    if not match:
        return text, 0
    hour = int(match[1])
    if match[4]:
        hour = hour % 12 + (12 if match[4].lower() == "p" else 0)
    rest = f"{text[: match.start()]} {text[match.end() :]}".strip()
    return rest, hour * 3600 + int(match[2]) * 60 + int(match[3] or 0)


def _from_three(first: str, second: str, third: str) -> Fields:
    if len(first) == 4 and len(second) <= 2 and len(third) <= 2:
        return Fields(Form.YEAR_FIRST, int(first), int(second), int(third))
    if len(first) <= 2 and len(second) <= 2 and len(third) in (2, 4):
        return Fields(Form.YEAR_LAST, int(first), int(second), int(third))
    return _NOTHING


def _from_number(text: str) -> Fields:
    """20200131, 31012020, 202001, 200131, 01.2020, an Excel serial number or Unix time."""
    digits, _, fraction = text.replace(",", ".").partition(".")
    if not digits.isdigit():
        return _NOTHING
    if len(digits) == 5 and int(digits) < 73_051:
        return _from_moment(_EXCEL_EPOCH + dt.timedelta(days=float(f"{digits}.{fraction}")))
    if len(digits) in (9, 10, 12, 13, 16, 19):
        per_second = 1000 ** ((len(digits) - 8) // 3)
        return _from_moment(_UNIX_EPOCH + dt.timedelta(seconds=int(digits) // per_second))
    if fraction.strip("0") or len(digits) <= 2:
        return _from_month(digits, fraction) if len(digits) <= 2 else _NOTHING
    year_leads = digits[:2] in ("18", "19", "20") and "01" <= digits[4:6] <= "12"
    if len(digits) == 8 and year_leads:
        return _from_three(digits[:4], digits[4:6], digits[6:])
    if len(digits) in (7, 8) and digits[-4:-2] in ("19", "20"):
        return _from_three(digits[:-6], digits[-6:-4], digits[-4:])
    return _from_three(digits[:2], digits[2:4], digits[4:]) if len(digits) == 6 else _NOTHING


def _from_moment(moment: dt.datetime) -> Fields:
    seconds = moment.hour * 3600 + moment.minute * 60 + moment.second
    return Fields(Form.YEAR_FIRST, moment.year, moment.month, moment.day, seconds)


def _from_month(month: str, year: str) -> Fields:
    is_month = len(month) <= 2 and len(year) == 4 and year[:2] in ("18", "19", "20")
    return Fields(Form.YEAR_FIRST, int(year), int(month), NO_DAY) if is_month else _NOTHING


def _from_tokens(text: str) -> Fields:
    numbers = re.findall(r"[0-9]+", text)
    if not 1 <= len(numbers) <= 3 or any(len(number) not in (1, 2, 4) for number in numbers):
        return _NOTHING
    if re.search(r"[;|\t]|^[\d.]+,\d", text):  # Several cells, or a number.
        return _NOTHING
    words = tuple(map(fold, re.findall(r"[^\W\d_]+", text)))
    if len(numbers) == 3 and re.match(r"\d+\s*[年년]", text):
        return Fields(Form.YEAR_FIRST, int(numbers[0]), int(numbers[1]), int(numbers[2]))
    if len(numbers) == 3:
        return _from_three(*numbers) if len(words) <= 4 else _NOTHING
    if len(numbers) == 2 and re.fullmatch(r"\d+\s*[-/M年년]\s*\d+\s*[月월]?", text):
        return _from_month(*sorted(numbers, key=len))
    if not 1 <= len(words) <= 5 or month_words().isdisjoint(words):
        return _NOTHING
    return _from_named(numbers, words)


def _from_named(numbers: list[str], words: tuple[str, ...]) -> Fields:
    *days, year = sorted(numbers, key=len)
    if len(year) == 1 or (days and len(days[0]) > 2):
        return _NOTHING
    form = Form.NAMED if days or len(year) == 4 else Form.NAMED_MONTH
    return Fields(form, int(year), 0, int(days[0]) if days else NO_DAY, 0, words)
