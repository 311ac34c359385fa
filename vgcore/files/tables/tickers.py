"""Choose the rows of one ticker, in a table that holds several."""

from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import compress

import numpy as np

from vgcore.files.cells.column import Column, is_value
from vgcore.files.errors import FileError, Remedy
from vgcore.files.report import Report, listed, quoted
from vgcore.files.tables.table import Table
from vgcore.files.types import Integers, Mask

_MOST_LABEL_COLUMNS = 8
_CONFLICT_LEFT = 0.2


def chosen_ticker(tickers: Collection[str], told: str | None, report: Report, plural: str) -> str:
    """Return the ticker that the caller named, or else the only one, or "" if there is none."""
    wanted = None if told is None else told.upper()
    if wanted in tickers or (wanted is None and len(tickers) < 2):
        return wanted or next(iter(tickers), "")
    report.choices["ticker"] = tuple(tickers)
    problem = f"There are several {plural}: {listed(tickers)}."
    if told is not None:
        problem = f"{quoted(told)} is not among the {plural}: {listed(tickers) or 'no column names any'}."
    raise FileError(problem, remedy=Remedy("Say which with {}.", "ticker"))


def tickers_by_row(cells: Sequence[str]) -> list[str]:
    """Return each row's ticker in capitals. An empty cell takes the ticker above it, as under a merged cell."""
    tickers = [""]
    for cell in cells:
        tickers.append(cell.upper() or tickers[-1])
    return tickers[1:]


def distinct(tickers: Sequence[str], counting: Mask) -> list[str]:
    """Return the distinct tickers in the file's order. Only the `counting` rows are used, to leave out footers."""
    return [ticker for ticker in dict.fromkeys(compress(tickers, counting)) if ticker]


def label_columns(table: Table, used: Collection[int]) -> dict[str, int]:
    """Return the unused columns that could name a ticker under any header: text, or whole numbers that repeat."""
    named = table.called("ticker")

    def could_label(index: int) -> bool:
        if table.holds(index, str.isdigit):
            cells = table.sampled(index)
            return index in named or 2 * len(set(cells)) <= len(cells)
        return table.holds(index, lambda cell: not is_value(cell) and ":" not in cell[:3])

    found = [index for index in range(min(len(table.names), 200)) if index not in used and could_label(index)]
    found.sort(key=lambda index: (index not in named, table.holds(index, str.isdigit)))
    return {f"label {index}": index for index in found[:_MOST_LABEL_COLUMNS]}


def telling_label(
    found: Mapping[str, Column], labels: Collection[str], conflict: Callable[[Integers], float], tolerated: float
) -> str | None:
    """Return the first of the `labels` whose values split the rows into groups that do not contradict themselves.

    `conflict` measures the contradiction, given a group for each row. Up to `tolerated`, the rows are one series.
    """
    varied = {key: cells for key in labels if 1 < len(set(cells := found[key].cells)) <= len(cells) / 2}
    if not varied or (pooled := conflict(np.zeros(len(cells), np.int64))) <= tolerated:
        return None
    return next((key for key in varied if conflict(numbered(varied[key])) < _CONFLICT_LEFT * pooled), None)


def numbered(*columns: Sequence[object]) -> Integers:
    """Return a group number for each row. Equal rows get the same number."""
    numbers: dict[tuple[object, ...], int] = {}
    return np.array([numbers.setdefault(row, len(numbers)) for row in zip(*columns, strict=True)], np.int64)
