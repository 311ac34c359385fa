"""The usable quotes of one table."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .chain_columns import CHAIN_ROLES, SIDES, chain_columns
from .contracts import kind_of, parse_contract
from .errors import FileError, listed, quoted
from .numbers import NumberReader
from .preamble import stated_spot
from .quote_dates import quote_dates
from .rates import read_rates
from .report import Report
from .results import Floats, Layout, Mask
from .table import Column, Table

Arrays = dict[str, NDArray[Any]]

DAYS_A_YEAR = 365


@dataclass(frozen=True)
class Quotes:
    """`arrays` has line, root, strike, kind and price, and any of maturity, expiry, rate and dividend."""

    arrays: Arrays
    spot: float | None
    day: np.datetime64 | None
    last_trade: np.datetime64 | None
    layout: Layout
    report: Report


def read_quotes(
    table: Table,
    columns: Mapping[str, str] | None,
    day_first: bool | None,
    decimal: str | None,
    quote_date: dt.date | None,
    report: Report,
) -> Quotes:
    positions = chain_columns(table, columns, report)
    found = table.read(positions, report)
    numbers = NumberReader(table, decimal, [positions.get(role, -1) for role in ("date", "expiry")], report)
    rows = _contract_terms(found, numbers)
    dates = quote_dates(table, found, day_first, quote_date, report)
    rows |= _times(table, found, dates.expiry, numbers) | read_rates(found, numbers, report)
    for line in rows["line"][~dates.on_the_day]:
        report.skip(line, "from another quote date")
    usable = _complete_rows(rows, found, dates.on_the_day, report)
    if "ticker" in found:
        check_one_underlying(set(found["ticker"].select(usable).cells))
    sides = [_side_quotes(side, rows, usable, found, numbers) for side in SIDES if _has_prices(side, found)]
    arrays = {name: np.concatenate([side[name] for side in sides]) for name in sides[0]}
    layout = table.layout(report.name, positions, [role for role in CHAIN_ROLES if role in found])
    return Quotes(arrays, _spot(table, found, usable, numbers), dates.day, dates.last_trade, layout, report)


def check_one_underlying(tickers: set[str]) -> None:
    """A weekly or adjusted series adds one character to its underlying's ticker, as SPXW does to SPX."""
    names = sorted({ticker.upper() for ticker in tickers} - {""}, key=lambda name: (len(name), name))
    if any(names[0] not in (name, name[:-1]) for name in names):
        raise FileError(f"The quotes are on several underlyings: {listed(names)}. Keep the quotes of one.")


def _contract_terms(found: dict[str, Column], numbers: NumberReader) -> Arrays:
    """Each row's line, root, strike and kind. What has no column comes from the symbol, into `found`."""
    lines = next(iter(found.values())).lines
    rows: Arrays = {"line": np.array(lines), "root": np.full(len(lines), "")}
    if "contract" in found:
        contracts = [parse_contract(cell) for cell in found["contract"].cells]
        rows["root"] = np.array([contract.root if contract else "" for contract in contracts])
        rows["strike"] = np.array([contract.strike if contract else np.nan for contract in contracts])
        for role, term in (("expiry", "expiry"), ("type", "kind")):
            cells = [getattr(contract, term, "") for contract in contracts]
            found.setdefault(role, Column(found["contract"].header, lines, cells))
    if "strike" in found:
        rows["strike"] = numbers.read(found["strike"], one_scale=True)
    if "type" in found and _has_prices("", found):
        kinds = {cell: kind_of(cell) for cell in set(found["type"].cells)}
        rows["kind"] = np.array([kinds[cell] for cell in found["type"].cells], dtype="U4")
    return rows


def _times(table: Table, found: dict[str, Column], expiry: NDArray[Any] | None, numbers: NumberReader) -> Arrays:
    times: Arrays = {} if expiry is None else {"expiry": expiry}
    if "maturity" in found:
        times["maturity"] = numbers.read(found["maturity"])
    elif "days" in found:
        times["maturity"] = numbers.read(found["days"]) / DAYS_A_YEAR
    if not times:
        raise FileError(
            f"No expiry or maturity was found among {listed(table.headers, 12)}. "
            "Choose a column of expiry dates, of maturities in years or of days to expiry, or add one."
        )
    return times


