"""Carr, Geman, Madan and Yor (2002): jumps of size x come at the rate C·e^(−G|x|)/|x|^(1+Y), with M for G upwards."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import numpy as np
from scipy.special import exprel, gamma

from vgcore.models.base import POSITIVE, Levy, Parameter
from vgcore.numerics.arrays import ComplexArray, Numbers, NumbersLike, expm1_complex, log1p_complex

_C = Parameter("C", "activity of jumps", POSITIVE, limits=(1e-3, 100), slider=(0.01, 10), view=(0.1, 3))
_G = Parameter(
    "G", "decay of the left tail", POSITIVE, limits=(0.1, 500), slider=(0.5, 60), view=(1, 15), role="skew",
    help="The larger it is, the rarer are large falls.",
)  # fmt: skip
_M = Parameter(
    "M", "decay of the right tail", POSITIVE, limits=(0.1, 500), slider=(1.05, 60), view=(1.5, 15), role="skew",
    help="The larger it is, the rarer are large rises. The strip ends here, and a price needs it above 1.",
)  # fmt: skip
_Y = Parameter(
    "Y", "fine structure", (-np.inf, 2), limits=(0, 1.99), slider=(0, 1.95), view=(0.1, 1.5), role="tails",
    help="How much of the movement lies in small jumps. At 0 the model is Variance Gamma.",
)  # fmt: skip
_AT_THE_BRANCH = -700.0  # stands in for ln 0
_NEARLY_ZERO = 1e-100  # stands in for a power of 0, whose limit it gives to every digit


def _side(rate: Numbers, y: Numbers, p: ComplexArray) -> ComplexArray:
    """Return ((rate + p)^Y − rate^Y) / (Y·(Y − 1)), less its linear term, in a form that holds at Y = 0 and 1."""
    z = p / rate
    log, is_high = np.maximum(log1p_complex(z), _AT_THE_BRANCH), np.greater(y, 0.5)
    power = y - is_high
    power = np.where(power == 0, _NEARLY_ZERO, power)
    grown = expm1_complex(np.asarray(power * log, complex)) / power
    return rate**y / np.where(is_high, y, y - 1) * (np.where(is_high, 1 + z, 1) * grown - z)


@dataclass(frozen=True)
class CGMY(Levy):
    """Jumps alone, with activity `c`, tails that decay at `g` and `m`, and fine structure `y`, which is below 2."""

    c: Annotated[Numbers, _C]
    g: Annotated[Numbers, _G]
    m: Annotated[Numbers, _M]
    y: Annotated[Numbers, _Y]

    key, label, edge, condition = "cgmy", "CGMY", "branch point", "M > 1"
    falls_steadily = is_finite_at_edge = True
    axes = "m", "y"
    example, source = (1.0, 5.0, 5.0, 0.5), "Fang and Oosterlee (2008)"
    formula = r"T\,(\psi(p) - p\,\psi(1)),\quad \psi(p) = C\,\Gamma(-Y)\left((M-p)^Y - M^Y + (G+p)^Y - G^Y\right)"
    listing = """\
from math import gamma

def psi(p):
    Y = cgmy_y + 1e-7 * (cgmy_y in (0, 1))  # at 0 and 1 the formula is a limit, so step aside
    return cgmy_c * gamma(-Y) * ((cgmy_m - p) ** Y - cgmy_m**Y + (cgmy_g + p) ** Y - cgmy_g**Y)

def log_M(p):
    return T * (psi(p) - p * psi(1))"""

    if TYPE_CHECKING:

        def __init__(self, c: NumbersLike, g: NumbersLike, m: NumbersLike, y: NumbersLike) -> None: ...

    @property
    def strip(self) -> tuple[Numbers, Numbers]:
        return -self.g, self.m

    def exponent(self, p: ComplexArray) -> ComplexArray:
        ratio = np.log(self.g / self.m)
        linear = self.m ** (self.y - 1) * ratio * exprel((self.y - 1) * ratio) * p
        return self.c * gamma(2 - self.y) * (linear + _side(self.g, self.y, p) + _side(self.m, self.y, -p))
