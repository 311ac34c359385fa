"""The sheets of an Excel or OpenDocument workbook, as rows of text.

A few kilobytes can ask a reader for gigabytes, so workbooks are opened in a child process with caps on memory and time.
"""

import io
import json
import os
import re
import subprocess
import sys
import time
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import accumulate, pairwise
from threading import BoundedSemaphore, Thread

import psutil

from vgcore.files.errors import MAX_CELLS, MOST_MEMORY, MOST_SECONDS, FileError, check_bytes
from vgcore.files.formats import workbook_process
from vgcore.files.formats.sheet import Row, Sheet, StoredNumber
from vgcore.files.report import Report, quoted

SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")  # the first bytes of a zip (xlsx, ods), and of xls
_DAMAGED = "The workbook is damaged, or is no .xlsx, .xls or .ods file. Open it in a spreadsheet and save it again."
_TOO_LARGE = "The workbook takes too much memory or time to open. Copy the table into a new one, or save it as CSV."
_PROBLEMS = {
    workbook_process.HAS_PASSWORD: "The workbook has a password. Save a copy without one.",
    workbook_process.IS_DAMAGED: _DAMAGED,
}
_WIDEST_GAP = 50  # empty columns. More count as this many, so that a stray cell does not make its row long
_PROCESSES = BoundedSemaphore(2)
_ROW = json.JSONDecoder(parse_float=lambda text: StoredNumber(text.removesuffix(".0")), parse_constant=str)


def workbook_sheets(data: bytes, report: Report) -> list[Sheet]:
    """Return the visible sheets. One that cannot be read is left out, with a warning."""
    kind, size = _archive_kind(data) if data.startswith(b"PK") else ("xls", len(data))
    # The quick reader gets only the memory that the filled cells could need. If that runs out, a frugal one takes over.
    code, output = _run("any", data, min(2**26 + 24 * size, MOST_MEMORY))
    if code not in (0, workbook_process.HAS_PASSWORD):
        code, output = _run(kind, data, MOST_MEMORY)
    if code:
        raise FileError(_PROBLEMS.get(code, _TOO_LARGE))
    sheets, parts = [], re.split(rb"(?m)^(\{.*)\n", output)
    for rows, about in zip(parts[::2], map(json.loads, parts[1::2]), strict=False):
        if about["problem"]:
            report.warn(f"The sheet {quoted(about['title'])} is {about['problem']}, and was left out.")
        else:
            gaps = (min(after - before, _WIDEST_GAP) for before, after in pairwise([0, *about["columns"]]))
            places = dict(zip(about["columns"], accumulate(gaps), strict=True))
            sheets.append(Sheet(partial(_sheet_rows, rows, places), title=about["title"]))
    if not sheets:
        raise FileError(" ".join([*report.warnings, "No visible sheet can be read. Unhide it, or save it again."]))
    return sheets


def _archive_kind(data: bytes) -> tuple[str, int]:
    """Return the format and unpacked size from the archive's directory. zipfile never unpacks past a declared size."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size, names = sum(member.file_size for member in archive.infolist()), archive.namelist()
            is_ods = "mimetype" in names and b"spreadsheet" in archive.open("mimetype").read(200)
    except Exception as error:  # zipfile and zlib have no exception in common
        raise FileError(_DAMAGED) from error
    check_bytes(size, "Unpacked, the workbook")
    if not is_ods and not any(name.startswith("xl/") for name in names):
        raise FileError(
            "This is a zip archive or another kind of document, not a workbook. "
            "Unpack it, or save the table as CSV or xlsx."
        )
    return "ods" if is_ods else "xlsx", size


def _run(reader: str, data: bytes, memory: int) -> tuple[int, bytes]:
    """Read a workbook in a child process, and return its exit code and output."""
    command = [sys.executable, "-P", workbook_process.__file__, reader, str(memory)]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "RUST_BACKTRACE": "0"}
    pipe = subprocess.PIPE
    with _PROCESSES, subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, env=environment) as child:
        Thread(target=_watch, args=(child, memory, deadline := time.monotonic() + MOST_SECONDS), daemon=True).start()
        output, _ = child.communicate(data)
    if child.returncode and time.monotonic() > deadline:
        raise FileError(_TOO_LARGE)
    return child.returncode, output


def _watch(child: subprocess.Popen[bytes], memory: int, deadline: float) -> None:
    """Kill a child that exceeds its memory or its deadline. Only Linux would enforce the memory limit itself."""
    with suppress(psutil.Error):
        launched = psutil.Process(child.pid)
        while child.returncode is None:
            # On Windows, an environment's python.exe only starts the real one.
            family = [launched, *(launched.children() if os.name == "nt" else [])]
            if time.monotonic() > deadline or sum(member.memory_info().rss for member in family) > memory:
                for member in reversed(family):
                    member.kill()
            time.sleep(0.01)


def _sheet_rows(lines: bytes, places: dict[int, int]) -> Iterator[Row]:
    spanned = line = 0
    for step, columns, values in map(_ROW.decode, map(bytes.decode, io.BytesIO(lines))):
        line, cells = line + step, [""] * (places[max(columns)] + 1)
        for column, value in zip(columns, values, strict=True):
            cells[places[column]] = value
        if (spanned := spanned + len(cells)) > MAX_CELLS:
            raise FileError("The sheet's used range is too large. Copy the table into a new workbook.")
        if any(values):
            yield line, cells
