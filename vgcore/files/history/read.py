"""Reading a price history."""

from collections.abc import Collection, Mapping

import numpy as np

from vgcore.files.cells.number_text import is_number
from vgcore.files.errors import blame
from vgcore.files.formats.source import Source, name_of
from vgcore.files.history.columns import close_rank, date_columns, price_columns
from vgcore.files.history.series import read_series
from vgcore.files.overrides import Overrides
from vgcore.files.report import Report, listed, quoted
from vgcore.files.tables.find import find_tables, sheet_label
from vgcore.files.tables.reading import Reading
from vgcore.files.tables.table import Table
from vgcore.files.tables.tickers import chosen_ticker, distinct, label_columns, numbered, telling_label, tickers_by_row
from vgcore.files.types import History, Integers


def read_prices(
    source: Source,
    *,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    decimal: str | None = None,
    ticker: str | None = None,
    sheet: str | None = None,
) -> History:
    """Read dates and closes from a text file or a workbook (a path, bytes or an open file), or from pandas.

    `columns` maps "date" or "close" to one of `layout.headers`. `day_first` and `decimal` ("." or ",") say
    how dates and numbers are written. `ticker` and `sheet` pick one of several. What is not given is worked
    out from the file, and a file that is ambiguous or unusable raises `FileError`.
    """
    overrides = Overrides(columns or {}, day_first, decimal, ticker=ticker, sheet=sheet)
    report = Report(name_of(source))
    with blame(report.name, choices=report.choices):
        table = _choose_table(find_tables(source, sheet, report), overrides.columns, report)
        with blame(sheet_label(table, report), table.layout):
            positions = price_columns(table, overrides.columns, report)
            labels = {} if "ticker" in positions else label_columns(table, positions.values())
            reading = Reading(table, positions, table.read(positions | labels, report), overrides, report)
            return read_series(_one_ticker(reading, labels))


def _choose_table(tables: list[Table], columns: Mapping[str, str], report: Report) -> Table:
    """Return the first of a workbook's tables that looks most like a price history."""
    if len(tables) == 1:
        return tables[0]

    def likeness(table: Table) -> tuple[bool, bool, bool, bool, int]:
        has_chosen = all(header in table.headers for header in columns.values() if header)
        has_close = any(close_rank(name) is not None for name in table.names)
        return has_chosen, not table.called("strike"), bool(date_columns(table)), has_close, min(len(table.sample), 20)

    best = max(tables, key=likeness)
    others = [table.sheet.title for table in tables if table is not best]
    report.note(f"Read the sheet {quoted(best.sheet.title)}, not {listed(others)}.")
    report.choices["sheet"] = (best.sheet.title, *others)
    return best


def _one_ticker(reading: Reading, labels: Collection[str]) -> Reading:
    """Keep one ticker's rows. If no header names the tickers, use the column that explains why dates repeat."""
    found, report = reading.found, reading.report
    closes = found["close"].cells
    moments = [found[role].cells for role in ("date", "time") if role in found]

    def repeats(groups: Integers) -> float:
        return float(numbered(groups.tolist(), *moments, closes).max() - numbered(groups.tolist(), *moments).max())

    column = found.get("ticker") or found.get(telling_label(found, labels, repeats, max(1, len(closes) / 20)) or "")
    tickers = tickers_by_row(column.cells) if column else []
    priced = np.array([is_number(cell) for cell in closes]) if len(set(tickers)) > 1 else np.ones(len(closes), bool)
    named = distinct(tickers, priced)
    ticker = chosen_ticker(named, reading.overrides.ticker, report, "tickers")
    if len(named) < 2:
        return reading
    report.note(f"Only the rows of {quoted(ticker)} were read.")
    return reading.only(np.array(tickers) == ticker)
