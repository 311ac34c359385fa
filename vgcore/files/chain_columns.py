"""Which columns of a table hold the parts of an option quote."""

from collections.abc import Collection, Mapping

from .contracts import kind_of, parse_contract
from .date_text import Form, is_date, split_date
from .errors import FileError, listed, quoted
from .number_text import is_number, readings
from .report import Report
from .table import Table
from .vocabulary import meanings, words_of

CHAIN_ROLES = (
    *("strike", "expiry", "maturity", "days", "type", "price", "bid", "ask"),
    *("call", "call_bid", "call_ask", "put", "put_bid", "put_ask"),
    *("date", "spot", "rate", "dividend", "contract"),
)
SIDES = {
    "": ("price", "bid", "ask"),
    "call": ("call", "call_bid", "call_ask"),
    "put": ("put", "put_bid", "put_ask"),
}
"""The roles of a price, a bid and an ask: in a long table, and on each side of a side-by-side one."""

_QUOTE_ROLES = frozenset(role for roles in SIDES.values() for role in roles)
_PRICE_NAMES = ("price", "close", "last")
_OTHER_UNITS = frozenset(("months", "month", "weeks", "week", "monate", "mois", "meses", "mesi"))


def chain_columns(table: Table, columns: Mapping[str, str] | None, report: Report) -> dict[str, int]:
    """The position of each role. The caller's choices displace whatever was detected in their stead."""
    chosen = table.chosen(columns, CHAIN_ROLES)
    free = [index for index in range(len(table.names)) if index not in chosen.values()]
    found = _plain_roles(table, free) | _quote_roles(table, free, chosen, report)
    unwanted = {role for role, header in (columns or {}).items() if not header}
    if not chosen.keys() & {"maturity", "days"}:
        found |= _time_role(table, free, report, optional="maturity" in unwanted)
    positions = {role: index for role, index in found.items() if role not in unwanted} | chosen
    _check_complete(table, positions)
    return positions


def is_chain(table: Table) -> bool:
    return bool(table.called("strike") or table.called("contract"))


def _plain_roles(table: Table, free: list[int]) -> dict[str, int]:
    available = set(free)

    def called(*names: str) -> list[int]:
        return [index for name in names for index in table.called(name) if index in available]

    tickers = set(called("ticker"))
    expiries = [index for index in called("expiry", "maturity") if table.holds(index, _is_expiry)]
    candidates = {
        "strike": called("strike"),
        "expiry": expiries or [index for index in called("expiry") if not table.holds(index, is_number)],
        "type": [index for index in called("type") + free if index not in tickers and table.holds(index, _is_kind)],
        "contract": [index for index in free if table.holds(index, parse_contract)],
        "date": [index for index in called("date") if table.holds(index, _is_expiry)],
        "traded": called("traded"),
        "ticker": [index for index in called("ticker", "spot") if table.holds(index, str.isalpha)],
        **{role: [i for i in called(role) if table.holds(i, is_number)] for role in ("spot", "rate", "dividend")},
    }
    return {role: found[0] for role, found in candidates.items() if found}


def _is_expiry(cell: str) -> bool:
    """A date, or a number too large to be a time to expiry that can be read as one."""
    return is_date(cell) or (split_date(cell).form != Form.NONE and readings(cell)[0] > 20_000)


def _is_kind(cell: str) -> bool:
    return len(cell) < 24 and not any(map(str.isdigit, cell)) and bool(kind_of(cell))


def _time_role(table: Table, free: list[int], report: Report, *, optional: bool) -> dict[str, int]:
    """The column that gives the time to expiry as a number, as "maturity" (years) or as "days"."""
    unitless = []
    for index in free:
        name = table.names[index]
        words = words_of(name)
        found = {meaning for word in words for meaning in meanings(word)}
        is_time = (found | meanings(name)) & {"maturity", "expiry"}
        if not table.holds(index, is_number) or table.holds(index, _is_expiry) or _OTHER_UNITS & set(words):
            continue
        for unit, role in (("years", "maturity"), ("days", "days")):
            if (is_time and unit in found) or (unit in meanings(name) and name.lower() not in ("y", "d", "year")):
                return {role: index}
        if meanings(name) & {"maturity", "expiry"}:
            unitless.append(index)
    return {_unit_by_size(table, unitless[0], report): unitless[0]} if unitless and not optional else {}


