"""Cached pricing for the views. The caches are bounded, and shared by all visitors."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from threading import RLock

import numpy as np

from vgcore import Status, diagnose, price
from vgcore.diagnosis import CAUSES
from vgcore.methods import METHODS
from vgcore.numerics.arrays import Array, IntArray, TextArray
from vgdash.drawing.plane import Plane
from vgdash.scenario.shared import Scenario, Sweep
from vgdash.text.finding import Finding, examine

# Re-entrant, since a worker that is stopped in mid-frame may not get to release it.
_TURN = RLock()
Progress = Callable[[float, str], None]


def quietly(share: float, text: str) -> None:
    """Report progress to nobody."""


@contextmanager
def turn() -> Iterator[None]:
    """Let visitors take turns at pricing, though none waits long behind a slow one.

    NumPy lets go of the interpreter at every operation, and threads that fight over it take twice as long
    as they would in a queue.
    """
    taken = _TURN.acquire(timeout=1.0)
    try:
        yield
    finally:
        if taken:
            _TURN.release()


def prices(scenario: Scenario, key: str, sweep: Sweep) -> Array:
    """Return a method's prices, with the arrays of `sweep` in place of some of the scenario's numbers."""
    with turn():
        return np.asarray(price(*scenario.swept(sweep), kind=scenario.kind, method=scenario.pricer(key, sweep)).price)


def exact(scenario: Scenario) -> float:
    return _exact(scenario.for_pricing("reference"))


@lru_cache(maxsize=64)
def _exact(scenario: Scenario) -> float:
    return float(prices(scenario, "reference", {}))


def surface(scenario: Scenario, plane: Plane, key: str, progress: Progress = quietly) -> Array:
    """Return a method's prices over a plane, one row for each y. A slow method reports progress as it goes."""
    essentials, count = plane.without_marker(scenario).for_pricing(key), plane.shape[0]
    rows, parts = 5 if METHODS[key].is_slow else count, []
    for start in range(0, count, rows):
        progress(start / count, f"Pricing by {METHODS[key].label}")
        parts.append(_rows(essentials, plane, key, start, min(start + rows, count)))
    return np.concatenate(parts)


@lru_cache(maxsize=256)
def _rows(scenario: Scenario, plane: Plane, key: str, start: int, stop: int) -> Array:
    return np.broadcast_to(prices(scenario, key, plane.sweep(slice(start, stop))), (stop - start, plane.shape[1]))


def surface_and_marker(scenario: Scenario, plane: Plane, key: str) -> tuple[Array, float]:
    """Return `surface`, and the price at the scenario itself. In a drag, one call is far quicker than two."""
    return _surface_and_marker(scenario.for_pricing(key), plane, key)


@lru_cache(maxsize=32)
def _surface_and_marker(scenario: Scenario, plane: Plane, key: str) -> tuple[Array, float]:
    (rows, columns), sweep = plane.shape, plane.sweep_and(scenario.numbers)
    found = np.broadcast_to(prices(scenario, key, sweep), np.broadcast(*sweep.values()).shape)
    return found[:rows, :columns], float(found[-1, -1])


def causes(scenario: Scenario, plane: Plane, key: str) -> IntArray:
    """Over a plane, the index in `CAUSES` of each cell's main cause of error, or one more where there is none."""
    return _causes(plane.without_marker(scenario).for_pricing(key), plane, key)


@lru_cache(maxsize=32)
def _causes(scenario: Scenario, plane: Plane, key: str) -> IntArray:
    names = causes_at(scenario, key, plane.sweep())
    return np.broadcast_to(np.argmax([names == cause for cause in (*CAUSES, "")], axis=0), plane.shape)


def causes_at(scenario: Scenario, key: str, sweep: Sweep) -> TextArray:
    """Return the names of the main causes of a method's errors."""
    with turn():
        return np.asarray(
            diagnose(*scenario.swept(sweep), kind=scenario.kind, method=scenario.pricer(key, sweep)).cause
        )


def finding(scenario: Scenario, key: str) -> Finding:
    """Return a method's price and error at the scenario itself."""
    return _finding(scenario.for_pricing(key), key)


def measured(scenario: Scenario, key: str) -> Finding:
    """Like `finding`, but with no cause, which takes longer to find than the price does."""
    return _measured(scenario.for_pricing(key), key)


@lru_cache(maxsize=64)
def _measured(scenario: Scenario, key: str) -> Finding:
    with turn():
        found = price(*scenario.case, kind=scenario.kind, method=scenario.pricer(key))
    return Finding.of_prices(float(found.price), exact(scenario))._replace(status=Status(int(found.status)))


@lru_cache(maxsize=512)
def _finding(scenario: Scenario, key: str) -> Finding:
    with turn():
        return examine(scenario, key)
