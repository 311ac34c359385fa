"""Which columns of a table hold the parts of an option quote."""

import re
from collections.abc import Mapping

from vgcore.files.cells.column import Column
from vgcore.files.cells.dates import read_dates
from vgcore.files.cells.number_text import is_number
from vgcore.files.chain.contracts import kind_of, parse_contract
from vgcore.files.chain.quote_columns import quote_columns, terms_of_puts, without_side
from vgcore.files.chain.roles import CHAIN_ROLES, SIDES
from vgcore.files.chain.time_column import could_be_expiry, time_column
from vgcore.files.errors import FileError, Remedy
from vgcore.files.phrases import listed
from vgcore.files.report import Report
from vgcore.files.tables.table import Table
from vgcore.files.vocabulary import fold, meanings

_RATE = re.compile("riskfree|interestrate|zerorate|discountrate|^rfr$")
_TICKER = re.compile(r"[$^]?[^\W\d_]+(?:[./-][^\W\d_]+)?")


def chain_columns(table: Table, columns: Mapping[str, str], report: Report) -> dict[str, int]:
    """The position of each role. The caller's choices displace whatever was detected in their stead."""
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
    snapshots = [index for index in called("created") if _is_one_moment(table.sampled(index))]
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


def _is_one_moment(cells: list[str]) -> bool:
    dates, _ = read_dates(Column("", [0] * len(cells), cells), False, Report(""), series=False)
    return len(set(dates.tolist())) == 1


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
