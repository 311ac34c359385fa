"""Rows that lie another way, turned into a table with one price a row."""

import re
from itertools import zip_longest

from vgcore.files.cells.number_text import is_number
from vgcore.files.formats.sheet import Row
from vgcore.files.pricer.columns import is_cell_value, near_spot, role_of, time_unit


def one_price_a_row(rows: list[Row], spot: float) -> list[Row]:
    """The rows may be a list of prices, a table on its side, or have a price for each strike and maturity."""
    if len(rows) > 1 and list(filter(None, rows[0][1])) == [str(count) for count in range(len(rows[1][1]) - 1)]:
        rows = [(line, cells[1:]) for line, cells in rows[1:]]  # the numbers that pandas gives to columns and rows
    if _lies_on_its_side([cells for _, cells in rows], spot):
        columns = map(list, zip_longest(*(cells for _, cells in rows), fillvalue=""))
        return [(rows[-1][0] * any(map(is_cell_value, cells)), cells) for cells in columns]  # a header is line 0
    for start, (_, (corner, *rim)) in enumerate(rows[:30]):
        rim = [top.rpartition("=")[2].strip() for top in rim]
        tops = list(filter(None, rim))
        is_corner = not is_cell_value(corner) and role_of(corner) not in ("call", "put")
        if is_corner and len(tops) > 1 and all(map(is_cell_value, tops)) and (body := rows[start + 1 :]):
            if not is_cell_value(body[0][1][0]):
                break
            time = {"d": "days", "w": "weeks", "m": "months"}.get(time_unit(corner), "maturity")
            strikes_across = near_spot(tops, spot) and not near_spot([cells[0] for _, cells in body], spot)
            header = [time, "strike", "price"] if strikes_across else ["strike", time, "price"]
            cells = ((at, side, *pair) for at, (side, *prices) in body for pair in zip(rim, prices, strict=False))
            return [(0, header), *((at, [side, top, price]) for at, side, top, price in cells if top and price)]
        if any(map(is_cell_value, (corner, *rim))) or (any(map(role_of, rim)) and role_of(corner) is not None):
            break
    return rows


def _lies_on_its_side(rows: list[list[str]], spot: float) -> bool:
    firsts, top = [cells[0] for cells in rows[:5]], rows[0]
    if len(rows) > 4 or not all(is_cell_value(cell) for cells in rows for cell in cells[1:] if cell):
        return False
    if not any(map(is_cell_value, firsts)):
        roles = set(map(role_of, firsts))
        return bool(roles & {"strike", "maturity", "days"}) or (
            len(rows) == 1 and len(top) > 2 and roles <= {"price", None}
        )
    if not all(map(is_number, firsts)) or len(top) == 1:
        return False
    if len(rows) == 1:  # a list of prices, unless it starts with an option's terms
        return len(top) > 4 or not any(
            near_spot([cell], spot) and not re.search(r"[.,]\d\d+[1-9]", cell) for cell in top[:2]
        )

    def are_strikes(cells: list[str]) -> bool:
        return all(near_spot([cell], spot, 2.01) for cell in cells)

    return len(top) > 4 or (are_strikes(top) and not are_strikes(firsts))
