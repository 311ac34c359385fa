"""Kou (2002): Brownian motion, and jumps of an exponential size, up or down."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import numpy as np

from vgcore.models.base import POSITIVE, Levy, Parameter
from vgcore.models.black_scholes import VOLATILITY
from vgcore.models.merton import INTENSITY
from vgcore.numerics.arrays import ComplexArray, Numbers, NumbersLike

_UP_CHANCE = Parameter(
    "q", "chance that a jump is up", (0, 1), includes_ends=True, limits=(0, 1), slider=(0, 1), view=(0.05, 0.95),
    role="skew", names="p pup prob",
)  # fmt: skip
_UP_RATE = Parameter(
    "η₊", "decay of jumps up", POSITIVE, limits=(0.1, 500), slider=(1.05, 60), view=(1.5, 15), role="tails",
    names="eta1 etaup etaplus etap", help="One over the mean jump up. It ends the strip, and must be above 1.",
)  # fmt: skip
_DOWN_RATE = Parameter(
    "η₋", "decay of jumps down", POSITIVE, limits=(0.1, 500), slider=(0.5, 60), view=(1, 15), role="tails",
    names="eta2 etadown etaminus etam", help="One over the mean jump down.",
)  # fmt: skip


@dataclass(frozen=True)
class Kou(Levy):
    """Volatility `sigma`, and `intensity` jumps a year, which are up with `up_chance`.

    Their sizes in the log price decay at `up_rate` and `down_rate`, which end the strip as poles of ψ.
    """

    sigma: Annotated[Numbers, VOLATILITY]
    intensity: Annotated[Numbers, INTENSITY]
    up_chance: Annotated[Numbers, _UP_CHANCE]
    up_rate: Annotated[Numbers, _UP_RATE]
    down_rate: Annotated[Numbers, _DOWN_RATE]

    key, label, edge, condition = "kou", "Kou", "pole", "η₊ > 1"
    falls_steadily = True
    axes = "up_rate", "intensity"
    example, source = (0.16, 1.0, 0.4, 10.0, 5.0), "Kou (2002)"
    formula = (
        r"T\,(\psi(p) - p\,\psi(1)),\quad"
        r"\psi(p) = \tfrac12\sigma^2p^2 + \lambda p\left(\frac{q}{\eta_+ - p} - \frac{1-q}{\eta_- + p}\right)"
    )
    listing = """\
def psi(p):
    return 0.5 * sigma**2 * p * p + intensity * p * (up_chance / (up_rate - p) - (1 - up_chance) / (down_rate + p))

def log_M(p):
    return T * (psi(p) - p * psi(1))"""

    if TYPE_CHECKING:

        def __init__(
            self,
            sigma: NumbersLike,
            intensity: NumbersLike,
            up_chance: NumbersLike,
            up_rate: NumbersLike,
            down_rate: NumbersLike,
        ) -> None: ...

    @property
    def strip(self) -> tuple[Numbers, Numbers]:
        up, down = self.intensity * self.up_chance, self.intensity * (1 - self.up_chance)
        return np.where(down, -self.down_rate, -np.inf)[()], np.where(up, self.up_rate, np.inf)[()]

    def exponent(self, p: ComplexArray) -> ComplexArray:
        lower, upper = np.clip(np.broadcast_arrays(*self.strip), -1e300, 1e300)  # a side with no jumps has no pole
        jumps = self.up_chance / (upper - p) - (1 - self.up_chance) / (p - lower)
        return p * (0.5 * self.sigma**2 * p + self.intensity * jumps)
