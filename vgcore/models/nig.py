"""Barndorff-Nielsen's Normal Inverse Gaussian model: Brownian motion with a drift, on an inverse Gaussian clock."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import numpy as np

from vgcore.models.base import Levy
from vgcore.models.variance_gamma import NU, SIGMA, THETA, lower_branch_point, q_deficit
from vgcore.numerics.arrays import ComplexArray, Numbers, NumbersLike, sqrt_complex


@dataclass(frozen=True)
class NIG(Levy):
    """Variance Gamma's three parameters, on another clock. M stays finite at the branch points that end its strip."""

    sigma: Annotated[Numbers, SIGMA]
    nu: Annotated[Numbers, NU._replace(view=(0.05, 2))]
    theta: Annotated[Numbers, THETA._replace(view=(-0.6, 0.4))]

    key, label, edge, condition = "nig", "NIG", "branch point", "1/ν > 2θ + σ²"
    falls_steadily = is_finite_at_edge = True
    axes = "theta", "nu"
    example, source = (0.1836, 1.282, -0.1313), "Schoutens (2003)"
    formula = r"T\,(\psi(p) - p\,\psi(1)),\quad \psi(p) = \left(1 - \sqrt{1 - 2\nu\theta p - \nu\sigma^2p^2}\right)/\nu"
    listing = """\
def psi(p):
    growth = p * (2 * theta + sigma**2 * p)
    return growth / (1 + np.sqrt(1 - nu * growth))  # which is (1 - that root) / nu, even at a tiny nu

def log_M(p):
    return T * (psi(p) - p * psi(1))"""

    if TYPE_CHECKING:

        def __init__(self, sigma: NumbersLike, nu: NumbersLike, theta: NumbersLike) -> None: ...

    @property
    @np.errstate(all="ignore")
    def strip(self) -> tuple[Numbers, Numbers]:
        # What stands under the root is Variance Gamma's Q, at twice the ν.
        lower, mirrored = (lower_branch_point(self.sigma, 2 * self.nu, side * self.theta) for side in (1, -1))
        return lower, -mirrored

    def exponent(self, p: ComplexArray) -> ComplexArray:
        deficit = q_deficit(self.sigma, 2 * self.nu, self.theta, p)
        return deficit / (self.nu * (1 + sqrt_complex(1 - deficit)))
