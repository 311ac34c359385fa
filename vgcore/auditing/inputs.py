"""Prices that are right, but for another value of one input. That is no slip of the pricer, so it is only a hint."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from vgcore.arrays import Array, Numbers
from vgcore.auditing.evidence import LUCK, Evidence, rms
from vgcore.methods import Reference
from vgcore.tuning.cases import Cases

FOR_FITTING = 12
FEWEST_WITNESSES = 3  # one goes to fix the value
_FACTORS, _SHIFTS = np.geomspace(1 / 400, 400, 161), np.sinh(np.linspace(-6, 6, 161)) / 100


class Input(NamedTuple):
    """`row` is its place among σ, ν, θ, S, r, q and T. A positive one is moved by factors, another by shifts."""

    symbol: str
    row: int
    positive: bool

    def values(self, cases: Cases) -> Array:
        """Its value for each option."""
        return _table(cases)[self.row]

    def moved(self, values: Numbers, move: Numbers) -> Array:
        """The values times a factor, or plus a shift."""
        return np.asarray(values * move if self.positive else values + move)

    def prices(self, cases: Cases, moves: Array) -> Array:
        """The exact prices, in a row for each move."""
        table, count = np.tile(_table(cases), moves.size), cases.strike.size
        table[self.row] = self.moved(self.values(cases), moves[:, None]).ravel()
        repeated = cases.take(np.tile(np.arange(count), moves.size))
        moved = replace(repeated, inputs=table)
        return moved.prices(Reference()).reshape(-1, count)


INPUTS = [Input(symbol, row, symbol in "σνST") for row, symbol in enumerate("σνθSrqT")]


def _table(cases: Cases) -> Array:
    return cases.inputs


def other_inputs(evidence: Evidence) -> Iterator[str]:
    """Each change of one input that gives every price, in words such as "T = 0.5"."""
    if evidence.witnesses < FEWEST_WITNESSES:
        return
    some = evidence.sample(FOR_FITTING)
    for one in INPUTS:
        best = _nearest(one, some)
        if _gives(one, some, best):
            rounded = _rounded(one, one.values(evidence.cases), best)
            fitting = (words for words, move in rounded if _gives(one, some, move) and _gives(one, evidence, move))
            yield from islice(fitting, 1)


def _rounded(one: Input, own: Array, move: float) -> Iterator[tuple[str, float]]:
    """A move to ever more digits, with its words. If all options share a value, it is the new value that is round."""
    for digits in range(1, 8):
        if np.ptp(own):
            shown = near = float(f"{move:.{digits}g}")
            words = f"every {one.symbol} {'times' if one.positive else 'plus'}"
        else:
            shown = float(f"{one.moved(own[0], move):.{digits}g}")
            words, near = f"{one.symbol} =", shown / own[0] if one.positive else shown - own[0]
        yield f"{words} {shown:.7g}".replace("-", "−"), near


def _nearest(one: Input, some: Evidence) -> float:
    def misfit(moves: Array) -> Array:
        return np.nan_to_num(rms(one.prices(some.cases, moves) - some.prices), nan=1e300)

    tried = _FACTORS if one.positive else _SHIFTS
    place = int(np.clip(np.argmin(misfit(tried)), 1, tried.size - 2))
    bounds = tried[place - 1], tried[place + 1]
    return float(minimize_scalar(lambda move: misfit(np.array([move]))[0], bounds=bounds, options={"xatol": 1e-10}).x)


def _gives(one: Input, evidence: Evidence, move: float) -> bool:
    """Whether a move leaves little more than rounding, and far less than chance would."""
    errors = one.prices(evidence.cases, np.array([move]))[0] - evidence.cases.exact
    left = evidence.misfit(errors) / min(rms(evidence.errors), rms(evidence.prices))
    within = np.all(np.abs(errors - evidence.errors) <= 1.5 * evidence.rounding + evidence.harmless)
    return bool(within and len(INPUTS) * left ** (evidence.witnesses - 1) <= LUCK)
