"""The columns that hold prices, bids and asks, and whether each is of calls or of puts."""

import re
from collections.abc import Collection, Mapping

from vgcore.files.cells.number_text import is_number
from vgcore.files.chain.contracts import kind_of
from vgcore.files.chain.records import LONG, SIDES, TERMS
from vgcore.files.report import Report
from vgcore.files.tables.table import Table
from vgcore.files.vocabulary import meanings, words_of

_QUOTE_ROLES = frozenset(role for side in SIDES.values() for role in side.roles)
_PARTS = ("bid", "ask", "price", "close", "last")  # of the three prices, the earlier is preferred
_QUALIFIER = re.compile(r"\d*(?:am|pm)?|eod|best|nbbo|px|price|premium|quote|opt|option|clos\w+|last|current|usd|eur")
"""Words beside "bid" or "ask" that only say when or where it was quoted. Others make it a size or a volatility."""


def quote_columns(table: Table, free: list[int], chosen: Mapping[str, int], report: Report) -> dict[str, int]:
    """Return the positions of the prices, bids and asks: one set for a long table, or one for each side."""
    parts = {index: part for find in (_quote_part, _qualified_part) for index in free if (part := find(table, index))}
    sides = _sides(table, parts)
    if _is_unlabelled_pair(table, parts, sides):
        middle = table.called("strike")[0]
        sides = {index: "call" if index < middle else "put" for index in parts}
        report.note("The quotes left of the strike were taken as calls, and those right of it as puts.")
    found: dict[str, int] = {}
    for part in _PARTS:
        for index in (index for index in parts if parts[index] == part):
            side = SIDES[sides[index]]
            found.setdefault({"bid": side.bid, "ask": side.ask}.get(part, side.price), index)
    closes = [index for index in parts if parts[index] == "close"]
    if closes and found.get(LONG.price) in table.called("settled") and LONG.price not in chosen:
        found["close"] = closes[0]
    displaced = _displaced(found, chosen)
    return {role: index for role, index in found.items() if role not in displaced}


def _displaced(found: Mapping[str, int], chosen: Mapping[str, int]) -> set[str]:
    """Return the roles to drop. A table is long or side by side, and a chosen price outranks a detected bid and ask."""
    long = set(LONG.roles)
    deciding = chosen.keys() & _QUOTE_ROLES or found.keys() & _QUOTE_ROLES
    displaced = long if deciding - long else set(_QUOTE_ROLES - long)
    for side in SIDES.values():
        if side.price in chosen and side.bid not in chosen and side.ask not in chosen:
            displaced |= {side.bid, side.ask}
    return displaced


def _quote_part(table: Table, index: int) -> str:
    """Return which of `_PARTS` the column's name means, ignoring "call" and "put", or "" if it means none."""
    name = table.names[index]
    for part in _PARTS:
        if part in meanings(name) or (kind_of(name) and part in meanings(without_side(name))):
            return part
    return "price" if meanings(name) & {"call", "put"} and table.holds(index, is_number) else ""


def _qualified_part(table: Table, index: int) -> str:
    """Return "bid" or "ask" for a name such as "bid_1545" or "Closing ask", and otherwise ""."""
    words = [word.rstrip("0123456789") for word in words_of(table.names[index]) if not kind_of(word)]
    rest = [word for word in words if not _QUALIFIER.fullmatch(word)]
    return next((part for part in ("bid", "ask") if len(rest) == 1 and part in meanings(rest[0])), "")


def terms_of_puts(table: Table, positions: Mapping[str, int]) -> dict[str, int]:
    """Return the calls' and the puts' positions of each term that a side-by-side table has two columns for."""
    calls, puts = ([positions[role] for role in SIDES[kind].roles if role in positions] for kind in ("call", "put"))
    found = {}
    for role in (*TERMS, "time") if calls and puts else ():
        name = without_side(table.names[positions[role]]) if role in positions else None
        twins = [index for index, other in enumerate(table.names) if without_side(other) == name]
        if len(twins) == 2 and all(table.sampled(index) for index in twins):
            puts_first = [kind_of(table.names[index]) for index in twins] == ["put", "call"] or puts[0] < calls[0]
            found[role], found[f"put_{role}"] = twins[::-1] if puts_first else twins
    return found


def without_side(name: str) -> str:
    """Return a column's name without "call" or "put", and without the ".1" that pandas adds to a repeat."""
    return " ".join(word for word in words_of(re.sub(r"\.\d$", "", name)) if not kind_of(word))


def _sides(table: Table, columns: Collection[int]) -> dict[int, str]:
    """Return each column's kind, from its name, or the label above it, or the "Calls" and "Puts" symbol columns."""
    labels = list(map(kind_of, table.groups))
    if not {"call", "put"} <= set(labels):
        labels = _marked_sides(table)
    own = {index: kind_of(table.names[index]) for index in columns}
    # "Achat" and "Venta" on their own are a bid and an ask, not a call and a put.
    quotes = {*table.called("bid"), *table.called("ask")}
    return {index: own[index] if own[index] and index not in quotes else labels[index] for index in columns}


def _marked_sides(table: Table) -> list[str]:
    """Return each column's kind. A symbol column marks its side of the strike, or the columns up to the next one."""
    width = len(table.names)
    markers = [index for side in ("call", "put") for index in table.called(side)[:1]]
    markers = sorted(index for index in markers if not table.holds(index, is_number))
    if len(markers) < 2:
        return [""] * width
    middle = next((index for index in table.called("strike") if markers[0] < index < markers[1]), markers[1])
    left, right = (kind_of(table.names[index]) for index in markers)
    return [left] * middle + [right] * (width - middle)


def _is_unlabelled_pair(table: Table, parts: Mapping[int, str], sides: Mapping[int, str]) -> bool:
    """Return whether the same quote columns stand on both sides of the strike, with nothing to tell them apart."""
    strikes = table.called("strike")
    if not strikes or len(set(sides.values())) > 1:
        return False
    left = {part for index, part in parts.items() if index < strikes[0]}
    return bool(left) and left == {part for index, part in parts.items() if index > strikes[0]}
