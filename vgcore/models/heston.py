"""Heston (1993): the variance follows dv = κ(v̄ − v)·dt + ξ√v·dW, with correlation ρ to the price.

With β = κ − ρξp, d = √(β² − ξ²p(p−1)), g = β − d and E = (1 − e^(−dt))/d,

    ln M(p) = κv̄/ξ²·(gt − 2·ln(1 + gE/2)) + v₀·p(p−1)·E/(2 + gE).

In this form the logarithm never wraps. A moment of real order p explodes in a finite time, so the strip narrows with t.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, ClassVar, NamedTuple

import numpy as np

from vgcore.models.base import POSITIVE, Misprint, Model, Parameter
from vgcore.numerics.arrays import Array, ComplexArray, Numbers, NumbersLike, expm1_complex, log1p_complex, sqrt_complex
from vgcore.numerics.roots import bracketed_root, remembered

_V0 = Parameter(
    "v₀", "variance now", POSITIVE, includes_ends=True, limits=(1e-4, 4), slider=(0.002, 1), view=(0.005, 0.25),
    names="v vt var0 vinit initialvariance", help="The square of today's volatility.",
)  # fmt: skip
_KAPPA = Parameter(
    "κ", "reversion (per year)", POSITIVE, limits=(1e-3, 50), slider=(0.05, 10), view=(0.1, 5),
    names="kap κ", help="How fast the variance returns to its long-run level.",
)  # fmt: skip
_V_BAR = Parameter(
    "v̄", "long-run variance", POSITIVE, limits=(1e-4, 4), slider=(0.002, 1), view=(0.005, 0.25),
    names="theta vlong vinf thetav θ", help="The level that the variance returns to. Many write θ for it.",
)  # fmt: skip
_XI = Parameter(
    "ξ", "volatility of variance", POSITIVE, limits=(1e-4, 5), slider=(0.02, 3), view=(0.1, 2), role="tails",
    names="sigma sigmav volvol volofvol vov eta gamma ξ σ", help="It fattens both tails. Many write σ for it.",
)  # fmt: skip
_RHO = Parameter(
    "ρ", "correlation", (-1, 1), includes_ends=True, limits=(-0.999, 0.999), slider=(-0.99, 0.99), view=(-0.9, 0.9),
    role="skew", names="corr correlation ρ", help="Of the price and its variance. Equities have ρ < 0.",
)  # fmt: skip
_NEARLY_ONE = 1 - 1e-12  # stands in for a correlation of ±1, at which one end of the strip may be infinite
_NEARLY_ZERO = 1e-100  # stands in for a d of 0, whose limit it gives to every digit
LISTING = """\
def diffusion(p):  # in the form whose logarithm never wraps
    beta = kappa - rho * xi * p
    d = np.sqrt(beta**2 - xi**2 * p * (p - 1))
    g, E = beta - d, (1 - np.exp(-d * T)) / d
    return kappa * v_bar / xi**2 * (g * T - 2 * np.log(1 + g * E / 2)) + v0 * p * (p - 1) * E / (2 + g * E)
