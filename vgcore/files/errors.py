"""The one exception that the readers raise, and the pieces its messages are made of."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class FileError(ValueError):
    """A file was refused. `headers` lists its columns, if the reader got as far as finding them."""

    def __init__(self, message: str, headers: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.headers = headers


@contextmanager
def blame(name: str = "", headers: tuple[str, ...] = ()) -> Iterator[None]:
    """Add a file's name or its headers to any refusal raised in the block."""
    try:
        yield
    except FileError as error:
        error.headers = error.headers or headers
        if name:
            error.args = (f"{name}: {error}",)
        raise


def quoted(text: str) -> str:
    """Text from a file, made short and printable, in quotation marks."""
    shown = "".join(character if character.isprintable() else " " for character in text[:60])
    return f"“{shown}…”" if len(text) > 60 else f"“{shown}”"


def listed(texts: Iterable[str], limit: int = 6) -> str:
    """The first few of some texts from a file, for use in a sentence."""
    items = list(texts)
    shown = ", ".join(map(quoted, items[:limit]))
    return f"{shown} and {len(items) - limit:,} more" if len(items) > limit else shown


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"
