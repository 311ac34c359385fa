"""Open a path, bytes, an open file or a pandas table as a list of sheets."""

import io
import os
import re
from dataclasses import replace
from itertools import islice
from pathlib import Path, PureWindowsPath
from typing import IO

from vgcore.files.errors import MAX_BYTES, FileError, check_bytes
from vgcore.files.formats.delimited import text_sheet
from vgcore.files.formats.encoding import as_utf8
from vgcore.files.formats.sheet import CellTest, Sheet
from vgcore.files.formats.workbook import SIGNATURES, workbook_sheets
from vgcore.files.report import Report
from vgcore.files.types import Frame

_OTHER_FORMATS = {
    b"\x1f\x8b": "a gzip archive", b"7z\xbc\xaf": "a 7-Zip archive", b"Rar!": "a RAR archive",
    b"%PDF": "a PDF", b"{\\rtf": "a rich text document", b"PAR1": "a Parquet file",
    b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture",
}  # fmt: skip

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | IO[str] | Frame


def name_of(source: Source) -> str:
    """Return the file's name without its folders, or an empty string if it has none."""
    if isinstance(source, Frame):
        return ""
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", "")
    return PureWindowsPath(name).name if isinstance(name, str | os.PathLike) else ""


def open_sheets(source: Source, is_value: CellTest, report: Report) -> list[Sheet]:
    """Return a workbook's visible sheets, or a text file as a single sheet. The content decides which it is."""
    data = _content(source)
    check_bytes(len(data))
    if data.startswith(SIGNATURES):
        return [_split_if_pasted(sheet, is_value) for sheet in workbook_sheets(data, report)]
    for signature, description in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise FileError(f"This is {description}. Save the table as CSV or as a workbook.")
    return [text_sheet(as_utf8(data, report), is_value)]


def _split_if_pasted(sheet: Sheet, is_value: CellTest) -> Sheet:
    """Return the sheet, or if its first column holds the unsplit lines of a CSV file, read it as that file."""
    head = [cells for _, cells in islice(sheet.rows(), 30)]
    unsplit = sum(not any(cells[1:]) and bool(re.search(r"\d.*[,;\t].*\d", cells[0][:200])) for cells in head)
    if unsplit * 2 <= len(head):
        return sheet
    text, last = io.BytesIO(), 0
    for line, cells in sheet.rows():
        text.write(b"\n" * (line - last - 1) + cells[0].replace("\n", " ").encode(errors="replace") + b"\n")
        check_bytes(text.tell(), "Unpacked, the workbook")
        last = line
    return replace(text_sheet(text.getvalue(), is_value), title=sheet.title)


def _content(source: Source) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    if isinstance(source, Frame):
        # The index is kept, since it often holds the dates or the strikes. A Series is prices, whatever its name.
        header: bool | list[str] = ["price"] if source.ndim == 1 else True
        return source.to_csv(header=header, lineterminator="\n").encode(errors="replace")
    if not isinstance(source, str | os.PathLike) and not hasattr(source, "read"):
        raise TypeError(f"source must be a path, bytes, an open file or a pandas table, not {type(source).__name__}")
    try:
        if isinstance(source, str | os.PathLike):
            with Path(source).open("rb") as file:
                return _read(file)
        return _read(source)
    except UnicodeError as error:
        raise FileError("The file was opened with the wrong encoding. Open it in binary mode.") from error
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise FileError(f"The file could not be read ({cause}). Check its path and permissions.") from error


def _read(file: IO[bytes] | IO[str]) -> bytes:
    """Read from the start, since an upload may have been read before, and stop once past the limit."""
    if hasattr(file, "seekable") and file.seekable():
        file.seek(0)
    chunks: list[bytes] = []
    size = 0
    while size <= MAX_BYTES and (chunk := file.read(2**18)):
        chunks.append(chunk.encode(errors="replace") if isinstance(chunk, str) else chunk)
        size += len(chunks[-1])
    return b"".join(chunks)
