"""The answers to a puzzle. Each predicts what some experiments do to the worst error, and that is its test."""

import math
from collections.abc import Callable
from typing import NamedTuple

from vgcore.wording import brief
from vgdash.pages.practice.pricer import Pricer, worst

RIGHT = 0.01  # a price is right if it is within this, on a spot of 100


class Experiment(NamedTuple):
    words: str
    change: Callable[[Pricer], Pricer]


DOUBLE_N = Experiment("doubling n", lambda p: p.refined(nodes=2))
HALVE_ETA = Experiment("halving η", lambda p: p.refined(parts=2))
HALVE_ALPHA = Experiment("halving α", lambda p: p.changed(alpha=p.scenario.alpha / 2))
LONGER = Experiment("four times the maturity", lambda p: p.changed(maturity=4 * p.scenario.maturity))
NO_RATE = Experiment("a rate of 0", lambda p: p.changed(rate=0.0))
NO_DIVIDEND = Experiment("a dividend yield of 0", lambda p: p.changed(dividend=0.0))
NO_SKEW = Experiment("θ = 0", lambda p: p.changed(theta=0.0))


class Effect(NamedTuple):
    """What an experiment does, as words and as bounds on the worst error after it, over that before."""

    words: str
    low: float
    high: float


REMOVES = Effect("all but remove the error", 0, 0.1)
SHRINKS = Effect("shrink the error", 0, 0.6)
HALVES = Effect("just halve the error", 0.45, 0.55)
KEEPS = Effect("change nothing", 0.9, 1.1)
LEAVES = Effect("leave much of the error", 0.3, math.inf)


class Prediction(NamedTuple):
    experiment: Experiment
    effect: Effect

    def holds(self, pricer: Pricer) -> bool:
        return self.effect.low <= worst(self.experiment.change(pricer)) / worst(pricer) <= self.effect.high

    def outcome(self, pricer: Pricer, error: str = "it") -> str:
        """Return what the experiment really does, as a clause."""
        before, after = (brief(worst(one), 2) for one in (pricer, self.experiment.change(pricer)))
        change = f"leaves {error} at {before}" if before == after else f"takes {error} from {before} to {after}"
        return f"{self.experiment.words} {change}"


class Fault(NamedTuple):
    """One answer. `mend` is the change to the code that removes it, and `lesson` the lesson that is about it."""

    title: str
    symptom: str
    test: str
    cure: str
    mechanism: str
    predictions: tuple[Prediction, ...]
    mend: str = ""
    lesson: str = ""

    def objection(self, pricer: Pricer) -> str:
        """Return why this answer does not fit a pricer, or "" if it does."""
        size = brief(worst(pricer), 2)
        if not self.predictions:
            return f"The worst error is {size}, which is more than a cent." if worst(pricer) > RIGHT else ""
        if worst(pricer) <= RIGHT:
            return f"The worst error is only {size}, far under a cent. Read the axis before the shape."
        failed = next((one for one in self.predictions if not one.holds(pricer)), None)
        if failed is None:
            return ""
        expected = f"{failed.experiment.words} would {failed.effect.words}"
        return f"If that were it, {expected}. In fact {failed.outcome(pricer, 'the worst error')}."


def _of_formula(*own: Prediction) -> tuple[Prediction, ...]:
    """Return a slip's own predictions, and then that no grid has any effect on it."""
    return *own, *(Prediction(one, KEEPS) for one in (DOUBLE_N, HALVE_ETA, HALVE_ALPHA))


