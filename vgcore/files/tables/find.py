"""Finding the tables in a file."""

from collections import Counter
from itertools import islice

from vgcore.files.cells.date_text import is_date
from vgcore.files.cells.looks import is_value
from vgcore.files.errors import FileError
from vgcore.files.formats.sheet import CellTest, Row, Sheet
from vgcore.files.formats.source import Source, open_sheets
from vgcore.files.limits import HEAD_ROWS
from vgcore.files.report import Report
from vgcore.files.tables.header import column_names, find_header, unique_headers
from vgcore.files.tables.table import Table, trimmed
from vgcore.files.vocabulary import meanings, words_of


def find_tables(source: Source, report: Report) -> list[Table]:
    """The table of each sheet that has one. If none has, the first sheet's refusal."""
    tables, refusals = [], []
    for sheet in open_sheets(source, is_value, report):
        try:
            tables.append(table_in(sheet))
        except FileError as refusal:
            refusals.append(refusal)
    if not tables:
        raise FileError(" ".join([*report.warnings, refusals[0].problem]))
    return tables


def table_in(sheet: Sheet, is_value: CellTest = is_value, *, lone_values: bool = False) -> Table:
    """The table on a sheet. With `lone_values`, it may have just one column."""
    head = [(line, list(map(trimmed, cells))) for line, cells in islice(sheet.rows(), HEAD_ROWS)]
    header = find_header(head, is_value, lone_values)
    sample = head[header.start :]
    header_width = None
    if header.row is not None:
        written = head[header.row][1]
        if _lacks_index_name(written, sample):
            written.insert(0, "")
        header_width = len(written)
    filled = [cells for _, cells in sample] + ([] if header.row is None else [head[header.row][1]])
    width = max(max(index for index, cell in enumerate(cells) if cell) for cells in filled) + 1
    names, groups = column_names(head, header, width)
    preamble = head[: header.start if header.row is None else header.row]
    return Table(sheet, preamble, names, groups, unique_headers(names, groups), sample, header_width)


def _lacks_index_name(names: list[str], sample: list[Row]) -> bool:
    """R writes no header cell above the row names, which are dates or count from 1."""
    usual = Counter(len(cells) for _, cells in sample).most_common(1)[0][0]
    first = sample[0][1]
    if usual != len(names) + 1 or not first[-1]:
        return False
    if is_date(first[0]):
        found = meanings(names[0]).union(*map(meanings, words_of(names[0])))
        return bool(found) and not found & {"date", "time", "expiry", "maturity"}
    return [cells[0] for _, cells in sample[:3]] == ["1", "2", "3"]
