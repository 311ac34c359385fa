"""The search through hypotheses, from those with nothing to fit to those with most, until one is beyond doubt.

Its numbers only decide what is tried, and so trade time against misses. trials.py decides what is believed.
"""

from bisect import insort
from collections.abc import Callable, Sequence
from dataclasses import replace
from enum import Enum, auto
from itertools import product

import numpy as np

from vgcore.auditing import aliasing, formula
from vgcore.auditing.aliasing import Shift, WrongSum
from vgcore.auditing.catalogue import named_hypotheses
from vgcore.auditing.cosines import few_terms, narrow_ranges
from vgcore.auditing.evidence import HARMLESS, Evidence, rms
from vgcore.auditing.hypotheses import Guesses, Remainder, best_of, fitted, free_numbers, rarity_of, remainder, run
from vgcore.auditing.lattices import crude_readings, splines
from vgcore.auditing.leftovers import SIMULATIONS, Judge, Leftover
from vgcore.auditing.misprints import misprints
from vgcore.auditing.slip import TINY, AddedError, Hypothesis, Slip
from vgcore.auditing.trials import SURE, Trial, judged, margin
from vgcore.auditing.truncation import truncations
from vgcore.models import BlackScholes
from vgcore.numerics.arrays import Array

JUDGED, SCREENED = 48, 16  # how many prices a hypothesis is judged on, and how many it is searched for on
ENOUGH_FOR_NOISE = 9  # prices. Fewer must look much more like noise than like a curve
_SLIGHT = 0.05  # of the errors: a slip that changes less is idle, and one that leaves less has explained them
# The fewest prices on which each is tried, which leave some to spare over its free numbers.
_FOR_TWO_SLIPS, _FOR_A_SHIFT, _SPARE_FOR_A_MODEL, _SPARE_FOR_A_MISPRINT = 4, 6, 2, 5
_MOST_WEIGHT = 4  # prices count as at most so many against a slip's rarity, since neighbours say much the same
_LOGS = np.sinh(np.linspace(-3.3, 3.3, 21)) / 6  # starting points from −2.3 to 2.3, crowded near 0
_OF_A_FACTOR, _OF_A_STEP, _OF_THE_RATE = 2, 0.5, 0.2  # the scales of those, for the inputs
_VOLATILITIES = np.geomspace(0.02, 3, 12)
_MODEL_SPREADS, _MODEL_STARTS = {"level": 0.6, "tails": 1.2, "skew": 0.3}, 40  # of random starts for a whole model
_DETAIL = 1.0  # the rarity of the forward and the factor that a misprint in the model brings with it
_NUMBER_COST = 2  # a free number must shrink what is left by this power of e, to make a better first slip
_SLOPE_STEP = 1e-4

# Shares of a remainder's size. Without its mean it must shrink to the first two, for a scan to allow for a shift.
_SHIFT_HIDES_A_LATTICE, _SHIFT_HIDES_A_RIPPLE = 0.5, 0.7
_WORTH_FITTING, _WORTH_FITTING_BESIDE_TWO = 0.6, 0.4  # a guess must leave less than these
_HOPELESS, _PROMISING = 0.7, 0.5  # a fit is dropped above the first, and has to end under the second
_NEAR_THE_SIMPLEST = 1.5  # it must also end within this many times what a hypothesis of two numbers leaves
_STAGES_OF_A_FIT = ((3, 6), (6, 1))  # rounds, and how many times too much it may leave after them
_RIPPLES = ("truncation", "linear_interpolation", "no_interpolation")  # of an FFT, which often aliases too

_FREE_RATIOS = (formula.free_forward, formula.free_factor)
_BOTH_RATIOS = tuple(make(0.0) for make in _FREE_RATIOS)


class Scope(Enum):
    """Which slips are looked for."""

    NONE = auto()
    ALL = auto()
    GRIDS = auto()  # where the formula is known to be right
    UNNAMED = auto()  # where other prices have ruled out the usual mistakes


