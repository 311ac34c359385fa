"""Polynomials on [0, 1], held as their values at the Chebyshev points."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from vgcore.arrays import Array, ComplexArray


class Chebyshev(NamedTuple):
    """Interpolation through a fixed number of points."""

    points: Array
    to_coefficients: Array

    @classmethod
    def of_order(cls, count: int) -> "Chebyshev":
        """Interpolation through `count` points."""
        nodes = chebyshev.chebpts1(count)
        return cls((nodes + 1) / 2, np.linalg.inv(chebyshev.chebvander(nodes, count - 1)).astype(float))

    def lagrange(self, places: Array) -> Array:
        """The Lagrange polynomials at `places`: one row a place, one column a polynomial."""
        return chebyshev.chebvander(2 * places - 1, self.points.size - 1) @ self.to_coefficients

    def misfit(self, values: ComplexArray) -> Array:
        """How far each column's function is from its polynomial, going by the last two Chebyshev coefficients.

        `values` may be a stack of tables, each with one row a point.
        """
        last_two = self.to_coefficients[-2:] @ values.view(float)
        return np.abs(last_two.view(complex)).sum(axis=-2)
