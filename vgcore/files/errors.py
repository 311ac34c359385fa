"""The one exception that the readers raise."""

from collections.abc import Iterator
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
