"""Adaptive quadrature of many integrals at once, in bounded work.

On each panel the integrand is expanded in Legendre polynomials. The last coefficients measure the error,
and a factor e^(i·frequency·u) is integrated against the polynomials exactly (Filon's idea), so a slowly
decaying, oscillating tail costs no more than a smooth one. SciPy's vectorised rules do not do the latter.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from vgcore.arrays import Array, ComplexArray, IntArray, Numbers, from_polar, product

ORDER = 20
MOST_PANELS = 1500  # for one integral
MOST_HALVINGS = 50
ROUNDING = 1e-13  # a panel is as good as it gets when its last coefficients are this small a share

_NODES, _WEIGHTS = legendre.leggauss(ORDER)
_DEGREES = np.arange(ORDER)
_TO_COEFFICIENTS = np.linalg.inv(legendre.legvander(_NODES, ORDER - 1))
_FINE_NODES, _FINE_WEIGHTS = legendre.leggauss(2 * ORDER)
_FINE_LEGENDRE = legendre.legvander(_FINE_NODES, ORDER - 1) * _FINE_WEIGHTS[:, None]

# Takes each panel's cell, as a column of indices, and its nodes, as a row.
Integrand = Callable[[IntArray, Array], Array | ComplexArray]


class Integral(NamedTuple):
    """Values, and estimates of their absolute errors."""

    value: Array
    error: Array


def integrate(integrand: Integrand, edges: Array, tolerance: Numbers, frequency: Array | None = None) -> Integral:
    """Re ∫ integrand(u)·e^(i·frequency·u) du for each row of `edges`, which holds its sorted first panels.

    `tolerance` is absolute and holds for each panel.
    """
    count = len(edges)
    tolerance = np.broadcast_to(tolerance, count)
    cell, column = np.nonzero(edges[:, 1:] > edges[:, :-1])
    half = (edges[cell, column + 1] - edges[cell, column]) / 2
    middle = edges[cell, column] + half
    value, error, spent = np.zeros((3, count))
    for halvings in range(MOST_HALVINGS + 1):
        if cell.size == 0:
            break
        values = integrand(cell[:, None], middle[:, None] + half[:, None] * _NODES)
        coefficients = product(_TO_COEFFICIENTS, values.T).T
        size = np.abs(coefficients[:, :3]).sum(axis=1) * half
        miss = np.abs(coefficients[:, -2:]).sum(axis=1) * half
        spent += np.bincount(cell, minlength=count)
        split = (miss > tolerance[cell]) & (miss > ROUNDING * size)
        split &= (spent[cell] < MOST_PANELS) & (halvings < MOST_HALVINGS)
        done = ~split
        if frequency is None:
            mean = coefficients[done, 0]
        else:
            rate = frequency[cell[done]]
            mean = (coefficients[done] * _moments(rate * half[done])).sum(axis=1)
            mean = mean * np.exp(1j * rate * middle[done])
        value += np.bincount(cell[done], 2 * half[done] * mean.real, count)
        error += np.bincount(cell[done], (miss + 4e-16 * size)[done], count)
        half, middle = half[split] / 2, middle[split]
        cell, middle, half = np.tile(cell[split], 2), np.r_[middle - half, middle + half], np.tile(half, 2)
    return Integral(value, error)


def _moments(angle: Array) -> ComplexArray:
    """½∫ P_k(t)·e^(i·angle·t) dt over [−1, 1], which is i^k times the spherical Bessel function j_k."""
    result = np.empty((angle.size, ORDER), dtype=complex)
    slow = np.abs(angle) < ORDER
    result[slow] = product(_FINE_LEGENDRE.T / 2, from_polar(1.0, _FINE_NODES[:, None] * angle[slow])).T
    # The upward recurrence is stable while the degree stays below the angle.
    fast = angle[~slow]
    bessel = [np.sin(fast) / fast, (np.sin(fast) / fast - np.cos(fast)) / fast]
    for degree in range(1, ORDER - 1):
        bessel.append((2 * degree + 1) / fast * bessel[-1] - bessel[-2])
    result[~slow] = np.transpose(bessel) * 1j**_DEGREES
    return result


def graded_edges(low: Numbers, high: Numbers, *features: tuple[Array, Numbers]) -> Array:
    """Panel edges from `low` to `high` that close in on each (place, width), so that no peak is missed."""
    steps = 4.0 ** np.arange(12)
    steps = np.r_[-steps, 0.0, steps]
    low, high = (bound[:, None] for bound in np.broadcast_arrays(low, high))
    inner = [place[:, None] + np.reshape(width, (-1, 1)) * steps for place, width in features]
    edges = np.hstack([low, high, *inner])
    return np.sort(np.clip(np.where(np.isnan(edges), low, edges), low, high), axis=1)
