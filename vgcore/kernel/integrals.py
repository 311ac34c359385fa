"""A formula's integrals by quadrature: what the grid sums are meant to approach."""

import numpy as np

from vgcore.arrays import Array, Numbers, Shape, chunks, flatten
from vgcore.kernel.waves import Formula, Wave
from vgcore.quadrature import Integral, integrate

# All waves that have not died out stop at the same node, so that their slow tails still cancel.
FARTHEST = 1e17
_DOUBLINGS = 2.0 ** np.arange(80)
CELLS_AT_A_TIME = 256


def integrate_formula(formula: Formula, m: Numbers, shape: Shape, start: Numbers, tolerance: float) -> Integral:
    """A formula at log-strike m, with its integrals taken from `start` to infinity."""
    start = flatten(start, shape)
    total = np.array([flatten(formula.base, shape), np.zeros(start.size)])
    for term in formula.terms:
        factor = flatten(term.factor, shape) / np.pi
        for wave in term.waves:
            frequency, wave = flatten(wave.drift - m, shape), wave.flat(shape)
            wanted = np.flatnonzero(factor)
            for part in chunks(wanted.size, CELLS_AT_A_TIME):
                cells = wanted[part]
                scale = np.abs(factor[cells])
                value, error = _integrate_wave(wave.take(cells), frequency[cells], start[cells], tolerance / scale)
                total[:, cells] += factor[cells] * value, scale * error
    return Integral(*total.reshape(2, *shape))


def _integrate_wave(wave: Wave, frequency: Array, start: Array, tolerance: Array) -> Integral:
    # Near 0 only the real part is sure to be finite, so the first radian is integrated as a real function.
    bend = np.where(start > 0, start, np.minimum(1.0, 1 / np.abs(frequency)))
    head = integrate(lambda cell, u: wave.take(cell).sample(u, frequency[cell]).real, np.c_[start, bend], tolerance)
    edges = np.minimum(bend[:, None] * _DOUBLINGS, FARTHEST)
    # The modulus only falls, so an octave's first value bounds what is left to integrate.
    modulus = np.abs(wave.take((slice(None), None)).sample(edges))
    matters = modulus * np.minimum(edges, 2 / np.abs(frequency[:, None])) > tolerance[:, None]
    edges = np.minimum(edges, np.where(matters, 2 * edges, bend[:, None]).max(axis=1, keepdims=True))
    tail = integrate(lambda cell, u: wave.take(cell).sample(u), edges, tolerance, frequency)
    return Integral(head.value + tail.value, head.error + tail.error)
