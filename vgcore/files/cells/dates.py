"""A column of dates, and whether those such as 01/02/24 begin with the day, the month or the year."""

import datetime as dt
import re
from collections.abc import Callable, Mapping
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from vgcore.files.cells.column import Column
from vgcore.files.cells.date_text import NO_DAY, Form, WrittenDate, split_date
from vgcore.files.errors import FileError, Remedy
from vgcore.files.months import month_numbers
from vgcore.files.report import Report
from vgcore.files.types import NO_DATE, Dates, Floats, Integers, Mask

_YEAR_MONTH = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])")
_WRITTEN_DATE = np.dtype(list(zip(WrittenDate._fields, ("i1", "i8", "i8", "i8", "f8", "O"), strict=True)))


class Order(StrEnum):
    DAY_FIRST = "day first"
    MONTH_FIRST = "month first"
    YEAR_FIRST = "year first"


Candidates = Mapping[Order, Dates]  # a column's dates as read in each order, with NaT where that gives no day
_DOTTED = re.compile(r"\d\. ?\d\d?\. ?\d")


def read_dates(column: Column, day_first: bool | None, report: Report, *, series: bool) -> tuple[Dates, Floats]:
    """Return each cell's date as written, whatever its zone (NaT if it has none), and its time of day in seconds.

    The dates of a `series` are past and probably sorted, which helps to resolve ambiguities. Expiries are neither.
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
        first, second, third = day[open_order], month[open_order], year[open_order]
        candidates = {
            Order.DAY_FIRST: calendar_days(third, second, first, past=series),
            Order.MONTH_FIRST: calendar_days(third, first, second, past=series),
            Order.YEAR_FIRST: np.where(third < 100, calendar_days(first, second, third, past=series), NO_DATE),
        }
        order = choose_order(column.select(open_order), candidates, day_first, series=series)
        report.note(f"Dates were read with the {order}.")
        dates[open_order] = candidates[order]
        if series:
            dates = _swapped_back(dates, form == Form.CERTAIN, report)
    return dates, written["seconds"]


def loose_dates(cells: list[str], day_first: bool | None) -> Dates:
    """Read dates from cells that belong to no column, without adding notes to a report."""
    return read_dates(Column("", [0] * len(cells), cells), day_first, Report(""), series=False)[0]


def _split_all(cells: list[str], series: bool) -> NDArray[np.void]:
    """Return a record for each cell, with the fields of `WrittenDate`."""
    if not series:  # Expiries repeat, so each is split once.
        known = {cell: split_date(cell) for cell in set(cells)}
        return np.fromiter((known[cell] for cell in cells), _WRITTEN_DATE, len(cells))
    # 202001 is a month only if every six-digit cell can be one. Otherwise it is a date with a two-digit year.
    six_digits = [cell for cell in cells if len(cell) == 6 and cell.isdigit()]
    if six_digits and all(map(_YEAR_MONTH.fullmatch, six_digits)):
        cells = [f"{cell}01" if _YEAR_MONTH.fullmatch(cell) else cell for cell in cells]
    return np.fromiter(map(split_date, cells), _WRITTEN_DATE, len(cells))


def _without_yearless(column: Column, dates: Dates, in_doubt: Mask, series: bool) -> Dates:
    """Take "Jan 20" for January 2020 only where most cells are like it, and make a monthly or quarterly series."""
    if np.count_nonzero(in_doubt) * 2 <= len(dates):
        return np.where(in_doubt, NO_DATE, dates)
    steps = np.abs(days_between(dates[in_doubt]))
    if series and steps.size and np.median(steps) <= 92:
        return dates
    place = column.place(int(np.argmax(in_doubt)))
    raise FileError(f"The date {place} lacks its year or its day. Write dates in full, like 2024-01-31.")


def _swapped_back(dates: Dates, converted: Mask, report: Report) -> Dates:
    """Undo a spreadsheet's swap of day and month. It converts days up to 12 wrongly, and leaves the rest as text."""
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


def choose_order(column: Column, candidates: Candidates, day_first: bool | None, *, series: bool) -> Order:
    """Return the order that reads the most dates and leaves a series sorted. `day_first` overrides that."""
    likely = _best(list(Order), lambda order: int(np.count_nonzero(~np.isnat(candidates[order]))))
    if series:
        likely = _best(likely, lambda order: is_sorted(candidates[order]))

    year_leads = likely == [Order.YEAR_FIRST] or (series and _closest(likely, candidates) == [Order.YEAR_FIRST])
    if year_leads and not day_first:
        if day_first is None and len(likely) > 1:
            raise FileError(
                f"The dates are ambiguous: {column.place(0)} could begin with the day or with the year.",
                remedy=Remedy("Say whether the day comes first with {}, or write the years in full.", "day_first"),
            )
        return Order.YEAR_FIRST

    if day_first is None:
        likely = [order for order in likely if order != Order.YEAR_FIRST]
    else:
        likely = [Order.DAY_FIRST if day_first else Order.MONTH_FIRST]
    _check_agreement(column, candidates, likely[0], told=day_first is not None)
    return likely[0] if len(likely) == 1 else _break_tie(column, candidates, series)


