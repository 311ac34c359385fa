"""Columns of numbers, and the decimal mark that they are written with."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from vgcore.files.arrays import Floats
from vgcore.files.cells.column import Column
from vgcore.files.cells.number_text import Readings, readings
from vgcore.files.errors import FileError, Remedy
from vgcore.files.phrases import quoted
from vgcore.files.report import Report

_MARK_NAMES = {".": "point", ",": "comma"}


@dataclass
class NumberReader:
    """Reads the columns of one table. Where a column leaves its mark in doubt, the rest of the table is asked.

    `evidence()` gives batches of the table's cells, the cheapest first. `separator` is what stands between them.
    """

    decimal: str | None
    evidence: Callable[[], Iterable[Iterable[str]]]
    separator: str
    report: Report

    def read(
        self, column: Column, *, one_scale: bool = False, near: float = 0, read: Callable[[str], Readings] = readings
    ) -> Floats:
        """NaN where a cell is no number. `one_scale` says that the values are all of a similar size, `near` which."""
        point, comma = _both_readings(column.cells, read)
        if self.decimal:
            return self._as_told(column, point, comma)
        in_doubt = np.abs(point - comma) > 0
        mark = _vote(point, comma)
        if in_doubt.any() and mark is None:
            mark = (_by_scale(point, comma) if one_scale else None) or self._mark_of_file
            mark = mark or self._last_resort(column, point, comma, near, one_scale)
        if mark == ",":
            self.report.note("Numbers were read with a decimal comma.")
            return np.where(np.isnan(comma), point, comma)
        return np.where(np.isnan(point), comma, point)

    def _as_told(self, column: Column, point: Floats, comma: Floats) -> Floats:
        chosen, other = (point, comma) if self.decimal == "." else (comma, point)
        if _vote(point, comma) not in (None, self.decimal):
            row = int(np.argmax(np.isnan(chosen) & ~np.isnan(other)))
            raise FileError(
                f"{column.place(row)} is not a number with a decimal {_MARK_NAMES[str(self.decimal)]}.",
                remedy=Remedy("Choose the other mark with {}, or leave it to be detected.", "decimal"),
            )
        return chosen

    @cached_property
    def _mark_of_file(self) -> str | None:
        """The mark that the other columns show, in the first batch that tells."""
        for cells in self.evidence():
            if mark := _vote(*_both_readings(cell for cell in cells if "." in cell or "," in cell)):
                return mark
        return None

    def _last_resort(self, column: Column, point: Floats, comma: Floats, near: float, one_scale: bool) -> str:
        """Commas between fields go with decimal points. Else the size to expect decides, or the user has to."""
        if self.separator == "," and not any("," in cell for cell in column.cells) and not (near and one_scale):
            return "."
        if near:  # by the largest, since far out of the money a price can be of any smallness
            sizes = [np.abs(values[np.abs(point - comma) > 0]).max() / near for values in (point, comma)]
            return ".,"[np.argmin(np.abs(np.log(sizes)))]
        row = int(np.argmax(np.abs(point - comma) > 0))
        low, high = sorted((point[row], comma[row]))
        raise FileError(
            f"The decimal mark in column {quoted(column.header)} is ambiguous: {column.place(row)} could be "
            f"{low:.12g} or {high:.12g}, and nothing else in the file tells which.",
            remedy=Remedy("Choose the mark with {}.", "decimal"),
        )


def _both_readings(cells: Iterable[str], read: Callable[[str], Readings] = readings) -> tuple[Floats, Floats]:
    values = np.fromiter(chain.from_iterable(map(read, cells)), np.float64).reshape(-1, 2)
    values[~np.isfinite(values)] = np.nan
    return values[:, 0], values[:, 1]


def _vote(point: Floats, comma: Floats) -> str | None:
    """The mark that nine in ten show, of the cells which can be read in only one way."""
    points = np.count_nonzero(np.isnan(comma) & ~np.isnan(point))
    commas = np.count_nonzero(np.isnan(point) & ~np.isnan(comma))
    return "." if points > 9 * commas else "," if commas > 9 * points else None


def _by_scale(point: Floats, comma: Floats) -> str | None:
    """Beside 998, the cell 1,002 is a thousand and two; beside 1, it is just over one."""
    whole, in_doubt = point[(point == comma) & (point > 0)], np.abs(point - comma) > 0
    for mark, values in ((".", point), (",", comma)):
        if whole.size and np.median(whole) / 10 < np.median(values[in_doubt]) < np.median(whole) * 10:
            return mark
    return None
