"""Variance Gamma's reference integral J = (1/π)·Im ∫ f(p) dp, along a hyperbola through a saddle point p₀.

This is the sinh-acceleration of Boyarchenko and Levendorskiĭ. For y ≥ 0 the path is

    p(y) = p₀ + b·z(y),    z(y) = sin λ·(1 − cosh y) + i·cos λ·sinh y,

where |b| is the saddle's width. With b > 0 it leans left, where e^(px) dies out for x ≥ 0. With b < 0 it is the lower
half of the path that leans right. Along it f falls doubly exponentially, so the trapezoid rule needs about 100 nodes.
J is the put if p₀ < 0, the call less 1 if 0 < p₀ < 1, and the call if p₀ > 1.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from vgcore.models.gamma_option import GammaOption
from vgcore.numerics.arrays import Array, BoolArray, ComplexArray, Flags, IntArray, chunks, cosine_and_sine, unbuffered
from vgcore.reference.saddle import CALL_SIDE, MIDDLE, Saddle, find_saddle

STEP = 0.075
LEAN = 0.39  # λ
NEGLIGIBLE_TERM = 1e-16  # a term, as a share of the largest
TERMS_AT_A_TIME = 12_000

# The path is summed a stretch at a time, for the cells whose terms still matter. It ends 1e36 widths out, which is
# enough for any strike that differs from the cusp at all. With few cells, long stretches cost less than many.
_STRETCHES = (0, 64, 84, 104, 132, 176, 256, 384, 576, 832, 1120)
_LONG_STRETCHES = (0, 256, 1120)
_FEW_CELLS = 16


def hyperbola(lean: float | Array, y: Array) -> tuple[ComplexArray, ComplexArray]:
    """Return z(y) and its derivative, for the lean λ."""
    sine, cosine, sinh, cosh = np.sin(lean), np.cos(lean), np.sinh(y), np.cosh(y)
    return sine * (1 - cosh) + 1j * (cosine * sinh), -sine * sinh + 1j * (cosine * cosh)


def _planes(powers: ComplexArray) -> Array:
    return np.array([powers.real, powers.imag])


_Y = STEP * np.arange(_STRETCHES[-1], dtype=np.float64)
_Z, _SLOPE = hyperbola(LEAN, _Y)
_DZ = _SLOPE * np.where(_Y == 0, STEP / 2, STEP)
# A matrix product with these gives a quadratic in z at every node, as a real and an imaginary plane.
_POWERS = _planes(_Z[:, None] ** np.arange(3))
_POWERS_OVER_DZ = _planes(_Z[:, None] ** np.arange(3) / _DZ[:, None])

# A function that takes some cells and their nodes p, and returns a stack of factors to multiply f by.
Factors: TypeAlias = Callable[[GammaOption, ComplexArray], ComplexArray]


class Sums(NamedTuple):
    """Some options' J, in a row for each factor, and how many times to add 1 and e^m to it to get the option."""

    integrals: Array
    assets: Array
    strikes: Array
    has_converged: Flags = True


def residues_to_add(is_left_of_zero: BoolArray, is_left_of_one: BoolArray, put: BoolArray) -> tuple[Array, Array]:
    """Return the residues between a path and its option's interval. Going right, p = 0 adds −e^m and p = 1 adds 1."""
    is_put = put.astype(float)
    return is_left_of_one - is_put, is_put - is_left_of_zero


