"""Time beside error, measured on this machine."""

from collections.abc import Iterable
from time import perf_counter
from typing import NamedTuple

import numpy as np

from vgcore.market import Market, check_market
from vgcore.methods import METHODS, Method
from vgcore.model import VarianceGamma
from vgcore.pricing import price

# (σ, ν, θ, T) of the four cases in the paper's timing tables.
PAPER_CASES = (
    (0.12, 0.16, -0.33, 1.0),
    (0.25, 2.0, -0.1, 1.0),
    (0.12, 0.16, -0.33, 0.25),
    (0.25, 2.0, -0.1, 0.25),
)
# The paper gives the number of strikes alone. These are shares of the spot.
STRIP = np.linspace(0.6, 1.4, 160)


class Timing(NamedTuple):
    """The time that the strip of 160 strikes took, and its worst absolute error."""

    seconds: float
    error: float


def time_strip(model: VarianceGamma, market: Market, maturity: float, method: Method, repeats: int = 3) -> Timing:
    """Price 160 strikes from 0.6 to 1.4 times the spot, and keep the quickest of `repeats` runs."""
    strikes, times = check_market(market).spot * STRIP, []
    for _ in range(repeats):
        start = perf_counter()
        prices = price(model, market, strikes, maturity, method=method).price
        times.append(perf_counter() - start)
    return Timing(min(times), float(np.abs(prices - price(model, market, strikes, maturity).price).max()))


def timing_table(keys: Iterable[str] = METHODS) -> dict[str, list[Timing]]:
    """The paper's four cases at a spot of 100, by each named method at its defaults."""
    return {
        key: [time_strip(VarianceGamma(*case[:3]), Market(100.0), case[3], METHODS[key]()) for case in PAPER_CASES]
        for key in keys
    }
