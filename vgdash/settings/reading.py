"""The one reader of numbers as people type them, for every box in the app.

Text is first turned into all the numbers that it can mean: `6,500` is 6500 to some people and 6.5 to others.
What the box is for then picks one, or the text is refused.
"""

import math
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Literal

Unit = Literal["plain", "years", "money", "strike", "count"]

LONGEST_TEXT = 80
NEAR = 10  # a reading within this factor of the expected size is the one that was meant
_LARGEST_EXPONENT = 400

_SHARES = {"%": 100, "percent": 100, "per cent": 100, "pct": 100, "‰": 1000, "bp": 10_000, "bps": 10_000}
_YEARS = {
    word: length
    for words, length in (
        ("d day days", Fraction(1, 365)),
        ("w wk wks week weeks", Fraction(7, 365)),
        ("m mo mos mth mths month months", Fraction(1, 12)),
        ("y yr yrs year years", Fraction(1)),
    )
    for word in words.split()
}
_MONEY_SIGN = r"(?:[a-z]{0,2}¤|usd|eur|gbp|jpy|chf|cny|inr|cad|aud|sek|nok|dkk|pln|kr|zł)"
_DIGITS = r"[\d.,' ]*\d[.,]?"
_POWER = r"\(?([+-]?\d+)\)?"


def read_number(
    text: str, *, low: float = -math.inf, high: float = math.inf, unit: Unit = "plain", near: float | None = None
) -> float:
    """The number that `text` means, from `low` to `high`.

    It takes percent signs, either decimal mark, thousands separators, any minus or dash, currency signs,
    fractions and powers.

    Parameters
    ----------
    unit
        "years" also takes days, weeks, months and years. "money" takes no percentage, and a "strike" reads one
        as a share of `near`. A "count" is whole.
    near
        The size to expect, such as the spot. It decides between two readings that are both within the limits.

    Raises
    ------
    ValueError
        With words that can follow the text in a sentence, such as "is not a number".

    Examples
    --------
    >>> read_number("0.8%"), read_number("3m", unit="years"), read_number("6,500", near=6700)
    (0.008, 0.25, 6500.0)
    """
    if len(text) > LONGEST_TEXT:
        raise ValueError("is too long to be a number")
    readings = _readings(_plain(text), unit, near)
    if not readings:
        raise ValueError("is not a number" + (" or a time such as 3m" if unit == "years" else ""))
    possible = [value for value in readings if low <= value <= high and (unit != "count" or value.is_integer())]
    if not possible:
        raise ValueError(_outside(text, readings, low, high, unit))
    if len(possible) > 1 and unit == "count":
        return possible[-1]  # nobody writes three decimals on a whole number
    likely = [value for value in possible if near and 1 / NEAR <= abs(value / near) <= NEAR] or possible
    if len(likely) > 1:
        raise ValueError("could be {:.10g} or {:.10g} (leave out the separator, or add a last 0)".format(*likely))
    return likely[0]


def _outside(text: str, readings: list[float], low: float, high: float, unit: Unit) -> str:
    limits = f"must be {'a whole number ' if unit == 'count' else ''}from {low:g} to {high:,.10g}"
    value = readings[0]
    if unit == "plain" and "%" not in text and abs(value) <= 100 and low <= value / 100 <= high <= 5:
        return f"{limits} (for {value:g}%, write the sign)"
    if unit == "years" and value > high and not re.search("[a-z]", text.lower()):
        return f"{limits} years (for {value:g} days, write {value:g}d)"
    return limits


def _plain(text: str) -> str:
    """Lower case, with one kind of digit, space, minus, apostrophe, slash and currency sign."""
    # Unicode's own folding would run 2¹⁴ together into 214, and 1½ into 11/2.
    text = re.sub("[⁻⁺⁰¹²³⁴-⁹]+", r"^\g<0>", text)
    text = re.sub("[¼-¾⅐-⅞]", r" \g<0>", text)
    text = unicodedata.normalize("NFKC", text.replace("´", "'")).lower()
    kinds = {"Pd": "-", "Sc": "¤", "Cf": ""}
    text = "".join(kinds.get(unicodedata.category(character), character) for character in text)
    text = text.translate(str.maketrans("−’‘⁄∕×·*", "-''//xxx")).replace("xx", "^")
    return " ".join(text.split())


