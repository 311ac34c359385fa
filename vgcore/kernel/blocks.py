"""Compute the same sum as the transform, for many models at one strike, in work that grows like log n.

The first nodes, near the poles, are summed one by one. The rest are cut into blocks that double in length. On a block,
a term without its steady oscillation equals a polynomial to within rounding. A few samples therefore give the block's
sum, with weights that include the oscillation. Where the polynomial does not fit, the block is halved, down to a plain
sum.
"""

import math
from collections.abc import Iterable, Iterator
from functools import reduce
from operator import iadd
from typing import NamedTuple

import numpy as np

from vgcore.kernel.doubling import ON_A_BLOCK, POINTS, SHORTEST, Block, Chebyshev, oscillating_weights
from vgcore.kernel.grid import Grid, Stencil
from vgcore.kernel.waves import Wave
from vgcore.numerics.arrays import (
    Array,
    ComplexArray,
    IntArray,
    Numbers,
    Shape,
    chunks,
    flatten,
    from_polar,
    joint_shape,
    product,
    unbuffered,
)

FIT = 3e-14  # the misfit that is allowed, as a share of the sum of the terms' magnitudes
UNDERFLOW = 1e-290  # terms this small have lost their digits, and no polynomial fits them
CELLS_IN_CACHE = 512
PLAIN_SUM_BUDGET = 4096  # up to this many terms, a plain sum costs less than the bookkeeping

# The singularities lie on the imaginary u axis. Far from them an envelope is close to a power of u, so one polynomial
# in ln u fits it on the four blocks from node 256 to node 4096. That takes 36 samples instead of 96.
_FAR_START, _OCTAVES = 256, 4
FAR_BLOCKS = tuple(Block(_FAR_START << octave, _FAR_START << octave) for octave in range(_OCTAVES))
_IN_LOG_U = Chebyshev.of_order(36)
_SAMPLED = _FAR_START * 2 ** (_OCTAVES * _IN_LOG_U.points)
_FAR_POINTS = np.concatenate([block.points for block in FAR_BLOCKS])
_INTERPOLATE = _IN_LOG_U.lagrange(np.log2(_FAR_POINTS / _FAR_START) / _OCTAVES)


class Strand(NamedTuple):
    """A wave, and the weights that combine its sums at a stencil's points. The weights have one row a point."""

    wave: Wave
    weights: Array
    from_zero: bool  # whether the node u = 0 counts

    @property
    def shape(self) -> Shape:
        """The shape of the cells."""
        return np.broadcast(self.weights[0], self.wave.drift, self.wave.line, *self.wave.envelope).shape

    def flat(self, shape: Shape) -> "Strand":
        """Return the strand flattened to a vector of cells. Weights that all cells share stay a single column."""
        rows = len(self.weights)
        weights = np.broadcast_to(self.weights, (rows, *shape)) if self.weights.size > rows else self.weights
        return Strand(self.wave.flat(shape), weights.reshape(rows, -1), self.from_zero)

    def take(self, cells: slice | IntArray) -> "Strand":
        """Return the given cells of a flat strand."""
        weights = self.weights if self.weights.shape[1] == 1 else self.weights[:, cells]
        return Strand(self.wave.take(cells), weights, self.from_zero)


