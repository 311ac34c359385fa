"""Measure how long pricing methods take."""

from collections.abc import Sequence
from time import perf_counter

import numpy as np

from vgcore.market import Market
from vgcore.methods import Method
from vgcore.models.base import Model
from vgcore.numerics.arrays import Array
from vgcore.pricing import price

PLAINLY_SLOW = 0.01  # seconds


def best_times(
    model: Model, market: Market, strikes: Array, maturity: float, methods: Sequence[Method], repeats: int
) -> Array:
    """Return the least time, in seconds, that each method takes to price the strikes.

    The methods take turns, so that a busy moment slows them all alike. One that is plainly slow runs twice at most.
    """
    best = np.full(len(methods), np.inf)
    for turn, place in np.ndindex(repeats, len(methods)):
        if turn < 2 or best[place] < PLAINLY_SLOW:
            start = perf_counter()
            price(model, market, strikes, maturity, method=methods[place])
            best[place] = min(best[place], perf_counter() - start)
    return best
