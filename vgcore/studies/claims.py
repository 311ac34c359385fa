"""The claims of Itkin's paper, each tested by a measurement. Every verdict is computed."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from vgcore import FRFT, Adaptive, BlackScholesWise, CarrMadan, Lewis, Market, VarianceGamma, price
from vgcore.methods import METHODS, GridMethod, Method
from vgcore.numerics.arrays import Array, Flags
from vgcore.studies.convergence import absolute_error, fitted_slope, gaps_across_strikes, resize
from vgcore.studies.singularities import line_integrand
from vgcore.studies.timing import PAPER_CASES, STRIP, time_strip, timing_table
from vgcore.wording import brief

CENT = 0.01
PAPER_MARKET = Market(100.0)
PAPER_STRIKES = 100 * STRIP
CASE_1 = VarianceGamma(*PAPER_CASES[0][:3])
NEAR_BLACK_SCHOLES = VarianceGamma(0.1, 0.1, 0.1)


class Verdict(NamedTuple):
    """What was measured, with the test applied to it, and whether the claim passes that test."""

    measured: str
    holds: Flags


def _plane(sigma: float) -> VarianceGamma:
    """Return the valid models on a 21 × 11 grid, with θ from −2 to 2 and ν from 0.05 to 1."""
    theta, nu = np.meshgrid(np.linspace(-2, 2, 21), np.linspace(0.05, 1, 11))
    valid = VarianceGamma(sigma, nu, theta).alpha_max > 1e-9
    return VarianceGamma(sigma, nu[valid], theta[valid])


def _errors(model: VarianceGamma, method: Method, maturity: float = 1.0) -> Array:
    return np.nan_to_num(absolute_error(model, PAPER_MARKET, 90.0, maturity, method), nan=np.inf)


def _worst(model: VarianceGamma, method: Method, maturity: float = 1.0) -> float:
    return float(_errors(model, method, maturity).max())


def _blows_up() -> Verdict:
    share = np.mean(_errors(_plane(1.0), CarrMadan(alpha=3)) > 1)
    return Verdict(f"At σ = 1, T = 1 and α = 3, {share:.0%} of a (θ, ν) grid is off by more than 1.", share > 0)


def _fault_in_integral() -> Verdict:
    model = VarianceGamma(1, 0.5, -1)
    errors = [_worst(model, kind(alpha=3)) for kind in (CarrMadan, FRFT, Adaptive)]
    text = "At σ = 1, ν = 0.5, θ = −1 and α = 3 the three are off by {}, {} and {}."
    return Verdict(text.format(*map(brief, errors)), min(errors) > 1)


def _cannot_be_used() -> Verdict:
    model = _plane(1.0)
    alpha = np.minimum(model.alpha_max / 2, 3)
    worst = _worst(model, CarrMadan(alpha, 2**22, 2 ** np.floor(np.log2(alpha / 20)), "trapezoid"))
    text = f"On that same grid, with α at most α_max/2 and η to match, its worst error is {brief(worst)}."
    return Verdict(text, worst > CENT)


def _needs_maturity() -> Verdict:
    short, long = (_worst(VarianceGamma(0.01, 0.5, 1.9), Adaptive(alpha=3), maturity) for maturity in (0.02, 1.0))
    text = f"Past α_max (σ = 0.01, ν = 0.5, θ = 1.9) the integral is off by {brief(short)} at T = 0.02 and by "
    return Verdict(f"{text}{brief(long)} at T = 1. α_max does not depend on T.", short < CENT < long)


def _works_everywhere(method: Method) -> Verdict:
    worst = max(_worst(_plane(sigma), method) for sigma in (0.1, 0.5, 1.0))
    text = f"Its worst error over (θ, ν) at σ = 0.1, 0.5 and 1 is {brief(worst)}; we allow a cent."
    return Verdict(text, worst < CENT)


def _agree() -> Verdict:
    model = VarianceGamma(0.2, 0.1, -0.33)
    first, second = (
        price(model, PAPER_MARKET, PAPER_STRIKES, 0.5, method=method).price for method in (CarrMadan(), Lewis())
    )
    gap = np.median(np.abs(first - second))
    return Verdict(f"The median gap over 160 strikes is {brief(gap)}, at α = 1.5 and η = 0.25.", 1e-8 < gap < 1e-6)


def _decays_exponentially() -> Verdict:
    decades = [np.geomspace(start, 10 * start, 5) for start in (1e3, 1e4)]
    near, far = (fitted_slope(u, line_integrand(CASE_1, PAPER_MARKET, 90.0, 1.0, Lewis(), u)) for u in decades)
    text = f"In case 1 its log-log slope is {brief(near)} from u = 10³ and {brief(far)} from 10⁴."
    return Verdict(f"{text} An exponential would steepen tenfold.", far / near > 5)


def _second_order() -> Verdict:
    u = np.geomspace(1e-4, 1e-3, 5)
    gap = NEAR_BLACK_SCHOLES.characteristic_function(u, 1.0) - np.exp(-0.005 * u * (u + 1j))
    order = fitted_slope(u, gap)
    return Verdict(f"At σ = ν = θ = 0.1 the difference grows like u to the power {brief(order)}.", order > 1.5)


def _epsilon_is_better() -> Verdict:
    printed, limit, epsilon = (
        _worst(NEAR_BLACK_SCHOLES, BlackScholesWise(at_zero=choice)) for choice in ("printed", "limit", "epsilon")
    )
    text = f"The error is {brief(printed)} with the printed limit, {brief(limit)} with the true one and "
    return Verdict(f"{text}{brief(epsilon)} at ε. We ask ε to beat the true limit twofold.", 2 * epsilon < limit)


def _time_ratio(slow: GridMethod, quick: GridMethod, low: float, high: float) -> Verdict:
    first, second = (time_strip(CASE_1, PAPER_MARKET, 1.0, method, repeats=15).seconds for method in (slow, quick))
    text = f"On case 1, {slow.label} takes {first / second:.1f} times as long as {quick.label}"
    if slow.grid.n != quick.grid.n:
        text += f", with {slow.grid.n} nodes against {quick.grid.n}: at this size, Python's fixed costs dominate"
    return Verdict(f"{text}. We accept {low:g} to {high:g}.", low <= first / second <= high)


def _nodes_needed(method: GridMethod) -> int:
    sizes = np.round(2 ** np.arange(6, 13.1, 0.25))
    errors = np.max(absolute_error(CASE_1, PAPER_MARKET, PAPER_STRIKES, 1.0, resize(method, sizes[:, None])), axis=1)
    return int(sizes[np.argmax(errors < 1e-4)])


def _converges_faster() -> Verdict:
    lewis, wise = _nodes_needed(Lewis()), _nodes_needed(BlackScholesWise())
    text = f"To reach 1e−4 on case 1 at η = 0.1, Lewis needs n = {lewis} and Black-Scholes-wise n = {wise}."
    return Verdict(f"{text} We accept a ratio from 2.", lewis >= 2 * wise)


def _best_at_small_n() -> Verdict:
    methods = (CarrMadan(), Lewis(), BlackScholesWise())
    gaps = [
        np.abs(gaps_across_strikes(CASE_1, PAPER_MARKET, PAPER_STRIKES, 1.0, method)[0][0]).max() for method in methods
    ]
    text = "On case 1, n = 256 is off n = 8192 by {}, against {} (Lewis) and {} (Black-Scholes-wise)."
    text += " Its default η is larger, so its cut lies further out."
    return Verdict(text.format(*map(brief, gaps)), gaps[0] == min(gaps))


def _vgps_is_worst(measure: str) -> Verdict:
    table = timing_table(("closed_form", "two_probabilities", "carr_madan", "time_value"))
    if measure == "time":
        scores = {key: sum(run.seconds for run in runs) for key, runs in table.items()}
        listed = ", ".join(f"{METHODS[key].label} {1000 * score:.1f} ms" for key, score in scores.items())
    else:
        scores = {key: runs[3].error for key, runs in table.items()}
        listed = ", ".join(f"{METHODS[key].label} {brief(score)}" for key, score in scores.items())
    return Verdict(f"{listed}.", scores["two_probabilities"] == max(scores.values()))


CLAIMS: dict[str, Callable[[], Verdict]] = {
    "Carr-Madan blows up for some model parameters.": _blows_up,
    "FFT, FRFT and adaptive integration all fail, so the fault is in the integral.": _fault_in_integral,
    "Carr-Madan cannot be used with this model.": _cannot_be_used,
    "The singularity arises only at longer maturities.": _needs_maturity,
    "Lewis's method works for any parameters.": lambda: _works_everywhere(Lewis()),
    "The Black-Scholes-wise method works for any parameters.": lambda: _works_everywhere(BlackScholesWise()),
    "Where Carr-Madan works, it is within about 1e-7 of Lewis.": _agree,
    "Lewis's integrand decays exponentially.": _decays_exponentially,
    "The Black-Scholes-wise difference is of second order in u.": _second_order,
    "At u = 0, a small ε does better than the limit.": _epsilon_is_better,
    "FRFT is 8 to 10 times faster than FFT.": lambda: _time_ratio(CarrMadan(), FRFT(), 6, 13),
    "Lewis is as fast as Carr-Madan.": lambda: _time_ratio(Lewis(), CarrMadan(), 0.6, 1.5),
    "Black-Scholes-wise costs two Lewis runs.": lambda: _time_ratio(BlackScholesWise(), Lewis(), 1.5, 3),
    "Black-Scholes-wise converges three times faster than Lewis (Sepp).": _converges_faster,
    "Carr-Madan does best at small n.": _best_at_small_n,
    "Two probabilities (VGPS) is the slowest over the four cases.": lambda: _vgps_is_worst("time"),
    "Two probabilities (VGPS) is the least accurate in case 4.": lambda: _vgps_is_worst("error"),
}
