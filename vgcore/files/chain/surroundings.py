"""What is stated outside a chain's table: in the lines above its header, or in the name of its file or sheet."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

import numpy as np

from vgcore.files.cells.column import Column, is_value
from vgcore.files.cells.date_text import is_date
from vgcore.files.cells.dates import loose_dates
from vgcore.files.cells.number_text import is_number
from vgcore.files.errors import FileError
from vgcore.files.tables.table import Table
from vgcore.files.vocabulary import meanings

_LABELLED = re.compile(r"([^\d:=：]{1,40})[:=：]\s*(.+)|(?:.{0,80}\s)?(as of)\s+(.+)", re.IGNORECASE)
_TITLE = re.compile(r"(?!.*(?:exp|matur)).{1,120}\s(?:on|at|for|dated)\s+(.+)", re.IGNORECASE)
_DATE = re.compile(
    r"""(?<!\d)(?=(
        \d{4}-\d\d?-\d\d? | \d\d?-\d\d?-\d{4} | (?:19|20)\d{6}        # 2024-06-21, 21-06-2024, 20240621
        | \d\d?-?[^\W\d]{3,9}-?(?:\d{4}|\d\d)                         # 21-Jun-2024, 21JUN24
        | (?<![^\W\d])[^\W\d]{3,9}-?\d\d?-\d{4}                       # June-21-2024
    )(?!\d))""",
    re.VERBOSE,
)


def stated_date(table: Table, meaning: str) -> Column | None:
    """Return the "date" or "expiry" stated above the table, as a one-cell column. An unlabelled one is the "date"."""
    dated = [fact for fact in _preamble_cells(table) if is_date(fact.cells[0])]
    found = [fact for fact in dated if meaning in meanings(fact.header)]
    if meaning == "date":
        found += [fact for fact in dated if not fact.header and _is_bare_date(fact.cells[0])]
    return next(iter(found), None)


def _is_bare_date(text: str) -> bool:
    return text[:4].rstrip(" ,.-/").isalnum() and "exp" not in text.lower()


def stated_spot(table: Table) -> Column | None:
    """Return a labelled spot or last price above the table, or the number after the name in CBOE's older downloads."""
    numbers = [fact for fact in _preamble_cells(table) if is_number(fact.cells[0])]
    found = [fact for name in ("spot", "last", "close", "price") for fact in numbers if name in meanings(fact.header)]
    return next(iter(found or [fact for fact in numbers if re.fullmatch(r"\^?[A-Z.]+ \(.+\)", fact.header)]), None)


def _preamble_cells(table: Table) -> Iterator[Column]:
    """Yield each preamble cell as a column, headed by its text before a colon or the cell to its left or above."""
    for (line_above, above), (line, cells) in pairwise([(0, []), *table.preamble]):
        if line_above == line - 1 and len(above) > 1 and not any(map(is_value, above)):
            yield from (Column(label, [line], [cell]) for label, cell in zip(above, cells[:32], strict=False))
        for before, cell in zip(["", *cells], cells[:32], strict=False):
            if match := _LABELLED.fullmatch(cell[:200]):
                yield Column(match[1] or match[3], [line], [match[2] or match[4]])
            elif (title := _TITLE.fullmatch(cell[:200])) and is_date(title[1]) and not is_date(cell):
                yield Column("as of", [line], [title[1]])
            elif cell:
                yield Column(before, [line], [cell])


def dates_in_name(name: str, day_first: bool | None) -> list[np.datetime64]:
    """Return the dates in a file's or sheet's name, earliest first. One with an ambiguous day and month is skipped."""
    dates, end = set(), 0
    for match in _DATE.finditer(re.sub(r"[\W_]+", "-", name[:255])):
        if match.start() < end:
            continue
        with suppress(FileError):
            if not np.isnat(date := loose_dates([match[1]], day_first)[0]):
                dates.add(date)
                end = match.end(1)
    return sorted(dates)
