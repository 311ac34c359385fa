"""Carr and Madan's second method (VGFFTTV): transform the time value, damped by sinh(αm)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from vgcore.kernel.envelopes import GaussianEnvelope
from vgcore.kernel.waves import Formula, Term, Wave, moment_wave, payoff_poles
from vgcore.methods.damped import Damped, Damping
from vgcore.methods.grid import GridMethod
from vgcore.methods.listing import transform_listing, transform_work
from vgcore.methods.settings import Nodes, Rule, Step
from vgcore.models.option import Option
from vgcore.numerics.arrays import Array, Flags, Numbers, NumbersLike

AT_THE_MONEY = 1e-8  # nearer to the forward than this, dividing by sinh(αm) costs more than its limit does

LISTING = """\
def Z(p):  # the transform of the time value
    return (M(p) - 1) / (p * (p - 1))

v = np.where((j == 0) & (alpha == 1), 1e-6, u)  # with alpha = 1, Z is 0/0 at u = 0, so step aside
f = (Z(1 + alpha + 1j * v) - Z(1 - alpha + 1j * v)) / 2  # damped by sinh(alpha * k)
value = transform(f) / np.sinh(alpha * np.where(near == 0, 1, k))
value = np.where(near == 0, np.dot(w, u * f.imag) / (np.pi * alpha), value)  # L'Hopital's rule at the forward
calls = np.maximum(1 - np.exp(k), 0) + value"""


@dataclass(frozen=True)
class TimeValue(Damped, GridMethod):
    """c = (1 − e^m)⁺ + the transform of (Z(1+α+iu) − Z(1−α+iu)) / (2·sinh αm), Z(p) = (M(p) − 1)/(p(p−1)).

    Both lines must lie inside the strip. The time value has a kink at the forward, so near it the error
    falls only like 1/(nη).
    """

    alpha: Damping = 1.1
    n: Nodes = 4096
    eta: Step = 0.25
    rule: Rule = "trapezoid"

    key, label = "time_value", "Time value"
    colour_slot, has_curve = 4, False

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
        return option.admits(self.alpha) & option.admits(-self.alpha)

    def clearance(self, lower: Numbers, alpha_max: Numbers) -> Numbers:
        # Z has no poles, so only the ends of the strip count. −α gives the same two lines.
        return np.abs(np.minimum(alpha_max, 1 - lower) - np.abs(self.alpha))

    def other_line(self, option: Option) -> str:
        return self.line_cure.lower()

    def trial_values(self, option: Option) -> tuple[str, list[float]]:
        """Return the values of α to try. For a negative α they mirror those of a positive one, but for −1."""
        if np.ravel(self.alpha)[0] > 0:
            return super().trial_values(option)
        name, sizes = self.with_settings(alpha=np.abs(self.alpha)).trial_values(option)
        return name, [-size for size in sizes if size != 1]

    def peaks(self, option: Option) -> tuple[Array, ...]:
        return (np.zeros(np.shape(option.alpha_max * option.maturity)),)  # the kink

    def slow_convergence(self, part: str) -> str:
        if part == "interpolation":
            return "the time value has a kink at the forward, between the strikes of the grid (interpolation)"
        return "the time value's kink at the forward makes the integrand's tail fall too slowly (truncation)"

    def listing(self) -> str:
        return transform_listing(self.grid, LISTING)

    def work(self, strikes: int) -> int:
        return transform_work(self.grid, strikes, moments=2)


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
    return np.where(p == 0, -option.slope(0.0), value)
