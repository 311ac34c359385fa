"""The values in a visitor's table. A bad row is named, and the rest are used."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from statistics import median

import numpy as np

from vgcore.arrays import Array, IntArray, TextArray
from vgcore.auditing import MOST_PRICES
from vgcore.files import FileError, Skipped
from vgcore.files.cells.looks import is_blank
from vgcore.files.cells.number_text import readings
from vgcore.files.report import Report
from vgcore.files.vocabulary import meanings
from vgdash.settings.boxes import Box, box_for
from vgdash.settings.kinds import to_text
from vgdash.settings.prices.records import Record
from vgdash.settings.prices.table import TOO_MANY, find_table
from vgdash.settings.scenario import Scenario

_A_YEAR = {"d": 365.0, "w": 365 / 7, "m": 12.0, "y": 1.0}


@dataclass(frozen=True, eq=False)
class PriceList:
    """What the rows do not give is None, and is then the scenario's."""

    lines: IntArray
    price: Array
    strike: Array | None
    maturity: Array | None
    kind: TextArray | None
    standard_error: Array
    notes: tuple[str, ...]
    skipped: tuple[Skipped, ...]

    @property
    def stated(self) -> tuple[str, ...]:
        """The names of the scenario's settings that the rows replace."""
        return tuple(name for name in ("strike", "maturity", "kind") if getattr(self, name) is not None)

    def options(self, scenario: Scenario) -> tuple[Array, Array, TextArray]:
        """Each price's strike, maturity and kind."""
        return (
            np.full(self.price.size, scenario.strike) if self.strike is None else self.strike,
            np.full(self.price.size, scenario.maturity) if self.maturity is None else self.maturity,
            np.full(self.price.size, scenario.kind) if self.kind is None else self.kind,
        )

    def as_text(self, longest: int) -> str:
        """As many of the rows, evenly spaced, as fit into so many characters."""
        names = (*self.stated, "price", *["standard_error"] * bool(self.standard_error.any()))
        rows = [
            ",".join(map(to_text, row)) for row in zip(*(getattr(self, name).tolist() for name in names), strict=True)
        ]
        count = min(len(rows), (longest - 45) // (1 + max(map(len, rows))))
        return "\n".join([",".join(names), *(rows[round(place)] for place in np.linspace(0, len(rows) - 1, count))])


@lru_cache(maxsize=16)
def read_text(text: str, spot: float) -> PriceList:
    return read_prices(text.encode(errors="replace"), spot)


def read_prices(content: bytes, spot: float) -> PriceList:
    """The spot tells strikes from maturities, and 6,500 from 6.5. A `FileError` says why nothing can be used."""
    report, scenario = Report(""), Scenario(spot=spot)
    records, unit = find_table(content, spot, report)
    if not records:
        raise FileError("There are no prices under the header.")
    if len(records) > MOST_PRICES:
        raise FileError(TOO_MANY)
    _, prices, strikes, maturities, _, margins = zip(*records, strict=True)
    mark = _decimal_mark([cell for column in (prices, strikes, maturities) for cell in column if cell])
    price = _Column("price", prices, Box(-math.inf, math.inf, "money", spot / 10), mark)
    noise = _Column("standard error", margins, Box(0, math.inf, "money", spot / 1000), mark)
    strike = _Column("strike", strikes, box_for(scenario, "strike"), mark)
    maturity = _Column("maturity", maturities, box_for(scenario, "maturity")._replace(near=1.0), mark)
    if not unit and maturity.middle > Scenario.maturity.high:
        unit = "d"
        report.note("The maturities are too long to be years, so they were read as days, 365 to a year.")
    maturity.per_unit = _A_YEAR.get(unit, 1.0)

    rows = []
    for record in records:
        try:
            terms = strike.read(record.strike), maturity.read(record.maturity), _kind(record)
            rows.append((record.line, price.read(record.price), noise.read(record.standard_error) or 0.0, *terms))
        except _BadCell as bad:
            report.skip(record.line, *bad.args)
    if not rows:
        hint = " If the strikes are right, set the spot under Market." if "strike must" in report.main_cause() else ""
        raise FileError(f"No row can be used.{report.main_cause()}{hint}")
    lines, values, errors, *options = zip(*rows, strict=True)
    if len(rows) > 1 and options[0][0] is options[1][0] is options[2][0] is None:
        raise FileError(f"These {len(rows)} prices have no strikes. Put each on a line of its own, after its strike.")
    own_strike, own_maturity, own_kind = (None if column[0] is None else np.array(column) for column in options)
    if any(margins):
        report.note("The standard errors are allowed for.")
    columns = np.array(lines), np.array(values), own_strike, own_maturity, own_kind, np.array(errors)
    return PriceList(*columns, tuple(report.assumptions), report.skipped)


class _BadCell(Exception):
    """A cause, and the cell."""


def _decimal_mark(cells: Sequence[str]) -> int | None:
    """0 for a point and 1 for a comma, if the cells that can be read in only one way all agree."""
    shown = {int(math.isnan(point)) for point, comma in map(readings, cells) if math.isnan(point) != math.isnan(comma)}
    return shown.pop() if len(shown) == 1 else None


class _Column:
    """Where the table does not show its decimal mark, a column takes the one that makes it of the usual size."""

    def __init__(self, name: str, cells: Sequence[str | None], box: Box, mark: int | None) -> None:
        self.name, self.box, self.per_unit = name, box, 1.0
        both = [pair for pair in map(readings, filter(None, cells)) if not all(map(math.isnan, pair))]
        if mark is None:
            mark = self._by_size([pair for pair in both if pair[0] != pair[1] and not math.isnan(sum(pair))])
        self.mark = mark
        self.middle = median(map(self._pick, both)) if both else 0.0

    def _by_size(self, in_doubt: list[tuple[float, float]]) -> int:
        """By the largest, since far out of the money a price can be of any smallness."""
        if not in_doubt:
            return 0
        sizes = [max(abs(pair[mark]) for pair in in_doubt) / (self.box.near or 1) for mark in (0, 1)]
        return int(abs(math.log(sizes[1])) < abs(math.log(sizes[0])))

    def _pick(self, pair: tuple[float, float]) -> float:
        return pair[1 - self.mark] if math.isnan(pair[self.mark]) else pair[self.mark]

    def read(self, cell: str | None) -> float | None:
        if cell is None:
            return None
        if is_blank(cell):
            raise _BadCell(f"there is no {self.name}", cell)
        value = self._pick(readings(cell)) / self.per_unit
        if math.isfinite(value) and "%" not in cell:
            if self.box.low <= value <= self.box.high:
                return value
            if math.isinf(self.box.high):
                raise _BadCell(f"the {self.name} is negative", cell)
            years = " years" * (self.name == "maturity")
            raise _BadCell(f"the {self.name} must be from {self.box.low:g} to {self.box.high:,.10g}{years}", cell)
        try:
            return self.box.read(cell)
        except ValueError as error:
            raise _BadCell(f"the {self.name} {str(error).replace('this box', 'it')}", cell) from None


def _kind(record: Record) -> str | None:
    if record.kind is None:
        return None
    if len(found := meanings(record.kind) & {"call", "put"}) != 1:
        raise _BadCell("it is neither a call nor a put", record.kind)
    return next(iter(found))