def _best(orders: list[Order], score: Callable[[Order], float]) -> list[Order]:
    """Return the orders that share the highest score."""
    scores = [score(order) for order in orders]
    return [order for order, value in zip(orders, scores, strict=True) if value == max(scores)]


def _closest(orders: list[Order], candidates: Candidates) -> list[Order]:
    """Return the orders that put the dates closest together. 24-01-15 and 24-01-16 are a day apart, or a year."""
    return _best(orders, lambda order: -np.abs(days_between(candidates[order])).sum())


def _break_tie(column: Column, candidates: Candidates, series: bool) -> Order:
    """Choose between day first and month first when both read the column equally well, or raise a `FileError`."""
    by_day, by_month = candidates[Order.DAY_FIRST], candidates[Order.MONTH_FIRST]
    differ = np.abs(by_day - by_month) > np.timedelta64(0, "D")
    if not differ.any():
        return Order.DAY_FIRST
    if series and (even := _evenly_spaced(candidates)):
        return even
    row = int(np.argmax(differ))
    if _DOTTED.search(column.cells[row]):  # No country writes the month first with dots.
        return Order.DAY_FIRST
    one, other = by_day[row].item(), by_month[row].item()
    raise FileError(
        f"The order of day and month is ambiguous: {column.place(row)} could be {one.day} {one:%B %Y} or "
        f"{other.day} {other:%B %Y}, and no other date tells which.",
        remedy=Remedy("Choose the order with {}.", "day_first"),
    )


def _evenly_spaced(candidates: Candidates) -> Order | None:
    """Return the only order that spaces the dates evenly, or None.

    Firsts of the month, read in the wrong order, are twelve days in a row and then a year's gap.
    """
    unevenness = {}
    for order in (Order.DAY_FIRST, Order.MONTH_FIRST):
        steps = np.abs(days_between(candidates[order]))
        if np.count_nonzero(steps) < 12:
            return None
        unevenness[order] = steps.max() / np.median(steps[steps > 0])
    even, uneven = sorted(unevenness, key=unevenness.__getitem__)
    return even if unevenness[even] < 5 and unevenness[uneven] > 50 else None


def _check_agreement(column: Column, candidates: Candidates, order: Order, *, told: bool) -> None:
    """Raise a `FileError` if over 1% of the dates fit only the other order. Fewer are typos, and get skipped."""
    other = Order.MONTH_FIRST if order == Order.DAY_FIRST else Order.DAY_FIRST
    fits, fits_other = ~np.isnat(candidates[order]), ~np.isnat(candidates[other])
    against = fits_other & ~fits
    if np.count_nonzero(against) <= 0.01 * len(against):
        return
    place = column.place(int(np.argmax(against)))
    if told:
        raise FileError(
            f"The date {place} cannot have the {order}.", remedy=Remedy("Choose the other order with {}.", "day_first")
        )
    witness = column.place(int(np.argmax(fits & ~fits_other)))
    raise FileError(
        f"The dates mix two orders of day and month: {witness} has the {order}, but {place} has the {other}. "
        "Write them all one way."
    )


def calendar_days(year: Integers, month: Integers, day: Integers, *, past: bool) -> Dates:
    """Return the dates, or NaT if there is no such day. A two-digit year is the latest that is not too far ahead."""
    latest = dt.date.today().year + (1 if past else 30)
    year = np.where(year < 100, latest - (latest - year) % 100, year)
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    exists = (month >= 1) & (month <= 12) & (dates.astype("datetime64[M]") == months)
    return np.where(exists & (year >= 1700) & (year < 2200), dates, NO_DATE)


def days_between(dates: Dates) -> Integers:
    """Return the steps from each known date to the next, with their signs."""
    return np.diff(dates[~np.isnat(dates)]).astype(np.int64)


def is_sorted(dates: Dates) -> bool:
    """Return whether the dates run one way, oldest or newest first."""
    steps = days_between(dates)
    return bool((steps >= 0).all() or (steps <= 0).all())
