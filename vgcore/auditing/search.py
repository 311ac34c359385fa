"""The search through hypotheses, from those with nothing to fit to those with most, until one is beyond doubt."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from vgcore.arrays import Array
from vgcore.auditing import aliasing, formula
from vgcore.auditing.cosines import few_terms, narrow_ranges
from vgcore.auditing.evidence import HARMLESS, Evidence, rms
from vgcore.auditing.hypotheses import (
    Hypothesis,
    Remainder,
    Slip,
    best_of,
    built,
    fitted,
    free_numbers,
    prices_and_slopes,
    really_priced,
    remainder,
    run,
)
from vgcore.auditing.lattices import crude_readings, splines
from vgcore.auditing.leftovers import NOISES, Judge, Leftover
from vgcore.auditing.truncation import truncations

JUDGED, SCREENED = 48, 16  # how many prices a hypothesis is judged on, and how many it is searched for on
# By how many nats an explanation must beat the next: to be named at all, and to be called sure.
NAMED, SURE = 2.3, 7.0
# The share of the error that may be the pricer's own, smooth one: beside a named slip, and beside a fitted one.
OWN_ERROR = 0.03, 0.001
LARGEST_ALIAS = 0.25  # as a share of the spot. Simpson's rule cannot take away much more
LOWEST_CUT = 5.0  # a lower one leaves no ripple, only a smooth curve that many a slip could come near
_LOGS = np.sinh(np.linspace(-3.3, 3.3, 21)) / 6
_MODEL = ("sigma", "nu", "theta")

Scan = Callable[[Remainder], Iterator[tuple[float, Slip]]]


class Trial(NamedTuple):
    """A hypothesis that has been judged. `names` are its findings, and are empty if it explains nothing."""

    hypothesis: Hypothesis
    cost: float
    leftover: Leftover
    left: Array
    names: tuple[str, ...]
    is_tight: bool  # whether it leaves no more than rounding, noise, or the error of a sound pricer

    def includes(self, other: "Trial") -> bool:
        """Return whether it has all of another's findings, so that it only adds details and is no rival."""
        return set(other.names) <= {*self.names, *(slip.name for slip in self.hypothesis)}


def search(evidence: Evidence, *, only_grids: bool = False) -> list[Trial]:
    """Return the hypotheses that were tried, the best first."""
    return _Search(evidence).run(only_grids=only_grids)


def margin(trials: list[Trial]) -> float:
    """Return by how many nats the best trial beats the best one that has other findings."""
    best = trials[0]
    # Noise can always hide a slip that is small enough, so a slip beside noise is no rival to noise alone.
    rivals = (one for one in trials if best.names != ("noise",) or one.leftover.sort != best.leftover.sort)
    return next((one.cost - best.cost for one in rivals if not one.includes(best)), np.inf)


