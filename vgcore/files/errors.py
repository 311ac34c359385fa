"""The one exception that the readers raise, and the remedy that it may carry."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Protocol

_KEYWORDS = {
    "day_first": "day_first=True or day_first=False",
    "decimal": 'decimal="." or decimal=","',
    "quote_date": "quote_date",
    "expiry_date": "expiry=...",
    "spot_price": "spot=...",
    "ticker": "ticker=...",
    "sheet": "sheet=...",
}


class Remedy:
    """Advice to override something: a key of `_KEYWORDS`, or the role of a column.

    A programmer does that with a keyword and a visitor with a control, so `advice` has a {} for each override,
    and whoever shows it fills them in. It never quotes the file.
    """

    def __init__(self, advice: str, *overrides: str) -> None:
        self.advice = advice
        self.overrides = overrides


class FileError(ValueError):
    """A file was refused. `headers` lists its columns, if the reader got as far as finding them.

    `choices` and `rows` are as in a `Layout`.
    """

    def __init__(self, message: str, headers: tuple[str, ...] = (), *, remedy: Remedy | None = None) -> None:
        self.problem = message
        self.headers = headers
        self.remedy = remedy
        self.choices: dict[str, tuple[str, ...]] = {}
        self.rows: tuple[tuple[str, ...], ...] = ()
        super().__init__(self.worded(_as_keyword))

    def worded(self, name_of: Callable[[str], str]) -> str:
        """The problem and its remedy, with each override called what `name_of` calls it."""
        if self.remedy is None:
            return self.problem
        return f"{self.problem} {self.remedy.advice.format(*map(name_of, self.remedy.overrides))}"


def _as_keyword(override: str) -> str:
    return _KEYWORDS.get(override, f'columns={{"{override}": ...}}')


class _Table(Protocol):
    @property
    def headers(self) -> tuple[str, ...]: ...
    @property
    def first_rows(self) -> tuple[tuple[str, ...], ...]: ...


@contextmanager
def blame(name: str = "", table: _Table | None = None, choices: Mapping[str, tuple[str, ...]] = {}) -> Iterator[None]:
    """Add a file's name, the top of its table or its choices to any refusal raised in the block."""
    try:
        yield
    except FileError as error:
        if table and not error.headers:
            error.headers, error.rows = table.headers, table.first_rows
        error.choices.update(choices)
        if name:
            error.problem = f"{name}: {error.problem}"
            error.args = (error.worded(_as_keyword),)
        raise
