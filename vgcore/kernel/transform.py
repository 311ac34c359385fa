"""Sum for many strikes of one model, by an FFT, or by a chirp-z transform when the strike spacing is free."""

import math
from functools import lru_cache

import numpy as np
from scipy import fft

from vgcore.kernel.grid import Grid
from vgcore.kernel.waves import Term
from vgcore.numerics.arrays import Array, ComplexArray, Counts, IntArray, cells_by_model, chunks, flatten, from_polar

NODES_AT_A_TIME = 2**15
SHORTEST_STRETCH = 512
LARGEST_CACHED = 2**14


def transform_work(grid: Grid, index: Array) -> float:
    """Estimate the number of nodes in one model's transforms, over all the stretches that `index` falls in."""
    if grid.spacing is None:
        return grid.n
    return grid.n + min(float(np.ptp(index)), index[0].size * max(grid.n, SHORTEST_STRETCH))


def sum_by_transform(term: Term, grid: Grid, index: Array, weights: Array) -> Array:
    """Return Σ weights·Re Σⱼ wⱼ·waves(uⱼ)·e^(−i·uⱼ·m), for the lattice points m at `index`."""
    shape, from_zero = term.shape, term.at_zero is None
    u, rule = grid.nodes(0, grid.n, from_zero), grid.weights(0, grid.n, from_zero)
    waves = [wave.flat(shape) for wave in term.waves]

    def transform(models: slice, row: Counts, places: Array) -> Array:
        first, *others = (wave.take((models, None)) for wave in waves)
        samples = sum((wave.sample(u, wave.drift) for wave in others), first.sample(u, first.drift)) * rule
        if grid.spacing is None:
            spectrum = fft.fft(samples.reshape(-1, grid.n), overwrite_x=True)
            return spectrum.real[row, places.astype(np.int64) % grid.n]
        return _fractional(samples.reshape(-1, grid.n), grid.eta * grid.spacing, row, places)

    count = math.prod(shape)
    if count == 1:
        return (weights * transform(slice(None), 0, index)).sum(axis=0)
    full = np.broadcast_shapes(shape, weights.shape)
    order = cells_by_model(shape, full)
    places, sums = flatten(index, full), np.empty(math.prod(full))
    for models in chunks(count, NODES_AT_A_TIME // grid.n):
        points = order[models]
        sums[points] = transform(models, np.arange(len(points))[:, None], places[points])
    return (weights * sums.reshape(full)).sum(axis=0)


def _fractional(samples: ComplexArray, angle: float, row: Counts, places: Array) -> Array:
    """Return Re Σⱼ samples[row, j]·e^(−i·angle·j·place), one stretch of the lattice at a time (Bluestein)."""
    n = samples.shape[1]
    first = places.min()
    length = max(n, SHORTEST_STRETCH)
    chirp, kernel = (_cached_chirp if n <= LARGEST_CACHED else _chirp)(angle, n, length)
    stretch, within = np.divmod((places - first).astype(np.int64), length)
    row = np.broadcast_to(row, places.shape)
    sums = np.empty(places.shape)
    for number in np.unique(stretch):
        shifted = samples * (chirp[:n] * _rotation(-angle * (first + number * length), np.arange(n)))
        spectrum = fft.ifft(fft.fft(shifted, kernel.size) * kernel)[:, :length] * chirp
        here = stretch == number
        sums[here] = spectrum.real[row[here], within[here]]
    return sums


def _chirp(angle: float, n: int, length: int) -> tuple[ComplexArray, ComplexArray]:
    """Return e^(−i·angle·j²/2), and the spectrum of its conjugate, laid out for a circular convolution."""
    chirp = _rotation(-angle / 2, np.arange(length) ** 2)
    kernel = np.zeros(fft.next_fast_len(n + length - 1), dtype=complex)
    kernel[:length], kernel[1 - n :] = chirp, chirp[n - 1 : 0 : -1]
    return chirp, fft.fft(kernel.conj())


# Like an FFT's plan, the chirp depends on the grid alone, and never on a model.
_cached_chirp = lru_cache(maxsize=8)(_chirp)


def _rotation(angle: float, counts: IntArray) -> ComplexArray:
    """Return e^(i·angle·count), with whole turns dropped in 64-bit fixed point.

    The chirp's phase reaches millions of radians. Rounding it is what costs `scipy.signal.czt` its digits.
    """
    fraction, whole = math.modf(math.ldexp(math.fmod(abs(angle) / (2 * math.pi), 1.0), 64))
    turns = (np.uint64(whole) * counts.astype(np.uint64)).astype(np.int64) + fraction * counts
    return from_polar(1.0, math.copysign(math.ldexp(2 * math.pi, -64), angle) * turns)
