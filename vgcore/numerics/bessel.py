"""The logarithm of the modified Bessel function K, for any order and argument."""

import numpy as np
from numpy.polynomial import Polynomial
from scipy.special import gammaln, kve

from vgcore.numerics.arrays import Array, Numbers

LARGE_ORDER = 30.0


def _debye_polynomials(count: int) -> list[Polynomial]:
    """Return the polynomials U_k of the uniform expansion, by the recurrence in DLMF 10.41.9."""
    t = Polynomial([0.0, 1.0])
    terms = [Polynomial([1.0])]
    for _ in range(count - 1):
        last = terms[-1]
        terms.append(t**2 * (1 - t**2) * last.deriv() / 2 + ((1 - 5 * t**2) * last).integ() / 8)
    return terms


_DEBYE = _debye_polynomials(9)


def log_bessel(order: Numbers, z: Numbers) -> Array:
    """Return ln[2·(z/2)^v·K_v(z) / Γ(v+1)] for v > −1 and z ≥ 0.

    The scaling removes what overflows: at z = 0 this is −ln v for v > 0, and infinite otherwise.
    """
    order, z = np.broadcast_arrays(order, z)
    result = np.empty(z.shape)
    large = order >= LARGE_ORDER
    if large.any():
        result[large] = _large_order(order[large], z[large])
    result[~large] = _small_order(order[~large], z[~large])
    return result


def _small_order(v: Array, z: Array) -> Array:
    # SciPy fails on huge arguments, where two terms of Hankel's expansion are exact to rounding.
    scaled = np.where(z < 1e8, kve(v, z), np.sqrt(np.pi / (2 * z)) * (1 + (4 * v * v - 1) / (8 * z)))
    value = np.log(2 * scaled) - z + v * np.log(z / 2) - gammaln(v + 1)
    return np.where(np.isfinite(scaled), value, np.where(v > 0, -np.log(v), np.inf))


def _large_order(v: Array, z: Array) -> Array:
    """Evaluate Debye's expansion (DLMF 10.41.4), divided by its limit at z = 0 so that nothing large cancels."""

    def series(t: Numbers) -> Array:
        total = np.zeros_like(v)
        for term in reversed(_DEBYE):
            total = term(t) - total / v
        return total

    ratio = z / v
    root = np.hypot(1, ratio)
    excess = ratio * (ratio / (1 + root))
    return v * (np.log1p(excess / 2) - excess) + np.log(series(1 / root) / series(1.0) / (v * np.sqrt(root)))