FAULTS = {
    "truncation": Fault(
        "The sum stops too soon",
        "A ripple of both signs",
        "Doubling n shrinks it, and a longer maturity all but removes it.",
        "Raise n, so that the cut nη lies further out.",
        "This is truncation. The integrand has not died out by the cut nη, and the waves that are left out show as a "
        "ripple. A longer maturity makes it die out sooner.",
        (Prediction(DOUBLE_N, SHRINKS), Prediction(LONGER, REMOVES)),
        lesson="short",
    ),
    "aliasing": Fault(
        "The step η is too coarse",
        "The same excess at every strike",
        "Halving η all but removes it, and so does a larger α.",
        "Lower η, or raise α.",
        "This is aliasing. A sum with the step η adds shifted copies of the damped call, and α is too small to make "
        "them die out. Each price gains about S·e^(−qT − 2πα/η).",
        (Prediction(HALVE_ETA, REMOVES), Prediction(DOUBLE_N, KEEPS)),
        lesson="aliasing",
    ),
    "inadmissible_alpha": Fault(
        "α is past its ceiling",
        "Large, smooth errors that no grid cures",
        "Halving α removes them, and halving η does not.",
        "Lower α to well below its ceiling.",
        "The line of integration crosses the branch cut. The sum converges, but to an integral that is not the price.",
        (Prediction(HALVE_ALPHA, REMOVES), Prediction(HALVE_ETA, LEAVES)),
        lesson="blow_up",
    ),
    "interpolation": Fault(
        "Straight lines between strikes",
        "Arches, all too high, that touch zero at the FFT's strikes",
        "Doubling n shrinks them, and a longer maturity leaves much of them.",
        "Do the sum at the very strike, as FRFT can, or raise n.",
        "The FFT gives prices only at strikes that are 2π/(nη) apart. A call is convex, so a straight line between two "
        "of them is always too high.",
        (Prediction(DOUBLE_N, SHRINKS), Prediction(LONGER, LEAVES)),
        mend="Do the sum at the very strike",
        lesson="strike_grid",
    ),
    "first_weight": Fault(
        "The first node counts in full",
        "A smooth excess that falls with the strike",
        "Halving η just halves it, and doubling n changes nothing.",
        "Give the node u = 0 half the weight.",
        "The first bar covers only the frequencies from 0 to η/2, so it is half as wide as the rest. This pricer gives "
        "it the full width.",
        (Prediction(HALVE_ETA, HALVES), Prediction(DOUBLE_N, KEEPS)),
        mend="Halve the first term",
    ),
    "undiscounted": Fault(
        "The payoff is not discounted",
        "Too high by the same share of every price",
        "A rate of 0 removes it, and no grid changes it.",
        "Multiply by e^(−rT).",
        "The pricer averages the payoff correctly, but leaves it in the money of the expiry date. Every outcome weighs "
        "e^(rT) times too much.",
        _of_formula(Prediction(NO_RATE, REMOVES)),
        mend="Discount the price",
    ),
    "no_dividend": Fault(
        "The dividend yield is left out",
        "Too high, and most of all deep in the money",
        "A dividend yield of 0 removes it, and no grid changes it.",
        "Let the forward grow at r − q.",
        "The share is made to grow at r and not at r − q, so all its outcomes lie too far to the right.",
        _of_formula(Prediction(NO_DIVIDEND, REMOVES)),
        mend="Put q into the forward",
    ),
    "theta_sign": Fault(
        "θ has the wrong sign",
        "Too low on one side of the money, and too high on the other",
        "θ = 0 removes it, and no grid changes it.",
        "Write 1 − iθνu in the characteristic function, and 1 − θν in ω.",
        "The pricer's returns lean the wrong way, so the fat tail is on the wrong side.",
        _of_formula(Prediction(NO_SKEW, REMOVES)),
        mend="Change the sign of θ",
    ),
    "no_omega": Fault(
        "The correction ω is left out",
        "Off to one side, and most of all deep in the money",
        "No grid changes it, and it survives r = 0, q = 0 and θ = 0.",
        "Add ωT to the log return.",
        "Without ω the share's average is not the forward, so all its outcomes are shifted.",
        _of_formula(*(Prediction(one, LEAVES) for one in (NO_SKEW, NO_RATE, NO_DIVIDEND))),
        mend="Add ω to the drift",
    ),
    "sound": Fault(
        "Nothing is wrong",
        "Any shape, but far under a cent",
        "Read the axis.",
        "None is needed.",
        "Every sum leaves some error, and a chart that is scaled to fit will show it. Here the cut is far enough "
        "out, and the nodes are close enough.",
        (),
    ),
}
