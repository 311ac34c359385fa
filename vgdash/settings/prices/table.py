"""From text or a workbook to one record for each price, whichever way the table is laid out."""

import re
from collections.abc import Iterator

from vgcore.auditing import MOST_PRICES
from vgcore.files import FileError
from vgcore.files.cells.looks import is_value
from vgcore.files.cells.number_text import is_number
from vgcore.files.formats.sheet import Row, Sheet
from vgcore.files.formats.source import open_sheets
from vgcore.files.phrases import quoted
from vgcore.files.report import Report
from vgcore.files.vocabulary import meanings, words_of
from vgdash.settings.prices.printed import labelled_rows, without_code, without_margins
from vgdash.settings.prices.records import Record, Table, cell_at, could_be_strikes, is_time
from vgdash.settings.prices.unnamed import by_position

TOO_MANY = f"That is more than {MOST_PRICES:,} prices, which is the most that Check takes. Keep fewer rows."
_HEAD_ROWS, _MOST_CELLS = 30, 100 * MOST_PRICES
_MOST_LINES = 5 * MOST_PRICES  # where each term of a price has a line to itself
_UNITS = {"days": "d", "weeks": "w", "months": "m", "years": "y"}
_STANDARD_ERROR = re.compile(r"\b(?:s ?e|sem|(?:st|std|standard) ?err(?:or)?s?)\b")
_PRICE_WORDS = {"price", "close", "last"}


def find_table(content: bytes, spot: float, report: Report) -> Table:
    """Columns may be named or not, and the table may lie on its side, or have a price for each strike and maturity."""
    content, margins = without_margins(without_code(content))
    records, unit = _laid_out(_rows(content, spot, report), spot, report)
    by_line = {line: iter(found) for line, found in margins.items() if found}
    return Table(
        [one._replace(standard_error=next(by_line[one.line], None)) if one.line in by_line else one for one in records],
        unit,
    )


def _laid_out(rows: list[Row], spot: float, report: Report) -> Table:
    if _lies_on_its_side(rows):
        columns = zip(*(cells for _, cells in rows), strict=True)
        rows = [(rows[-1][0], list(cells)) for cells in columns]
    headers = (place for place, (_, cells) in enumerate(rows[:_HEAD_ROWS]) if _is_header(cells) or _is_rim(cells))
    start = next(headers, None)
    if start is None:
        return by_position(rows, spot, report)
    for line, cells in rows[:start]:
        report.skip(line, "it stands above the header", " ".join(cells).strip())
    header, body = rows[start][1], rows[start + 1 :]
    return _by_name(header, body, report) if _is_header(header) else _matrix(header, body, spot)


def _rows(content: bytes, spot: float, report: Report) -> list[Row]:
    """Rows of one length, from the first sheet that has a number."""
    if labelled := labelled_rows(content, _MOST_LINES):
        if len(labelled) > MOST_PRICES + 1 or content.count(b"\n") >= _MOST_LINES:
            raise FileError(TOO_MANY)
        return labelled
    for sheet in (sheets := open_sheets(content, is_value, report)):
        rows = _split(sheet, spot)
        if any(is_number(cell) for _, cells in rows for cell in cells):
            if len(sheets) > 1:
                report.note(f"The prices are from the sheet {quoted(sheet.title)}.")
            width = max(len(cells) for _, cells in rows)
            if width * len(rows) > _MOST_CELLS:
                raise FileError(TOO_MANY)
            used = sorted({place for _, cells in rows for place, cell in enumerate(cells) if cell})
            return [(line, [cells[place] if place < len(cells) else "" for place in used]) for line, cells in rows]
    raise FileError("There is no number here. Give a price, or rows of a strike and a price.")


def _split(sheet: Sheet, spot: float) -> list[Row]:
    rows: list[Row] = []
    size = 0
    for line, cells in sheet.rows():
        size += len(cells)
        if len(rows) > MOST_PRICES + _HEAD_ROWS or size > _MOST_CELLS:
            raise FileError(TOO_MANY)
        if any(cell.strip(" -:=") for cell in cells):  # and so no rule under a header
            rows.append((line, [cell if cell == cell.strip() else cell.strip() for cell in cells]))
    if sheet.separator == " ":
        rows = [(line, [cell for cell in cells if cell]) for line, cells in rows]
        if len(rows) > 1 and _is_header(rows[0][1]) and len(rows[0][1]) == len(rows[1][1]) - 1:
            rows[0][1].insert(0, "")  # as pandas prints it, with no name over the index
    if sheet.separator == "," and len(rows) == 1 and _is_one_number(rows[0][1], spot):
        return [(rows[0][0], [",".join(rows[0][1])])]
    return rows


