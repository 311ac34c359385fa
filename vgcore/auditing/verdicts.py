"""From the hypotheses that were tried to what an audit has found. sentences.py puts that into words."""

from typing import NamedTuple

import numpy as np

from vgcore.auditing.evidence import FEW_VALUES, HARMLESS, Evidence, rms
from vgcore.auditing.hypotheses import FAR, free_numbers, rarity_of, run
from vgcore.auditing.leftovers import NOISES
from vgcore.auditing.measurements import NEAR, nearest_fit, straight_prices, stray_rows
from vgcore.auditing.search import ENOUGH_FOR_NOISE, JUDGED, Scope, search
from vgcore.auditing.slip import RARE, Hypothesis, Settings, Slip
from vgcore.auditing.trials import NAMED, SURE, Trial, margin
from vgcore.cases import Cases
from vgcore.numerics.arrays import Array

MOST_CANDIDATES, _TRIALS_A_CANDIDATE = 4, 3
_BORNE_OUT = 0.1  # a slip is named in prices that agree only if it leaves less than this share of their tiny errors
_UNSEEN_ROWS = 30  # times the most that is left in the search's sample. A row that leaves more contradicts the finding
_EVEN = 0.3  # noise has a median of at least this share of its root mean square. A few bad rows do not
# The further prices that could tell two explanations apart. One at the same maturity is easier to get, so counts more.
_FURTHER_STRIKES, _FURTHER_MATURITIES, _SAME_MATURITY = (0.5, 0.7, 0.85, 1.0, 1.2, 1.5), (0.25, 2.0), 3


class Explanation(NamedTuple):
    """A trial, and those of its slips that matter, the largest first. With none, the errors are noise."""

    trial: Trial
    slips: list[Slip]

    @property
    def findings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(slip.name for slip in self.slips if slip.name)) or ("noise",)

    @property
    def settings(self) -> dict[str, float | str]:
        """What its slips show of the pricer's settings. Where two differ, the larger slip decides."""
        each = [slip.settings for slip in self.slips] or [Settings(paths=self.trial.leftover.paths or None)]
        return {name: value for one in each[::-1] for name, value in one._asdict().items() if value is not None}


class Decider(NamedTuple):
    """The further option that best tells the first explanation from a `rival`, with its price under each."""

    option: Cases
    rival: Explanation
    prices: tuple[float, float]


class Verdict(NamedTuple):
    """What was found in some prices. `explained` are the errors that the first of the `explanations` would cause."""

    evidence: Evidence
    finding: str
    explained: Array
    confidence: str = "unsure"
    explanations: tuple[Explanation, ...] = ()  # the likeliest first. Each has another largest slip
    shift: Slip | None = None  # for errors that are unexplained, if they are one constant
    nearest: Trial | None = None  # for those too: the measurement that comes nearest

    @property
    def best(self) -> Explanation | None:
        return self.explanations[0] if self.explanations else None

    @property
    def findings(self) -> tuple[str, ...]:
        return self.best.findings if self.best else ()

    @property
    def hypothesis(self) -> Hypothesis:
        return self.best.trial.hypothesis if self.best else ()


def verdict(evidence: Evidence, scope: Scope = Scope.ALL) -> Verdict:
    """Return what explains some prices. Whatever does not agree, and has no cause within the scope, is unexplained."""
    errors, nothing = evidence.errors, np.zeros(evidence.errors.size)
    live = evidence.take(evidence.cases.maturity > 0)
    agrees = errors.size > 0 and (evidence.covers(errors, HARMLESS) or evidence.agrees_if_coarse)
    # Prices that are all next to nothing, like those on a straight line, could come of any number of slips.
    has_no_slip = live.covers(live.errors) or live.covers(live.prices) or stray_rows(live).size or straight_prices(live)
    trials = [] if scope is Scope.NONE or has_no_slip else search(live, scope)
    # A pricer that gives other prices exactly is no simulation.
    if scope is Scope.GRIDS or stray_rows(live, FEW_VALUES).size:
        trials = [trial._replace(names=()) if _is_by_chance(trial) else trial for trial in trials]
    trials = [trial._replace(names=()) if _is_fitted_to_noise(trial, trials) else trial for trial in trials]
    named = [trial for trial in trials if trial.names]
    if named and _lead(trials, named[0]) >= _least_lead(live, named[0]):
        found = _of_slips(evidence, trials, [trial for trial in named if trial.cost < named[0].cost + NAMED])
        left = errors - found.explained
        is_borne_out = evidence.covers(left) or rms(left) < _BORNE_OUT * rms(errors)
        if not agrees or (found.finding != "noise" and is_borne_out and found.confidence == "sure"):
            return found
    if agrees:
        return Verdict(evidence, "agrees", nothing, "sure")
    if trials and scope is not Scope.GRIDS and live.could_be_noise and _looks_like_noise(live):
        as_they_are = next(trial for trial in trials if not trial.hypothesis)
        return _of_slips(evidence, trials, [as_they_are._replace(names=("noise",), is_tight=False)])
    return _with_hints(Verdict(evidence, "unexplained", nothing), live, trials)


def _is_by_chance(trial: Trial) -> bool:
    return trial.names == ("noise",) or (trial.leaves_noise and not trial.is_tight)


