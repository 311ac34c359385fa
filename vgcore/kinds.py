"""Parse the words for a call and a put."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from vgcore.numerics.arrays import BoolArray, SupportsArray

KindLike: TypeAlias = str | SupportsArray[np.str_ | np.object_] | Sequence[str] | Sequence[Sequence[str]]

_IS_PUT = {"call": False, "c": False, "put": True, "p": True}


def is_put(kind: object) -> bool | BoolArray:
    """Return where `kind`, a word or an array of them, means a put. Case and surrounding spaces are ignored."""
    if isinstance(kind, str):
        return _word_is_put(kind)
    try:
        words = np.asarray(kind).astype(str)
    except ValueError:
        raise ValueError(f"kind must be a word or a regular array of words, got {kind!r}") from None
    distinct, places = np.unique(words.reshape(-1), return_inverse=True)
    puts = np.array([_word_is_put(str(word)) for word in distinct], bool)[places].reshape(words.shape)
    return puts if puts.ndim else bool(puts)


def _word_is_put(word: str) -> bool:
    meaning = _IS_PUT.get(word.strip().lower())
    if meaning is None:
        raise ValueError(f"kind must be 'call' or 'put', or 'c' or 'p', in any letter case, got {word!r}")
    return meaning
