"""Polynomials times a steady oscillation zʲ, summed over blocks of the grid without visiting their nodes.

A polynomial g is held as its values gₖ at a block's Chebyshev points. With ℓₖ the Lagrange polynomials and wⱼ the
rule's weights, halved at both ends of the block,

    Σⱼ wⱼ·g(j)·zʲ = Σₖ gₖ·Wₖ,    where    Wₖ = Σⱼ wⱼ·ℓₖ(j)·zʲ.

The W of a block of length L come from those of a block half as long. On the first half each ℓₖ is again a polynomial,
so the shorter block's W sum it, to Vₖ. The second half mirrors the first, and adds z^L·conj(V) in reverse order of k.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from vgcore.kernel.grid import Grid
from vgcore.numerics.arrays import Array, ComplexArray, from_polar, product


class Chebyshev(NamedTuple):
    """Polynomial interpolation on [0, 1], through a fixed number of Chebyshev points."""

    points: Array
    to_coefficients: Array

    @classmethod
    def of_order(cls, count: int) -> "Chebyshev":
        """Return the interpolation through `count` points."""
        nodes = chebyshev.chebpts1(count)
        return cls((nodes + 1) / 2, np.linalg.inv(chebyshev.chebvander(nodes, count - 1)).astype(float))

    def lagrange(self, places: Array) -> Array:
        """Return the Lagrange polynomials at `places`: one row a place, one column a polynomial."""
        return chebyshev.chebvander(2 * places - 1, self.points.size - 1) @ self.to_coefficients

    def misfit(self, values: ComplexArray) -> Array:
        """Estimate the interpolation error of each column, from its last two Chebyshev coefficients.

        `values` may be a stack of tables, each with one row a point.
        """
        last_two = self.to_coefficients[-2:] @ values.view(float)
        return np.abs(last_two.view(complex)).sum(axis=-2)


POINTS = 24
ON_A_BLOCK = Chebyshev.of_order(POINTS)
SHORTEST = 64  # the length of a block

_ON_FIRST_HALF = ON_A_BLOCK.lagrange(ON_A_BLOCK.points / 2).T.copy()
_AT_THE_NODES = ON_A_BLOCK.lagrange(np.arange(SHORTEST // 2 + 1, dtype=np.float64) / SHORTEST).T.copy()
# Each node of the shortest block's first half is a fine step plus a coarse one, so its zʲ is a product of two.
_FINE, _COARSE = range(6), range(0, SHORTEST // 2 + 1, 6)


class Block(NamedTuple):
    """The nodes from `start` to `start + length`. Each end node is shared with a neighbour, and has half weight."""

    start: int
    length: int

    @property
    def nodes(self) -> Array:
        """The nodes, counted from u = 0."""
        return np.arange(self.start, self.start + self.length + 1, dtype=np.float64)

    @property
    def points(self) -> Array:
        """The Chebyshev points, counted in nodes from u = 0."""
        return self.start + self.length * ON_A_BLOCK.points

    @property
    def halves(self) -> tuple["Block", "Block"]:
        """The first half and the second."""
        half = self.length // 2
        return Block(self.start, half), Block(self.start + half, half)

    def weights(self, grid: Grid) -> Array:
        """Return the weights of the nodes. They are the same on all blocks of one length."""
        weights = grid.weights(0, self.length + 1)
        weights[-1] = weights[0]
        return weights


def oscillating_weights(grid: Grid, frequency: Array, longest: int) -> dict[int, ComplexArray]:
    """Return W for z = e^(iη·frequency), keyed by block length. Each has one row a point and one column a cell."""
    lengths = [SHORTEST << doublings for doublings in range((longest // SHORTEST).bit_length())]
    powers = from_polar(1.0, np.array([*_FINE, *_COARSE, *lengths])[:, None] * (grid.eta * frequency))
    fine, coarse, at_the_ends = powers[: len(_FINE)], powers[len(_FINE) : -len(lengths)], powers[-len(lengths) :]
    at_the_nodes = (coarse[:, None] * fine).reshape(-1, frequency.size)[: SHORTEST // 2 + 1]
    found: dict[int, ComplexArray] = {}
    for length, at_the_end in zip(lengths, at_the_ends, strict=True):
        if length == SHORTEST:
            first_half = product(_AT_THE_NODES * Block(0, length // 2).weights(grid), at_the_nodes)
        else:
            first_half = product(_ON_FIRST_HALF, found[length // 2])
        found[length] = first_half[::-1].conj()
        found[length] *= at_the_end
        found[length] += first_half
    return found
