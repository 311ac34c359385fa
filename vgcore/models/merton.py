"""Merton (1976): Brownian motion, and jumps of a normal size in the log price."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from vgcore.models.base import POSITIVE, Levy, Parameter
from vgcore.models.black_scholes import VOLATILITY
from vgcore.numerics.arrays import ComplexArray, Numbers, NumbersLike, expm1_complex

INTENSITY = Parameter(
    "λ", "jumps (per year)", POSITIVE, includes_ends=True, limits=(0, 50), slider=(0.01, 10), view=(0.02, 2),
    role="tails", names="lam lamb lambd lamda lambda lmbda lambdaj λ", help="How often the price jumps, on average.",
)  # fmt: skip
JUMP_MEAN = Parameter(
    "μ", "mean jump (log)", limits=(-3, 3), slider=(-1.5, 1), view=(-1, 0.4), role="skew",
    names="mu muj mj m μ", help="The mean of a jump in the log price.",
)  # fmt: skip
JUMP_SIGMA = Parameter(
    "δ", "jump deviation (log)", POSITIVE, includes_ends=True, limits=(0, 2), slider=(0.01, 1), view=(0.05, 0.8),
    role="tails", names="delta sigmaj sigj sj jumpvol jumpstd δ", help="The deviation of a jump in the log price.",
)  # fmt: skip
JUMPS_LISTING = """\
def jumps(p):
    return intensity * (np.exp(jump_mean * p + 0.5 * (jump_sigma * p) ** 2) - 1)
"""


def normal_jumps(intensity: Numbers, mean: Numbers, sigma: Numbers, p: ComplexArray) -> ComplexArray:
    """Return what such jumps add to ψ(p)."""
    return intensity * expm1_complex(p * (mean + 0.5 * sigma * sigma * p))


@dataclass(frozen=True)
class Merton(Levy):
    """Volatility `sigma`, and `intensity` jumps a year, whose logarithms are normal with `jump_mean` and `jump_sigma`.

    Its strip is the whole line, but M grows so fast along it that a large α fails by rounding.
    """

    sigma: Annotated[Numbers, VOLATILITY]
    intensity: Annotated[Numbers, INTENSITY]
    jump_mean: Annotated[Numbers, JUMP_MEAN]
    jump_sigma: Annotated[Numbers, JUMP_SIGMA]

    key, label = "merton", "Merton"
    axes = "jump_mean", "jump_sigma"
    example, source = (0.1765, 0.089, -0.8898, 0.4505), "Andersen and Andreasen (2000)"
    formula = (
        r"T\,(\psi(p) - p\,\psi(1)),\quad \psi(p) = \tfrac12\sigma^2p^2 + \lambda\,(e^{\mu p + \delta^2p^2/2} - 1)"
    )
    listing = f"""{JUMPS_LISTING}
def log_M(p):
    return T * (0.5 * sigma**2 * p * (p - 1) + jumps(p) - p * jumps(1))"""

    if TYPE_CHECKING:

        def __init__(
            self, sigma: NumbersLike, intensity: NumbersLike, jump_mean: NumbersLike, jump_sigma: NumbersLike
        ) -> None: ...

    def exponent(self, p: ComplexArray) -> ComplexArray:
        return 0.5 * self.sigma**2 * p * p + normal_jumps(self.intensity, self.jump_mean, self.jump_sigma, p)
