"""The market data that the fits take, with what a reader noted about its file."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from vgcore.numerics.arrays import Array, TextArray

Dates = NDArray[np.datetime64]
_PER_QUOTE = ("strike", "maturity", "kind", "price", "rate", "dividend", "expiry", "bid", "ask")


@runtime_checkable
class Frame(Protocol):
    """The part of a DataFrame or a Series that the readers use, so that pandas need not be imported."""

    @property
    def ndim(self) -> int: ...
    def to_csv(self, *, header: bool | list[str], lineterminator: str) -> str: ...


class Skipped(NamedTuple):
    """A row or a quote that was left out. Lines count from 1, as in an editor or a spreadsheet."""

    file: str
    line: int
    reason: str


@dataclass(frozen=True)
class Layout:
    """A file's columns, each with a name of its own, and the one that was used for each role.

    `choices` maps an override to the other values that it could take, or to a proposal for a missing value.
    `rows` are the table's first few rows, as they are written.
    """

    name: str
    headers: tuple[str, ...]
    columns: Mapping[str, str]
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    rows: tuple[tuple[str, ...], ...] = field(default=(), compare=False, repr=False)


@dataclass(frozen=True)
class History:
    """One close a date, oldest first.

    `warnings` are the notes that change what the numbers mean. On the `splits`, the file's own returns contradict
    its closes.
    """

    dates: Dates
    closes: Array
    notes: tuple[str, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    layout: Layout | None = None
    warnings: tuple[str, ...] = ()
    splits: tuple[np.datetime64, ...] = ()


@dataclass(frozen=True)
class Chain:
    """Option quotes of one day. Maturities are in years, rates and dividend yields are fractions a year.

    `bid` and `ask` are None if no price is a mid, and NaN for a quote whose price is not one. `warnings` are the
    notes that change what the numbers mean.
    """

    strike: Array
    maturity: Array
    kind: TextArray
    price: Array
    spot: float | None = None
    rate: Array | None = None
    dividend: Array | None = None
    expiry: Dates | None = None
    notes: tuple[str, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    layouts: tuple[Layout, ...] = ()
    bid: Array | None = None
    ask: Array | None = None
    warnings: tuple[str, ...] = ()

    def select(self, mask: ArrayLike) -> "Chain":
        """Return the quotes that a boolean mask, or an array of indices, picks."""
        picked = np.asarray(mask)
        arrays = {name: getattr(self, name) for name in _PER_QUOTE}
        return replace(self, **{name: array[picked] for name, array in arrays.items() if array is not None})
