"""An audit's finding in words."""

import re

import numpy as np

from vgcore.auditing.evidence import Evidence, Match, rms

FEW = 4
USUAL_DAMPING = 10  # hardly anyone takes a larger α
_ALL_ALIKE = 0.02  # errors whose spread is under this share of their size are one offset


def found(evidence: Evidence, matches: list[Match]) -> str:
    """The slip and its cure, or every slip that the prices cannot tell apart."""
    best, *rivals = matches
    if rivals:
        faults = "; or ".join(match.slip.fault for match in matches)
        cures = " ".join(f"({place}) {match.slip.cure}." for place, match in enumerate(matches, 1))
        return (
            f"These prices cannot tell {len(matches)} slips apart: {faults}. "
            f"Prices at other strikes and maturities may decide. The cures: {cures}"
        )
    fit = "to every digit given" if best.to_the_digit else f"but for {_percent(best.left)} of the error"
    prices = "the price" if evidence.prices.size == 1 else "the prices"
    fault = re.sub("^[a-z]", lambda letter: letter[0].upper(), best.slip.fault)
    return f"{fault}. That gives {prices} {fit}. {best.slip.cure}."


def nothing_found(evidence: Evidence, agrees: bool) -> str:
    """For prices that are right, or whose errors no slip explains."""
    errors = evidence.errors
    if errors.size == 0:
        return "There is nothing to explain: no price is a finite number under a model that has a price."
    worst, one = f"{np.abs(errors).max():.2g}", errors.size == 1
    if agrees:
        within = "to every digit given" if evidence.agrees(closely=True) else "to a millionth of the spot"
        return f"{'The price agrees with the exact one' if one else 'The prices agree with the exact ones'} {within}."
    opening = f"The error of {worst} is unexplained" if one else f"The errors, of up to {worst}, are unexplained"
    return f"{opening}: no slip that was tried fits. {_hint(evidence)}"


def _hint(evidence: Evidence) -> str:
    errors, inputs = evidence.errors, "Check that both sides have the same σ, ν, θ, rate, dividend and day count."
    off = np.count_nonzero(np.abs(errors) > evidence.rounding)
    ceiling = float(np.min(evidence.cases.model.alpha_max))
    if ceiling < USUAL_DAMPING and rms(errors) > rms(evidence.cases.exact) / 2:
        inputs += f" If the pricer is Carr-Madan's, its α must be well below α_max = {ceiling:.3g}."
    if errors.size < FEW:
        return f"{inputs} Prices at more strikes can show a fault of the grid."
    if off <= errors.size / FEW:
        return f"Only {off} of the {errors.size} {'is' if off == 1 else 'are'} off, so check how the rows were copied."
    if rms(errors - errors.mean()) <= _ALL_ALIKE * rms(errors):
        return "All are off by about the same amount, as with aliasing, but no usual α and η give that amount."
    in_order = errors[np.lexsort((evidence.cases.strike, evidence.cases.maturity))]
    if rms(np.diff(in_order)) > rms(errors - errors.mean()):
        return "They jump about from strike to strike, as noise does, or the ripple of a sum that stops too soon."
    return inputs


def _percent(share: float) -> str:
    return "under 0.1%" if share < 1e-3 else f"{100 * share:.2g}%"
