"""An option in the units that the formulas use: what the methods know of its model.

`ModelOption` works everything out from a model's generating function and its strip. `GammaOption` answers the same
questions for Variance Gamma in closed form, and is what its quicker paths take.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias, TypeGuard

import numpy as np

from vgcore.market import parity
from vgcore.models.base import Cumulants, Model
from vgcore.models.gamma_option import GammaOption
from vgcore.models.variance_gamma import VarianceGamma
from vgcore.numerics.arrays import Array, BoolArray, ComplexArray, Flags, Index, IntArray, Numbers, Shape, flatten

# A modulus that has fallen by this many factors of e is lost in rounding, even if it is summed over 2²² nodes.
NEGLIGIBLE_DECAY = 55.0
_HEIGHTS = np.r_[0.0, 4.0 ** np.arange(1, 14)]  # at which a line is sampled, to see where M dies out
_DEEPEST_DIP = 3000.0  # jumps of nearly one size make M dip by twice their number
_NUDGE = 1e-7  # off the real axis, for a slope by the complex step
_NEAR_THE_EDGE = (1e-6, 1e-9)  # as shares of the way to it


class Decay(NamedTuple):
    """How M dies out along a line."""

    extent: Array  # the u beyond which it is negligible, which may be infinite
    drift: Array  # the rate at which its phase turns on the way there


class ModelOption(NamedTuple):
    """Any model, with a maturity, a log-moneyness m, and the ends of the strip. The fields broadcast together."""

    model: Model
    maturity: Array
    m: Array
    lower: Array
    upper: Array

    @classmethod
    def of(cls, model: Model, maturity: Numbers, m: Numbers) -> "ModelOption":
        maturity, m, lower, upper = (np.asarray(one, float)[()] for one in (maturity, m, *model.strip_at(maturity)))
        return cls(model, maturity, m, lower, upper)

    @property
    def laws(self) -> Shape:
        """The shape of the models and the maturities."""
        return np.broadcast(self.maturity, *self.model.parameters.values()).shape

    @property
    def strip(self) -> tuple[Array, Array]:
        return self.lower, self.upper

    @property
    def reach(self) -> tuple[Array, Array]:
        """p₋ and p₊ − 1: where the strip ends, measured from the poles at 0 and 1."""
        return self.lower, self.alpha_max

    @property
    def alpha_max(self) -> Array:
        return self.upper - 1

    def room(self, line: Numbers) -> Array:
        """Return a measure that is above 0 inside the strip, 0 at its ends, and below 0 beyond."""
        return np.asarray(np.minimum(1 - line / self.upper, 1 - line / self.lower))

    def admits(self, alpha: Numbers) -> BoolArray:
        return (self.room(1 + alpha) > 0) & (alpha < self.alpha_max)

    def explodes_near(self, line: Numbers) -> BoolArray:
        """Return whether M grows too fast to integrate, on the way to a line that runs through an end of the strip."""
        far, near = (self.log_moment(line * (1 - share)).real for share in _NEAR_THE_EDGE)
        return np.asarray(~(near - far < 0.999 * np.log(np.divide(*_NEAR_THE_EDGE))))

    def log_moment(self, p: Numbers | ComplexArray) -> ComplexArray:
        return self.model.log_moment(np.asarray(p, complex), self.maturity)

    def slope(self, p: float) -> Array:
        """Return (ln M)′ at 0 or at 1."""
        nudge = _NUDGE * np.minimum(1, np.minimum(p - self.lower, self.upper - p))
        return self.log_moment(p + 1j * nudge).imag / nudge

    @property
    def cumulants(self) -> Cumulants:
        return self.model.cumulants(self.maturity)

    @property
    def normal_variance(self) -> Numbers:
        """The variance of the Black-Scholes model that stands beside this one."""
        return self.cumulants.variance

    @property
    def dip(self) -> float:
        """The powers of e by which M may fall along a line, and still come back."""
        return 0.0 if self.model.falls_steadily else _DEEPEST_DIP

    def count_alive(self, samples: Array, floor: Numbers) -> IntArray:
        """Return how many samples of ln|M| up a line come before it is below a floor for good."""
        is_followed = np.isfinite(np.roll(samples, -1, axis=0))  # a formula may overflow where it no longer matters
        is_alive = samples > floor - self.dip * is_followed
        return np.asarray((is_alive.T * np.arange(1, len(samples) + 1)).T.max(axis=0))

    def decay(self, line: Numbers) -> Decay:
        """Return how M dies out along a line, from a few samples."""
        heights = _HEIGHTS.reshape(-1, *(1,) * max(len(self.laws), np.ndim(line)))
        values = self.log_moment(line + 1j * heights)
        floor = np.fmin(np.fmax.reduce(values.real), 0) - NEGLIGIBLE_DECAY
        last = np.maximum(self.count_alive(values.real, floor) - 1, 1)
        before, at_last = (np.take_along_axis(values.imag, (last - back)[None], axis=0)[0] for back in (1, 0))
        drift = np.nan_to_num((at_last - before) / (_HEIGHTS[last] - _HEIGHTS[last - 1]), posinf=0, neginf=0)
        return Decay(np.r_[_HEIGHTS, np.inf][last + 1], drift)

    def falloff(self, u: Numbers) -> Array:
        """Return the power of u with which M falls there."""
        low, high = (self.log_moment(np.asarray(0.5 + 1j * u * side, complex)).real for side in (0.99, 1.01))
        return np.maximum((low - high) / 0.02, 0)

    @property
    def drift(self) -> Array:
        """The log-strike at which the integrand's tail does not oscillate."""
        return self.decay(0.5).drift

    @property
    def x(self) -> Array:
        return self.drift - self.m

    def parity(self, put: Flags) -> Numbers:
        return parity(self.m, put)

    def flat(self, shape: Shape) -> "ModelOption":
        """Return the option flattened to a vector of cells. What all cells share stays a scalar, but for m."""
        return self._map(lambda one: flatten(one, shape) if one.size > 1 else one.flat[0], flatten(self.m, shape))

    def take(self, index: Index) -> "ModelOption":
        return self._map(lambda one: one[index], self.m[index])

    def _map(self, change: Callable[[Array], Numbers], m: Array) -> "ModelOption":
        values = self.maturity, self.lower, self.upper, *self.model.parameters.values()
        maturity, lower, upper, *parameters = (change(one) if np.ndim(one) else one for one in values)  # type: ignore[arg-type]
        return ModelOption(self.model.unchecked(parameters), maturity, m, lower, upper)  # type: ignore[arg-type]


Option: TypeAlias = GammaOption | ModelOption


def option_of(model: Model, maturity: Numbers, m: Numbers) -> Option:
    """Return an option, whether or not its model has a price."""
    return GammaOption.of(model, maturity, m) if is_variance_gamma(model) else ModelOption.of(model, maturity, m)


def is_variance_gamma(model: Model) -> TypeGuard[VarianceGamma]:
    """Return whether a model has Variance Gamma's closed forms. A subclass with a formula of its own does not."""
    if (kind := type(model)) is VarianceGamma:
        return True
    return issubclass(kind, VarianceGamma) and kind.log_moment is VarianceGamma.log_moment
