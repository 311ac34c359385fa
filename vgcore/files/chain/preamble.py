"""What the lines above a chain's header say: the day of the quotes, the spot and perhaps the expiry."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from vgcore.files.cells.column import Column
from vgcore.files.cells.date_text import is_date
from vgcore.files.cells.looks import is_value
from vgcore.files.cells.number_text import is_number
from vgcore.files.tables.table import Table
from vgcore.files.vocabulary import meanings

_LABELLED = re.compile(r"([^\d:=：]{1,40})[:=：]\s*(.+)|(?:.{0,80}\s)?(as of)\s+(.+)", re.IGNORECASE)
_TITLE = re.compile(r"(?!.*(?:exp|matur)).{1,120}\s(?:on|at|for|dated)\s+(.+)", re.IGNORECASE)


class _Fact(NamedTuple):
    line: int
    label: str
    value: str


def stated_date(table: Table, meaning: str) -> Column | None:
    """The "date" or the "expiry", as a column of one cell. A date on its own is the day of the quotes."""
    dated = [fact for fact in _facts(table) if is_date(fact.value)]
    found = [fact for fact in dated if meaning in meanings(fact.label)]
    if meaning == "date" and not found:
        found = [fact for fact in dated if not fact.label and fact.value[:4].rstrip(" ,.-/").isalnum()]
        found = [fact for fact in found if not re.search("exp", fact.value, re.IGNORECASE)]
    return _column(meaning, found)


def stated_spot(table: Table) -> Column | None:
    """A labelled spot or last price, or the number after the name in CBOE's older downloads."""
    numbers = [fact for fact in _facts(table) if is_number(fact.value)]
    found = [fact for name in ("spot", "last", "close", "price") for fact in numbers if name in meanings(fact.label)]
    return _column("spot", found or [fact for fact in numbers if re.fullmatch(r"\^?[A-Z.]+ \(.+\)", fact.label)])


def _column(header: str, facts: list[_Fact]) -> Column | None:
    return Column(header, [facts[0].line], [facts[0].value]) if facts else None


def _facts(table: Table) -> Iterator[_Fact]:
    """Each cell with its label, which is its text before a colon or else the cell to its left or above it."""
    for (line_above, above), (line, cells) in pairwise([(0, []), *table.preamble]):
        if line_above == line - 1 and len(above) > 1 and not any(map(is_value, above)):
            yield from (_Fact(line, *pair) for pair in zip(above, cells[:32], strict=False))
        for before, cell in zip(["", *cells], cells[:32], strict=False):
            if match := _LABELLED.fullmatch(cell[:200]):
                yield _Fact(line, match[1] or match[3], match[2] or match[4])
            elif (title := _TITLE.fullmatch(cell[:200])) and is_date(title[1]) and not is_date(cell):
                yield _Fact(line, "as of", title[1])
            elif cell:
                yield _Fact(line, before, cell)
