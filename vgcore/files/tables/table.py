"""The table on a sheet: its headers, a sample of its rows, and whole columns on request."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import dropwhile

from vgcore.files.cells.column import Column, is_blank
from vgcore.files.cells.number_text import is_number
from vgcore.files.errors import FileError, Remedy, check_rows
from vgcore.files.formats.sheet import Row, Sheet, StoredNumber
from vgcore.files.report import Report, listed, quoted
from vgcore.files.types import Layout
from vgcore.files.vocabulary import meanings


@dataclass(frozen=True)
class Table:
    """A sheet's table. `names` are as in the file, `headers` are made unique, and `preamble` is the rows above."""

    sheet: Sheet
    preamble: list[Row]
    names: list[str]
    groups: list[str]
    headers: tuple[str, ...]
    sample: list[Row]
    header_width: int | None

    def rows(self) -> Iterator[Row]:
        first_line = self.sample[0][0]
        return dropwhile(lambda row: row[0] < first_line, self.sheet.rows())

    def sampled(self, index: int) -> list[str]:
        """Return some of a column's filled cells, from all over the sample."""
        cells = [row[index] for _, row in self.sample if index < len(row) and not is_blank(row[index])]
        return cells[:: len(cells) // 24 or 1]

    def holds(self, index: int, test: Callable[[str], object]) -> bool:
        """Return whether the column has filled cells in the sample, and at least half of them pass the test."""
        cells = self.sampled(index)
        return bool(cells) and 2 * sum(bool(test(cell)) for cell in cells) >= len(cells)

    def counts_rows(self, index: int) -> bool:
        """Return whether the column is the row number that a data frame saves along with its data."""
        cells = [row[0] for _, row in self.sample] if index == 0 else []
        is_unnamed = self.names[0] == "" and any(self.names) and bool(cells) and all(map(str.isdigit, cells))
        return cells[:3] in (["0", "1"], ["0", "1", "2"], ["1", "2", "3"]) or is_unnamed

    @property
    def layout(self) -> Layout:
        """The headers and a few rows to show, with no role given to any column."""
        rows = tuple((*cells, *[""] * len(self.names))[: len(self.names)] for _, cells in self.sample[:5])
        return Layout("", self.headers, {}, rows=rows)

    def called(self, meaning: str) -> list[int]:
        return [index for index, found in enumerate(self._meanings) if meaning in found]

    @cached_property
    def _meanings(self) -> list[frozenset[str]]:
        return [meanings(name) for name in self.names]

    def chosen(self, columns: Mapping[str, str], roles: Collection[str]) -> dict[str, int]:
        """Return the positions of the columns that the caller named. An empty name chooses nothing."""
        for role, header in columns.items():
            if role not in roles:
                raise FileError(f"There is no role {role!r}. The roles are {', '.join(roles)}.")
            if header and header not in self.headers:
                raise FileError(
                    f"There is no column {quoted(str(header))} among {listed(self.headers, 30)}.",
                    remedy=Remedy("Choose one of them with {}.", role),
                )
        return {role: self.headers.index(header) for role, header in columns.items() if header}

    def read(self, positions: Mapping[str, int], report: Report) -> dict[str, Column]:
        """Read the given columns in full, in one pass over the rows."""
        lines: list[int] = []
        kept: dict[int, list[str]] = {index: [] for index in positions.values()}
        split: list[int] = []
        for line, cells in self._data_rows(report):
            if self._has_split_number(cells):
                split.append(line)
                continue
            lines.append(line)
            for index, column in kept.items():
                column.append(trimmed(cells[index]) if index < len(cells) else "")
        check_rows(len(lines) + len(split))
        _refuse_or_skip(split, len(lines), report)
        if not lines:
            raise FileError("The table has a summary but no rows of data. Check that the export is complete.")
        return {role: Column(self.headers[index], lines, kept[index]) for role, index in positions.items()}

    def _data_rows(self, report: Report) -> Iterator[Row]:
        """Yield the rows, skipping totals and any different table further down, such as one of dividends."""
        elsewhere = False
        for line, cells in self.rows():
            first = cells[0].strip()
            if first and first == self.names[0] and any(cells[1:]):
                elsewhere = any(cell.split() != name.split() for cell, name in zip(cells, self.names, strict=False))
            if elsewhere:
                report.skip(line, "part of another table")
            elif _is_total(first):
                report.skip(line, "a summary of other rows", first)
            else:
                yield line, cells

    def _has_split_number(self, cells: list[str]) -> bool:
        """Return whether an unquoted 1,234 or 12,5 in a comma-separated row pushed a number past the last header."""
        if self.header_width is None or len(cells) <= self.header_width or self.sheet.separator != ",":
            return False
        last_named = max(index for index, name in enumerate(self.names) if name)
        return is_number(cells[last_named + 1].strip())


def _refuse_or_skip(split: list[int], whole: int, report: Report) -> None:
    if len(split) > max(1, whole / 20) or (split and not whole):
        raise FileError(
            f"Line {split[0]} has more cells than the header, probably because its numbers contain commas. "
            "Save the file with semicolons between the cells, or with the numbers in quotation marks."
        )
    for line in split:
        report.skip(line, "more cells than the header has")


def _is_total(first_cell: str) -> bool:
    return first_cell[:2].isalpha() and first_cell.rstrip(": ").isalpha() and "total" in meanings(first_cell)


def trimmed(cell: str) -> str:
    return cell if isinstance(cell, StoredNumber) else cell.strip()[:200]
