"""How large a file may be."""

from vgcore.files.errors import FileError

MAX_BYTES = 50 * 2**20
MAX_ROWS = 1_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 20_000_000
MOST_MEMORY, MOST_SECONDS = 2**30, 60  # for opening a workbook
HEAD_ROWS = 300
"""The table must start within this many non-empty rows. Its columns are recognised from them too."""


def check_bytes(size: int, what: str = "The file") -> None:
    if size > MAX_BYTES:
        raise FileError(f"{what} is larger than 50 MB. Keep only the rows and columns that you need.")


def check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise FileError("The file has more than a million rows. Keep only the rows that you need.")


def check_columns(count: int, line: int) -> None:
    if count > MAX_COLUMNS:
        raise FileError(f"Line {line} has more than {MAX_COLUMNS:,} columns. Save the table with one record a row.")