def search(evidence: Evidence, scope: Scope) -> list[Trial]:
    """Return the hypotheses that were tried, the best first."""
    own = _Search(evidence)
    unnamed: list[Callable[[], None]] = [own.misprints, own.one_number, own.grids, own.other_models, own.two_slips]
    stages: dict[Scope, list[Callable[[], None]]] = {
        Scope.ALL: [own.named, *unnamed],
        Scope.UNNAMED: unnamed,
        Scope.GRIDS: [own.misprints, own.grids],
    }
    for stage in stages[scope]:
        stage()
        if own.is_settled:
            break
    return own.trials


def _widened(hypothesis: Hypothesis) -> Hypothesis:
    """Return a fitted hypothesis with widths that are in proportion to the values that it found."""

    def wider(slip: Slip) -> Slip:
        free = (one._replace(width=max(one.width, min(formula.SPREAD * abs(one.value), 1))) for one in slip.free)
        return replace(slip, free=tuple(free))

    return tuple(map(wider, hypothesis))


class _Search:
    def __init__(self, evidence: Evidence) -> None:
        self.evidence = evidence.sample(JUDGED)
        self.few = self.evidence.sample(SCREENED) if self.evidence.prices.size > SCREENED else self.evidence
        self.cases, self.judge = self.evidence.cases, Judge(self.evidence, self.evidence.cases)
        self.trials: list[Trial] = []  # the best first
        self.singles: list[Hypothesis] = []  # the named slips that change something here
        self.nearest: list[Hypothesis] = []  # the best named hypothesis, and the best but for a shift
        self._try(())
        self._try((Shift.stray(float(np.mean(self.evidence.errors))),))

    @property
    def is_settled(self) -> bool:
        best = self.trials[0]
        is_exact = self.evidence.covers(best.left) and rms(best.left) < _SLIGHT * rms(self.evidence.errors)
        return bool(best.names and is_exact and margin(self.trials) > 2 * SURE)

    def _try(self, hypothesis: Hypothesis, *, rounds: int = 0) -> Trial:
        """Judge a hypothesis, after so many rounds of fitting."""
        if not np.isfinite(free_numbers(hypothesis)).all():
            return Trial(hypothesis, np.inf, Leftover(np.inf, "curve"), self.evidence.errors, ())
        trial = judged(fitted(hypothesis, self.evidence, rounds) if rounds else hypothesis, self.judge)
        insort(self.trials, trial, key=lambda one: one.cost)
        return trial

    def _misfits(self, some: Sequence[Hypothesis]) -> Array:
        return run(some, self.few.cases) - self.few.prices

    def _best_fit(self, starts: Sequence[Hypothesis], *, rounds: int = 10) -> Hypothesis:
        """Return the fit from the best of some starting points."""
        return fitted(starts[int(np.argmin(rms(self._misfits(starts))))], self.evidence, rounds)

    def named(self) -> None:
        """Try the usual mistakes that come nearest."""
        named = named_hypotheses(self.cases)
        left, rarities = self._misfits(named), np.array([rarity_of(one) for one in named])
        # A slip that changes nothing here, such as a missing rate of 0, is no explanation.
        changes = np.abs(left + self.few.errors).max(axis=1) > _SLIGHT * rms(self.few.errors)
        floor, weight = rms(self.few.deviation), min(left.shape[1], _MOST_WEIGHT)
        plain, shifted = (
            np.where(changes, weight * np.log(rms(rest) + floor) + rarities, np.inf)
            for rest in (left, left - left.mean(axis=1)[:, None])
        )
        self.nearest = [named[place] for scores in (plain, shifted) for (place,) in best_of(scores)]
        self.singles = [one for one, change in zip(named, changes, strict=True) if change and len(one) == 1]
        best = [named[place] for (place,) in best_of(plain, count=10)]
        if best:
            own = remainder(best[0], self.evidence).cases
            if np.isfinite(own.exact).all():
                self.judge = Judge(self.evidence, self.cases, own)  # a simulation would have that slip's noise
        for hypothesis in best:
            self._try(hypothesis)

    def misprints(self) -> None:
        """Try the model's own misprints that come nearest."""
        if self.cases.inputs.kind.misprints() and np.isfinite(self.few.cases.exact).all():
            for _, slip in sorted(misprints(remainder((), self.few)), key=lambda found: found[0])[:3]:
                self._try((slip,))

    def one_number(self) -> None:
        """Try any forward, any factor, and Black-Scholes at any volatility."""
        time, powers = float(np.mean(self.cases.maturity)), (1, 0) if np.ptp(self.cases.maturity) else (1,)
        for power, make in product(powers, _FREE_RATIOS):
            for _, *parity in formula.by_parity((make(0.0, power),), self.cases):
                self._try(self._best_fit([(make(value, power), *parity) for value in _LOGS / time**power / 2]))
        if not isinstance(self.cases.model, BlackScholes):
            self._try(self._best_fit([(formula.free_volatility(value),) for value in _VOLATILITIES]))

    def other_models(self) -> None:
        """Try any value of each input, a free forward or factor beside another slip, and any model."""
        declared = self.cases.inputs.declared
        scales = {name: _OF_A_STEP if one.is_signed else _OF_A_FACTOR for name, one in declared.items()}
        for name, scale in {**scales, "maturity": _OF_A_FACTOR, "rate": _OF_THE_RATE}.items():
            self._try(self._best_fit([(formula.free_inputs({name: value}),) for value in _LOGS * scale]))
        count = self.evidence.prices.size
        if count >= _FOR_TWO_SLIPS:
            for make in _FREE_RATIOS if self.singles else ():
                self._beside_a_named_slip(make)
            self._try(_widened(fitted(_BOTH_RATIOS, self.evidence)))
        if count >= _FOR_A_SHIFT:
            first_parameter = formula.free_inputs({next(iter(declared)): 0.0})
            self._try(_widened(fitted((first_parameter, *_BOTH_RATIOS), self.evidence, rounds=20)))
        if count >= len(declared) + _SPARE_FOR_A_MODEL:
            spreads = np.array([_MODEL_SPREADS[one.role] for one in declared.values()])
            moves = 0 * spreads, *(np.random.default_rng(0).normal(size=(_MODEL_STARTS, spreads.size)) * spreads)
            starts = [(formula.free_inputs(dict(zip(declared, move, strict=True))),) for move in moves]
            trial = self._try(_widened(model := self._best_fit(starts, rounds=60)))
            if count >= len(declared) + _SPARE_FOR_A_MISPRINT and not self.evidence.covers(trial.left):
                # A misprint in a formula changes the model, and then ω and the scale no longer suit it.
                details = (replace(slip, name="", rarity=_DETAIL) for slip in _BOTH_RATIOS)
                self._try(_widened(fitted((*model, *details), self.evidence, rounds=30)))

    def _beside_a_named_slip(self, make: Callable[[float], Slip]) -> None:
        """Try the named slips that fit best beside a free forward or a free factor, by one step of Newton's."""
        left, moved = (self._misfits([(*one, make(value)) for one in self.singles]) for value in (0.0, _SLOPE_STEP))
        slopes = (moved - left) / _SLOPE_STEP
        moves = np.nan_to_num(-np.sum(left * slopes, axis=1) / np.sum(slopes**2, axis=1))
        for (place,) in best_of(np.nan_to_num(rms(left + moves[:, None] * slopes), nan=np.inf), count=2):
            self._try((*self.singles[place], make(float(moves[place]))), rounds=8)

    def grids(self, base: Hypothesis = ()) -> None:
        """Try the faults of a grid on what `base` leaves, first the cheapest to search for."""
        plain, shifted = (remainder(base, self.few, constant=constant) for constant in (False, True))
        if not np.isfinite(plain.cases.exact).all() or not plain.size > 0:
            return
        has_shift = self.few.prices.size >= _FOR_A_SHIFT and shifted.size > float(rms(plain.deviation))
        both = [plain, shifted] if has_shift else [plain]
        # Each scan, the remainders that it looks at, and how many of its guesses are followed up.
        scans: list[tuple[Callable[[Remainder], Guesses], list[Remainder], int]] = [
            (aliasing.pole_aliasing, [plain], 5),
            (aliasing.first_weights, both, 2),
            (crude_readings, both if shifted.size < _SHIFT_HIDES_A_LATTICE * plain.size else [plain], 2),
            (truncations, [shifted] if has_shift and shifted.size < _SHIFT_HIDES_A_RIPPLE * plain.size else [plain], 3),
            (splines, [plain], 3),
            (few_terms, [plain], 1),
        ]
        if not base:  # these are too slow to try beside every first slip
            scans += [(aliasing.branch_point_aliasing, [plain], 5), (narrow_ranges, [plain], 4)]
        for scan, remainders, count in scans:
            for left in remainders:
                for misfit, slip in sorted(scan(left), key=lambda found: found[0])[:count]:
                    if misfit < _WORTH_FITTING * left.size and np.isfinite(slip.free).all():
                        self._follow(base, slip, plain, with_shift=left is shifted)
            if self.is_settled:
                return

    def _follow(self, base: Hypothesis, slip: Slip, left: Remainder, *, with_shift: bool) -> None:
        """Fit a fault of the grid, and then try it with round settings, and with or without a shift."""
        hypothesis = self._shifted((*base, slip)) if with_shift else (*base, slip)
        # Fitting is slow, so it goes on only while the fault may yet leave as little as a simpler hypothesis does.
        least = min(float(rms(trial.left)) for trial in self.trials if len(free_numbers(trial.hypothesis)) <= 2)
        enough = min(_PROMISING * left.size, max(_NEAR_THE_SIMPLEST * least, 2 * slip.slack * left.size))
        for rounds, room in _STAGES_OF_A_FIT:
            hypothesis = fitted(hypothesis, self.few, rounds)
            if rms(self._misfits([hypothesis])[0]) > min(room * enough, _HOPELESS * left.size):
                return
        base, (slip, *shift) = hypothesis[: len(base)], hypothesis[len(base) :]
        first, *variants = slip.variants(left.cases) if isinstance(slip, WrongSum) and slip.free else [slip]
        trial = self._try((*base, first, *shift), rounds=3)
        for variant in variants:
            if self.evidence.covers(self._try((*base, variant, *shift), rounds=8).left):
                return
        if slip.name in _RIPPLES and not with_shift and not self.evidence.covers(trial.left):
            self._try(self._shifted(trial.hypothesis), rounds=4)

    def _shifted(self, hypothesis: Hypothesis) -> Hypothesis:
        return *hypothesis, Shift.beside_a_sum(-float(np.mean(self._misfits([hypothesis])[0] / self.few.cases.unit)))

    def two_slips(self) -> None:
        """Look for a second slip in what the best few first ones leave."""
        errors, best = self.few.errors, self.trials[0]
        leaves_noise = best.leftover.sort in SIMULATIONS and errors.size >= ENOUGH_FOR_NOISE
        if errors.size < _FOR_TWO_SLIPS or (best.names and (leaves_noise or self.evidence.covers(best.left, HARMLESS))):
            return
        with_slips = (one for one in self.trials if one.hypothesis)
        of_formula = (one for one in with_slips if not any(isinstance(slip, AddedError) for slip in one.hypothesis))
        simplest = sorted(
            of_formula, key=lambda one: np.log(rms(one.left) + TINY) + _NUMBER_COST * len(free_numbers(one.hypothesis))
        )
        for base in dict.fromkeys([*self.nearest, *(trial.hypothesis for trial in simplest[:1])]):
            left = self._misfits([base])[0]
            if min(rms(left) / rms(errors), np.std(left) / np.std(errors)) < _PROMISING and not self.is_settled:
                self._try((*base, Shift.stray(-float(np.mean(left)))), rounds=3)
                self.grids(base)
        if errors.size >= ENOUGH_FOR_NOISE and not any(trial.names and trial.fits for trial in self.trials):
            self._under_a_ripple()

    def _under_a_ripple(self) -> None:
        """Look for a ripple beside any forward and factor, and then for the one slip that could stand for those two."""
        left = remainder(base := fitted(_BOTH_RATIOS, self.few), self.few)
        if not np.isfinite(left.cases.exact).all() or not left.size > 0:
            return
        for misfit, guess in sorted((*truncations(left), *crude_readings(left)), key=lambda found: found[0])[:2]:
            if misfit < _WORTH_FITTING_BESIDE_TWO * left.size:
                ripple = fitted((*base, guess), self.few, rounds=8)[-1]
                named = [(*one, ripple) for one in self.singles]
                nearest = [named[place] for (place,) in best_of(rms(self._misfits(named)))] if named else []
                for hypothesis in (*nearest, *((one, ripple) for one in _BOTH_RATIOS)):
                    self._try(_widened(fitted(hypothesis, self.evidence, rounds=8)))
