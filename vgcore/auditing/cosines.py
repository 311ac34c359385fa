"""The faults of COS. On too narrow a range it prices a payoff that is mirrored at both ends, however many its terms."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from vgcore.arrays import Array, Numbers, chunks
from vgcore.auditing.distribution import outcomes
from vgcore.auditing.evidence import rms
from vgcore.auditing.hypotheses import Free, Remainder, Slip, Words, adding, best_of
from vgcore.methods.cos import COS
from vgcore.model import log_density
from vgcore.tuning.cases import Cases
from vgcore.wording import brief

_WIDTHS = np.geomspace(0.7, 25, 22)
MOST_TERMS = 600
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(14)


def _range(cases: Cases, width: Numbers, shift: float, *, follows_strike: bool) -> tuple[Array, Array]:
    """Return the ends of the range of ln(S_T/F), as columns. Most pricers fix it in ln(S_T/K), so that it moves."""
    low, high = (np.broadcast_to(end, cases.exact.shape)[:, None] for end in COS(width=1.0).span(cases.option))
    moves = np.log(cases.strike / cases.market.spot)[:, None] * follows_strike
    centre, half = (low + high + shift * (high - low)) / 2 + moves, width * (high - low) / 2
    return centre - half, centre + half


def _tails(cases: Cases, low: Array, high: Array) -> tuple[Array, Array]:
    """Return Gauss's nodes beyond both ends, and their probabilities. No panel holds a kink of the mirrored payoff."""
    sigma, nu, theta, omega, maturity, m = (field[:, None] for field in cases.option.flat(cases.exact.shape))
    lower, alpha_max = (np.reshape(end, (-1, 1)) for end in cases.option.reach)
    sides = []
    for end, sign, rate in ((low, -1, -lower), (high, 1, alpha_max)):
        gap, length = np.abs(end - m), high - low
        edges = np.sort(np.hstack([0 * gap, gap, length, 2 * length - gap, 2 * length, 2 * length + 20 / rate]))
        widths = np.diff(edges)[..., None] / 2
        returns = end + sign * (edges[:, :-1, None] + widths * (1 + _NODES)).reshape(gap.size, -1)
        density = np.exp(log_density(sigma, nu, theta, returns - omega * maturity, maturity))
        sides.append((np.minimum(returns, 200), density * (widths * _WEIGHTS).reshape(gap.size, -1)))
    returns, weights = (np.hstack(both) for both in zip(*sides, strict=True))
    return returns, weights


def _error(cases: Cases, law: tuple[Array, Array], low: Array, high: Array, *, of_put: bool) -> Array:
    """Return the mean, over some returns and their probabilities, of the mirrored payoff less the true one."""
    (returns, weights), strike = law, np.exp(cases.option.m)[:, None]
    folded = high - np.abs((returns - low) % (2 * (high - low)) - (high - low))
    mirrored, true = (np.maximum((np.exp(one) - strike) * (-1 if of_put else 1), 0) for one in (folded, returns))
    return np.asarray(np.sum((mirrored - true) * weights, axis=-1) * cases.unit)


def _slip(width: float, follows_strike: bool, of_put: bool, *, is_centred: bool) -> Slip:
    def error(cases: Cases, values: Array) -> Array:
        ends = _range(cases, np.exp(min(values[0], 6)), 0.0 if is_centred else values[1], follows_strike=follows_strike)
        return _error(cases, _tails(cases, *ends), *ends, of_put=of_put)

    def words(values: Array, _: Cases) -> Words:
        width = float(np.exp(values[0]))
        measured = f"the errors are those of COS on a range of {brief(width, 2)} times √(c₂ + √c₄) to each side"
        cure = "widen the range to 10 or more, and raise the number of terms with it"
        return Words(measured, "that is too narrow, so the tails fold back in", cure, {"width": width})

    free = Free(np.log(width), 1.0, 1e-6), *[Free(0.0, 1.0, 1e-6)] * (not is_centred)
    return Slip("aliasing", adding(error), words, 4.5, free, slack=0.02)


def narrow_ranges(left: Remainder) -> Iterator[tuple[float, Slip]]:
    """Yield the ranges that come nearest to the errors, centred on the mean and off it."""
    law, styles = outcomes(left.cases, 60), list(product((True, False), repeat=2))
    ends = [_range(left.cases, _WIDTHS[:, None, None], 0.0, follows_strike=style[0]) for style in styles]
    tried = np.array(
        [_error(left.cases, law, *both, of_put=style[1]) for both, style in zip(ends, styles, strict=True)]
    )
    beyond = left.beyond(tried)
    factors = beyond @ left.errors / np.sum(beyond**2, axis=-1)
    shapes = left.misfit(factors[..., None] * tried)
    scores = np.nan_to_num(shapes / left.size + 0.05 * np.abs(np.log(factors)), nan=np.inf)
    for (style,), is_centred in product(best_of(scores.min(axis=1), 2), (True, False)):
        width = int(np.argmin(scores[style]))
        yield shapes[style, width] / 2, _slip(float(_WIDTHS[width]), *styles[style], is_centred=is_centred)


def _terms(cases: Cases, width: float, follows_strike: bool, of_put: bool, count: int) -> Array:
    """Return the errors of Fang and Oosterlee's series after each of its first terms, in a row for each term."""
    option = cases.option
    low, high = (end[:, 0] for end in _range(cases, width, 0.0, follows_strike=follows_strike))
    u, edge = np.pi * np.arange(count)[:, None] / (high - low), np.clip(option.m, low, high)

    def integral(end: Array) -> Array:  # of (e^y − e^m)·cos u(y − low), up to y = end
        turn = u * (end - low)
        share = np.exp(end) * (np.cos(turn) + u * np.sin(turn)) / (1 + u * u)
        return np.asarray(share - np.exp(option.m) * (end - low) * np.sinc(turn / np.pi))

    density = np.exp(option.log_moment(1j * u) - 1j * u * low).real * np.where(u == 0, 1, 2) / (high - low)
    sums = np.cumsum(density * (integral(low if of_put else high) - integral(edge)), axis=0)
    return np.asarray((sums - of_put * np.expm1(option.m)) * cases.unit - cases.calls)


def _slip_of_terms(count: int, width: float, follows_strike: bool, of_put: bool) -> Slip:
    def error(cases: Cases, _: Array) -> Array:
        parts = (cases.take(np.arange(cases.exact.size)[part]) for part in chunks(cases.exact.size, 1000))
        return np.concatenate([_terms(one, width, follows_strike, of_put, count)[-1] for one in parts])

    measured = f"the errors are those of COS with {count} terms on a range of {width:g} times √(c₂ + √c₄) to each side"
    words = Words(measured, "the series stops too soon", "take more terms", {"terms": count, "width": width})
    return Slip("truncation", adding(error), lambda *_: words, 8.0 if count.bit_count() == 1 else 12.0, slack=0.04)


def few_terms(left: Remainder) -> Iterator[tuple[float, Slip]]:
    """Yield the usual range and the number of terms that come nearest, if the terms left out are the main error."""
    styles = list(product((10, 12, 8), (True, False), (True, False)))
    errors = np.array([_terms(left.cases, *style, MOST_TERMS) for style in styles])
    misfits = np.where(rms(errors[:, -1:]) < 0.2 * rms(errors), left.misfit(errors), np.inf)
    for style, last in best_of(misfits, 1):
        yield misfits[style, last], _slip_of_terms(last + 1, *styles[style])
