"""One close a day, oldest first, from the columns of a table."""

from collections.abc import Mapping

import numpy as np

from vgcore.files.arrays import Dates, Floats, Mask, Positions
from vgcore.files.cells.clock import split_clock
from vgcore.files.cells.column import Column
from vgcore.files.cells.dates import read_dates
from vgcore.files.cells.looks import is_blank
from vgcore.files.cells.numbers import NumberReader
from vgcore.files.errors import FileError, Remedy
from vgcore.files.history.splits import split_rows
from vgcore.files.phrases import counted, quoted
from vgcore.files.report import Report
from vgcore.files.results import History
from vgcore.files.vocabulary import fold

_LARGEST_CORRECTION = 0.1


def read_series(found: Mapping[str, Column], numbers: NumberReader, day_first: bool | None, report: Report) -> History:
    """The file's own notes and layout are the caller's to add."""
    dates, seconds = read_dates(found["date"], day_first, report, series=True)
    closes = _without_mid_marks(found["close"], numbers.read(found["close"], one_scale=True), report)
    usable = _usable(found["date"], found["close"], dates, closes, report)
    if "time" in found and not seconds.any():
        seconds = np.array([_time_of_day(cell) for cell in found["time"].cells], dtype=np.float64)
    rows = _oldest_first(np.flatnonzero(usable), dates, seconds, report)
    rows = _without_repeats(rows, found["date"], dates, seconds, closes, report)
    rows = _last_of_each_day(rows, dates, report)
    if len(rows) < 2:
        raise FileError(
            f"A history needs closes on at least two dates, and {quoted(found['date'].header)} and "
            f"{quoted(found['close'].header)} give {len(rows)}.{report.main_cause()}",
            remedy=Remedy("Choose other columns with {} and {}, or export a longer period.", "date", "close"),
        )
    splits = split_rows(closes[rows], found["return"], rows) if "return" in found else np.zeros(len(rows), bool)
    return History(dates[rows], closes[rows], splits=tuple(dates[rows][splits]))


def _without_mid_marks(column: Column, closes: Floats, report: Report) -> Floats:
    """CRSP marks a mid of bid and ask with a minus sign. Unlike changes, such numbers keep their size."""
    negative, sizes = int(np.sum(closes < 0)), np.abs(closes[np.abs(closes) > 0])
    if not negative:
        return closes
    many = max(2, 0.1 * len(closes)) < negative < len(sizes)
    if fold(column.header) != "prc" and not (many and np.median(np.abs(np.diff(np.log(sizes)))) < _LARGEST_CORRECTION):
        return closes
    report.warn(f"A minus sign on {counted(negative, 'close')} was read as marking a mid of bid and ask, and dropped.")
    return np.abs(closes)


def _usable(date: Column, close: Column, dates: Dates, closes: Floats, report: Report) -> Mask:
    dated = ~np.isnat(dates)
    if np.count_nonzero(closes[dated] < 0) > max(2, 0.1 * np.count_nonzero(dated)):
        raise FileError(
            f"Column {quoted(close.header)} has many negative values, such as "
            f"{close.place(int(np.argmax(dated & (closes < 0))))}, so it holds changes and not prices.",
            remedy=Remedy("Choose the closes with {}.", "close"),
        )
    usable = dated & (closes > 0)
    for row in np.flatnonzero(~usable):
        if not dated[row]:
            report.skip(date.lines[row], "no readable date", date.cells[row])
        elif is_blank(close.cells[row]):
            report.skip(date.lines[row], "no close")
        else:
            cause = "the close is not a number" if np.isnan(closes[row]) else "the close is not positive"
            report.skip(date.lines[row], cause, close.cells[row])
    return usable


def _time_of_day(cell: str) -> int:
    """A time in a column of its own: 16:30, or 163000 with or without its leading zeros."""
    return split_clock(f"20000101 {cell.zfill(6)}" if cell.isdigit() else cell[:64])[1]


def _oldest_first(rows: Positions, dates: Dates, seconds: Floats, report: Report) -> Positions:
    steps = np.diff(dates[rows]).astype(np.int64)
    forward, backward = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    if backward:
        report.note("The rows were sorted by date." if forward else "The rows ran newest first, and were reversed.")
    rows = rows[::-1] if backward > forward else rows
    return rows[np.lexsort((seconds[rows], dates[rows]))]


def _without_repeats(
    rows: Positions, date: Column, dates: Dates, seconds: Floats, closes: Floats, report: Report
) -> Positions:
    """Keep each moment's last row. A few small differences are corrections; more are a second series."""
    this, following = rows[:-1], rows[1:]
    repeated = (dates[this] == dates[following]) & (seconds[this] == seconds[following])
    differing = repeated & (closes[this] != closes[following])
    far_apart = repeated & (np.abs(np.diff(np.log(closes[rows]))) > _LARGEST_CORRECTION)
    if far_apart.any() or np.count_nonzero(differing) > max(1, 0.05 * len(rows)):
        first = int(np.argmax(far_apart if far_apart.any() else differing))
        raise FileError(
            f"Dates repeat with different closes, such as {date.place(this[first])} and line "
            f"{date.lines[following[first]]}, so the file seems to hold several tickers. "
            "Keep the rows of one."
        )
    for row, differs in zip(this[repeated], differing[repeated], strict=True):
        cause = "the date repeats with another close, which was used" if differs else "the date repeats"
        report.skip(date.lines[row], cause, date.cells[row])
    return np.delete(rows, np.flatnonzero(repeated))


def _last_of_each_day(rows: Positions, dates: Dates, report: Report) -> Positions:
    earlier = np.flatnonzero(dates[rows[:-1]] == dates[rows[1:]])
    if earlier.size:
        report.note(f"Used the last price of each day, and left out {counted(earlier.size, 'earlier price')}.")
    return np.delete(rows, earlier)
