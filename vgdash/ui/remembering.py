"""Results computed from a visitor's own data. They are kept in that visitor's session, and not in a shared cache."""

from collections import deque
from collections.abc import Callable
from threading import Lock
from typing import TypeVar, cast

import streamlit as st

Result = TypeVar("Result")
LARGE_BYTES = 200_000
_LARGE_READING = Lock()
_OF_SAMPLES: deque[tuple[object, object]] = deque(maxlen=16)  # each result with its inputs, which have no hash


def in_turn(size: int, read: Callable[[], Result]) -> Callable[[], Result]:
    """Wrap `read` so that large uploads are read one at a time, since reading one can take a gigabyte of memory."""

    def when_free() -> Result:
        with _LARGE_READING:
            return read()

    return when_free if size > LARGE_BYTES else read


def _shared(inputs: object, work: Callable[[], Result]) -> Result:
    for known, result in tuple(_OF_SAMPLES):
        if known == inputs:
            return cast(Result, result)
    _OF_SAMPLES.append((inputs, found := work()))
    return found


def remembered(name: str, inputs: object, work: Callable[[], Result], *, is_of_a_sample: bool = False) -> Result:
    """Return the result of `work`, or raise its `ValueError`. It runs again only when `inputs` change.

    A sample that ships with the app is nobody's own, so a whole class shares one result on it.
    """
    key = f"remembered_{name}"
    last: tuple[object, Result | ValueError] | None = st.session_state.get(key)
    if last is None or last[0] != inputs:
        with st.spinner("Working on your data", show_time=True):
            try:
                last = inputs, _shared((name, inputs), work) if is_of_a_sample else work()
            except ValueError as error:
                last = inputs, error
        st.session_state[key] = last
    _, result = last
    if isinstance(result, ValueError):
        raise result.with_traceback(None)
    return result
