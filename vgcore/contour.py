"""The reference contour: a hyperbola through a saddle point of the integrand.

This is the sinh-acceleration of Boyarchenko and Levendorskiĭ. The poles at 0 and 1 cut the strip into three
intervals. The integral of f across them gives the put, the call less 1, and the call.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from vgcore.arrays import Array, ComplexArray, IntArray, chunks
from vgcore.model import largest_alpha
from vgcore.option import Option

PUT_SIDE, MIDDLE, CALL_SIDE = range(3)

STEP = 0.075
LEAN = 0.39
MOST_SADDLE_STEPS = 60
SADDLE_TOLERANCE = 0.3  # in widths of the saddle
NEGLIGIBLE = 1e-16
TERMS_AT_A_TIME = 12_000

# The nodes reach |p| ≈ 1e36 widths, which is enough for any strike that differs from the cusp at all.
_BLOCKS = (0, 64, 84, 104, 132, 176, 256, 384, 576, 832, 1120)
_Y = STEP * np.arange(_BLOCKS[-1])
_PATH = np.sin(LEAN) * (1 - np.cosh(_Y)) + 1j * np.cos(LEAN) * np.sinh(_Y)
_WEIGHTS = (1j * np.cos(LEAN) * np.cosh(_Y) - np.sin(LEAN) * np.sinh(_Y)) * STEP / np.pi
_WEIGHTS[0] /= 2

# Q, the exponent and the denominator are quadratics along the path, so one matrix product gives their real
# and imaginary parts at all nodes. The weights go into the denominator.
_POWERS = _PATH[:, None] ** np.arange(3)
_BASIS = np.array(
    [part for powers in (_POWERS, _POWERS, _POWERS / _WEIGHTS[:, None]) for part in (powers.real, powers.imag)]
)
_LEFT_OF = 1.0 * (np.arange(4)[:, None] <= np.arange(3))[..., None]
_RIGHT_OF = 1 - _LEFT_OF

# Takes some cells and their nodes p, and returns a stack of factors to multiply f by.
Factors = Callable[[Option, ComplexArray], ComplexArray]


class Contour(NamedTuple):
    """One path for each cell of a flat option."""

    side: IntArray
    centre: Array
    centre_less_one: Array
    log_q: Array
    width: Array  # positive for a path that bends left

    def points(self, count: int) -> ComplexArray:
        """The first nodes of each path, in the upper half plane."""
        offset = self.width[:, None] * _PATH[:count]
        return self.centre[:, None] + offset.real + 1j * np.abs(offset.imag)


def find_contour(option: Option) -> Contour:
    """Of the three saddle points, take the one where the integral has the least to cancel."""
    lower, x, gamma = option.lower, option.x, option.gamma
    alpha_max = largest_alpha(option.sigma, option.nu, option.theta, lower)
    zero, one = np.zeros(x.size), np.ones(x.size)
    # The singularities p₋, 0, 1 and p₊, measured from the end of each interval that is nearest to the poles.
    singular = np.array([lower, zero, one, 1 + alpha_max])
    offsets = np.stack([singular, singular, [lower - 1, -one, zero, alpha_max]], axis=1)
    strength = np.array([gamma, one, one, gamma])[:, None]
    distance, curvature = _saddles(offsets, strength, x, np.array([-lower, one, alpha_max]))

    centre, size = -distance[1], np.abs(distance)
    deficit = option.deficit(centre)
    from_roots = np.log(0.5 * option.sigma**2 * option.nu * size[0] * size[3])
    log_q = np.where(deficit < 0.5, np.log1p(-deficit), from_roots)
    width = np.minimum(1 / np.sqrt(curvature), size.min(axis=0))
    side = np.argmin(centre * x - gamma * log_q + np.log(width / (size[1] * size[2])), axis=0)
    best = side, np.arange(x.size)
    return Contour(side, centre[best], -distance[2][best], log_q[best], np.where(x < 0, -1, 1) * width[best])


def _saddles(offsets: Array, strength: Array, x: Array, length: Array) -> tuple[Array, Array]:
    """Solve (ln f)′ = x + Σ strength/(singularity − p) = 0 on each interval.

    Each step lumps the terms into one pole at either end of the interval and solves that model exactly,
    so it cannot leave the interval. The path needs the saddle only roughly. Returns the distances to
    the singularities, and (ln f)″.
    """
    left = np.minimum(0.5 * length, 1.0)
    left[PUT_SIDE] = length[PUT_SIDE] - left[PUT_SIDE]
    right = length - left
    for _ in range(MOST_SADDLE_STEPS):
        distance = offsets - np.array([-right[PUT_SIDE], left[MIDDLE], left[CALL_SIDE]])
        slopes = strength / distance
        slope, bends = x + slopes.sum(axis=0), slopes / distance
        from_left, from_right = (bends * _LEFT_OF).sum(axis=0), (bends * _RIGHT_OF).sum(axis=0)
        curvature = from_left + from_right
        moving = slope * slope > SADDLE_TOLERANCE**2 * curvature
        if not moving.any():
            break
        a, b = from_left * left, from_right * right
        rest = (slope + a - b) * length
        a *= left
        b *= right
        mean = np.sqrt(a * b)
        odds = a / mean * np.exp(np.arcsinh((a - b - rest) / (2 * mean)))
        np.copyto(right, length / (1 + odds), where=moving)
        np.copyto(left, odds * right, where=moving)
    return distance, curvature


def integrate_contour(option: Option, contour: Contour, factors: Factors | None = None) -> Array:
    """(1/π)·Im ∫ f(p)·factor(p) dp along each path, by the trapezoid rule: one row a factor."""
    _, centre, less_one, log_q, width = contour
    x, gamma, scaled = option.x, option.gamma, option.nu * width * np.exp(-log_q)
    zero, one, p, p_less_one = np.zeros(x.size), np.ones(x.size), centre / width, less_one / width
    # In powers of z, where p = centre + width·z: Q(p)/Q(centre) − 1, (p − centre)·x and p(p−1)/width².
    quadratics = np.array(
        [
            [
                zero,
                -scaled * (option.theta + option.sigma**2 * centre),
                -0.5 * scaled * width * option.sigma**2,
            ],
            [zero, x * width, zero],
            [p * p_less_one, p + p_less_one, one],
        ]
    ).repeat(2, axis=0)

    def block(start: int, stop: int, cells: IntArray) -> tuple[Array, Array]:
        extra = None
        if factors is not None:
            extra = factors(option.take(cells), centre[cells] + width[cells] * _PATH[start:stop, None])
        return _terms(_BASIS[:, start:stop] @ quadratics[..., cells], gamma[cells], extra)

    cells = np.arange(x.size)
    for start, stop in pairwise(_BLOCKS):
        parts = [block(start, stop, cells[part]) for part in chunks(cells.size, TERMS_AT_A_TIME // (stop - start))]
        terms, sizes = (
            parts[0] if len(parts) == 1 else (np.concatenate(part, axis=-1) for part in zip(*parts, strict=True))
        )
        if start == 0:
            total, floor = terms.sum(axis=1), NEGLIGIBLE * sizes.max(axis=1)
        else:
            total[:, cells] += terms.sum(axis=1)
        alive = (sizes[:, 0] > floor[:, cells]).any(axis=0)
        cells = cells[alive]
        if cells.size == 0:
            break
    else:
        # At the cusp f falls like a power of p, so the terms left over are a geometric series.
        before, last = terms[:, -2, alive], terms[:, -1, alive]
        total[:, cells] += np.where(np.abs(last) < np.abs(before), last * last / (before - last), 0.0)
    return total * np.exp(option.m + centre * x - gamma * log_q) / np.abs(width)


def _terms(planes: Array, gamma: Array, factors: ComplexArray | None) -> tuple[Array, Array]:
    """Im of the weighted integrand, by factor, node and cell, and its size at a few nodes from the last.

    This is the reference's inner loop, so it works in real numbers and in place.
    """
    q_real, q_imag, modulus, phase, real, imag = planes
    work = (2 + q_real) * q_real
    work += q_imag * q_imag
    modulus -= np.multiply(np.log1p(work, out=work), 0.5 * gamma, out=work)
    q_real += 1
    phase -= np.multiply(np.arctan2(q_imag, q_real, out=work), gamma, out=work)
    np.exp(modulus, out=modulus)
    modulus /= np.add(real * real, imag * imag, out=work)
    if factors is None:
        real, imag = real[None], imag[None]
    else:
        real, imag = real * factors.real + imag * factors.imag, imag * factors.real - real * factors.imag
    sizes = modulus[::-21] * (np.abs(real[:, ::-21]) + np.abs(imag[:, ::-21]))
    # modulus·(real·sin − imag·cos), from the tangent of the half angle, as in `from_polar`.
    phase *= 0.5
    tangent = np.tan(phase, out=phase)
    real *= tangent
    real += real
    square = np.multiply(tangent, tangent, out=work)
    imag *= square - 1
    real += imag
    square += 1
    modulus /= square
    real *= modulus
    return real, sizes


def residues(side: IntArray, put: bool) -> tuple[Array, Array]:
    """How many times 1 and e^m must be added to the integral to give the option."""
    wanted = PUT_SIDE if put else CALL_SIDE
    return (side < CALL_SIDE).astype(float) - (wanted < CALL_SIDE), (wanted < MIDDLE) - (side < MIDDLE).astype(float)
