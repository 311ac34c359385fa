"""Options as arrays that stay in step, an entry for each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from vgcore.files.arrays import Dates, Floats, Integers, Mask, Positions, Texts

DAY_COUNT = 365
"""The calendar days in a year of maturity."""


@dataclass(frozen=True)
class Terms:
    """What a row of a table says, apart from its kind and its prices.

    What is not known is NaN, NaT or "". `root` is the underlying's ticker in an option's symbol.
    """

    line: Integers
    root: Texts
    strike: Floats
    maturity: Floats
    expiry: Dates
    rate: Floats | None
    dividend: Floats | None

    def select(self, rows: Mask | Positions) -> Self:
        return replace(self, **{name: array[rows] for name, array in vars(self).items() if array is not None})


@dataclass(frozen=True)
class Quotes(Terms):
    """One price an entry. A row with a call and a put side by side gives two. Only a mid has a bid and an ask."""

    kind: Texts
    price: Floats
    bid: Floats
    ask: Floats

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """One after the other. A rate or a dividend is kept only if every part has it."""
        columns = {name: [vars(part)[name] for part in parts] for name in vars(parts[0])}
        complete = {name: arrays for name, arrays in columns.items() if all(array is not None for array in arrays)}
        lacking = replace(parts[0], rate=None, dividend=None)
        return replace(lacking, **{name: np.concatenate(arrays) for name, arrays in complete.items()})
