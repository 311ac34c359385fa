"""Reading the prices that a pricer gave. A bad row is named, and the rest are used."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from vgcore.files.cells.column import Column, is_blank
from vgcore.files.cells.number_text import YEARS_IN, Unit, cell_readings, is_number
from vgcore.files.chain.contracts import kinds_of
from vgcore.files.errors import FileError, blame
from vgcore.files.formats.sheet import Row, Sheet
from vgcore.files.formats.source import open_sheets
from vgcore.files.overrides import Overrides
from vgcore.files.pricer.columns import INPUTS, PRICER_ROLES, is_cell_value, near_spot, pricer_columns, time_unit
from vgcore.files.pricer.printed import COMPLEX, one_price_a_row, printed_rows, tidied
from vgcore.files.report import Report, quoted
from vgcore.files.tables.find import table_in
from vgcore.files.tables.reading import Reading
from vgcore.files.tables.table import trimmed
from vgcore.files.types import Floats, Integers, Layout, Skipped, Texts

_LONGEST_PRINTOUT = 2**21  # bytes
_USUAL_YEARS = 10  # few options run longer


class Limits(NamedTuple):
    """The spot, which tells strikes from maturities and 6,500 from 6.5, and the ranges that the caller accepts."""

    spot: float
    strike: tuple[float, float]
    maturity: tuple[float, float]
    most_prices: int
    inputs: Mapping[str, tuple[float, float]]


@dataclass(frozen=True, eq=False)
class PricerOutput:
    """A pricer's prices and their terms. A term that the rows do not give is None."""

    lines: Integers
    price: Floats
    strike: Floats | None
    maturity: Floats | None
    kind: Texts | None
    standard_error: Floats
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    skipped: tuple[Skipped, ...]
    layout: Layout
    inputs: Mapping[str, Floats]  # those of `INPUTS` that the rows state

    @property
    def has_own_models(self) -> bool:
        """Whether each row has a model or a whole market of its own. A row with no price is then kept, with NaN."""
        return _have_own_models(self.inputs)


def _have_own_models(inputs: Mapping[str, Floats]) -> bool:
    varying = {name for name, numbers in inputs.items() if np.unique(numbers[~np.isnan(numbers)]).size > 1}
    return varying >= {"spot", "rate", "dividend"} or (inputs.keys() >= {"sigma", "nu", "theta"} and bool(varying))


def read_pricer_output(content: bytes, limits: Limits, columns: Mapping[str, str]) -> PricerOutput:
    """Read a pricer's prices, or raise a `FileError`. `columns` maps any of `PRICER_ROLES` to a header."""
    report = Report("")
    table = table_in(_sheet(content, limits, report), is_cell_value, lone_values=True)
    for line, cells in table.preamble:
        if any(character.isdigit() for cell in cells for character in cell):
            report.skip(line, "it stands above the table", " ".join(cells).strip())
    with blame(table=table.layout):
        positions = pricer_columns(table, columns, limits.spot, report)
        reading = Reading(table, positions, table.read(positions, report), Overrides(columns), report)
    with blame(table=reading.layout(PRICER_ROLES)):
        return _read(_stack_sides(reading), limits)


def _too_many(limits: Limits) -> FileError:
    return FileError(f"That is more than {limits.most_prices:,} prices, the most that can be checked. Keep fewer rows.")


def _sheet(content: bytes, limits: Limits, report: Report) -> Sheet:
    """Return the first sheet that has a number, without its empty columns, and with one price a row."""
    text = content.decode("utf-8-sig", "replace") if len(content) <= _LONGEST_PRINTOUT else "\0"
    is_text = "\0" not in text and "\ufffd" not in text
    if is_text and text.count("\n") > 5 * limits.most_prices:
        raise _too_many(limits)
    if is_text and COMPLEX.search(text):
        report.note("Of each complex number, the real part was taken.")
    text = tidied(text) if is_text else ""
    is_one_number = is_number(text.strip()) and not ("." in text and near_spot(text.split(",")[:1], limits.spot))
    printed = [(1, [text.strip()])] if is_one_number else printed_rows(text)
    sheets = [Sheet(lambda: iter(printed), "" if "," in text or is_one_number else ",")]
    if not printed:
        sheets = open_sheets(text.encode() if is_text else content, is_cell_value, report)
    for sheet in sheets:
        rows = list(islice(sheet.rows(), limits.most_prices + 100))
        if len(rows) == limits.most_prices + 100 or sum(len(cells) for _, cells in rows) > 100 * limits.most_prices:
            raise _too_many(limits)
        if any(is_cell_value(cell.strip()) for _, cells in rows[:300] for cell in cells[:300]):
            if len(sheets) > 1:
                report.note(f"The prices are from the sheet {quoted(sheet.title)}.")
            return replace(sheet, rows=one_price_a_row(_without_margins(rows), limits.spot).__iter__)
    raise FileError("There is no number here. Give a price, or rows of a strike and a price.")


def _without_margins(rows: list[Row]) -> list[Row]:
    left = min(next((at for at, cell in enumerate(cells) if cell.strip()), len(cells)) for _, cells in rows)
    for _, cells in rows:
        cells[:] = map(trimmed, cells[left:])
    return [row for row in rows if any(row[1])]


