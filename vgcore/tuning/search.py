"""The search over lines, steps η and sizes n."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import dropwhile, islice
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from vgcore.arrays import Array, Numbers
from vgcore.methods import GridMethod, Method
from vgcore.model import VarianceGamma
from vgcore.tuning.cases import Cases

SomeMethod = TypeVar("SomeMethod", bound=Method)

FEWEST_NODES = 16
TRIAL_ETAS = tuple(float(f"{step}e{power}") for power in range(0, -7, -1) for step in (4, 2.5, 1.6, 1, 0.63))
ETAS_TRIED = 4  # from the largest that works: smaller ones only need more nodes
WORTH_OF_OWN_LINE = 2  # the given α or μ is kept unless another divides n by more than this

_ALPHAS = (0.25, 0.5, 1, 1.5, 2, 3, 5, 8, 12, 20)
_SHARES_OF_ALPHA_MAX = (0.15, 0.3, 0.4, 0.5, 0.6, 0.75)
_MUS = (0.5, 0.35, 0.65, 0.2, 0.8)
_WIDTHS = (2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 20, 25, 32, 40, 50, 64, 80, 100, 160, 250, 500, 1000)


@dataclass(frozen=True)
class Space(Generic[SomeMethod]):
    """The settings that may be tried for a method."""

    given: SomeMethod
    line_name: str | None  # "alpha" or "mu" if the method has a line to choose. COS's "width" is searched alike
    lines: Array  # its values worth trying, the given one first
    max_n: int

    @classmethod
    def around(cls, method: SomeMethod, model: VarianceGamma, max_n: int) -> "Space[SomeMethod]":
        """The settings worth trying on these models."""
        for name, others in (("mu", _MUS), ("width", _WIDTHS), ("alpha", _alphas(float(np.min(model.alpha_max))))):
            if name in method.settings:
                return cls(method, name, np.array([np.asarray(method.settings[name]).flat[0], *others]), max_n)
        return cls(method, None, np.zeros(1), max_n)

    @property
    def sizes(self) -> list[int]:
        """`max_n` and the powers of two below it, largest first."""
        powers = (FEWEST_NODES << power for power in range((self.max_n // FEWEST_NODES).bit_length()))
        return sorted({self.max_n, *powers}, reverse=True)

    def on_line(self, line: int | None = None) -> SomeMethod:
        """The method on one of the lines, or else on a column of them all."""
        if self.line_name is None:
            return self.given
        return self.given.with_settings(**{self.line_name: self.lines[:, None] if line is None else self.lines[line]})

    def on_grid(self, n: int, eta: float | None, line: int | None = None) -> SomeMethod:
        """The same, with another grid."""
        return regridded(self.on_line(line), n, eta)

    @property
    def etas(self) -> tuple[float | None, ...]:
        """The steps worth trying, largest first. That of COS follows from its range."""
        return TRIAL_ETAS if isinstance(self.given, GridMethod) else (None,)


def regridded(method: SomeMethod, n: int, eta: float | None = None) -> SomeMethod:
    """The method with n nodes, and perhaps another η."""
    if not isinstance(method, GridMethod):
        return method.with_settings(n=n)
    changes: dict[str, Numbers] = {"n": n, "eta": eta or method.eta}
    if (spacing := method.settings.get("spacing")) is not None:
        # A fine spacing costs a fractional transform little, so keep it well under the finest wave summed.
        changes["spacing"] = min(float(np.min(spacing)), float(f"{0.25 / (n * changes['eta']):.1g}"))
    return method.with_settings(**changes)


class _Change(IntEnum):
    """How much of the given method a candidate gives up."""

    NOTHING = 0
    GRID = 1
    LINE = 2


class _Candidate(NamedTuple, Generic[SomeMethod]):
    """Settings that meet the target."""

    method: SomeMethod
    n: int
    change: _Change
    error: float

    @property
    def rank(self) -> tuple[float, _Change, float]:
        """Fewest nodes first, then least change, then least error."""
        return self.n * (WORTH_OF_OWN_LINE if self.change == _Change.LINE else 1), self.change, self.error


def cheapest(space: Space[SomeMethod], cases: Cases, target: float) -> SomeMethod | None:
    """The cheapest settings whose error on these cases is within the target, if there are any."""
    if "n" not in space.given.settings:
        passing = cases.worst(space.on_line()) <= target
        return space.on_line(int(passing.argmax())) if passing.any() else None
    by_eta = (_smallest_grids(space, cases, target, eta) for eta in space.etas)
    from_first_success = dropwhile(lambda found: not found, by_eta)
    candidates = [candidate for found in islice(from_first_success, ETAS_TRIED) for candidate in found]
    candidates += _as_given(space, cases, target)
    return min(candidates, key=lambda candidate: candidate.rank).method if candidates else None


def _smallest_grids(
    space: Space[SomeMethod], cases: Cases, target: float, eta: float | None
) -> list[_Candidate[SomeMethod]]:
    """For each line that meets the target at this η, its smallest grid.

    At the largest n only η's own error is left. From there, n is halved for as long as the target holds.
    """
    smallest: dict[int, _Candidate[SomeMethod]] = {}
    passing = np.ones(space.lines.size, bool)
    for n in space.sizes:
        errors = cases.worst(space.on_grid(n, eta))
        passing &= errors <= target
        if not passing.any():
            break
        for line in map(int, np.flatnonzero(passing)):
            change = _Change.GRID if line == 0 else _Change.LINE
            smallest[line] = _Candidate(space.on_grid(n, eta, line), n, change, errors[line])
    return list(smallest.values())


def _as_given(space: Space[SomeMethod], cases: Cases, target: float) -> Iterator[_Candidate[SomeMethod]]:
    """The given settings, if they are single values that meet the target already."""
    settings = space.given.settings
    if any(isinstance(value, np.ndarray) for value in settings.values()):
        return
    n = settings["n"]
    if isinstance(n, int) and n <= space.max_n and (error := cases.worst(space.given)[0]) <= target:
        yield _Candidate(space.given, n, _Change.NOTHING, error)


def _alphas(alpha_max: float) -> list[float]:
    """Round values below α_max, and some shares of it."""
    shares = [float(f"{share * alpha_max:.2g}") for share in _SHARES_OF_ALPHA_MAX if share * alpha_max <= _ALPHAS[-1]]
    return sorted({*shares, *(alpha for alpha in _ALPHAS if alpha < 0.9 * alpha_max)})
