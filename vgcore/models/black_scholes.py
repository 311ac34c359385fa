"""Black and Scholes (1973): Brownian motion, with no jumps."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from vgcore.models.base import POSITIVE, Levy, Parameter
from vgcore.numerics.arrays import ComplexArray, Numbers, NumbersLike

VOLATILITY = Parameter(
    "σ", "volatility (per √year)", POSITIVE, limits=(1e-3, 5), slider=(0.01, 2), view=(0.05, 1),
    names="sig vol volatility σ", help="The volatility of the Brownian motion.",
)  # fmt: skip


@dataclass(frozen=True)
class BlackScholes(Levy):
    """A normal log return with volatility `sigma`. Its strip is the whole line."""

    sigma: Annotated[Numbers, VOLATILITY]

    key, label = "black_scholes", "Black-Scholes"
    falls_steadily = True
    axes = "sigma", "maturity"
    example, source = (0.25,), "Fang and Oosterlee (2008)"
    formula = r"\tfrac12\sigma^2 T\,p(p-1)"
    listing = """\
def log_M(p):
    return 0.5 * sigma**2 * T * p * (p - 1)"""

    if TYPE_CHECKING:

        def __init__(self, sigma: NumbersLike) -> None: ...

    def exponent(self, p: ComplexArray) -> ComplexArray:
        return 0.5 * self.sigma**2 * p * p
