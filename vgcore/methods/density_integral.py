"""The price by its definition: the integral of the payoff times the density."""

from dataclasses import dataclass

import numpy as np

from vgcore.methods.base import PANEL_TOLERANCE, QuadratureMethod
from vgcore.methods.measures import share_measure
from vgcore.models.gamma_option import GammaOption
from vgcore.models.option import Option
from vgcore.models.variance_gamma import log_density
from vgcore.numerics.arrays import Array, IntArray
from vgcore.numerics.quadrature import Integral, graded_edges, integrate

SMALLEST = -300.0  # below this ln|y|, the mass goes like a power of |y| to rounding


@dataclass(frozen=True)
class DensityIntegral(QuadratureMethod):
    """c = ∫ (e^(ωT+y) − e^m)⁺·h(y) dy, split at the cusp y = 0."""

    key, label = "density_integral", "Density integral"
    colour_slot, needs_variance_gamma = 9, True

    def integral(self, option: Option) -> Integral:
        assert isinstance(option, GammaOption)
        x, gamma = option.x, option.clock_shape
        mean, deviation = _mean_and_deviation(share_measure(option))
        nearest = np.log(np.minimum(deviation, 1)) - 40 / np.minimum(2 * gamma, 1)
        farthest = np.abs(x) + np.abs(mean) + 12 * deviation + 40 / option.alpha_max
        above = _side(option, 1.0, np.where(x < 0, np.log(-x), nearest), np.log(farthest))
        below = _side(option, -1.0, nearest, np.where(x > 0, np.maximum(np.log(x), nearest), nearest))
        # In ln h, θy/σ² cancels against the Bessel function's argument. Most of that rounding differs from node to
        # node, so the panels have counted it already.
        tilt = np.abs(option.theta) * (np.abs(mean) + deviation) / option.sigma**2
        return Integral(above.value + below.value, above.error + below.error).with_exponent(tilt / 3)


def _mean_and_deviation(option: GammaOption) -> tuple[Array, Array]:
    """Return the mean and the standard deviation of X_T."""
    return option.theta * option.maturity, np.sqrt(option.cumulants.variance)


def _side(option: GammaOption, sign: float, low: Array, high: Array) -> Integral:
    """Return the integral over one side of the cusp, in the variable s = ln|y|."""

    def integrand(cell: IntArray, s: Array) -> Array:
        here, kept = option.take(cell), np.maximum(s, SMALLEST)
        y = sign * np.exp(kept)
        log_mass = log_density(here.sigma, here.nu, here.theta, y, here.maturity) + kept
        log_mass += np.minimum(2 * here.clock_shape, 1) * (s - kept)
        return -np.exp(here.drift + y + log_mass) * np.expm1(-here.x - y)

    features = []
    for mean, deviation in (_mean_and_deviation(option), _mean_and_deviation(share_measure(option))):
        place = np.maximum(np.abs(mean), deviation)
        features.append((np.log(place), deviation / place))
    return integrate(integrand, graded_edges(low, high, *features), PANEL_TOLERANCE)
