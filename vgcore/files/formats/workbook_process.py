"""A process that reads a workbook from its input, and writes the filled cells of each visible sheet as lines of JSON.

A row is `[lines since the last row, columns, values]`, and a sheet ends with `{"title", "columns", "problem"}`. The
arguments are the reader to use and a cap on memory. It imports nothing of the package, so that it starts quickly.
"""

import datetime as dt
import io
import json
import sys
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from xml.etree.ElementTree import Element, iterparse

Rows = Iterable[tuple[int, Iterable[tuple[int, object]]]]
Sheets = Iterator[tuple[str, Rows]]

HAS_PASSWORD, IS_DAMAGED = 3, 4  # exit codes
_MOST_BYTES, _LONGEST_CELL = 100 * 2**20, 1024
_TABLE, _OFFICE, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "style")
)


def _any_format(data: bytes) -> Sheets:
    """Yield the sheets with calamine. It is quick, but holds a sheet's whole rectangle, where the others hold a row."""
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        sys.exit(HAS_PASSWORD)
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
            sheet = book.get_sheet_by_name(about.name)
            margin = sheet.start[1] if sheet.start else 0
            yield about.name, ((line, enumerate(row, margin)) for line, row in enumerate(sheet.iter_rows(), 1))


def _xlsx(data: bytes) -> Sheets:
    sys.modules.update(dict.fromkeys(("numpy", "PIL")))  # type: ignore[arg-type]  # openpyxl would load them in vain
    import openpyxl

    for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False):
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()
            yield sheet.title, ((line, enumerate(row)) for line, row in enumerate(sheet.values, 1) if row)


def _xls(data: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, ragged_rows=True, on_demand=True, logfile=sys.stderr)

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return cell.value if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_TEXT) else ""

    for sheet in (sheet for sheet in book if not sheet.visibility):
        yield sheet.name, ((line, enumerate(map(value, row))) for line, row in enumerate(sheet.get_rows(), 1))


def _ods(data: bytes) -> Sheets:
    content = io.BytesIO(zipfile.ZipFile(io.BytesIO(data)).read("content.xml"))
    events, hidden = iterparse(content, ("start", "end")), set()

    def rows() -> Rows:
        line = 1
        for element in (element for event, element in events if event == "end"):
            if element.tag == f"{_TABLE}table":
                return
            if element.tag == f"{_TABLE}table-row":
                cells, count = list(_ods_cells(element)), int(element.get(f"{_TABLE}number-rows-repeated", 1))
                yield from ((line + repeat, cells) for repeat in range(count if cells else 0))
                line += count
                element.clear()

    for event, element in events:
        if (event, element.tag) == ("end", f"{_STYLE}style") and element.findall(f"*[@{_TABLE}display='false']"):
            hidden.add(element.get(f"{_STYLE}name"))
        if (event, element.tag) == ("start", f"{_TABLE}table") and element.get(f"{_TABLE}style-name") not in hidden:
            yield element.get(f"{_TABLE}name", ""), rows()


def _ods_cells(row: Element) -> Iterator[tuple[int, object]]:
    column = 0
    for cell in row:
        count, number = int(cell.get(f"{_TABLE}number-columns-repeated", 1)), cell.get(f"{_OFFICE}value")
        text = cell.get(f"{_OFFICE}date-value", "").replace("T", " ") or cell.get(f"{_OFFICE}string-value")
        value = (
            float(number) if number else text or "\n".join("".join(line.itertext()) for line in cell.findall("{*}p"))
        )
        yield from ((column + repeat, value) for repeat in range(0 if value == "" else count))
        column += count


def _plain(value: object) -> str | float:
    if isinstance(value, dt.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return float(value) if is_number else str(value)[:_LONGEST_CELL].strip()  # type: ignore[arg-type]


def _write(sheets: Sheets, *, forgiving: bool) -> None:
    """Write the sheets as lines of JSON. If `forgiving`, a sheet that fails is reported and the rest are still read."""
    room = _MOST_BYTES
    for title, rows in sheets:
        lines, columns, left, last, problem = [], set[int](), room, 0, ""
        try:
            for line, cells in rows:
                if filled := {column: _plain(value) for column, value in cells if value != "" and value is not None}:
                    row, last = [line - last, list(filled), list(filled.values())], line
                    lines.append(json.dumps(row, separators=(",", ":")) + "\n")
                    columns.update(filled)
                    if (left := left - len(lines[-1])) < 0:
                        raise MemoryError
        except Exception as error:
            if not forgiving:
                raise
            lines, left, problem = [], room, "too large" if isinstance(error, MemoryError) else "damaged"
        sys.stdout.write("".join(lines))
        print(json.dumps({"title": title, "columns": sorted(columns), "problem": problem}))
        room = left


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # Windows has no such limits. There the parent enforces them
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # an abort must not put the file on the disk
        resource.setrlimit(resource.RLIMIT_DATA, (int(sys.argv[2]),) * 2)
    try:
        reader = {"any": _any_format, "xlsx": _xlsx, "xls": _xls, "ods": _ods}[sys.argv[1]]
        _write(reader(sys.stdin.buffer.read()), forgiving=sys.argv[1] != "any")
    except Exception as error:
        sys.exit(1 if isinstance(error, MemoryError) else IS_DAMAGED)