class _Search:
    def __init__(self, evidence: Evidence) -> None:
        self.evidence = evidence.sample(JUDGED)
        self.few = self.evidence.sample(SCREENED)
        self.cases, self.judge = self.evidence.cases, Judge(self.evidence, self.evidence.cases)
        self.powers = (1, 0) if np.ptp(self.cases.maturity) else (1,)
        self.trials: list[Trial] = []

    def run(self, *, only_grids: bool) -> list[Trial]:
        self._try(())
        self._try((aliasing.constant(float(np.mean(self.evidence.errors)), of_a_sum=False),))
        stages = self._named, self._one_number, self._grids, self._other_models, self._two_slips
        for stage in (self._grids,) if only_grids else stages:
            stage()
            self.trials.sort(key=lambda trial: trial.cost)
            if self._is_settled:
                break
        return self.trials

    @property
    def _is_settled(self) -> bool:
        best = self.trials[0]
        is_exact = self.evidence.covers(best.left) and rms(best.left) < 0.05 * rms(self.evidence.errors)
        return bool(best.names and is_exact and margin(self.trials) > 2 * SURE)

    def _try(self, hypothesis: Hypothesis, rounds: int = 0) -> Trial:
        """Judge a hypothesis, after so many rounds of fitting."""
        evidence = self.evidence
        if not np.isfinite(free_numbers(hypothesis)).all():
            return Trial(hypothesis, np.inf, Leftover(np.inf, "curve"), evidence.errors, (), False)
        hypothesis = fitted(hypothesis, evidence, rounds) if rounds else hypothesis
        (prices, slopes), free = prices_and_slopes(hypothesis, self.cases), free_numbers(hypothesis)
        left = evidence.prices - prices
        leftover = self.judge.describe(
            left, np.clip(slopes * np.reshape([one.width for one in free], (-1, 1)), -1e100, 1e100)
        )
        cost = leftover.cost + sum(slip.rarity for slip in hypothesis)
        names = tuple(dict.fromkeys(slip.name for slip in hypothesis if slip.name))
        # Shared paths give a smooth error too. Another model can come near to much, so it must leave clear noise.
        least_lead = SURE if "black_scholes" in names or left.size < 4 * len(free) > 8 else 0.0
        is_tight = (leftover.sort in NOISES and leftover.lead >= least_lead) or evidence.covers(left, HARMLESS)
        if slack := max((slip.slack for slip in hypothesis), default=0.0):
            own = prices - run([tuple(slip for slip in hypothesis if not slip.slack)], self.cases)[0]
            # Two large slips that nearly cancel earn no more slack than the errors themselves would.
            is_tight |= bool(rms(left) <= slack * min(rms(own), 2 * rms(evidence.errors)) + rms(evidence.rounding))
        if hypothesis and is_tight and leftover.sort == "curve":
            cost -= 3.0  # an error that any pricer has is no further oddity
        is_close = rms(left) <= OWN_ERROR[bool(free)] * rms(evidence.errors) and "black_scholes" not in names
        # Free numbers can give any few prices, and can come near to many more.
        is_determined = not free or left.size >= (len(free) + 2 if evidence.covers(left) else 2 * len(free) + 2)
        is_determined &= evidence.covers(left) or self._cut(hypothesis) > LOWEST_CUT
        if not hypothesis and leftover.sort in NOISES and left.size >= 5:
            names = ("noise",)
        elif not ((is_tight or is_close) and is_determined):
            names = ()
        self.trials.append(trial := Trial(hypothesis, np.nan_to_num(cost, nan=np.inf), leftover, left, names, is_tight))
        return trial

    def _cut(self, hypothesis: Hypothesis) -> float:
        """Return the frequency at which a hypothesis has the integral stop, or infinity."""
        said = (slip.words(slip.values, self.cases) for slip in hypothesis if slip.words and slip.name == "truncation")
        return min((float(words.settings.get("cut", np.inf)) for words in said), default=np.inf)

    def _misfits(self, hypotheses: Sequence[Hypothesis]) -> Array:
        return run(hypotheses, self.few.cases) - self.few.prices

    def _named(self) -> None:
        named = formula.named_hypotheses(self.cases)
        left, rarities = self._misfits(named), np.array([sum(slip.rarity for slip in one) for one in named])
        # A slip that changes nothing here, such as a missing rate of 0, is no explanation.
        changes = np.abs(left + self.few.errors).max(axis=1) > 0.05 * rms(self.few.errors)
        floor, weight = rms(self.few.deviation), min(left.shape[1], 4)
        scores = [weight * np.log(rms(rest) + floor) + rarities for rest in (left, left - left.mean(axis=1)[:, None])]
        self.partial = [named[place] for score in scores for (place,) in best_of(np.where(changes, score, np.inf), 1)]
        best = [named[place] for (place,) in best_of(np.where(changes, scores[0], np.inf), 10)]
        if best and np.isfinite((own := really_priced([built(best[0], self.cases)], self.cases)[0]).exact).all():
            self.judge = Judge(self.evidence, self.cases, own)
        for hypothesis in best:
            self._try(hypothesis)
        self.plain = [
            hypothesis for hypothesis, change in zip(named, changes, strict=True) if change and len(hypothesis) == 1
        ]

    def _best_of(self, starts: Sequence[Hypothesis], rounds: int = 10) -> Hypothesis:
        """Return the fit from the best of some starting points."""
        return fitted(starts[int(np.argmin(rms(self._misfits(starts))))], self.evidence, rounds)

    def _one_number(self) -> None:
        time = float(np.mean(self.cases.maturity))
        for power, make in product(self.powers, (formula.free_forward, formula.free_factor)):
            for _, *parity in formula.by_parity((make(0.0, power),), self.cases):
                self._try(self._best_of([(make(value, power), *parity) for value in _LOGS / time**power / 2]))
        self._try(self._best_of([(formula.free_volatility(value),) for value in np.geomspace(0.02, 3, 12)]))

    def _other_models(self) -> None:
        for name in (*_MODEL, "maturity", "rate"):
            values = _LOGS * {"rate": 0.2, "theta": 0.5}.get(name, 2)
            self._try(self._best_of([(formula.free_inputs({name: value}),) for value in values]))
        size = self.evidence.prices.size
        shifts = formula.free_forward(0.0, 1), formula.free_factor(0.0, 1)
        if size >= 4:
            for make in (formula.free_forward, formula.free_factor):
                self._with_free(make)
            self._try(self._widened(fitted(shifts, self.evidence)))
        if size >= 5:
            moves = np.random.default_rng(0).normal(size=(40, 3)) * [0.6, 1.2, 0.3]
            starts = [(formula.free_inputs(dict(zip(_MODEL, move, strict=True))),) for move in (np.zeros(3), *moves)]
            model = self._best_of(starts, 60)
            trial = self._try(self._widened(model))
            if size >= 8 and not self.evidence.covers(trial.left):
                # A misprint in a formula changes the model, and then ω and the scale no longer suit it.
                details = tuple(slip._replace(name="", rarity=1.0) for slip in shifts)
                self._try(self._widened(fitted((*model, *details), self.evidence, 30)))

    @staticmethod
    def _widened(hypothesis: Hypothesis) -> Hypothesis:
        """Return a fitted hypothesis with widths that are in proportion to the values that it found."""
        return tuple(
            slip._replace(
                free=tuple(one._replace(width=max(one.width, min(6 * abs(one.value), 1))) for one in slip.free)
            )
            for slip in hypothesis
        )

    def _grids(self, base: Hypothesis = ()) -> None:
        """Try the faults of a grid on what `base` leaves, first the cheapest to search for."""
        plain, shifted = (remainder(base, self.few, constant=constant) for constant in (False, True))
        if not np.isfinite(plain.cases.exact).all() or not plain.size > 0:
            return
        has_shift = self.few.prices.size >= 6 and shifted.size > float(rms(plain.deviation))
        both = [plain, *[shifted] * has_shift]
        scans: list[tuple[Scan, list[Remainder], int]] = [
            (aliasing.pole_aliasing, [plain], 5),
            (aliasing.first_weights, both, 2),
            (crude_readings, both if shifted.size < 0.5 * plain.size else [plain], 2),
            (truncations, [shifted] if shifted.size < 0.7 * plain.size and has_shift else [plain], 3),
            (splines, [plain], 3),
            (few_terms, [plain], 1),
            (aliasing.branch_point_aliasing, [plain], 5),
            (narrow_ranges, [plain], 4),
        ]
        for scan, remainders, count in scans[: -2 if base else None]:
            for left in remainders:
                for misfit, slip in sorted(scan(left), key=lambda found: found[0])[:count]:
                    if misfit < 0.6 * left.size:
                        self._follow(base, slip, plain, with_shift=left is shifted)
            self.trials.sort(key=lambda trial: trial.cost)
            if self._is_settled:
                return

    def _follow(self, base: Hypothesis, slip: Slip, left: Remainder, *, with_shift: bool) -> None:
        """Fit a fault of the grid, and then try it with round settings, and with or without a shift."""
        if not np.isfinite(slip.free).all():
            return
        hypothesis = (*base, slip, *[self._shift((*base, slip))] * with_shift)
        # Fitting is slow, so it goes on only while the fault may yet leave as little as a simpler hypothesis does.
        least = min(float(rms(trial.left)) for trial in self.trials if len(free_numbers(trial.hypothesis)) <= 2)
        enough = min(0.5 * left.size, max(1.5 * least, 2 * slip.slack * left.size))
        for rounds, room in ((3, 6), (6, 1)):
            hypothesis = fitted(hypothesis, self.few, rounds)
            if rms(self._misfits([hypothesis])[0]) > min(room * enough, 0.7 * left.size):
                return
        base, (slip, *shift) = hypothesis[: len(base)], hypothesis[len(base) :]
        variants = list(aliasing.variants(slip, left.cases)) or [slip]
        trial = self._try((*base, variants[0], *shift), 3)
        for variant in variants[1:]:
            if self.evidence.covers(self._try((*base, variant, *shift), 8).left):
                return
        if not (with_shift or self.evidence.covers(trial.left)) and slip.name in (
            "truncation",
            "linear_interpolation",
            "no_interpolation",
        ):
            self._try((*trial.hypothesis, self._shift(trial.hypothesis)), 4)

    def _shift(self, hypothesis: Hypothesis) -> Slip:
        size = -float(np.mean(self._misfits([hypothesis])[0] / self.few.cases.unit))
        shift = aliasing.constant(size, of_a_sum=True)
        return shift if HARMLESS < abs(size) < LARGEST_ALIAS else shift._replace(name="", words=None)

    def _two_slips(self) -> None:
        """Look for a second slip in what the best few first ones leave."""
        errors = self.few.errors
        if errors.size < 4:
            return
        of_formula = [
            trial for trial in self.trials if trial.hypothesis and not built(trial.hypothesis, self.cases).errors
        ]
        fewest = sorted(
            of_formula, key=lambda trial: np.log(rms(trial.left) + 1e-300) + 2 * len(free_numbers(trial.hypothesis))
        )
        best = min(self.trials, key=lambda trial: trial.cost)
        if ("paths" in best.leftover.sort and best.names and errors.size >= 9) or (
            best.names and self.evidence.covers(best.left, HARMLESS)
        ):
            return
        for base in list(
            {id(one): one for one in (*self.partial, *(trial.hypothesis for trial in fewest[:1]))}.values()
        ):
            left = self._misfits([base])[0]
            if min(rms(left) / rms(errors), np.std(left) / np.std(errors)) < 0.5 and not self._is_settled:
                self._try((*base, aliasing.constant(-float(np.mean(left)), of_a_sum=False)), 3)
                self._grids(base)
        if errors.size >= 9 and not any(trial.names and trial.is_tight for trial in self.trials):
            self._under_a_ripple()

    def _under_a_ripple(self) -> None:
        """Look for a ripple beside any forward and factor, and then for the one slip that could stand for those two."""
        free = formula.free_forward(0.0, 1), formula.free_factor(0.0, 1)
        base = fitted(free, self.few)
        left = remainder(base, self.few)
        if not np.isfinite(left.cases.exact).all() or not left.size > 0:
            return
        for misfit, slip in sorted((*truncations(left), *crude_readings(left)), key=lambda found: found[0])[:2]:
            if misfit < 0.4 * left.size:
                slip = fitted((*base, slip), self.few, 8)[-1]
                named = [(*one, slip) for one in self.plain]
                nearest = [named[place] for (place,) in best_of(rms(self._misfits(named)), 1)]
                for hypothesis in (*nearest, *((one, slip) for one in free)):
                    self._try(self._widened(fitted(hypothesis, self.evidence, 8)))

    def _with_free(self, make: Callable[[float, int], Slip]) -> None:
        """Try the named slip that fits best beside a free forward or a free factor."""
        step, hypotheses = 1e-4, self.plain
        left, moved = (self._misfits([(*one, make(value, 1)) for one in hypotheses]) for value in (0.0, step))
        slopes = (moved - left) / step
        moves = np.nan_to_num(-np.sum(left * slopes, axis=1) / np.sum(slopes**2, axis=1))
        for (place,) in best_of(np.nan_to_num(rms(left + moves[:, None] * slopes), nan=np.inf), 2):
            self._try((*hypotheses[place], make(float(moves[place]), 1)), 8)
