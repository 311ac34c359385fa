"""The terms of the option in each row: its strike, its time and its kind."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from vgcore.files.arrays import NO_DATE, Floats, Mask, Texts
from vgcore.files.cells.column import Column
from vgcore.files.cells.numbers import NumberReader
from vgcore.files.chain.contracts import NO_CONTRACT, Contract, kind_of, parse_contract
from vgcore.files.chain.days import Days, read_days
from vgcore.files.chain.rates import read_rates
from vgcore.files.chain.records import DAY_COUNT, Terms
from vgcore.files.chain.roles import LONG
from vgcore.files.errors import FileError, Remedy
from vgcore.files.overrides import Overrides
from vgcore.files.phrases import listed
from vgcore.files.report import Report
from vgcore.files.tables.table import Table


class RowTerms(NamedTuple):
    """`kinds` is None if no column gives them. `usable` marks the rows of the right day that lack nothing."""

    terms: Terms
    kinds: Texts | None
    usable: Mask
    days: Days


def read_terms(
    table: Table, found: Mapping[str, Column], numbers: NumberReader, overrides: Overrides, report: Report
) -> RowTerms:
    """`found` has a column for each role. What has none comes from the options' symbols, if there are any."""
    lines = next(iter(found.values())).lines
    contracts = [NO_CONTRACT] * len(lines)
    if "contract" in found:
        contracts = [parse_contract(cell) or NO_CONTRACT for cell in found["contract"].cells]
        found = {**_implied_columns(found["contract"], contracts), **found}
    if "strike" in found:
        strike = numbers.read(found["strike"], one_scale=True)
    else:
        strike = np.array([contract.strike for contract in contracts])
    days = read_days(table, found, overrides, report)
    if days.expiry is None and not has_maturities(found):
        raise FileError(
            f"No expiry or maturity was found among {listed(table.headers, 12)}.",
            remedy=Remedy(
                "Choose dates with {}, years with {} or days with {}, or add such a column.",
                "expiry",
                "maturity",
                "days",
            ),
        )
    maturity = _years(found, numbers) if has_maturities(found) else np.full(len(lines), np.nan)
    rates = read_rates(found, numbers, report)
    terms = Terms(
        line=np.array(lines),
        root=np.array([contract.root for contract in contracts]),
        strike=strike,
        maturity=maturity,
        expiry=np.full(len(lines), NO_DATE) if days.expiry is None else days.expiry,
        rate=rates.get("rate"),
        dividend=rates.get("dividend"),
    )
    kinds = _kinds(found["type"]) if "type" in found and LONG.has_prices(found) else None
    for line in terms.line[~days.on_the_day]:
        report.skip(line, "from another quote date")
    return RowTerms(terms, kinds, _complete(terms, kinds, found, days.on_the_day, report), days)


def has_maturities(found: Mapping[str, Column]) -> bool:
    """Whether the table gives the time to expiry itself. If not, that is counted from the day of the quotes."""
    return "maturity" in found or "days" in found


def _implied_columns(symbols: Column, contracts: list[Contract]) -> dict[str, Column]:
    return {
        "expiry": Column(symbols.header, symbols.lines, [contract.expiry for contract in contracts]),
        "type": Column(symbols.header, symbols.lines, [contract.kind for contract in contracts]),
    }


def _years(found: Mapping[str, Column], numbers: NumberReader) -> Floats:
    return numbers.read(found["maturity"]) if "maturity" in found else numbers.read(found["days"]) / DAY_COUNT


def _kinds(column: Column) -> Texts:
    known = {cell: kind_of(cell) for cell in set(column.cells)}
    return np.array([known[cell] for cell in column.cells], dtype="U4")


def _complete(terms: Terms, kinds: Texts | None, found: Mapping[str, Column], wanted: Mask, report: Report) -> Mask:
    """Those of the `wanted` rows that lack nothing. Each of the others is skipped for the first thing it lacks."""
    checks = [("strike", "no strike", terms.strike > 0)]
    if has_maturities(found):
        checks.append(("maturity" if "maturity" in found else "days", "no maturity", ~np.isnan(terms.maturity)))
    else:
        checks.append(("expiry", "no readable expiry", ~np.isnat(terms.expiry)))
    if kinds is not None:
        checks.append(("type", "neither a call nor a put", kinds != ""))
    for role, values in (("rate", terms.rate), ("dividend", terms.dividend)):
        if values is not None:
            checks.append((role, f"no {role}", ~np.isnan(values)))
    for role, cause, passed in checks:
        for row in np.flatnonzero(wanted & ~passed):
            report.skip(terms.line[row], cause, found[role].cells[row] if role in found else "")
        wanted = wanted & passed
    return wanted