def _is_fitted_to_noise(trial: Trial, trials: list[Trial]) -> bool:
    """Return whether a slip's free numbers do little better than noise alone. Some fit always takes up part of that."""
    if trial.is_tight or not free_numbers(trial.hypothesis):
        return False
    return any(one.names == ("noise",) and one.cost - trial.cost < SURE for one in trials)


def _looks_like_noise(evidence: Evidence) -> bool:
    """Return whether the errors are the measured scatter, or show neither a bias nor a likeness to their neighbours."""
    if evidence.is_scatter(evidence.errors):
        return True
    errors = evidence.errors[np.lexsort((evidence.cases.strike, evidence.cases.maturity))]
    if errors.size < ENOUGH_FOR_NOISE or np.median(np.abs(errors)) < _EVEN * rms(errors):
        return False
    scaled = errors / rms(errors)
    return bool(max(abs(scaled.mean()), abs(np.mean(scaled[1:] * scaled[:-1]))) < 2 / np.sqrt(errors.size))


def _lead(trials: list[Trial], best: Trial) -> float:
    """Return by how many nats a trial beats the best description that explains nothing."""
    others = [one for one in trials if not one.names and not one.includes(best)]
    if best.names == ("noise",):
        others = [one for one in others if one.leftover.sort not in NOISES]
    return min((one.cost for one in others), default=np.inf) - best.cost


def _least_lead(evidence: Evidence, best: Trial) -> float:
    """Return the lead that a finding needs. One usual slip that gives every digit is named even if chance might."""
    if best.names == ("noise",) and evidence.prices.size >= ENOUGH_FOR_NOISE:
        return 0.0
    is_usual = not free_numbers(best.hypothesis) and rarity_of(best.hypothesis) < RARE
    return -NAMED if is_usual and best.hypothesis and evidence.sample(JUDGED).covers(best.left) else NAMED


def _by_size(evidence: Evidence, hypothesis: Hypothesis) -> list[Slip]:
    """Return the slips that matter, the one whose removal would change the prices most first."""
    some, slips = evidence.sample(JUDGED), [slip for slip in hypothesis if slip.is_told]
    whole, *without = run([hypothesis, *(tuple(s for s in hypothesis if s is not slip) for slip in slips)], some.cases)
    effects = sorted(zip(slips, without, strict=True), key=lambda pair: (not pair[0].name, -rms(pair[1] - whole)))
    return [slip for place, (slip, rest) in enumerate(effects) if not place or not some.covers(rest - whole, HARMLESS)]


def _of_slips(evidence: Evidence, trials: list[Trial], close: list[Trial]) -> Verdict:
    """Return the verdict for the best of some trials that are about as good as each other."""
    by_name: dict[str, Explanation] = {}
    for trial in close[: _TRIALS_A_CANDIDATE * MOST_CANDIDATES]:
        explanation = Explanation(trial, _by_size(evidence, trial.hypothesis))
        by_name.setdefault(explanation.findings[0], explanation)
    best, explanations = close[0], tuple(by_name.values())[:MOST_CANDIDATES]
    explained = run([best.hypothesis], evidence.cases)[0] - evidence.cases.exact
    most_left = _UNSEEN_ROWS * np.abs(best.left).max() + 2 * evidence.rounding.max()
    is_tight = best.is_tight and np.abs(evidence.errors - explained).max() <= most_left
    is_sure = is_tight and margin(trials) >= SURE and all(slip.is_telling for slip in best.hypothesis)
    confidence = "unsure" if len(explanations) > 1 else "sure" if is_sure else "likely"
    return Verdict(evidence, explanations[0].findings[0], explained, confidence, explanations)


def _with_hints(found: Verdict, evidence: Evidence, trials: list[Trial]) -> Verdict:
    """Add a constant shift if that is what the errors are, and the measurement that comes nearest."""
    for trial in trials if evidence.errors.size >= FEW_VALUES - 1 else ():
        is_shift = [(slip.name, slip.is_told) for slip in trial.hypothesis] == [("", True)]
        if is_shift and trial.fits and rms(trial.left) < NEAR * rms(evidence.errors):
            found = found._replace(shift=trial.hypothesis[0])
    return found._replace(nearest=nearest_fit(evidence, trials))


def decider(found: Verdict) -> Decider | None:
    """Return the round option that best tells a verdict's explanations apart, or None if none does."""
    cases, explanations = found.evidence.cases, found.explanations
    spot, maturity = cases.inputs.spot[0], cases.maturity[0]
    strikes = [float(f"{spot * share:.2g}") for share in _FURTHER_STRIKES]
    strike, time = np.meshgrid(strikes, [maturity, *(time for time in _FURTHER_MATURITIES if time != maturity)])
    further = cases.take(np.zeros(strike.size, int)).with_inputs(strike=strike.ravel(), maturity=time.ravel())
    prices = run([one.trial.hypothesis for one in explanations], further)
    gaps = np.where(np.abs(prices).max(axis=0) < FAR, np.abs(prices[0] - prices), 0.0)
    weighted = gaps * np.where(further.maturity == maturity, _SAME_MATURITY, 1)
    rival, row = np.unravel_index(np.argmax(weighted), gaps.shape)
    if not gaps[rival, row] > HARMLESS * spot:
        return None
    return Decider(further.take([int(row)]), explanations[rival], (prices[0, row], prices[rival, row]))
