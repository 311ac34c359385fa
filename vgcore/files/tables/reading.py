"""A table's columns by role, while they are turned from text into numbers. All three readers work on this."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from vgcore.files.cells.column import Column
from vgcore.files.cells.number_text import Readings, readings
from vgcore.files.errors import FileError, Remedy
from vgcore.files.overrides import Overrides
from vgcore.files.report import Report, quoted
from vgcore.files.tables.table import Table
from vgcore.files.types import Floats, Layout, Mask

_DATE_ROLES = ("date", "expiry", "put_expiry")


@dataclass(frozen=True)
class Reading:
    """A table that is being read. `positions` gives each role's column index, and `found` gives its cells."""

    table: Table
    positions: dict[str, int]
    found: dict[str, Column]
    overrides: Overrides
    report: Report

    @property
    def lines(self) -> list[int]:
        return next(iter(self.found.values())).lines

    def only(self, rows: Mask) -> Self:
        return replace(self, found={role: column.select(rows) for role, column in self.found.items()})

    def with_columns(self, columns: Mapping[str, Column]) -> Self:
        return replace(self, found={**self.found, **columns})

    def layout(self, roles: Collection[str]) -> Layout:
        used = {role: self.table.headers[self.positions[role]] for role in roles if role in self.positions}
        return replace(self.table.layout, name=self.report.name, columns=used, choices=self.report.choices)

    def keep(self, usable: Mask, passed: Mask, cause: str, role: str = "") -> Mask:
        """Return the usable rows that passed a check. The others are reported as skipped, with their cell in `role`."""
        for row in np.flatnonzero(usable & ~passed):
            self.report.skip(self.lines[row], cause, self.found[role].cells[row] if role in self.found else "")
        return usable & passed

    def numbers(
        self, role: str, *, one_scale: bool = False, near: float = 0, read: Callable[[str], Readings] = readings
    ) -> Floats:
        """Return a column's numbers, or NaN. Where it leaves the decimal mark in doubt, the other columns decide.

        `one_scale` says that the values are all of a similar size, and `near` is the size to expect.
        """
        column = self.found[role]
        point, comma = _both_readings(column.cells, read)
        if self.overrides.decimal:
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
        chosen, other = (point, comma) if self.overrides.decimal == "." else (comma, point)
        if _vote(point, comma) not in (None, self.overrides.decimal):
            row = int(np.argmax(np.isnan(chosen) & ~np.isnan(other)))
            raise FileError(
                f"{column.place(row)} is not a number with a decimal {'point' if chosen is point else 'comma'}.",
                remedy=Remedy("Choose the other mark with {}, or leave it to be detected.", "decimal"),
            )
        return chosen

    @cached_property
    def _mark_of_file(self) -> str | None:
        """The mark that the sample shows, or else the whole table. Dates such as 01.2020 are no evidence."""
        dates = {self.positions.get(role) for role in _DATE_ROLES}
        for rows in (self.table.sample, self.table.rows()):
            cells = (cell for _, row in rows for index, cell in enumerate(row) if index not in dates)
            if mark := _vote(*_both_readings(cell for cell in cells if "." in cell or "," in cell)):
                return mark
        return None

    def _last_resort(self, column: Column, point: Floats, comma: Floats, near: float, one_scale: bool) -> str:
        """Return "." if commas separate the fields, or else the mark that gives a size nearest `near`, or raise."""
        if self.table.sheet.separator == "," and "," not in "".join(column.cells) and not (near and one_scale):
            return "."
        if near:  # Use the largest value, since a price far out of the money can be arbitrarily small.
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
    """Return the mark that nine in ten show, of the cells which can be read in only one way."""
    points = np.count_nonzero(np.isnan(comma) & ~np.isnan(point))
    commas = np.count_nonzero(np.isnan(point) & ~np.isnan(comma))
    return "." if points > 9 * commas else "," if commas > 9 * points else None


def _by_scale(point: Floats, comma: Floats) -> str | None:
    """Return the mark that suits the whole numbers' size, or None. 1,002 is 1002 beside 998, and 1.002 beside 1."""
    whole, in_doubt = point[(point == comma) & (point > 0)], np.abs(point - comma) > 0
    for mark, values in ((".", point), (",", comma)):
        if whole.size and np.median(whole) / 10 < np.median(values[in_doubt]) < np.median(whole) * 10:
            return mark
    return None
