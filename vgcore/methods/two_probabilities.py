"""VGPS: invert the characteristic function for delta and for the probability of exercise."""

from dataclasses import dataclass

import numpy as np

from vgcore.kernel.integrals import integrate_formula
from vgcore.kernel.waves import Formula, Term, moment_wave
from vgcore.methods.base import PANEL_TOLERANCE, QuadratureMethod
from vgcore.models.option import Option
from vgcore.numerics.quadrature import Integral


@dataclass(frozen=True)
class TwoProbabilities(QuadratureMethod):
    """c = Π₁ − e^m·Π₀, where Π_b = ½ + (1/π)∫₀^∞ Re[e^(−ium)·M(b + iu)/(iu)] du."""

    key, label = "two_probabilities", "Two probabilities"
    colour_slot = 6

    def integral(self, option: Option) -> Integral:
        found = integrate_formula(two_probabilities(option), option.m, option.m.shape, 0.0, PANEL_TOLERANCE)
        return found.with_exponent(np.abs(option.drift))


def two_probabilities(option: Option) -> Formula:
    """Return the call as the integrals of its two probabilities."""
    strike = np.exp(option.m)
    delta = Term(1.0, (moment_wave(option, 1.0, lambda p: p - 1),))
    exercise = Term(-strike, (moment_wave(option, 0.0, lambda p: p),))
    return Formula((1 - strike) / 2, (delta, exercise))
