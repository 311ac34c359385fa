"""What the fits take as data: the readers' results, and pandas objects.

The readers are imported on first use, so that importing vgcore does not load them.
"""

from typing import TYPE_CHECKING, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from vgcore.arrays import Array

if TYPE_CHECKING:
    from vgcore.files import Chain, History


@runtime_checkable
class Prices(Protocol):
    """What `vgcore.files.read_prices` returns."""

    @property
    def dates(self) -> NDArray[np.datetime64]: ...
    @property
    def closes(self) -> Array: ...


def as_history(value: object) -> "History":
    """Anything with dates and closes, or a Series or DataFrame read as a file with the same columns would be."""
    from vgcore.files import History, read_prices
    from vgcore.files.formats.source import Frame

    if isinstance(value, History):
        return value
    if isinstance(value, Prices):
        return History(value.dates, value.closes)
    if isinstance(value, Frame):
        return read_prices(value)
    raise ValueError(
        "history must have dates and closes, as vgcore.files.read_prices returns, or be a pandas Series or DataFrame, "
        f"got a {type(value).__name__}"
    )


def as_chain(value: object) -> "Chain":
    """A Chain as it is, or a DataFrame read as a file with the same columns would be."""
    from vgcore.files import Chain, read_chain
    from vgcore.files.formats.source import Frame

    if isinstance(value, Chain):
        return value
    if isinstance(value, Frame):
        return read_chain(value)
    raise ValueError(
        "chain must be a Chain, as vgcore.files.read_chain returns, or a pandas DataFrame, "
        f"got a {type(value).__name__}"
    )
