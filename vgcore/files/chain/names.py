"""The dates in the name of a file or a sheet."""

import re
from contextlib import suppress

import numpy as np

from vgcore.files.cells.column import Column
from vgcore.files.cells.dates import read_dates
from vgcore.files.errors import FileError
from vgcore.files.report import Report

_DATE = re.compile(
    r"""(?<!\d)(?=(
        \d{4}-\d\d?-\d\d? | \d\d?-\d\d?-\d{4} | (?:19|20)\d{6}        # 2024-06-21, 21-06-2024, 20240621
        | \d\d?-?[^\W\d]{3,9}-?(?:\d{4}|\d\d)                         # 21-Jun-2024, 21JUN24
        | (?<![^\W\d])[^\W\d]{3,9}-?\d\d?-\d{4}                       # June-21-2024
    )(?!\d))""",
    re.VERBOSE,
)


def dates_in_name(name: str, day_first: bool | None) -> list[np.datetime64]:
    """Earliest first. One whose order of day and month is in doubt is passed over."""
    dates, end = set(), 0
    for match in _DATE.finditer(re.sub(r"[\W_]+", "-", name[:255])):
        if match.start() < end:
            continue
        with suppress(FileError):
            (date,), _ = read_dates(Column("", [0], [match[1]]), day_first, Report(""), series=False)
            if not np.isnat(date):
                dates.add(date)
                end = match.end(1)
    return sorted(dates)
