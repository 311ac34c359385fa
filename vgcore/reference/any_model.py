"""The reference integral for any model, from its generating function and its strip alone.

The path is the hyperbola of contour.py. Nothing is known here of where it may go, so each sum is checked instead: its
terms must not grow, they must have died out by its end, and it must agree with the sum over every other node. A sum
that fails is tried again with a finer step, or on a path that leans less.

The paths start from a few fixed points of each strip, and not from the saddle itself. The strikes of one model and one
maturity then share most of their values of M, which are the costly part.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from vgcore.kernel.rounding import EPSILON
from vgcore.models.option import ModelOption
from vgcore.numerics.arrays import Array, BoolArray, ComplexArray, IntArray, chunks, cosine_and_sine, groups
from vgcore.reference.contour import LEAN, Sums, hyperbola, residues_to_add

# The starting points beside each pole, as distances from it. They stop short of the strip's end by a share of the way.
_DISTANCES, _OF_THE_WAY = 0.5 * 2.5 ** np.arange(10), 0.85
_HEIGHTS = 3.0 ** np.arange(1, 11)  # in widths: where the line through a starting point is sampled
_DEAD = -37.0  # ln of the share of M that is negligible
_OVERSHOOT = 1.6  # since a path that leans climbs more slowly than the line
_LONGEST = 40.0  # in y. By then 1/p² alone has made the terms negligible
# Each attempt's lean, as a multiple of the one that should damp the tail, and its step.
_ATTEMPTS = [(1.0, 0.06), (1, 0.025), (0, 0.025), (0, 0.006), (-1, 0.025), (1, 0.006), (0, 0.0015), (0, 0.0004)]
# Large jumps of nearly one size make M explode along a path that leans much. A slight lean still damps the tail.
_ATTEMPTS += [(0.1, 0.006), (0.02, 0.0015)]
_MOST_NODES = 30_000
# Shares of the sum of the terms' sizes. Halving the step squares the error, so the finer sum is far nearer than this.
_AGREES, _HAS_DIED = 1e-9, 1e-14
_AGREES_DESPITE_DIPS = 3e-14  # where M may dip and come back, two sums that both miss a ripple can agree by chance
_MOST_GROWTH = 5.0  # in ln|f·dp|, beyond which a path has left the valley
TOLERANCE = 1e-12  # of the larger of the asset and the strike
_CELLS_AT_A_TIME, _TERMS_AT_A_TIME = 4096, 24_000

# A function that takes the options of some paths and their nodes p, and returns a stack of factors to multiply f by.
Factors: TypeAlias = Callable[[ModelOption, ComplexArray], ComplexArray]


class Starts(NamedTuple):
    """The real points that paths start from, and `of_cell`, the one that each cell takes."""

    option: ModelOption  # of each point
    p: Array
    log_moment: Array
    width: Array
    length: Array  # in y
    drift: Array
    of_cell: IntArray

    @classmethod
    def of(cls, option: ModelOption) -> "Starts":
        """Give each cell of a flat option the point at which its integrand is smallest."""
        first, law = groups(option.m.size, option.maturity, *option.model.parameters.values())
        laws = option.take(first)
        lower, upper = (np.broadcast_to(end, first.shape) for end in laws.strip)
        left, right = (np.minimum(_DISTANCES[:, None], _OF_THE_WAY * room) for room in (-lower, upper - 1))
        points = np.vstack([np.full(first.size, 0.5), -left, 1 + right])
        moments = laws.log_moment(points).real
        # A point that is close to a pole needs many nodes, so it is not let off for the narrowness of its peak.
        poles = np.abs(points * (points - 1))
        sizes = moments - np.log(poles / np.maximum(np.minimum(np.abs(points), np.abs(points - 1)), 0.5))
        best = np.argmin(np.nan_to_num(sizes, nan=np.inf)[:, law] + (1 - points[:, law]) * option.m, axis=0)
        chosen, of_cell = groups(option.m.size, law, best)
        p, level, own = points[best[chosen], law[chosen]], moments[best[chosen], law[chosen]], option.take(chosen)
        room = np.minimum(np.minimum(np.abs(p), np.abs(p - 1)), np.minimum(p - own.lower, own.upper - p))
        fall = level - own.log_moment(p + 0.25j * room).real
        width = room / np.sqrt(np.fmax(32 * fall, 1))  # the lesser of the room and (ln M)″^(−½)
        along = own.log_moment(p + 1j * width * _HEIGHTS[:, None]) - level
        alive = own.count_alive(along.real, _DEAD)
        last, every = np.clip(alive, 1, _HEIGHTS.size - 1), np.arange(p.size)
        # Between two samples, ln M is taken to fall like a power of the height.
        before, after = np.log(np.fmax(along.real[[last - 1, last], every] / (_DEAD - own.dip), 1e-9))
        share = np.where((before < 0) & (after > 0), before / (before - after), 1)
        height = _HEIGHTS[last - 1] * (_HEIGHTS[1] / _HEIGHTS[0]) ** share
        length = np.where(alive < _HEIGHTS.size, np.arcsinh(_OVERSHOOT * height), _LONGEST)
        return cls(own, p, level, width, length, along.imag[last, every] / (width * _HEIGHTS[last]), of_cell)


class _Attempt(NamedTuple):
    sums: Array  # by factor and cell
    error: Array  # of J
    has_settled: BoolArray  # so that only rounding is left
    is_in_the_valley: BoolArray


def _attempt(starts: Starts, start: IntArray, m: Array, lean: Array, step: float, factors: Factors | None) -> _Attempt:
    """Sum along one path for each of some cells, given their starts, their log-strikes and their leans."""
    first, path = groups(m.size, start, lean)
    own = start[first]
    y = step * np.arange(2 * int(starts.length[own].max() / step / 2) + 3, dtype=np.float64)
    (z, dz), option = hyperbola(lean[first], y[:, None]), starts.option.take(own)
    offset = starts.width[own] * z
    p = starts.p[own] + offset
    rest = dz * (starts.width[own] * step / np.pi) / (p * (p - 1))
    rest[0] /= 2
    rise = option.log_moment(p) - starts.log_moment[own]
    # The modulus and the phase of each term, over M(p₀)·e^((1−p₀)m).
    log_modulus = (rise.real + 0.5 * np.log(rest.real**2 + rest.imag**2))[:, path]
    log_modulus -= offset.real[:, path] * m
    matters = np.flatnonzero((~(log_modulus < log_modulus[0] + _DEAD)).any(axis=1))
    nodes = slice(matters[-1] + 3)
    log_modulus, p = log_modulus[nodes], p[nodes]
    phase = (rise.imag[nodes] + np.angle(rest[nodes]))[:, path]
    phase -= offset.imag[nodes, path] * m
    modulus = np.exp(log_modulus)
    is_dead = modulus == 0
    phase[is_dead] = 0
    cosine, sine = cosine_and_sine(phase, modulus)
    exponent = starts.log_moment[start] + (1 - starts.p[start]) * m
    total, size = sine.sum(axis=0), modulus.sum(axis=0)
    gap, end = np.abs(total - 2 * sine[::2].sum(axis=0)), modulus[-2:].max(axis=0) / step
    rounding = EPSILON * size * (4 + np.abs(starts.log_moment[start]) + np.abs(starts.p[start] * m))
    has_settled = (gap <= (_AGREES_DESPITE_DIPS if option.dip else _AGREES) * size) & (end <= _HAS_DIED * size)
    error = np.where(has_settled, 0.0, gap + end) + rounding
    sums = total[None]
    if factors is not None:
        each = np.where(is_dead, 0, factors(option, p)[..., path])
        sums = (each.real * sine + each.imag * cosine).sum(axis=1)
    is_in_the_valley = (lean == 0) | (log_modulus.max(axis=0) < log_modulus[0] + _MOST_GROWTH)
    return _Attempt(sums * np.exp(exponent), error * np.exp(exponent), has_settled, is_in_the_valley)


def _batches(starts: Starts, cells: IntArray, step: float) -> Iterator[IntArray]:
    """Yield the cells in batches of about one length, with those that share a start together."""
    nodes = starts.length[starts.of_cell[cells]] / step
    order = np.lexsort((starts.of_cell[cells], -nodes))
    order = order[nodes[order] <= _MOST_NODES]
    while order.size:
        count = max(int(_TERMS_AT_A_TIME / nodes[order[0]]), 1)
        yield cells[order[:count]]
        order = order[count:]


def _integrate(option: ModelOption, factors: Factors | None, count: int) -> tuple[Array, Array, Array]:
    """Return each cell's sums, the error of its J, and the point that its path starts from."""
    starts, size = Starts.of(option), option.m.size
    sums, errors, is_open = np.full((count, size), np.nan), np.full(size, np.inf), np.ones(size, bool)
    usual = np.where(starts.drift[starts.of_cell] < option.m, -LEAN, LEAN)
    may_lean = {turn: np.ones(size, bool) for turn, _ in _ATTEMPTS}
    for turn, step in _ATTEMPTS:
        for cells in _batches(starts, np.flatnonzero(is_open & may_lean[turn]), step):
            found = _attempt(starts, starts.of_cell[cells], option.m[cells], turn * usual[cells], step, factors)
            may_lean[turn][cells] = found.is_in_the_valley
            is_better = found.is_in_the_valley & (found.has_settled | (found.error < errors[cells]))
            sums[:, cells[is_better]], errors[cells[is_better]] = found.sums[:, is_better], found.error[is_better]
            is_open[cells] = ~(is_better & found.has_settled)
        if not is_open.any():
            break
    return sums, errors, starts.p[starts.of_cell]


def integrate_any(option: ModelOption, put: BoolArray, factors: Factors | None = None, count: int = 1) -> Sums:
    """Return a flat option's J, in a row for each of `count` factors, with its residues and where it has converged."""
    sums, (errors, p) = np.empty((count, option.m.size)), np.empty((2, option.m.size))
    for part in chunks(option.m.size, _CELLS_AT_A_TIME):
        sums[:, part], errors[part], p[part] = _integrate(option.take(part), factors, count)
    has_converged = errors <= TOLERANCE * np.maximum(1, np.exp(option.m))
    return Sums(sums, *residues_to_add(p < 0, p < 1, put), has_converged)


def path_of(option: ModelOption, count: int) -> ComplexArray:
    """Return the first nodes of one option's first path, in the upper half plane."""
    starts = Starts.of(option)
    lean = np.where(starts.drift < option.m, -LEAN, LEAN)
    z, _ = hyperbola(lean, _ATTEMPTS[0][1] * np.arange(count, dtype=np.float64))
    return np.asarray(starts.p + starts.width * z)
