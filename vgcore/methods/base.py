"""What methods have in common: checked settings, and the two ways of turning a formula into a number."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Self, TypeAlias

import numpy as np

from vgcore.arrays import Array, BoolArray, Counts, Flags, Index, IntArray, Numbers, NumbersLike, Shape, chunks, flatten
from vgcore.kernel import grid_sum
from vgcore.kernel.grid import MOST_NODES, RULES, Grid, Stencil
from vgcore.kernel.waves import Formula
from vgcore.option import Option
from vgcore.quadrature import Integral
from vgcore.status import Status
from vgcore.validation import choice, number, store, whole_number

# A quadrature answers for this absolute error, in units of the larger of the asset and the strike.
TOLERANCE = 1e-9
PANEL_TOLERANCE = 1e-12

MOST_PATHS = 10**9
LARGEST_SEED = 2**53 - 1

AT_ZERO = ("limit", "epsilon", "printed")

SettingValue: TypeAlias = Numbers | Counts | str | None

_CHECKS: dict[str, Callable[[str, object], SettingValue]] = {
    "alpha": partial(number, above=0),
    "mu": partial(number, above=0, below=1),
    "n": partial(whole_number, least=2, most=MOST_NODES),
    "eta": partial(number, above=1e-12, below=1e12),
    "spacing": lambda name, value: None if value is None else number(name, value, above=1e-12, below=1e12),
    "rule": partial(choice, options=RULES),
    "at_zero": partial(choice, options=AT_ZERO),
    "width": partial(number, above=1e-12, below=1e12),
    "paths": partial(whole_number, least=2, most=MOST_PATHS),
    "seed": partial(whole_number, least=0, most=LARGEST_SEED),
}


class Answer(NamedTuple):
    """A method's prices in units of S·e^(−qT), their `Status` codes, and if it draws at random, their errors."""

    value: Numbers
    status: IntArray
    standard_error: Numbers = 0.0


@dataclass(frozen=True)
class Method(ABC):
    """The settings of a pricing method.

    A setting may be given as a list, and is kept as an array. A method therefore tells type checkers what its
    generated `__init__` takes, which is more than its fields hold.
    """

    label: ClassVar[str]

    def __post_init__(self) -> None:
        self._store(**vars(self))

    @property
    def settings(self) -> dict[str, SettingValue]:
        """The settings by name, in the order of the arguments."""
        return dict(vars(self))

    def with_settings(self, **changes: NumbersLike | str | None) -> Self:
        """The same method with some settings changed.

        Examples
        --------
        >>> from vgcore import Adaptive
        >>> Adaptive().with_settings(alpha=2).settings
        {'alpha': 2.0}
        """
        if unknown := sorted(changes.keys() - vars(self).keys()):
            raise ValueError(f"{self.label} has no setting {unknown[0]!r}; it has {', '.join(vars(self)) or 'none'}")
        changed = copy(self)
        changed._store(**changes)
        return changed

    def _store(self, **settings: object) -> None:
        store(self, **{name: _CHECKS[name](name, value) for name, value in settings.items()})

    @abstractmethod
    def evaluate(self, option: Option, shape: Shape, put: bool | BoolArray) -> Answer:
        """The price in units of S·e^(−qT), and its status. Both broadcast to `shape`."""

    def admissible(self, option: Option) -> Flags:
        """Where the method's lines lie inside the strip."""
        return np.True_

    def rounding(self, option: Option, shape: Shape) -> Numbers:
        """The rounding of terms that have much to cancel. A `GridMethod`'s comes from its formula instead."""
        return 0.0

    def tail(self, option: Option, shape: Shape) -> Numbers:
        """What a series leaves out. A `GridMethod`'s comes from its formula instead."""
        return 0.0

    def _take(self, shape: Shape, index: Index) -> Self:
        """The settings of some cells."""
        arrays = {name: value for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        return self.with_settings(**{name: flatten(value, shape)[index] for name, value in arrays.items()})

    def _finish(self, option: Option, call: Numbers, put: bool | BoolArray, converged: Flags = True) -> Answer:
        status = np.where(converged, int(Status.OK), int(Status.UNCONVERGED))
        status = np.where(self.admissible(option), status, int(Status.INADMISSIBLE))
        return Answer(call + option.parity(put), status)


@dataclass(frozen=True)
class GridMethod(Method):
    """A method that sums its formula over n nodes η apart, and interpolates between log-strikes."""

    if TYPE_CHECKING:
        # Each method declares these as fields of its own, in the order of its arguments.
        @property
        def n(self) -> Counts: ...
        @property
        def eta(self) -> Numbers: ...
        @property
        def rule(self) -> str: ...

    @abstractmethod
    def formula(self, option: Option, m: Array) -> Formula:
        """The call at the log-strikes m."""

    @property
    def grid(self) -> Grid:
        """The method's nodes and lattice."""
        settings = vars(self)
        return Grid(settings["n"], settings["eta"], settings["rule"], settings.get("spacing"))

    def evaluate(self, option: Option, shape: Shape, put: bool | BoolArray) -> Answer:
        return self._finish(option, self.call(option, shape), put)

    def call(self, option: Option, shape: Shape, *, interpolate: bool = True) -> Numbers:
        """The method's call, or without `interpolate`, its finite sum at the very strike."""
        grid = self.grid
        varied = {name: value for name, value in grid._asdict().items() if isinstance(value, np.ndarray)}
        if varied:
            return self._call_grid_by_grid(option, shape, varied, interpolate)
        stencil = grid.stencil(option.m) if interpolate else Stencil.at(option.m)
        base, terms = self.formula(option, stencil.points)
        total = (stencil.weights * base).sum(axis=0) if isinstance(base, np.ndarray) else base
        return total + grid_sum(terms, grid, stencil)

    def _call_grid_by_grid(self, option: Option, shape: Shape, varied: dict[str, Array], interpolate: bool) -> Array:
        settings = np.column_stack([flatten(value, shape) for value in varied.values()])
        option, calls = option.flat(shape), np.empty(len(settings))
        for row in np.unique(settings, axis=0):
            cells = np.flatnonzero((settings == row).all(axis=1))
            method = self._take(shape, cells).with_settings(**dict(zip(varied, row, strict=True)))
            calls[cells] = method.call(option.take(cells), cells.shape, interpolate=interpolate)
        return calls.reshape(shape)


@dataclass(frozen=True)
class QuadratureMethod(Method):
    """A method that integrates adaptively, and says so when it misses its tolerance."""

    @abstractmethod
    def integral(self, option: Option) -> Integral:
        """The calls of a flat option, with their estimated errors."""

    def evaluate(self, option: Option, shape: Shape, put: bool | BoolArray) -> Answer:
        cells = option.flat(shape)
        parts = [self._take(shape, part).integral(cells.take(part)) for part in chunks(cells.m.size, 128)]
        call, error = np.concatenate(parts, axis=1).reshape(2, *shape)
        converged = np.isfinite(call) & (error <= TOLERANCE * np.maximum(1, np.exp(option.m)))
        return self._finish(option, call, put, converged)


def check_method(method: object) -> Method:
    """`method`, if it is one."""
    if not isinstance(method, Method):
        raise ValueError(f"method must be a method's settings, such as CarrMadan(), got {method!r}")
    return method


def check_grid_method(method: object) -> GridMethod:
    """`method`, if it has a grid."""
    if not isinstance(method, GridMethod):
        raise ValueError(f"method must be the settings of a method with a grid, such as CarrMadan(), got {method!r}")
    return method
