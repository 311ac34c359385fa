"""An audit's finding in words: first what was measured, then its cause and its cure, and then how sure that is."""

import numpy as np

from vgcore.arrays import Array
from vgcore.auditing.evidence import HARMLESS, Evidence, rms
from vgcore.auditing.hypotheses import Hypothesis, Words, run
from vgcore.auditing.search import Trial
from vgcore.tuning.cases import Cases
from vgcore.wording import brief

FEW = 4
USUAL_DAMPING = 10  # hardly anyone takes a larger α
_CERTAINTY = {
    "sure": "This is sure: it gives {fit}, and nothing else that was tried comes near.",
    "likely": "This is likely, but not sure: it gives {fit}, though chance or another slip could do as much.",
    "unsure": "It gives {fit}.",
}


def capitalised(clause: str) -> str:
    """Return a clause with a capital, unless it starts with a Greek letter."""
    return clause[0].upper() + clause[1:] if clause[:1].isascii() else clause


def headline(words: list[Words]) -> str:
    """Return the finding and its cure in one sentence, and one more for a second slip."""
    first, *more = (f"{one.measured}: {one.fault}; {one.cure}." for one in words)
    return " ".join([capitalised(first), *(f"On top of that, {one}" for one in more)])


def _closely(evidence: Evidence, left: Array) -> str:
    if evidence.noisy:
        return "to within the noise that you state"
    is_exact = np.all(np.abs(left) <= 2 * evidence.half_unit + 1e-13 * evidence.spot)
    return "to every digit given" if is_exact else f"to within {brief(float(np.abs(left).max()), 1)}"


def _noise(trial: Trial) -> str:
    size, paths = f"noise of about {brief(float(rms(trial.left)), 2)}", trial.leftover.paths
    if not paths:
        return size
    which = "that all strikes share" if trial.leftover.sort == "shared paths" else "drawn afresh for each price"
    return f"{size}, as from a simulation of about {float(f'{paths:.1g}'):,.0f} paths {which}"


def of_noise(trial: Trial) -> Words:
    """Return the words for errors that scatter with no bias."""
    measured = f"the errors are {_noise(trial)}"
    if trial.leftover.paths:
        return Words(
            measured, "they show no bias", "take four times the paths to halve them", {"paths": trial.leftover.paths}
        )
    cause = "they show no bias, as from a quadrature that has not converged, or a ripple between far-apart strikes"
    return Words(measured, cause, "use more nodes or terms, and see whether they shrink")


def certainty(level: str, evidence: Evidence, trial: Trial, left: Array) -> str:
    """Say how closely a finding gives the prices, and how sure it is."""
    if trial.names == ("noise",):
        doubt = "This is likely, but not sure: a small slip could hide in it."
        return "No slip that was tried shows through it, though a small one could." if level == "sure" else doubt
    prices = "the price" if evidence.prices.size == 1 else "the prices"
    share = float(rms(left) / rms(evidence.errors))
    if evidence.covers(left):
        fit = _closely(evidence, left)
    elif "paths" in trial.leftover.sort:
        fit = f"but for {_noise(trial)}"
    else:
        fit = f"but for {'under 0.1%' if share < 1e-3 else f'{100 * share:.2g}%'} of the error"
    return _CERTAINTY[level].format(fit=f"{prices} {fit}")


def _further_options(cases: Cases) -> Cases:
    """Return options with round strikes and maturities, around the first of some."""
    spot, maturity = cases.row("spot")[0], cases.maturity[0]
    strikes = [float(f"{spot * share:.2g}") for share in (0.5, 0.7, 0.85, 1.0, 1.2, 1.5)]
    grid = np.meshgrid(strikes, [maturity, *(time for time in (0.25, 2.0) if time != maturity)])
    return cases.take(np.zeros(grid[0].size, int)).with_inputs(strike=grid[0].ravel(), maturity=grid[1].ravel())


