"""What every method states about itself. Callers ask a method for these, and do not test its class."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Self, get_type_hints

import numpy as np

from vgcore.methods.settings import Setting, SettingValue
from vgcore.models.base import Model
from vgcore.models.option import Option, is_variance_gamma
from vgcore.numerics.arrays import (
    Array,
    BoolArray,
    Flags,
    Index,
    IntArray,
    Numbers,
    NumbersLike,
    Shape,
    chunks,
    flatten,
)
from vgcore.numerics.quadrature import Integral
from vgcore.numerics.validation import instance, store
from vgcore.status import Status

# A quadrature answers for this absolute error, in units of the larger of the asset and the strike.
TOLERANCE = 1e-9
PANEL_TOLERANCE = 1e-12


class Answer(NamedTuple):
    """A method's prices in units of S·e^(−qT), their `Status` codes, and if it draws at random, their errors."""

    value: Numbers
    status: IntArray
    standard_error: Numbers = 0.0


class Stages(NamedTuple):
    """A method's call on its way from the integral to the output, in units of S·e^(−qT). None is the output itself."""

    whole: Numbers | None = None  # the integral to infinity, wherever it is not the exact price
    tail: Numbers = 0.0  # the part of it that lies beyond the cut
    finite_sum: Numbers | None = None  # at the very strike
    rounding: Numbers = 0.0


class Failure(NamedTuple):
    """The main part of a method's error on one option."""

    cause: str  # one of the causes that `diagnose` names
    size: str  # in money, as it stands in a sentence
    option: Option
    unit: float  # S·e^(−qT)
    forward: float


class Explanation(NamedTuple):
    """Why a price is off: in a word, in a phrase, and in a clause with its figures. `cure` says what to do."""

    name: str
    gist: str
    figures: str
    cure: str


