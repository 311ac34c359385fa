"""An audit's finding in words: first what was measured, then its cause and its cure, and then how sure that is."""

import numpy as np

from vgcore.auditing.evidence import FEW_VALUES, FLOAT_ERROR, HARMLESS, Evidence, rms
from vgcore.auditing.leftovers import SIMULATIONS
from vgcore.auditing.measurements import Line, find_breaches, straight_errors, straight_prices, stray_rows, volatilities
from vgcore.auditing.slip import Slip, Words
from vgcore.auditing.trials import NAMED, Trial
from vgcore.auditing.verdicts import Explanation, Verdict, decider
from vgcore.cases import Cases
from vgcore.models.option import is_variance_gamma
from vgcore.numerics.arrays import Array, IntArray
from vgcore.wording import brief, capitalised, listed

_USUAL_DAMPING = 10  # hardly anyone takes a larger α
_DEEP_CALLS, _DEEP_PUTS = (0.2, 0.3), (3, 4)  # strikes, as shares of the spot, where an option is nearly a forward
_SMOOTH_MATURITY = 4  # times ν. From there on the integrand dies out fast
_IDENTIFIES = 0.02  # a grid's own settings are given only if they leave less than this share of the error
_FINER = "take a finer step or a wider range, with more nodes or terms"
# A grid's faults in words that fit any method, for errors that do not show which method it is.
_OF_ANY_GRID = {
    "truncation": ("the sum or the integral stops too soon", "take more nodes or terms, or a higher limit"),
    "aliasing": ("the step is too coarse, or the range too narrow", _FINER),
    "too_much_damping": ("the step is too coarse for so fat a tail", f"damp less if you damp, or {_FINER}"),
    "inadmissible_alpha": ("the tail is too fat for the method's settings", f"damp less if you damp, or {_FINER}"),
    "first_weight": ("an end of the sum or the range is wrong", "check the weights and the limits at both ends"),
}
_CERTAINTY = {
    "sure": "This is sure: it gives {fit}, and nothing else that was tried comes near.",
    "likely": "This is likely, but not sure: it gives {fit}, though chance or another slip could do as much.",
    "unsure": "It gives {fit}.",
}


def worded(found: Verdict) -> tuple[str, str]:
    """Return a verdict's headline, and the details that follow it."""
    if found.finding == "agrees":
        return _agreement(found.evidence), ""
    if found.best is None:
        return _nothing_found(found)
    details = _certainty(found.confidence, found.evidence, found.best.trial, found.evidence.errors - found.explained)
    headline = _headline(_words(found.best, found.evidence))
    return headline, f"{details} {_rivals(found)}" if len(found.explanations) > 1 else details


def _words(explanation: Explanation, evidence: Evidence) -> list[Words]:
    trial = explanation.trial
    is_close = rms(trial.left) < _IDENTIFIES * rms(evidence.errors)

    def of_slip(slip: Slip) -> Words:
        if slip.name in _OF_ANY_GRID and not (slip.is_telling and (is_close or trial.is_tight)):
            return Words(f"the errors reach {brief(float(np.abs(evidence.errors).max()), 2)}", *_OF_ANY_GRID[slip.name])
        return slip.words(evidence.cases)

    return [of_slip(slip) for slip in explanation.slips] or [_of_noise(trial, evidence)]


def _headline(words: list[Words]) -> str:
    """Return the finding and its cure in one sentence, and one more for a second slip."""
    first, *more = (f"{one.measured}: {one.fault}; {one.cure}." for one in words)
    return " ".join([capitalised(first), *(f"On top of that, {one}" for one in more)])


def _closely(evidence: Evidence, left: Array) -> str:
    if evidence.noisy:
        return "to within the noise that you state"
    is_exact = np.all(np.abs(left) <= 2 * evidence.half_unit + FLOAT_ERROR * evidence.spot)
    return "to every digit given" if is_exact else f"to within {brief(float(np.abs(left).max()), 1)}"