class _Integrand(NamedTuple):
    """f(p)/f(p₀) = e^exponent·(1 + growth)^(−T/ν) / poles.

    Each of the three is a quadratic in z, held as its coefficients of 1, z and z², with the cells along the last axis.
    """

    exponent: Array  # (p − p₀)·x
    growth: Array  # Q(p)/Q(p₀) − 1
    poles: Array  # p(p − 1) / (p₀(p₀ − 1))
    gamma: Array  # T/ν

    @classmethod
    def around(cls, saddle: Saddle, option: GammaOption) -> "_Integrand":
        b, variance = _signed_width(option, saddle), option.sigma**2
        zero, one = np.zeros(b.size), np.ones(b.size)
        scale = -option.nu * b * np.exp(-saddle.log_q)
        to_zero, to_one = b / saddle.p, b / saddle.p_less_one
        return cls(
            exponent=np.array([zero, b * option.x, zero]),
            growth=np.array([zero, scale * (option.theta + variance * saddle.p), 0.5 * scale * variance * b]),
            poles=np.array([one, to_zero + to_one, to_zero * to_one]),
            gamma=option.clock_shape,
        )

    def terms(self, nodes: slice, cells: IntArray, factors: ComplexArray | None) -> Array:
        """Return Im[factor·f(p)/f(p₀)·dz] by factor, node and cell. This is the inner loop, so it works in place."""
        modulus, phase = self._numerator(nodes, cells)
        real, imag = _POWERS_OVER_DZ[:, nodes] @ self.poles.take(cells, axis=1)
        # Dividing by real + i·imag is multiplying by its conjugate, and dividing by its squared modulus.
        square = real * real
        square += imag * imag
        modulus /= square
        cosine, sine = cosine_and_sine(phase, modulus)
        if factors is not None:
            return factors.real * (sine * real - cosine * imag) + factors.imag * (cosine * real + sine * imag)
        sine *= real
        cosine *= imag
        sine -= cosine
        return sine[None]

    def _numerator(self, nodes: slice, cells: IntArray) -> tuple[Array, Array]:
        """Return the modulus and the phase of e^exponent·(1 + growth)^(−T/ν)."""
        gamma = self.gamma[cells]
        log_modulus, phase = _POWERS[:, nodes] @ self.exponent.take(cells, axis=1)
        real, imag = _POWERS[:, nodes] @ self.growth.take(cells, axis=1)
        work = (2 + real) * real
        work += imag * imag  # |1 + growth|² − 1
        log_modulus -= np.multiply(np.log1p(work, out=work), 0.5 * gamma, out=work)
        real += 1
        phase -= np.multiply(np.arctan2(imag, real, out=work), gamma, out=work)
        return np.exp(log_modulus, out=log_modulus), phase


def integrate_contour(
    option: GammaOption, put: BoolArray, factors: Factors | None = None, count: int = 1
) -> tuple[Array, Array, Array]:
    """Return the first three of a flat option's `Sums`, for `count` factors."""
    sums, side = np.empty((count, option.m.size)), np.empty(option.m.size, int)
    for part in chunks(option.m.size, 2048 if factors is None else 512):
        cells = option.take(part)
        saddle = find_saddle(cells)
        sums[:, part], side[part] = _integrate_through(cells, saddle, factors), saddle.side
    return sums, *residues_to_add(side < MIDDLE, side < CALL_SIDE, put)


@unbuffered
def _integrate_through(option: GammaOption, saddle: Saddle, factors: Factors | None) -> Array:
    """Return (1/π)·Im ∫ f(p)·factor(p) dp for each cell of a flat option, one row a factor."""
    integrand = _Integrand.around(saddle, option)

    def terms_of(nodes: slice, cells: IntArray) -> Array:
        if factors is None:
            return integrand.terms(nodes, cells, None)
        p = saddle.p[cells] + _signed_width(option, saddle)[cells] * _Z[nodes, None]
        return integrand.terms(nodes, cells, factors(option.take(cells), p))

    sign = np.where(saddle.side == MIDDLE, -1.0, 1.0)  # of f(p₀)
    return _sum_along_path(terms_of, option.m.size) * sign * np.exp(saddle.log_area) / np.pi


def _sum_along_path(terms_of: Callable[[slice, IntArray], Array], count: int) -> Array:
    """Add up each cell's terms along the path, until they are negligible."""
    cells = np.arange(count)
    for start, stop in pairwise(_STRETCHES if count > _FEW_CELLS else _LONG_STRETCHES):
        batches = chunks(cells.size, TERMS_AT_A_TIME // (stop - start))
        parts = [terms_of(slice(start, stop), cells[batch]) for batch in batches]
        terms = np.concatenate(parts, axis=-1) if len(parts) > 1 else parts[0]
        if start == 0:
            total, floor = terms.sum(axis=1), NEGLIGIBLE_TERM * np.abs(terms[:, ::8]).max(axis=1)
        else:
            total[:, cells] += terms.sum(axis=1)
        # One term alone may be small because the integrand is changing sign.
        unfinished: BoolArray = (np.abs(terms[:, -3:]).max(axis=1) > floor[:, cells]).any(axis=0)
        cells = cells[unfinished]
        if cells.size == 0:
            return total
    total[:, cells] += _geometric_tail(terms[:, -2, unfinished], terms[:, -1, unfinished])
    return total


def _geometric_tail(before: Array, last: Array) -> Array:
    """Return the sum of the terms after `last`. At the cusp f falls like a power of p, so geometrically in y."""
    return np.where(np.abs(last) < np.abs(before), last * last / (before - last), 0.0)


def _signed_width(option: GammaOption, saddle: Saddle) -> Array:
    """Return b, the saddle's width with the sign of x."""
    return np.where(option.x < 0, -saddle.width, saddle.width)


def path_points(option: GammaOption, saddle: Saddle, count: int) -> ComplexArray:
    """Return the first nodes of each cell's path, in the upper half plane."""
    offset = _signed_width(option, saddle)[:, None] * _Z[:count]
    return saddle.p[:, None] + offset.real + 1j * np.abs(offset.imag)
