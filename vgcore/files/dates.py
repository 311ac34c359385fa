"""Columns of dates, and the order of day and month that they are written in."""

import datetime as dt
import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .date_text import NO_DAY, Form, split_date
from .errors import FileError
from .months import month_numbers
from .report import Report
from .results import Dates, Floats, Mask
from .table import Column

Integers = NDArray[np.int64]

NO_DATE = np.datetime64("NaT", "D")
_DAY_FIRST, _MONTH_FIRST, _YEAR_FIRST = "day first", "month first", "year first"
_DOTTED = re.compile(r"\d\. ?\d\d?\. ?\d")
_YEAR_MONTH = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])")
_FIELDS = np.dtype([("form", "i1"), ("numbers", "i8", 3), ("seconds", "f8"), ("words", "O")])


def read_dates(column: Column, day_first: bool | None, report: Report, *, series: bool) -> tuple[Dates, Floats]:
    """Each cell's date as written, whatever its zone (NaT if it has none), and its time of day in seconds.

    A `series` lies in the past and is likely to be in order, which is evidence. Expiries are neither.
    """
    fields = _split(column.cells, series)
    form, (first, second, third) = fields["form"], fields["numbers"].T
    named = form >= Form.NAMED
    if named.any():
        months = month_numbers(fields["words"][named])
        second[named] = [months[words] for words in fields["words"][named]]
    if series:  # A month starts on its first day, but that would not do for an expiry.
        third[third == NO_DAY] = 1
    dates = _calendar(first, second, third, series)
    dates[form == Form.NONE] = NO_DATE
    _check_years_given(column, dates, form == Form.NAMED_MONTH, series)
    if (open_order := form == Form.YEAR_LAST).any():
        options = {
            _DAY_FIRST: _calendar(third, second, first, series),
            _MONTH_FIRST: _calendar(third, first, second, series),
            _YEAR_FIRST: np.where(third < 100, dates, NO_DATE),
        }
        options = {order: option[open_order] for order, option in options.items()}
        order = _choose_order(column.select(open_order), options, day_first, series)
        report.note(f"Dates were read with the {order}.")
        dates[open_order] = options[order]
        if series:
            _undo_swaps(dates, form == Form.YEAR_FIRST, report)
    return dates, fields["seconds"]


def _split(cells: list[str], series: bool) -> NDArray[np.void]:
    if series and _are_year_months(cells):
        cells = [f"{cell}01" if _YEAR_MONTH.fullmatch(cell) else cell for cell in cells]
    known = {} if series else {cell: split_date(cell) for cell in set(cells)}
    fields = map(split_date if series else known.__getitem__, cells)
    return np.fromiter(((f.form, f[1:4], f.seconds, f.words) for f in fields), _FIELDS, len(cells))


def _are_year_months(cells: list[str]) -> bool:
    """202001 is a month only if every six-digit cell can be one; else it is a date with a short year."""
    six_digits = [cell for cell in cells if len(cell) == 6 and cell.isdigit()]
    return bool(six_digits) and all(map(_YEAR_MONTH.fullmatch, six_digits))


def _calendar(year: Integers, month: Integers, day: Integers, series: bool) -> Dates:
    """NaT where there is no such day. A two-digit year is the latest that is not too far ahead."""
    latest = dt.date.today().year + (1 if series else 30)
    year = np.where(year < 100, latest - (latest - year) % 100, year)
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    exists = (month >= 1) & (month <= 12) & (dates.astype("datetime64[M]") == months)
    return np.where(exists & (year >= 1700) & (year < 2200), dates, NO_DATE)


def _check_years_given(column: Column, dates: Dates, in_doubt: Mask, series: bool) -> None:
    """Take "Jan 20" for January 2020 only where that makes a monthly or quarterly series."""
    if np.count_nonzero(in_doubt) * 2 <= len(dates):
        dates[in_doubt] = NO_DATE
        return
    steps = np.abs(_steps(dates[in_doubt]))
    if not (series and steps.size and np.median(steps) <= 92):
        place = column.place(int(np.argmax(in_doubt)))
        raise FileError(f"The date {place} lacks its year or its day. Write dates in full, like 2024-01-31.")


