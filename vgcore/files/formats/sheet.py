"""Rows of text: what a text file and a worksheet have in common."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

Row = tuple[int, list[str]]  # a line number and the cells on that line
CellTest = Callable[[str], bool]


class StoredNumber(str):
    """The text of a workbook's numeric cell. Its point is certain to be a decimal point."""

    __slots__ = ()


@dataclass(frozen=True)
class Sheet:
    """A sheet of text cells. `rows()` streams the non-empty rows from the start, so unused columns take no memory."""

    rows: Callable[[], Iterator[Row]]
    separator: str = ""
    title: str = ""
