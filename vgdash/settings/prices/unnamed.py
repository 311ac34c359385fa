"""A table with no header, whose columns have to be told apart by their places and their values."""

import math
import re
from collections import Counter
from statistics import median

from vgcore.files import FileError
from vgcore.files.cells.number_text import is_number, readings
from vgcore.files.formats.sheet import Row
from vgcore.files.report import Report
from vgcore.files.vocabulary import meanings
from vgdash.settings.prices.records import NEAR, Record, Table, cell_at, could_be_strikes, is_time

_LONG_YEARS, _QUARTERS = 5, ("00", "25", "50", "75")


def by_position(rows: list[Row], spot: float, report: Report) -> Table:
    """The price comes last, after the strike and the maturity, in either order. A kind may stand anywhere."""
    head = [cells for _, cells in rows[:200] if any(map(is_time, cells))]

    def mostly(place: int, words: bool) -> bool:
        tests = (bool(meanings(cells[place]) & {"call", "put"}) if words else is_time(cells[place]) for cells in head)
        return Counter(tests)[True] * 2 >= len(head)

    places = range(len(rows[0][1]))
    numeric, kind = (
        [place for place in places if mostly(place, False)],
        next((p for p in places if mostly(p, True)), None),
    )
    if len(numeric) > 2 and [cells[numeric[0]] for cells in head] == [str(count) for count in range(len(head))]:
        del numeric[0]  # an index
    if len(numeric) > 3 and len(rows) == 1:
        return Table([Record(rows[0][0], rows[0][1][place]) for place in numeric])
    last_two = [[cells[place] for cells in head] for place in numeric[-2:]]
    doubled = len(numeric) > 2 and _could_only_be_prices(last_two[0])
    noise = numeric.pop() if doubled and _is_far_smaller(*last_two[::-1]) else None
    if not 1 <= len(numeric) <= 3 or (doubled and noise is None):
        raise FileError(
            f"There are {len(numeric) + (noise is not None)} columns of numbers, and no header to tell them apart. "
            "Put a line such as “strike, maturity, price” above them."
        )
    *terms, price = numeric
    near = [could_be_strikes([cells[place] for cells in head], spot) for place in terms]
    if near == [False, True]:
        terms.reverse()
    strike, maturity = (*terms, None, None)[:2]
    if near == [False] and spot > NEAR and all(_is_short(cells[terms[0]]) for cells in head):
        strike, maturity = None, strike
    if terms:
        names = {strike: "strike", maturity: "maturity", price: "price"}
        read_as = [names[place] for place in numeric] + ["standard error"] * (noise is not None)
        report.note(f"With no header, the columns were read as {', '.join(read_as)}.")
    others = strike, maturity, kind, noise
    return Table([Record(line, cells[price], *(cell_at(cells, place) for place in others)) for line, cells in rows])


def _could_only_be_prices(cells: list[str]) -> bool:
    """Maturities repeat, or are round, or are short. A column that is none of these stands where they would."""
    ragged = sum(bool(re.search(r"[.,]\d\d+$", cell)) and not cell.endswith(_QUARTERS) for cell in cells)
    return len(set(cells)) == len(cells) < 2 * ragged and max(map(_size, cells)) > _LONG_YEARS


def _is_far_smaller(cells: list[str], others: list[str]) -> bool:
    return median(map(_size, cells)) < median(map(_size, others)) / 4


def _size(cell: str) -> float:
    return min((abs(value) for value in readings(cell) if not math.isnan(value)), default=0.0)


def _is_short(cell: str) -> bool:
    """Whether a cell reads as a usual maturity."""
    return not is_number(cell) or any(0 < value <= 10 for value in readings(cell))
