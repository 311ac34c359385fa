"""One close a day, oldest first, from the columns of a table."""

import numpy as np

from vgcore.files.cells.column import Column, is_blank
from vgcore.files.cells.date_text import split_clock
from vgcore.files.cells.dates import read_dates
from vgcore.files.cells.number_text import readings
from vgcore.files.errors import FileError, Remedy
from vgcore.files.history.columns import PRICE_ROLES
from vgcore.files.report import Report, counted, quoted
from vgcore.files.tables.reading import Reading
from vgcore.files.types import Dates, Floats, History, Mask, Positions
from vgcore.files.vocabulary import fold

_LARGEST_CORRECTION = 0.1
_ROUNDING = 2e-4
_DIVIDEND_SHARE = 0.2
_AGREEING = 0.75
_SMALLEST_SPLIT = 1.15


def read_series(reading: Reading) -> History:
    """Return the dates and closes, with the file's notes and layout."""
    found, report = reading.found, reading.report
    dates, seconds = read_dates(found["date"], reading.overrides.day_first, report, series=True)
    closes = _without_mid_marks(found["close"], reading.numbers("close", one_scale=True), report)
    usable = _usable(reading, ~np.isnat(dates), closes)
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
    dates, closes, layout = dates[rows], closes[rows], reading.layout(PRICE_ROLES)
    splits = tuple(dates[_stock_splits(closes, found["return"], rows)]) if "return" in found else ()
    return History(dates, closes, report.notes, report.skipped, layout, tuple(report.warnings), splits)


def _without_mid_marks(column: Column, closes: Floats, report: Report) -> Floats:
    """Drop the minus signs with which CRSP marks a mid of bid and ask. Unlike changes, mids are the size of closes."""
    negative, sizes = int(np.sum(closes < 0)), np.abs(closes[np.abs(closes) > 0])
    if not negative:
        return closes
    many = max(2, 0.1 * len(closes)) < negative < len(sizes)
    if fold(column.header) != "prc" and not (many and np.median(np.abs(np.diff(np.log(sizes)))) < _LARGEST_CORRECTION):
        return closes
    report.warn(f"A minus sign on {counted(negative, 'close')} was read as marking a mid of bid and ask, and dropped.")
    return np.abs(closes)


def _usable(reading: Reading, dated: Mask, closes: Floats) -> Mask:
    close = reading.found["close"]
    if np.count_nonzero(closes[dated] < 0) > max(2, 0.1 * np.count_nonzero(dated)):
        raise FileError(
            f"Column {quoted(close.header)} has many negative values, such as "
            f"{close.place(int(np.argmax(dated & (closes < 0))))}, so it holds changes and not prices.",
            remedy=Remedy("Choose the closes with {}.", "close"),
        )
    usable = reading.keep(np.ones_like(dated), dated, "no readable date", "date")
    usable = reading.keep(usable, ~np.array([is_blank(cell) for cell in close.cells]), "no close")
    usable = reading.keep(usable, ~np.isnan(closes), "the close is not a number", "close")
    return reading.keep(usable, closes > 0, "the close is not positive", "close")


def _time_of_day(cell: str) -> int:
    """Return the seconds in a time of day, written as 16:30, or as 163000 with or without its leading zeros."""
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
    """Keep the last row of each date and time. A few small differences are corrections, and more raise an error."""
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


def _stock_splits(closes: Floats, column: Column, rows: Positions) -> Mask:
    """Mark stock splits: the `rows` whose close is far from what their return implies, if most others agree.

    A column of other changes, such as in money, agrees with too few rows and so marks none.
    """
    point, comma = np.transpose([readings(column.cells[row]) for row in rows[1:]])
    with np.errstate(all="ignore"):
        for returns in (point, point / 100, comma, comma / 100):
            apart = np.abs(np.diff(np.log(closes)) - np.log1p(returns))
            if np.mean(apart < _ROUNDING + _DIVIDEND_SHARE * np.abs(returns)) > _AGREEING:
                return np.r_[False, apart > np.log(_SMALLEST_SPLIT)]
    return np.zeros(len(closes), dtype=bool)
