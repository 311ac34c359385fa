"""What a reader is told of a puzzle once they have answered. All of it is measured on that puzzle's own errors."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from vgcore.wording import brief, listed
from vgdash.pages.practice.faults import FAULTS, RIGHT
from vgdash.pages.practice.pricer import STRIKES, Pricer, errors, worst
from vgdash.pages.practice.settings import Practice

UNSEEN = 0.05  # of the worst error. A smaller one cannot be told from zero on the chart
LEVEL = 0.9  # errors that all reach this share of the worst look like a level line
FEW_CROSSINGS = 3  # errors that change sign more often than this look like a ripple


def symptom(pricer: Pricer) -> str:
    """Return a sentence on the signs of a pricer's errors, and on where the largest is."""
    error, largest = errors(pricer), worst(pricer)
    if largest <= RIGHT:
        return "Every error is far under a cent."
    signs = np.sign(error[np.abs(error) > UNSEEN * largest])
    crossings, side = np.count_nonzero(np.diff(signs)), "high" if signs[0] > 0 else "low"
    if not crossings and np.abs(error).min() > LEVEL * largest:
        return f"The prices are too {side} by about the same at every strike."
    if not crossings:
        shape = f"The prices are too {side}"
    elif crossings == 1:
        shape = f"The prices are too {side} at low strikes and too {'low' if signs[0] > 0 else 'high'} at high ones"
    elif crossings <= FEW_CROSSINGS:
        shape = "The errors have both signs"
    else:
        shape = "The errors ripple between too high and too low"
    return f"{shape}, and the largest error is at K = {STRIKES[np.abs(error).argmax()]:g}."


def verdict(given: Pricer, answer: str) -> list[str]:
    """Return the paragraphs that follow an answer: whether it fits, the mechanism, and the signs that gave it away."""
    fault, chosen = FAULTS[given.slip], FAULTS[answer]
    paragraphs = [] if chosen is fault else [f"**Not so.** You answered “{chosen.title}”. {chosen.objection(given)}"]
    mechanism = f"**{'Right' if chosen is fault else 'The answer'}: “{fault.title}”.** {fault.mechanism}"
    if given.slip == "inadmissible_alpha":
        mechanism += f" This model's ceiling is α_max = {brief(given.scenario.alpha_max)}."
    outcomes = [one.outcome(given, "it" if n else "the worst error") for n, one in enumerate(fault.predictions[:3])]
    here = listed(outcomes or [f"the worst error is {brief(worst(given), 2)}"])
    return [*paragraphs, mechanism, f"**What gives it away:** {symptom(given)} Here {here}."]


@lru_cache(maxsize=64)
def cures(given: Pricer) -> tuple[str, ...]:
    """Return the moves of the page's controls that bring every price within a cent, the mildest of each kind."""
    found = (next((words for words, pricer in moves.items() if worst(pricer) <= RIGHT), "") for moves in _moves(given))
    return tuple(filter(None, found))


def _moves(given: Pricer) -> Iterator[dict[str, Pricer]]:
    """Yield each kind of move that bears on the fault, as the controls word it, with the pricer that it leads to."""
    fault, alpha = given.slip, given.scenario.alpha
    more, finer = Practice.puzzle_n.options, Practice.puzzle_eta.options
    if mend := FAULTS[fault].mend:
        yield {f"choose “{mend}”": given._replace(slip="sound")}
    if fault in ("truncation", "interpolation"):
        yield {f"press {words}": given.refined(nodes=int(times)) for times, words in more.items()}
    if fault == "aliasing":
        yield {
            f"press {step}" if times == "1" else f"press {step} and {nodes}": given.refined(int(times), int(parts))
            for times, nodes in more.items()
            for parts, step in finer.items()
        }
        yield {f"raise α to {times * alpha:g}": given.changed(alpha=times * alpha) for times in (2, 4)}
    if fault == "inadmissible_alpha":
        yield {f"lower α to {alpha / 2:g}": given.changed(alpha=alpha / 2)}
