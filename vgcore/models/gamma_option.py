"""An option under Variance Gamma, which answers what option.py asks of any model in closed form."""

from typing import NamedTuple, overload

import numpy as np

from vgcore.market import parity
from vgcore.models.base import Cumulants
from vgcore.models.variance_gamma import (
    VarianceGamma,
    cumulants_of,
    largest_alpha,
    lower_branch_point,
    omega_of,
    q_deficit,
)
from vgcore.numerics.arrays import Array, BoolArray, ComplexArray, Flags, Index, Numbers, Shape, flatten, log1p_complex

_LEAST_Q = 1e-16  # past the martingale edge, ω has its value at the edge


class GammaOption(NamedTuple):
    """A valid model with a maturity and a log-moneyness m.

    The fields broadcast together. A single value is a NumPy scalar, which supports every array operation used here.
    """

    sigma: Array
    nu: Array
    theta: Array
    omega: Array
    maturity: Array
    m: Array

    @classmethod
    def of(cls, model: VarianceGamma, maturity: Numbers, m: Numbers) -> "GammaOption":
        sigma, nu, theta, maturity = (np.asarray(one)[()] for one in (model.sigma, model.nu, model.theta, maturity))
        omega = omega_of(np.minimum(q_deficit(sigma, nu, theta, 1.0), 1 - _LEAST_Q), nu)
        return cls(sigma, nu, theta, omega, maturity, np.asarray(m))

    @property
    def model(self) -> VarianceGamma:
        return VarianceGamma.unchecked((self.sigma, self.nu, self.theta))

    @property
    def strip(self) -> tuple[Numbers, Numbers]:
        return self.model.strip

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

    def room(self, line: Numbers) -> Array:
        return 1 - self.deficit(line)

    def explodes_near(self, line: Numbers) -> BoolArray:
        return self.clock_shape >= 1

    def slope(self, p: float) -> Array:
        return self.maturity * (self.omega + (self.theta + p * self.sigma**2) / self.room(p))

    @property
    def cumulants(self) -> Cumulants:
        return cumulants_of(self.sigma, self.nu, self.theta, self.maturity, self.drift)

    @property
    def normal_variance(self) -> Numbers:
        return self.sigma**2 * self.maturity

    def falloff(self, u: Numbers) -> Array:
        return 2 * self.clock_shape

    def admits(self, alpha: Numbers) -> BoolArray:
        """Return whether 1 + α is in the strip. It is tested in each way that rounding could put it on p₊."""
        line = 1 + alpha
        return (self.deficit(line) < 1) & (np.maximum(alpha, line - 1) < self.alpha_max)

    def log_moment(self, p: Numbers | ComplexArray) -> ComplexArray:
        """Return ln M(p) for complex p, on the principal branch."""
        return p * self.drift - self.clock_shape * log1p_complex(-self.deficit(p))

    def parity(self, put: Flags) -> Numbers:
        return parity(self.m, put)

    def flat(self, shape: Shape) -> "GammaOption":
        """Return the option with every field broadcast to `shape` and flattened."""
        return GammaOption(*(flatten(field, shape) for field in self))

    def take(self, index: Index) -> "GammaOption":
        """Return the cells of a flat option that `index` selects."""
        return GammaOption(*(field[index] for field in self))


Option = GammaOption  # its name in `vgcore.option`, which released programs import
