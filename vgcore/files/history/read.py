"""Reading a price history."""

from collections.abc import Mapping
from dataclasses import replace

from vgcore.files.errors import blame
from vgcore.files.formats.source import Source, name_of
from vgcore.files.history.columns import PRICE_ROLES, close_rank, date_columns, price_columns
from vgcore.files.history.series import read_series
from vgcore.files.history.ticker import one_ticker
from vgcore.files.overrides import Overrides
from vgcore.files.phrases import listed, quoted
from vgcore.files.report import Report
from vgcore.files.results import History
from vgcore.files.tables.choices import chosen_sheets, label_columns, sheet_label
from vgcore.files.tables.find import find_tables
from vgcore.files.tables.table import Table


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
        table = _choose_table(chosen_sheets(find_tables(source, report), sheet, report), overrides.columns, report)
        with blame(sheet_label(table, report), table):
            positions = price_columns(table, overrides.columns, report)
            numbers = table.number_reader(overrides.decimal, [positions["date"]], report)
            spare = {} if "ticker" in positions else label_columns(table, positions.values())
            found = table.read(positions | spare, report)
            labels = {key: found.pop(key) for key in spare}
            history = read_series(one_ticker(found, labels, ticker, report), numbers, overrides.day_first, report)
    layout = replace(table.layout(report.name, positions, PRICE_ROLES), choices=report.choices)
    return replace(history, notes=report.notes, skipped=report.skipped, layout=layout, warnings=tuple(report.warnings))


def _choose_table(tables: list[Table], columns: Mapping[str, str], report: Report) -> Table:
    """Of a workbook's sheets, the first that looks most like a history."""
    if len(tables) == 1:
        return tables[0]

    def promise(table: Table) -> tuple[bool, bool, bool, bool, int]:
        has_chosen = all(header in table.headers for header in columns.values() if header)
        has_close = any(close_rank(name) is not None for name in table.names)
        return has_chosen, not table.called("strike"), bool(date_columns(table)), has_close, min(len(table.sample), 20)

    best = max(tables, key=promise)
    others = listed(table.sheet.title for table in tables if table is not best)
    report.note(f"Read the sheet {quoted(best.sheet.title)}, not {others}.")
    report.choices["sheet"] = (best.sheet.title, *(table.sheet.title for table in tables if table is not best))
    return best
