"""Cached pricing over a plane of two parameters. The caches are bounded, and shared by all visitors."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from threading import Lock
from typing import NamedTuple

import numpy as np

from vgcore import diagnose, price
from vgcore.arrays import Array
from vgcore.diagnosis import CAUSES
from vgcore.methods import METHODS
from vgcore.methods.base import QuadratureMethod
from vgcore.studies.admissibility import border
from vgdash.settings.scenario import PARAMETERS, Scenario, Sweep
from vgdash.text.finding import Finding, examine

SLOW_RESOLUTION = 25
CAUSE_RESOLUTION = 41
_TURN = Lock()
Progress = Callable[[float, str], None]


def quietly(share: float, text: str) -> None:
    """Report progress to nobody."""


@contextmanager
def _turn() -> Iterator[None]:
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


class Plane(NamedTuple):
    """Two parameters, their ranges, and the number of points along each."""

    x: str
    y: str
    x_range: tuple[float, float]
    y_range: tuple[float, float]
    size: int

    @property
    def xs(self) -> Array:
        return np.linspace(*self.x_range, self.size)

    @property
    def ys(self) -> Array:
        return np.linspace(*self.y_range, self.size)

    def at_most(self, size: int) -> "Plane":
        return self._replace(size=min(self.size, size))

    def sweep(self, rows: slice = slice(None)) -> Sweep:
        """Arrays along the two axes."""
        return {self.x: self.xs, self.y: self.ys[rows, None]}

    def essentials(self, scenario: Scenario, key: str) -> Scenario:
        """What a method's surface depends on. The marker's place is no part of that."""
        return scenario.with_values({name: PARAMETERS[name].default for name in (self.x, self.y)}).for_pricing(key)

    def border(self, scenario: Scenario, *, martingale: bool = False) -> tuple[Array, Array]:
        return border({self.x: self.x_range, self.y: self.y_range}, scenario.numbers, martingale=martingale)


def is_slow(key: str) -> bool:
    """Whether a method integrates each cell on its own."""
    return issubclass(METHODS[key], QuadratureMethod)


def prices(scenario: Scenario, key: str, sweep: Sweep) -> Array:
    """A method's prices, with the arrays of `sweep` in place of some of the scenario's numbers."""
    with _turn():
        return np.asarray(price(*scenario.swept(sweep), kind=scenario.kind, method=scenario.pricer(key, sweep)).price)


def exact(scenario: Scenario) -> float:
    return float(prices(scenario, "reference", {}))


def surface(scenario: Scenario, plane: Plane, key: str, progress: Progress = quietly) -> Array:
    """A method's prices over a plane, one row for each y. A slow method reports progress as it goes."""
    essentials, rows = plane.essentials(scenario, key), 5 if is_slow(key) else plane.size
    parts = []
    for start in range(0, plane.size, rows):
        progress(start / plane.size, f"Pricing by {METHODS[key].label}")
        parts.append(_rows(essentials, plane, key, start, min(start + rows, plane.size)))
    return np.concatenate(parts)


@lru_cache(maxsize=256)
def _rows(scenario: Scenario, plane: Plane, key: str, start: int, stop: int) -> Array:
    return np.broadcast_to(prices(scenario, key, plane.sweep(slice(start, stop))), (stop - start, plane.size))


def causes(scenario: Scenario, plane: Plane, key: str) -> Array:
    """Over a plane, the index in `CAUSES` of each cell's main cause of error."""
    return _causes(plane.essentials(scenario, key), plane, key)


@lru_cache(maxsize=32)
def _causes(scenario: Scenario, plane: Plane, key: str) -> Array:
    sweep = plane.sweep()
    with _turn():
        names = diagnose(*scenario.swept(sweep), kind=scenario.kind, method=scenario.pricer(key, sweep)).cause
    return np.broadcast_to(np.argmax([names == cause for cause in CAUSES], axis=0), (plane.size, plane.size))


def finding(scenario: Scenario, key: str) -> Finding:
    """A method's price and error at the scenario itself."""
    return _finding(scenario.for_pricing(key), key)


@lru_cache(maxsize=512)
def _finding(scenario: Scenario, key: str) -> Finding:
    with _turn():
        return examine(scenario, key)
