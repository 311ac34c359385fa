"""Splits in unadjusted closes, found from the file's own returns."""

import numpy as np

from vgcore.files.arrays import Floats, Mask, Positions
from vgcore.files.cells.column import Column
from vgcore.files.cells.number_text import readings

_ROUNDING = 2e-4
_DIVIDEND_SHARE = 0.2
_AGREEING = 0.75
_SMALLEST_SPLIT = 1.15


def split_rows(closes: Floats, column: Column, rows: Positions) -> Mask:
    """Which of the `rows` have a close that is far from what their return implies, if most others are near it.

    A column of other changes, such as in money, agrees with too few rows and so marks none.
    """
    point, comma = np.transpose([readings(column.cells[row]) for row in rows[1:]])
    with np.errstate(all="ignore"):
        for returns in (point, point / 100, comma, comma / 100):
            apart = np.abs(np.diff(np.log(closes)) - np.log1p(returns))
            if np.mean(apart < _ROUNDING + _DIVIDEND_SHARE * np.abs(returns)) > _AGREEING:
                return np.r_[False, apart > np.log(_SMALLEST_SPLIT)]
    return np.zeros(len(closes), dtype=bool)
