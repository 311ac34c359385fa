"""When the options of a table were quoted, and when they expire."""

import datetime as dt
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from vgcore.files.arrays import NO_DATE, Dates, Mask
from vgcore.files.cells.column import Column
from vgcore.files.cells.dates import read_dates
from vgcore.files.chain.preamble import stated_date
from vgcore.files.errors import FileError, Remedy
from vgcore.files.overrides import Overrides
from vgcore.files.phrases import listed
from vgcore.files.report import Report
from vgcore.files.tables.table import Table


class Days(NamedTuple):
    """`on_the_day` marks the rows of `day`, in a table that covers several."""

    expiry: Dates | None
    day: np.datetime64 | None
    last_trade: np.datetime64 | None
    on_the_day: Mask


def read_days(table: Table, found: Mapping[str, Column], overrides: Overrides, report: Report) -> Days:
    size = len(next(iter(found.values())).lines)
    sources = {role: found.get(role) or stated_date(table, role) for role in ("expiry", "date")}
    dates = _read_together(sources | {"traded": found.get("traded")}, overrides.day_first, report)
    days = np.unique(_readable(dates.get("date")))
    on_the_day = np.ones(size, dtype=bool)
    if len(days) > 1:
        days = np.array([_pick_day(days, overrides.quote_date)])
        on_the_day = dates["date"] == days[0]
    trades = _readable(dates.get("traded"))
    expiry = np.broadcast_to(dates["expiry"], size) if "expiry" in dates else None
    return Days(expiry, days[0] if days.size else None, trades.max() if trades.size else None, on_the_day)


def _read_together(sources: dict[str, Column | None], day_first: bool | None, report: Report) -> dict[str, Dates]:
    """As one column, so that an expiry on the 21st tells the order of day and month for the quote date."""
    columns = {role: column for role, column in sources.items() if column}
    if not columns:
        return {}
    lines = [line for column in columns.values() for line in column.lines]
    cells = [cell for column in columns.values() for cell in column.cells]
    dates, _ = read_dates(Column("dates", lines, cells), day_first, report, series=False)
    ends = np.cumsum([len(column.cells) for column in columns.values()])
    return dict(zip(columns, np.split(dates, ends[:-1]), strict=True))


def _readable(dates: Dates | None) -> Dates:
    dates = np.array([NO_DATE]) if dates is None else dates
    return dates[~np.isnat(dates)]


def _pick_day(days: Dates, wanted: dt.date | None) -> np.datetime64:
    if wanted is None or np.datetime64(wanted, "D") not in days:
        raise FileError(
            f"The quotes are from several dates: {listed(map(str, days))}.",
            remedy=Remedy("Pick one with {}, or keep the rows of one day.", "quote_date"),
        )
    return np.datetime64(wanted, "D")
