"""When the options of a table were quoted, and when they expire."""

import datetime as dt
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from vgcore.files.cells.column import Column, is_blank
from vgcore.files.cells.dates import read_dates
from vgcore.files.cells.number_text import readings
from vgcore.files.chain.surroundings import dates_in_name, stated_date
from vgcore.files.errors import FileError, Remedy
from vgcore.files.report import Report, listed
from vgcore.files.tables.reading import Reading
from vgcore.files.types import NO_DATE, Dates, Mask

Day = np.datetime64
_PROPOSED_DAYS = 30
_A_DAY = np.timedelta64(1, "D")


class Days(NamedTuple):
    """A table's expiries, quote date and last trade date. `on_the_day` marks the rows that were quoted on `day`."""

    expiry: Dates | None
    day: Day | None
    last_trade: Day | None
    on_the_day: Mask


def read_days(reading: Reading) -> Days:
    """Read a table's dates from its columns, or else from the lines above them."""
    found, overrides, report, size = reading.found, reading.overrides, reading.report, len(reading.lines)
    sources = {role: found.get(role) or stated_date(reading.table, role) for role in ("expiry", "date")}
    columns = {role: column for role, column in (sources | {"traded": found.get("traded")}).items() if column}
    try:
        dates = _read_together(columns, overrides.day_first, report) if columns else {}
    except FileError:  # The dates leave the order of day and month open, but only one may suit the rest of the table.
        orders = [order for order in (True, False) if overrides.day_first is None and _agrees(columns, found, order)]
        if len(orders) != 1:
            raise
        dates = _read_together(columns, orders[0], report)
    days = np.unique(_readable(dates.get("date")))
    on_the_day = np.ones(size, dtype=bool)
    if len(days) > 1:
        days = np.array([_pick_day(days, overrides.quote_date, report)])
        on_the_day = dates["date"] == days[0]
    elif len(days) and "date" in found:  # A word in place of the date marks a summary or a remark.
        on_the_day = ~np.isnat(dates["date"]) | [is_blank(cell) for cell in found["date"].cells]
    trades = _readable(dates.get("traded"))
    expiry = np.broadcast_to(dates["expiry"], size) if "expiry" in dates else None
    return Days(expiry, days[0] if days.size else None, trades.max() if trades.size else None, on_the_day)


def with_dates_from_outside(days: Days, reading: Reading) -> Days:
    """Fill in the dates that a table without maturities lacks, from the caller or the sheet's or file's name."""
    overrides, report = reading.overrides, reading.report
    names = {"sheet": reading.table.sheet.title, "file": report.name}
    named = [(date, kind) for kind, name in names.items() for date in dates_in_name(name, overrides.day_first)[::-1]]
    told = None if overrides.quote_date is None else np.datetime64(overrides.quote_date, "D")
    day = next((each for each in (told, days.day, days.last_trade) if each is not None), None)
    expiry = days.expiry
    if expiry is None:
        expiry = np.full(len(days.on_the_day), _lacking_expiry(reading, named, day))
    if day is None and _readable(expiry).size:
        for date, kind in named:
            if date < _readable(expiry).min():
                report.warn(f"The date of the quotes, {date}, was taken from the {kind}'s name.")
                return days._replace(expiry=expiry, day=date)
    return days._replace(expiry=expiry)


def _lacking_expiry(reading: Reading, named: list[tuple[Day, str]], day: Day | None) -> Day:
    told, report = reading.overrides.expiry, reading.report
    proposal = np.busday_offset((np.datetime64("today") if day is None else day) + _PROPOSED_DAYS, 0, "forward", "Fri")
    report.choices["expiry_date"] = (str(proposal),)
    if told is not None:
        report.note(f"The expiry given, {told}, was used.")
        return np.datetime64(told, "D")
    for date, kind in named:
        if day is None or date > day:
            report.warn(f"The expiry, {date}, was taken from the {kind}'s name.")
            return date
    raise FileError(
        f"No expiry or maturity was found among {listed(reading.table.headers, 12)}.",
        remedy=Remedy(
            "Give the expiry with {}. If a column holds it, choose dates with {}, years with {} or days with {}.",
            *("expiry_date", "expiry", "maturity", "days"),
        ),
    )


def _agrees(columns: dict[str, Column], found: Mapping[str, Column], day_first: bool) -> bool:
    """Return whether, in this order, no option has expired and the expiries match the symbols and the days left."""
    with suppress(FileError):
        symbols = {"symbol": found["symbol_expiry"]} if "symbol_expiry" in found else {}
        dates = _read_together(columns | symbols, day_first, Report(""))
        expiry, day = dates.get("expiry", NO_DATE), dates.get("date", NO_DATE)
        days_left = np.array([readings(cell)[0] for cell in found["days"].cells]) if "days" in found else np.nan
        gaps = np.abs((expiry - day) / _A_DAY - days_left), np.abs(expiry - dates.get("symbol", NO_DATE)) / _A_DAY
        return not np.any(expiry < day) and not any(np.any(gap > 2) for gap in gaps)
    return False


def _read_together(columns: dict[str, Column], day_first: bool | None, report: Report) -> dict[str, Dates]:
    """Read date columns as one, so that an expiry on the 21st settles the order of day and month for the quote date."""
    lines = [line for column in columns.values() for line in column.lines]
    cells = [cell for column in columns.values() for cell in column.cells]
    dates, _ = read_dates(Column("dates", lines, cells), day_first, report, series=False)
    ends = np.cumsum([len(column.cells) for column in columns.values()])
    return dict(zip(columns, np.split(dates, ends[:-1]), strict=True))


def _readable(dates: Dates | None) -> Dates:
    dates = np.array([NO_DATE]) if dates is None else dates
    return dates[~np.isnat(dates)]


def _pick_day(days: Dates, wanted: dt.date | None, report: Report) -> np.datetime64:
    if wanted is None or np.datetime64(wanted, "D") not in days:
        report.choices["quote_date"] = tuple(map(str, days[::-1]))
        raise FileError(
            f"The quotes are from several dates: {listed(map(str, days))}.",
            remedy=Remedy("Pick one with {}, or keep the rows of one day.", "quote_date"),
        )
    return np.datetime64(wanted, "D")