def _readings(text: str, unit: Unit, near: float | None) -> list[float]:
    """What the text means with a decimal point and with a decimal comma, smallest first."""
    values = set()
    for mark in ".,":
        with suppress(_Unreadable, ZeroDivisionError, OverflowError):
            values.add(float(_signed(text, mark, unit, near)))
    return sorted(values, key=abs)


class _Unreadable(Exception):
    """The text is no number under one of the two decimal marks."""


def _signed(text: str, mark: str, unit: Unit, near: float | None) -> Fraction:
    parts = re.fullmatch(rf"=? ?(?:{_MONEY_SIGN} ?([+-]?)|([+-]?) ?{_MONEY_SIGN}?) ?(.*?) ?{_MONEY_SIGN}?", text)
    assert parts is not None  # every part is optional
    size = _with_unit(parts[3], mark, unit, near)
    return -size if "-" in (parts[1], parts[2]) else size


def _with_unit(text: str, mark: str, unit: Unit, near: float | None) -> Fraction:
    for suffix, parts in _SHARES.items():
        if text.endswith(suffix):
            share = _arithmetic(text.removesuffix(suffix), mark) / parts
            if unit == "money":
                raise ValueError("is a percentage, and this box takes an amount")
            return share * Fraction(str(near or 1)) if unit == "strike" else share
    if unit in ("money", "strike", "plain") and text.endswith("k"):
        return 1000 * _arithmetic(text[:-1], mark)
    if unit == "years" and text[-1:].isalpha():
        return sum(_spans(text, mark), Fraction())
    return _arithmetic(text, mark)


def _spans(text: str, mark: str) -> Iterator[Fraction]:
    """The years in each part of a time such as `1y 6m`."""
    *pieces, rest = re.split(r"-?((?<![a-z])[dwmy][a-z]*)(?:,? and|, )?", text)
    for count, word in zip(pieces[::2], pieces[1::2], strict=True):
        if word not in _YEARS:
            raise _Unreadable
        yield _arithmetic(count, mark) * _YEARS[word]
    if rest:
        raise _Unreadable


def _arithmetic(text: str, mark: str) -> Fraction:
    """A number, a fraction such as `1/4` or `1 1/2`, or a power such as `2^14`, `1e-3` or `5x10^-4`."""
    text = text.strip()
    if mixed := re.fullmatch(r"(\d+) (\d\d?)/(\d+)", text):
        return int(mixed[1]) + Fraction(int(mixed[2]), int(mixed[3]))
    if text.count("/") == 1:
        above, below = text.split("/")
        return _arithmetic(above, mark) / _arithmetic(below, mark)
    if scientific := re.fullmatch(rf"({_DIGITS}) ?(?:e|x ?10 ?\^ ?){_POWER}", text):
        return _decimal(scientific[1], mark, grouped=False) * _power(Fraction(10), scientific[2])
    if power := re.fullmatch(rf"({_DIGITS}) ?\^ ?{_POWER}", text):
        return _power(_decimal(power[1], mark, grouped=False), power[2])
    return _decimal(text, mark)


def _power(base: Fraction, exponent: str) -> Fraction:
    if abs(int(exponent)) > _LARGEST_EXPONENT:
        raise _Unreadable
    return base ** int(exponent)


def _decimal(text: str, mark: str, *, grouped: bool = True) -> Fraction:
    """Digits with this decimal mark. Thousands stand in threes, or as in India, in twos before the last three."""
    whole, _, decimals = text.partition(mark)
    groups = r"[1-9]\d{0,2}(?:(\D)\d{3})(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}"
    tidy = re.fullmatch(r"\d*", whole) or (grouped and re.fullmatch(groups, whole))
    if not (tidy and re.fullmatch(_DIGITS, text) and re.fullmatch(r"\d*|(?:\d{3} )+\d{1,3}", decimals)):
        raise _Unreadable
    whole, decimals = (re.sub(r"\D", "", part) for part in (whole, decimals))
    return Fraction(int(whole + decimals), 10 ** len(decimals))
