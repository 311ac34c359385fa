"""The cosine series of a put, for a density that is cut to the range [a, b].

With uⱼ = jπ/(b − a), p = iuⱼ, e = m clipped to the range, and Aⱼ = Re[M(p)·e^(−pa)], the put is

    2/(b − a)·Σ′ Aⱼ·Vⱼ,    where    Vⱼ = e^e·Re[e^(−p(e − a)) / (p(p − 1))] + e^a/(1 − p²),

and the first term is halved. A strike beyond b adds e^m − e^b.
"""

import math

import numpy as np

from vgcore.kernel.blocks import Strand, sum_by_blocks
from vgcore.kernel.envelopes import moment_along
from vgcore.kernel.grid import Grid, Stencil
from vgcore.kernel.waves import Wave
from vgcore.models.option import Option
from vgcore.numerics.arrays import Array, ComplexArray, Numbers, cells_by_model, chunks, from_polar

# What a sum by blocks costs, counted in terms of one model. A further strike costs a share of a model.
TERMS_A_CALL, TERMS_A_CELL, STRIKE_SHARE = 2**14, 2**10, 1 / 32
LONGEST_PLAIN_SUM = 2**17
NUMBERS_AT_A_TIME = 2**14
# A larger product would wait for BLAS's threads, which is twenty times slower on a busy machine, so it is split.
SINGLE_THREADED, BAND = 2**15, 4


def cosine_series(option: Option, a: Array, b: Array, n: int) -> Numbers:
    """Return the put from n terms, in units of S·e^(−qT). The range has the shape of the models."""
    length, edge = b - a, np.minimum(np.maximum(option.m, a), b)
    depth, models = edge - a, np.size(length)
    later: Numbers
    if n <= LONGEST_PLAIN_SUM and n * (models + STRIKE_SHARE * depth.size) <= TERMS_A_CALL + TERMS_A_CELL * depth.size:
        later = _term_by_term(option, a, np.pi / length, depth, n)
    else:
        later = _by_blocks(option, a, np.pi / length, edge, n)
    strike = np.exp(edge)
    inside = (strike * (depth + np.expm1(-depth)) + 2 * later) / length
    return np.where(option.m > a, inside + strike * np.expm1(option.m - edge), 0.0)


def _term_by_term(option: Option, a: Array, step: Array, depth: Array, n: int) -> Array:
    """Return Σ Aⱼ·Vⱼ from j = 1, computing each model's terms once for all of its strikes."""
    envelope, drift = moment_along(option, 0.0)
    wave = Wave(envelope, drift - a, 0.0, np.copy)
    if step.size == 1:
        return _for_models(wave.flat(step.shape), a.item(), step.item(), depth.reshape(1, -1), n).reshape(depth.shape)
    rows = cells_by_model(step.shape, depth.shape)
    wave, a, step, depths = wave.flat(step.shape), a.reshape(-1), step.reshape(-1), depth.reshape(-1)
    sums = np.empty(depth.size)
    for models in chunks(len(rows), NUMBERS_AT_A_TIME // max(n, rows.shape[1] * math.isqrt(n))):
        column, cells = (models, None), rows[models]
        sums[cells] = _for_models(wave.take(column), a[column], step[column], depths[cells], n)
    return sums.reshape(depth.shape)


def _for_models(wave: Wave, a: Numbers, step: Numbers, depth: Array, n: int) -> Array:
    """Return Σ Aⱼ·Vⱼ from j = 1 for a column of models. Each has a row of strikes, given as `depth` = e − a."""
    u = step * np.arange(1.0, n)
    modulus, phase = wave.envelope.polar(u)
    shares = modulus * np.cos(phase + u * wave.drift) / (1 + u * u)
    # 1/(p(p − 1)) = (i/u − 1)/(1 + u²)
    waves = _power_series(np.atleast_2d(shares * (1j / u - 1)), -step * depth)
    return np.exp(a + depth) * waves + np.exp(a) * shares.sum(axis=-1, keepdims=True)


def _power_series(coefficients: ComplexArray, angle: Array) -> Array:
    """Return Re Σ cⱼ·e^(ij·angle) from j = 1, one row a model. Writing j in base √n takes about 2√n exponentials."""
    models, count = coefficients.shape
    base = BAND * (math.isqrt(count) // BAND + 1)
    table = np.zeros((models, base * base), complex)
    table[:, 1 : count + 1] = coefficients
    band = base if base * base * angle.shape[1] <= SINGLE_THREADED else BAND
    digits = np.arange(base, dtype=float) * np.array([[1.0], [base]])
    sums = np.empty(angle.shape)
    for part in chunks(angle.shape[1], SINGLE_THREADED // (band * base)):
        low, high = from_polar(1.0, digits[:, None, :, None] * angle[:, None, part])
        high *= (table.reshape(models, -1, band, base) @ low[:, None]).reshape(high.shape)
        sums[:, part] = high.real.sum(axis=1)
    return sums


def _by_blocks(option: Option, a: Array, step: Array, edge: Array, n: int) -> Numbers:
    """Return Σ Aⱼ·Vⱼ from j = 1, as three waves: the option, its mirror image in a, and a constant.

    The kernel needs one step for all cells, so each model is rescaled to make its step 1. A divisor then reads the
    scale from the real part of its argument.
    """
    (envelope, drift), pole = moment_along(option, 0.0, stretch=step), 1 / step
    strands = [
        Strand(Wave(envelope, drift - step * place, line, divisor), weight[None], False)
        for place, line, divisor, weight in (
            (edge, -pole / 2, _two_poles, np.exp(edge) / 2),
            (2 * a - edge, pole / 2, _two_poles, np.exp(edge) / 2),
            (a, pole, _squared_modulus, np.broadcast_to(np.exp(a), edge.shape)),
        )
    ]
    return pole**2 * sum_by_blocks(strands, Grid(n, 1.0, "trapezoid", None), Stencil.at(np.zeros(())))


def _two_poles(z: ComplexArray) -> ComplexArray:
    return (z - z.real) * (z + z.real)


def _squared_modulus(z: ComplexArray) -> ComplexArray:
    return z * z.conj()
