"""Text with separators: finding the separator and splitting the rows."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from vgcore.files.errors import HEAD_ROWS, MAX_COLUMNS, MAX_ROWS, FileError, check_rows
from vgcore.files.formats.sheet import CellTest, Row, Sheet

_SEPARATORS = ("\t", ";", "|", ",")
_DECLARATION = re.compile(r'"?sep=([^\r\n])"?[,;\t]*\s*', re.IGNORECASE)
_MARKUP = re.compile(rb'\s*(<(!doctype|html|\?xml|table|head|meta)|\{\s*"|\[\s*[\[{])', re.IGNORECASE)
_LONGEST_LINE = 2**20
_ONE_A_ROW = "Save the table with one record a row."


def text_sheet(data: bytes, is_value: CellTest) -> Sheet:
    """Split UTF-8 text into rows. `is_value` recognises a date or a number, which identifies the right separator."""
    if not re.search(rb"\S", data):
        raise FileError("The file is empty. Export or download it again.")
    if _MARKUP.match(data):
        raise FileError("This is a web page, XML or JSON, not a table. Export the data as CSV or xlsx.")
    _check_length(data)
    head = list(islice(filter(str.strip, _text_lines(data)), HEAD_ROWS))
    if _is_wrapped(head):
        inner = _separator(list(_unwrapped(head)), is_value)
        return Sheet(lambda: _split_rows(_unwrapped(_text_lines(data)), inner, is_value), inner)
    separator = _separator(head, is_value)
    return Sheet(lambda: _split_rows(_text_lines(data), separator, is_value), separator)


def _check_length(data: bytes) -> None:
    """Refuse too many rows before parsing. Lines without a digit are not data, but millions of them are refused too."""
    lines = max(data.count(b"\n"), data.count(b"\r"))
    check_rows(lines // 3)
    if lines >= MAX_ROWS:
        check_rows(sum(1 for _ in re.finditer(rb"\d[^\r\n]*", data)))


def _text_lines(data: bytes) -> Iterator[str]:
    for number, line in enumerate(io.TextIOWrapper(io.BytesIO(data), encoding="utf-8"), start=1):
        if len(line) > _LONGEST_LINE:
            raise FileError(f"Line {number} is too long for a table. {_ONE_A_ROW}")
        is_markup = line.startswith("```") or (number == 1 and _DECLARATION.fullmatch(line))
        yield "\n" if is_markup else line


def _is_wrapped(head: list[str]) -> bool:
    """Return whether each line is one quoted cell, as when Excel has saved a file that it failed to split."""
    wrapped = sum(bool(re.fullmatch(r'"(?:[^"]|"")*+"\s*', line)) for line in head)
    return wrapped > 0.8 * len(head)


def _unwrapped(lines: Iterable[str]) -> Iterator[str]:
    for line in lines:
        yield line.strip()[1:-1].replace('""', '"') if line.startswith('"') else line


def _separator(head: list[str], is_value: CellTest) -> str:
    """Return the separator that yields the most whole dates and numbers. A space is the last resort."""
    probe = head[-30:]
    scores = {mark: _count_values(probe, mark, is_value) for mark in _SEPARATORS}
    if not any(scores.values()) and _count_values(probe, " ", is_value):
        return " "
    text = "".join(head)
    # In 90,5;12,25 a comma yields two numbers too, so in a tie any other separator wins.
    return max(_SEPARATORS, key=lambda mark: (scores[mark], scores[mark] > 0 and mark != ",", text.count(mark)))


def _count_values(lines: list[str], separator: str, is_value: CellTest) -> int:
    total = 0
    for line in lines:
        if separator in line:
            with suppress(csv.Error):
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
                values = sum(is_value(cell.strip()) for cell in cells[:64])
                total += values if values > 1 else 0
    return total


def _split_rows(lines: Iterable[str], separator: str, is_value: CellTest) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if len(cells) > MAX_COLUMNS:
                raise FileError(f"Line {line} has more than {MAX_COLUMNS:,} columns. {_ONE_A_ROW}")
            if reader.line_num > line and _swallows_rows(cells, separator, is_value):
                raise csv.Error
            if any(map(str.strip, cells)):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise FileError(
            f"Line {line} has a quotation mark that is never closed, or a cell too long for a table. "
            "Correct or remove that line."
        ) from None


def _swallows_rows(cells: list[str], separator: str, is_value: CellTest) -> bool:
    """Return whether a cell that runs over several lines holds rows of data, and not just a long remark."""
    inner_lines = (line for cell in cells for line in cell.split("\n")[1:4])
    return any(
        separator in line and any(is_value(part.strip()) for part in line.split(separator)[:2]) for line in inner_lines
    )
