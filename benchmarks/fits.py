"""The time of the two fits on the samples, and how the likelihood's grows with the data."""

from collections.abc import Callable
from timeit import repeat

import numpy as np

from vgcore import calibrate, fit_history
from vgcore.files import History, read_chain, read_prices
from vgdash.paths import SAMPLES


def seconds(work: Callable[[], object]) -> float:
    return float(np.median(repeat(work, number=1, repeat=3)))


def main() -> None:
    history, chain = read_prices(SAMPLES / "sp500_1999-2018.csv"), read_chain(SAMPLES / "spx_calls_2002-04-18.csv")
    returns = np.random.default_rng(0).choice(np.diff(np.log(history.closes)), 10 * history.closes.size)
    longer = History(history.dates[0] + np.arange(returns.size), np.exp(np.cumsum(returns)))
    once = seconds(lambda: fit_history(history))
    print(f"fit_history: {once:.2f} s with a drift, {seconds(lambda: fit_history(history, drift=False)):.2f} s without")
    print(f"ten times the rows take {seconds(lambda: fit_history(longer)) / once:.1f} times as long")
    print(f"calibrate: {seconds(lambda: calibrate(chain)):.2f} s")
