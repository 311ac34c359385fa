"""Results worked out from a visitor's own data. They stay in that visitor's session, unlike a cache."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import Lock
from typing import Generic, TypeVar

import streamlit as st

Worked = TypeVar("Worked")
LARGE_BYTES = 200_000
_LARGE_READING = Lock()


@dataclass(frozen=True)
class _Success(Generic[Worked]):
    inputs: object
    result: Worked


@dataclass(frozen=True)
class _Failure:
    inputs: object
    error: ValueError


def in_turn(size: int, read: Callable[[], Worked]) -> Callable[[], Worked]:
    """`read`, made to wait until no other large upload is being read, since each can take a gigabyte meanwhile."""

    def when_free() -> Worked:
        with _LARGE_READING:
            return read()

    return when_free if size > LARGE_BYTES else read


def remembered(name: str, inputs: object, work: Callable[[], Worked]) -> Worked:
    """What `work` returns, or the `ValueError` that it raises. It runs again only when `inputs` change."""
    key = f"remembered_{name}"
    last: _Success[Worked] | _Failure | None = st.session_state.get(key)
    if last is None or last.inputs != inputs:
        with st.spinner("Working on your data", show_time=True):
            try:
                last = _Success(inputs, work())
            except ValueError as error:
                last = _Failure(inputs, error)
        st.session_state[key] = last
    if isinstance(last, _Failure):
        raise last.error.with_traceback(None)
    return last.result
