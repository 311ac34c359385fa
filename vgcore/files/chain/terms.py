"""The terms of the option in each row: its strike, its time and its kind."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from vgcore.files.arrays import NO_DATE, Mask, Texts
from vgcore.files.cells.column import Column
from vgcore.files.cells.numbers import NumberReader
from vgcore.files.chain.contracts import NO_CONTRACT, Contract, kind_of, parse_contract
from vgcore.files.chain.days import Days, read_days, with_dates_from_outside
from vgcore.files.chain.rates import read_rates
from vgcore.files.chain.records import DAY_COUNT, Terms
from vgcore.files.chain.roles import LONG
from vgcore.files.chain.time_column import role_by_size
from vgcore.files.overrides import Overrides
from vgcore.files.report import Report
from vgcore.files.tables.table import Table


class RowTerms(NamedTuple):
    """`kinds` is None if no column gives them. `usable` marks the rows of the right day that lack nothing.

    `time_role` is "maturity" or "days" if the table gives the time to expiry itself. If it is empty, that time is
    counted from the day of the quotes.
    """

    terms: Terms
    kinds: Texts | None
    usable: Mask
    days: Days
    time_role: str


def read_terms(
    table: Table, found: Mapping[str, Column], priced: Mask, numbers: NumberReader, overrides: Overrides, report: Report
) -> RowTerms:
    """`found` has a column for each role. What has none comes from the options' symbols, if there are any.

    A row that is skipped, or is not `priced`, has no say in the unit of time.
    """
    lines = np.array(next(iter(found.values())).lines)
    contracts = [NO_CONTRACT] * len(lines)
    if "contract" in found:
        contracts = [parse_contract(cell) or NO_CONTRACT for cell in found["contract"].cells]
        implied = _implied_columns(found["contract"], contracts)
        found = {**implied, **found, "symbol_expiry": implied["expiry"]}
    if "strike" in found:
        strike = numbers.read(found["strike"], one_scale=True)
    else:
        strike = np.array([contract.strike for contract in contracts])
    time_role = next((role for role in ("maturity", "days", "time") if role in found), "")
    time = numbers.read(found[time_role]) if time_role else np.full(len(lines), np.nan)
    days = read_days(table, found, overrides, report)
    if overrides.expiry is not None and (time_role or days.expiry is not None):
        report.note("The file says when its options expire, so the expiry given was not used.")
    if not time_role:
        days = with_dates_from_outside(days, table, overrides, report)
    expiry = np.full(len(lines), NO_DATE) if days.expiry is None else days.expiry
    kinds = _kinds(found["type"]) if "type" in found and LONG.has_prices(found) else None

    checks = [
        ("date", "not from the day of the quotes", days.on_the_day),
        ("strike", "no strike", strike > 0),
        (time_role, "no maturity", ~np.isnan(time))
        if time_role
        else ("expiry", "no readable expiry", ~np.isnat(expiry)),
    ]
    if kinds is not None:
        checks.append(("type", "neither a call nor a put", kinds != ""))
    usable = _passing(checks, np.ones(len(lines), dtype=bool), found, report)
    rates = read_rates(found, usable, numbers, report)
    usable = _passing([(role, f"no {role}", ~np.isnan(rates[role])) for role in rates], usable, found, report)
    if time_role == "time":
        time_role = role_by_size(found["time"].header, time[usable & priced], report)
    terms = Terms(
        line=lines,
        root=np.array([contract.root for contract in contracts]),
        strike=strike,
        maturity=time / DAY_COUNT if time_role == "days" else time,
        expiry=expiry,
        rate=rates.get("rate"),
        dividend=rates.get("dividend"),
    )
    return RowTerms(terms, kinds, usable, days, time_role)


def _implied_columns(symbols: Column, contracts: list[Contract]) -> dict[str, Column]:
    return {
        "expiry": Column(symbols.header, symbols.lines, [contract.expiry for contract in contracts]),
        "type": Column(symbols.header, symbols.lines, [contract.kind for contract in contracts]),
    }


def _kinds(column: Column) -> Texts:
    known = {cell: kind_of(cell) for cell in set(column.cells)}
    return np.array([known[cell] for cell in column.cells], dtype="U4")


def _passing(checks: list[tuple[str, str, Mask]], wanted: Mask, found: Mapping[str, Column], report: Report) -> Mask:
    """Those of the `wanted` rows that pass each role's check. The others are skipped for the first that they fail."""
    lines = next(iter(found.values())).lines
    for role, cause, passed in checks:
        for row in np.flatnonzero(wanted & ~passed):
            report.skip(lines[row], cause, found[role].cells[row] if role in found else "")
        wanted = wanted & passed
    return wanted
