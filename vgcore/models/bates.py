"""Bates (1996): Heston's variance, and Merton's jumps."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import numpy as np

from vgcore.models import heston, merton
from vgcore.models.base import Misprint
from vgcore.numerics.arrays import ComplexArray, Numbers, NumbersLike


@dataclass(frozen=True)
class Bates(heston.Heston):
    """`Heston`'s parameters, and then `Merton`'s `intensity`, `jump_mean` and `jump_sigma`. The strip is Heston's."""

    intensity: Annotated[Numbers, merton.INTENSITY]
    jump_mean: Annotated[Numbers, merton.JUMP_MEAN]
    jump_sigma: Annotated[Numbers, merton.JUMP_SIGMA]

    key, label = "bates", "Bates"
    falls_steadily = False
    example = 0.008836, 3.99, 0.014, 0.27, -0.79, 0.11, -0.1391, 0.15
    source = "Duffie, Pan and Singleton (2000)"
    formula = r"\ln M_{\text{Heston}}(p) + T\,(j(p) - p\,j(1)),\quad j(p) = \lambda\,(e^{\mu p + \delta^2p^2/2} - 1)"
    listing = f"""{heston.LISTING}
{merton.JUMPS_LISTING}
def log_M(p):
    return diffusion(p) + T * (jumps(p) - p * jumps(1))"""

    if TYPE_CHECKING:

        def __init__(
            self,
            v0: NumbersLike,
            kappa: NumbersLike,
            v_bar: NumbersLike,
            xi: NumbersLike,
            rho: NumbersLike,
            intensity: NumbersLike,
            jump_mean: NumbersLike,
            jump_sigma: NumbersLike,
        ) -> None: ...

    @np.errstate(all="ignore")
    def log_moment(self, p: ComplexArray, t: Numbers) -> ComplexArray:
        at_p, at_one = (
            merton.normal_jumps(self.intensity, self.jump_mean, self.jump_sigma, np.asarray(one, complex))
            for one in (p, 1)
        )
        return super().log_moment(p, t) + t * (at_p - p * at_one.real)

    @classmethod
    def misprints(cls) -> tuple[Misprint, ...]:
        return (heston.branch_jump(_Bates1993),)


@dataclass(frozen=True)
class _Bates1993(Bates, heston.Heston1993):
    """The jumps, on top of Heston's formula as it was published."""
