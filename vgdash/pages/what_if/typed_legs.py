"""Legs as people type them, or paste them from a spreadsheet: one a line, under a header or not."""

import csv
import datetime as dt
import re
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from vgcore.files.cells.dates import loose_dates
from vgdash.pages.what_if.legs import QUANTITY, STOCK, Leg, Reading
from vgdash.scenario.boxes import Box, box_for
from vgdash.scenario.changes import is_near_spot
from vgdash.scenario.shared import Scenario
from vgdash.text.wording import code_span

LONGEST = 20_000  # characters
_KINDS = {
    **dict.fromkeys(("call", "calls", "c", "ce"), "call"),
    **dict.fromkeys(("put", "puts", "p", "pe"), "put"),
    **dict.fromkeys(("stock", "stocks", "share", "shares", "underlying", "spot", "index", "equity"), STOCK),
}
_SIDES = {"long": 1, "buy": 1, "bought": 1, "b": 1, "short": -1, "sell": -1, "sold": -1, "s": -1}
_HEADERS = {
    "quantity": ("quantity", "qty", "size", "position", "contracts", "lots", "amount", "units"),
    "strike": ("strike", "k"),
    "days": ("days", "dte"),
    "maturity": ("maturity", "expiry", "expiration", "exp", "tenor", "t", "years"),
}
_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d+|(\d+[- ]?)?[a-z]{3,9}[- ,]+[\d, ]+|\d+[a-z]{3}\d+")


def as_typed(legs: Iterable[Leg]) -> str:
    return "\n".join(" ".join(leg.parts) for leg in legs)


def read(text: str, scenario: Scenario, today: dt.date) -> Reading:
    """Read a position. A date counts from `today`."""
    if "_" in text:  # as a link writes them
        text = re.sub(r",(?=[-+.\de]+_)", "\n", text)
    lines = [line for line in text.lstrip("\ufeff").splitlines() if any(_cells(line))]
    columns = _columns(_cells(lines[0])) if lines else {}
    return Reading.of(lines[1:] if columns else lines, lambda line: _leg(_cells(line), columns, scenario, today))


def _cells(line: str) -> list[str]:
    """Split a line at its tabs or semicolons, or else at commas that stand beside a word, or else at its spaces."""
    line = line.lower().replace("\0", "")
    mark = next((mark for mark in "\t;|" if mark in line), "," if re.search(r'[a-z]"? *,|, *"?[a-z]', line) else "")
    return (
        [cell.strip() for cell in next(csv.reader([line], delimiter=mark))] if mark else re.split("[ _]+", line.strip())
    )


def _columns(cells: list[str]) -> dict[str, int]:
    """Return the place of each column that a header names, or nothing if the cells are no header."""
    if any(re.search(r"\d", cell) for cell in cells):
        return {}
    columns: dict[str, int] = {}
    for place, cell in enumerate(cells):
        words = re.findall("[a-z]+", cell)
        if role := next((role for role, names in _HEADERS.items() if set(words) & set(names)), ""):
            columns.setdefault(role, place)
    return columns


def _leg(cells: list[str], columns: dict[str, int], scenario: Scenario, today: dt.date) -> Leg:
    place = next((place for place, cell in enumerate(cells) if cell in _KINDS), None)
    if place is None:
        raise ValueError("it does not say call, put or stock")
    kind = _KINDS[cells[place]]
    texts = {role: cells[column] for role, column in columns.items() if column < len(cells) and cells[column]}
    if not columns:
        texts = _by_order(cells, place, scenario)
    if kind != STOCK and "strike" not in texts:
        raise ValueError("it has no strike")
    others = [cell for cell in cells[:place] if cell not in texts.values()]
    if "quantity" not in texts and ("quantity" in columns or (others and not columns and not _SIDES.keys() & cells)):
        raise ValueError("it has no number for its quantity")
    with_its_sign = re.sub(r"^\((.*)\)$", r"-\1", texts.get("quantity", "1"))  # accountants write −3 as (3)
    quantity = _number("quantity", with_its_sign, Box(QUANTITY.low, QUANTITY.high, near=1000))
    side = next((_SIDES[cell] for cell in cells if cell in _SIDES), 1)
    quantity = -abs(quantity) if side < 0 else quantity
    if kind == STOCK:
        return Leg(quantity, kind)
    strike = _number("strike", texts["strike"], box_for(scenario, "strike"))
    maturity = f"{texts['days']}d" if "days" in texts else texts.get("maturity")
    return Leg(quantity, kind, strike, None if maturity is None else _years(maturity, scenario, today))


def _by_order(cells: list[str], kind: int, scenario: Scenario) -> dict[str, str]:
    """Give a line's numbers their roles, with no header. The strike is one near the spot, best after the kind."""
    words = [cell for cell in cells[kind + 1 :] if not re.search(r"\d", cell)]
    if unknown := [cell for cell in words if cell not in (*_SIDES, "at", "@", "")]:
        raise ValueError(f"{code_span(unknown[0])} is not a number")
    numbers = [place for place, cell in enumerate(cells) if re.search(r"\d", cell)]
    if _KINDS[cells[kind]] == STOCK:
        return {"quantity": cells[numbers[0]]} if numbers else {}
    after_first = sorted(numbers, key=lambda place: place < kind)
    near = [place for place in after_first if _is_a_likely_strike(cells[place], scenario)]
    has_one_after = bool(numbers) and numbers[-1] > kind
    likely = [place for place in near if place > kind or place != numbers[0] or len(numbers) == 1]
    strikes = likely or after_first[:has_one_after] or near
    if not strikes:
        return {}
    before, after = [one for one in numbers if one < strikes[0]], [one for one in numbers if one > strikes[0]]
    roles = ("quantity", "maturity") if before else ("maturity", "quantity")
    if len(before) + len(after) > len(roles):
        raise ValueError("it has more numbers than a quantity, a strike and a maturity (put a header above them)")
    return {"strike": cells[strikes[0]], **{role: cells[one] for role, one in zip(roles, before + after, strict=False)}}


def _is_a_likely_strike(text: str, scenario: Scenario) -> bool:
    with suppress(ValueError):
        return is_near_spot(scenario, box_for(scenario, "strike").read(text))
    return False


def _number(name: str, text: str, box: Box) -> float:
    try:
        return box.read(text)
    except ValueError as error:
        raise ValueError(f"its {name} {error}") from None


def _years(text: str, scenario: Scenario, today: dt.date) -> float:
    if not _DATE.fullmatch(text):
        return _number("maturity", text, box_for(scenario, "maturity"))
    day_first, month_first = (loose_dates([text], order)[0] for order in (True, False))
    if np.isnat(day_first) and np.isnat(month_first):
        raise ValueError("its maturity is not a date")
    if day_first != month_first and not np.isnat(day_first) and not np.isnat(month_first):
        raise ValueError("its date could have the day or the month first (write it as 2027-03-19)")
    days = int((np.fmin(day_first, month_first) - np.datetime64(today)) / np.timedelta64(1, "D"))
    if days <= 0:
        raise ValueError("its date is not after today")
    return _number("maturity", f"{days}d", box_for(scenario, "maturity"))
