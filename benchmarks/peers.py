"""vgcore beside other pricers on the same work, with errors beside times and ratios taken in one run."""

import os
import subprocess
import sys
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from time import perf_counter
from typing import NamedTuple

import numpy as np
import pyfeng
import QuantLib
from foureng import ForwardSpec, VGParams, cos_auto_grid, price_strip, vg_cumulants
from numpy.lib.introspect import opt_func_info

from benchmarks.released import ROOT
from benchmarks.textbook import one_fft
from vgcore import (
    COS,
    FRFT,
    BlackScholesWise,
    CarrMadan,
    GammaMixture,
    Lewis,
    Market,
    Reference,
    VarianceGamma,
    price,
)
from vgcore.methods import Method
from vgcore.numerics.arrays import Array, Numbers

MARKET = Market(100.0)
FOUR = (CarrMadan(), FRFT(), Lewis(), BlackScholesWise())


class Work(NamedTuple):
    """Models and strikes to price at S = 100 and T = 1."""

    sigma: float
    nu: Numbers
    theta: Numbers
    strike: Numbers


def surface(size: int) -> Work:
    theta, nu = np.meshgrid(np.linspace(-1, 0.9, size), np.linspace(0.05, 1, size))
    return Work(0.25, nu, theta, 90.0)


STRIP = Work(0.12, 0.16, -0.33, np.linspace(60, 140, 160))
Pricer = Callable[[Work], Array]


def ours(*methods: Method) -> Pricer:
    def run(work: Work) -> Array:
        model = VarianceGamma(*work[:3])
        return np.array([price(model, MARKET, work.strike, 1.0, method=method).price for method in methods])

    return run


def model_by_model(strip: Callable[[float, float, float, Array], Array]) -> Pricer:
    """A pricer that takes one model at a time, with all of its strikes."""

    def run(work: Work) -> Array:
        strikes = np.atleast_1d(work.strike)
        return np.array([strip(work.sigma, nu, theta, strikes) for nu, theta in np.broadcast(work.nu, work.theta)])

    return run


def quantlib(sigma: float, nu: float, theta: float, strikes: Array) -> Array:
    today = QuantLib.Settings.instance().evaluationDate
    flat = QuantLib.YieldTermStructureHandle(QuantLib.FlatForward(today, 0.0, QuantLib.Actual365Fixed()))
    spot = QuantLib.QuoteHandle(QuantLib.SimpleQuote(100.0))
    engine = QuantLib.VarianceGammaEngine(QuantLib.VarianceGammaProcess(spot, flat, flat, sigma, nu, theta))
    prices = np.full(strikes.size, np.nan)
    for index, strike in enumerate(strikes):
        payoff = QuantLib.PlainVanillaPayoff(QuantLib.Option.Call, strike)
        option = QuantLib.VanillaOption(payoff, QuantLib.EuropeanExercise(today + 365))
        option.setPricingEngine(engine)
        with suppress(RuntimeError):  # its quadrature gives up on some models, which are counted below
            prices[index] = option.NPV()
    return prices


def pyfeng_fft(sigma: float, nu: float, theta: float, strikes: Array) -> Array:
    return pyfeng.VarGammaFft(sigma, nu=nu, theta=theta).price(strikes, 100.0, 1.0)


def foureng_contour(sigma: float, nu: float, theta: float, strikes: Array) -> Array:
    return price_strip("vg", "contour", strikes, ForwardSpec(100.0, 0.0, 0.0, 1.0), VGParams(sigma, nu, theta))


def pyfeng_cos(n: int) -> Pricer:
    def strip(sigma: float, nu: float, theta: float, strikes: Array) -> Array:
        pricer = pyfeng.VarGammaCos(sigma, nu=nu, theta=theta)
        pricer.n_cos = n
        return pricer.price(strikes, 100.0, 1.0)

    return model_by_model(strip)


def foureng_cos(n: int) -> Pricer:
    def strip(sigma: float, nu: float, theta: float, strikes: Array) -> Array:
        terms = ForwardSpec(100.0, 0.0, 0.0, 1.0), VGParams(sigma, nu, theta)
        return price_strip("vg", "cos", strikes, *terms, grid=cos_auto_grid(vg_cumulants(*terms), N=n, L=10))

    return model_by_model(strip)


