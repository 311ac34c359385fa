"""Parse one date, as people write it. Ambiguities are left for the whole column to resolve."""

import datetime as dt
import re
import unicodedata
from enum import IntEnum
from typing import NamedTuple

from vgcore.files.months import month_words
from vgcore.files.vocabulary import fold

_CLOCK = re.compile(
    r"""
    (?: (?<=\d)T | (?<![\d:]) )                             # after ISO's T, or anywhere but inside a number
    (?P<hour>\d\d?) : (?P<minute>\d\d)
    (?: : (?P<second>\d\d) (?:[.,]\d+)? )? (?!\d)
    \s* (?: (?P<half>[ap]) \.?m\b\.? )?                     # pm, a.m.
    \s* (?:Z\b|UTC|GMT)? (?: [+-]\d\d :? (?:\d\d)? )?       # Z, GMT+01, -05:00
    (?: \s* \[?[a-z]+/[a-z_]+\]? | \s* (?-i:[A-Z]{1,3}T)\b )?  # America/New_York, CEST
    """,
    re.IGNORECASE | re.VERBOSE,
)
# 163000 or T1630Z, straight after a date such as 20240131.
_COMPACT_CLOCK = re.compile(r"(?<=^\d{8})[T ]?(?P<hour>[01]\d|2[0-3])(?P<minute>[0-5]\d)(?P<second>[0-5]\d)?Z?$")


class Form(IntEnum):
    """How much of a date can be determined from its cell alone."""

    NONE = 0  # it is no date
    CERTAIN = 1  # 2024-01-31, or a serial number: year, month and day are what they seem
    OPEN_ORDER = 2  # 01/02/24: it is stored as day, month, year, but the month or a short year might come first
    NAMED_MONTH = 3  # 31 Jan 2024: the month is among the words, in a language that is not yet known
    YEAR_OR_DAY = 4  # Jan 20: as NAMED_MONTH, but the number, which is stored as the year, might be a day


class WrittenDate(NamedTuple):
    """A date's numbers as written. The year may have two digits, and the day need not exist."""

    form: Form
    year: int = 0
    month: int = 0
    day: int = 0
    seconds: float = 0
    words: tuple[str, ...] = ()


NO_DAY = -1  # the day in a date that names only a month
_NOT_A_DATE = WrittenDate(Form.NONE)
_CENTURIES = ("18", "19", "20")

_THREE_NUMBERS = re.compile(r"(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})", re.ASCII)
_ONE_NUMBER = re.compile(r"[+-]?\d+(?:[.,]\d+)?", re.ASCII)
_CELLS_OR_AMOUNT = re.compile(r"[;|\t]|^[\d.]+,\d")  # 1;2;2024, or 1.234,56
_EAST_ASIAN_YEAR = re.compile(r"\d+\s*[年년]")
_MONTH_WITH_YEAR = re.compile(r"\d+\s*[-/M年년]\s*\d+\s*[月월]?")  # 2024-01, 1/2024, 2024M01, 2024年1月

_EXCEL_EPOCH = dt.datetime(1899, 12, 30)
_EXCEL_YEAR_2100 = 73_051
_UNIX_EPOCH = dt.datetime(1970, 1, 1)
# Unix time comes in seconds, milli-, micro- or nanoseconds, and its number of digits tells which.
_TICKS_A_SECOND = {9: 1, 10: 1, 12: 10**3, 13: 10**3, 16: 10**6, 19: 10**9}


def is_date(cell: str) -> bool:
    """Return whether the cell can only be a date. Serial numbers and compact dates could be numbers too."""
    return not _ONE_NUMBER.fullmatch(cell) and could_be_date(cell)


def could_be_date(cell: str) -> bool:
    return split_date(cell).form != Form.NONE


def split_date(cell: str) -> WrittenDate:
    """Parse a cell as a date. After any time of day is removed, it is one number, or several with separators."""
    if match := _THREE_NUMBERS.fullmatch(cell):  # Most files: a short cut to the same answer.
        return _from_three_numbers(match[1], match[3], match[4])
    if not 5 <= len(cell) <= 64:
        return _NOT_A_DATE
    text, seconds = split_clock(unicodedata.normalize("NFKC", cell).strip("=\"' "))
    date = _from_one_number(text) if _ONE_NUMBER.fullmatch(text) else _from_phrase(text)
    return date._replace(seconds=seconds) if seconds else date


