"""The Variance Gamma model: Brownian motion with drift θ and volatility σ, on a gamma clock of variance ν.

With X_t that process, the asset is S_t = F·exp(ωt + X_t), where F is the forward. Everything follows from
Q(p) = 1 − θνp − σ²νp²/2, since M(p) = E[(S_t/F)^p] = e^(pωt)·Q(p)^(−t/ν).
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, NamedTuple, Self, overload

import numpy as np
from scipy.special import poch

from vgcore.models.base import POSITIVE, Cumulants, Levy, Parameter
from vgcore.models.black_scholes import VOLATILITY
from vgcore.numerics.arrays import Array, ComplexArray, Numbers, NumbersLike, log1p_complex
from vgcore.numerics.bessel import log_bessel
from vgcore.numerics.validation import common_shape, instance, number

SIGMA = VOLATILITY._replace(names=f"{VOLATILITY.names} v")
NU = Parameter(
    "ν", "variance rate (years)", POSITIVE, limits=(1e-7, 10), slider=(0.001, 3), view=(0.05, 1), role="tails",
    names="kappa v ν", help="How unevenly the clock runs. It fattens both tails.",
)  # fmt: skip
THETA = Parameter(
    "θ", "skew (per year)", limits=(-20, 20), slider=(-3, 3), view=(-1, 1), role="skew",
    names="θ", help="The drift of the Brownian motion. Equities have θ < 0.",
)  # fmt: skip


class Moments(NamedTuple):
    """Moments of X_t. The kurtosis is the full one: 3 for a normal law."""

    mean: Numbers
    variance: Numbers
    skewness: Numbers
    kurtosis: Numbers


class CGM(NamedTuple):
    """Carr, Geman and Madan's parameters. Jumps of size y come at the rate C·e^(−G|y|)/|y| down, and C·e^(−My)/y up."""

    c: Numbers
    g: Numbers
    m: Numbers


@overload
def q_deficit(sigma: Numbers, nu: Numbers, theta: Numbers, p: Numbers) -> Array: ...
@overload
def q_deficit(sigma: Numbers, nu: Numbers, theta: Numbers, p: ComplexArray) -> ComplexArray: ...
def q_deficit(sigma: Numbers, nu: Numbers, theta: Numbers, p: Numbers | ComplexArray) -> Array | ComplexArray:
    """Return 1 − Q(p). Computing it without the 1 keeps its digits as ν → 0."""
    return np.multiply(nu * p, theta + 0.5 * sigma * sigma * p)


def omega_of(deficit: Numbers, nu: Numbers) -> Array:
    """Return ω = ln Q(1)/ν, given 1 − Q(1)."""
    return np.log1p(-deficit) / nu


def lower_branch_point(sigma: Numbers, nu: Numbers, theta: Numbers) -> Array:
    """Return p₋, the negative root of Q. The smaller root is found from the roots' product, to avoid cancellation."""
    spread = np.abs(theta) + np.sqrt(theta * theta + 2 * sigma * sigma / nu)
    return -np.where(theta > 0, spread / (sigma * sigma), 2 / (nu * spread))


def largest_alpha(sigma: Numbers, nu: Numbers, theta: Numbers, lower: Numbers) -> Array:
    """Return p₊ − 1 from Q(1) and p₋, so that its sign is exactly that of the martingale condition."""
    return 2 * (1 - q_deficit(sigma, nu, theta, 1.0)) / (sigma * sigma * nu * (1 - lower))


def cumulants_of(sigma: Numbers, nu: Numbers, theta: Numbers, t: Numbers, drift: Numbers = 0.0) -> Cumulants:
    """Return the cumulants of drift + X_t."""
    diffusion, jumps = sigma**2, nu * theta**2
    third = theta * nu * (3 * diffusion + 2 * jumps) * t
    fourth = 3 * nu * (diffusion**2 + 4 * diffusion * jumps + 2 * jumps**2) * t
    return Cumulants(drift + theta * t, (diffusion + jumps) * t, third, fourth)


def log_density(sigma: Numbers, nu: Numbers, theta: Numbers, y: Numbers, t: Numbers) -> Array:
    """Return ln h(y), the density of X_t, arranged so that no large terms cancel at large t/ν."""
    shape, variance = t / nu, np.square(sigma)
    z = np.sqrt(theta * theta + 2 * variance / nu) * np.abs(y) / variance
    scale = np.log(poch(shape, 0.5) / (sigma * np.sqrt(2 * np.pi * nu)))
    tilt = theta * y / variance - (shape - 0.5) * np.log1p(theta * theta * nu / (2 * variance))
    return scale + tilt + log_bessel(shape - 0.5, z)


