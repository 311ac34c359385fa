"""The usable quotes of one table, a side at a time: its calls and its puts, or all of a long table."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from vgcore.files.chain.days import Days
from vgcore.files.chain.records import CHAIN_ROLES, PUTS, SIDES, TERMS, Quotes, Side, Terms
from vgcore.files.chain.surroundings import stated_spot
from vgcore.files.chain.terms import RowTerms, read_terms
from vgcore.files.chain.units import in_one_unit
from vgcore.files.errors import FileError, Remedy
from vgcore.files.report import Report, quoted
from vgcore.files.tables.reading import Reading
from vgcore.files.types import Floats, Layout, Mask

SPOT_TOLERANCE = 0.05


@dataclass(frozen=True)
class TableQuotes:
    """A table's quotes, and what it says about all of them.

    Unless `has_maturities`, the quotes have only expiries, since the quote date may be in another file.
    """

    reading: Reading
    quotes: Quotes
    has_maturities: bool
    spot: float | None
    days: Days
    layout: Layout

    @property
    def name(self) -> str:
        return " ".join(filter(None, (self.reading.report.name, self.reading.table.sheet.title)))


class SidePrices(NamedTuple):
    """A price for each row, the bid and ask whose mid it is (else NaN), and the roles that were read."""

    price: Floats
    bid: Floats
    ask: Floats
    roles: tuple[str, ...]


def read_quotes(reading: Reading) -> TableQuotes:
    """Read each side's prices and each row's terms, and put them together."""
    found, report = reading.found, reading.report
    sides = {side: read_side(side, reading) for side in SIDES.values() if side.has_prices(found)}
    priced = np.logical_or.reduce([prices.price > 0 for prices in sides.values()])
    rows = read_terms(reading, priced)
    own = {role: found[f"put_{role}"] for role in (*TERMS, "time") if f"put_{role}" in found}
    differs = any(role not in found or column.cells != found[role].cells for role, column in own.items())
    by_side = {PUTS: read_terms(reading.with_columns(own), priced)} if differs else {}
    quotes = Quotes.joined([_side_quotes(side, by_side.get(side, rows), each, report) for side, each in sides.items()])
    spot = reading.overrides.spot or _read_spot(reading, rows.usable)

    unused = {role for side, prices in sides.items() for role in side.roles if role not in prices.roles}
    used = {role.replace("time", rows.time_role): at for role, at in reading.positions.items() if role not in unused}
    layout = replace(reading, positions=used).layout(CHAIN_ROLES)
    return TableQuotes(reading, in_one_unit(quotes, spot, report), bool(rows.time_role), spot, rows.days, layout)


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


def _side_quotes(side: Side, rows: RowTerms, prices: SidePrices, report: Report) -> Quotes:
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


def _read_spot(reading: Reading, usable: Mask) -> float | None:
    """Return the middle value of the spot column, or else the spot stated above the table, or None."""
    column = reading.found["spot"].select(usable) if "spot" in reading.found else stated_spot(reading.table)
    spots, report = reading.with_columns({"spot": column}).numbers("spot") if column else np.zeros(0), reading.report
    spots = spots[spots > 0]
    if not spots.size:
        return None
    if spots.min() < spots.max():
        say = report.warn if spots.max() > spots.min() * (1 + SPOT_TOLERANCE) else report.note
        say(f"The spot varies from {spots.min():g} to {spots.max():g}. The middle value was used.")
    return float(np.sort(spots)[len(spots) // 2])
