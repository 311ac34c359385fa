"""Polynomials times a steady oscillation zʲ, summed over blocks of the grid without visiting their nodes.

A block of 2h nodes folds onto its first half, because

    Σ_{j<2h} g(j)·zʲ = Σ_{j<h} [g(j) + zʰ·g(j + h)]·zʲ,

and the bracket is again a polynomial. Polynomials on blocks of one length simply add. So all the blocks fold, longest
first, into a single polynomial on the shortest, and only that one is summed node by node.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from vgcore.arrays import Array, ComplexArray, from_polar, product
from vgcore.kernel.chebyshev import Chebyshev

ON_A_BLOCK = Chebyshev.of_order(24)
_SIDE = 8
SHORTEST = _SIDE * _SIDE  # nodes in a block

_ON_FIRST_HALF = ON_A_BLOCK.lagrange(ON_A_BLOCK.points / 2)
_ON_SECOND_HALF = ON_A_BLOCK.lagrange((ON_A_BLOCK.points + 1) / 2)
_AT_THE_NODES = ON_A_BLOCK.lagrange(np.arange(SHORTEST, dtype=np.float64) / SHORTEST)


class Block(NamedTuple):
    """The `length` nodes from `start` on."""

    start: int
    length: int

    @property
    def points(self) -> Array:
        """The Chebyshev points, counted in nodes from u = 0."""
        return self.start + self.length * ON_A_BLOCK.points

    @property
    def halves(self) -> tuple["Block", "Block"]:
        """The first half and the second."""
        half = self.length // 2
        return Block(self.start, half), Block(self.start + half, half)


class FoldedSum:
    """A running Σⱼ g(j)·zʲ over blocks of 2ᵏ nodes, where z = e^(i·angle) and each cell has its own angle.

    A polynomial g is held as its values at the points of `ON_A_BLOCK`: one row a point and one column a cell.
    """

    def __init__(self, angle: Array, blocks: Collection[Block]) -> None:
        self._length = max(block.length for block in blocks)
        self._polynomial = np.zeros((ON_A_BLOCK.points.size, angle.size), complex)
        halves = (self._length >> folds for folds in range(1, (self._length // SHORTEST).bit_length()))
        further = list({*halves, *(block.start for block in blocks)})
        # One call makes every power of z that is needed. Those below `SHORTEST` are products of two.
        powers = from_polar(1.0, np.array([*range(_SIDE), *range(0, SHORTEST, _SIDE), *further])[:, None] * angle)
        self._fine, self._coarse = powers[:_SIDE], powers[_SIDE : 2 * _SIDE]
        self._z_to_the = dict(zip(further, powers[2 * _SIDE :], strict=True))

    def add(self, block: Block, polynomial: ComplexArray) -> None:
        """Add a block that is no longer than any before it. This uses up `polynomial`."""
        self._fold_to(block.length)
        polynomial *= self._z_to_the[block.start]
        self._polynomial += polynomial

    def total(self, weights: Array) -> ComplexArray:
        """The sum, with the weights of the first `SHORTEST` nodes repeating throughout."""
        self._fold_to(SHORTEST)
        terms = product(weights[:, None] * _AT_THE_NODES, self._polynomial).reshape(_SIDE, _SIDE, -1)
        terms *= self._fine
        return (terms.sum(axis=1) * self._coarse).sum(axis=0)

    def _fold_to(self, length: int) -> None:
        while self._length > length:
            self._length //= 2
            folded = product(_ON_SECOND_HALF, self._polynomial)
            folded *= self._z_to_the[self._length]
            folded += product(_ON_FIRST_HALF, self._polynomial)
            self._polynomial = folded