def _choose_order(column: Column, options: dict[str, Dates], day_first: bool | None, series: bool) -> str:
    told = None if day_first is None else _DAY_FIRST if day_first else _MONTH_FIRST
    orders = _best(list(options), lambda order: int((~np.isnat(options[order])).sum()))
    if series:
        orders = _best(orders, lambda order: _is_sorted(options[order]))
    if not day_first and (orders == [_YEAR_FIRST] or (series and _year_leads(orders, options))):
        if day_first is None and len(orders) > 1:
            raise FileError(
                f"The dates are ambiguous: {column.place(0)} could begin with the day or with the year. "
                "Choose the order (day_first=True or day_first=False), or write the years in full."
            )
        return _YEAR_FIRST
    orders = [told] if told else [order for order in orders if order != _YEAR_FIRST]
    _check_agreement(column, options, orders[0], told=told is not None)
    differ = np.abs(options[_DAY_FIRST] - options[_MONTH_FIRST]) > np.timedelta64(0, "D")
    if len(orders) == 1 or not differ.any():
        return orders[0]
    if series and (even := _evenly_spaced(options)):
        return even
    row = int(np.argmax(differ))
    if _DOTTED.search(column.cells[row]):  # No country writes the month first with dots.
        return _DAY_FIRST
    one, other = (options[order][row].item() for order in orders)
    raise FileError(
        f"The order of day and month is ambiguous: {column.place(row)} could be {one.day} {one:%B %Y} or "
        f"{other.day} {other:%B %Y}, and no other date tells which. "
        "Choose the order (day_first=True or day_first=False)."
    )


def _best(orders: list[str], score: Callable[[str], float]) -> list[str]:
    scores = [score(order) for order in orders]
    return [order for order, value in zip(orders, scores, strict=True) if value == max(scores)]


def _steps(dates: Dates) -> Integers:
    return np.diff(dates[~np.isnat(dates)]).astype(np.int64)


def _is_sorted(dates: Dates) -> bool:
    steps = _steps(dates)
    return bool((steps >= 0).all() or (steps <= 0).all())


def _year_leads(orders: list[str], options: dict[str, Dates]) -> bool:
    """Whether the dates lie closest together with the year first, as 24-01-15 and 24-01-16 do."""
    return _best(orders, lambda order: -np.abs(_steps(options[order])).sum()) == [_YEAR_FIRST]


def _evenly_spaced(options: dict[str, Dates]) -> str | None:
    """Firsts of the month, read the wrong way round, are twelve days in a row and then a year's gap."""
    unevenness = {}
    for order in (_DAY_FIRST, _MONTH_FIRST):
        steps = np.abs(_steps(options[order]))
        if np.count_nonzero(steps) < 12:
            return None
        unevenness[order] = steps.max() / np.median(steps[steps > 0])
    even, uneven = sorted(unevenness, key=unevenness.__getitem__)
    return even if unevenness[even] < 5 and unevenness[uneven] > 50 else None


def _check_agreement(column: Column, options: dict[str, Dates], order: str, *, told: bool) -> None:
    """A rare date that only fits the other order is a slip and gets skipped. More are a contradiction."""
    other = _MONTH_FIRST if order == _DAY_FIRST else _DAY_FIRST
    against = np.isnat(options[order]) & ~np.isnat(options[other])
    if np.count_nonzero(against) <= 0.01 * len(against):
        return
    place = column.place(int(np.argmax(against)))
    if told:
        raise FileError(f"The date {place} cannot have the {order}. Choose the other order of day and month.")
    witness = column.place(int(np.argmax(np.isnat(options[other]) & ~np.isnat(options[order]))))
    raise FileError(
        f"The dates mix two orders of day and month: {witness} has the {order}, but {place} has the {other}. "
        "Write them all one way."
    )


def _undo_swaps(dates: Dates, converted: Mask, report: Report) -> None:
    """A spreadsheet set to the other order converts the days up to 12 wrongly and leaves the rest as text."""
    converted = converted & ~np.isnat(dates)
    if not converted.any() or _is_sorted(dates):
        return
    months = dates[converted].astype("datetime64[M]")
    year, month = np.divmod(months.astype(np.int64), 12)
    swapped = dates.copy()
    swapped[converted] = _calendar(year + 1970, (dates[converted] - months).astype(np.int64) + 1, month + 1, True)
    if not np.isnat(swapped[converted]).any() and _is_sorted(swapped):
        dates[:] = swapped
        report.note("A spreadsheet had swapped day and month in some dates. They were swapped back.")
