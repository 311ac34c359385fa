"""One chain from the quotes of one or more tables."""

import datetime as dt
from dataclasses import replace

import numpy as np

from vgcore.files.chain.quotes import SPOT_TOLERANCE, TableQuotes
from vgcore.files.chain.records import DAY_COUNT, Quotes
from vgcore.files.chain.underlying import zigzag
from vgcore.files.chain.units import warn_of_impossible_quotes
from vgcore.files.errors import FileError, Remedy
from vgcore.files.report import Report, quoted
from vgcore.files.tables.tickers import numbered
from vgcore.files.types import Chain, Dates, Positions


def merge(parts: list[TableQuotes], quote_date: dt.date | None, report: Report) -> Chain:
    """Return one chain, sorted by maturity, kind and strike. The caller adds the notes and layouts."""
    day = _quote_day(parts, quote_date, report)
    spot = _common_spot(parts, report)
    alive = [_unexpired(part, day) for part in parts]
    for name in ("rate", "dividend"):
        if len({getattr(each, name) is None for each in alive}) > 1:
            report.note(f"Only some of the files give a {name}, so it was not used.")
    quotes = Quotes.joined(alive)
    all_dated = not np.isnat(quotes.expiry).any()
    origin = np.repeat(np.arange(len(alive)), [len(each.price) for each in alive])
    kept, repeats = _sort_out_repeats(quotes, origin)
    for row in repeats:
        parts[origin[row]].reading.report.skip(quotes.line[row], "the same option is quoted already", what="quote")
    if not len(kept):
        raise FileError(
            f"There are no usable quotes.{parts[0].reading.report.main_cause()}",
            remedy=Remedy("Check the columns, or give the day of the quotes with {}.", "quote_date"),
        )
    quotes = quotes.select(kept)
    extra, span = zigzag(numbered(quotes.maturity.tolist(), quotes.kind.tolist()), quotes.strike, quotes.price)
    if extra > span / 2 > 0:
        report.warn(
            "The prices go up and down with the strike, which those of one expiry cannot. "
            "They may be stale, or mix several underlyings, expiries or days."
        )
    if spot:
        warn_of_impossible_quotes(quotes, spot, report)
    bid, ask = (None, None) if np.isnan(quotes.bid).all() else (quotes.bid, quotes.ask)
    rate, dividend, expiry = quotes.rate, quotes.dividend, quotes.expiry if all_dated else None
    options = quotes.strike, quotes.maturity, quotes.kind, quotes.price
    return Chain(*options, spot, rate, dividend, expiry, bid=bid, ask=ask)


def _quote_day(parts: list[TableQuotes], told: dt.date | None, report: Report) -> np.datetime64 | None:
    """Return the caller's quote date, or the files' own, or that of the latest trade, or None if no table needs one."""
    stated = {part.days.day: part.name for part in parts if part.days.day is not None}
    if len(stated) > 1:
        days = ", ".join(f"{quoted(name)} is from {day}" for day, name in stated.items())
        raise FileError(f"The quote dates differ: {days}. Use the files or sheets of one day.")
    own = next(iter(stated), None)
    day: np.datetime64
    if told is not None:
        day = np.datetime64(told, "D")
        if own is not None and own != day:
            report.note(f"The quote date given, {day}, was used in place of the file's own, {own}.")
    elif own is not None:
        day = own
    elif all(part.has_maturities for part in parts):
        return None
    else:
        day = _latest_trade(parts, report)
        report.warn("No quote date is given, so the day of the latest trade was used.")
    counting = "" if all(part.has_maturities for part in parts) else " Maturities are calendar days over 365."
    report.note(f"The quotes are from {day}.{counting}")
    return day


def _latest_trade(parts: list[TableQuotes], report: Report) -> np.datetime64:
    trades = [part.days.last_trade for part in parts if part.days.last_trade is not None]
    if not trades:
        report.choices["quote_date"] = (str(_likely_day(np.concatenate([part.quotes.expiry for part in parts]))),)
        raise FileError(
            "Nothing says on which day the options were quoted, so their time to expiry is unknown.",
            remedy=Remedy("Give the day with {}, or add a column of maturities.", "quote_date"),
        )
    return np.max(trades)


def _likely_day(expiries: Dates) -> np.datetime64:
    """Guess the quote date: today if no option has expired yet, or else a week before the first expiry."""
    today, known = np.datetime64("today"), expiries[~np.isnat(expiries)]
    return today if np.all(known > today) else known.min() - np.timedelta64(7, "D")


def _common_spot(parts: list[TableQuotes], report: Report) -> float | None:
    spots = sorted((part.spot, part.name) for part in parts if part.spot is not None)
    if not spots:
        return None
    (low, low_name), (high, high_name) = spots[0], spots[-1]
    if high > low * (1 + SPOT_TOLERANCE):
        raise FileError(
            f"The spot is {low:g} in {quoted(low_name)} and {high:g} in {quoted(high_name)}. "
            "Use files or sheets on one underlying, from one day."
        )
    if high > low:
        report.note(f"The files' spots run from {low:g} to {high:g}. The middle value was used.")
    return spots[len(spots) // 2][0]


def _unexpired(part: TableQuotes, day: np.datetime64 | None) -> Quotes:
    quotes = part.quotes
    if day is not None and not part.has_maturities:
        quotes = replace(quotes, maturity=(quotes.expiry - day) / np.timedelta64(DAY_COUNT, "D"))
    alive = quotes.maturity > 0
    for line in quotes.line[~alive]:
        part.reading.report.skip(line, "no time left to expiry", what="quote")
    return quotes.select(alive)


def _sort_out_repeats(quotes: Quotes, origin: Positions) -> tuple[Positions, Positions]:
    """Return the indices of the quotes to keep, sorted, and of the repeats. `origin` numbers each quote's table.

    An option is taken from the first table that has it, each price once. Two prices in the same table are two
    quotes: a file without symbols cannot tell a morning expiry from an evening one.
    """
    order = np.lexsort((quotes.price, origin, quotes.root, quotes.strike, quotes.kind, quotes.maturity))
    quotes, origin = quotes.select(order), origin[order]
    same_option = np.zeros(len(order), dtype=bool)
    same_option[1:] = np.all(
        [term[1:] == term[:-1] for term in (quotes.maturity, quotes.kind, quotes.strike, quotes.root)], axis=0
    )
    first_of_option = np.maximum.accumulate(np.where(same_option, 0, np.arange(len(order))))
    from_later_table = origin != origin[first_of_option]
    same_price = quotes.price == np.roll(quotes.price, 1)
    repeated = same_option & (from_later_table | same_price)
    return order[~repeated], order[repeated]
