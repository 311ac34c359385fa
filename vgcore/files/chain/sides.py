"""The quotes of one side of a table: its calls, its puts, or all of a long table."""

from typing import NamedTuple

import numpy as np

from vgcore.files.chain.records import Quotes, Side, Terms
from vgcore.files.chain.terms import RowTerms
from vgcore.files.errors import FileError, Remedy
from vgcore.files.report import Report, quoted
from vgcore.files.tables.reading import Reading
from vgcore.files.types import Floats


class SidePrices(NamedTuple):
    """A price for each row, the bid and ask whose mid it is (else NaN), and the roles that were read."""

    price: Floats
    bid: Floats
    ask: Floats
    roles: tuple[str, ...]


def read_side(side: Side, reading: Reading) -> SidePrices:
    """Return a side's prices: the mid of bid and ask, or the price column if no row has both."""
    found, report = reading.found, reading.report
    if side.has_bid_and_ask(found):
        bid, ask = reading.numbers(side.bid), reading.numbers(side.ask)
        two_sided = (bid > 0) & (ask > 0)
        if two_sided.any() or side.price not in found:
            report.note("Prices are the mid of bid and ask.")
            mid = np.where(two_sided, bid / 2 + ask / 2, np.nan)
            return SidePrices(mid, bid, ask, (side.bid, side.ask))
        report.note(f"No row has both a bid and an ask, so {quoted(found[side.price].header)} was used.")
    price = reading.numbers(side.price)
    if "close" in found and not side.kind:
        report.note("Prices are settlement prices, or closes where there is none.")
        price = np.where(price > 0, price, reading.numbers("close"))
    missing = np.full(len(price), np.nan)
    return SidePrices(price, missing, missing, (side.price,))


def side_quotes(side: Side, rows: RowTerms, prices: SidePrices, report: Report) -> Quotes:
    """Return the usable rows with a valid price. The kind comes from the side, the row, or else the price slope."""
    crossed = (prices.price > 0) & (prices.bid > prices.ask)
    keep = rows.usable & (prices.price > 0) & ~crossed
    for row in np.flatnonzero(rows.usable & ~keep):
        cause = "crossed (the bid is above the ask)" if crossed[row] else "empty (no price, or no bid or ask)"
        report.skip(rows.terms.line[row], cause, side.kind, what="quote")
    terms, price = rows.terms.select(keep), prices.price[keep]
    kinds = rows.kinds[keep] if rows.kinds is not None and not side.kind else None
    if side.kind and len(price) > 4 and _kind_by_slope(terms, price) not in ("", side.kind):
        raise FileError(
            f"The prices taken as {side.kind}s {'rise' if side.kind == 'call' else 'fall'} with the strike, "
            f"which {side.kind} prices cannot do.",
            remedy=Remedy("Say which are which with {} and {}.", "call", "put"),
        )
    if kinds is None:
        kinds = np.full(len(price), side.kind or _infer_kind(terms, price, report), "U4")
    return Quotes(**vars(terms), kind=kinds, price=price, bid=prices.bid[keep], ask=prices.ask[keep])


def _infer_kind(terms: Terms, price: Floats, report: Report) -> str:
    kind = _kind_by_slope(terms, price)
    if kind:
        trend = "fall" if kind == "call" else "rise"
        report.note(f"No column gives the type. Prices {trend} with the strike, so they were taken as {kind}s.")
    elif len(price):
        raise FileError(
            "No column says which quotes are calls and which are puts.",
            remedy=Remedy(
                "Choose one with {}. If all are of one kind, choose their prices with {} or {}.", "type", "call", "put"
            ),
        )
    return kind


def _kind_by_slope(terms: Terms, price: Floats) -> str:
    """Return "call" if nine in ten price steps fall with the strike, "put" if they rise, and otherwise ""."""
    time = terms.expiry if np.isnan(terms.maturity).any() else terms.maturity
    order = np.lexsort((terms.strike, time))
    same_expiry = time[order][1:] == time[order][:-1]
    strike_steps, price_steps = np.diff(terms.strike[order])[same_expiry], np.diff(price[order])[same_expiry]
    if ((strike_steps == 0) & (price_steps != 0)).any():  # Two prices at one strike: both kinds are there.
        return ""
    falls, rises = int((price_steps < 0).sum()), int((price_steps > 0).sum())
    return "call" if falls > max(1, 9 * rises) else "put" if rises > max(1, 9 * falls) else ""
