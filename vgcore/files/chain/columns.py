"""Which columns of a table hold the parts of an option quote."""

import re
from collections.abc import Mapping

import numpy as np

from vgcore.files.cells.date_text import could_be_date, is_date
from vgcore.files.cells.dates import loose_dates
from vgcore.files.cells.number_text import is_number, readings
from vgcore.files.chain.contracts import kind_of, parse_contract
from vgcore.files.chain.quote_columns import quote_columns, terms_of_puts, without_side
from vgcore.files.chain.records import CHAIN_ROLES, SIDES
from vgcore.files.errors import FileError, Remedy
from vgcore.files.report import Report, listed, quoted
from vgcore.files.tables.table import Table
from vgcore.files.types import Floats
from vgcore.files.vocabulary import fold, meanings, words_of

_RATE = re.compile("riskfree|interestrate|zerorate|discountrate|^rfr$")
_TENOR = re.compile(r"(?i)[\d.]+ ?(?:d|w|m|y|days?|weeks?|months?|years?|yrs?)")
_TICKER = re.compile(r"[$^]?[^\W\d_]+(?:[./-][^\W\d_]+)?")
_OTHER_UNITS = frozenset(("months", "month", "weeks", "week", "monate", "mois", "meses", "mesi"))
_NOT_UNITS_ALONE = ("y", "d", "year")


def chain_columns(table: Table, columns: Mapping[str, str], report: Report) -> dict[str, int]:
    """Return the position of each role. The caller's choices replace what was detected."""
    chosen = table.chosen(columns, CHAIN_ROLES)
    free = [index for index in range(len(table.names)) if index not in chosen.values()]
    found = _plain_roles(table, free) | quote_columns(table, free, chosen, report)
    unwanted = {role for role, header in columns.items() if not header}
    if not chosen.keys() & {"maturity", "days"}:
        found |= time_column(table, free, guess_unit="maturity" not in unwanted)
    found |= terms_of_puts(table, found | chosen)
    positions = {role: at for role, at in found.items() if role not in unwanted and at not in chosen.values()} | chosen
    _check_complete(table, positions)
    return positions


def is_chain(table: Table) -> bool:
    return bool(table.called("strike")) or any(table.holds(index, parse_contract) for index in table.called("contract"))


def _plain_roles(table: Table, free: list[int]) -> dict[str, int]:
    available = set(free)

    def called(*names: str) -> list[int]:
        found = [index for name in names for index in table.called(name) if index in available]
        is_term = not {"strike", "expiry"}.isdisjoint(names)  # which may be headed "Call strike"
        return found or [at for at in free if is_term and names[0] in meanings(without_side(table.names[at]))]

    tickers = set(called("ticker"))
    expiries = [index for index in called("expiry", "maturity") if table.holds(index, could_be_expiry)]
    # A time of creation is the snapshot's if all rows were made together. Otherwise it is when each was listed.
    snapshots = [at for at in called("created") if len(set(loose_dates(table.sampled(at), False).tolist())) == 1]
    candidates = {
        "strike": called("strike"),
        "expiry": expiries or [index for index in called("expiry") if not table.holds(index, is_number)],
        "type": [index for index in called("type") + free if index not in tickers and table.holds(index, _is_kind)],
        "contract": [index for index in free if table.holds(index, parse_contract)],
        "date": [index for index in called("date") + snapshots if table.holds(index, could_be_expiry)],
        "traded": called("traded"),
        "underlying": [index for index in called("ticker", "spot") if table.holds(index, _TICKER.fullmatch)],
        **{role: [i for i in called(role) if table.holds(i, is_number)] for role in ("spot", "rate", "dividend")},
    }
    candidates["rate"] += [i for i in free if _RATE.search(fold(table.names[i][:200])) and table.holds(i, is_number)]
    # A price of the underlying that differs from row to row may be each expiry's forward.
    candidates["spot"].sort(key=lambda index: len(set(table.sampled(index))) > 1)
    return {role: found[0] for role, found in candidates.items() if found}


def _is_kind(cell: str) -> bool:
    return len(cell) < 24 and not any(map(str.isdigit, cell)) and bool(kind_of(cell))


def _check_complete(table: Table, positions: Mapping[str, int]) -> None:
    among = f"among {listed(table.headers, 12)}"
    if not positions.keys() & {"strike", "contract"}:
        raise FileError(f"No column of strikes was found {among}.", remedy=Remedy("Choose it with {}.", "strike"))
    if not any(side.has_prices(positions) for side in SIDES.values()):
        raise FileError(
            f"No option prices were found {among}.",
            remedy=Remedy("Choose them with {}, or with {} and {}.", "price", "bid", "ask"),
        )


def could_be_expiry(cell: str) -> bool:
    """Return whether a cell is a date, or a number that can be read as one and is too large for a time to expiry."""
    return is_date(cell) or (could_be_date(cell) and readings(cell)[0] > 20_000)


def time_column(table: Table, free: list[int], *, guess_unit: bool) -> dict[str, int]:
    """Find the `free` column of times to expiry, as "maturity" (years) or "days". One that states its unit wins.

    If none states a unit, the role is "time", until `role_by_size` has seen the rows that count.
    """
    unitless = []
    for index in free:
        name = table.names[index]
        if meanings(name) & {"maturity", "expiry"} and table.holds(index, _TENOR.fullmatch):
            return {"maturity": index}
        if not table.holds(index, is_number) or table.holds(index, could_be_expiry):
            continue
        if _OTHER_UNITS.intersection(words_of(name)):
            continue
        if role := _role_by_name(name):
            return {role: index}
        if meanings(name) & {"maturity", "expiry"}:
            unitless.append(index)
    return {"time": unitless[0]} if unitless and guess_unit else {}


def _role_by_name(name: str) -> str | None:
    """Return "maturity" or "days" if a name states its unit, as "Maturity (days)" and "DTE" do, and otherwise None."""
    of_whole = meanings(name)
    of_words = {meaning for word in words_of(name) for meaning in meanings(word)}
    names_a_time = bool((of_whole | of_words) & {"maturity", "expiry"})
    for unit, role in (("years", "maturity"), ("days", "days")):
        if (names_a_time and unit in of_words) or (unit in of_whole and name.lower() not in _NOT_UNITS_ALONE):
            return role
    return None


def role_by_size(name: str, values: Floats, report: Report) -> str:
    header, longest = quoted(name), values.max(initial=0)
    if longest > 30:
        report.warn(f"Column {header} goes up to {longest:g}, so it was read as days.")
        return "days"
    if not values.size or np.any(values % 1):
        return "maturity"
    if longest <= 3:
        report.warn(f"Column {header} was read as years.")
        return "maturity"
    raise FileError(
        f"Column {header} is ambiguous: its whole numbers, up to {longest:g}, could be days or years.",
        remedy=Remedy("Choose it with {} if they are days, or with {} if they are years.", "days", "maturity"),
    )
