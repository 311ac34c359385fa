"""What a single cell looks like, before its column is known."""

from vgcore.files.cells.date_text import is_date
from vgcore.files.cells.number_text import is_number

_BLANKS = frozenset(
    ("", ".", "-", "--", "---", "–", "—", "na", "n/a", "n.a.", "nan", "nat", "nd", "n/d", "null", "none")
)


def is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell)


def is_blank(cell: str) -> bool:
    """Whether the cell is empty, or holds one of the signs that stand for a missing value."""
    return cell.casefold() in _BLANKS or cell.startswith("#N/A")
