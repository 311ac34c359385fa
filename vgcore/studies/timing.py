"""Measure the time and the error of methods on this machine."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from vgcore.market import Market, check_market
from vgcore.methods import METHODS, Method
from vgcore.models.base import Model
from vgcore.models.variance_gamma import VarianceGamma
from vgcore.studies.convergence import absolute_error
from vgcore.tuning.stopwatch import best_times

# (σ, ν, θ, T) of the four cases in the paper's timing tables.
PAPER_CASES = (
    (0.12, 0.16, -0.33, 1.0),
    (0.25, 2.0, -0.1, 1.0),
    (0.12, 0.16, -0.33, 0.25),
    (0.25, 2.0, -0.1, 0.25),
)
# The paper gives only the number of strikes. These are multiples of the spot.
STRIP = np.linspace(0.6, 1.4, 160)


class Timing(NamedTuple):
    """The time that the strip of 160 strikes took, and its worst absolute error."""

    seconds: float
    error: float


def time_strip(model: Model, market: Market, maturity: float, method: Method, repeats: int = 3) -> Timing:
    """Price 160 strikes from 0.6 to 1.4 times the spot, and keep the quickest of `repeats` runs."""
    strikes = check_market(market).spot * STRIP
    error = np.max(absolute_error(model, market, strikes, maturity, method))
    seconds = best_times(model, market, strikes, maturity, [method], repeats)[0]
    return Timing(float(seconds), float(error))


def timing_table(keys: Iterable[str] = METHODS) -> dict[str, list[Timing]]:
    """Time each named method at its defaults, on the paper's four cases at a spot of 100."""
    return {
        key: [time_strip(VarianceGamma(*case[:3]), Market(100.0), case[3], METHODS[key]()) for case in PAPER_CASES]
        for key in keys
    }
