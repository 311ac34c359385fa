"""A hypothesis is a pricer with some slips. This module runs hypotheses, and fits the numbers that they leave free."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from vgcore.auditing.evidence import Evidence, rms
from vgcore.auditing.slip import REMEMBERED, TINY, AddedError, Free, Hypothesis, Pricer, Slip
from vgcore.cases import Cases, Inputs
from vgcore.market import KINDS
from vgcore.numerics.arrays import Array

FAR = 1e150  # stands in for a price that a hypothesis cannot give. Its square is still finite
_LARGEST, _SMALLEST = 1e30, 1e-30  # an input or a residual beyond these comes of a fit that has run away
_FIRST_MOVE = 1e5  # the longest that a fit may start with, in its numbers' small steps
_LEAST_GAIN, _LEAST_MOVE = 1e-4, 1e-9  # as shares. A fit stops at either


@lru_cache(maxsize=REMEMBERED)
def _built(hypothesis: Hypothesis, cases: Cases) -> Pricer:
    """Return what a hypothesis really computes for some options. Those that start alike share that part."""
    return hypothesis[-1].change(_built(hypothesis[:-1], cases)) if hypothesis else Pricer(cases.inputs)


def _really_priced(pricers: Sequence[Pricer], cases: Cases) -> list[Cases]:
    """Return the options that each pricer really prices. Those with inputs that make no sense get a price of NaN."""
    tables = [pricer.inputs.table.tobytes() for pricer in pricers]
    known = {cases.inputs.table.tobytes(): cases}
    if new := tuple(dict.fromkeys(table for table in tables if table not in known)):
        known |= zip(new, _priced_together(new, cases), strict=True)
    return [known[table] for table in tables]


@lru_cache(maxsize=REMEMBERED)
def _priced_together(tables: tuple[bytes, ...], cases: Cases) -> list[Cases]:
    """Return the options with each of some other tables of inputs. One call prices them all."""
    size, given = cases.exact.size, cases.inputs
    every = Inputs(given.kind, np.hstack([np.frombuffer(table).reshape(given.table.shape) for table in tables]))
    is_sound = (np.abs([*every.all_but_strike, every.strike]) < _LARGEST).all(axis=0) & (every.spot > _SMALLEST)
    for one, row in zip(every.declared.values(), every.parameters, strict=True):
        is_sound &= one.allows(row) & (one.is_signed or one.includes_ends or row > _SMALLEST)
    sound = np.where(is_sound, every.table, np.tile(given.table, len(tables)))
    priced = Cases.at(Inputs(given.kind, sound), np.tile(cases.kind, len(tables)))
    priced.exact[~is_sound] = np.nan
    return [priced.take(rows) for rows in np.arange(is_sound.size).reshape(len(tables), size)]


@lru_cache(maxsize=REMEMBERED)
def _added_error(slip: AddedError, cases: Cases) -> Array:
    return slip.error(cases)


def run(hypotheses: Sequence[Hypothesis], cases: Cases) -> Array:
    """Return the prices of each hypothesis, one a row."""
    pricers, put = [_built(hypothesis, cases) for hypothesis in hypotheses], cases.is_put.astype(float)
    # By what is computed: 1 where a put is wanted and a call is computed, and −1 the other way round.
    turns, rows = {"call": put, "put": put - 1, "other": 2 * put - 1}, []
    for pricer, own in zip(pricers, _really_priced(pricers, cases), strict=True):
        value = own.exact + sum(_added_error(slip, own) for slip in pricer.errors if np.isfinite(own.exact).all())
        if pricer.computes:
            value = value + turns[pricer.computes] * own.inputs.parity
        value = pricer.factor * value + pricer.shift
        if pricer.computes in KINDS:
            value = value - turns[pricer.computes] * cases.inputs.parity
        rows.append(value)
    return np.nan_to_num(np.reshape(rows, (-1, put.size)), nan=FAR, posinf=FAR, neginf=FAR).clip(-FAR, FAR)


def rarity_of(hypothesis: Hypothesis) -> float:
    """Return −ln of the chance that a faulty pricer has all these slips."""
    return sum(slip.rarity for slip in hypothesis)


def free_numbers(hypothesis: Hypothesis) -> list[Free]:
    """Return the free numbers of all the slips, in order."""
    return [number for slip in hypothesis for number in slip.free]


def with_values(hypothesis: Hypothesis, values: Array) -> Hypothesis:
    """Return a hypothesis with other values for its free numbers."""
    given = iter(values)
    return tuple(replace(slip, free=tuple(one._replace(value=next(given)) for one in slip.free)) for slip in hypothesis)


def prices_and_slopes(hypothesis: Hypothesis, cases: Cases) -> tuple[Array, Array]:
    """Return a hypothesis's prices, and their derivatives by its free numbers, one a row."""
    values, _, steps = np.reshape(free_numbers(hypothesis), (-1, 3)).T
    prices, *moved = run([hypothesis, *(with_values(hypothesis, values + step) for step in np.diag(steps))], cases)
    return prices, (np.reshape(moved, (steps.size, prices.size)) - prices) / steps[:, None]


