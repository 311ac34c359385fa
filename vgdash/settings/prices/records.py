"""The cells that belong to one price, and what a cell can stand for."""

import math
import re
from statistics import median
from typing import NamedTuple

from vgcore.files.cells.number_text import is_number, readings

NEAR = 4  # a column whose middle value is within this factor of the spot may hold strikes
_TIME = re.compile(r"(?:\w+ ?= ?)?[\d.,/]+ ?(?:[dwmy][a-z]*)?", re.IGNORECASE)


class Record(NamedTuple):
    """The cells that belong to one price. What the table does not give is None."""

    line: int
    price: str
    strike: str | None = None
    maturity: str | None = None
    kind: str | None = None
    standard_error: str | None = None


class Table(NamedTuple):
    """`unit` is the letter of the maturities' unit, if a header states it."""

    records: list[Record]
    unit: str = ""


def cell_at(cells: list[str], column: int | None) -> str | None:
    return None if column is None else cells[column]


def is_time(cell: str) -> bool:
    return is_number(cell) or bool(_TIME.fullmatch(cell))


def could_be_strikes(cells: list[str], spot: float) -> bool:
    def distance(cell: str) -> float:
        return min((abs(math.log(value / spot)) for value in readings(cell) if value > 0), default=math.inf)

    return bool(cells) and median(map(distance, cells[:200])) < math.log(NEAR)
