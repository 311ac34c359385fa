"""One chain from the quotes of one or more tables."""

import datetime as dt
from typing import Any

import numpy as np

from .errors import FileError, quoted
from .quotes import DAYS_A_YEAR, Arrays, Quotes, check_one_underlying
from .results import PER_QUOTE, Chain

_SPOT_TOLERANCE = 0.05


def merge(parts: list[Quotes], quote_date: dt.date | None) -> Chain:
    """The quotes by maturity, kind and strike. The files' own notes and layouts are the caller's to add."""
    notes: list[str] = []
    day = _quote_day(parts, quote_date, notes)
    spot = _common_spot(parts, notes)
    tables = [_unexpired(part, day) for part in parts]
    arrays = _joined(tables, notes)
    check_one_underlying(set(np.unique(arrays["root"]).tolist()))
    arrays = _without_repeats(arrays, parts)
    if not len(arrays["price"]):
        raise FileError(
            f"There are no usable quotes.{parts[0].report.main_cause()} Check the columns and the quote date."
        )
    fields: dict[str, Any] = {name: arrays.get(name) for name in PER_QUOTE}
    return Chain(**fields, spot=spot, notes=tuple(notes))


def _quote_day(parts: list[Quotes], told: dt.date | None, notes: list[str]) -> np.datetime64 | None:
    stated = {part.day: part.report.name for part in parts if part.day is not None}
    if len(stated) > 1:
        days = ", ".join(f"{quoted(name)} is from {day}" for day, name in stated.items())
        raise FileError(f"The files are from different quote dates: {days}. Use the files of one day.")
    own = next(iter(stated), None)
    day: np.datetime64
    if told is not None:
        day = np.datetime64(told, "D")
        if own is not None and own != day:
            notes.append(f"The quote date given, {day}, was used in place of the file's own, {own}.")
    elif own is not None:
        day = own
    elif all("maturity" in part.arrays for part in parts):
        return None
    else:
        day = _latest_trade(parts)
        notes.append("No quote date is given, so the day of the latest trade was used.")
    counted_here = any("maturity" not in part.arrays for part in parts)
    notes.append(f"The quotes are from {day}." + (" Maturities are calendar days over 365." * counted_here))
    return day


def _latest_trade(parts: list[Quotes]) -> np.datetime64:
    trades = [part.last_trade for part in parts if part.last_trade is not None]
    if not trades:
        raise FileError(
            "The quotes have expiry dates, but nothing says on which day they were quoted. "
            "Give the quote date (quote_date), or add a column of maturities."
        )
    return np.max(trades)


def _common_spot(parts: list[Quotes], notes: list[str]) -> float | None:
    spots = sorted((part.spot, part.report.name) for part in parts if part.spot is not None)
    if not spots:
        return None
    (low, low_name), (high, high_name) = spots[0], spots[-1]
    if high > low * (1 + _SPOT_TOLERANCE):
        raise FileError(
            f"The spot is {low:g} in {quoted(low_name)} and {high:g} in {quoted(high_name)}. "
            "Use files on one underlying, from one day."
        )
    if high > low:
        notes.append(f"The files' spots run from {low:g} to {high:g}. The middle value was used.")
    return spots[len(spots) // 2][0]


def _unexpired(part: Quotes, day: np.datetime64 | None) -> Arrays:
    arrays = dict(part.arrays)
    if "maturity" not in arrays:
        arrays["maturity"] = (arrays["expiry"] - day) / np.timedelta64(DAYS_A_YEAR, "D")
    alive = arrays["maturity"] > 0
    for line in arrays["line"][~alive]:
        part.report.skip(line, "no time left to expiry", what="quote")
    return {name: array[alive] for name, array in arrays.items()}


def _joined(tables: list[Arrays], notes: list[str]) -> Arrays:
    """The arrays that every table has, and for each quote the number of its table."""
    shared = [name for name in tables[0] if all(name in table for table in tables)]
    for name in ("rate", "dividend"):
        if name not in shared and any(name in table for table in tables):
            notes.append(f"Only some of the files give a {name}, so it was not used.")
    arrays = {name: np.concatenate([table[name] for table in tables]) for name in shared}
    if "expiry" in arrays and np.isnat(arrays["expiry"]).any():
        del arrays["expiry"]
    return arrays | {"part": np.repeat(np.arange(len(tables)), [len(table["price"]) for table in tables])}


def _without_repeats(arrays: Arrays, parts: list[Quotes]) -> Arrays:
    """Sort, and keep a contract's quotes from the first table that has it, each price once.

    Two prices for one contract in the same table are two quotes: a file without symbols cannot tell a
    morning expiry from an evening one.
    """
    keys = ("maturity", "kind", "strike", "root")
    order = np.lexsort([arrays[name] for name in reversed((*keys, "part", "price"))])
    arrays = {name: array[order] for name, array in arrays.items()}
    same = np.zeros(len(order), dtype=bool)
    same[1:] = np.all([arrays[name][1:] == arrays[name][:-1] for name in keys], axis=0)
    first = np.maximum.accumulate(np.where(same, 0, np.arange(len(order))))
    part, price = arrays["part"], arrays["price"]
    repeated = same & ((part != part[first]) | (price == np.roll(price, 1)))
    for index, line in zip(part[repeated], arrays["line"][repeated], strict=True):
        parts[index].report.skip(line, "the same option is quoted already", what="quote")
    return {name: array[~repeated] for name, array in arrays.items()}