def _is_one_number(cells: list[str], spot: float) -> bool:
    """Whether the comma in `12,5` or `1,234.50` is part of the number, as that in `90,123.45` may not be."""
    return is_number(",".join(cells)) and ("." not in cells[-1] or not could_be_strikes(cells[:1], spot))


def _meanings(name: str) -> set[str]:
    """Those of the whole name if it has any, or else those of its words."""
    return set(meanings(name)) or {meaning for word in words_of(name) for meaning in meanings(word)}


def _role(name: str) -> str | None:
    if _STANDARD_ERROR.search(" ".join(words_of(name))) or name in ("±", "+/-"):
        return "standard_error"
    found = _meanings(name)
    if "strike" in found:
        return "strike"
    if found & {"maturity", "expiry", "years", "days", "time"} or _unit(name):
        return "maturity"
    if "type" in found and not found & _PRICE_WORDS:
        return "kind"
    return next((role for role in ("call", "put") if role in found), "price" if found & _PRICE_WORDS else None)


def _unit(name: str) -> str:
    words = words_of(name)
    said = {f"{word.removesuffix('s')}s" for word in words}.union(*map(meanings, words))
    return next((letter for unit, letter in _UNITS.items() if unit in said), "")


def _is_header(cells: list[str]) -> bool:
    return not any(map(is_time, cells)) and any(_role(cell) for cell in cells)


def _is_rim(cells: list[str]) -> bool:
    """Whether this is the top of a table with a price in every cell: a corner, and then numbers."""
    rim = [cell for cell in cells[1:] if cell]
    corner_is_kind = len(cells[0]) > 0 and bool(meanings(cells[0]) & {"call", "put"})
    return len(rim) > 1 and not is_time(cells[0]) and not corner_is_kind and all(map(is_time, rim))


def _lies_on_its_side(rows: list[Row]) -> bool:
    first = [cells[0] for _, cells in rows]
    if not 2 <= len(rows) <= 4:
        return False
    named = _is_header(first) and any(_role(cell) in ("strike", "maturity") for cell in first)
    return named or (len(rows[0][1]) > 4 and all(is_number(cell) for _, cells in rows for cell in cells))


def _by_name(header: list[str], body: list[Row], report: Report) -> Table:
    columns: dict[str | None, int] = {}
    for place, name in enumerate(header):
        columns.setdefault(_role(name), place)
    prices: dict[int, str | None] = {columns[kind]: kind for kind in ("call", "put") if kind in columns}
    spare = [
        place
        for place, name in enumerate(header)
        if name
        and (_role(name) == "price" or not meanings(name))
        and _role(name) not in ("strike", "maturity", "standard_error")
        and place not in prices
        and any(is_number(cells[place]) for _, cells in body[:_HEAD_ROWS])
    ]
    if not prices:
        if not spare:
            raise FileError("No column holds prices. Head one with “price”, “call” or “put”.")
        prices = {columns["price"] if columns.get("price") in spare else spare[0]: None}
    if any(place not in prices for place in spare):
        used = " and ".join(quoted(header[place]) for place in prices)
        report.note(f"The prices are those under {used}. To check another column, leave out the others.")
    strike, maturity, kind = map(columns.get, ("strike", "maturity", "kind"))
    noise = [place for place, name in enumerate(header) if _role(name) == "standard_error"]
    noise_of = dict(zip(sorted(prices), noise, strict=False)) if len(noise) >= len(prices) else {}
    records = [
        Record(
            line,
            cells[place],
            cell_at(cells, strike),
            cell_at(cells, maturity),
            own_kind or cell_at(cells, kind),
            cell_at(cells, noise_of.get(place)),
        )
        for line, cells in body
        for place, own_kind in prices.items()
        if cells[place] or len(prices) == 1
    ]
    return Table(records, "" if maturity is None else _unit(header[maturity]))


def _matrix(rim: list[str], body: list[Row], spot: float) -> Table:
    strikes_across = could_be_strikes(rim[1:], spot) and not could_be_strikes([cells[0] for _, cells in body], spot)

    def records() -> Iterator[Record]:
        for line, (side, *prices) in body:
            for top, price in zip(rim[1:], prices, strict=True):
                if top and price:
                    top = top.rpartition("=")[2].strip() if "=" in top else top
                    yield Record(line, price, *((top, side) if strikes_across else (side, top)))

    return Table(list(records()), _unit(rim[0]))
