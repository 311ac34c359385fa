"""The one exception that the readers raise, the remedy that it may carry, and the limits on a file's size."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from vgcore.files.types import Layout

_KEYWORDS = {
    "day_first": "day_first=True or day_first=False",
    "decimal": 'decimal="." or decimal=","',
    "quote_date": "quote_date", "expiry_date": "expiry=...", "spot_price": "spot=...",
    "ticker": "ticker=...", "sheet": "sheet=...",
}  # fmt: skip
MAX_BYTES = 50 * 2**20
MAX_ROWS = 1_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 20_000_000
MOST_MEMORY, MOST_SECONDS = 2**30, 60  # for opening a workbook
HEAD_ROWS = 300  # the table must start within this many filled rows, and its columns are recognised from them


class Remedy:
    """Advice to override something: a key of `_KEYWORDS`, or the role of a column.

    An override is a keyword in Python and a control in the app, so `advice` has a {} for each override,
    which the code that shows it fills in. It never quotes the file.
    """

    def __init__(self, advice: str, *overrides: str) -> None:
        self.advice = advice
        self.overrides = overrides


class FileError(ValueError):
    """A file was refused. `headers` lists its columns, if the reader got as far as finding them.

    `columns`, `choices` and `rows` are as in a `Layout`.
    """

    def __init__(self, message: str, headers: tuple[str, ...] = (), *, remedy: Remedy | None = None) -> None:
        self.problem = message
        self.headers = headers
        self.remedy = remedy
        self.choices: dict[str, tuple[str, ...]] = {}
        self.columns: Mapping[str, str] = {}
        self.rows: tuple[tuple[str, ...], ...] = ()
        super().__init__(self.worded(_as_keyword))

    def worded(self, name_of: Callable[[str], str]) -> str:
        """Return the problem and its remedy as text. `name_of` gives the name to show for each override."""
        if self.remedy is None:
            return self.problem
        return f"{self.problem} {self.remedy.advice.format(*map(name_of, self.remedy.overrides))}"


def _as_keyword(override: str) -> str:
    return _KEYWORDS.get(override, f'columns={{"{override}": ...}}')


@contextmanager
def blame(name: str = "", table: Layout | None = None, choices: Mapping[str, tuple[str, ...]] = {}) -> Iterator[None]:
    """Add a file's name, the top of its table or its choices to any `FileError` raised in the block."""
    try:
        yield
    except FileError as error:
        if table and not error.headers:
            error.headers, error.columns, error.rows = table.headers, table.columns, table.rows
        error.choices.update(choices)
        if name:
            error.problem = f"{name}: {error.problem}"
            error.args = (error.worded(_as_keyword),)
        raise


def check_bytes(size: int, what: str = "The file") -> None:
    if size > MAX_BYTES:
        raise FileError(f"{what} is larger than 50 MB. Keep only the rows and columns that you need.")


def check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise FileError("The file has more than a million rows. Keep only the rows that you need.")
