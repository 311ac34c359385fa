"""Carr and Madan's second method (VGFFTTV): transform the time value, damped by sinh(αm)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from vgcore.arrays import Array, Counts, Flags, Numbers, NumbersLike
from vgcore.kernel.envelopes import GaussianEnvelope
from vgcore.kernel.waves import Formula, Term, Wave, moment_wave, payoff_poles
from vgcore.methods.base import GridMethod
from vgcore.option import Option

AT_THE_MONEY = 1e-8  # nearer to the forward than this, dividing by sinh(αm) costs more than its limit does


@dataclass(frozen=True)
class TimeValue(GridMethod):
    """c = (1 − e^m)⁺ + the transform of (Z(1+α+iu) − Z(1−α+iu)) / (2·sinh αm), Z(p) = (M(p) − 1)/(p(p−1)).

    Both lines must lie inside the strip. The time value has a kink at the forward, so near it the error
    falls only like 1/(nη).
    """

    alpha: Numbers = 1.1
    n: Counts = 4096
    eta: Numbers = 0.25
    rule: str = "trapezoid"

    label = "Time value"

    if TYPE_CHECKING:

        def __init__(
            self, alpha: NumbersLike = ..., n: NumbersLike = ..., eta: NumbersLike = ..., rule: str = ...
        ) -> None: ...

    def formula(self, option: Option, m: Array) -> Formula:
        central = np.abs(m) < AT_THE_MONEY
        right, left = 1 + self.alpha, 1 - self.alpha
        waves = (*_z_waves(option, right, 1.0), *_z_waves(option, left, -1.0))
        at_zero = _z(option, right) - _z(option, left)
        terms = [Term(np.where(central, 0.0, 0.5 / np.sinh(self.alpha * m)), waves, at_zero)]
        if central.any():
            # L'Hôpital's rule at m = 0: differentiating in m multiplies the integrand by −iu.
            terms.append(Term(np.where(central, 0.5 / self.alpha, 0.0), tuple(map(_differentiated, waves)), 0.0))
        return Formula(np.maximum(-np.expm1(m), 0), tuple(terms))

    def admissible(self, option: Option) -> Flags:
        return option.admits(self.alpha) & (option.deficit(1 - self.alpha) < 1)


def _z_waves(option: Option, line: Numbers, sign: float) -> tuple[Wave, Wave]:
    return (
        moment_wave(option, line, lambda p: sign * payoff_poles(p)),
        Wave(GaussianEnvelope(variance=0.0), 0.0, line, lambda p: -sign * payoff_poles(p)),
    )


def _differentiated(wave: Wave) -> Wave:
    return wave._replace(divisor=lambda p: wave.divisor(p) / (-1j * p.imag))


def _z(option: Option, p: Numbers) -> Numbers:
    """Re Z at a real p, with its limit at p = 0."""
    value = np.expm1(option.log_moment(p)).real / (p * (p - 1))
    return np.where(p == 0, -(option.omega + option.theta) * option.maturity, value)