def fitted(hypothesis: Hypothesis, evidence: Evidence, rounds: int = 12) -> Hypothesis:
    """Return a hypothesis with its free numbers moved to the nearest least-squares fit."""
    if not (free := free_numbers(hypothesis)) or not np.isfinite(free).all():
        return hypothesis
    start, _, steps = np.transpose(free)
    weights = 1 / (evidence.spot * max(float(rms(evidence.errors / evidence.spot)), TINY))
    slopes: dict[bytes, Array] = {}

    def residuals(moves: Array) -> Array:
        moved = with_values(hypothesis, start + moves * steps)
        prices, slopes[moves.tobytes()] = prices_and_slopes(moved, evidence.cases)
        return np.clip((prices - evidence.prices) * weights, -_LARGEST, _LARGEST)

    def jacobian(moves: Array) -> Array:
        return np.clip(slopes[moves.tobytes()] * steps[:, None] * weights, -_LARGEST, _LARGEST).T

    stops = {"ftol": _LEAST_GAIN, "xtol": _LEAST_MOVE, "gtol": None, "max_nfev": rounds}
    found = least_squares(residuals, np.zeros(start.size), jacobian, x_scale=_FIRST_MOVE, **stops)
    return with_values(hypothesis, start + found.x * steps)


class Remainder(NamedTuple):
    """What a hypothesis leaves of some errors, for a further slip to explain.

    `cases` are the options that it really prices. `basis` has orthonormal rows: the changes that refitting its own
    numbers, or adding a constant, could still make.
    """

    cases: Cases
    errors: Array
    deviation: Array
    basis: Array

    def beyond(self, errors: Array) -> Array:
        """Return the part of some errors, along the last axis, that the basis cannot make."""
        return np.asarray(errors - (errors @ self.basis.T) @ self.basis)

    def misfit(self, errors: Array) -> Array:
        """Return how far some errors, along the last axis, are from these."""
        return np.nan_to_num(rms(self.beyond(errors - self.errors)), nan=np.inf)

    @property
    def size(self) -> float:
        """The misfit of no errors at all."""
        return float(rms(self.beyond(self.errors)))


# What a scan of a remainder yields: slips that might explain it, each with a rough misfit to rank it by.
Guesses = Iterator[tuple[float, Slip]]


def remainder(hypothesis: Hypothesis, evidence: Evidence, *, constant: bool = False) -> Remainder:
    """Return what a hypothesis leaves. With `constant`, a shift of all the prices is passed over."""
    pricer = _built(hypothesis, evidence.cases)
    (own,), (prices, slopes) = _really_priced([pricer], evidence.cases), prices_and_slopes(hypothesis, evidence.cases)
    rows = np.vstack([slopes, own.unit]) if constant else slopes
    basis = np.linalg.qr(rows.T)[0].T if rows.size else rows
    return Remainder(own, (evidence.prices - prices) / pricer.factor, evidence.deviation, basis)


def best_of(misfits: Array, count: int = 1) -> list[tuple[int, ...]]:
    """Return the indices of the least few entries of a table, passing over NaN and infinity."""
    left = np.where(np.isnan(misfits), np.inf, misfits)
    found: list[tuple[int, ...]] = []
    while len(found) < count and left.min(initial=np.inf) < np.inf:  # sorting a large table would take far longer
        found.append(tuple(map(int, np.unravel_index(left.argmin(), left.shape))))
        left[found[-1]] = np.inf
    return found
