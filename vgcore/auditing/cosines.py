"""The faults of COS. On too narrow a range it prices a payoff that is mirrored at both ends, however many its terms."""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from vgcore.auditing.distribution import outcomes
from vgcore.auditing.evidence import rms
from vgcore.auditing.hypotheses import Guesses, Remainder, best_of
from vgcore.auditing.slip import UNCOMMON, AddedError, Free, Settings, Words
from vgcore.cases import Cases
from vgcore.methods.cos import COS
from vgcore.models.gamma_option import GammaOption
from vgcore.models.variance_gamma import log_density
from vgcore.numerics.arrays import Array, Numbers, chunks
from vgcore.wording import brief

_USUAL_WIDTHS, _ANY_WIDTHS = (10, 12, 8), np.geomspace(0.7, 25, 22)  # in units of √(c₂ + √c₄)
_LOG_WIDEST = 6  # a fit that runs past it is held there
_MOST_TERMS = 600
_ALL_TERMS = 1024  # stand for the endless series, under a model whose density is not known
_POWER_OF_TWO, _ANY_COUNT = 8.0, 12.0  # the rarities of a series with one such count of terms
_OF_THE_TERMS = 0.2  # the terms are the fault if all of them would leave under this share of the error
_SIZE_WEIGHT = 0.05  # an error grows by powers of ten as the range narrows, so its shape says more than its size
_ROUGH_OUTCOMES, _OPTIONS_AT_ONCE = 60, 1000
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(14)
_TAIL, _LARGEST_RETURN = 20, 200  # a tail is followed until it has fallen by this power of e, and e²⁰⁰ is still finite


class _Style(NamedTuple):
    """How a pricer applies COS. Most fix the range in ln(S_T/K), so that it follows the strike."""

    follows_strike: bool
    of_put: bool


_STYLES = [_Style(*flags) for flags in product((True, False), repeat=2)]


def _range(cases: Cases, width: Numbers, style: _Style, shift: float = 0.0) -> tuple[Array, Array]:
    """Return the ends of the range of ln(S_T/F), as columns. `shift` moves it by so many half widths of 1."""
    low, high = (np.broadcast_to(end, cases.exact.shape)[:, None] for end in COS(width=1.0).span(cases.option))
    moves = np.log(cases.strike / cases.market.spot)[:, None] if style.follows_strike else 0.0
    centre, half = (low + high + shift * (high - low)) / 2 + moves, width * (high - low) / 2
    return centre - half, centre + half


def _tails(option: GammaOption, low: Array, high: Array) -> tuple[Array, Array]:
    """Return Gauss's nodes beyond both ends, and their probabilities. No panel holds a kink of the mirrored payoff."""
    sigma, nu, theta, omega, maturity, m = (field[:, None] for field in option)
    lower, alpha_max = (end[:, None] for end in option.reach)
    sides = []
    for end, sign, rate in ((low, -1, -lower), (high, 1, alpha_max)):
        gap, length = np.abs(end - m), high - low
        edges = np.sort(np.hstack([0 * gap, gap, length, 2 * length - gap, 2 * length, 2 * length + _TAIL / rate]))
        widths = np.diff(edges)[..., None] / 2
        returns = end + sign * (edges[:, :-1, None] + widths * (1 + _NODES)).reshape(gap.size, -1)
        density = np.exp(log_density(sigma, nu, theta, returns - omega * maturity, maturity))
        sides.append((np.minimum(returns, _LARGEST_RETURN), density * (widths * _WEIGHTS).reshape(gap.size, -1)))
    returns, weights = (np.hstack(both) for both in zip(*sides, strict=True))
    return returns, weights


def _error(cases: Cases, law: tuple[Array, Array], low: Array, high: Array, style: _Style) -> Array:
    """Return the mean, over some returns and their probabilities, of the mirrored payoff less the true one."""
    (returns, weights), strike = law, np.exp(cases.option.m)[:, None]
    folded = high - np.abs((returns - low) % (2 * (high - low)) - (high - low))
    mirrored, true = (np.maximum((np.exp(one) - strike) * (-1 if style.of_put else 1), 0) for one in (folded, returns))
    return np.asarray(np.sum((mirrored - true) * weights, axis=-1) * cases.unit)


