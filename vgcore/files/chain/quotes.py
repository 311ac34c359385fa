"""The usable quotes of one table."""

from dataclasses import dataclass

import numpy as np

from vgcore.files.chain.columns import chain_columns
from vgcore.files.chain.records import Quotes
from vgcore.files.chain.roles import CHAIN_ROLES, SIDES
from vgcore.files.chain.sides import read_side, side_quotes
from vgcore.files.chain.terms import has_maturities, read_terms
from vgcore.files.chain.underlying import check_one_underlying, read_spot
from vgcore.files.overrides import Overrides
from vgcore.files.report import Report
from vgcore.files.results import Layout
from vgcore.files.tables.table import Table


@dataclass(frozen=True)
class TableQuotes:
    """A table's quotes, and what it says about all of them.

    Without `has_maturities` they have only expiries, since the day to count from may be in another file.
    """

    quotes: Quotes
    has_maturities: bool
    spot: float | None
    day: np.datetime64 | None
    last_trade: np.datetime64 | None
    layout: Layout
    report: Report


def read_quotes(table: Table, overrides: Overrides, report: Report) -> TableQuotes:
    """Find the columns, read each row's terms, then put each side's prices to them."""
    positions = chain_columns(table, overrides.columns, report)
    found = table.read(positions, report)
    date_columns = [positions[role] for role in ("date", "expiry") if role in positions]
    numbers = table.number_reader(overrides.decimal, date_columns, report)

    rows = read_terms(table, found, numbers, overrides, report)
    if "ticker" in found:
        check_one_underlying(set(found["ticker"].select(rows.usable).cells))

    sides: list[Quotes] = []
    passed_over: set[str] = set()
    for side in SIDES.values():
        if side.has_prices(found):
            prices = read_side(side, found, numbers, report)
            sides.append(side_quotes(side, rows, prices, report))
            passed_over |= set(side.roles) - set(prices.roles)

    return TableQuotes(
        quotes=Quotes.joined(sides),
        has_maturities=has_maturities(found),
        spot=read_spot(table, found, rows.usable, numbers, report),
        day=rows.days.day,
        last_trade=rows.days.last_trade,
        layout=table.layout(report.name, positions, [role for role in CHAIN_ROLES if role not in passed_over]),
        report=report,
    )