def _noise(trial: Trial) -> str:
    size, paths = f"noise of about {brief(float(rms(trial.left)), 2)}", trial.leftover.paths
    if not paths:
        return size
    which = "that all strikes share" if trial.leftover.sort == "shared paths" else "drawn afresh for each price"
    return f"{size}, as from a simulation of about {float(f'{paths:.1g}'):,.0f} paths {which}"


def _of_noise(trial: Trial, evidence: Evidence) -> Words:
    """Return the words for errors that scatter with no bias."""
    measured = f"the errors are {_noise(trial)}"
    if trial.leftover.paths or evidence.scatter:
        return Words(measured, "they show no bias", "take four times the paths to halve them")
    cause = "they show no bias, as from a quadrature that has not converged, or a ripple between far-apart strikes"
    return Words(measured, cause, "use more nodes or terms, and see whether they shrink")


def _certainty(level: str, evidence: Evidence, trial: Trial, left: Array) -> str:
    """Say how closely a finding gives the prices, and how sure it is."""
    if trial.names == ("noise",):
        doubt = "This is likely, but not sure: a small slip could hide in it."
        return "No slip that was tried shows through it, though a small one could." if level == "sure" else doubt
    prices = "the price" if evidence.prices.size == 1 else "the prices"
    share = float(rms(left) / rms(evidence.errors))
    if evidence.covers(left):
        fit = _closely(evidence, left)
    elif evidence.is_scatter(left):
        fit = "to within the noise between two calls"
    elif trial.leaves_noise and trial.leftover.sort in SIMULATIONS and trial.leftover.lead >= NAMED:
        fit = f"but for {_noise(trial)}"
    else:
        fit = f"but for {_percent(share)} of the error"
    return _CERTAINTY[level].format(fit=f"{prices} {fit}")


def _percent(share: float) -> str:
    return "under 0.1%" if share < 1e-3 else f"{100 * share:.2g}%"


def _rivals(found: Verdict) -> str:
    """Name the other explanations that fit, and the further price that would best tell the first from one of them."""
    first, *others = (_words(one, found.evidence)[0] for one in found.explanations)
    opening = f"These prices fit as well if {'; or '.join(f'{one.measured}: {one.fault}' for one in others)}."
    if (further := decider(found)) is None:
        return f"{opening} Only prices under another model or market can decide."
    option, (own, rival) = further.option, (brief(price, 5) for price in further.prices)
    return (
        f"{opening} {capitalised(_option(option, 0))} would settle it: it would be {own} if {first.fault}, "
        f"and {rival} if {_words(further.rival, found.evidence)[0].fault}."
    )


def _option(cases: Cases, row: int) -> str:
    kind = "put" if cases.is_put[row] else "call"
    return f"the {kind} at K = {brief(cases.strike[row], 6)} and T = {brief(cases.maturity[row])}"


def _agreement(evidence: Evidence) -> str:
    """Return the sentence for prices that are right."""
    one = evidence.errors.size == 1
    opening = "The price agrees with the exact one" if one else "The prices agree with the exact ones"
    if evidence.covers(evidence.errors):
        return f"{opening} {_closely(evidence, evidence.errors)}."
    if evidence.covers(evidence.errors, HARMLESS):
        return f"{opening} to within {brief(float(np.abs(evidence.errors).max()), 2)}."
    return (
        f"{opening} only if {'it was' if one else 'they were'} rounded to one decimal. "
        f"Otherwise there is an error of {np.abs(evidence.errors).max():.2g}, so give more digits."
    )


