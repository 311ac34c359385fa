"""Carr and Madan (1999): damp the call by e^(αm), transform it, and undo the damping."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from vgcore.arrays import Array, Counts, Flags, Numbers, NumbersLike
from vgcore.kernel.waves import Formula, line_integral
from vgcore.methods.base import GridMethod
from vgcore.option import Option


@dataclass(frozen=True)
class CarrMadan(GridMethod):
    """c = J(α + 1) by one FFT. It is a price only while α < `alpha_max`.

    Parameters
    ----------
    alpha : float or array
        The damping, above 0.
    n, eta : int, float
        The number of nodes and their spacing. The log-strikes come out 2π/(nη) apart.
    rule : {"simpson", "trapezoid"}
    """

    alpha: Numbers = 1.5
    n: Counts = 4096
    eta: Numbers = 0.25
    rule: str = "simpson"

    label = "Carr-Madan"

    if TYPE_CHECKING:

        def __init__(
            self, alpha: NumbersLike = ..., n: NumbersLike = ..., eta: NumbersLike = ..., rule: str = ...
        ) -> None: ...

    def formula(self, option: Option, m: Array) -> Formula:
        return Formula(0.0, (line_integral(option, m, self.alpha + 1),))

    def admissible(self, option: Option) -> Flags:
        return option.admits(self.alpha)
