"""What the caller says about a file, in place of what the reader would work out."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass

from vgcore.files.errors import FileError


@dataclass(frozen=True)
class Overrides:
    """The readers' keywords. None leaves a question to the file."""

    columns: Mapping[str, str]
    day_first: bool | None = None
    decimal: str | None = None
    quote_date: dt.date | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise FileError(f'decimal must be "." or ",", not {self.decimal!r}.')
