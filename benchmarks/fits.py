"""The time of the two fits on the samples, and how each grows with the data."""

from collections.abc import Callable
from functools import partial
from timeit import repeat

import numpy as np

from vgcore import Market, VarianceGamma, calibrate, fit_history, price
from vgcore.files import Chain, History, read_chain, read_prices
from vgdash.paths import SAMPLES


def seconds(work: Callable[[], object]) -> float:
    return float(np.median(repeat(work, number=1, repeat=3)))


def large_chain(expiries: int, strikes: int) -> Chain:
    """Calls and puts from a week to two years, with noise. As in a real market, no one model meets every expiry."""
    years = np.repeat(np.geomspace(7 / 365, 2, expiries), 2 * strikes)
    deviations = np.tile(np.linspace(-4, 2.5, strikes), 2 * expiries)
    kind = np.tile(np.repeat(["call", "put"], strikes), expiries)
    strike, model = 100 * np.exp(0.2 * np.sqrt(years) * deviations), VarianceGamma(0.13, years, -0.13 * years**-0.5)
    prices = price(model, Market(100.0, 0.03, 0.01), strike, years, kind=kind).price
    noise = np.exp(0.002 * np.random.default_rng(0).standard_normal(years.size))
    return Chain(strike, years, kind, prices * noise, 100.0, np.full(years.size, 0.03), np.full(years.size, 0.01))


def time_large_chains() -> None:
    chain, larger = large_chain(25, 350), large_chain(50, 1000)
    now, later = seconds(lambda: calibrate(chain)), seconds(lambda: calibrate(larger))
    print(f"{chain.price.size:,} quotes: {now:.2f} s")
    print(f"{larger.price.size:,} quotes: {later:.2f} s, {later / now:.1f} times as long")
    by_vega = [seconds(partial(calibrate, each, weights="vega")) for each in (chain, larger)]
    print("by vega: {:.2f} s and {:.2f} s".format(*by_vega))


def main() -> None:
    history, chain = read_prices(SAMPLES / "sp500_1999-2018.csv"), read_chain(SAMPLES / "spx_calls_2002-04-18.csv")
    returns = np.random.default_rng(0).choice(np.diff(np.log(history.closes)), 10 * history.closes.size)
    longer = History(history.dates[0] + np.arange(returns.size), np.exp(np.cumsum(returns)))
    once = seconds(lambda: fit_history(history))
    print(f"fit_history: {once:.2f} s with a drift, {seconds(lambda: fit_history(history, drift=False)):.2f} s without")
    print(f"ten times the rows take {seconds(lambda: fit_history(longer)) / once:.1f} times as long")
    print(f"calibrate: {seconds(lambda: calibrate(chain)):.2f} s")
    time_large_chains()
