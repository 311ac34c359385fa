"""The sheets of an xlsx workbook, as rows of text."""

import datetime as dt
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Protocol

from vgcore.files.errors import FileError
from vgcore.files.formats.sheet import Row, Sheet, StoredNumber
from vgcore.files.limits import HEAD_ROWS, MAX_BYTES, check_bytes, check_rows

_LAST_EXCEL_ROW = 2**20
_LONGEST_CELL = 1024
_BATCH = 128


class _Worksheet(Protocol):
    """What is used of openpyxl's read-only sheet, which has no types."""

    def reset_dimensions(self) -> None: ...
    def iter_rows(self, *, values_only: bool) -> Iterator[tuple[object, ...]]: ...


def workbook_sheets(data: bytes) -> list[Sheet]:
    import openpyxl  # Slow to import, and most files are text.

    with _reading():
        _check_archive(data)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    if not visible:
        raise FileError("The workbook has no visible sheet. Unhide the sheet with the table.")
    return [Sheet(partial(_worksheet_rows, sheet), title=sheet.title) for sheet in visible]


@contextmanager
def _reading() -> Iterator[None]:
    """A damaged workbook fails in zipfile, zlib, the XML parser or openpyxl, with no common exception."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except FileError:
        raise
    except Exception as error:
        raise FileError("The workbook is damaged. Open it in a spreadsheet and save it again.") from error


def _check_archive(data: bytes) -> None:
    """Refuse by the archive's directory, before unpacking. zipfile never unpacks past a declared size."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()), "Unpacked, the workbook")
        names = archive.namelist()
        if "[Content_Types].xml" not in names or "xl/workbook.bin" in names or "word/document.xml" in names:
            raise FileError(
                "This is a zip archive or another kind of document, not an xlsx workbook. "
                "Unpack it, or save the table as CSV or xlsx."
            )
        for name in names:
            if name.startswith("xl/worksheets/"):
                check_rows(archive.read(name).count(b"</row>") - HEAD_ROWS)


def _worksheet_rows(sheet: _Worksheet) -> Iterator[Row]:
    sheet.reset_dimensions()  # Many programs declare a wrong size, which would cut the table short.
    rows = enumerate(sheet.iter_rows(values_only=True), start=1)
    cells_seen = 0
    while True:
        with _reading():
            batch = list(islice(rows, _BATCH))
        if not batch:
            return
        for line, values in batch:
            cells_seen += len(values)
            if line > _LAST_EXCEL_ROW or cells_seen > MAX_BYTES // 2:
                raise FileError("The sheet's used range is too large. Copy the table into a new workbook.")
            cells = ["" if value is None else _text(value) for value in values]
            if any(cells):
                yield line, cells


def _text(value: object) -> str:
    if isinstance(value, dt.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return StoredNumber(str(value).removesuffix(".0"))
    return str(value)[:_LONGEST_CELL].strip()
