"""Which columns of a pricer's table hold the prices and their terms: by their names, or else by their values."""

import math
import re
from collections.abc import Mapping
from statistics import median

from vgcore.files.cells.number_text import is_number, readings, typed_readings
from vgcore.files.chain.contracts import kind_of
from vgcore.files.errors import FileError
from vgcore.files.report import Report, listed, quoted
from vgcore.files.tables.table import Table
from vgcore.files.vocabulary import meanings, words_of

_TERMS = ("strike", "maturity", "days", "type", "price", "call", "put", "standard_error")
INPUTS = ("sigma", "nu", "theta", "spot", "rate", "dividend")  # which a row may state for itself
PRICER_ROLES = (*_TERMS, *INPUTS)
_GREEK = {"σ": "sigma", "ν": "nu", "θ": "theta"}
_FAILED = re.compile(r"(?i)[-+]?(?:nan|inf|infinity|na|none|null|#\w+[!?]?)")  # what a pricer prints for no number
PRICES = ("price", "call", "put")
_STANDARD_ERROR = re.compile(r"\b(?:s ?e|sem|(?:st|std|standard) ?err(?:or)?s?)\b")
_A_TIMING = re.compile(r"elapsed|took|\b(?:cpu|wall|run|exec\w*|comput\w*) ?time|\b(?:time|in) [mµ]?s(?:ec\w*)?$")
_RIVALS = (("maturity", "days"), ("price", "call"), ("price", "put"))


def is_cell_value(cell: str) -> bool:
    """Return whether a cell is a number, perhaps with a standard error, or a time such as 3m."""
    cell = cell.partition("±")[0]
    return is_number(cell) or (cell[:1].isdigit() and not all(map(math.isnan, typed_readings(cell, "years"))))


def time_unit(name: str) -> str:
    """Return the first letter of the unit of time that a name states, or "" if it states none."""
    words = words_of(name)
    said = {f"{word.removesuffix('s')}s" for word in words}.union(*map(meanings, words))
    return next((unit[0] for unit in ("days", "weeks", "months", "years") if unit in said), "")


def role_of(name: str) -> str | None:
    """Return the role of a column name. It is "" for a known name with no role, and None for an unknown name."""
    if _STANDARD_ERROR.search(" ".join(words_of(name))) or name in ("±", "+/-"):
        return "standard_error"
    found = set(meanings(name)) or {meaning for word in words_of(name) for meaning in meanings(word)}
    is_price = bool(found & {"price", "close", "last"})
    if "strike" in found:
        return "strike"
    if _A_TIMING.search(" ".join(words_of(name))) or ("working" in found and ("error" in name.lower() or not is_price)):
        return ""
    if found & {"maturity", "expiry", "time"} or time_unit(name):
        return "days" if time_unit(name) == "d" else "maturity"
    if "type" in found and not is_price:
        return "type"
    if meanings(name) & {"spot", "rate", "dividend"}:
        return ""
    if found & {"call", "put"}:
        return "call" if "call" in found else "put"
    return "price" if is_price else "" if meanings(name) else None


def near_spot(cells: list[str], spot: float, factor: float = 4) -> bool:
    """Return whether most of the cells are within a factor of the spot, as strikes are."""
    gaps = [min((abs(math.log(value / spot)) for value in readings(cell) if value > 0), default=9) for cell in cells]
    return bool(cells) and median(gaps) < math.log(factor)


def pricer_columns(table: Table, columns: Mapping[str, str], spot: float, report: Report) -> dict[str, int]:
    """Return the position of each role. The caller's choices replace what was detected, and "" leaves a role unused."""
    columns = {role: name for role, name in columns.items() if role in PRICER_ROLES and name in ("", *table.headers)}
    chosen = table.chosen(columns, PRICER_ROLES)
    is_named = any(role_of(name) is not None for name in table.names)
    found = _by_name(table) if is_named else _by_values(table, spot)
    displaced = {*columns, *(role for pair in _RIVALS for role in pair if chosen.keys() & set(pair))}
    positions = {role: at for role, at in found.items() if role not in displaced and at not in chosen.values()} | chosen
    lack = f"no known header among {listed(filter(None, table.names))}" if any(table.names) else "no header"
    if not found and not positions.keys() & PRICES:
        raise FileError(f"There are several columns of numbers, and {lack} to tell them apart. Say what each holds.")
    if not positions.keys() & PRICES:
        raise FileError("No column holds prices. Head one with “price”, “call” or “put”, or say which it is.")
    if not is_named and len(positions) > 1 and not columns:
        in_order = sorted(positions, key=positions.__getitem__)
        report.note(f"With {lack}, the columns were read as {', '.join(in_order).replace('_', ' ')}.")
    if any(table.names) and set(_price_columns(table)) - set(positions.values()):
        used = " and ".join(quoted(table.headers[positions[role]]) for role in PRICES if role in positions)
        report.warn(f"The prices are those under {used}. The others are not checked. Pick one in “What was read”.")
    if "maturity" in positions and not columns and meanings(table.names[positions["maturity"]]) == {"time"}:
        report.warn("The time was read as the maturity. If it is how long your pricer ran, switch that column off.")
    return positions


