"""An option in the units that the formulas use, and the integrand that they share."""

from typing import NamedTuple, overload

import numpy as np

from vgcore.models.variance_gamma import largest_alpha, lower_branch_point, q_deficit
from vgcore.numerics.arrays import (
    Array,
    BoolArray,
    ComplexArray,
    Flags,
    Index,
    Numbers,
    Shape,
    anywhere,
    flatten,
    log1p_complex,
)


class Option(NamedTuple):
    """A valid model with a maturity and a log-moneyness m.

    The fields broadcast together. A single value is a NumPy scalar, which supports every array operation used here.
    """

    sigma: Array
    nu: Array
    theta: Array
    omega: Array
    maturity: Array
    m: Array

    @property
    def clock_shape(self) -> Array:
        """T/ν: the shape of the gamma clock, and the strength of the branch points."""
        return self.maturity / self.nu

    @property
    def drift(self) -> Array:
        """ωT."""
        return self.omega * self.maturity

    @property
    def x(self) -> Array:
        """ωT − m: the distance from the strike to the density's cusp."""
        return self.drift - self.m

    @property
    def reach(self) -> tuple[Array, Array]:
        """p₋ and p₊ − 1: where the strip ends, measured from the poles at 0 and 1."""
        lower = lower_branch_point(self.sigma, self.nu, self.theta)
        return lower, largest_alpha(self.sigma, self.nu, self.theta, lower)

    @property
    def alpha_max(self) -> Array:
        """p₊ − 1, the upper bound on the damping α."""
        return self.reach[1]

    @overload
    def deficit(self, p: Numbers) -> Array: ...
    @overload
    def deficit(self, p: ComplexArray) -> ComplexArray: ...
    def deficit(self, p: Numbers | ComplexArray) -> Array | ComplexArray:
        """Return 1 − Q(p)."""
        return q_deficit(self.sigma, self.nu, self.theta, p)

    def admits(self, alpha: Numbers) -> BoolArray:
        """Return whether 1 + α is in the strip. It is tested in each way that rounding could put it on p₊."""
        line = 1 + alpha
        return (self.deficit(line) < 1) & (np.maximum(alpha, line - 1) < self.alpha_max)

    def log_moment(self, p: Numbers | ComplexArray) -> ComplexArray:
        """Return ln M(p) for complex p, on the principal branch."""
        return p * self.drift - self.clock_shape * log1p_complex(-self.deficit(p))

    def parity(self, put: Flags) -> Numbers:
        """Return what to add to the call to get the option: e^m − 1 for a put, and 0 for a call."""
        return np.where(put, np.expm1(self.m), 0.0) if anywhere(put) else 0.0

    def flat(self, shape: Shape) -> "Option":
        """Return the option with every field broadcast to `shape` and flattened."""
        return Option(*(flatten(field, shape) for field in self))

    def take(self, index: Index) -> "Option":
        """Return the cells of a flat option that `index` selects."""
        return Option(*(field[index] for field in self))
