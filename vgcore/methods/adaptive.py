"""Carr and Madan's integral with no grid at all."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from vgcore.arrays import Flags, Numbers, NumbersLike
from vgcore.kernel.integrals import integrate_formula
from vgcore.kernel.waves import Formula, line_integral
from vgcore.methods.base import PANEL_TOLERANCE, QuadratureMethod
from vgcore.option import Option
from vgcore.quadrature import Integral


@dataclass(frozen=True)
class Adaptive(QuadratureMethod):
    """c = J(α + 1) by adaptive quadrature. Past `alpha_max` it fails too: the fault is in the integral.

    Without a grid there is no aliasing to damp, so the default α is small enough for most models.
    """

    alpha: Numbers = 0.75

    label = "Adaptive"

    if TYPE_CHECKING:

        def __init__(self, alpha: NumbersLike = ...) -> None: ...

    def integral(self, option: Option) -> Integral:
        formula = Formula(0.0, (line_integral(option, option.m, self.alpha + 1),))
        return integrate_formula(formula, option.m, option.m.shape, 0.0, PANEL_TOLERANCE)

    def admissible(self, option: Option) -> Flags:
        return option.admits(self.alpha)
