"""Compute a formula's integrals by quadrature. They are the limits that the grid sums should approach."""

import numpy as np

from vgcore.kernel.waves import Formula, Wave
from vgcore.numerics.arrays import Array, Numbers, Shape, anywhere, chunks, flatten
from vgcore.numerics.quadrature import Integral, integrate

# All waves that have not died out stop at the same node, so that their slow tails still cancel.
FARTHEST = 1e17
CELLS_AT_A_TIME = 256

_DOUBLINGS = 2.0 ** np.arange(80)
_QUARTERINGS = 0.25 ** np.arange(40)[::-1]
_AS_A_COLUMN = slice(None), None


def integrate_formula(formula: Formula, m: Numbers, shape: Shape, start: Numbers, tolerance: float) -> Integral:
    """Evaluate a formula at log-strike m, integrating from `start` to infinity. `start` is all 0 or all above 0."""
    from_zero, starts = not anywhere(start), flatten(start, shape)
    value, error = flatten(formula.base, shape), np.zeros(starts.size)
    for term in formula.terms:
        factor = flatten(term.factor / np.pi, shape)
        (wanted,) = factor.nonzero()
        for wave in term.waves:
            if not from_zero and not anywhere(start < wave.envelope.extent):
                continue
            frequency, wave = flatten(wave.drift - m, shape), wave.flat(shape)
            for part in chunks(wanted.size, CELLS_AT_A_TIME):
                cells = wanted[part]
                scale = np.abs(factor[cells])
                if from_zero:
                    found = _whole(wave.take(cells), frequency[cells], tolerance / scale)
                else:
                    found = _tail(wave.take(cells), frequency[cells], starts[cells], tolerance / scale)
                value[cells] += factor[cells] * found.value
                error[cells] += scale * found.error
    return Integral(value.reshape(shape), error.reshape(shape))


def _whole(wave: Wave, frequency: Array, tolerance: Array) -> Integral:
    """Return Re ∫ wave from 0. Only the real part is sure to be finite near 0, so the first radian uses it alone."""
    bend = np.minimum(1.0, 1 / np.abs(frequency))
    # A singularity beside the line makes a peak at u = 0 whose width is its distance. Panels must shrink towards
    # that peak, since a wide one would miss it and still report a small error.
    to_pole = np.minimum(np.abs(wave.line), np.abs(wave.line - 1))
    narrowest = np.minimum(wave.envelope.width, np.where(to_pole > 0, to_pole, np.inf))
    edges = bend[:, None] * _QUARTERINGS
    edges = np.where(4 * edges < np.minimum(narrowest, bend)[:, None], 0.0, edges)
    edges[:, 0] = 0.0
    head = integrate(lambda cell, u: wave.take(cell).sample(u, frequency[cell]).real, edges, tolerance)
    tail = _tail(wave, frequency, bend, tolerance)
    return Integral(head.value + tail.value, head.error + tail.error)


def _tail(wave: Wave, frequency: Array, start: Array, tolerance: Array) -> Integral:
    """Return Re ∫ wave from `start`, with one panel for each octave, until the rest is below the tolerance."""
    edges = np.minimum(start[:, None] * _DOUBLINGS, FARTHEST)
    # The modulus only falls, so an octave's first value bounds what is left to integrate.
    column = wave.take(_AS_A_COLUMN)
    modulus = column.envelope.polar(edges)[0] / np.abs(column.divisor_at(edges))
    matters = modulus * np.minimum(edges, 2 / np.abs(frequency[:, None])) > tolerance[:, None]
    edges = np.minimum(edges, np.where(matters, 2 * edges, start[:, None]).max(axis=1, keepdims=True))
    return integrate(lambda cell, u: wave.take(cell).sample(u), edges, tolerance, frequency)