def _stack_sides(reading: Reading) -> Reading:
    """Give calls and puts that stand side by side a row each, and a standard error after ± a column of its own."""
    found, blank = reading.found, Column("", reading.lines, [""] * len(reading.lines))
    if sides := [side for side in ("call", "put") if side in found]:
        entries = [(row, side) for row in range(len(blank.lines)) for side in sides]
        entries = [(row, side) for row, side in entries if found[side].cells[row] or len(sides) == 1]
        lines = [blank.lines[row] for row, _ in entries]

        def stacked(role: str) -> Column:
            cells = [found.get(role.format(side), blank).cells[row] for row, side in entries]
            return Column(found.get(role, blank).header, lines, cells)

        own = {"price": stacked("{}"), "type": Column("", lines, [side for _, side in entries])}
        found = {role: stacked(role) for role in found} | own
        found["standard_error"] = stacked("standard_error" if "standard_error" in reading.found else "{}_error")
    price, errors = found["price"], found["standard_error"].cells if "standard_error" in found else blank.cells
    margins = [cell.partition("±")[2] or error or "0" for cell, error in zip(price.cells, errors, strict=True)]
    prices = [cell.rpartition("±")[0] if "±" in cell[:-1] else cell for cell in price.cells]
    split = {"price": replace(price, cells=prices), "standard_error": replace(price, cells=margins)}
    return replace(reading, found=found | split)


def _read(reading: Reading, limits: Limits) -> PricerOutput:
    found, report, spot = reading.found, reading.report, limits.spot
    if len(reading.lines) > limits.most_prices:
        raise _too_many(limits)
    values, usable = dict[str, Floats](), np.ones(len(reading.lines), bool)

    def take(name: str, role: str, numbers: Floats, low: float = -np.inf, high: float = np.inf) -> None:
        nonlocal usable
        limit = f"must be from {low:g} to {high:,.10g}{' years' if name == 'maturity' else ''}"
        for passed, cause in (
            (~np.array([is_blank(cell) for cell in found[role].cells], bool), f"there is no {name}"),
            (~np.isnan(numbers), f"the {name} is not a number"),
            ((low <= numbers) & (numbers <= high), f"the {name} {'is negative' if high == np.inf else limit}"),
        ):
            usable = reading.keep(usable, passed, cause, role)
        values[name] = numbers

    inputs = {name: _typed(reading, name, "plain", spot if name == "spot" else 0.1) for name in found if name in INPUTS}
    strikes = limits.strike
    if has_own_models := _have_own_models(inputs):
        for name, numbers in inputs.items():
            take(name, name, numbers, *limits.inputs[name])
        if "spot" in inputs and usable.any():  # the range of the strikes goes with the spot
            spots, spot = inputs["spot"][usable], float(np.median(inputs["spot"][usable]))
            strikes = strikes[0] * spots.min() / limits.spot, strikes[1] * spots.max() / limits.spot
    if "strike" in found:
        take("strike", "strike", _typed(reading, "strike", "strike", spot), *strikes)
    if role := next((role for role in ("maturity", "days") if role in found), ""):
        take("maturity", role, _years(reading, role, limits.maturity[1]), *limits.maturity)
    if (kind := kinds_of(found["type"].cells) if "type" in found else None) is not None:
        usable = reading.keep(usable, kind != "", "it is neither a call nor a put", "type")
    values["price"] = _typed(reading, "price", "money", spot / 10)
    if np.isnan(values["price"]).all():
        first = next((row for row, cell in enumerate(found["price"].cells) if cell), None)
        problem = "are all empty" if first is None else f"are not numbers, such as {found['price'].place(first)}"
        raise FileError(f"The prices {problem}.")
    if not has_own_models:
        take("price", "price", values["price"])
    take("standard error", "standard_error", _typed(reading, "standard_error", "money", spot / 1000), 0)
    if not usable.any():
        hint = " If the strikes are right, set the spot." if "strike must" in report.main_cause() else ""
        raise FileError(f"No row can be used.{report.main_cause()}{hint}")
    kept, kind = {name: numbers[usable] for name, numbers in values.items()}, None if kind is None else kind[usable]
    if kept["standard error"].any():
        report.note("The standard errors are allowed for.")
    lines, strike, maturity = np.array(reading.lines)[usable], kept.get("strike"), kept.get("maturity")
    about = tuple(report.assumptions), tuple(report.warnings), report.skipped, reading.layout(PRICER_ROLES)
    stated = {name: numbers[usable] for name, numbers in inputs.items()}
    return PricerOutput(lines, kept["price"], strike, maturity, kind, kept["standard error"], *about, stated)


def _years(reading: Reading, role: str, longest: float) -> Floats:
    """Return the maturities in years. A bare number is in the header's unit, or in days if it is too long for years."""
    column, years = reading.found[role], _typed(reading, role, "years", 1.0)
    unit = "d" if role == "days" else time_unit(column.header).replace("d", "y")
    is_bare = list(map(is_number, column.cells))
    bare = years[is_bare]
    are_whole = bare.size and not np.any(bare % 1)
    if not unit and bare.size and (bare.max() if are_whole else np.median(bare)) > longest:
        unit = "d"
        reading.report.warn(
            f"Does a maturity of {bare.max():g} mean days? It is too long for years, so the maturities were read "
            "as days, 365 to a year. If they are in another unit, write them as in 26w or 6m."
        )
    elif not unit and are_whole and bare.max() > _USUAL_YEARS:
        most = f"{bare.max():g}"
        reading.report.warn(f"A maturity of {most} was read as years. Does it mean days? Then write {most}d.")
    return np.where(is_bare, years / float(1 / YEARS_IN[unit or "y"]), years)


def _typed(reading: Reading, role: str, unit: Unit, near: float) -> Floats:
    read = partial(cell_readings, unit=unit, spot=near)
    return reading.numbers(role, one_scale=unit == "strike", near=near, read=read)