def _from_one_number(text: str) -> WrittenDate:
    """Parse 01.2020, an Excel serial number, Unix time, or a date with no separators."""
    whole, _, fraction = text.replace(",", ".").partition(".")
    if not whole.isdigit():  # It has a sign.
        return _NOT_A_DATE
    if len(whole) <= 2:
        return _from_month_and_year(whole, fraction)
    if len(whole) == 5 and int(whole) < _EXCEL_YEAR_2100:
        return _from_moment(_EXCEL_EPOCH + dt.timedelta(days=float(f"{whole}.{fraction}")))
    if len(whole) in _TICKS_A_SECOND:
        return _from_moment(_UNIX_EPOCH + dt.timedelta(seconds=int(whole) // _TICKS_A_SECOND[len(whole)]))
    return _NOT_A_DATE if fraction.strip("0") else _from_compact(whole)


def _from_compact(digits: str) -> WrittenDate:
    if len(digits) == 8 and digits[:2] in _CENTURIES and "01" <= digits[4:6] <= "12":  # 20200131
        return _from_three_numbers(digits[:4], digits[4:6], digits[6:])
    if len(digits) in (7, 8) and digits[-4:-2] in ("19", "20"):  # 31012020, or 1012020 without its leading zero
        return _from_three_numbers(digits[:-6], digits[-6:-4], digits[-4:])
    if len(digits) == 6:  # 310120
        return _from_three_numbers(digits[:2], digits[2:4], digits[4:])
    return _NOT_A_DATE


def _from_phrase(text: str) -> WrittenDate:
    """Parse up to three numbers among punctuation and a few words, such as a weekday, a month, "de" or "th"."""
    numbers = re.findall(r"[0-9]+", text)
    fit_a_date = 1 <= len(numbers) <= 3 and all(len(number) in (1, 2, 4) for number in numbers)
    if not fit_a_date or _CELLS_OR_AMOUNT.search(text):
        return _NOT_A_DATE
    words = tuple(map(fold, re.findall(r"[^\W\d_]+", text)))
    if len(numbers) == 3:
        first, second, third = numbers
        if _EAST_ASIAN_YEAR.match(text):
            return WrittenDate(Form.CERTAIN, int(first), int(second), int(third))
        return _from_three_numbers(first, second, third) if len(words) <= 4 else _NOT_A_DATE
    if len(numbers) == 2 and _MONTH_WITH_YEAR.fullmatch(text):
        month, year = sorted(numbers, key=len)
        return _from_month_and_year(month, year)
    names_a_month = 1 <= len(words) <= 5 and not month_words().isdisjoint(words)
    return _from_named_month(numbers, words) if names_a_month else _NOT_A_DATE


def _from_named_month(numbers: list[str], words: tuple[str, ...]) -> WrittenDate:
    """Parse a named month's year, or its day and year. Of two numbers the longer is the year, or else the later."""
    if len(numbers) == 2:
        day, year = sorted(numbers, key=len)
        if len(day) > 2 or len(year) == 1:
            return _NOT_A_DATE
        return WrittenDate(Form.NAMED_MONTH, year=int(year), day=int(day), words=words)
    (year,) = numbers
    if len(year) == 1:
        return _NOT_A_DATE
    form = Form.NAMED_MONTH if len(year) == 4 else Form.YEAR_OR_DAY
    return WrittenDate(form, year=int(year), day=NO_DAY, words=words)


def _from_three_numbers(first: str, second: str, third: str) -> WrittenDate:
    if len(first) == 4 and len(second) <= 2 and len(third) <= 2:
        return WrittenDate(Form.CERTAIN, int(first), int(second), int(third))
    if len(first) <= 2 and len(second) <= 2 and len(third) in (2, 4):
        return WrittenDate(Form.OPEN_ORDER, int(third), int(second), int(first))
    return _NOT_A_DATE


def _from_month_and_year(month: str, year: str) -> WrittenDate:
    if len(month) <= 2 and len(year) == 4 and year[:2] in _CENTURIES:
        return WrittenDate(Form.CERTAIN, int(year), int(month), NO_DAY)
    return _NOT_A_DATE


def _from_moment(moment: dt.datetime) -> WrittenDate:
    seconds = moment.hour * 3600 + moment.minute * 60 + moment.second
    return WrittenDate(Form.CERTAIN, moment.year, moment.month, moment.day, seconds)


def split_clock(text: str) -> tuple[str, int]:
    """Return the text without its time of day and zone, and that time in seconds."""
    match = _CLOCK.search(text) or _COMPACT_CLOCK.search(text)
    if not match:
        return text, 0
    hour = int(match["hour"])
    if half := match.groupdict().get("half"):
        hour = hour % 12 + (12 if half.lower() == "p" else 0)
    rest = f"{text[: match.start()]} {text[match.end() :]}".strip()
    return rest, hour * 3600 + int(match["minute"]) * 60 + int(match["second"] or 0)
