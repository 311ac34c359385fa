"""What the fits take as data: the readers' results, and pandas objects."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from vgcore.files import Chain


def as_chain(value: object) -> "Chain":
    """A Chain as it is, or a DataFrame read as a file with the same columns would be."""
    # Importing vgcore does not load the readers.
    from vgcore.files import Chain, read_chain
    from vgcore.files.formats.frames import Frame

    if isinstance(value, Chain):
        return value
    if isinstance(value, Frame):
        return read_chain(value)
    raise ValueError(
        "chain must be a Chain, as vgcore.files.read_chain returns, or a pandas DataFrame, "
        f"got a {type(value).__name__}"
    )
