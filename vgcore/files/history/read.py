"""Reading a price history."""

from collections.abc import Mapping

from vgcore.files.errors import blame
from vgcore.files.formats.source import Source, name_of
from vgcore.files.history.columns import PRICE_ROLES, close_rank, date_columns, price_columns
from vgcore.files.history.series import read_series
from vgcore.files.overrides import Overrides
from vgcore.files.phrases import listed, quoted
from vgcore.files.report import Report
from vgcore.files.results import History
from vgcore.files.tables.find import find_tables
from vgcore.files.tables.table import Table


def read_prices(
    source: Source,
    *,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    decimal: str | None = None,
) -> History:
    """Read dates and closes from a CSV, TSV or xlsx file, given as a path, bytes or an open file.

    `columns` maps "date" or "close" to one of `layout.headers`. `day_first` and `decimal` ("." or ",") say
    how dates and numbers are written. What is not given is worked out from the file, and a file that is
    ambiguous or unusable raises `FileError`.
    """
    overrides = Overrides(columns or {}, day_first, decimal)
    report = Report(name_of(source))
    with blame(report.name):
        table = _choose_table(find_tables(source, report), overrides.columns, report)
        with blame(headers=table.headers):
            positions = price_columns(table, overrides.columns, report)
            numbers = table.number_reader(overrides.decimal, [positions["date"]], report)
            dates, closes = read_series(table.read(positions, report), numbers, overrides.day_first, report)
    layout = table.layout(report.name, positions, PRICE_ROLES)
    return History(dates, closes, report.notes, report.skipped, layout)


def _choose_table(tables: list[Table], columns: Mapping[str, str], report: Report) -> Table:
    """Of a workbook's sheets, the first that looks most like a history."""
    if len(tables) == 1:
        return tables[0]

    def promise(table: Table) -> tuple[bool, bool, bool, int]:
        has_chosen = all(header in table.headers for header in columns.values() if header)
        has_close = any(close_rank(name) is not None for name in table.names)
        return has_chosen, bool(date_columns(table)), has_close, min(len(table.sample), 20)

    best = max(tables, key=promise)
    others = listed(table.sheet.title for table in tables if table is not best)
    report.note(f"Read the sheet {quoted(best.sheet.title)}, not {others}. To read another, move it to the front.")
    return best
