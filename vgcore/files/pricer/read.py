"""Reading the prices that a pricer gave. A bad row is named, and the rest are used."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from vgcore.files.arrays import Floats, Integers, Texts
from vgcore.files.cells.column import Column
from vgcore.files.cells.looks import is_blank
from vgcore.files.cells.number_text import Readings, is_number, readings
from vgcore.files.cells.numbers import NumberReader
from vgcore.files.cells.typed import YEARS_IN, Unit, typed_readings
from vgcore.files.chain.contracts import kind_of
from vgcore.files.errors import FileError, blame
from vgcore.files.formats.sheet import Row, Sheet
from vgcore.files.formats.source import open_sheets
from vgcore.files.phrases import quoted
from vgcore.files.pricer.columns import PRICER_ROLES, is_cell_value, near_spot, pricer_columns, time_unit
from vgcore.files.pricer.printed import printed_rows, tidied
from vgcore.files.pricer.shapes import one_price_a_row
from vgcore.files.report import Report
from vgcore.files.results import Layout, Skipped
from vgcore.files.tables.find import table_in
from vgcore.files.tables.table import Table

_LONGEST_PRINTOUT = 2**21  # bytes


class Limits(NamedTuple):
    """The spot, which tells strikes from maturities and 6,500 from 6.5, and what the caller can use."""

    spot: float
    strike: tuple[float, float]
    maturity: tuple[float, float]
    most_prices: int


@dataclass(frozen=True, eq=False)
class PricerOutput:
    """What the rows do not give is None."""

    lines: Integers
    price: Floats
    strike: Floats | None
    maturity: Floats | None
    kind: Texts | None
    standard_error: Floats
    notes: tuple[str, ...]
    skipped: tuple[Skipped, ...]
    layout: Layout


def read_pricer_output(content: bytes, limits: Limits, columns: Mapping[str, str]) -> PricerOutput:
    """`columns` maps any of `PRICER_ROLES` to a header. A `FileError` says why nothing can be used."""
    report = Report("")
    table = table_in(_sheet(content, limits, report), is_cell_value, lone_values=True)
    for line, cells in table.preamble:
        if any(character.isdigit() for cell in cells for character in cell):
            report.skip(line, "it stands above the table", " ".join(cells).strip())
    with blame(table=table):
        return _read(table, pricer_columns(table, columns, limits.spot, report), limits, report)


def _too_many(limits: Limits) -> FileError:
    return FileError(f"That is more than {limits.most_prices:,} prices, the most that can be checked. Keep fewer rows.")


def _sheet(content: bytes, limits: Limits, report: Report) -> Sheet:
    """The first sheet that has a number, without its empty columns, and with one price a row."""
    text = content.decode("utf-8-sig", "replace") if len(content) <= _LONGEST_PRINTOUT else "\0"
    is_text = "\0" not in text and "\ufffd" not in text
    if is_text and text.count("\n") > 5 * limits.most_prices:
        raise _too_many(limits)
    text = tidied(text) if is_text else ""
    is_one_number = is_number(text.strip()) and not ("." in text and near_spot(text.split(",")[:1], limits.spot))
    printed = [(1, [text.strip()])] if is_one_number else printed_rows(text)
    sheets = [Sheet(lambda: iter(printed), "," * ("," not in text and not is_one_number))]
    if not printed:
        sheets = open_sheets(text.encode() if is_text else content, is_cell_value, report)
    for sheet in sheets:
        rows = [(line, cells) for line, cells in islice(sheet.rows(), limits.most_prices + 100)]
        if len(rows) == limits.most_prices + 100 or sum(len(cells) for _, cells in rows) > 100 * limits.most_prices:
            raise _too_many(limits)
        if any(is_cell_value(cell.strip()) for _, cells in rows[:300] for cell in cells[:300]):
            if len(sheets) > 1:
                report.note(f"The prices are from the sheet {quoted(sheet.title)}.")
            return replace(sheet, rows=one_price_a_row(_without_margins(rows), limits.spot).__iter__)
    raise FileError("There is no number here. Give a price, or rows of a strike and a price.")


def _without_margins(rows: list[Row]) -> list[Row]:
    left = min(next((at for at, cell in enumerate(cells) if cell.strip()), len(cells)) for _, cells in rows)
    kept = ((line, [cell if cell == cell.strip() else cell.strip() for cell in cells[left:]]) for line, cells in rows)
    return [(line, cells) for line, cells in kept if any(cells)]


def _read(table: Table, positions: Mapping[str, int], limits: Limits, report: Report) -> PricerOutput:
    found, numbers, spot = table.read(positions, report), table.number_reader(None, [], report), limits.spot
    sides: list[str] = [role for role in ("call", "put") if role in found] or ["price"]
    # There is an entry for each row and each column of prices. Of two such columns, one may be empty.
    lines = found[sides[0]].lines
    entries = [(row, side) for row in range(len(lines)) for side in sides if found[side].cells[row] or len(sides) == 1]
    if len(entries) > limits.most_prices:
        raise _too_many(limits)
    usable, lines = np.ones(len(entries), bool), [lines[row] for row, _ in entries]

    def cells_of(role: str) -> list[str]:
        return [found[name].cells[row] if (name := role.format(side)) in found else "" for row, side in entries]

    def require(passed: np.ndarray, cause: str, cells: list[str]) -> None:
        for entry in np.flatnonzero(usable & ~passed):
            report.skip(lines[entry], cause, cells[entry])
        usable[~passed] = False

    def checked(name: str, values: Floats, cells: list[str], low: float = -np.inf, high: float = np.inf) -> Floats:
        require(~np.array([is_blank(cell) for cell in cells], bool), f"there is no {name}", cells)
        require(~np.isnan(values), f"the {name} is not a number", cells)
        limit = (
            "is negative"
            if high == np.inf
            else f"must be from {low:g} to {high:,.10g}{' years' * (name == 'maturity')}"
        )
        require((low <= values) & (values <= high), f"the {name} {limit}", cells)
        return values

    strike = maturity = kind = None
    if "strike" in found:
        cells = cells_of("strike")
        strike = checked("strike", _values(numbers, cells, "strike", spot), cells, *limits.strike)
    if role := next((role for role in ("maturity", "days") if role in found), ""):
        cells, unit = cells_of(role), "d" if role == "days" else time_unit(found[role].header).replace("d", "y")
        maturity, is_bare = _values(numbers, cells, "years", 1.0), np.array(list(map(is_number, cells)), bool)
        if not unit and is_bare.any() and np.median(maturity[is_bare]) > limits.maturity[1]:
            unit = "d"
            report.note("The maturities are too long to be years, so they were read as days, 365 to a year.")
        maturity[is_bare] /= float(1 / YEARS_IN[unit or "y"])
        checked("maturity", maturity, cells, *limits.maturity)
    if sides != ["price"] or "type" in found:
        cells = cells_of("type") if sides == ["price"] else [side for _, side in entries]
        kinds = {cell: kind_of(cell) for cell in set(cells)}
        require(
            (kind := np.array([kinds[cell] for cell in cells], "U4")) != "", "it is neither a call nor a put", cells
        )
    prices, _, margins = (list(part) for part in zip(*(cell.partition("±") for cell in cells_of("{}")), strict=True))
    prices = [
        whole if not margin else bare for whole, bare, margin in zip(cells_of("{}"), prices, margins, strict=True)
    ]
    price = checked("price", _values(numbers, prices, "money", spot / 10), prices)
    cells = [max(given) or "0" for given in zip(margins, cells_of("standard_error"), cells_of("{}_error"), strict=True)]
    noise = checked("standard error", _values(numbers, cells, "money", spot / 1000), cells, 0)
    if not usable.any():
        hint = " If the strikes are right, set the spot." if "strike must" in report.main_cause() else ""
        raise FileError(f"No row can be used.{report.main_cause()}{hint}")
    if noise[usable].any():
        report.note("The standard errors are allowed for.")
    strike, maturity = (None if values is None else values[usable] for values in (strike, maturity))
    kind = None if kind is None else kind[usable]
    notes, layout = tuple(report.assumptions), table.layout("", positions, PRICER_ROLES)
    return PricerOutput(
        np.array(lines)[usable], price[usable], strike, maturity, kind, noise[usable], notes, report.skipped, layout
    )


def _values(numbers: NumberReader, cells: list[str], unit: Unit, near: float) -> Floats:
    """A cell may hold whatever a box takes."""

    def read(cell: str) -> Readings:
        return readings(cell) if "%" not in cell and is_number(cell) else typed_readings(cell, unit, near)

    return numbers.read(Column("", [0] * len(cells), cells), one_scale=unit == "strike", near=near, read=read)
