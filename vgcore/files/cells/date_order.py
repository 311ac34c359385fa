"""Whether dates such as 01/02/24 begin with the day, the month or the year."""

import re
from collections.abc import Callable, Mapping
from enum import StrEnum

import numpy as np

from vgcore.files.arrays import Dates
from vgcore.files.cells.calendar import days_between, is_sorted
from vgcore.files.cells.column import Column
from vgcore.files.errors import FileError, Remedy


class Order(StrEnum):
    DAY_FIRST = "day first"
    MONTH_FIRST = "month first"
    YEAR_FIRST = "year first"


Candidates = Mapping[Order, Dates]
"""A column's dates as read in each order, with NaT where that gives no day."""

_DOTTED = re.compile(r"\d\. ?\d\d?\. ?\d")


def choose_order(column: Column, candidates: Candidates, day_first: bool | None, *, series: bool) -> Order:
    """The order that reads most dates, and leaves a series sorted. `day_first` overrules that."""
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
    """Those that share the highest score."""
    scores = [score(order) for order in orders]
    return [order for order, value in zip(orders, scores, strict=True) if value == max(scores)]


def _closest(orders: list[Order], candidates: Candidates) -> list[Order]:
    """Those that put the dates closest together. 24-01-15 and 24-01-16 are a day apart, or a year."""
    return _best(orders, lambda order: -np.abs(days_between(candidates[order])).sum())


def _break_tie(column: Column, candidates: Candidates, series: bool) -> Order:
    """Day first and month first read the column equally well."""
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
    """Firsts of the month, read the wrong way round, are twelve days in a row and then a year's gap."""
    unevenness = {}
    for order in (Order.DAY_FIRST, Order.MONTH_FIRST):
        steps = np.abs(days_between(candidates[order]))
        if np.count_nonzero(steps) < 12:
            return None
        unevenness[order] = steps.max() / np.median(steps[steps > 0])
    even, uneven = sorted(unevenness, key=unevenness.__getitem__)
    return even if unevenness[even] < 5 and unevenness[uneven] > 50 else None


def _check_agreement(column: Column, candidates: Candidates, order: Order, *, told: bool) -> None:
    """A rare date that only fits the other order is a slip and gets skipped. More are a contradiction."""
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
