"""What can be measured in prices without naming a slip. A measurement is true of the prices, and blames nothing."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from vgcore.auditing.evidence import FEW_VALUES, HARMLESS, Evidence, rms
from vgcore.auditing.hypotheses import free_numbers
from vgcore.auditing.trials import Trial
from vgcore.models.volatility import implied_volatility
from vgcore.numerics.arrays import Array, BoolArray, IntArray

NEAR = 0.1  # a fit of one number is reported if it leaves less than this share of the error
# Each further number must leave this many times less. A forward and a factor can mimic a grid's error to 0.6%.
_NUMBER_GAIN = 20
_SPARE_PRICES = 3  # beyond the free numbers, so that a near fit says something
_STRAIGHT = 0.01  # errors lie on a line if it leaves less than this share of them
_PLAINLY_BENT = 20  # times the prices' rounding, by which the exact ones must miss their own best line
_FEWEST_FOR_A_STRAY, _PRICES_A_STRAY = 8, 50
_STRAY = 5  # times the most that any other price could be off


class Line(NamedTuple):
    """Some values as level + slope·K, and what that leaves of them."""

    level: float
    slope: float
    left: Array

    @classmethod
    def through(cls, strikes: Array, values: Array) -> "Line":
        apart = strikes - strikes.mean()
        slope = float(apart @ values / (apart @ apart)) if apart.any() else 0.0
        return cls(float(values.mean() - slope * strikes.mean()), slope, values - values.mean() - slope * apart)


def straight_prices(evidence: Evidence) -> Line | None:
    """Return the line that the prices lie on, if the exact ones plainly bend. Such prices show nothing of a model."""
    strikes = evidence.cases.strike
    if np.unique(strikes).size < FEW_VALUES:
        return None
    own, exact = (Line.through(strikes, values) for values in (evidence.prices, evidence.cases.exact))
    if not np.ptp(evidence.prices):  # whose digits say nothing of their rounding
        return own if not evidence.covers(evidence.errors, HARMLESS) else None
    is_straight = evidence.covers(own.left / 2) and not evidence.covers(exact.left / _PLAINLY_BENT)
    return own if is_straight else None


def straight_errors(evidence: Evidence) -> Line | None:
    """Return the line that the errors lie on, if they do."""
    line = Line.through(evidence.cases.strike, evidence.errors)
    is_straight = rms(line.left) < _STRAIGHT * rms(evidence.errors)
    return line if is_straight and np.unique(evidence.cases.strike).size >= FEW_VALUES else None


def stray_rows(evidence: Evidence, fewest: int = _FEWEST_FOR_A_STRAY) -> IntArray:
    """Return the very few prices that are far off while all others are right. It takes `fewest` prices to tell."""
    sizes, count = np.abs(evidence.errors), evidence.errors.size
    is_off = sizes > evidence.rounding + HARMLESS * evidence.spot
    if count < fewest or not 0 < is_off.sum() <= 1 + count // _PRICES_A_STRAY:
        return np.zeros(0, int)
    others = np.max(((sizes + evidence.half_unit) / evidence.spot)[~is_off])
    return np.flatnonzero(is_off & np.all((sizes / evidence.spot)[is_off] > _STRAY * others))


def nearest_fit(evidence: Evidence, trials: Sequence[Trial]) -> Trial | None:
    """Return the simplest fit of the forward, the discount and the variance that comes near the prices."""

    def is_near(trial: Trial) -> bool:
        count = len(free_numbers(trial.hypothesis))
        is_determined = 0 < count <= trial.left.size - _SPARE_PRICES
        if not is_determined or not all(slip.measurement(evidence.cases) for slip in trial.hypothesis if slip.is_told):
            return False
        return bool(rms(trial.left) * _NUMBER_GAIN ** (count - 1) < NEAR * rms(evidence.errors))

    near = filter(is_near, trials)
    return min(near, key=lambda one: (len(free_numbers(one.hypothesis)), float(rms(one.left))), default=None)


def volatilities(evidence: Evidence) -> tuple[int, float, float]:
    """Return the row nearest the money, and the implied volatilities of its price and of the exact one."""
    row = int(np.argmin(np.abs(evidence.cases.option.m) + (evidence.cases.maturity == 0)))
    one = evidence.cases.take([row])
    prices = np.array([evidence.prices[row], one.exact[0]])
    own, exact = np.asarray(implied_volatility(prices, one.market, one.strike, one.maturity, kind=one.kind))
    return row, float(own), float(exact)


class Breaches(NamedTuple):
    """For each price, whether it breaks a rule by more than rounding could."""

    out_of_bounds: BoolArray  # below its discounted intrinsic value, or above the asset (a call) or the strike (a put)
    not_monotone: BoolArray  # a call above the one at the next lower strike, or a put below it
    not_convex: BoolArray  # above the straight line between its neighbours


def find_breaches(evidence: Evidence) -> Breaches:
    """Return which prices break each rule. Neighbours are options that differ in nothing but the strike."""
    cases, prices, rounding = evidence.cases, evidence.prices, evidence.rounding
    put, asset = cases.is_put, cases.unit
    calls = prices + put * cases.inputs.parity
    out_of_bounds = (calls < np.maximum(cases.inputs.parity, 0) - rounding) | (calls > asset + rounding)

    terms = np.vstack([cases.inputs.all_but_strike, put])
    rows = np.unique(np.vstack([terms, cases.strike]), axis=1, return_index=True)[1]  # sorted, each option once
    strike, value, slack = cases.strike[rows], prices[rows], rounding[rows]
    adjacent = ~np.asarray(np.diff(terms[:, rows]).any(axis=0))
    wrong_way = np.where(put[rows[1:]], -1, 1) * np.diff(value)
    share = (strike[1:-1] - strike[:-2]) / (strike[2:] - strike[:-2])
    highest = (1 - share) * (value + slack)[:-2] + share * (value + slack)[2:]
    not_monotone, not_convex = np.zeros((2, prices.size), bool)
    not_monotone[rows[1:]] = adjacent & (wrong_way > slack[1:] + slack[:-1])
    not_convex[rows[1:-1]] = adjacent[1:] & adjacent[:-1] & ((value - slack)[1:-1] > highest)
    return Breaches(out_of_bounds, not_monotone, not_convex)