def _nothing_found(found: Verdict) -> tuple[str, str]:
    """Return a headline and advice for errors that no slip explains."""
    evidence, errors, cases = found.evidence, found.evidence.errors, found.evidence.cases
    if errors.size == 0:
        return "There is nothing to explain: no price is a finite number under a model that has a price.", ""
    if (strays := stray_rows(evidence, FEW_VALUES)).size:
        return _of_strays(evidence, strays), "A formula or a grid seldom does that, so check how it was copied."
    if found.shift:
        test = "Prices at another spot would settle it, since aliasing grows with the spot."
        return _headline([found.shift.words(cases)]), test
    worst = brief(float(np.abs(errors).max()), 2)
    subject = f"The error of {worst} is" if errors.size == 1 else f"The errors, of up to {worst}, are"
    beyond = ", and they are beyond the noise that you state" if evidence.noisy else ""
    opening = f"{subject} unexplained: no slip that was tried fits{beyond}. {_measured(found)}".strip()
    off = np.count_nonzero(np.abs(errors) > evidence.rounding)
    if errors.size >= FEW_VALUES and off <= errors.size / FEW_VALUES:
        verb = "is" if off == 1 else "are"
        return opening, f"Only {off} of the {errors.size} {verb} off, so check how the rows were copied."
    symbols = ", ".join(one.symbol for one in cases.inputs.declared.values())
    advice = [f"Check that both sides have the same {symbols}, rate, dividend and day count."]
    if found.nearest:
        share = _percent(float(rms(found.nearest.left) / rms(errors)))
        return opening, f"That is a measurement and not a cause, and it leaves {share} of the error. {advice[0]}"
    if (ceiling := float(np.min(cases.option.alpha_max))) < _USUAL_DAMPING and rms(errors) > rms(cases.exact) / 2:
        advice.append(f"If the pricer is Carr-Madan's, its α must be well below α_max = {ceiling:.3g}.")
    shares = _DEEP_PUTS if cases.is_put[0] else _DEEP_CALLS
    deep = " and ".join(brief(float(f"{cases.inputs.spot[0] * share:.2g}")) for share in shares)
    smooth = _SMOOTH_MATURITY * cases.inputs.nu[0] if is_variance_gamma(cases.model) else 0
    later = brief(float(np.ceil(max(2 * cases.maturity[0], smooth))))
    advice.append(f"Prices at K = {deep} would show the forward and the discount alone,")
    return opening, " ".join([*advice, f"and prices at T = {later} would be free of truncation."])


def _of_strays(evidence: Evidence, rows: IntArray) -> str:
    cases, first = evidence.cases, rows[0]
    count = "Only one" if rows.size == 1 else f"Only {rows.size}"
    own, exact = brief(evidence.prices[first], 7), brief(cases.exact[first], 7)
    opening = f"{count} of the {evidence.prices.size:,} prices {'is off:' if rows.size == 1 else 'are off. The first:'}"
    return f"{opening} {_option(cases, first)} is {own}, where the exact price is {exact}."


def _formula_of(line: Line) -> str:
    term = f"{brief(abs(line.slope), 4)}·K"
    return f"{brief(line.level, 4)} {'+' if line.slope > 0 else '−'} {'K' if term == '1·K' else term}"


def _measured(found: Verdict) -> str:
    """Return the most telling thing that can be measured in prices that no slip explains."""
    evidence = found.evidence
    if found.nearest:
        parts = filter(None, (slip.measurement(evidence.cases) for slip in found.nearest.hypothesis))
        return f"{capitalised(listed(list(parts)))}."
    if line := straight_prices(evidence):
        if not np.ptp(evidence.prices):
            return f"Every price is {brief(evidence.prices[0])}, whatever the strike."
        return f"The prices lie on the straight line {_formula_of(line)}, with no time value."
    if line := straight_errors(evidence):
        return f"They lie on the straight line {_formula_of(line)}."
    breaches = find_breaches(evidence)
    if count := np.count_nonzero(np.any(breaches, axis=0)):
        return f"No model could give these prices, since {count:,} of them would allow an arbitrage."
    row, own, exact = volatilities(evidence)
    if not (own > 0 and exact > 0) or brief(own) == brief(exact):
        return ""
    both = f"a volatility of {brief(100 * own)}%, where the exact price implies {brief(100 * exact)}%"
    return f"{capitalised(_option(evidence.cases, row))} implies {both}."
