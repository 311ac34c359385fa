"""The call as two probabilities of the same kind, for the methods that work without a transform."""

from collections.abc import Callable

import numpy as np

from vgcore.option import Option
from vgcore.quadrature import Integral


def share_measure(option: Option) -> Option:
    """With the asset as numeraire, X_T is Variance Gamma again, with σ² and θ + σ² both divided by Q(1)."""
    q = 1 - option.deficit(1.0)
    return option._replace(sigma=option.sigma / np.sqrt(q), theta=(option.theta + option.sigma**2) / q)


def call_from_probability(option: Option, exercise: Callable[[Option], Integral]) -> Integral:
    """c = Π₁ − e^m·Π₀, where `exercise` gives the probability that X_T > −x."""
    asset, cash, strike = exercise(share_measure(option)), exercise(option), np.exp(option.m)
    return Integral(asset.value - strike * cash.value, asset.error + strike * cash.error)
