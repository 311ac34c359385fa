"""Prices that no model could give."""

from typing import NamedTuple

import numpy as np

from vgcore.auditing.evidence import Evidence
from vgcore.numerics.arrays import BoolArray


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
