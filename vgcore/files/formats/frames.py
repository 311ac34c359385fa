"""A pandas DataFrame or Series, as the rows that it would have in a file."""

from typing import Protocol, runtime_checkable


@runtime_checkable
class Frame(Protocol):
    """What is used of a DataFrame or a Series, so that pandas need not be imported."""

    @property
    def ndim(self) -> int: ...
    def to_csv(self, *, header: bool | list[str], lineterminator: str) -> str: ...


def frame_text(frame: Frame) -> bytes:
    """The index comes first, since it often holds the dates or the strikes. A Series is prices, whatever its name."""
    return frame.to_csv(header=["price"] if frame.ndim == 1 else True, lineterminator="\n").encode(errors="replace")
