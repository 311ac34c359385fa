"""From the hypotheses that were tried to what an audit reports."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from vgcore.arrays import Array
from vgcore.auditing import sentences
from vgcore.auditing.evidence import HARMLESS, Evidence, rms
from vgcore.auditing.formula import RARE
from vgcore.auditing.hypotheses import Hypothesis, Slip, Words, free_numbers, run
from vgcore.auditing.leftovers import NOISES
from vgcore.auditing.search import JUDGED, NAMED, SURE, Trial, margin, search

MOST_CANDIDATES = 4
ENOUGH_FOR_NOISE = 9  # prices. Fewer must look much more like noise than like a curve
NEAREST = 0.25  # a slip that does not fit is mentioned if it leaves less than this share of the error


class Verdict(NamedTuple):
    """The parts of an `Audit` that follow from the search. `hypothesis` is the pricer that it found."""

    finding: str
    headline: str
    details: str
    explained: Array
    confidence: str = "unsure"
    findings: tuple[str, ...] = ()
    candidates: tuple[str, ...] = ()
    settings: Mapping[str, float | str] = {}
    hypothesis: Hypothesis = ()


def verdict(evidence: Evidence, *, searches: bool = True, only_grids: bool = False) -> Verdict:
    """Return what explains some prices. Unless it `searches`, whatever does not agree is unexplained.

    With `only_grids`, the formula is known to be right.
    """
    errors, nothing = evidence.errors, np.zeros(evidence.errors.size)
    live = evidence.take(evidence.cases.maturity > 0)
    trials = search(live, only_grids=only_grids) if searches and not live.covers(live.errors) else []
    agrees = errors.size > 0 and (evidence.covers(errors, HARMLESS) or evidence.agrees_if_coarse)
    named = [trial for trial in trials if trial.names]
    if named and _lead(trials, named[0]) >= _least_lead(live, named[0]):
        found = _of_slips(evidence, trials, [trial for trial in named if trial.cost < named[0].cost + NAMED])
        is_borne_out = evidence.covers(errors - found.explained) or rms(errors - found.explained) < 0.1 * rms(errors)
        if not agrees or (found.finding != "noise" and is_borne_out and found.confidence == "sure"):
            return found
    if agrees:
        return Verdict("agrees", sentences.agreement(evidence), "", nothing, "sure")
    if trials and _could_be_noise(live):
        as_they_are = next(trial for trial in trials if not trial.hypothesis)
        return _of_slips(evidence, trials, [as_they_are._replace(names=("noise",), is_tight=False)])
    return Verdict("unexplained", *sentences.nothing_found(evidence, *_hints(live, trials)), nothing)


def _could_be_noise(evidence: Evidence) -> bool:
    """Return whether many errors show neither a bias nor a likeness to their neighbours, by two standard errors."""
    errors = evidence.errors[np.lexsort((evidence.cases.strike, evidence.cases.maturity))]
    if errors.size < ENOUGH_FOR_NOISE or np.median(np.abs(errors)) < 0.3 * rms(errors):
        return False
    scaled = errors / rms(errors)
    return bool(max(abs(scaled.mean()), abs(np.mean(scaled[1:] * scaled[:-1]))) < 2 / np.sqrt(errors.size))


def _lead(trials: list[Trial], best: Trial) -> float:
    """Return by how many nats a trial beats the best description that explains nothing."""
    is_noise = best.names == ("noise",)
    others = (
        one for one in trials if not (one.names or one.includes(best) or (is_noise and one.leftover.sort in NOISES))
    )
    return min((one.cost for one in others), default=np.inf) - best.cost


def _least_lead(evidence: Evidence, best: Trial) -> float:
    """Return the lead that a finding needs. One usual slip that gives every digit is named even if chance might."""
    if best.names == ("noise",) and evidence.prices.size >= ENOUGH_FOR_NOISE:
        return 0.0
    is_usual = not free_numbers(best.hypothesis) and sum(slip.rarity for slip in best.hypothesis) < RARE
    return -NAMED if is_usual and best.hypothesis and evidence.sample(JUDGED).covers(best.left) else NAMED


def _by_size(evidence: Evidence, hypothesis: Hypothesis) -> list[Slip]:
    """Return the slips that matter, the one whose removal would change the prices most first."""
    some, slips = evidence.sample(JUDGED), [slip for slip in hypothesis if slip.words]
    whole, *without = run([hypothesis, *(tuple(s for s in hypothesis if s is not slip) for slip in slips)], some.cases)
    effects = sorted(zip(slips, without, strict=True), key=lambda pair: (not pair[0].name, -rms(pair[1] - whole)))
    return [slip for place, (slip, rest) in enumerate(effects) if not place or not some.covers(rest - whole, HARMLESS)]


def _words(evidence: Evidence, trial: Trial, slips: list[Slip]) -> list[Words]:
    said = [slip.words(slip.values, evidence.cases) for slip in slips if slip.words]
    return said or [sentences.of_noise(trial)]


def _of_slips(evidence: Evidence, trials: list[Trial], close: list[Trial]) -> Verdict:
    """Return the verdict for the best of some trials that are about as good as each other."""
    by_name: dict[str, tuple[Trial, list[Slip]]] = {}
    for trial in close[: 3 * MOST_CANDIDATES]:
        slips = _by_size(evidence, trial.hypothesis)
        by_name.setdefault(slips[0].name if slips else "noise", (trial, slips))
    (best, slips), *others = list(by_name.values())[:MOST_CANDIDATES]
    words = _words(evidence, best, slips)
    explained = run([best.hypothesis], evidence.cases)[0] - evidence.cases.exact
    left = evidence.errors - explained
    # The search saw only a sample, so a row that it did not see may still contradict it.
    is_tight = best.is_tight and np.abs(left).max() <= 30 * np.abs(best.left).max() + 2 * evidence.rounding.max()
    is_sure = is_tight and margin(trials) >= SURE and (best.leftover.sort != "scatter" or bool(best.hypothesis))
    level = "unsure" if others else "sure" if is_sure else "likely"
    details = sentences.certainty(level, evidence, best, left)
    if others:
        said = [words[0], *(_words(evidence, *other)[0] for other in others)]
        details += " " + sentences.rivals(
            evidence.cases, [best.hypothesis, *(one.hypothesis for one, _ in others)], said
        )
    findings = tuple(dict.fromkeys(slip.name for slip in slips if slip.name)) or ("noise",)
    settings = {name: value for one in words[::-1] for name, value in one.settings.items()}
    candidates = tuple(by_name)[:MOST_CANDIDATES]
    return Verdict(
        findings[0],
        sentences.headline(words),
        details,
        explained,
        level,
        findings,
        candidates,
        settings,
        best.hypothesis,
    )


def _hints(evidence: Evidence, trials: list[Trial]) -> tuple[Words | None, tuple[Words, float] | None]:
    """Return the words for a constant shift if that is what the errors are, and the slip that came nearest."""
    shift = nearest = None
    for trial in trials if evidence.errors.size >= sentences.FEW - 1 else ():
        if len(trial.hypothesis) == 1 and (slip := trial.hypothesis[0]).words and len(free_numbers((slip,))) < 2:
            share = float(rms(trial.left) / rms(evidence.errors))
            if not slip.name and trial.is_tight and share < NEAREST:
                shift = slip.words(slip.values, evidence.cases)
            elif slip.name and not slip.slack and share < min(NEAREST, nearest[1] / 3 if nearest else 1):
                nearest = slip.words(slip.values, evidence.cases), share
    return shift, nearest
