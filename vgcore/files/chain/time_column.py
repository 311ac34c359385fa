"""The column that gives the time to expiry as a number, and whether it counts days or years."""

import numpy as np

from vgcore.files.arrays import Floats
from vgcore.files.cells.date_text import could_be_date, is_date
from vgcore.files.cells.number_text import is_number, readings
from vgcore.files.errors import FileError, Remedy
from vgcore.files.phrases import quoted
from vgcore.files.report import Report
from vgcore.files.tables.table import Table
from vgcore.files.vocabulary import meanings, words_of

_OTHER_UNITS = frozenset(("months", "month", "weeks", "week", "monate", "mois", "meses", "mesi"))
_NOT_UNITS_ALONE = ("y", "d", "year")


def could_be_expiry(cell: str) -> bool:
    """A date, or a number too large to be a time to expiry that can be read as one."""
    return is_date(cell) or (could_be_date(cell) and readings(cell)[0] > 20_000)


def time_column(table: Table, free: list[int], *, guess_unit: bool) -> dict[str, int]:
    """One of the `free` columns as "maturity" (years) or as "days", if any will do. A stated unit comes first.

    Without one its role is "time", until `role_by_size` has seen the rows that count.
    """
    unitless = []
    for index in free:
        name = table.names[index]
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
    """A name states its unit beside a word for the time, as in "Maturity (days)", or alone, as in "DTE"."""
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