class _Series(NamedTuple):
    """Re Σⱼ wⱼ·e^(i·uⱼ·frequency)·Σ envelope(uⱼ)·rest(uⱼ) for a vector of cells, which run along the last axis.

    The inner sum is over strands with one drift. Interpolating between strikes multiplies a strand's terms by
    Σₖ weightₖ·e^(−iu·offsetₖ). That, over the wave's divisor, is its `rest`. All cells share it when they share a
    strike and a line.
    """

    grid: Grid
    frequency: Array
    offsets: Array
    strands: list[Strand]

    def take(self, cells: slice | IntArray) -> "_Series":
        return self._replace(frequency=self.frequency[cells], strands=[strand.take(cells) for strand in self.strands])

    def rest(self, strand: Strand, u: Array) -> ComplexArray:
        """Return the strand's interpolation factor divided by its divisor, in one row for each u."""
        inverse = np.reciprocal(strand.wave.divisor_at(u[:, None]))
        if self.offsets.size == 1:
            return np.multiply(inverse, strand.weights)
        interpolation = product(strand.weights.T, from_polar(1.0, -self.offsets[:, None] * u))
        return np.multiply(interpolation.T, inverse, order="C")

    def terms(self, nodes: Array, weights: Array) -> Iterator[Array]:
        """Yield each strand's terms, in one row for each node."""
        for strand in self.strands:
            u, rule = self.grid.eta * nodes, weights
            if nodes[0] == 0 and not strand.from_zero:
                u[0], rule = self.grid.eta, np.where(nodes == 0, 0.0, weights)  # u = 0 may be a pole
            yield strand.wave.real_part(u[:, None], self.frequency, rule[:, None] * self.rest(strand, u))

    def plain_sum(self, nodes: Array, weights: Array) -> Array:
        """Return the sum over the given nodes, term by term."""
        return reduce(iadd, (terms.sum(axis=0) for terms in self.terms(nodes, weights)))

    def polynomials(self, strand: Strand, blocks: list[Block], size: Array) -> ComplexArray:
        """Return envelope·rest by block, point and cell, accurately enough for terms of total magnitude `size`."""
        wave, u = strand.wave, self.grid.eta * np.concatenate([block.points for block in blocks])
        rest, values = self.rest(strand, u), np.empty((u.size, size.size), complex)
        # An envelope that all cells share is sampled only once, so there is nothing to save on it.
        if tuple(blocks[-len(FAR_BLOCKS) :]) == FAR_BLOCKS and np.broadcast(*wave.envelope).shape:
            cut = u.size - len(FAR_BLOCKS) * POINTS
            weight = np.array([block.length for block in FAR_BLOCKS]) @ np.abs(rest[cut::POINTS])
            near, far = _near_and_far(wave, self.grid.eta, u[:cut], FIT * size / weight)
            np.multiply(near, rest[:cut], out=values[:cut])
            np.multiply(far, rest[cut:], out=values[cut:])
        else:
            np.multiply(wave.envelope_at(u[:, None]), rest, out=values)
        return values.reshape(len(blocks), POINTS, -1)


def _near_and_far(wave: Wave, eta: float, near: Array, tolerance: Array) -> tuple[ComplexArray, ComplexArray]:
    """Return a flat wave's envelope at the u in `near`, and at the points of `FAR_BLOCKS`: one row a point.

    Where the polynomial's error exceeds `tolerance`, the cell is sampled at every point.
    """
    samples = wave.envelope_at(np.concatenate([near, eta * _SAMPLED])[:, None])
    far = product(_INTERPOLATE, samples[near.size :])
    (rough,) = (_IN_LOG_U.misfit(samples[near.size :]) > tolerance).nonzero()
    if rough.size:
        far[:, rough] = wave.take(rough).envelope_at(eta * _FAR_POINTS[:, None])
    return samples[: near.size], far


@unbuffered
def sum_by_blocks(strands: Iterable[Strand], grid: Grid, stencil: Stencil) -> Numbers:
    """Return Σ weights·Re Σⱼ wⱼ·wave(uⱼ)·e^(−i·uⱼ·m), over the strands and the stencil's points m."""
    return sum(_sum_with_one_drift(group, grid, stencil) for group in _by_drift(strands))


def _by_drift(strands: Iterable[Strand]) -> list[list[Strand]]:
    """Group the strands that have the same drift. A group's polynomials can be added, and then share their weights."""
    groups: list[list[Strand]] = []
    for strand in strands:
        for group in groups:
            if np.array_equal(group[0].wave.drift, strand.wave.drift):
                group.append(strand)
                break
        else:
            groups.append([strand])
    return groups


