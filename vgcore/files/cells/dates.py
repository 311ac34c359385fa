"""A column of dates."""

import re

import numpy as np
from numpy.typing import NDArray

from vgcore.files.arrays import NO_DATE, Dates, Floats, Integers, Mask
from vgcore.files.cells.calendar import calendar_days, days_between, is_sorted
from vgcore.files.cells.column import Column
from vgcore.files.cells.date_order import Candidates, Order, choose_order
from vgcore.files.cells.date_text import NO_DAY, Form, WrittenDate, split_date
from vgcore.files.errors import FileError
from vgcore.files.months import month_numbers
from vgcore.files.report import Report

_YEAR_MONTH = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])")
_WRITTEN_DATE = np.dtype(list(zip(WrittenDate._fields, ("i1", "i8", "i8", "i8", "f8", "O"), strict=True)))


def read_dates(column: Column, day_first: bool | None, report: Report, *, series: bool) -> tuple[Dates, Floats]:
    """Each cell's date as written, whatever its zone (NaT if it has none), and its time of day in seconds.

    A `series` lies in the past and is likely to be in order, which is evidence. Expiries are neither.
    """
    written = _split_all(column.cells, series)
    form, year, month, day = written["form"], written["year"], written["month"], written["day"]
    if (named := (form == Form.NAMED_MONTH) | (form == Form.YEAR_OR_DAY)).any():
        numbers = month_numbers(written["words"][named])
        month[named] = [numbers[words] for words in written["words"][named]]
    if series:  # A month starts on its first day, but that would not do for an expiry.
        day[day == NO_DAY] = 1
    dates = np.where(form == Form.NONE, NO_DATE, calendar_days(year, month, day, past=series))
    dates = _without_yearless(column, dates, form == Form.YEAR_OR_DAY, series)
    if (open_order := form == Form.OPEN_ORDER).any():
        candidates = _in_each_order(day[open_order], month[open_order], year[open_order], series)
        order = choose_order(column.select(open_order), candidates, day_first, series=series)
        report.note(f"Dates were read with the {order}.")
        dates[open_order] = candidates[order]
        if series:
            dates = _swapped_back(dates, form == Form.CERTAIN, report)
    return dates, written["seconds"]


def _split_all(cells: list[str], series: bool) -> NDArray[np.void]:
    """A record for each cell, with the fields of `WrittenDate`."""
    if not series:  # Expiries repeat, so each is split once.
        known = {cell: split_date(cell) for cell in set(cells)}
        return np.fromiter((known[cell] for cell in cells), _WRITTEN_DATE, len(cells))
    if _are_year_months(cells):
        cells = [f"{cell}01" if _YEAR_MONTH.fullmatch(cell) else cell for cell in cells]
    return np.fromiter(map(split_date, cells), _WRITTEN_DATE, len(cells))


def _are_year_months(cells: list[str]) -> bool:
    """202001 is a month only if every six-digit cell can be one; else it is a date with a short year."""
    six_digits = [cell for cell in cells if len(cell) == 6 and cell.isdigit()]
    return bool(six_digits) and all(map(_YEAR_MONTH.fullmatch, six_digits))


def _without_yearless(column: Column, dates: Dates, in_doubt: Mask, series: bool) -> Dates:
    """Take "Jan 20" for January 2020 only where most cells are like it, and make a monthly or quarterly series."""
    if np.count_nonzero(in_doubt) * 2 <= len(dates):
        return np.where(in_doubt, NO_DATE, dates)
    steps = np.abs(days_between(dates[in_doubt]))
    if series and steps.size and np.median(steps) <= 92:
        return dates
    place = column.place(int(np.argmax(in_doubt)))
    raise FileError(f"The date {place} lacks its year or its day. Write dates in full, like 2024-01-31.")


def _in_each_order(first: Integers, second: Integers, third: Integers, series: bool) -> Candidates:
    return {
        Order.DAY_FIRST: calendar_days(third, second, first, past=series),
        Order.MONTH_FIRST: calendar_days(third, first, second, past=series),
        Order.YEAR_FIRST: np.where(third < 100, calendar_days(first, second, third, past=series), NO_DATE),
    }


def _swapped_back(dates: Dates, converted: Mask, report: Report) -> Dates:
    """A spreadsheet set to the other order converts the days up to 12 wrongly and leaves the rest as text."""
    converted = converted & ~np.isnat(dates)
    if not converted.any() or is_sorted(dates):
        return dates
    months = dates[converted].astype("datetime64[M]")
    years_since_1970, months_since_january = np.divmod(months.astype(np.int64), 12)
    day = (dates[converted] - months).astype(np.int64) + 1
    swapped = dates.copy()
    swapped[converted] = calendar_days(1970 + years_since_1970, month=day, day=months_since_january + 1, past=True)
    if np.isnat(swapped[converted]).any() or not is_sorted(swapped):
        return dates
    report.note("A spreadsheet had swapped day and month in some dates. They were swapped back.")
    return swapped
