"""The usable quotes of one table."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from vgcore.files.cells.column import Column
from vgcore.files.cells.numbers import NumberReader
from vgcore.files.chain.columns import chain_columns
from vgcore.files.chain.records import Quotes
from vgcore.files.chain.roles import CHAIN_ROLES, PUTS, SIDES, TERMS
from vgcore.files.chain.sides import read_side, side_quotes
from vgcore.files.chain.terms import read_terms
from vgcore.files.chain.underlying import read_spot, row_tickers, unnamed_underlying
from vgcore.files.chain.units import in_one_unit
from vgcore.files.overrides import Overrides
from vgcore.files.report import Report
from vgcore.files.results import Layout
from vgcore.files.tables.choices import label_columns
from vgcore.files.tables.table import Table


class TableColumns(NamedTuple):
    """A table's columns by role, still as text. `tickers` has one for each row or none, and `named` the distinct."""

    table: Table
    positions: dict[str, int]
    found: dict[str, Column]
    numbers: NumberReader
    tickers: list[str]
    named: list[str]
    report: Report

    def only(self, tickers: set[str]) -> "TableColumns":
        """Without the rows of other tickers."""
        others = set(self.named) - tickers
        if not others:
            return self
        rows = np.array([ticker not in others for ticker in self.tickers])
        return self._replace(found={role: column.select(rows) for role, column in self.found.items()})


@dataclass(frozen=True)
class TableQuotes:
    """A table's quotes, and what it says about all of them.

    Without `has_maturities` they have only expiries, since the day to count from may be in another file.
    """

    name: str
    quotes: Quotes
    has_maturities: bool
    spot: float | None
    day: np.datetime64 | None
    last_trade: np.datetime64 | None
    layout: Layout
    report: Report


def read_columns(table: Table, overrides: Overrides, report: Report) -> TableColumns:
    """Find the columns, and among them the one that names the underlyings."""
    positions = chain_columns(table, overrides.columns, report)
    is_settled = positions.keys() & {"underlying", "contract"} or "underlying" in overrides.columns
    spare = {} if is_settled else label_columns(table, positions.values())
    found = table.read(positions | spare, report)
    labels = {key: found.pop(key) for key in spare}
    date_columns = [positions[role] for role in ("date", "expiry", "put_expiry") if role in positions]
    numbers = table.number_reader(overrides.decimal, date_columns, report)
    if key := unnamed_underlying(found, labels, numbers):
        positions["underlying"], found["underlying"] = spare[key], labels[key]
    return TableColumns(table, positions, found, numbers, *row_tickers(found), report)


def read_quotes(columns: TableColumns, overrides: Overrides) -> TableQuotes:
    """Read each side's prices and each row's terms, and put them together."""
    table, positions, found, numbers, _, _, report = columns
    sides = {side: read_side(side, found, numbers, report) for side in SIDES.values() if side.has_prices(found)}
    priced = np.logical_or.reduce([prices.price > 0 for prices in sides.values()])
    rows = read_terms(table, found, priced, numbers, overrides, report)
    own = {role: found[f"put_{role}"] for role in (*TERMS, "time") if f"put_{role}" in found}
    differs = any(role not in found or column.cells != found[role].cells for role, column in own.items())
    by_side = {PUTS: read_terms(table, found | own, priced, numbers, overrides, report)} if differs else {}
    quotes = Quotes.joined([side_quotes(side, by_side.get(side, rows), each, report) for side, each in sides.items()])
    spot = overrides.spot or read_spot(table, found, rows.usable, numbers, report)

    passed_over = {role for side, prices in sides.items() for role in side.roles if role not in prices.roles}
    used = {role.replace("time", rows.time_role): index for role, index in positions.items()}
    return TableQuotes(
        name=" ".join(filter(None, (report.name, table.sheet.title))),
        quotes=in_one_unit(quotes, spot, report),
        has_maturities=bool(rows.time_role),
        spot=spot,
        day=rows.days.day,
        last_trade=rows.days.last_trade,
        layout=table.layout(report.name, used, [role for role in CHAIN_ROLES if role not in passed_over]),
        report=report,
    )