def _sum_with_one_drift(strands: list[Strand], grid: Grid, stencil: Stencil) -> Array:
    shape = joint_shape(strand.shape for strand in strands)
    frequency = flatten(strands[0].wave.drift - stencil.origin, shape)
    grid = max((grid.up_to(strand.wave.envelope.extent) for strand in strands), key=lambda cut: cut.n)
    series = _Series(grid, frequency, stencil.offsets, [strand.flat(shape) for strand in strands])
    if frequency.size <= CELLS_IN_CACHE:
        return _whole_sum(series).reshape(shape)
    even_share = math.ceil(frequency.size / math.ceil(frequency.size / CELLS_IN_CACHE))
    return np.concatenate([_whole_sum(series.take(part)) for part in chunks(frequency.size, even_share)]).reshape(shape)


def _whole_sum(series: _Series) -> Array:
    """Sum the series: the first nodes and the last few one by one, and those between by blocks."""
    grid, head = series.grid, SHORTEST
    while 2 * head * series.frequency.size <= PLAIN_SUM_BUDGET:
        head *= 2
    if grid.n < head + SHORTEST:
        return series.plain_sum(np.arange(grid.n, dtype=np.float64), grid.weights(0, grid.n))
    stop = grid.n - grid.n % SHORTEST
    total, size = np.zeros((2, series.frequency.size))
    for terms in series.terms(*_outer_nodes(grid, head, stop)):
        total += terms.sum(axis=0)
        size += np.abs(terms, out=terms).sum(axis=0)
    return total + _sum_of_blocks(series, _doubling_blocks(head, stop), size)


def _outer_nodes(grid: Grid, start: int, stop: int) -> tuple[Array, Array]:
    """Return the nodes and weights that blocks from `start` to `stop` leave over."""
    first, end = Block(0, start), max(grid.n, stop + 1)
    last_weights = grid.weights(stop, end)
    # The blocks take half of the node `stop`. It needs its other half, unless the grid ends just short of it.
    last_weights[0] *= 0.5 if stop < grid.n else -0.5
    return np.concatenate([first.nodes, np.arange(stop, end)]), np.concatenate([first.weights(grid), last_weights])


def _doubling_blocks(start: int, stop: int) -> Iterator[Block]:
    """Yield blocks of 2ᵏ nodes that cover a range. None is longer than its distance from the poles, near u = 0."""
    while start < stop:
        room = min(start, stop - start)
        block = Block(start, 1 << (room.bit_length() - 1))
        yield block
        start += block.length


def _sum_of_blocks(series: _Series, blocks: Iterable[Block], size: Array) -> Array:
    """Return the sum over some blocks. `size` is the magnitude of the other terms, which scales the tolerance."""
    blocks = sorted(blocks, key=lambda block: block in FAR_BLOCKS)
    starts, lengths = np.array(blocks).T[..., None]
    by_strand = [series.polynomials(strand, blocks, size) for strand in series.strands]
    # Strands may cancel, but their rounding does not, so each counts towards the size.
    size = sum(((lengths * np.abs(values[:, POINTS // 2])).sum(axis=0) for values in by_strand), size)
    polynomials = reduce(iadd, by_strand)
    rough = ON_A_BLOCK.misfit(polynomials) > FIT / lengths * size + UNDERFLOW
    weights = oscillating_weights(series.grid, series.frequency, max(block.length for block in blocks))
    for block, values in zip(blocks, polynomials, strict=True):
        values *= weights[block.length]
    by_block = (from_polar(1.0, starts * (series.grid.eta * series.frequency)) * polynomials.sum(axis=1)).real
    for row in rough.any(axis=1).nonzero()[0]:
        (cells,) = rough[row].nonzero()
        by_block[row, cells] = _sum_more_finely(series.take(cells), blocks[row], size[cells])
    return by_block.sum(axis=0)


def _sum_more_finely(series: _Series, block: Block, size: Array) -> Array:
    """Return the sum over a block that no polynomial fits, by halving the block or term by term."""
    if block.length <= 2 * SHORTEST or block.length * size.size <= PLAIN_SUM_BUDGET:
        return series.plain_sum(block.nodes, block.weights(series.grid))
    return _sum_of_blocks(series, block.halves, size)
