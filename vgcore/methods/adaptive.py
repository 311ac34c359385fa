"""Carr and Madan's integral with no grid at all."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from vgcore.kernel.integrals import integrate_formula
from vgcore.kernel.rounding import rounding_of
from vgcore.kernel.waves import Formula, Term, moment_wave, payoff_poles, residues
from vgcore.methods.base import PANEL_TOLERANCE, QuadratureMethod, Stages
from vgcore.methods.damped import Damped, Damping
from vgcore.models.option import Option
from vgcore.numerics.arrays import BoolArray, NumbersLike, Shape
from vgcore.numerics.quadrature import Integral


@dataclass(frozen=True)
class Adaptive(Damped, QuadratureMethod):
    """c = J(α + 1) by adaptive quadrature. Past `alpha_max` it fails too: the fault is in the integral.

    Without a grid there is no aliasing to damp, so the default α is small enough for most models.
    """

    alpha: Damping = 0.75

    key, label = "adaptive", "Adaptive"
    colour_slot = 5

    if TYPE_CHECKING:

        def __init__(self, alpha: NumbersLike = ...) -> None: ...

    def integral(self, option: Option) -> Integral:
        value, error = integrate_formula(self._formula(option), option.m, option.m.shape, 0.0, PANEL_TOLERANCE)
        # An α below the rounding of 1 + α puts the line on the pole, and half of its residue is lost.
        found = Integral(value, np.where(self.alpha + 1 == 1, np.inf, error))
        return found.with_exponent(np.abs(self.alpha + 1) * (np.abs(option.drift) + np.abs(option.m)))

    def stages(self, option: Option, shape: Shape, beyond: BoolArray) -> Stages:
        room = self.clearance(*option.reach)
        return Stages(rounding=rounding_of(self._formula(option), option.m, shape, 1e-3 * room, 1e3 * (1 + room)))

    def _formula(self, option: Option) -> Formula:
        # e^(−αm) goes into M's exponent: at a large α, either alone may leave the range of a float.
        line = self.alpha + 1
        wave = moment_wave(option, line, payoff_poles, (1 - line) * option.m)
        return Formula(residues(line, option.m), (Term(1.0, (wave,)),))
