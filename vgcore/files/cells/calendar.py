"""Arrays of calendar days."""

import datetime as dt

import numpy as np

from vgcore.files.arrays import NO_DATE, Dates, Integers


def calendar_days(year: Integers, month: Integers, day: Integers, *, past: bool) -> Dates:
    """NaT where there is no such day. A two-digit year is the latest that is not too far ahead."""
    latest = dt.date.today().year + (1 if past else 30)
    year = np.where(year < 100, latest - (latest - year) % 100, year)
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    exists = (month >= 1) & (month <= 12) & (dates.astype("datetime64[M]") == months)
    return np.where(exists & (year >= 1700) & (year < 2200), dates, NO_DATE)


def days_between(dates: Dates) -> Integers:
    """The steps from each known date to the next, with their signs."""
    return np.diff(dates[~np.isnat(dates)]).astype(np.int64)


def is_sorted(dates: Dates) -> bool:
    """Whether the dates run one way, oldest or newest first."""
    steps = days_between(dates)
    return bool((steps >= 0).all() or (steps <= 0).all())
