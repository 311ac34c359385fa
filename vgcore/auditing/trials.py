"""A trial judges one hypothesis: what it costs to describe the prices by it, and whether it explains them at all."""

from typing import NamedTuple

import numpy as np

from vgcore.auditing.evidence import HARMLESS, Evidence, rms
from vgcore.auditing.hypotheses import free_numbers, prices_and_slopes, rarity_of, run
from vgcore.auditing.leftovers import NOISES, Judge, Leftover
from vgcore.auditing.slip import UNCOMMON, Hypothesis
from vgcore.numerics.arrays import Array

# By how many nats an explanation must beat the next: to be named at all (odds of 10), and to be called sure (1,000).
NAMED, SURE = 2.3, 7.0
# The share of the error that may be the pricer's own, smooth one: beside a named slip, and beside a fitted one.
_OWN_BESIDE_NAMED, _OWN_BESIDE_FITTED = 0.01, 0.001
_MOST_LEFT = 0.5  # of the error. What leaves more is no cause
_SLIGHT = 0.05  # of the error: the most that a slip may leave to a sound pricer's own millionth of the spot
# Standard errors, by which a slip must move some price where the strikes share their paths. Chance then moves all
# prices together, just as a small slip in the forward does. Less will do for a usual slip at one maturity of one
# model, since no seed that several simulations share can then mislead.
_STANDS_OUT, _USUAL_STANDS_OUT = 5.0, 2.5
FEWEST_BESIDE_A_SLIP = 7  # prices. Fewer cannot show that what a slip leaves is noise, and no curve
_USUAL_ERROR = 3.0  # nats that are given back for a curve so small that any pricer has one
_LOWEST_CUT = 5.0  # a lower one leaves no ripple, only a smooth curve that many a slip could come near
_SPARE_PRICES = 2  # beyond those that the free numbers could give whatever they were
_MANY_NUMBERS, _PRICES_A_NUMBER = 3, 4  # so many numbers, with fewer prices each, can make a curve look like noise
_FEWEST_FOR_NOISE = 5
_STEEPEST = 1e100  # a slope that is steeper would overflow when it is squared


class Trial(NamedTuple):
    """A hypothesis that has been judged. `names` are its findings, and are empty if it explains nothing."""

    hypothesis: Hypothesis
    cost: float
    leftover: Leftover
    left: Array
    names: tuple[str, ...]
    is_tight: bool = False  # whether it leaves no more than rounding, measured noise, or a sound pricer's error
    leaves_noise: bool = False  # of a size that nobody has stated or measured
    fits: bool = False  # if either holds, or it misses by no more than its slips simplify a real pricer

    def includes(self, other: "Trial") -> bool:
        """Return whether it has all of another's findings, so that it only adds details and is no rival."""
        return set(other.names) <= {*self.names, *(slip.name for slip in self.hypothesis)}


def margin(trials: list[Trial]) -> float:
    """Return by how many nats the best trial beats the best one that has other findings."""
    best = trials[0]
    # Noise can always hide a slip that is small enough, so a slip beside noise is no rival to noise alone.
    rivals = (one for one in trials if best.names != ("noise",) or one.leftover.sort != best.leftover.sort)
    return next((one.cost - best.cost for one in rivals if not one.includes(best)), np.inf)


def judged(hypothesis: Hypothesis, judge: Judge) -> Trial:
    """Return the trial of a hypothesis on the judge's prices."""
    evidence, free = judge.evidence, free_numbers(hypothesis)
    prices, slopes = prices_and_slopes(hypothesis, evidence.cases)
    left, widths = evidence.prices - prices, np.reshape([one.width for one in free], (-1, 1))
    leftover = judge.describe(left, np.clip(slopes * widths, -_STEEPEST, _STEEPEST))
    cost = leftover.cost + rarity_of(hypothesis)
    names = tuple(dict.fromkeys(slip.name for slip in hypothesis if slip.name))

    # Black-Scholes fits many wrong prices roughly, and so do many free numbers. What they leave must plainly be noise.
    is_other_model = "black_scholes" in names
    is_flexible = is_other_model or (len(free) >= _MANY_NUMBERS and left.size < _PRICES_A_NUMBER * len(free))
    leaves_noise = leftover.sort in NOISES and leftover.lead >= (SURE if is_flexible else 0.0)
    leaves_noise &= left.size >= FEWEST_BESIDE_A_SLIP
    share = rms(left) / rms(evidence.errors)
    is_harmless = share < _SLIGHT and evidence.covers(left, HARMLESS)
    is_tight = evidence.covers(left) or is_harmless or evidence.is_scatter(left)
    fits = is_tight or leaves_noise or _is_within_slack(hypothesis, evidence, prices)
    if hypothesis and fits and leftover.sort == "curve":
        cost -= _USUAL_ERROR
    own_share = _OWN_BESIDE_FITTED if free else _OWN_BESIDE_NAMED
    is_close = share <= own_share and not is_other_model
    is_cause = share < _MOST_LEFT and _stands_out(hypothesis, prices - evidence.cases.exact, leftover, judge)

    if not hypothesis and leftover.sort in NOISES and left.size >= _FEWEST_FOR_NOISE and evidence.could_be_noise:
        names = ("noise",)
    elif not (is_cause and (fits or is_close) and _is_determined(hypothesis, evidence, left)):
        names = ()
    return Trial(hypothesis, np.nan_to_num(cost, nan=np.inf), leftover, left, names, is_tight, leaves_noise, fits)


def _stands_out(hypothesis: Hypothesis, change: Array, leftover: Leftover, judge: Judge) -> bool:
    """Return whether what a hypothesis changes is more than the chance of a simulation could."""
    if leftover.sort == "shared paths":
        is_usual = rarity_of(hypothesis) < UNCOMMON and not free_numbers(hypothesis)
        has_one_law = not np.ptp(judge.evidence.cases.inputs.law, axis=1).any()
        least = _USUAL_STANDS_OUT if is_usual and has_one_law else _STANDS_OUT
        if not np.any(np.abs(change) > least * judge.path_noise(leftover.paths)):
            return False
    return not judge.evidence.is_scatter(change)


def _is_within_slack(hypothesis: Hypothesis, evidence: Evidence, prices: Array) -> bool:
    """Return whether a hypothesis misses by no more than its slips simplify the real pricer."""
    if not (slack := max((slip.slack for slip in hypothesis), default=0.0)):
        return False
    own = prices - run([tuple(slip for slip in hypothesis if not slip.slack)], evidence.cases)[0]
    # Two large slips that nearly cancel earn little more slack than the errors themselves would.
    allowed = slack * min(rms(own), 2 * rms(evidence.errors)) + rms(evidence.rounding)
    return bool(rms(evidence.prices - prices) <= allowed)


def _is_determined(hypothesis: Hypothesis, evidence: Evidence, left: Array) -> bool:
    """Return whether there are enough prices. Free numbers can give any few, and can come near to twice as many."""
    count = len(free_numbers(hypothesis))
    if evidence.covers(left):
        return not count or left.size >= count + _SPARE_PRICES
    cuts = (slip.settings.cut for slip in hypothesis if slip.settings.cut is not None)
    return (not count or left.size >= 2 * count + _SPARE_PRICES) and all(cut > _LOWEST_CUT for cut in cuts)
