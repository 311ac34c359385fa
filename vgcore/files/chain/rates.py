"""Interest rates and dividend yields, which files give as fractions or in percent."""

import re
from collections.abc import Mapping

import numpy as np

from vgcore.files.arrays import Floats, Mask
from vgcore.files.cells.column import Column
from vgcore.files.cells.numbers import NumberReader
from vgcore.files.errors import FileError
from vgcore.files.phrases import quoted
from vgcore.files.report import Report

_LARGEST_FRACTION = 0.25


def read_rates(found: Mapping[str, Column], usable: Mask, numbers: NumberReader, report: Report) -> dict[str, Floats]:
    """The "rate" and "dividend" that the table gives, as fractions. A single value holds for every row.

    If any of the `usable` rows has a value, the others decide nothing.
    """
    rates: dict[str, Floats] = {}
    percent = False
    for role in ("rate", "dividend"):
        if role not in found:
            continue
        column, values = found[role], numbers.read(found[role])
        counting = usable | np.isnan(values[usable]).all()
        marked = np.array(["%" in cell for cell in column.cells]) | bool(re.search("%|pct|percent", column.header))
        percent = _is_percent(column, np.where(marked | ~counting, np.nan, values), percent, report)
        values = np.where(marked | percent, values / 100, values)
        given = np.unique(values[~np.isnan(values) & counting])
        if given.size:
            rates[role] = np.full_like(values, given[0]) if given.size == 1 else values
    return rates


def _is_percent(column: Column, unmarked: Floats, rate_is_percent: bool, report: Report) -> bool:
    sizes = np.nan_to_num(np.abs(unmarked))
    if sizes.max() > 1 or (rate_is_percent and sizes.any()):
        report.warn(f"Column {quoted(column.header)} was read as percent.")
        return True
    if sizes.max() > _LARGEST_FRACTION:
        row = int(np.argmax(sizes))
        raise FileError(
            f"In column {quoted(column.header)}, {column.place(row)} is ambiguous: it could mean "
            f"{unmarked[row]:g}% or {100 * unmarked[row]:g}%. Write the values with a percent sign."
        )
    return False
