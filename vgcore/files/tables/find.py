"""Finding the tables in a file: where each starts, and what its columns are called."""

from collections import Counter
from itertools import islice

from vgcore.files.cells.column import is_value
from vgcore.files.cells.date_text import is_date
from vgcore.files.errors import HEAD_ROWS, FileError, Remedy
from vgcore.files.formats.sheet import CellTest, Row, Sheet
from vgcore.files.formats.source import Source, open_sheets
from vgcore.files.report import Report, listed, quoted
from vgcore.files.tables.table import Table, trimmed
from vgcore.files.vocabulary import meanings, words_of


def _find_header(head: list[Row], is_value: CellTest, lone_values: bool) -> tuple[int | None, int]:
    """Return the indices of the header row (None if there is none) and of the first row of data.

    A row of known column names is the header. Without one, it is sought above the first row of data. With `lone_values`
    a single number is a row of data, so a header cannot hold one.
    """
    rows = [cells for _, cells in head]
    values = [[index for index, cell in enumerate(cells[:200]) if cell and is_value(cell)] for cells in rows]
    if (known := _known_header(rows, values)) is not None:
        return known
    start = _first_data_row(rows, values, lone_values)
    candidates = [index for index in range(start) if any(rows[index][1:]) or len(rows[start]) == 1]
    candidates = [at for at in candidates if not any(map(is_date, rows[at])) and not (lone_values and values[at])]
    best = max(candidates, key=lambda i: (_count_known_names(rows[i]), sum(map(bool, rows[i])), i), default=None)
    return best, start


def _count_known_names(cells: list[str]) -> int:
    return len({meanings(cell) for cell in cells[:200] if cell} - {frozenset()})


def _known_header(rows: list[list[str]], found: list[list[int]]) -> tuple[int, int] | None:
    """Return the row with the most known names above the first long run of data, and the next row of data, or None."""
    best, best_score, run = None, 1, 0
    for index, (cells, values) in enumerate(zip(rows, found, strict=True)):
        run = run + 1 if len(values) > 1 else 0
        if not values and (score := _count_known_names(cells)) > best_score:
            best, best_score = index, score
        if run >= 20:
            break
    if best is None:
        return None
    start = next((index for index in range(best, len(found)) if found[index]), None)
    if start is None:
        raise _no_data()
    return best, start


def _first_data_row(rows: list[list[str]], values: list[list[int]], lone_values: bool) -> int:
    """Return the first row that has several values, starting in the column where most rows' values start."""
    leads = Counter(found[0] for found in values if len(found) > 1)
    leads = leads or Counter(
        found[0] for found, row in zip(values, rows, strict=True) if found and (lone_values or is_date(row[found[0]]))
    )
    if not leads:
        raise _no_data()
    lead = leads.most_common(1)[0][0]
    aligned = [index for index, found in enumerate(values) if lead in found[:1]]
    start = next((index for index in aligned if len(values[index]) > 1), aligned[0])
    while start - 1 in aligned and lead == 0:  # Rows with a date and no price yet.
        start -= 1
    return start


def _no_data() -> FileError:
    return FileError(
        "The file has no rows of data: no table of dates and numbers was found near its top. A table must start, "
        f"with its first rows of data, within {HEAD_ROWS} filled rows. Check too that the export is complete."
    )


def _column_names(head: list[Row], header_row: int | None, start: int, width: int) -> tuple[list[str], list[str]]:
    """Return each column's name, and the label of its group (a ticker, or Calls and Puts) from a row next to it."""
    if header_row is None:
        return [""] * width, [""] * width
    names = _padded(head[header_row][1], width)
    below = [_padded(cells, width) for _, cells in head[header_row + 1 : start]]
    for cells in below:
        if "date" in meanings(cells[0]) and not any(cells[1:]):  # pandas names the index on a row of its own.
            names[0] = cells[0]
    if below and _splits_the_sides(names, below[0]):
        return [own or top for own, top in zip(below[0], names, strict=True)], _filled_right(names)
    if below and "ticker" in meanings(below[0][0]):
        return names, ["", *below[0][1:]]
    if header_row and head[header_row - 1][0] == head[header_row][0] - 1:
        above = _padded(head[header_row - 1][1], width)
        if any(above[1:]) and not any(":" in cell or is_value(cell) for cell in above):
            if _splits_the_sides(above, names):
                names = [own or top for own, top in zip(names, above, strict=True)]
            return names, _groups_if_aligned(names, _filled_right(above))
    if below and not below[0][0] and len(set(names)) < len(set(zip(names, below[0], strict=True))):
        return names, below[0]  # It tells repeated names apart, as a level of a DataFrame's columns does.
    return names, [""] * width