"""


class Riccati(NamedTuple):
    """The parts of ln M(p) = κv̄/ξ²·(gt − 2·log) + v₀·slope."""

    d: ComplexArray
    g: ComplexArray
    log: ComplexArray
    slope: ComplexArray


@dataclass(frozen=True)
class Heston(Model):
    """A variance that starts at `v0`, and reverts at the rate `kappa` to `v_bar`, with volatility `xi`.

    `rho` is its correlation with the price.

    Examples
    --------
    >>> Heston(0.04, 0.5, 0.04, 1.0, 0.3).alpha_max_at([1.0, 2.0]).round(3)
    array([2.369, 1.075])
    """

    v0: Annotated[Numbers, _V0]
    kappa: Annotated[Numbers, _KAPPA]
    v_bar: Annotated[Numbers, _V_BAR]
    xi: Annotated[Numbers, _XI]
    rho: Annotated[Numbers, _RHO]

    key, label, edge = "heston", "Heston", "pole"
    falls_steadily = True
    axes = "rho", "xi"
    example: ClassVar[tuple[float, ...]] = 0.0175, 1.5768, 0.0398, 0.5751, -0.5711
    source = "Fang and Oosterlee (2008)"
    formula = (
        r"\begin{gathered}\frac{\kappa\bar v}{\xi^2}\left(gT - 2\ln\left(1 + \tfrac12 gE\right)\right)"
        r" + \frac{v_0\,p(p-1)E}{2 + gE},"
        r"\\ \beta = \kappa - \rho\xi p,\ d = \sqrt{\beta^2 - \xi^2p(p-1)},\ g = \beta - d,\ E = \frac{1 - e^{-dT}}{d}"
        r"\end{gathered}"
    )
    listing = f"{LISTING}\nlog_M = diffusion"

    if TYPE_CHECKING:

        def __init__(
            self, v0: NumbersLike, kappa: NumbersLike, v_bar: NumbersLike, xi: NumbersLike, rho: NumbersLike
        ) -> None: ...

    def riccati(self, p: ComplexArray, t: Numbers) -> Riccati:
        """Return the solution of the model's Riccati equation, in parts."""
        p = np.asarray(p, complex)
        poles, beta = p * (p - 1), self.kappa - self.rho * self.xi * p
        spread = self.xi**2 * poles
        d = sqrt_complex(beta * beta - spread) + _NEARLY_ZERO
        # β − d would cancel at a small ξ, and β + d where they are opposite.
        g = np.where(beta.real * d.real + beta.imag * d.imag > 0, spread / (beta + d), beta - d)
        half = expm1_complex(d * -t) / (-2 * d)
        growth = g * half
        return Riccati(d, g, log1p_complex(growth), poles * half / (1 + growth))

    @np.errstate(all="ignore")
    def log_moment(self, p: ComplexArray, t: Numbers) -> ComplexArray:
        parts = self.riccati(p, t)
        return self.kappa * self.v_bar / self.xi**2 * (parts.g * t - 2 * parts.log) + self.v0 * parts.slope

    def strip_at(self, t: Numbers) -> tuple[Numbers, Numbers]:
        ends = _strip(self.kappa, self.xi, np.clip(self.rho, -_NEARLY_ONE, _NEARLY_ONE), t)
        lower, upper, *_ = np.broadcast_arrays(*ends, *self.parameters.values())
        return lower[()], upper[()]

    @classmethod
    def misprints(cls) -> tuple[Misprint, ...]:
        return (branch_jump(Heston1993),)


@remembered
@np.errstate(all="ignore")
def _strip(kappa: Array, xi: Array, rho: Array, t: Array) -> Array:
    """Return the two orders whose moments explode at time t, along a new first axis."""
    side = np.reshape([-1.0, 1.0], (2, *(1,) * np.broadcast(kappa, xi, rho, t).ndim))

    def excess(p: Array) -> Array:
        """Return t over the time at which the moment explodes, less 1."""
        b = rho * xi * p - kappa
        spread = xi * xi * p * (p - 1)
        square = b * b - spread
        root = np.sqrt(np.abs(square))
        time = np.where(square < 0, 2 * np.arctan2(root, b), np.log((b + root) ** 2 / spread)) / root
        return np.asarray(np.where((square < 0) | (b > 0), t / np.where(root > 0, time, 2 / b), 0.0) - 1)

    def where_square_is(value: Numbers) -> Array:
        curve, slope, level = xi * xi * (1 - rho * rho), xi * (xi - 2 * kappa * rho), kappa * kappa - value
        larger = np.abs(slope) + np.sqrt(slope * slope + 4 * curve * level)
        return np.asarray(side * np.where(side * slope > 0, larger / (2 * curve), 2 * level / larger))

    # Where b < 0, nothing explodes until the square turns negative. Everything has by the time that d·t is 2πi.
    near = where_square_is(0.0)
    near = np.where(rho * xi * near < kappa, near, (1 + side) / 2)
    ends = bracketed_root(excess, near, where_square_is(-((2 * np.pi / t) ** 2)))
    ends[1] = np.maximum(ends[1], np.nextafter(1, 2))  # the price itself never explodes
    return ends


def branch_jump(model: type[Model]) -> Misprint:
    """Return the misprint of the 1993 formula, given the model that has it."""
    fault = "the formula of 1993 takes a complex logarithm that jumps as its argument crosses the negative axis"
    return Misprint("branch_jump", model, fault, "write it with e^(−dT) for e^(dT), and with 1/g for g")


@dataclass(frozen=True)
class Heston1993(Heston):
    """Heston's formula as it was published, with the principal logarithm of (1 − G·e^(dt))/(1 − G). It is wrong."""

    def angle(self, p: ComplexArray, t: Numbers) -> Array:
        """Return the angle of that logarithm's argument, followed continuously."""
        parts = self.riccati(p, t)
        return np.asarray((parts.d * t + parts.log).imag)

    @np.errstate(all="ignore")
    def log_moment(self, p: ComplexArray, t: Numbers) -> ComplexArray:
        # The principal logarithm drops the whole turns. Counting them gives its number where e^(dt) would overflow.
        turns = np.round(self.angle(p, t) / (2 * np.pi))
        return super().log_moment(p, t) + 4j * np.pi * self.kappa * self.v_bar / self.xi**2 * turns
