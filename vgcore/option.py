"""An option in the units that the formulas use, and the integrand that they share."""

from typing import NamedTuple

import numpy as np

from vgcore.arrays import Numbers, flatten, log1p_complex
from vgcore.model import branch_points, largest_alpha, q_deficit


class Option(NamedTuple):
    """A valid model with a maturity and a log-moneyness m. The fields broadcast together."""

    sigma: Numbers
    nu: Numbers
    theta: Numbers
    omega: Numbers
    maturity: Numbers
    m: Numbers

    @property
    def gamma(self) -> Numbers:
        """T/ν: the shape of the gamma clock, and the strength of the branch points."""
        return self.maturity / self.nu

    @property
    def drift(self) -> Numbers:
        """ωT."""
        return self.omega * self.maturity

    @property
    def x(self) -> Numbers:
        """ωT − m: the distance from the strike to the density's cusp."""
        return self.drift - self.m

    @property
    def lower(self) -> Numbers:
        """The left branch point p₋."""
        return branch_points(self.sigma, self.nu, self.theta)[0]

    @property
    def alpha_max(self) -> Numbers:
        """p₊ − 1."""
        return largest_alpha(self.sigma, self.nu, self.theta, self.lower)

    def deficit(self, p: Numbers) -> Numbers:
        """1 − Q(p)."""
        return q_deficit(self.sigma, self.nu, self.theta, p)

    def admits(self, alpha: Numbers) -> Numbers:
        """Whether α < α_max, asked both ways so that rounding cannot admit the branch point itself."""
        return (self.deficit(1 + alpha) < 1) & (alpha < self.alpha_max)

    def log_moment(self, p: Numbers) -> Numbers:
        """ln M(p) for complex p, on the principal branch."""
        return p * self.drift - self.gamma * log1p_complex(-self.deficit(p))

    def log_integrand(self, p: Numbers) -> Numbers:
        """ln f(p), where f(p) = e^((1−p)m)·M(p) / (p(p−1)) is what the Fourier methods integrate."""
        return (1 - p) * self.m + self.log_moment(p) - np.log(p * (p - 1) + 0j)

    def flat(self, shape: tuple[int, ...]) -> "Option":
        """Every field as a vector over the cells of `shape`."""
        return Option(*(flatten(field, shape) for field in self))

    def take(self, index: Numbers) -> "Option":
        """Some cells of a flat option."""
        return Option(*(field[index] for field in self))