def _splits_the_sides(top: list[str], lower: list[str]) -> bool:
    """Return whether a row with Calls, Strike and Puts stands over one that names the columns of each side."""
    has_sides = {"call", "strike", "put"} <= {meaning for cell in top for meaning in meanings(cell)}
    return has_sides and sum(bool(meanings(cell)) for cell in lower) > 1


def _padded(cells: list[str], width: int) -> list[str]:
    return [" ".join(cell.split()) for cell in cells[:width]] + [""] * (width - len(cells))


def _filled_right(labels: list[str]) -> list[str]:
    """Copy each label into the empty cells to its right, since a merged cell has its text in its first column only."""
    spread: list[str] = []
    for label in labels:
        spread.append(label if words_of(label) or not spread else spread[-1])
    return spread


def _groups_if_aligned(names: list[str], groups: list[str]) -> list[str]:
    """Return the groups, or blanks if they do not separate most repeated names, as when merged cells were not saved."""
    named = [(name, group) for name, group in zip(names, groups, strict=True) if name]
    repeats, together = len(named) - len(set(names) - {""}), len(named) - len(set(named))
    return [""] * len(names) if 2 * together > repeats else groups


def _unique_headers(names: list[str], groups: list[str]) -> tuple[str, ...]:
    """Return unique headers. Repeated names get their group's label or a number, and missing ones their position."""
    repeats = Counter(names)
    uses: Counter[str] = Counter()
    headers: dict[str, None] = {}
    for position, (name, group) in enumerate(zip(names, groups, strict=True), start=1):
        base = f"{name} ({group})" if name and group and repeats[name] > 1 else name or f"Column {position}"
        header = base
        while header in headers:
            uses[base] += 1
            header = f"{base} ({uses[base] + 1})"
        headers[header] = None
    return tuple(headers)


def find_tables(source: Source, title: str | None, report: Report) -> list[Table]:
    """Return the table of each sheet that has one. If none has, raise the first sheet's error.

    A `title` picks one sheet of a workbook, and means nothing to a text file.
    """
    tables, refusals = [], []
    for sheet in open_sheets(source, is_value, report):
        try:
            tables.append(table_in(sheet))
        except FileError as refusal:
            refusals.append(refusal)
    if not tables:
        raise FileError(" ".join([*report.warnings, refusals[0].problem]))
    titles = [table.sheet.title for table in tables]
    if len(titles) > 1:
        report.choices["sheet"] = tuple(titles)
    if title is None or not titles[0]:
        return tables
    if title not in titles:
        raise FileError(
            f"No sheet called {quoted(title)} holds a table. These do: {listed(titles, 30)}.",
            remedy=Remedy("Choose one of these with {}.", "sheet"),
        )
    return [tables[titles.index(title)]]


def sheet_label(table: Table, report: Report) -> str:
    """Return the name of a table's sheet for an error message, or "" if it is the only sheet."""
    return f"Sheet {quoted(table.sheet.title)}" if "sheet" in report.choices else ""


def table_in(sheet: Sheet, is_value: CellTest = is_value, *, lone_values: bool = False) -> Table:
    """Return the table on a sheet. With `lone_values`, it may have just one column."""
    head = [(line, list(map(trimmed, cells))) for line, cells in islice(sheet.rows(), HEAD_ROWS)]
    header_row, start = _find_header(head, is_value, lone_values)
    sample = head[start:]
    header_width = None
    if header_row is not None:
        written = head[header_row][1]
        if _lacks_index_name(written, sample):
            written.insert(0, "")
        header_width = len(written)
    filled = [cells for _, cells in sample] + ([] if header_row is None else [head[header_row][1]])
    width = max(max(index for index, cell in enumerate(cells) if cell) for cells in filled) + 1
    names, groups = _column_names(head, header_row, start, width)
    preamble = head[: start if header_row is None else header_row]
    return Table(sheet, preamble, names, groups, _unique_headers(names, groups), sample, header_width)


def _lacks_index_name(names: list[str], sample: list[Row]) -> bool:
    """Return whether the header lacks a cell above R's row names, which are dates or count from 1."""
    usual = Counter(len(cells) for _, cells in sample).most_common(1)[0][0]
    first = sample[0][1]
    if usual != len(names) + 1 or not first[-1]:
        return False
    if is_date(first[0]):
        found = meanings(names[0]).union(*map(meanings, words_of(names[0])))
        return bool(found) and not found & {"date", "time", "expiry", "maturity"}
    return [cells[0] for _, cells in sample[:3]] == ["1", "2", "3"]
