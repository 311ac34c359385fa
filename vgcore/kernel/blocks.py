"""Many models at one strike: the transform's very sum, in work that grows like log n.

The first nodes, near the poles, are summed one by one. The rest are cut into blocks that double in length. On a block
all of a term but its steady oscillation is a polynomial to rounding, so a few samples stand for it, and a `FoldedSum`
adds it up. Where the polynomial does not fit, the block is halved, down to a plain sum.
"""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from vgcore.arrays import Array, ComplexArray, IntArray, chunks, flatten, from_polar, product, unbuffered
from vgcore.kernel.far import FAR_BLOCKS, FarEnvelope
from vgcore.kernel.folding import ON_A_BLOCK, SHORTEST, Block, FoldedSum
from vgcore.kernel.grid import Grid, Stencil
from vgcore.kernel.waves import Wave

FIT = 3e-14  # the misfit that is allowed, as a share of the sum of the terms' magnitudes
UNDERFLOW = 1e-290  # terms this small have lost their digits, and no polynomial fits them
CELLS_IN_CACHE = 512
PLAIN_SUM_BUDGET = 4096  # up to this many terms, a plain sum costs less than the bookkeeping


class _Series(NamedTuple):
    """Re Σⱼ wⱼ·envelope(uⱼ)·rest(uⱼ)·e^(i·uⱼ·frequency) for a vector of cells, which run along the last axis.

    Interpolating between strikes multiplies each term by Σₖ weightₖ·e^(−iu·offsetₖ). That, over the wave's divisor,
    is the `rest`. All cells share it when they share a strike and a line.
    """

    grid: Grid
    from_zero: bool  # whether the node u = 0 counts
    wave: Wave
    frequency: Array
    offsets: Array
    weights: Array  # one row an offset; a single column is shared by all cells

    def take(self, cells: slice | IntArray) -> "_Series":
        weights = self.weights if self.weights.shape[1] == 1 else self.weights[:, cells]
        return self._replace(wave=self.wave.take(cells), frequency=self.frequency[cells], weights=weights)

    def rest(self, u: Array) -> ComplexArray:
        """One row for each u."""
        inverse = np.reciprocal(self.wave.divisor_at(u[:, None]))
        if self.offsets.size == 1:
            return np.multiply(inverse, self.weights)
        interpolation = product(self.weights.T, from_polar(1.0, -self.offsets[:, None] * u))
        return np.multiply(interpolation.T, inverse, order="C")

    def terms(self, block: Block) -> Array:
        """One row for each node of the block."""
        span = block.start, block.start + block.length, self.from_zero
        u, rule = self.grid.nodes(*span), self.grid.weights(*span)
        return self.wave.real_part(u[:, None], self.frequency, rule[:, None] * self.rest(u))

    def polynomials(self, blocks: list[Block], size: Array) -> Iterator[ComplexArray]:
        """envelope·rest at each block's points, well enough for a sum whose terms' magnitudes add up to `size`."""
        u = self.grid.eta * np.array([block.points for block in blocks])
        rests = dict(zip(blocks, self.rest(u.reshape(-1)).reshape(*u.shape, -1), strict=True))
        far = None
        if self.wave.shape and all(block in rests for block in FAR_BLOCKS):
            weight = sum(block.length * np.abs(rests[block][0]) for block in FAR_BLOCKS)
            far = FarEnvelope(self.wave, self.grid.eta, FIT * size / weight)
        for block, points in zip(blocks, u, strict=True):
            values = far.on(block) if far and block in FAR_BLOCKS else self.wave.envelope_at(points[:, None])
            yield np.multiply(values, rests[block], out=values if values.shape[1] == size.size else None)


@unbuffered
def sum_by_blocks(wave: Wave, grid: Grid, stencil: Stencil, weights: Array, from_zero: bool) -> Array:
    """Σ weights·Re Σⱼ wⱼ·wave(uⱼ)·e^(−i·uⱼ·m), for the stencil's points m."""
    shape = np.broadcast(weights[0], wave.drift, wave.line, *wave.envelope).shape
    if weights[0].size > 1:
        weights = np.broadcast_to(weights, (len(weights), *shape))
    frequency = flatten(wave.drift - stencil.origin, shape)
    grid = grid.up_to(wave.envelope.extent)
    series = _Series(grid, from_zero, wave.flat(shape), frequency, stencil.offsets, weights.reshape(len(weights), -1))
    if frequency.size <= CELLS_IN_CACHE:
        return _whole_sum(series).reshape(shape)
    even_share = math.ceil(frequency.size / math.ceil(frequency.size / CELLS_IN_CACHE))
    return np.concatenate([_whole_sum(series.take(part)) for part in chunks(frequency.size, even_share)]).reshape(shape)


def _whole_sum(series: _Series) -> Array:
    """The first nodes and the last few one by one, and those between by blocks."""
    n, head = series.grid.n, SHORTEST
    while 2 * head * series.frequency.size <= PLAIN_SUM_BUDGET:
        head *= 2
    if n < head + SHORTEST:
        return series.terms(Block(0, n)).sum(axis=0)
    terms, left_over = series.terms(Block(0, head)), n % SHORTEST
    total, size = terms.sum(axis=0), np.abs(terms, out=terms).sum(axis=0)
    total += _sum_of_blocks(series, _doubling_blocks(head, n - left_over), size)
    if left_over:
        total += series.terms(Block(n - left_over, left_over)).sum(axis=0)
    return total


def _doubling_blocks(start: int, stop: int) -> Iterator[Block]:
    """Blocks of 2ᵏ nodes that cover a range. None is longer than its distance from the poles, which are near u = 0."""
    while start < stop:
        room = min(start, stop - start)
        block = Block(start, 1 << (room.bit_length() - 1))
        yield block
        start += block.length


def _sum_of_blocks(series: _Series, blocks: Iterable[Block], size: Array) -> Array:
    """The sum over some blocks. `size` is the magnitude of other terms, which sets the scale of the fit."""
    blocks = sorted(blocks, key=lambda block: -block.length)
    folded, apart = FoldedSum(series.grid.eta * series.frequency, blocks), np.zeros(size.size)
    for block, polynomial in zip(blocks, series.polynomials(blocks, size), strict=True):
        size = size + block.length * np.abs(polynomial[len(polynomial) // 2])
        (rough,) = (ON_A_BLOCK.misfit(polynomial) > (FIT / block.length) * size + UNDERFLOW).nonzero()
        if rough.size:
            polynomial[:, rough] = 0
            apart[rough] += _sum_more_finely(series.take(rough), block, size[rough])
        folded.add(block, polynomial)
    return apart + folded.total(series.grid.weights(SHORTEST, 2 * SHORTEST)).real


def _sum_more_finely(series: _Series, block: Block, size: Array) -> Array:
    """The sum over a block that no polynomial fits."""
    if block.length <= 2 * SHORTEST or block.length * size.size <= PLAIN_SUM_BUDGET:
        return series.terms(block).sum(axis=0)
    return _sum_of_blocks(series, block.halves, size)