@dataclass(frozen=True)
class Method(ABC):
    """The settings of a pricing method.

    A setting may be given as a list, and is kept as an array. A method therefore tells type checkers what its
    generated `__init__` takes, which is more than its fields hold.
    """

    key: ClassVar[str]  # its name in links
    label: ClassVar[str]
    colour_slot: ClassVar[int]  # its place in the app's palette
    dash: ClassVar[str] = "dot"  # its line on a chart, which keeps methods that agree from hiding each other
    is_slow: ClassVar[bool] = False  # whether it integrates or simulates each option on its own
    is_random: ClassVar[bool] = False
    needs_variance_gamma: ClassVar[bool] = False  # whether it takes that model's density, and not only its M
    declared: ClassVar[dict[str, Setting]]

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        cls.declared = {name: hint.__metadata__[0] for name, hint in hints.items() if hasattr(hint, "__metadata__")}

    def __post_init__(self) -> None:
        self._store(**vars(self))

    @property
    def settings(self) -> dict[str, SettingValue]:
        """The settings by name, in the order of the arguments."""
        return dict(vars(self))

    def with_settings(self, **changes: NumbersLike | str | None) -> Self:
        """Return the same method with some settings changed.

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
        store(self, **{name: self.declared[name].check(name, value) for name, value in settings.items()})

    @classmethod
    def takes(cls, model: Model) -> bool:
        """Return whether it can price under a model."""
        return not cls.needs_variance_gamma or is_variance_gamma(model)

    @abstractmethod
    def evaluate(self, option: Option, shape: Shape, put: bool | BoolArray) -> Answer:
        """Return the price in units of S·e^(−qT), and its status. Both broadcast to `shape`."""

    @property
    def line_cure(self) -> str:
        """The cure of a fault that lies in the integral, and not in a grid."""
        return "Use the reference"

    @property
    def lines(self) -> tuple[Numbers, ...]:
        """The real parts of the lines that the method integrates along."""
        return ()

    def admissible(self, option: Option) -> Flags:
        """Return where the method's lines lie inside the strip."""
        inside: Flags = np.True_
        for line in self.lines:
            if np.any((line < 0) | (line > 1)):  # every valid model admits the lines from 0 to 1
                inside = inside & (option.room(line) > 0)
        return inside

    def on_branch_point(self, option: Option) -> Flags:
        """Return where the method's first line runs exactly through an end of the strip."""
        return option.room(self.lines[0]) == 0

    def clearance(self, lower: Numbers, alpha_max: Numbers) -> Numbers:
        """Return the distance from the first line to the nearest singularity, given p₋ and α_max."""
        line = self.lines[0]
        poles = np.minimum(np.abs(line), np.abs(1 - line))
        return np.minimum(poles, np.minimum(np.abs(line - lower), np.abs(1 + alpha_max - line)))

    def stages(self, option: Option, shape: Shape, beyond: BoolArray) -> Stages:
        """Return what `diagnose` splits the error by. `beyond` marks the options whose line has left the strip."""
        return Stages()

    def explain(self, failure: Failure) -> Explanation:
        """Say what causes an error, and what cures it."""
        if failure.cause == "rounding":
            figures = f"the terms are so much larger than the price that their last digits cost {failure.size}"
            return Explanation("Rounding", "huge terms cancel", figures, self.line_cure)
        if failure.cause == "contour":
            figures = f"the line is outside the strip, so the integral itself is off by {failure.size}"
            return Explanation("Contour", "its line is outside the strip", figures, self.line_cure)
        return Explanation("Quadrature", "the integral is inexact", f"its own error is {failure.size}", self.line_cure)

    def wavelength(self, option: Option) -> Numbers:
        """Return the distance in log-strike over which the error can change its sign."""
        return 0.01

    def peaks(self, option: Option) -> tuple[Array, ...]:
        """Return the log-strikes ln(K/F) near which errors peak most narrowly, besides the density's cusp."""
        return ()

    def trial_values(self, option: Option) -> tuple[str, list[float]]:
        """Return the setting that a search may move besides the grid, and its values to try, the present one first."""
        for name, setting in self.declared.items():
            if setting.trials:
                return name, [float(np.ravel(vars(self)[name])[0]), *setting.trials(option)]
        return "", [0.0]

    def refinements(self, option: Option, tolerance: Numbers) -> Iterator[Self]:
        """Yield settings to try in turn, for a method with no grid. The tolerance is in units of S·e^(−qT).

        When none is left, raise a `ValueError` whose text says why.
        """
        name, values = self.trial_values(option)
        yield from (self.with_settings(**{name: value}) if name else self for value in values)
        raise ValueError("its quadrature does not converge that far, and it has no grid to refine")

    def _take(self, shape: Shape, index: Index) -> Self:
        """Return the method with its arrays of settings cut down to some cells."""
        arrays = {name: value for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        return self.with_settings(**{name: flatten(value, shape)[index] for name, value in arrays.items()})

    def _finish(self, option: Option, call: Numbers, put: bool | BoolArray, converged: Flags = True) -> Answer:
        status = np.where(converged, int(Status.OK), int(Status.UNCONVERGED))
        status = np.where(self.admissible(option), status, int(Status.INADMISSIBLE))
        return Answer(call + option.parity(put), status)


class QuadratureMethod(Method):
    """A method that integrates adaptively, and says so when it misses its tolerance."""

    is_slow = True

    @abstractmethod
    def integral(self, option: Option) -> Integral:
        """Return the calls of a vector of options, with their estimated errors."""

    def evaluate(self, option: Option, shape: Shape, put: bool | BoolArray) -> Answer:
        cells = option.flat(shape)
        parts = [self._take(shape, part).integral(cells.take(part)) for part in chunks(cells.m.size, 128)]
        call, error = np.concatenate(parts, axis=1).reshape(2, *shape)
        converged = np.isfinite(call) & (error <= TOLERANCE * np.maximum(1, np.exp(option.m)))
        return self._finish(option, call, put, converged)


def check_method(method: object) -> Method:
    """Return `method`, or raise a `ValueError` if it is none."""
    return instance("method", method, Method, "a method's settings, such as CarrMadan()")  # type: ignore[type-abstract]
