"""The range of the COS method, and the payoff that its series stands for."""

import numpy as np

from vgcore.arrays import Array
from vgcore.market import Market
from vgcore.methods.cos import COS
from vgcore.model import VarianceGamma
from vgcore.pricing import prepare
from vgcore.studies.mechanisms import forward


def cosine_range(model: VarianceGamma, market: Market, maturity: float, method: COS) -> tuple[float, float]:
    """The two share prices at expiry between which the series holds."""
    low, high = forward(market, maturity) * np.exp(
        method.span(prepare(model, market, 1, maturity, "put", method).option)
    )
    return float(low), float(high)


def cosine_payoff(
    model: VarianceGamma, market: Market, strike: float, maturity: float, method: COS, shares: Array
) -> Array:
    """The put's payoff as its first n cosines give it, at these share prices. The method's put is its mean."""
    low, high = cosine_range(model, market, maturity, method)
    length, edge = np.log(high / low), min(max(strike, low), high)
    u, depth = np.pi / length * np.arange(1, int(method.n)), np.log(edge / low)
    terms = strike * np.sin(u * depth) / u - (edge * (np.cos(u * depth) + u * np.sin(u * depth)) - low) / (1 + u * u)
    waves = np.einsum("ij,j", np.cos(np.log(shares / low)[:, None] * u), terms)
    return (strike * depth - edge + low + 2 * waves) / length
