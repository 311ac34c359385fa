"""A column of cells, with the lines that they came from."""

from dataclasses import dataclass
from itertools import compress

from vgcore.files.arrays import Mask
from vgcore.files.phrases import quoted


@dataclass(frozen=True)
class Column:
    header: str
    lines: list[int]
    cells: list[str]

    def place(self, row: int) -> str:
        """A cell and its line, for a message."""
        return f"{quoted(self.cells[row])} on line {self.lines[row]}"

    def select(self, mask: Mask) -> "Column":
        return Column(self.header, list(compress(self.lines, mask)), list(compress(self.cells, mask)))
