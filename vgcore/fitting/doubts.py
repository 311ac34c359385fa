"""The reasons to doubt a fit to quotes, as sentences."""

import numpy as np

from vgcore.fitting.expiries import FEWEST_ALONE, Fitted
from vgcore.fitting.misfit import POINT, Verdict
from vgcore.fitting.search import Solution

# A quote that breaks a bound by less than this share of the spot has only been rounded.
_ROUNDING = 1e-4
# A quote is wide if half its spread is over this share of its volatility.
_WIDE = 0.2


def poor_fit(verdict: Verdict) -> list[str]:
    """That one model misses the quotes, by how much, and what to try."""
    if not verdict.poor:
        return []
    size = f"The fit is poor: between 5 and 95 delta it misses by {verdict.overall.error / POINT:.2f} volatility points"
    if len(verdict.expiries) == 1:
        return [f"{size}. Look for stale quotes, a wrong forward or early exercise."]
    return [
        f"{size}, and by {verdict.expiries[verdict.worst].error / POINT:.2f} at T = {verdict.worst:.3g}. "
        "One model has the same volatility at every maturity and a skew that fades at a fixed rate, which markets "
        "seldom do. Fit each expiry alone to tell that limit from bad quotes."
    ]


def about_quotes(fitted: Fitted) -> list[str]:
    """What the quotes cannot tell, and those that no model can meet."""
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
    """That a poor fit owes most of its error to quotes whose mids say little."""
    misfit = fitted.misfit
    wide, squares = misfit.band > _WIDE * misfit.volatility, misfit.error**2
    if not fitted.verdict.poor or squares[wide].sum() <= squares.sum() / 2:
        return []
    cure = "" if fitted.weighted.weights == "spread" else " Weights by spread discount them."
    return [f"Most of that error is at {wide.sum():,} of the quotes, with spreads too wide to trust their mids.{cure}"]


def about_search(solution: Solution) -> list[str]:
    """Where the search did not end at a minimum."""
    doubts = [
        f"{name} ended on the limit of the search, so the quotes do not determine it." for name in solution.at_bounds
    ]
    if not solution.converged:
        doubts.append("The search stopped before it came to rest: other parameters fit about as well.")
    return doubts
