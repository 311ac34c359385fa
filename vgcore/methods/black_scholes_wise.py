"""Sepp (2003): take the Black-Scholes price, and transform only what the model adds to it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import numpy as np

from vgcore.kernel.envelopes import GaussianEnvelope
from vgcore.kernel.waves import Formula, Term, Wave, moment_wave
from vgcore.methods.base import Explanation, Failure
from vgcore.methods.grid import GridMethod
from vgcore.methods.listing import CALL, COMPLEX_FUNCTION, REAL_FUNCTION, transform_listing, transform_work
from vgcore.methods.settings import Nodes, Rule, Setting, Step
from vgcore.models.option import Option
from vgcore.models.volatility import black_scholes_call
from vgcore.numerics.arrays import Array, Numbers, NumbersLike

NEAR_ZERO = 1e-6
AT_ZERO = {"limit": "true limit at u = 0", "epsilon": "u = ε for the first node", "printed": "printed limit at u = 0"}

LISTING = """\
x, dx = np.polynomial.legendre.leggauss(40)

def N(d):  # the normal distribution function, which NumPy lacks
    half = np.clip(d, -9, 9) / 2
    return 0.5 + half * (np.exp(-np.multiply.outer(half, x + 1) ** 2 / 2) @ dx) / np.sqrt(2 * np.pi)

def probability(b):  # of exercise, counted in shares (b = 1) or in cash (b = 0)
    p = b + 1j * np.where(j == 0, 1e-6, u)  # the integrand is 0/0 at u = 0, so step aside
    f = (M(p) - np.exp(s * s * p * (p - 1) / 2)) / (p - b)  # only what the model adds to Black-Scholes
{at_zero}\
    return N(-k / s + (b - 0.5) * s) + transform(f)

calls = probability(1) - np.exp(k) * probability(0)"""
_FIRST_NODE = {
    "limit": "    f[0] = slope(b) - (b - 0.5) * s * s  # better still, the true limit there\n",
    "epsilon": "",
    "printed": "    f[0] = (slope(b) - s * s) / T if b else slope(b) + s * s / 2  # as misprinted for b = 1\n",
}


@dataclass(frozen=True)
class BlackScholesWise(GridMethod):
    """c = Π₁ − e^m·Π₀, each Π_b being its Black-Scholes value plus the transform of (M − B)(b + iu)/(iu).

    B(p) = e^(s²·p(p−1)/2) is the Black-Scholes M, where s² is σ²T under Variance Gamma, and else the variance of the
    log return. The integrand is 0/0 at u = 0, and `at_zero` says what stands there: the true "limit", the value at
    u = 10⁻⁶ ("epsilon"), or the limit as Itkin's paper has it ("printed"), which is not the true one.
    """

    n: Nodes = 4096
    eta: Step = 0.1
    rule: Rule = "trapezoid"
    at_zero: Annotated[str, Setting.one_of("The node at u = 0", AT_ZERO)] = "limit"

    key, label = "black_scholes_wise", "Black-Scholes-wise"
    colour_slot, dash = 3, "dashdot"
    tail_power = 1  # it divides by u, and not by u²

    if TYPE_CHECKING:

        def __init__(
            self, n: NumbersLike = ..., eta: NumbersLike = ..., rule: str = ..., at_zero: str = ...
        ) -> None: ...

    def formula(self, option: Option, m: Array) -> Formula:
        variance = option.normal_variance
        terms = (self._correction(option, variance, 1.0, 1.0), self._correction(option, variance, 0.0, -np.exp(m)))
        return Formula(black_scholes_call(m, np.sqrt(variance)), terms)

    def _correction(self, option: Option, variance: Numbers, b: float, factor: Numbers) -> Term:
        waves = (
            moment_wave(option, b, lambda p: p - b),
            Wave(GaussianEnvelope(variance), (b - 0.5) * variance, b, lambda p: b - p),
        )
        at_zero: Numbers
        if self.at_zero == "epsilon":
            at_zero = sum(wave.sample(np.array([NEAR_ZERO]), wave.drift).real.reshape(wave.shape) for wave in waves)
        elif self.at_zero == "printed" and b == 1:  # the paper leaves out the factor T, and has σ² for σ²/2
            at_zero = (option.slope(b) - variance) / option.maturity
        else:  # the true limit, (M − B)′(b)
            at_zero = option.slope(b) - (b - 0.5) * variance
        return Term(factor, waves, at_zero)

    @property
    def lines(self) -> tuple[Numbers, ...]:
        return 0.0, 1.0

    def clearance(self, lower: Numbers, alpha_max: Numbers) -> Numbers:
        return np.minimum(-lower, alpha_max)  # its lines run through the poles, which the subtraction removes

    def explain(self, failure: Failure) -> Explanation:
        if failure.cause == "discretisation" and self.flaw():
            figures = f"the sum, with the printed limit at u = 0, is off by {failure.size}"
            return Explanation("Discretisation", "the first node is wrong", figures, "Use the true limit")
        return super().explain(failure)

    def flaw(self) -> str:
        printed = self.at_zero == "printed"
        return "at_zero='printed' puts a wrong value at u = 0, whose error falls only like η" if printed else ""

    def listing(self) -> str:
        return transform_listing(self.grid, LISTING.format(at_zero=_FIRST_NODE[self.at_zero]))

    def work(self, strikes: int) -> int:
        normal = 600 * CALL + 2 * 6 * strikes * 40 * REAL_FUNCTION  # Gauss's nodes, and N at six points a strike
        return transform_work(self.grid, strikes, moments=2, transforms=2) + 2 * int(self.n) * COMPLEX_FUNCTION + normal