def rivals(cases: Cases, hypotheses: list[Hypothesis], words: list[Words]) -> str:
    """Name the other explanations that fit, and the further price that would best tell the first from one of them."""
    further = _further_options(cases)
    first, *rest = prices = run(hypotheses, further)
    gaps = np.where(np.abs(prices).max(axis=0) < 1e100, np.abs(first - np.array(rest)), 0.0)
    weighted = gaps * np.where(further.maturity == cases.maturity[0], 3, 1)
    rival, row = np.unravel_index(np.argmax(weighted), gaps.shape)
    others = "; or ".join(f"{one.measured}: {one.fault}" for one in words[1:])
    if not gaps[rival, row] > HARMLESS * cases.row("spot")[0]:
        return f"These prices fit as well if {others}. Only prices under another model or market can decide."
    return (
        f"These prices fit as well if {others}. The {further.kind[row]} at K = {brief(further.strike[row], 6)} and "
        f"T = {brief(further.maturity[row])} would settle it: it would be {brief(first[row], 5)} if {words[0].fault}, "
        f"and {brief(rest[rival][row], 5)} if {words[rival + 1].fault}."
    )


def agreement(evidence: Evidence) -> str:
    """Return the sentence for prices that are right."""
    one = evidence.errors.size == 1
    opening = "The price agrees with the exact one" if one else "The prices agree with the exact ones"
    if evidence.covers(evidence.errors):
        return f"{opening} {_closely(evidence, evidence.errors)}."
    if evidence.covers(evidence.errors, HARMLESS):
        return f"{opening} to a millionth of the spot."
    return (
        f"{opening} only if {'it was' if one else 'they were'} rounded to one decimal. "
        f"Otherwise there is an error of {np.abs(evidence.errors).max():.2g}, so give more digits."
    )


def nothing_found(evidence: Evidence, shift: Words | None, nearest: tuple[Words, float] | None) -> tuple[str, str]:
    """Return a headline and advice for errors that no slip explains.

    `shift` describes them if they are one constant. `nearest` is the slip that came nearest, and the share it leaves.
    """
    errors, cases = evidence.errors, evidence.cases
    if errors.size == 0:
        return "There is nothing to explain: no price is a finite number under a model that has a price.", ""
    if shift:
        return headline([shift]), "Prices at another spot would settle it, since aliasing grows with the spot."
    worst = brief(float(np.abs(errors).max()), 2)
    opening = (
        f"The error of {worst} is unexplained" if errors.size == 1 else f"The errors, of up to {worst}, are unexplained"
    )
    opening += f": no slip that was tried fits{', and they are beyond the noise that you state' * evidence.noisy}."
    off = np.count_nonzero(np.abs(errors) > evidence.rounding)
    if errors.size >= FEW and off <= errors.size / FEW:
        return (
            opening,
            f"Only {off} of the {errors.size} {'is' if off == 1 else 'are'} off, so check how the rows were copied.",
        )
    advice = ["Check that both sides have the same σ, ν, θ, rate, dividend and day count."]
    if nearest:
        advice.insert(
            0, f"The nearest is that {nearest[0].measured}, but that leaves {100 * nearest[1]:.2g}% of the error."
        )
    if (ceiling := float(np.min(cases.model.alpha_max))) < USUAL_DAMPING and rms(errors) > rms(cases.exact) / 2:
        advice.append(f"If the pricer is Carr-Madan's, its α must be well below α_max = {ceiling:.3g}.")
    deep = [
        brief(float(f"{cases.row('spot')[0] * share:.1g}")) for share in ((3, 4) if cases.is_put[0] else (0.2, 0.3))
    ]
    later = brief(float(np.ceil(max(2 * cases.maturity[0], 4 * cases.row("nu")[0]))))
    advice.append(
        f"Prices at K = {deep[0]} and {deep[1]} would show the forward and the discount alone, and prices at "
        f"T = {later} would be free of truncation."
    )
    return opening, " ".join(advice)
