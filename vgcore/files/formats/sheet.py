"""Rows of text: what a text file and a worksheet have in common."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

Row = tuple[int, list[str]]  # a line number and the cells on that line
CellTest = Callable[[str], bool]


class StoredNumber(str):
    """A number that a workbook holds as a number, so that its point is surely a decimal point."""

    __slots__ = ()


@dataclass(frozen=True)
class Sheet:
    """`rows()` streams the non-empty rows from the start, so unused columns never pile up in memory."""

    rows: Callable[[], Iterator[Row]]
    separator: str = ""
    title: str = ""
