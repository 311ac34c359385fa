"""Exact surfaces under the other models, beside the peers that price them, with ratios taken in one run."""

from collections.abc import Callable
from itertools import product
from statistics import median
from time import perf_counter

import foureng
import numpy as np
import pyfeng
import QuantLib

import vgcore
from benchmarks.released import checkout, load
from vgcore import CGMY, NIG, Bates, Heston, Kou, Lewis, Market, Merton, Model, price
from vgcore.numerics.arrays import Array

STRIKES, DAYS = np.linspace(60, 140, 41), np.linspace(36, 730, 41).round().astype(int)
MATURITIES, ROUNDS = DAYS / 365, 7
Pricer = Callable[[list[float]], Array]


def ours(kind: type[Model]) -> Pricer:
    return lambda values: np.asarray(price(kind(*values), Market(100.0), STRIKES, MATURITIES[:, None]).price)


def quantlib(values: list[float]) -> Array:
    """Heston's or Bates's engine at its defaults. The options are built beforehand, so only their pricing is timed."""
    flat = QuantLib.YieldTermStructureHandle(QuantLib.FlatForward(TODAY, 0.0, QuantLib.Actual365Fixed()))
    terms = flat, flat, QuantLib.QuoteHandle(QuantLib.SimpleQuote(100.0)), *values
    if len(values) == len(Heston.example):
        engine = QuantLib.AnalyticHestonEngine(QuantLib.HestonModel(QuantLib.HestonProcess(*terms)))
    else:
        engine = QuantLib.BatesEngine(QuantLib.BatesModel(QuantLib.BatesProcess(*terms)))
    prices = []
    for option in OPTIONS:
        option.setPricingEngine(engine)
        prices.append(option.NPV())
    return np.reshape(prices, (DAYS.size, STRIKES.size))


TODAY = QuantLib.Settings.instance().evaluationDate
OPTIONS = [
    QuantLib.VanillaOption(
        QuantLib.PlainVanillaPayoff(QuantLib.Option.Call, strike), QuantLib.EuropeanExercise(TODAY + int(days))
    )
    for days in DAYS
    for strike in STRIKES
]


def by_pyfeng(make: Callable[..., pyfeng.HestonFft]) -> Pricer:
    return lambda values: np.array([make(*values).price(STRIKES, 100.0, t) for t in MATURITIES])


def by_foureng(name: str, make: Callable[..., object]) -> Pricer:
    markets = [foureng.ForwardSpec(100.0, 0.0, 0.0, t) for t in MATURITIES]
    return lambda values: np.array([foureng.price_strip(name, "cos", STRIKES, one, make(*values)) for one in markets])


PEERS: dict[type[Model], dict[str, Pricer]] = {
    Heston: {
        "QuantLib": quantlib,
        "PyFENG": by_pyfeng(
            lambda v0, kappa, v_bar, xi, rho: pyfeng.HestonFft(v0, vov=xi, rho=rho, mr=kappa, theta=v_bar)
        ),
        "fourier-option-pricer": by_foureng(
            "heston", lambda v0, kappa, v_bar, xi, rho: foureng.HestonParams(kappa, v_bar, xi, rho, v0)
        ),
    },
    Bates: {
        "QuantLib": quantlib,
        "fourier-option-pricer": by_foureng(
            "bates", lambda v0, kappa, v_bar, xi, rho, *jumps: foureng.BatesParams(kappa, v_bar, xi, rho, v0, *jumps)
        ),
    },
    Merton: {"fourier-option-pricer": by_foureng("merton_jd", foureng.MertonJDParams)},
    Kou: {"fourier-option-pricer": by_foureng("kou", foureng.KouParams)},
    NIG: {
        "PyFENG": by_pyfeng(lambda sigma, nu, theta: pyfeng.ExpNigFft(sigma, nu=nu, theta=theta)),
        "fourier-option-pricer": by_foureng("nig", foureng.NigParams),
    },
    CGMY: {
        "PyFENG": by_pyfeng(lambda c, g, m, y: pyfeng.CgmyFft(C=c, G=g, M=m, Y=y)),
        "fourier-option-pricer": by_foureng("cgmy", foureng.CgmyParams),
    },
}


def variance_gamma_against_the_baseline() -> None:
    """Print Variance Gamma's times over those of the last release, which knew no other model, and the largest gap."""
    theta, nu = np.meshgrid(np.linspace(-1, 0.9, 41), np.linspace(0.05, 1, 41))
    works = {"strip": ((0.12, 0.16, -0.33), np.linspace(60, 140, 160), 400), "surface": ((0.25, nu, theta), 90.0, 20)}
    with checkout() as old:
        versions = load(old), vgcore
        for method, (name, (parameters, strikes, rounds)) in product(("Reference", "CarrMadan", "COS"), works.items()):
            times, prices = np.empty((rounds, 2)), [np.zeros(0)] * 2
            for turn, (place, one) in product(range(rounds), enumerate(versions)):
                start, model = perf_counter(), one.VarianceGamma(*parameters)
                prices[place] = one.price(model, one.Market(100.0), strikes, 1.0, method=getattr(one, method)()).price
                times[turn, place] = perf_counter() - start
            ratio, gap = np.median(times[:, 1] / times[:, 0]), np.nanmax(np.abs(prices[1] - prices[0]))
            print(f"Variance Gamma's {name} by {method}: {ratio:.2f} times the baseline's time, and within {gap:.0e}")


def main() -> None:
    variance_gamma_against_the_baseline()
    print("41 strikes by 41 maturities. Errors are against Lewis's sum on a straight line, with 2²¹ nodes 0.04 apart.")
    print(f"{'':34}{'ms':>8}{'worst error':>13}{'times as slow':>15}")
    for kind, peers in PEERS.items():
        pricers, answers = {"vgcore": ours(kind), **peers}, {}
        times: dict[str, list[float]] = {name: [] for name in pricers}
        for turn in range(ROUNDS, -1, -1):
            for name, pricer in pricers.items():
                start = perf_counter()
                answers[name] = pricer([value * (1 + 1e-5 * turn) for value in kind.example])  # so no cache answers
                times[name].append(perf_counter() - start)
        fine = Lewis(n=2**21, eta=0.04)
        exact = np.array([price(kind(*kind.example), Market(100.0), STRIKES, t, method=fine).price for t in MATURITIES])
        for name, own in times.items():
            error, ratio = np.abs(answers[name] - exact).max(), median(np.divide(own, times["vgcore"])[1:])
            print(f"{kind.label + ', ' + name:34}{1000 * median(own[1:]):8.0f}{error:13.0e}{ratio:15.1f}", flush=True)