@dataclass(frozen=True)
class NarrowRange(AddedError):
    """The first free number is ln of the width. A second one moves the range off the mean."""

    style: _Style

    slack = 0.02

    @property
    def settings(self) -> Settings:
        return Settings(width=float(np.exp(self.values[0])))

    def error(self, cases: Cases) -> Array:
        ends = _range(cases, np.exp(min(self.values[0], _LOG_WIDEST)), self.style, *self.values[1:])
        if isinstance(option := cases.option.flat(cases.exact.shape), GammaOption):
            return _error(cases, _tails(option, *ends), *ends, self.style)
        return _last_errors(cases, np.hstack(ends), self.style, _ALL_TERMS)

    def words(self, cases: Cases) -> Words:
        width = brief(np.exp(self.values[0]), 2)
        measured = f"the errors are those of COS on a range of {width} times √(c₂ + √c₄) to each side"
        cure = "widen the range to 10 or more, and raise the number of terms with it"
        return Words(measured, "that is too narrow, so the tails fold back in", cure)


def narrow_ranges(left: Remainder) -> Guesses:
    """Yield the ranges that come nearest to the errors, centred on the mean and off it."""
    cases, law, widths = left.cases, outcomes(left.cases, _ROUGH_OUTCOMES), _ANY_WIDTHS[:, None, None]
    tried = np.array([_error(cases, law, *_range(cases, widths, style), style) for style in _STYLES])
    beyond = left.beyond(tried)
    factors = beyond @ left.errors / np.sum(beyond**2, axis=-1)
    shapes = left.misfit(factors[..., None] * tried)
    scores = np.nan_to_num(shapes / left.size + _SIZE_WEIGHT * np.abs(np.log(factors)), nan=np.inf)
    for (style,), shift in product(best_of(scores.min(axis=1), count=2), ((), (Free(0.0, width=1.0),))):
        width = int(np.argmin(scores[style]))
        free = Free(np.log(_ANY_WIDTHS[width]), width=1.0), *shift
        yield shapes[style, width] / 2, NarrowRange("aliasing", UNCOMMON, free, _STYLES[style])  # a fit does better


def _terms(cases: Cases, ends: Array, style: _Style, count: int) -> Array:
    """Return the errors of Fang and Oosterlee's series after each of its first terms, in a row for each term."""
    option, (low, high) = cases.option, ends.T
    u, edge = np.pi * np.arange(count)[:, None] / (high - low), np.clip(option.m, low, high)

    def integral(end: Array) -> Array:  # of (e^y − e^m)·cos u(y − low), up to y = end
        turn = u * (end - low)
        share = np.exp(end) * (np.cos(turn) + u * np.sin(turn)) / (1 + u * u)
        return np.asarray(share - np.exp(option.m) * (end - low) * np.sinc(turn / np.pi))

    density = np.exp(option.log_moment(1j * u) - 1j * u * low).real * np.where(u == 0, 1, 2) / (high - low)
    sums = np.cumsum(density * (integral(low if style.of_put else high) - integral(edge)), axis=0)
    return np.asarray((sums - np.expm1(option.m) if style.of_put else sums) * cases.unit - cases.calls)


def _last_errors(cases: Cases, ends: Array, style: _Style, count: int) -> Array:
    parts = (np.arange(cases.exact.size)[part] for part in chunks(cases.exact.size, _OPTIONS_AT_ONCE))
    return np.concatenate([_terms(cases.take(rows), ends[rows], style, count)[-1] for rows in parts])


@dataclass(frozen=True)
class FewTerms(AddedError):
    """The series has too few terms, on a usual range."""

    count: int
    width: float
    style: _Style

    slack = 0.04

    @property
    def settings(self) -> Settings:
        return Settings(terms=self.count, width=self.width)

    def error(self, cases: Cases) -> Array:
        return _last_errors(cases, np.hstack(_range(cases, self.width, self.style)), self.style, self.count)

    def words(self, cases: Cases) -> Words:
        series = f"{self.count} terms on a range of {self.width:g} times √(c₂ + √c₄) to each side"
        return Words(f"the errors are those of COS with {series}", "the series stops too soon", "take more terms")


def few_terms(left: Remainder) -> Guesses:
    """Yield the usual range and the number of terms that come nearest, if the terms left out are the main error."""
    series = list(product(_USUAL_WIDTHS, _STYLES))
    ranges = ((np.hstack(_range(left.cases, width, style)), style) for width, style in series)
    errors = np.array([_terms(left.cases, ends, style, _MOST_TERMS) for ends, style in ranges])
    misfits = np.where(rms(errors[:, -1:]) < _OF_THE_TERMS * rms(errors), left.misfit(errors), np.inf)
    for which, last in best_of(misfits):
        rarity = _POWER_OF_TWO if (last + 1).bit_count() == 1 else _ANY_COUNT
        yield misfits[which, last], FewTerms("truncation", rarity, (), last + 1, *series[which])
