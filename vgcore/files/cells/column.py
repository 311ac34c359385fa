"""A column of cells with the lines that they came from, and what a single cell looks like."""

from dataclasses import dataclass
from itertools import compress

from vgcore.files.cells.date_text import is_date
from vgcore.files.cells.number_text import is_number
from vgcore.files.report import quoted
from vgcore.files.types import Mask

_BLANKS = frozenset(
    ("", ".", "-", "--", "---", "–", "—", "na", "n/a", "n.a.", "nan", "nat", "nd", "n/d", "null", "none")
)


@dataclass(frozen=True)
class Column:
    header: str
    lines: list[int]
    cells: list[str]

    def place(self, row: int) -> str:
        """Return a cell's text and line number, for use in a message."""
        return f"{quoted(self.cells[row])} on line {self.lines[row]}"

    def select(self, mask: Mask) -> "Column":
        return Column(self.header, list(compress(self.lines, mask)), list(compress(self.cells, mask)))


def is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell)


def is_blank(cell: str) -> bool:
    """Return whether the cell is empty, or holds one of the signs that stand for a missing value."""
    return cell.casefold() in _BLANKS or cell.startswith("#N/A")