def _complete_rows(rows: Arrays, found: dict[str, Column], usable: Mask, report: Report) -> Mask:
    checks = [("strike", "no strike", rows["strike"] > 0)]
    if "maturity" in rows:
        checks.append(("maturity" if "maturity" in found else "days", "no maturity", ~np.isnan(rows["maturity"])))
    else:
        checks.append(("expiry", "no readable expiry", ~np.isnat(rows["expiry"])))
    if "kind" in rows:
        checks.append(("type", "neither a call nor a put", rows["kind"] != ""))
    checks += [(role, f"no {role}", ~np.isnan(rows[role])) for role in ("rate", "dividend") if role in rows]
    for role, cause, passed in checks:
        for row in np.flatnonzero(usable & ~passed):
            report.skip(rows["line"][row], cause, found[role].cells[row] if role in found else "")
        usable = usable & passed
    return usable


def _has_prices(side: str, found: dict[str, Column]) -> bool:
    price, bid, ask = SIDES[side]
    return price in found or (bid in found and ask in found)


def _side_quotes(side: str, rows: Arrays, usable: Mask, found: dict[str, Column], numbers: NumberReader) -> Arrays:
    prices, crossed = _prices(side, found, numbers)
    keep = usable & (prices > 0) & ~crossed
    for row in np.flatnonzero(usable & ~keep):
        cause = "crossed (the bid is above the ask)" if crossed[row] else "empty (no price, or no bid or ask)"
        numbers.report.skip(rows["line"][row], cause, side, what="quote")
    quotes = {name: array[keep] for name, array in rows.items()} | {"price": prices[keep]}
    if side or "kind" not in quotes:
        quotes["kind"] = np.full(len(quotes["price"]), side or _kind_by_slope(quotes, numbers.report), "U4")
    if side and _slope(quotes) == ("put" if side == "call" else "call") and len(quotes["price"]) > 4:
        raise FileError(
            f"The prices taken as {side}s {'rise' if side == 'call' else 'fall'} with the strike, "
            f"which {side} prices cannot do. Choose the columns of calls and of puts."
        )
    return quotes


def _prices(side: str, found: dict[str, Column], numbers: NumberReader) -> tuple[Floats, Mask]:
    """The mid of bid and ask, and where they cross. The price column serves if no row has both.

    Whichever goes unused is taken out of `found`, so that the layout does not show it.
    """
    price_role, bid_role, ask_role = SIDES[side]
    if bid_role in found and ask_role in found:
        bid, ask = numbers.read(found[bid_role]), numbers.read(found[ask_role])
        two_sided = (bid > 0) & (ask > 0)
        if two_sided.any() or price_role not in found:
            found.pop(price_role, None)
            numbers.report.note("Prices are the mid of bid and ask.")
            return np.where(two_sided, bid / 2 + ask / 2, np.nan), two_sided & (bid > ask)
        numbers.report.note(f"No row has both a bid and an ask, so {quoted(found[price_role].header)} was used.")
    found.pop(bid_role, None)
    found.pop(ask_role, None)
    prices = numbers.read(found[price_role])
    return prices, np.zeros(len(prices), dtype=bool)


def _slope(quotes: Arrays) -> str:
    """The kind whose prices move with the strike as nine in ten of these do, or an empty string."""
    time = quotes["maturity"] if "maturity" in quotes else quotes["expiry"]
    order = np.lexsort((quotes["strike"], time))
    time, strike, price = time[order], quotes["strike"][order], quotes["price"][order]
    same_expiry = time[1:] == time[:-1]
    if (same_expiry & (np.diff(strike) == 0) & (np.diff(price) != 0)).any():
        return ""
    steps = np.diff(price)[same_expiry]
    falls, rises = int((steps < 0).sum()), int((steps > 0).sum())
    return "call" if falls > max(1, 9 * rises) else "put" if rises > max(1, 9 * falls) else ""


def _kind_by_slope(quotes: Arrays, report: Report) -> str:
    kind = _slope(quotes)
    if kind:
        trend = "fall" if kind == "call" else "rise"
        report.note(f"No column gives the type. Prices {trend} with the strike, so they were taken as {kind}s.")
    elif len(quotes["price"]):
        raise FileError(
            "No column says which quotes are calls and which are puts. "
            "Choose the type column, or choose the prices as the call column or the put column."
        )
    return kind


def _spot(table: Table, found: dict[str, Column], usable: Mask, numbers: NumberReader) -> float | None:
    column = found["spot"].select(usable) if "spot" in found else stated_spot(table)
    if column is None:
        return None
    spots = numbers.read(column)
    spots = spots[spots > 0]
    if not spots.size:
        return None
    if spots.min() < spots.max():
        numbers.report.note(f"The spot varies from {spots.min():g} to {spots.max():g}. The middle value was used.")
    return float(np.sort(spots)[len(spots) // 2])
