"""How a method states its formula: call = base + Σ factor·(1/π)∫₀^∞ Re[e^(−ium)·Σ waves(u)] du."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from vgcore.kernel.envelopes import Envelope, moment_along
from vgcore.models.option import Option
from vgcore.numerics.arrays import (
    Array,
    ComplexArray,
    Index,
    Numbers,
    Shape,
    anywhere,
    cosine_and_sine,
    flatten,
    from_polar,
    joint_shape,
)

Divisor: TypeAlias = Callable[[ComplexArray], ComplexArray]


class Wave(NamedTuple):
    """The function envelope(u)·e^(iu·drift) / divisor(line + iu).

    The envelope is smooth in ln u. Stating the steady oscillation apart lets the kernel sum, and the quadrature
    integrate, over long stretches at a time.
    """

    envelope: Envelope
    drift: Numbers
    line: Numbers
    divisor: Divisor

    @property
    def shape(self) -> Shape:
        """The shape of the models that the wave stands for."""
        return np.broadcast(self.drift, self.line, *self.envelope).shape

    def envelope_at(self, u: Array) -> ComplexArray:
        """Return the envelope at u, as complex numbers."""
        return from_polar(*self.envelope.polar(u))

    def divisor_at(self, u: Array) -> ComplexArray:
        """Return the divisor at line + iu."""
        return self.divisor(self.line + 1j * u)

    def sample(self, u: Array, frequency: Numbers | None = None) -> ComplexArray:
        """Return the wave at u, with `frequency` in place of its drift. Without a frequency, the drift is left out."""
        modulus, phase = self.envelope.polar(u)
        return from_polar(modulus, phase if frequency is None else phase + u * frequency) / self.divisor_at(u)

    def real_part(self, u: Array, frequency: Numbers, rest: ComplexArray) -> Array:
        """Return Re[envelope(u)·e^(iu·frequency)·rest], without making a complex array of that size."""
        modulus, phase = self.envelope.polar(u)
        cosine, sine = cosine_and_sine(phase + u * frequency, modulus)
        cosine *= rest.real
        sine *= rest.imag
        cosine -= sine
        return cosine

    def flat(self, shape: Shape) -> "Wave":
        """Return the wave flattened to a vector of cells. A value that all cells share stays a scalar."""
        return self._map(lambda value: flatten(value, shape) if value.size > 1 else value.flat[0])

    def take(self, index: Index) -> "Wave":
        """Return the cells of a flat wave that `index` selects."""
        return self._map(lambda value: value[index])

    def _map(self, change: Callable[[Array], Numbers]) -> "Wave":
        """Return the wave with `change` applied to each of its arrays."""
        values = (self.drift, self.line, *self.envelope)
        drift, line, *rest = [change(value) if isinstance(value, np.ndarray) else value for value in values]
        return Wave(type(self.envelope)(*rest), drift, line, self.divisor)  # type: ignore[arg-type]


class Term(NamedTuple):
    """One transform of a formula. `at_zero` replaces the waves' sum at u = 0, where they may have poles."""

    factor: Numbers
    waves: tuple[Wave, ...]
    at_zero: Numbers | None = None

    @property
    def shape(self) -> Shape:
        """The shape of the models that the term stands for."""
        return joint_shape(wave.shape for wave in self.waves)


class Formula(NamedTuple):
    """A call price in units of S·e^(−qT), at some log-strikes."""

    base: Numbers
    terms: tuple[Term, ...]

    def integrand(self, u: Array, m: Array) -> ComplexArray:
        """Return the complex integrand of all the terms at u, without the 1/π."""
        total = np.zeros(u.shape, complex)
        for term in self.terms:
            values = sum(wave.sample(u, wave.drift - m) for wave in term.waves)
            total += term.factor * (values if term.at_zero is None else np.where(u == 0, term.at_zero, values))
        return total


def moment_wave(option: Option, line: Numbers, divisor: Divisor, log_factor: Numbers = 0.0) -> Wave:
    """Return e^log_factor·M(p) / divisor(p) along p = line + iu, on the principal branch."""
    return Wave(*moment_along(option, line, log_factor), line, divisor)


def payoff_poles(p: ComplexArray) -> ComplexArray:
    """Return p(p − 1), the denominator of the payoff's transform."""
    return p * (p - 1)


def line_integral(option: Option, m: Numbers, line: Numbers) -> Term:
    """Return J(a) = (1/π)∫₀^∞ Re[e^((1−p)m)·M(p) / (p(p−1))] du along p = a + iu."""
    return Term(np.exp((1 - line) * m), (moment_wave(option, line, payoff_poles),))


def residues(line: Numbers, m: Numbers) -> Numbers:
    """Return the call less J(a): 1 for the pole at 1 if the line is left of it, and −e^m for the pole at 0."""
    if not anywhere(line < 1):
        return 0.0
    return np.where(line < 0, -np.expm1(m), np.where(line < 1, 1.0, 0.0))


def along_a_line(option: Option, m: Array, line: Numbers) -> Formula:
    """Return the call from J(a). The residues are added at the very strike, and so are not interpolated."""
    base = residues(line, option.m)
    return Formula(base + np.zeros(m.shape) if np.ndim(base) else base, (line_integral(option, m, line),))
