"""Estimate the rounding error of a formula's sum or integral."""

import numpy as np

from vgcore.kernel.waves import Formula, Wave
from vgcore.numerics.arrays import Array, Numbers, Shape

EPSILON = float(np.finfo(float).eps)
_LOG_STEPS = np.linspace(0, 1, 24, dtype=np.float64)


def rounding_of(formula: Formula, m: Array, shape: Shape, first: Numbers, last: Numbers) -> Numbers:
    """Return a generous estimate of the rounding error in a formula's integrals from u = `first` to `last`.

    It is the area under |integrand|, where each value is off by its exponent's rounding. It dwarfs the price when a
    tall integrand has to cancel to a small result.
    """
    span = np.log(last / first)
    u = first * np.exp(span * _LOG_STEPS.reshape(-1, *(1,) * len(shape)))
    du = u * (span * _LOG_STEPS[1])
    du[0] += first
    total: Numbers = 0.0
    for term in formula.terms:
        for wave in term.waves:
            total = total + np.abs(term.factor) * (_ulps(wave, m, u) * du).sum(axis=0)
    return total * (0.5 * EPSILON / np.pi)


def _ulps(wave: Wave, m: Array, u: Array) -> Array:
    """Return a wave's modulus, times the size of the exponent that it is computed from."""
    modulus, phase = wave.envelope.polar(u)
    exponent = 2 + np.abs(np.log(modulus + 1e-300)) + np.abs(phase) + u * np.abs(wave.drift - m)
    return modulus * exponent / np.abs(wave.divisor_at(u))
