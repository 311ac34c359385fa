"""Konikov and Madan: given the gamma clock, the price is a Black-Scholes price."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, ndtr

from vgcore.methods.base import PANEL_TOLERANCE, QuadratureMethod
from vgcore.methods.measures import call_from_probability
from vgcore.models.gamma_option import GammaOption
from vgcore.models.option import Option
from vgcore.numerics.arrays import Array, IntArray
from vgcore.numerics.quadrature import Integral, graded_edges, integrate


@dataclass(frozen=True)
class GammaMixture(QuadratureMethod):
    """c = E[e^(ωT+(θ+σ²/2)G)·N(d + σ√G) − e^m·N(d)], d = (x + θG)/(σ√G), G gamma with mean T.

    The exponential only rescales the gamma law, so both terms are means of N(d) over a clock.
    """

    key, label = "gamma_mixture", "Gamma mixture"
    colour_slot, needs_variance_gamma = 8, True

    def integral(self, option: Option) -> Integral:
        assert isinstance(option, GammaOption)
        return call_from_probability(option, _mean_over_clock)


def _mean_over_clock(option: GammaOption) -> Integral:
    """Return E[N(d)] in the variable s = ln(G/T), which removes the clock's singularity at 0."""
    gamma, deviation = option.clock_shape, option.sigma * np.sqrt(option.maturity)
    level, trend = option.x / deviation, option.theta * option.maturity / deviation
    # γ·ln γ − γ − ln Γ(γ), by Stirling's series where its terms would cancel.
    stirling = 0.5 * np.log(gamma / (2 * np.pi)) - 1 / (12 * gamma) + 1 / (360 * gamma**3)
    log_scale = np.where(gamma > 300, stirling, gamma * np.log(gamma) - gamma - gammaln(gamma))

    def integrand(cell: IntArray, s: Array) -> Array:
        root = np.exp(np.maximum(s, -1000) / 2)
        clock = np.exp(log_scale[cell] + gamma[cell] * (s - np.expm1(s)))
        return clock * ndtr(level[cell] / root + trend[cell] * root)

    width = 1 / np.sqrt(1 + gamma)
    edges = graded_edges(
        -40 / gamma - 10 * width,
        np.log1p(40 / gamma + 10 * width),
        (0 * gamma, width),
        (np.log(np.abs(level / trend)), 1 / np.sqrt(1 + np.abs(level * trend))),  # N(d) steps where d = 0
        (np.log(level * level), 1.0),
    )
    return integrate(integrand, edges, PANEL_TOLERANCE)
