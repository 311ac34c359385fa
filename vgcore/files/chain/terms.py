"""The terms of the option in each row: its strike, its time, its kind and its rates."""

import re
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from vgcore.files.cells.column import Column
from vgcore.files.cells.number_text import cell_readings, readings
from vgcore.files.chain.columns import role_by_size
from vgcore.files.chain.contracts import NO_CONTRACT, kinds_of, parse_contract
from vgcore.files.chain.days import Days, read_days, with_dates_from_outside
from vgcore.files.chain.records import DAY_COUNT, LONG, Terms
from vgcore.files.errors import FileError
from vgcore.files.report import Report, quoted
from vgcore.files.tables.reading import Reading
from vgcore.files.types import NO_DATE, Floats, Mask, Texts

_LARGEST_FRACTION = 0.25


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


def read_terms(reading: Reading, priced: Mask) -> RowTerms:
    """Read each row's terms. What has no column comes from the options' symbols, if there are any.

    Rows that are skipped, or are not `priced`, are ignored in detecting the unit of time.
    """
    lines, report = np.array(reading.lines), reading.report
    contracts = [NO_CONTRACT] * len(lines)
    if symbols := reading.found.get("contract"):
        contracts = [parse_contract(cell) or NO_CONTRACT for cell in symbols.cells]
        expiries = replace(symbols, cells=[contract.expiry for contract in contracts])
        implied = {"expiry": expiries, "type": replace(symbols, cells=[contract.kind for contract in contracts])}
        reading = reading.with_columns({**implied, **reading.found, "symbol_expiry": expiries})
    found, strike = reading.found, np.array([contract.strike for contract in contracts])
    if "strike" in found:
        strike = reading.numbers("strike", one_scale=True)
    read = readings if "days" in found and "maturity" not in found else partial(cell_readings, unit="years")
    time_role = next((role for role in ("maturity", "days", "time") if role in found), "")
    time = reading.numbers(time_role, read=read) if time_role else np.full(len(lines), np.nan)
    days = read_days(reading)
    if reading.overrides.expiry is not None and (time_role or days.expiry is not None):
        report.note("The file says when its options expire, so the expiry given was not used.")
    if not time_role:
        days = with_dates_from_outside(days, reading)
    expiry = np.full(len(lines), NO_DATE) if days.expiry is None else days.expiry
    kinds = kinds_of(found["type"].cells) if "type" in found and LONG.has_prices(found) else None

    usable = reading.keep(np.ones(len(lines), bool), days.on_the_day, "not from the day of the quotes", "date")
    usable = reading.keep(usable, strike > 0, "no strike", "strike")
    if time_role:
        usable = reading.keep(usable, ~np.isnan(time), "no maturity", time_role)
    else:
        usable = reading.keep(usable, ~np.isnat(expiry), "no readable expiry", "expiry")
    if kinds is not None:
        usable = reading.keep(usable, kinds != "", "neither a call nor a put", "type")
    rates = _read_rates(reading, usable)
    for role, values in rates.items():
        usable = reading.keep(usable, ~np.isnan(values), f"no {role}", role)
    if time_role == "time":
        time_role = role_by_size(found["time"].header, time[usable & priced], report)
    roots, years = np.array([one.root for one in contracts]), time / DAY_COUNT if time_role == "days" else time
    terms = Terms(lines, roots, strike, years, expiry, rates.get("rate"), rates.get("dividend"))
    return RowTerms(terms, kinds, usable, days, time_role)


def _read_rates(reading: Reading, usable: Mask) -> dict[str, Floats]:
    """Return the "rate" and "dividend" that the table gives, as fractions. A single value holds for every row.

    If any of the `usable` rows has a value, the other rows are ignored in detecting percentages and a single value.
    """
    rates: dict[str, Floats] = {}
    percent = False
    for role in (role for role in ("rate", "dividend") if role in reading.found):
        column, values = reading.found[role], reading.numbers(role)
        counting = usable | np.isnan(values[usable]).all()
        marked = np.array(["%" in cell for cell in column.cells]) | bool(re.search("%|pct|percent", column.header))
        percent = _is_percent(column, np.where(marked | ~counting, np.nan, values), percent, reading.report)
        values = np.where(marked | percent, values / 100, values)
        given = np.unique(values[~np.isnan(values) & counting])
        if given.size:
            rates[role] = np.full_like(values, given[0]) if given.size == 1 else values
    return rates


def _is_percent(column: Column, unmarked: Floats, rate_is_percent: bool, report: Report) -> bool:
    sizes = np.nan_to_num(np.abs(unmarked))
    if sizes.max() > 1 or (rate_is_percent and sizes.any()):
        report.warn(f"Column {quoted(column.header)} was read as percent.")
        return True
    if sizes.max() > _LARGEST_FRACTION:
        row = int(np.argmax(sizes))
        raise FileError(
            f"In column {quoted(column.header)}, {column.place(row)} is ambiguous: it could mean "
            f"{unmarked[row]:g}% or {100 * unmarked[row]:g}%. Write the values with a percent sign."
        )
    return False
