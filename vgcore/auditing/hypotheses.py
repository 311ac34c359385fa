"""A hypothesis is a pricer with some slips. This module runs hypotheses, and fits the numbers that they leave free."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from vgcore.arrays import Array, Numbers
from vgcore.auditing.evidence import Evidence, rms
from vgcore.tuning.cases import INPUTS, Cases, parity_of

_FAR = 1e150  # stands in for a price that a hypothesis cannot give


@dataclass(frozen=True)
class Pricer:
    """What a pricer really computes: `factor` times the prices of some other `inputs`, with its grid's `errors`."""

    inputs: Array
    factor: Numbers = 1.0
    computes: str = ""  # "call" or "put" if it gets the other kind by parity, or "other" if it returns the wrong kind
    errors: tuple[Callable[[Cases], Array], ...] = ()
    shift: Numbers = 0.0

    def __getitem__(self, name: str) -> Array:
        return np.asarray(self.inputs[INPUTS.index(name)])

    def with_inputs(self, **changes: Numbers) -> "Pricer":
        """Return the pricer with some inputs changed."""
        inputs = self.inputs.copy()
        for name, value in changes.items():
            inputs[INPUTS.index(name)] = value
        return replace(self, inputs=inputs)


class Words(NamedTuple):
    """A slip in clauses: what was measured, what causes that, and what to do."""

    measured: str
    fault: str
    cure: str
    settings: Mapping[str, float | str] = {}


class Free(NamedTuple):
    """A number to fit. `width` is about how far it could lie from its value, and `step` is a change that is small."""

    value: float
    width: float
    step: float = 1e-6


class Slip(NamedTuple):
    """One way to get prices wrong. `change` and `words` take the values of the `free` numbers."""

    name: str  # the finding, or "" for a detail that is none
    change: Callable[[Pricer, Array], Pricer]
    words: Callable[[Array, Cases], Words] | None
    rarity: float  # −ln of the chance that a faulty pricer has it
    free: tuple[Free, ...] = ()
    slack: float = 0.0  # the share of its errors by which it may miss, since it simplifies the real pricer

    @property
    def values(self) -> Array:
        """The values of the free numbers."""
        return np.array([number.value for number in self.free])


Hypothesis = tuple[Slip, ...]
GridError = Callable[[Cases, Array], Array]


def adding(error: GridError) -> Callable[[Pricer, Array], Pricer]:
    """Return the `change` of a slip that adds an error, given as a function of the options and the free values."""
    return lambda pricer, values: replace(pricer, errors=(*pricer.errors, lambda cases: error(cases, values)))


def built(hypothesis: Hypothesis, cases: Cases) -> Pricer:
    """Return what a hypothesis really computes for some options."""
    pricer = Pricer(cases.inputs)
    for slip in hypothesis:
        pricer = slip.change(pricer, slip.values)
    return pricer


def really_priced(pricers: Sequence[Pricer], cases: Cases) -> list[Cases]:
    """Return the options that each pricer really prices. Those with inputs that make no sense get a price of NaN."""
    tables = {pricer.inputs.tobytes(): pricer.inputs for pricer in pricers}
    known = {cases.inputs.tobytes(): cases}
    if new := [key for key in tables if key not in known]:
        stacked, size = np.hstack([tables[key] for key in new]), cases.exact.size
        sound = (np.abs(stacked[:8]) < 1e30).all(axis=0) & (stacked[[0, 1, 3]] > 1e-30).all(axis=0)
        priced = Cases.at(np.where(sound, stacked, np.tile(cases.inputs, len(new))), np.tile(cases.kind, len(new)))
        priced.exact[~sound] = np.nan
        known |= {key: priced.take(np.arange(size) + size * place) for place, key in enumerate(new)}
    return [known[pricer.inputs.tobytes()] for pricer in pricers]


def run(hypotheses: Sequence[Hypothesis], cases: Cases) -> Array:
    """Return the prices of each hypothesis, one a row."""
    pricers, put = [built(hypothesis, cases) for hypothesis in hypotheses], cases.is_put.astype(float)
    rows, parity = [], parity_of(cases.inputs)
    for pricer, own in zip(pricers, really_priced(pricers, cases), strict=True):
        value = own.exact + sum(error(own) for error in pricer.errors if np.isfinite(own.exact).all())
        turn = put - {"": put, "call": 0.0, "put": 1.0, "other": 1 - put}[pricer.computes]
        value = pricer.factor * (value + turn * parity_of(own.inputs) if pricer.computes else value)
        rows.append(value + pricer.shift - (0.0 if pricer.computes == "other" else turn * parity))
    return np.nan_to_num(np.reshape(rows, (-1, put.size)), nan=_FAR, posinf=_FAR, neginf=_FAR).clip(-_FAR, _FAR)


def free_numbers(hypothesis: Hypothesis) -> list[Free]:
    """Return the free numbers of all the slips, in order."""
    return [number for slip in hypothesis for number in slip.free]


def with_values(hypothesis: Hypothesis, values: Array) -> Hypothesis:
    """Return a hypothesis with other values for its free numbers."""
    given = iter(values)
    return tuple(slip._replace(free=tuple(one._replace(value=next(given)) for one in slip.free)) for slip in hypothesis)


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
    weights = 1 / (evidence.spot * max(float(rms(evidence.errors / evidence.spot)), 1e-300))
    slopes: dict[bytes, Array] = {}

    def residuals(moves: Array) -> Array:
        prices, slopes[moves.tobytes()] = prices_and_slopes(
            with_values(hypothesis, start + moves * steps), evidence.cases
        )
        return np.clip((prices - evidence.prices) * weights, -1e30, 1e30)

    def jacobian(moves: Array) -> Array:
        return np.clip(slopes[moves.tobytes()] * steps[:, None] * weights, -1e30, 1e30).T

    # The numbers are counted in steps, and the first move may be 10⁵ of those.
    found = least_squares(residuals, 0 * start, jacobian, x_scale=1e5, ftol=1e-4, xtol=1e-9, gtol=None, max_nfev=rounds)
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


def remainder(hypothesis: Hypothesis, evidence: Evidence, *, constant: bool = False) -> Remainder:
    """Return what a hypothesis leaves. With `constant`, a shift of all the prices is passed over."""
    pricer = built(hypothesis, evidence.cases)
    (own,), (prices, slopes) = really_priced([pricer], evidence.cases), prices_and_slopes(hypothesis, evidence.cases)
    rows = np.vstack([slopes, *[own.unit] * constant])
    basis = np.linalg.qr(rows.T)[0].T if rows.size else rows
    return Remainder(own, (evidence.prices - prices) / pricer.factor, evidence.deviation, basis)


def best_of(misfits: Array, count: int) -> list[tuple[int, ...]]:
    """Return the indices of the least few entries of a table."""
    order = np.argsort(misfits, axis=None, kind="stable")[:count]
    return [tuple(map(int, np.unravel_index(place, misfits.shape))) for place in order if misfits.flat[place] < np.inf]
