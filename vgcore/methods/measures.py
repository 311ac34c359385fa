"""The call price from two exercise probabilities, for the methods that use no transform."""

from collections.abc import Callable

import numpy as np

from vgcore.models.gamma_option import GammaOption
from vgcore.numerics.quadrature import Integral


def share_measure(option: GammaOption) -> GammaOption:
    """Return the option with the asset as numeraire. X_T stays Variance Gamma, with σ² and θ + σ² divided by Q(1)."""
    q = 1 - option.deficit(1.0)
    return option._replace(sigma=option.sigma / np.sqrt(q), theta=(option.theta + option.sigma**2) / q)


def call_from_probability(option: GammaOption, exercise: Callable[[GammaOption], Integral]) -> Integral:
    """Return c = Π₁ − e^m·Π₀, where `exercise` gives the probability that X_T > −x."""
    asset, cash, strike = exercise(share_measure(option)), exercise(option), np.exp(option.m)
    return Integral(asset.value - strike * cash.value, asset.error + strike * cash.error)
