"""Many models at one strike: the transform's very sum, in work that grows like log n.

The nodes are cut into blocks that double in length. On a block a wave's envelope is a polynomial to
rounding, so the block's sum is Σᵣ envelope(Chebyshev node r)·momentᵣ, where momentᵣ sums the r-th Lagrange
polynomial times the oscillation over the block. A polynomial on a block is one on each half too, so the
moments of a block follow from those of half its length by one small matrix product. Where the polynomial
does not fit, the block is halved, down to a plain sum.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from vgcore.arrays import Array, ComplexArray, IntArray, chunks, flatten, from_polar, product
from vgcore.kernel.grid import Grid, Stencil
from vgcore.kernel.waves import Wave

ORDER = 20
SHORTEST = 32
FIT = 2e-14  # the last Chebyshev coefficients, as a share of the size of the sum so far
UNDERFLOW = 1e-290  # terms this small have lost their digits, and no polynomial fits them
CELLS_AT_A_TIME = 1024
PLAIN_SUM_BUDGET = 4096  # up to this many terms, a plain sum costs less than the bookkeeping

_NODES = chebyshev.chebpts1(ORDER)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, ORDER - 1))


def _lagrange(points: Array) -> Array:
    """The Lagrange polynomials of the Chebyshev nodes at `points` of [−1, 1], one row a polynomial."""
    return (chebyshev.chebvander(points, ORDER - 1) @ _TO_COEFFICIENTS).T.copy()


_ON_SHORTEST = _lagrange(2 * np.arange(SHORTEST) / SHORTEST - 1)
_ON_HALVES = np.vstack([_lagrange((_NODES - 1) / 2), _lagrange((_NODES + 1) / 2)])


class _Cells(NamedTuple):
    """The cells being summed, along the last axis. A last axis of length 1 is shared by all."""

    wave: Wave
    frequency: Array
    weights: Array
    moments: dict[int, ComplexArray]  # by block length

    def take(self, index: slice | IntArray) -> "_Cells":
        weights = self.weights if self.weights.shape[1] == 1 else self.weights[:, index]
        moments = {length: moment[:, index] for length, moment in self.moments.items()}
        return _Cells(self.wave.take(index), self.frequency[index], weights, moments)


def sum_by_blocks(wave: Wave, grid: Grid, stencil: Stencil, weights: Array, from_zero: bool) -> Array:
    """Σ weights·Re Σⱼ wⱼ·wave(uⱼ)·e^(−i·uⱼ·m), for the stencil's points m."""
    shape = np.broadcast_shapes(wave.shape, weights.shape[1:])
    if weights[0].size > 1:
        weights = np.broadcast_to(weights, (len(weights), *shape))
    frequency = flatten(wave.drift - stencil.origin, shape)
    everything = _Cells(wave.flat(shape), frequency, weights.reshape(len(weights), -1), {})
    summer = _Summer(grid, stencil.offsets, from_zero)
    parts = math.ceil(frequency.size / CELLS_AT_A_TIME)
    sums = [summer.total(everything.take(part)) for part in chunks(frequency.size, -(-frequency.size // parts))]
    return np.concatenate(sums).reshape(shape)


class _Summer(NamedTuple):
    grid: Grid
    offsets: Array
    from_zero: bool

    def total(self, cells: _Cells) -> Array:
        """The whole sum for these cells."""
        n, head = self.grid.n, SHORTEST
        while 2 * head * cells.frequency.size <= PLAIN_SUM_BUDGET:
            head *= 2
        terms = self._terms(cells, 0, min(head, n))
        total, size = terms.real.sum(axis=0), np.abs(terms).sum(axis=0)
        if n > head:
            cells = cells._replace(moments=self._moments(cells.frequency))
        for start, length in _blocks(head, n):
            total += self._block(cells, start, length, size)
        return total

    def _block(self, cells: _Cells, start: int, length: int, size: Array) -> Array:
        """The sum over one block. `size` gathers the moduli of the terms, and sets the scale of the fit."""
        if length < SHORTEST:
            return self._terms(cells, start, start + length).real.sum(axis=0)
        eta = self.grid.eta
        u = eta * (start + length * (_NODES[:, None] + 1) / 2)
        values = cells.wave.sample(u, weights=self._interpolation(cells, u))
        turn = from_polar(1.0, start * eta * cells.frequency)
        total = ((values * cells.moments[length]).sum(axis=0) * turn).real
        size += length * np.abs(values[ORDER // 2])
        misfit = length * np.abs(product(_TO_COEFFICIENTS[-2:], values)).sum(axis=0)
        rough = np.flatnonzero(misfit > FIT * size + UNDERFLOW)
        if rough.size:
            cells, size, half = cells.take(rough), size[rough], length // 2
            if length == SHORTEST or length * rough.size <= PLAIN_SUM_BUDGET:
                total[rough] = self._terms(cells, start, start + length).real.sum(axis=0)
            else:
                total[rough] = sum(self._block(cells, start + skip, half, size) for skip in (0, half))
        return total

    def _terms(self, cells: _Cells, start: int, stop: int) -> ComplexArray:
        """The terms themselves, one row a node."""
        u = self.grid.nodes(start, stop, self.from_zero)[:, None]
        weights = self.grid.weights(start, stop, self.from_zero)[:, None] * self._interpolation(cells, u)
        return cells.wave.sample(u, cells.frequency, weights)

    def _interpolation(self, cells: _Cells, u: Array) -> ComplexArray:
        """The interpolation between strikes, as a factor on each node."""
        return product(cells.weights.T, from_polar(1.0, -self.offsets[:, None] * u.T)).T

    def _moments(self, frequency: Array) -> dict[int, ComplexArray]:
        angle, length = self.grid.eta * frequency, SHORTEST
        rule = self.grid.weights(SHORTEST, 2 * SHORTEST)
        coarse, fine = (from_polar(1.0, steps[:, None] * angle) for steps in (np.arange(0, length, 4), np.arange(4)))
        moments = {length: product(_ON_SHORTEST * rule, (coarse[:, None] * fine).reshape(length, -1))}
        while 4 * length <= self.grid.n:
            halves = product(_ON_HALVES, moments[length])
            halves[ORDER:] *= from_polar(1.0, length * angle)
            moments[2 * length] = halves[:ORDER] + halves[ORDER:]
            length *= 2
        return moments


def _blocks(start: int, n: int) -> Iterator[tuple[int, int]]:
    """(start, length) of blocks up to n. None is longer than its distance from u = 0, near the poles."""
    while start < n:
        room = min(start, n - start)
        length = room if room < SHORTEST else 1 << (room.bit_length() - 1)
        yield start, length
        start += length
