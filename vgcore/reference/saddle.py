"""The real saddle point of the integrand f(p) = e^((1−p)m)·M(p) / (p(p−1)), which the reference's path runs through.

The four singularities p₋ < 0 < 1 < p₊ bound three intervals, and |f| has one minimum on each. Arrays here have up to
three axes: the singularity, the interval and the cell. A point is held as its distances from the singularities, since
p itself has too few digits to tell a branch point at 1e17 from a saddle beside it. A *place* is a point of each
interval, by its distances from the left end and from the right one.
"""

from typing import NamedTuple

import numpy as np

from vgcore.models.gamma_option import GammaOption
from vgcore.numerics.arrays import Array, IntArray, anywhere, product

PUT_SIDE, MIDDLE, CALL_SIDE = range(3)
MOST_STEPS = 60
CLOSE_ENOUGH = 0.3  # in widths of the saddle: the path needs it only roughly

# Four singularities cut the real line into three intervals. Interval i runs from singularity i to singularity i + 1.
#
#     p₋            0          1             p₊
#     ●─────────────●──────────●─────────────●
#        PUT_SIDE      MIDDLE     CALL_SIDE
#
# A place in an interval is held as its distances from the left end and the right end, so that neither loses digits.
# Its distance from a singularity is that from the nearer end, plus the whole intervals between. The matrices below do
# such sums for all the intervals at once.
_SINGULARITY, _INTERVAL, _CROSSED = np.ogrid[:4, :3, :3]
_IS_TO_THE_LEFT = _SINGULARITY <= _INTERVAL
# Adds up a quantity, by (singularity, interval), over the singularities beyond each end, by (end, interval).
_BEYOND = (np.array([_IS_TO_THE_LEFT, ~_IS_TO_THE_LEFT]) * np.eye(3)).transpose(0, 2, 1, 3).reshape(6, 12)
# Gives each singularity the distance to the end that faces it, which is negative on the left.
_TOWARDS = _BEYOND.T * np.repeat([-1.0, 1.0], 3)
# Adds the lengths of the intervals that are crossed on the way right to a singularity, or subtracts those to the left.
_CROSSED_RIGHT = (_INTERVAL < _CROSSED) & (_CROSSED < _SINGULARITY)
_CROSSED_LEFT = (_SINGULARITY <= _CROSSED) & (_CROSSED < _INTERVAL)
_BETWEEN = _CROSSED_RIGHT.astype(float) - _CROSSED_LEFT


class Saddle(NamedTuple):
    """For each cell of a flat option, a real point p near a minimum of |f|."""

    side: IntArray  # the interval that holds p
    p: Array
    p_less_one: Array
    log_q: Array  # ln Q(p)
    width: Array  # the lesser of (ln|f|)″^(−½) and the distance to the nearest singularity
    log_area: Array  # ln(|f(p)|·width), which is about the size of the integral's terms


def find_saddle(option: GammaOption) -> Saddle:
    """Return whichever of the three saddle points gives the integral with the least cancellation."""
    distances, width = _minimise(option)
    p, p_less_one = -distances[1], -distances[2]
    log_q = _log_q(option, p, distances[0] * distances[3])
    log_area = option.m + p * option.x - option.clock_shape * log_q + np.log(np.abs(width / p / p_less_one))
    side = log_area.argmin(axis=0)
    best = side, np.arange(side.size)
    return Saddle(side, p[best], p_less_one[best], log_q[best], width[best], log_area[best])


def _minimise(option: GammaOption) -> tuple[Array, Array]:
    """Solve (ln|f|)′ = x + Σ strength/(singularity − p) = 0 on each interval. A pole has strength 1, a branch T/ν.

    Return the signed distance from p to each singularity, and the saddle's width.
    """
    x, gamma, one = option.x, option.clock_shape, np.ones(option.m.size)
    lower, alpha_max = option.reach
    length = np.array([-lower, one, alpha_max])
    strength = np.array([gamma, one, one, gamma])[:, None]
    between = _BETWEEN @ length
    place = _first_guess(option, length)
    for _ in range(MOST_STEPS):
        distances = between + product(_TOWARDS, place.reshape(6, -1)).reshape(between.shape)
        slopes = strength / distances
        curvatures = slopes / distances
        slope, curvature = x + slopes.sum(axis=0), curvatures.sum(axis=0)
        width = np.minimum(1 / np.sqrt(curvature), place.min(axis=0))
        moving = np.abs(slope) > CLOSE_ENOUGH * width * curvature
        if not anywhere(moving):
            break
        np.copyto(place, _step(place, curvatures, x + (curvatures * between).sum(axis=0)), where=moving)
    return distances, width


def _first_guess(option: GammaOption, length: Array) -> Array:
    """Return the saddles of a normal law with the model's mean and variance, at most halfway along each interval.

    Taking both poles together, they solve x + mean + variance·p − 2/p = 0.
    """
    variance = option.cumulants.variance
    reach = np.sqrt(2 / variance)
    odds = np.exp(np.arcsinh(0.25 * reach * (option.x + option.theta * option.maturity)))
    near = np.minimum(0.5 * length, [reach * odds, length[MIDDLE], reach / odds])
    place = np.array([near, length - near])
    place[:, PUT_SIDE] = place[::-1, PUT_SIDE]  # whose pole is on the right
    return place


def _step(place: Array, curvatures: Array, c: Array) -> Array:
    """Return the root of c − a/left + b/right, which approximates (ln|f|)′ by one pole at each end of the interval.

    a and b match the curvature that comes from either side, which `curvatures` holds by singularity, and c matches the
    slope. In the odds r = left/right the root solves a/r − b·r = c·length − a + b, so it cannot leave the interval,
    as a step of Newton's could.
    """
    a, b = product(_BEYOND, curvatures.reshape(12, -1)).reshape(place.shape) * (place * place)
    length = place[0] + place[1]
    mean = np.sqrt(a * b)
    odds = a / mean * np.exp(np.arcsinh((a - b - c * length) / (2 * mean)))
    right = length / (1 + odds)
    return np.array([odds * right, right])


def _log_q(option: GammaOption, p: Array, product_of_distances: Array) -> Array:
    """Return ln Q(p), from 1 − Q while both of its terms are small, and else from Q = (σ²ν/2)·(p − p₋)·(p₊ − p)."""
    linear, curve = option.nu * option.theta * p, 0.5 * option.sigma**2 * option.nu
    quadratic = curve * p * p
    small = np.abs(linear) + quadratic < 0.5
    return np.where(small, np.log1p(-linear - quadratic), np.log(-curve * product_of_distances))
