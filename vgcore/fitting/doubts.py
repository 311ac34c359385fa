"""The warnings about a fit to quotes, as sentences."""

import numpy as np

from vgcore.fitting.expiries import FEWEST_ALONE, Fitted
from vgcore.fitting.misfit import POINT, Verdict, rms
from vgcore.fitting.search import Solution

# A quote that breaks a bound by less than this share of the spot has only been rounded.
_ROUNDING = 1e-4
# A quote is wide if half its spread is over this share of its volatility.
_WIDE = 0.2
# σ has collapsed if it gives less than this share of the variance, σ² + θ²ν.
_COLLAPSED = 0.01


def at_worst_expiry(verdict: Verdict, name: str) -> str:
    """Return a phrase that gives the error at the worst expiry, and calls that expiry `name`."""
    error = verdict.expiries[verdict.worst].error
    excused = any(each.error > error for each in verdict.expiries.values())
    phrase = f"by {error / POINT:.2f} at {name}"
    return f"{phrase}, the worst expiry that wide spreads do not excuse" if excused else phrase


def poor_fit(verdict: Verdict) -> list[str]:
    """Return a warning if the fit is poor, with the size of the error and what to try."""
    if not verdict.poor:
        return []
    size = f"The fit is poor: between 5 and 95 delta it misses by {verdict.overall.error / POINT:.2f} volatility points"
    if len(verdict.expiries) == 1:
        return [f"{size}. Look for stale quotes, a wrong forward or early exercise."]
    return [
        f"{size}, and {at_worst_expiry(verdict, f'T = {verdict.worst:.3g}')}. "
        "One model has the same volatility at every maturity and a skew that fades at a fixed rate, which markets "
        "seldom do. Fit each expiry alone to tell that limit from bad quotes."
    ]


def about_quotes(fitted: Fitted) -> list[str]:
    """Return warnings if the quotes are too few, are all far from the money, or break the no-arbitrage bounds."""
    quotes, smile = fitted.weighted.quotes, fitted.weighted.smile
    impossible = fitted.used & smile.no_volatility & (np.abs(fitted.residuals) > _ROUNDING * quotes.spot)
    doubts = []
    if fitted.used.sum() < FEWEST_ALONE:
        doubts.append("Three parameters can meet almost any three quotes, so a small error says little.")
    if not fitted.verdict.expiries:
        doubts.append("No quote lies between 5 and 95 delta, so the fit cannot be judged. Check the spot and the rate.")
    if impossible.any():
        doubts.append(
            f"No model can meet {impossible.sum():,} of the quotes, which break the no-arbitrage bounds. They pull "
            "the fit all the same. Weights by vega leave them out."
        )
    return doubts


def wide_quotes(fitted: Fitted) -> list[str]:
    """Return a warning if most of a poor fit's error is at quotes with wide spreads."""
    misfit = fitted.misfit
    wide, squares = misfit.band > _WIDE * misfit.volatility, misfit.error**2
    if not fitted.verdict.poor or squares[wide].sum() <= squares.sum() / 2:
        return []
    cure = "" if fitted.weighted.weights == "spread" else " Weights by spread discount the wide ones."
    rest = "" if wide.all() else f" On the others it is {rms(misfit.error[~wide]) / POINT:.2f} points."
    where = f"Most of that error is at {wide.sum():,} of the quotes, with spreads too wide to trust their mids."
    return [f"{where}{rest}{cure}"]


def about_search(solution: Solution) -> list[str]:
    """Return warnings if the search ended on a bound, did not converge, or ended with σ near 0."""
    names = ("The drift correction ω, which sets θ," if name == "ω" else name for name in solution.at_bounds)
    doubts = [f"{name} ended on the limit of the search, so the quotes do not determine it." for name in names]
    model = solution.model
    if "σ" not in solution.at_bounds and model.sigma**2 < _COLLAPSED * model.moments(1.0).variance:
        doubts.append("σ has collapsed: θ gives nearly all the variance, so the price can only jump one way.")
    if not solution.converged:
        doubts.append("The search stopped before it came to rest: other parameters fit about as well.")
    return doubts
