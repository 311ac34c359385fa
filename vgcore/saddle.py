"""The real saddle point of the integrand f(p) = e^((1−p)m)·M(p) / (p(p−1)), which the reference's path runs through.

The four singularities p₋ < 0 < 1 < p₊ bound three intervals, and |f| has one minimum on each. Arrays here have up to
three axes: the singularity, the interval and the cell. A point is held as its distances from the singularities, since
p itself has too few digits to tell a branch point at 1e17 from a saddle beside it.
"""

from typing import NamedTuple

import numpy as np

from vgcore.arrays import Array, IntArray, anywhere
from vgcore.option import Option

PUT_SIDE, MIDDLE, CALL_SIDE = range(3)
MOST_STEPS = 60
CLOSE_ENOUGH = 0.3  # in widths of the saddle: the path needs it only roughly

_SINGULARITY, _INTERVAL, _CROSSED = np.ogrid[:4, :3, :3]
_ON_THE_LEFT = _SINGULARITY <= _INTERVAL
_SIDES = np.array([_ON_THE_LEFT, ~_ON_THE_LEFT], float)[..., 0]
# Which whole intervals lie between a singularity and an interval: +1 for those to its right, and −1 to its left.
_BETWEEN = 1.0 * ((_INTERVAL < _CROSSED) & (_CROSSED < _SINGULARITY)) - (
    (_SINGULARITY <= _CROSSED) & (_CROSSED < _INTERVAL)
)


class Saddle(NamedTuple):
    """For each cell of a flat option, a real point p near a minimum of |f|."""

    side: IntArray  # the interval that holds p
    p: Array
    p_less_one: Array
    log_q: Array  # ln Q(p)
    width: Array  # the lesser of (ln|f|)″^(−½) and the distance to the nearest singularity
    log_area: Array  # ln(|f(p)|·width), which is about the size of the integral's terms


class _Place(NamedTuple):
    """A point of each interval, by its distances from the two ends."""

    left: Array
    right: Array


def find_saddle(option: Option) -> Saddle:
    """Of the three saddle points, the one where the integral has the least to cancel."""
    distances, width = _minimise(option)
    p, p_less_one = -distances[1], -distances[2]
    log_q = _log_q(option, p, distances[0] * distances[3])
    log_area = option.m + p * option.x - option.gamma * log_q + np.log(np.abs(width / p / p_less_one))
    side = log_area.argmin(axis=0)
    best = side, np.arange(side.size)
    return Saddle(side, p[best], p_less_one[best], log_q[best], width[best], log_area[best])


def _minimise(option: Option) -> tuple[Array, Array]:
    """Solve (ln|f|)′ = x + Σ strength/(singularity − p) = 0 on each interval. A pole has strength 1, a branch T/ν.

    Returns each singularity less p, and the width.
    """
    x, gamma, one = option.x, option.gamma, np.ones(option.m.size)
    lower, alpha_max = option.reach
    length = np.array([-lower, one, alpha_max])
    strength = np.array([gamma, one, one, gamma])[:, None]
    between = _BETWEEN @ length
    place = _first_guess(length)
    for _ in range(MOST_STEPS):
        distances = between + np.where(_ON_THE_LEFT, -place.left, place.right)
        slopes = strength / distances
        bends = slopes / distances
        slope, curvature = x + slopes.sum(axis=0), bends.sum(axis=0)
        width = np.minimum(1 / np.sqrt(curvature), np.minimum(*place))
        moving = np.abs(slope) > CLOSE_ENOUGH * width * curvature
        if not anywhere(moving):
            break
        better = _step(place, bends, x + (bends * between).sum(axis=0))
        np.copyto(place.left, better.left, where=moving)
        np.copyto(place.right, better.right, where=moving)
    return distances, width


def _first_guess(length: Array) -> _Place:
    """The middle of each interval, but no further than 1 from a pole."""
    near = np.minimum(0.5 * length, 1.0)
    pole_on_the_right = _INTERVAL[0] == PUT_SIDE
    return _Place(np.where(pole_on_the_right, length - near, near), np.where(pole_on_the_right, near, length - near))


def _step(place: _Place, bends: Array, c: Array) -> _Place:
    """The root of c − a/left + b/right, a model of (ln|f|)′ with one pole at each end of the interval.

    a and b match the curvature that comes from either side, which `bends` holds by singularity, and c matches the
    slope. In the odds r = left/right the root solves a/r − b·r = c·length − a + b, so it cannot leave the interval,
    as a step of Newton's could.
    """
    left, right = place
    a, b = np.einsum("esi,sic->eic", _SIDES, bends) * np.square(place)
    length = left + right
    mean = np.sqrt(a * b)
    odds = a / mean * np.exp(np.arcsinh((a - b - c * length) / (2 * mean)))
    right = length / (1 + odds)
    return _Place(odds * right, right)


def _log_q(option: Option, p: Array, product_of_distances: Array) -> Array:
    """ln Q(p): from 1 − Q while both of its terms are small, and else from Q = (σ²ν/2)·(p − p₋)·(p₊ − p)."""
    linear, curve = option.nu * option.theta * p, 0.5 * option.sigma**2 * option.nu
    quadratic = curve * p * p
    small = np.abs(linear) + quadratic < 0.5
    return np.where(small, np.log1p(-linear - quadratic), np.log(-curve * product_of_distances))