@dataclass(frozen=True)
class VarianceGamma(Levy):
    """A Variance Gamma model, or an array of them.

    Parameters
    ----------
    sigma : float or array
        Volatility of the Brownian motion, above 0.
    nu : float or array
        Variance rate of the gamma clock, above 0. It fattens both tails.
    theta : float or array
        Drift of the Brownian motion. It skews the returns.

    Examples
    --------
    >>> float(VarianceGamma(sigma=1.0, nu=0.5, theta=-1.5).alpha_max)
    3.0
    """

    sigma: Annotated[Numbers, SIGMA]
    nu: Annotated[Numbers, NU]
    theta: Annotated[Numbers, THETA]

    key, label, edge, condition = "variance_gamma", "Variance Gamma", "branch point", "1/ν > θ + σ²/2"
    axes = "theta", "nu"
    example, source = (0.25, 0.5, 0.3), ""
    formula = r"p\,\omega T - \frac T\nu\ln\left(1 - \theta\nu p - \tfrac12\sigma^2\nu p^2\right)"
    listing = """\
growth = nu * (theta + 0.5 * sigma * sigma)  # no price exists unless this is below 1
omega = np.log1p(-growth) / nu if growth < 1 else np.nan

def log_M(p):
    z = -nu * p * (theta + 0.5 * sigma * sigma * p)
    log = np.where(abs(z) < 1e-4, z - z**2 / 2 + z**3 / 3, np.log(1 + z))  # ln(1 + z), even at a tiny nu
    return p * omega * T - T / nu * log"""

    if TYPE_CHECKING:

        def __init__(self, sigma: NumbersLike, nu: NumbersLike, theta: NumbersLike) -> None: ...

    @classmethod
    @np.errstate(all="ignore")
    def from_cgm(cls, c: NumbersLike, g: NumbersLike, m: NumbersLike) -> Self:
        """Return the model from Carr, Geman and Madan's parameters: ν = 1/C, θ = C·(1/M − 1/G) and σ² = 2C/(GM).

        Parameters
        ----------
        c : float or array
            The activity of the jumps, above 0.
        g, m : float or array
            How fast the left tail and the right one decay, above 0. Options have a price only if `m` is above 1.

        Examples
        --------
        >>> VarianceGamma.from_cgm(c=2.0, g=1.0, m=4.0)
        VarianceGamma(sigma=1.0, nu=0.5, theta=-1.5)
        """
        c, g, m = number("c", c, above=0), number("g", g, above=0), number("m", m, above=0)
        common_shape(c=c, g=g, m=m)
        # G − M is exact when the two are close, where 1/M − 1/G would lose its digits.
        theta = c / np.minimum(g, m) * ((g - m) / np.maximum(g, m))
        return cls(np.sqrt(2 * c / g) / np.sqrt(m), 1 / c, theta)

    @classmethod
    def from_quotes(
        cls, at_the_money: NumbersLike, risk_reversal: NumbersLike, butterfly: NumbersLike, maturity: NumbersLike
    ) -> "VarianceGamma":
        """Return the model that has these `quotes`, or raise a `ValueError` that says which way to move them.

        Examples
        --------
        >>> round(VarianceGamma.from_quotes(0.12262618, -0.05141999, 0.00307695, maturity=0.25).nu, 4)
        0.3425
        """
        from vgcore.quoting import model_of  # which prices, and so imports this module

        return model_of(at_the_money, risk_reversal, butterfly, maturity)

    @property
    def cgm(self) -> CGM:
        """(C, G, M) = (1/ν, −p₋, p₊), each in the shape of the models."""
        lower, upper = self.strip
        return CGM(np.ones_like(upper) / self.nu, -lower, upper)

    @property
    @np.errstate(all="ignore")
    def omega(self) -> Numbers:
        """The drift that makes the forward a martingale. NaN unless 1/ν > θ + σ²/2."""
        deficit = q_deficit(self.sigma, self.nu, self.theta, 1.0)
        return np.where(deficit < 1, omega_of(deficit, self.nu), np.nan)[()]

    @property
    @np.errstate(all="ignore")
    def strip(self) -> tuple[Numbers, Numbers]:
        """The branch points (p₋, p₊). E[S^p] is finite between them."""
        lower = lower_branch_point(self.sigma, self.nu, self.theta)
        return lower, -lower_branch_point(self.sigma, self.nu, -self.theta)  # changing the sign of θ mirrors Q

    @property
    @np.errstate(all="ignore")
    def alpha_max(self) -> Numbers:
        """p₊ − 1, the bound on Carr-Madan's α. It is positive exactly when ω exists."""
        return largest_alpha(self.sigma, self.nu, self.theta, lower_branch_point(self.sigma, self.nu, self.theta))

    def alpha_max_at(self, t: NumbersLike) -> Numbers:
        return self.alpha_max + 0 * number("t", t, above=0)

    def exponent(self, p: ComplexArray) -> ComplexArray:
        return log1p_complex(-q_deficit(self.sigma, self.nu, self.theta, p)) / -self.nu

    def cumulants(self, t: Numbers) -> Cumulants:
        return cumulants_of(self.sigma, self.nu, self.theta, t, self.omega * t)

    def sizes(self) -> dict[str, Numbers]:
        return super().sizes() | {"theta": np.maximum(np.abs(self.theta), self.sigma)}

    @np.errstate(all="ignore")
    def density(self, y: NumbersLike, t: NumbersLike) -> Numbers:
        """Return the density of X_t = ln(S_t/F) − ωt at y. It is infinite at 0 when t/ν ≤ ½."""
        return np.exp(log_density(self.sigma, self.nu, self.theta, number("y", y), number("t", t, above=0)))

    @np.errstate(all="ignore")
    def moments(self, t: NumbersLike) -> Moments:
        """Return the mean, variance, skewness and kurtosis of X_t, from its cumulants."""
        found = cumulants_of(*np.broadcast_arrays(self.sigma, self.nu, self.theta, number("t", t, above=0)))
        return Moments(found.mean, found.variance, found.skewness, found.kurtosis)


def check_model(model: object) -> VarianceGamma:
    """Return `model`, or raise a `ValueError` if it is not a `VarianceGamma`. This is for what needs that model."""
    return instance("model", model, VarianceGamma, "a VarianceGamma, such as VarianceGamma(0.2, 0.3, -0.1)")
