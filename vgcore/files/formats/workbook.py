"""The sheets of an Excel or OpenDocument workbook, as rows of text."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from vgcore.files.errors import FileError
from vgcore.files.formats.sheet import Row, Sheet, StoredNumber
from vgcore.files.limits import HEAD_ROWS, MAX_CELLS, check_bytes, check_rows

SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
"""How a zip archive begins, such as xlsx and ods, and how xls does."""

_LONGEST_CELL = 1024
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^>/]*>')


def workbook_sheets(data: bytes) -> list[Sheet]:
    with _reading():
        if data.startswith(b"PK"):
            _check_archive(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        visible: list[CalamineSheet] = []
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
                visible.append(book.get_sheet_by_name(about.name))
                _check_cells(sum(sheet.height * sheet.width for sheet in visible))
    if not visible:
        raise FileError("The workbook has no visible sheet. Unhide the sheet with the table.")
    return [Sheet(partial(_worksheet_rows, sheet), title=sheet.name) for sheet in visible]


@contextmanager
def _reading() -> Iterator[None]:
    """A damaged workbook fails in zipfile, zlib or calamine, with no common exception. A panic is not even one."""
    try:
        yield
    except (FileError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError as error:
        raise FileError("The workbook has a password. Save a copy without one.") from error
    except BaseException as error:
        raise FileError(
            "The workbook is damaged, or is no .xlsx, .xls or .ods file. Open it in a spreadsheet and save it again."
        ) from error


def _check_archive(data: bytes) -> None:
    """Refuse by the archive's directory, before unpacking. zipfile never unpacks past a declared size."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()), "Unpacked, the workbook")
        names = archive.namelist()
        is_ods = "mimetype" in names and b"spreadsheet" in archive.read("mimetype")
        if not is_ods and not any(name.startswith("xl/") for name in names):
            raise FileError(
                "This is a zip archive or another kind of document, not a workbook. "
                "Unpack it, or save the table as CSV or xlsx."
            )
        for name in names:
            if name.startswith("xl/worksheets/"):
                _check_extent(archive.read(name))


def _check_extent(xml: bytes) -> None:
    """calamine holds the whole rectangle around the filled cells, so one stray cell could take gigabytes."""
    check_rows(xml.count(b"</row>") - HEAD_ROWS)
    letters, last_row = set(), b"0"
    for cell in _FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        last_row = cell[2]
    columns = (sum((letter - 64) * 26**place for place, letter in enumerate(name[::-1])) for name in letters)
    _check_cells(max(columns, default=0) * int(last_row))


def _check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise FileError("The sheet's used range is too large. Copy the table into a new workbook.")


def _worksheet_rows(sheet: CalamineSheet) -> Iterator[Row]:
    """calamine counts rows from the sheet's first, but leaves out the empty columns on the left."""
    margin = [""] * (sheet.start[1] if sheet.start else 0)
    for line, values in enumerate(sheet.iter_rows(), start=1):
        cells = list(map(_text, values))
        if any(cells):
            yield line, margin + cells


def _text(value: object) -> str:
    if isinstance(value, str):
        return value[:_LONGEST_CELL].strip()
    if isinstance(value, dt.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return StoredNumber(str(value).removesuffix(".0"))
    return str(value)
