"""Which asset the options are on, if there are several."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from vgcore.files.cells.column import Column
from vgcore.files.cells.number_text import is_number
from vgcore.files.chain.contracts import NO_CONTRACT, parse_contract
from vgcore.files.chain.quotes import read_side
from vgcore.files.chain.records import SIDES
from vgcore.files.report import Report, quoted
from vgcore.files.tables.reading import Reading
from vgcore.files.tables.tickers import chosen_ticker, distinct, numbered, telling_label, tickers_by_row
from vgcore.files.types import Floats, Integers

_SERIES_OF = re.compile(r"(.+)[WPQ\d]")
_ZIGZAG_OF_ONE = 0.2
_ANOTHER_LEVEL = 3  # the ratio of two neighbouring strikes


def of_one_underlying(tables: list[Reading], told: str | None, report: Report) -> list[Reading]:
    """Keep only the rows of one underlying. A table that names no underlying is kept whole."""
    by_table = [_row_tickers(table.found) for table in tables]
    underlying = _underlyings([ticker for _, named in by_table for ticker in named])
    names = list(dict.fromkeys(underlying.values()))
    chosen = chosen_ticker(names, told and told.lstrip("^$"), report, "underlyings")
    if len(names) > 1:
        report.note(f"Only the quotes on {quoted(chosen)} were read.")
    others = {ticker for ticker in underlying if underlying[ticker] != chosen}
    return [
        table.only(np.array([ticker not in others for ticker in tickers])) if others.intersection(named) else table
        for table, (tickers, named) in zip(tables, by_table, strict=True)
        if not named or not others.issuperset(named)
    ]


def _underlyings(tickers: list[str]) -> dict[str, str]:
    """Map each ticker to its underlying. A weekly or adjusted series adds a character, as SPXW does to SPX."""
    series = {ticker: _SERIES_OF.fullmatch(ticker) for ticker in tickers}
    return {ticker: match[1] if match and match[1] in series else ticker for ticker, match in series.items()}


def _row_tickers(found: Mapping[str, Column]) -> tuple[list[str], list[str]]:
    """Return the ticker of each row, from its option's symbol or else its column, and the distinct ones."""
    if "contract" in found:
        roots = [(parse_contract(cell) or NO_CONTRACT).root for cell in found["contract"].cells]
        return roots, distinct(roots, np.ones(len(roots), dtype=bool))
    if "underlying" not in found:
        return [], []
    tickers = tickers_by_row([cell.lstrip("^$") for cell in found["underlying"].cells])
    return tickers, distinct(tickers, np.array([is_number(cell) for cell in found["strike"].cells]))


def unnamed_underlying(reading: Reading, labels: Collection[str]) -> str | None:
    """Return the label that names the underlyings: it separates prices that zigzag, or strikes that are far apart."""
    found = reading.found
    if all(len(set(found[key].cells)) < 2 for key in labels):
        return None
    side = next(side for side in SIDES.values() if side.has_prices(found))
    strike = reading.numbers("strike", one_scale=True)
    price = read_side(side, replace(reading, report=Report(""))).price
    terms = [found[role].cells for role in ("expiry", "maturity", "days", "time", "type", "date") if role in found]
    series = numbered([""] * len(strike), *terms)

    def conflict(groups: Integers) -> float:
        return zigzag(series * len(series) + groups, strike, price)[0]

    tolerated = _ZIGZAG_OF_ONE * zigzag(series, strike, price)[1]
    return telling_label(found, labels, conflict, tolerated) or _label_of_levels(found, labels, strike)


def _label_of_levels(found: Mapping[str, Column], labels: Collection[str], strike: Floats) -> str | None:
    """Return the first label with one value for each cluster of strikes. It needs several clusters of two or more."""
    known = strike > 0
    strikes = np.unique(strike[known])
    starts = strikes[1:][strikes[1:] > _ANOTHER_LEVEL * strikes[:-1]]
    if not starts.size or np.bincount(np.searchsorted(starts, strikes, "right")).min() < 2:
        return None
    levels = numbered(np.searchsorted(starts, strike[known], "right").tolist())
    return next((key for key in labels if np.array_equal(numbered(found[key].select(known).cells), levels)), None)


def zigzag(series: Integers, strike: Floats, price: Floats) -> tuple[float, float]:
    """Return the prices' total variation less their range, and that range. Both are summed over the series."""
    known = (strike > 0) & (price > 0)
    order = np.flatnonzero(known)[np.lexsort((strike[known], series[known]))]
    if not order.size:
        return 0.0, 0.0
    series, price = series[order], price[order]
    same = series[1:] == series[:-1]
    starts = np.flatnonzero(np.r_[True, ~same])
    span = np.sum(np.maximum.reduceat(price, starts) - np.minimum.reduceat(price, starts))
    return float(np.abs(np.diff(price))[same].sum() - span), float(span)
