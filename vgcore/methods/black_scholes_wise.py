"""Sepp (2003): take the Black-Scholes price, and transform only what the model adds to it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from vgcore.arrays import Array, Counts, Numbers, NumbersLike
from vgcore.blackscholes import black_scholes_call
from vgcore.kernel.envelopes import GaussianEnvelope
from vgcore.kernel.waves import Formula, Term, Wave, moment_wave
from vgcore.methods.base import GridMethod
from vgcore.option import Option

NEAR_ZERO = 1e-6


@dataclass(frozen=True)
class BlackScholesWise(GridMethod):
    """c = Π₁ − e^m·Π₀, each Π_b being its Black-Scholes value plus the transform of (M − B)(b + iu)/(iu).

    B(p) = e^(σ²T·p(p−1)/2) is the Black-Scholes M. The integrand is 0/0 at u = 0, and `at_zero` says what
    stands there: the true "limit", the value at u = 10⁻⁶ ("epsilon"), or the limit as Itkin's paper has it
    ("printed"), which is not the true one.
    """

    n: Counts = 4096
    eta: Numbers = 0.1
    rule: str = "trapezoid"
    at_zero: str = "limit"

    label = "Black-Scholes-wise"

    if TYPE_CHECKING:

        def __init__(
            self, n: NumbersLike = ..., eta: NumbersLike = ..., rule: str = ..., at_zero: str = ...
        ) -> None: ...

    def formula(self, option: Option, m: Array) -> Formula:
        terms = (self._correction(option, 1.0, 1.0), self._correction(option, 0.0, -np.exp(m)))
        return Formula(black_scholes_call(m, option.sigma * np.sqrt(option.maturity)), terms)

    def _correction(self, option: Option, b: float, factor: Numbers) -> Term:
        variance = option.sigma**2 * option.maturity
        waves = (
            moment_wave(option, b, lambda p: p - b),
            Wave(GaussianEnvelope(variance), (b - 0.5) * variance, b, lambda p: b - p),
        )
        at_zero: Numbers
        if self.at_zero == "epsilon":
            at_zero = sum(wave.sample(np.array([NEAR_ZERO]), wave.drift).real.reshape(wave.shape) for wave in waves)
        else:
            at_zero = _limit(option, b, printed=self.at_zero == "printed")
        return Term(factor, waves, at_zero)


def _limit(option: Option, b: float, printed: bool) -> Numbers:
    """(M − B)′(b). For b = 1 the paper leaves out the factor T, and has σ² for σ²/2."""
    mean = option.omega + (option.theta + b * option.sigma**2) / (1 - option.deficit(b))
    if printed and b == 1:
        return mean - option.sigma**2
    return option.maturity * (mean - (b - 0.5) * option.sigma**2)
