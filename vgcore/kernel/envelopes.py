"""The slowly varying factors of the integrands, as a modulus that only falls with u, and a phase."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias, cast

import numpy as np

from vgcore.models.base import Model
from vgcore.models.gamma_option import GammaOption
from vgcore.models.option import NEGLIGIBLE_DECAY, ModelOption, Option
from vgcore.numerics.arrays import Array, Numbers, anywhere

# Above this T/ν, M dies out while the phase of Q still grows linearly, so that growth counts as drift.
NEARLY_GAUSSIAN = 100.0
# Below this Q(1), a line to the right of the pole at 1 is measured from the pole.
NEAR_THE_EDGE = 0.01
# M may rise by hundreds of powers of e towards the end of its strip, so its peak may be this share of the way wide.
_NARROWEST_PEAK = 0.01


class GaussianEnvelope(NamedTuple):
    """e^(−variance·u²/2)."""

    variance: Numbers

    @property
    def width(self) -> Numbers:
        """The shortest distance in u over which it changes much."""
        return 1 / np.sqrt(self.variance)

    @property
    def extent(self) -> Numbers:
        """The u beyond which it is negligible."""
        return np.sqrt(2 * NEGLIGIBLE_DECAY) * self.width

    def polar(self, u: Array) -> tuple[Array, Array]:
        """Return the modulus and the phase at u."""
        modulus = np.exp(-0.5 * self.variance * (u * u))
        return modulus, np.zeros(modulus.shape)


class MomentEnvelope(NamedTuple):
    """Variance Gamma's M(a + iu) without its drift: e^(aωT)·Q(a + iu)^(−γ)·e^(−iu·lean), where γ = T/ν.

    Along the line, Q(a + iu) = q + curve·u² − i·slope·u, so that |Q/q|² = 1 + second·u² + fourth·u⁴. On a branch
    point, where q = 0, that 1 drops out and there is no division by q.
    """

    level: Numbers  # ln|M(a)|
    clock_shape: Numbers
    q: Numbers
    curve: Numbers
    slope: Numbers
    second: Numbers
    fourth: Numbers
    on_branch: Numbers  # 1 or 0
    lean: Numbers

    @classmethod
    def along(cls, option: GammaOption, line: Numbers, log_factor: Numbers) -> "MomentEnvelope":
        """Return the envelope on the line a, times e^log_factor."""
        clock_shape, curve = option.clock_shape, 0.5 * option.sigma**2 * option.nu
        slope = option.nu * option.theta + 2 * curve * line
        q, log_q = _q_on_the_axis(option, line)
        scale = q
        on_branch: Numbers = 0.0
        lean: Numbers = 0.0
        if anywhere(q == 0):
            on_branch = np.where(q == 0, 1.0, 0.0)
            scale, log_q = q + on_branch, np.where(q == 0, 0.0, log_q)
        if anywhere(clock_shape > NEARLY_GAUSSIAN):
            lean = np.where((clock_shape > NEARLY_GAUSSIAN) & (q > 0), clock_shape * slope / scale, 0.0)
        level = log_factor + line * option.drift - clock_shape * log_q
        second, fourth = (slope * slope + 2 * q * curve) / scale**2, (curve / scale) ** 2
        if level.ndim:
            # `polar` starts its work arrays from these two, so they must have the shape of all the models.
            fourth, curve = np.full(level.shape, fourth), np.full(level.shape, curve)
        return cls(level, clock_shape, q, curve, slope, second, fourth, on_branch, lean)

    @property
    def width(self) -> Numbers:
        """The shortest distance in u over which it changes much: `second` is Σ 1/(p± − a)²."""
        return 1 / np.sqrt(self.second * (1 + self.clock_shape))

    @property
    def extent(self) -> Numbers:
        """The u beyond which it is negligible, estimated from `second` alone."""
        return np.sqrt(np.expm1(2 * NEGLIGIBLE_DECAY / self.clock_shape) / self.second)

    def polar(self, u: Array) -> tuple[Array, Array]:
        """Return the modulus and the phase at u. This is every grid method's inner loop, so it works in place."""
        square = u * u
        return self._modulus(square), self._phase(u, square)

    def _modulus(self, square: Array) -> Array:
        """Return e^level·|Q/q|^(−γ)."""
        work = self.fourth * square
        work += self.second
        work *= square
        if anywhere(self.on_branch):
            work = np.where(self.on_branch, np.log(work), np.log1p(work))
        else:
            np.log1p(work, out=work)
        work *= -0.5 * self.clock_shape
        work += self.level
        return np.exp(work, out=work)

    def _phase(self, u: Array, square: Array) -> Array:
        """Return −γ·arg Q − lean·u."""
        work = self.curve * square
        work += self.q
        if work.min() > 0:  # as it is all along a line inside the strip; `arctan` takes half the time of `arctan2`
            np.divide(u, work, out=work)
            work *= self.slope
            np.arctan(work, out=work)
        else:
            np.arctan2(self.slope * u, work, out=work)
        work *= self.clock_shape
        if anywhere(self.lean):
            work -= self.lean * u
        return work