def race(work: Work, pricers: dict[str, Pricer], repeats: int) -> dict[str, float]:
    """Median times. The pricers take turns, and σ changes each round so that no cache can answer."""
    times: dict[str, list[float]] = {name: [] for name in pricers}
    answers = {}
    for repeat in range(repeats, -1, -1):
        varied = work._replace(sigma=work.sigma * (1 + 1e-5 * repeat))
        for name, pricer in pricers.items():
            start = perf_counter()
            answers[name] = pricer(varied)
            times[name].append(perf_counter() - start)
    exact = ours(GammaMixture())(work).ravel()
    medians = {name: float(np.median(runs[1:])) for name, runs in times.items()}
    print(f"{'':34}{'ms':>10}{'median error':>14}{'worst error':>13}{'no answer':>11}")
    for name, answer in answers.items():
        errors = np.abs(answer.reshape(-1, exact.size) - exact)
        figures = f"{np.nanmedian(errors):14.1e}{np.nanmax(errors):13.1e}{np.isnan(errors).sum():11}"
        print(f"{name:34}{1000 * medians[name]:10.2f}{figures}")
    return medians


def report(label: str, ratio: float, floor: float) -> None:
    print(f"  {label}: {ratio:.1f} times as fast (at least {floor:g}: {'met' if ratio >= floor else 'MISSED'})")


def cos_race(tolerance: float) -> None:
    """Each COS gets the fewest terms, in steps of 8, that keep the whole strip within the tolerance."""
    exact, pricers = ours(GammaMixture())(STRIP), {}
    for name, with_terms in {"vgcore": lambda n: ours(COS(n=n)), "PyFENG": pyfeng_cos, "foureng": foureng_cos}.items():
        n = next(n for n in range(16, 1025, 8) if np.abs(with_terms(n)(STRIP) - exact).max() <= tolerance)
        pricers[f"{name} COS, n = {n}"] = with_terms(n)
    print(f"\nThe strip by COS, to within {tolerance:g}")
    own, *peers = race(STRIP, pricers, repeats=300).items()
    for name, seconds in peers:
        report(f"COS against {name}", seconds / own[1], 1)


def avx512_targets() -> list[str]:
    """The AVX-512 targets that NumPy is using for any function, under the names that this version gives them."""
    current = {loop["current"] for loops in opt_func_info().values() for loop in loops.values()}
    return sorted(name for name in current if name.startswith(("AVX512", "X86_V4")))


def without_avx512() -> None:
    """Run the races again in a process where NumPy leaves AVX-512 alone, as it must on most laptops."""
    targets = avx512_targets()
    if not targets:
        print("\nNumPy uses no AVX-512 here, so those are also the ratios without it.")
        return
    print(f"\n--- Again, with NumPy's {', '.join(targets)} turned off ---", flush=True)
    environment = {**os.environ, "NPY_DISABLE_CPU_FEATURES": " ".join(targets)}
    script = "from benchmarks.peers import races_without_avx512; races_without_avx512()"
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=environment, check=True)


def races_without_avx512() -> None:
    if targets := avx512_targets():
        raise RuntimeError(f"NPY_DISABLE_CPU_FEATURES did not take effect: NumPy still uses {', '.join(targets)}")
    races()


@np.errstate(all="ignore")
def races() -> None:
    pricers = {
        "vgcore Reference": ours(Reference()),
        "vgcore Carr-Madan": ours(CarrMadan()),
        "vgcore, four methods together": ours(*FOUR),
        "one FFT a model": model_by_model(one_fft),
        "QuantLib VarianceGammaEngine": model_by_model(quantlib),
        "PyFENG VarGammaFft": model_by_model(pyfeng_fft),
        "fourier-option-pricer contour": model_by_model(foureng_contour),
    }
    exact, carr_madan, four, plain, quant, feng, _ = pricers
    print("Errors are against the gamma mixture, which shares no formula with a Fourier method.")
    print("\nThe surface: 41 × 41 over (θ, ν)")
    times = race(surface(41), pricers, repeats=5)
    report("exact surface against QuantLib", times[quant] / times[exact], 10)
    report("four surfaces against PyFENG's one", times[feng] / times[four], 12)
    report("Carr-Madan against one FFT a cell", times[plain] / times[carr_madan], 8)

    print("\nThe strip: 160 strikes, slower peers")
    race(STRIP, {name: pricers[name] for name in list(pricers)[4::2]}, repeats=3)
    print("\nThe strip: 160 strikes")
    times = race(STRIP, {name: pricers[name] for name in (exact, carr_madan, feng)}, repeats=300)
    report("exact strip against PyFENG", times[feng] / times[exact], 1)
    report("Carr-Madan strip against PyFENG", times[feng] / times[carr_madan], 2)
    for tolerance in (1e-4, 1e-8):
        cos_race(tolerance)


def main() -> None:
    races()
    tracemalloc.start()
    ours(Reference(), *FOUR)(surface(101))
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    print(f"\nFive 101 × 101 surfaces allocate at most {peak:.0f} MB, {peak / 500:.0%} of the 500 MB allowed.")
    without_avx512()
