"""Adaptive quadrature of many integrals at once, in bounded work.

On each panel the integrand is expanded in Legendre polynomials. The last coefficients measure the error,
and a factor e^(i·frequency·u) is integrated against the polynomials exactly (Filon's idea), so a slowly
decaying, oscillating tail costs no more than a smooth one. SciPy's vectorised rules do not do the latter.
"""

from collections.abc import Callable
from math import comb, perm
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from vgcore.numerics.arrays import Array, ComplexArray, IntArray, Numbers, anywhere, flatten, from_polar, product

ORDER = 20
MOST_PANELS = 1500  # for one integral
MOST_HALVINGS = 50
ROUNDING = 1e-13  # a panel is not split once its last coefficients are this small, relative to its first
FAST_ANGLE = 40.0  # radians in half a panel, from which integration by parts loses few digits

_NODES = legendre.leggauss(ORDER)[0]
_TO_COEFFICIENTS = np.linalg.inv(legendre.legvander(_NODES, ORDER - 1))
_FINE_NODES, _FINE_WEIGHTS = legendre.leggauss(48)  # exact for slower angles
_FINE_LEGENDRE = legendre.legvander(_FINE_NODES, ORDER - 1).T * _FINE_WEIGHTS
# Row k, column j: the j-th derivative of Pₖ at 1.
_DERIVATIVES_AT_ONE = np.array([[comb(k + j, j) * perm(k, j) / 2**j for j in range(ORDER)] for k in range(ORDER)])
_PARITY = (-1.0) ** np.arange(ORDER)[:, None]

# A function that takes each panel's cell, as a column of indices, and its nodes, as a row.
Integrand = Callable[[IntArray, Array], Array | ComplexArray]


class Integral(NamedTuple):
    """Values, and estimates of their absolute errors."""

    value: Array
    error: Array

    def with_exponent(self, size: Numbers) -> "Integral":
        """Add the rounding error of an integrand whose exponent is a difference of terms of this size.

        The panels' error estimates miss rounding that all nodes share. Once it nears 1, even a value of 0 means
        nothing.
        """
        rounding = 4e-16 * size
        return Integral(self.value, np.where(rounding < 1e-4, self.error + rounding * np.abs(self.value), np.inf))


def integrate(integrand: Integrand, edges: Array, tolerance: Numbers, frequency: Array | None = None) -> Integral:
    """Return Re ∫ integrand(u)·e^(i·frequency·u) du for each row of `edges`, the sorted edges of the first panels.

    `tolerance` is absolute and holds for each panel.
    """
    count = len(edges)
    tolerance = flatten(tolerance, (count,))
    cell, column = (edges[:, 1:] > edges[:, :-1]).nonzero()
    low = edges[cell, column]
    half = (edges[cell, column + 1] - low) / 2
    middle = low + half
    value, error, spent = np.zeros((3, count))
    for halvings in range(MOST_HALVINGS + 1 if cell.size else 0):
        coefficients = product(_TO_COEFFICIENTS, integrand(cell[:, None], middle[:, None] + half[:, None] * _NODES).T)
        size, miss = np.abs(coefficients[:3]).sum(axis=0) * half, np.abs(coefficients[-2:]).sum(axis=0) * half
        spent += np.bincount(cell, minlength=count)
        split = (miss > np.maximum(tolerance[cell], ROUNDING * size)) & (spent[cell] < MOST_PANELS)
        done = ~split if halvings < MOST_HALVINGS else np.ones(cell.size, bool)
        rate = None if frequency is None else frequency[cell[done]]
        value += np.bincount(cell[done], _areas(middle[done], half[done], coefficients[:, done], rate), count)
        error += np.bincount(cell[done], (miss + 4e-16 * size)[done], count)
        if done.all():
            break
        cell, middle, half = cell[split], middle[split], half[split] / 2
        cell, middle, half = np.tile(cell, 2), np.concatenate([middle - half, middle + half]), np.tile(half, 2)
    return Integral(value, error)


def _areas(middle: Array, half: Array, coefficients: NDArray[np.inexact], rate: Array | None) -> Array:
    """Return the integral over each panel, given its middle, half length, Legendre coefficients and frequency."""
    if rate is None:
        return 2 * half * coefficients[0].real
    mean = (coefficients * _legendre_moments(rate * half)).sum(axis=0)
    return 2 * half * (mean * np.exp(1j * rate * middle)).real


def _legendre_moments(angle: Array) -> ComplexArray:
    """Return ½∫ Pₖ(t)·e^(i·angle·t) dt over [−1, 1], one row a degree k."""
    result = np.empty((ORDER, angle.size), dtype=complex)
    slow = np.abs(angle) < FAST_ANGLE
    if anywhere(slow):
        result[:, slow] = product(_FINE_LEGENDRE, from_polar(0.5, _FINE_NODES[:, None] * angle[slow]))
    if anywhere(~slow):
        # By parts, ∫ P·e^(iat) = [e^(iat)·Σⱼ (−1)ʲ·P⁽ʲ⁾/(ia)ʲ⁺¹], and the end t = −1 mirrors the end t = 1.
        fast = angle[~slow]
        powers = np.full((ORDER, fast.size), 1j / fast, np.complex128).cumprod(axis=0)
        at_one = product(_DERIVATIVES_AT_ONE, powers) * (-0.5 * np.exp(1j * fast))
        result[:, ~slow] = at_one + _PARITY * at_one.conj()
    return result


def graded_edges(low: Numbers, high: Numbers, *features: tuple[Array, Numbers]) -> Array:
    """Return panel edges from `low` to `high` that get denser near each (place, width), so that no peak is missed."""
    steps = 4.0 ** np.arange(12)
    steps = np.r_[-steps, 0.0, steps]
    low, high = (bound[:, None] for bound in np.broadcast_arrays(low, high))
    inner = [place[:, None] + np.reshape(width, (-1, 1)) * steps for place, width in features]
    edges = np.hstack([low, high, *inner])
    return np.sort(np.clip(np.where(np.isnan(edges), low, edges), low, high), axis=1)