def _unit_by_size(table: Table, index: int, report: Report) -> str:
    cells = {row[index].strip() for _, row in table.rows() if index < len(row)}
    values = [min(value for value in readings(cell) if value == value) for cell in cells if is_number(cell)]
    header, longest = quoted(table.headers[index]), max(values)
    if longest > 30:
        report.note(f"Column {header} goes up to {longest:g}, so it was read as days.")
        return "days"
    if not all(value.is_integer() for value in values):
        return "maturity"
    if longest <= 3:
        report.note(f"Column {header} was read as years.")
        return "maturity"
    raise FileError(
        f"Column {header} is ambiguous: its whole numbers, up to {longest:g}, could be days or years. "
        'Choose it as the "days" column or as the "maturity" column, which is in years.'
    )


def _quote_roles(table: Table, free: list[int], chosen: Mapping[str, int], report: Report) -> dict[str, int]:
    """Prices, bids and asks: one set for a long table, or one a side."""
    parts = {index: part for index in free if (part := _quote_part(table, index))}
    sides = _sides(table, parts)
    if _is_unlabelled_pair(table, parts, sides):
        middle = table.called("strike")[0]
        sides = {index: "call" if index < middle else "put" for index in parts}
        report.note("The quotes left of the strike were taken as calls, and those right of it as puts.")
    found: dict[str, int] = {}
    for part in ("bid", "ask", *_PRICE_NAMES):
        for index in (index for index in parts if parts[index] == part):
            found.setdefault(SIDES[sides[index]][{"bid": 1, "ask": 2}.get(part, 0)], index)
    displaced = _displaced(found, chosen)
    return {role: index for role, index in found.items() if role not in displaced}


def _displaced(found: Mapping[str, int], chosen: Mapping[str, int]) -> set[str]:
    """A table is long or side by side, never both, and a chosen price outranks a detected bid and ask."""
    long = set(SIDES[""])
    deciding = chosen.keys() & _QUOTE_ROLES or found.keys()
    displaced = long if deciding - long else set(_QUOTE_ROLES - long)
    for price, bid, ask in SIDES.values():
        if price in chosen and bid not in chosen and ask not in chosen:
            displaced |= {bid, ask}
    return displaced


def _quote_part(table: Table, index: int) -> str:
    """Which of a bid, an ask or one of the prices the column's name says it is, apart from its side."""
    name = table.names[index]
    rest = " ".join(word for word in words_of(name) if not kind_of(word))
    for part in ("bid", "ask", *_PRICE_NAMES):
        if part in meanings(name) or (kind_of(name) and part in meanings(rest)):
            return part
    return "price" if meanings(name) & {"call", "put"} and table.holds(index, is_number) else ""


def _sides(table: Table, columns: Collection[int]) -> dict[int, str]:
    """From each column's own name, else the label above it, else the "Calls" and "Puts" symbol columns."""
    labels = list(map(kind_of, table.groups))
    if not {"call", "put"} <= set(labels):
        labels = _marked_sides(table)
    own = {index: kind_of(table.names[index]) for index in columns}
    # "Achat" and "Venta" on their own are a bid and an ask, not a call and a put.
    quotes = {*table.called("bid"), *table.called("ask")}
    return {index: own[index] if own[index] and index not in quotes else labels[index] for index in columns}


def _marked_sides(table: Table) -> list[str]:
    """A symbol column marks its side of the strike, or else the columns up to the next symbol column."""
    width = len(table.names)
    markers = [index for side in ("call", "put") for index in table.called(side)[:1]]
    markers = sorted(index for index in markers if not table.holds(index, is_number))
    if len(markers) < 2:
        return [""] * width
    middle = next((index for index in table.called("strike") if markers[0] < index < markers[1]), markers[1])
    left, right = (kind_of(table.names[index]) for index in markers)
    return [left] * middle + [right] * (width - middle)


def _is_unlabelled_pair(table: Table, parts: Mapping[int, str], sides: Mapping[int, str]) -> bool:
    """Whether the same quote columns stand on both sides of the strike, with nothing to tell them apart."""
    strikes = table.called("strike")
    if not strikes or len(set(sides.values())) > 1:
        return False
    left = {part for index, part in parts.items() if index < strikes[0]}
    return bool(left) and left == {part for index, part in parts.items() if index > strikes[0]}


def _check_complete(table: Table, positions: Mapping[str, int]) -> None:
    among = f"among {listed(table.headers, 12)}"
    if not positions.keys() & {"strike", "contract"}:
        raise FileError(f"No column of strikes was found {among}. Choose the strike column.")
    if not any(price in positions or {bid, ask} <= positions.keys() for price, bid, ask in SIDES.values()):
        raise FileError(f"No option prices were found {among}. Choose a price column, or a bid and an ask.")
