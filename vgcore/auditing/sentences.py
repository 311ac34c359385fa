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
    fit = _closely(evidence) if best.to_the_digit else f"but for {_percent(best.left)} of the error"
    prices = "the price" if evidence.prices.size == 1 else "the prices"
    fault = re.sub("^[a-z]", lambda letter: letter[0].upper(), best.slip.fault)
    doubt = ", though chance could do as much, so give more prices or digits to be sure" * best.doubtful
    return f"{fault}. That gives {prices} {fit}{doubt}. {best.slip.cure}."


def _closely(evidence: Evidence) -> str:
    return "to within the noise that you state" if evidence.noisy else "to every digit given"


def agreement(evidence: Evidence) -> str:
    """For prices that are right."""
    one = evidence.errors.size == 1
    opening = "The price agrees with the exact one" if one else "The prices agree with the exact ones"
    if evidence.agrees(closely=True):
        return f"{opening} {_closely(evidence)}."
    if evidence.agrees(closely=False):
        return f"{opening} to a millionth of the spot."
    return (
        f"{opening} only if {'it was' if one else 'they were'} rounded to one decimal. "
        f"Otherwise there is an error of {np.abs(evidence.errors).max():.2g}, so give more digits."
    )


def nothing_found(evidence: Evidence, other_inputs: list[str]) -> str:
    """For errors that no slip explains. `other_inputs` are changes of one input that would give the prices."""
    errors = evidence.errors
    if errors.size == 0:
        return "There is nothing to explain: no price is a finite number under a model that has a price."
    if other_inputs:
        return (
            f"These are the exact prices for {', or for '.join(other_inputs)}. Under the inputs given here they are "
            "unexplained, so check that both sides have the same ones, in the same units."
        )
    worst, one = f"{np.abs(errors).max():.2g}", errors.size == 1
    opening = f"The error of {worst} is unexplained" if one else f"The errors, of up to {worst}, are unexplained"
    beyond = ", and they are beyond the noise that you state" * evidence.noisy
    return f"{opening}: no slip that was tried fits{beyond}. {_hint(evidence)}"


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
    if _jump_about(evidence):
        advice = "" if evidence.noisy else " If they come from a simulation, give their standard errors."
        return f"They jump about with the strike, as noise does, or the ripple of a sum that stops too soon.{advice}"
    return inputs


def _jump_about(evidence: Evidence) -> bool:
    """Noise turns at two strikes in three. A smooth error turns once or twice at each maturity."""
    cases = evidence.cases
    order = np.lexsort((cases.strike, cases.maturity, cases.kind))
    alike = (np.diff(cases.maturity[order]) == 0) & (cases.kind[order][1:] == cases.kind[order][:-1])
    steps, inside = np.diff(evidence.errors[order]), alike[1:] & alike[:-1]
    turns = np.count_nonzero(inside & (steps[1:] * steps[:-1] < 0))
    return bool(turns > max(2 * np.count_nonzero(np.diff(inside, prepend=False) & inside), inside.sum() / 3))


def _percent(share: float) -> str:
    return "under 0.1%" if share < 1e-3 else f"{100 * share:.2g}%"
