"""The asset that the options are on: that there is only one, and its spot."""

from collections.abc import Mapping

import numpy as np

from vgcore.files.arrays import Mask
from vgcore.files.cells.column import Column
from vgcore.files.cells.numbers import NumberReader
from vgcore.files.chain.preamble import stated_spot
from vgcore.files.errors import FileError
from vgcore.files.phrases import listed
from vgcore.files.report import Report
from vgcore.files.tables.table import Table


def check_one_underlying(tickers: set[str]) -> None:
    """A weekly or adjusted series adds one character to its underlying's ticker, as SPXW does to SPX."""
    names = sorted({ticker.upper() for ticker in tickers} - {""}, key=lambda name: (len(name), name))
    if any(names[0] not in (name, name[:-1]) for name in names):
        raise FileError(f"The quotes are on several underlyings: {listed(names)}. Keep the quotes of one.")


def read_spot(
    table: Table, found: Mapping[str, Column], usable: Mask, numbers: NumberReader, report: Report
) -> float | None:
    """The middle value of the spot column, or else what the lines above the table state."""
    column = found["spot"].select(usable) if "spot" in found else stated_spot(table)
    if column is None:
        return None
    spots = numbers.read(column)
    spots = spots[spots > 0]
    if not spots.size:
        return None
    if spots.min() < spots.max():
        report.note(f"The spot varies from {spots.min():g} to {spots.max():g}. The middle value was used.")
    return float(np.sort(spots)[len(spots) // 2])