def _price_columns(table: Table) -> list[int]:
    """Return the named columns that could hold prices, the likeliest first."""
    roles = {at: role_of(name) for at, name in enumerate(table.names) if name and table.holds(at, is_cell_value)}
    named, unknown = ([at for at, role in roles.items() if role in wanted] for wanted in (PRICES, [None]))
    return [at for at in named + unknown if not table.counts_rows(at)]


def _by_name(table: Table) -> dict[str, int]:
    roles = list(map(role_of, table.names))
    found = {role: roles.index(role) for role in _TERMS if role in roles and role != "price"}
    if found.keys() & PRICES:
        found.pop("type", None)
    elif candidates := _price_columns(table):
        found["price"] = candidates[0]
    elif "price" in roles:  # which holds no numbers, as the reader will say
        found["price"] = roles.index("price")
    for at, name in enumerate(table.names):
        for role in {_GREEK.get(name.lower(), name.lower()), *meanings(name)}.intersection(INPUTS):
            if at not in found.values() and table.holds(at, is_number):
                found.setdefault(role, at)
    if found.keys() >= {"call", "put"}:  # each has its own standard errors, or neither has any
        found.pop("standard_error", None)
        errors = [at for at, role in enumerate(roles) if role == "standard_error"]
        errors_of_each = errors if len(errors) > 1 else []
        for kind, at in zip(sorted(("call", "put"), key=found.__getitem__), errors_of_each, strict=False):
            found[f"{kind}_error"] = at
    return found


def _by_values(table: Table, spot: float) -> dict[str, int]:
    """Guess roles from values. The price is last, after the strike and maturity in either order. A kind is anywhere."""
    places = range(len(table.names))
    numeric = [at for at in places if table.holds(at, is_cell_value) or _has_only_failures(table, at)]
    cannot_be_a_term = table.sample[0][1][0] == "0" or len(numeric) > 3 or any(table.names)  # as 1, 2, 3 could
    if len(numeric) > 1 and table.counts_rows(0) and cannot_be_a_term:
        del numeric[0]
    kinds = [at for at in places if at not in numeric and table.holds(at, kind_of)]
    found = {"type": kinds[0]} if kinds else {}
    last_two = [table.sampled(at) for at in numeric[-2:]]
    if len(numeric) > 2 and last_two[1] and _could_only_be_prices(last_two[0]):
        if not median(map(_size, last_two[1])) < median(map(_size, last_two[0])) / 4:
            return {}
        found["standard_error"] = numeric.pop()
    if not 1 <= len(numeric) <= 3:
        return {}
    *terms, found["price"] = numeric
    near = [near_spot(table.sampled(at), spot) for at in terms]
    are_short = near == [False] and spot > 4 and all(_size(cell) <= 10 for cell in table.sampled(terms[0]))
    names = ("maturity", "strike") if near == [False, True] or are_short else ("strike", "maturity")
    return found | dict(zip(names, terms, strict=False))


def _has_only_failures(table: Table, at: int) -> bool:
    """Return whether the last column, beside at most a strike and a maturity, holds only such things as NaN."""
    is_last = at == len(table.names) - 1
    return is_last and at <= 2 and all(at < len(cells) and _FAILED.fullmatch(cells[at]) for _, cells in table.sample)


def _could_only_be_prices(cells: list[str]) -> bool:
    """Return whether the cells cannot be maturities, because they do not repeat and are neither round nor small."""
    ragged = sum(bool(re.search(r"[.,]\d\d+$", cell)) and not re.search(r"[.,](25|5|75)?0*$", cell) for cell in cells)
    return len(set(cells)) == len(cells) < 2 * ragged and max(map(_size, cells)) > 5


def _size(cell: str) -> float:
    return min((abs(value) for value in readings(cell.partition("±")[0]) if not math.isnan(value)), default=0.0)
