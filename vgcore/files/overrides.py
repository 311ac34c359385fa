"""The caller's statements about a file, which override what the reader would detect."""

import datetime as dt
import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from numbers import Real

import numpy as np

from vgcore.files.errors import FileError


@dataclass(frozen=True)
class Overrides:
    """The readers' keywords. None means that the value is detected from the file."""

    columns: Mapping[str, str]
    day_first: bool | None = None
    decimal: str | None = None
    quote_date: dt.date | None = None
    expiry: dt.date | None = None
    spot: float | None = None
    ticker: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise FileError(f'decimal must be "." or ",", not {self.decimal!r}.')
        if self.spot is not None and not (isinstance(self.spot, Real) and 0 < self.spot < math.inf):
            raise FileError(f"spot must be a number above 0, not {self.spot!r}.")
        for name, value in (("ticker", self.ticker), ("sheet", self.sheet)):
            if not isinstance(value, str | None):
                raise FileError(f"{name} must be a name, as text, not {value!r}.")


def as_day(name: str, value: object) -> dt.date | None:
    """Convert a date, a datetime or ISO text to a date. None stays None."""
    if value is None:
        return None
    if isinstance(value, dt.date | np.datetime64 | str):
        with suppress(ValueError):
            return dt.datetime.fromisoformat(str(value)).date()
    raise FileError(f'{name} must be a date, such as datetime.date(2024, 6, 21) or "2024-06-21", not {value!r}.')
