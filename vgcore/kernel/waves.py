"""How a method states its formula: price = base + Σ factor·(1/π)∫₀^∞ Re[e^(−ium)·Σ waves(u)] du."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from vgcore.arrays import Array, ComplexArray, Index, Numbers, Shape, flatten, from_polar
from vgcore.option import Option

# Above this T/ν, M dies out while the phase of Q still grows linearly, so that growth counts as drift.
NEARLY_GAUSSIAN = 100.0


class Gaussian(NamedTuple):
    """The envelope e^(−variance·u²/2)."""

    variance: Numbers

    def polar(self, u: Array) -> tuple[Array, Array]:
        """The modulus and the phase."""
        return np.exp(-0.5 * self.variance * u * u), 0 * u


class Moment(NamedTuple):
    """The envelope of M."""

    level: Numbers
    gamma: Numbers
    q: Numbers
    curve: Numbers
    slope: Numbers
    second: Numbers
    fourth: Numbers
    offset: Numbers | None
    lean: Numbers | None

    def polar(self, u: Array) -> tuple[Array, Array]:
        """The modulus and the phase."""
        level, gamma, q, curve, slope, second, fourth, offset, lean = self
        square = u * u
        growth = square * (second + fourth * square)
        log_growth = np.log1p(growth) if offset is None else np.where(offset < 0, np.log(growth), np.log1p(growth))
        phase = gamma * np.arctan2(slope * u, q + curve * square)
        return np.exp(level - 0.5 * gamma * log_growth), phase if lean is None else phase - lean * u


Divisor: TypeAlias = Callable[[ComplexArray], ComplexArray]


class Wave(NamedTuple):
    """The function envelope(u)·e^(iu·drift) / divisor(line + iu).

    The envelope gives a modulus and a phase that are smooth in ln u. Stating the steady oscillation apart
    lets the kernel sum, and the quadrature integrate, over long stretches at a time.
    """

    envelope: Moment | Gaussian
    drift: Numbers
    line: Numbers
    divisor: Divisor

    @property
    def shape(self) -> Shape:
        """The shape of the models that the wave stands for."""
        return np.broadcast(self.drift, self.line, *(value for value in self.envelope if value is not None)).shape

    def sample(self, u: Array, frequency: Numbers | None = None, weights: Numbers | ComplexArray = 1.0) -> ComplexArray:
        """Weighted values at u, with e^(iu·frequency), or nothing, in place of the drift."""
        modulus, phase = self.envelope.polar(u)
        if frequency is not None:
            phase = phase + u * frequency
        return from_polar(modulus, phase) * (weights / self.divisor(self.line + 1j * u))

    def flat(self, shape: Shape) -> "Wave":
        """The wave over a vector of cells. What all cells share stays a scalar."""
        return self._map(lambda value: flatten(value, shape) if value.size > 1 else value.flat[0])

    def take(self, index: Index) -> "Wave":
        """Some cells of a flat wave."""
        return self._map(lambda value: value[index])

    def _map(self, change: Callable[[Array], Numbers]) -> "Wave":
        drift, line, *parameters = (
            change(value) if isinstance(value, np.ndarray) else value
            for value in (self.drift, self.line, *self.envelope)
        )
        assert drift is not None and line is not None
        return Wave(type(self.envelope)(*parameters), drift, line, self.divisor)


class Term(NamedTuple):
    """One transform of a formula. `at_zero` replaces the waves' sum at u = 0, where they may have poles."""

    factor: Numbers
    waves: tuple[Wave, ...]
    at_zero: Numbers | None = None

    @property
    def shape(self) -> Shape:
        """The shape of the models that the term stands for."""
        return np.broadcast_shapes(*(wave.shape for wave in self.waves))


class Formula(NamedTuple):
    """A call price in units of S·e^(−qT), at some log-strikes."""

    base: Numbers
    terms: tuple[Term, ...]


def moment_wave(option: Option, line: Numbers, divisor: Divisor) -> Wave:
    """M(p) / divisor(p) along p = line + iu, on the principal branch."""
    deficit, gamma = option.deficit(line), option.gamma
    q = 1 - deficit
    curve = 0.5 * option.sigma**2 * option.nu
    slope = option.nu * option.theta + 2 * curve * line
    # |Q(p)|² = scale²·(1 + offset + u²(second + fourth·u²)); the offset is −1 on a branch point, else 0.
    on_branch = q == 0
    scale = q + on_branch
    log_scale = np.log1p(np.where(q > 0, -deficit, np.abs(scale) - 1))[()]
    second, fourth = (slope * slope + 2 * q * curve) / scale**2, (curve / scale) ** 2
    level = line * option.drift - gamma * log_scale
    offset = -1.0 * on_branch if on_branch.any() else None
    drift, lean, steep = option.drift, None, gamma > NEARLY_GAUSSIAN
    if steep.any():
        lean = np.where(steep & (q > 0), gamma * slope / scale, 0.0)
        drift = drift + lean
    return Wave(Moment(level, gamma, q, curve, slope, second, fourth, offset, lean), drift, line, divisor)


def payoff_poles(p: ComplexArray) -> ComplexArray:
    """p(p − 1), the denominator of the payoff's transform."""
    return p * (p - 1)


def line_integral(option: Option, m: Numbers, line: Numbers) -> Term:
    """J(a) = (1/π)∫₀^∞ Re[e^((1−p)m)·M(p) / (p(p−1))] du along p = a + iu."""
    return Term(np.exp((1 - line) * m), (moment_wave(option, line, payoff_poles),))