class ModelEnvelope:
    """Any model's e^log_factor·M(line + i·stretch·u), without its drift. Like the others, it unpacks to its fields."""

    def __init__(self, kind: type[Model], extent: Numbers, width: Numbers, *rest: Numbers) -> None:
        self.kind, self.extent, self.width, self.rest = kind, extent, width, rest

    def __iter__(self) -> Iterator[Numbers]:
        return iter((cast("Numbers", self.kind), self.extent, self.width, *self.rest))

    def polar(self, u: Array) -> tuple[Array, Array]:
        """Return the modulus and the phase at u."""
        line, log_factor, stretch, drift, maturity, *parameters = self.rest
        value = self.kind.unchecked(parameters).log_moment(line + 1j * (stretch * u), maturity)
        modulus, phase = np.exp(value.real + log_factor), value.imag - drift * u
        is_alive = u <= self.extent  # beyond which a formula may overflow
        return np.where(is_alive, modulus, 0.0), np.where(is_alive & (modulus != 0), phase, 0.0)


Envelope: TypeAlias = GaussianEnvelope | MomentEnvelope | ModelEnvelope


def moment_along(
    option: Option, line: Numbers, log_factor: Numbers = 0.0, stretch: Numbers | None = None
) -> tuple[Envelope, Numbers]:
    """Return e^log_factor·M(line + iu) as an envelope and a drift. On the line 0, u may be multiplied by `stretch`."""
    if isinstance(option, ModelOption):
        extent, drift = option.decay(line)
        scale = 1.0 if stretch is None else stretch
        width = _NARROWEST_PEAK * np.minimum(1, np.minimum(np.abs(line - option.lower), np.abs(option.upper - line)))
        rest = line, log_factor, scale, drift * scale, option.maturity, *option.model.parameters.values()
        return ModelEnvelope(type(option.model), extent / scale, width / scale, *rest), drift * scale
    if stretch is not None:
        option = option._replace(
            sigma=stretch * option.sigma, theta=stretch * option.theta, omega=stretch * option.omega
        )
    envelope = MomentEnvelope.along(option, line, log_factor)
    return envelope, option.drift + envelope.lean


def _q_on_the_axis(option: GammaOption, a: Numbers) -> tuple[Array, Array]:
    """Return Q(a) and ln|Q(a)|.

    Where the martingale condition nearly fails, Q(1) has few correct digits. ω is computed from it, so Q(a) must have
    the same rounding error. There it is computed as Q(1) − ν(a − 1)(θ + σ²(a + 1)/2).
    """
    deficit, at_one = option.deficit(a), 1 - option.deficit(1.0)
    q = 1 - deficit
    near = (at_one < NEAR_THE_EDGE) & (a > 1)
    if anywhere(near):
        q = np.where(near, at_one - option.nu * (a - 1) * (option.theta + 0.5 * option.sigma**2 * (a + 1)), q)
    return q, np.where(deficit < 0.5, np.log1p(-deficit), np.log(np.abs(q)))[()]
