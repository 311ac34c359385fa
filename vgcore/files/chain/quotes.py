"""The usable quotes of one table."""

from dataclasses import dataclass, replace

import numpy as np

from vgcore.files.chain.columns import chain_columns
from vgcore.files.chain.days import Days
from vgcore.files.chain.records import CHAIN_ROLES, PUTS, SIDES, TERMS, Quotes
from vgcore.files.chain.sides import read_side, side_quotes
from vgcore.files.chain.terms import read_terms
from vgcore.files.chain.underlying import read_spot, unnamed_underlying
from vgcore.files.chain.units import in_one_unit
from vgcore.files.overrides import Overrides
from vgcore.files.report import Report
from vgcore.files.tables.reading import Reading
from vgcore.files.tables.table import Table
from vgcore.files.tables.tickers import label_columns
from vgcore.files.types import Layout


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


def read_columns(table: Table, overrides: Overrides, report: Report) -> Reading:
    """Find the columns, and among them the one that names the underlyings."""
    positions = chain_columns(table, overrides.columns, report)
    is_settled = positions.keys() & {"underlying", "contract"} or "underlying" in overrides.columns
    labels = {} if is_settled else label_columns(table, [*positions.values(), *table.called("type")])
    reading = Reading(table, positions, table.read(positions | labels, report), overrides, report)
    if key := unnamed_underlying(reading, labels):
        positions["underlying"], reading.found["underlying"] = labels[key], reading.found[key]
    return reading


def read_quotes(reading: Reading) -> TableQuotes:
    """Read each side's prices and each row's terms, and put them together."""
    found, report = reading.found, reading.report
    sides = {side: read_side(side, reading) for side in SIDES.values() if side.has_prices(found)}
    priced = np.logical_or.reduce([prices.price > 0 for prices in sides.values()])
    rows = read_terms(reading, priced)
    own = {role: found[f"put_{role}"] for role in (*TERMS, "time") if f"put_{role}" in found}
    differs = any(role not in found or column.cells != found[role].cells for role, column in own.items())
    by_side = {PUTS: read_terms(reading.with_columns(own), priced)} if differs else {}
    quotes = Quotes.joined([side_quotes(side, by_side.get(side, rows), each, report) for side, each in sides.items()])
    spot = reading.overrides.spot or read_spot(reading, rows.usable)

    unused = {role for side, prices in sides.items() for role in side.roles if role not in prices.roles}
    used = {role.replace("time", rows.time_role): at for role, at in reading.positions.items() if role not in unused}
    layout = replace(reading, positions=used).layout(CHAIN_ROLES)
    return TableQuotes(reading, in_one_unit(quotes, spot, report), bool(rows.time_role), spot, rows.days, layout)
