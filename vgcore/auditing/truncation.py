"""An integral that stops too soon. Its error is a ripple in the log-strike, whose frequency is the cut."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from vgcore.auditing.evidence import rms
from vgcore.auditing.hypotheses import Guesses, Remainder, best_of
from vgcore.auditing.slip import COMMON, REMEMBERED, TINY, AddedError, Free, Settings, Words
from vgcore.cases import Cases
from vgcore.kernel.integrals import integrate_formula
from vgcore.kernel.waves import Formula, line_integral
from vgcore.methods.two_probabilities import two_probabilities
from vgcore.numerics.arrays import Array, ComplexArray
from vgcore.wording import brief

USUAL_LINE = 2.5  # Carr and Madan's, at α = 1.5
LINES = (USUAL_LINE, 0.5, -1.5, 6.0, None)  # where a search starts. None stands for the two probabilities of Gil-Pelaez
_FARTHEST_LINE, _HIGHEST_CUT = 30, 1e9  # a fit that runs past these is held there
_TAIL_ACCURACY = 1e-15  # of the asset
_OF_COSINES = COMMON + 1  # the rarity of COS's truncation
_ROUGH_CUTS = np.geomspace(1.5, 1e5, 100)
# A cut is scanned if a rough estimate of its errors lies between these multiples of those given. COS's ends add to its.
_LEAST_SIZE, _LEAST_SIZE_OF_COSINES, _MOST_SIZE = 0.5, 0.05, 8
_FEWEST_CUTS, _MOST_CUTS = 40, 3000
_TURN_BETWEEN_CUTS = 0.3  # radians, of the fastest ripple, so that no fit is stepped over
_SPARE_PRICES = 4  # that must be left once the echoes are fitted
_RIDGE = 1e-10  # keeps the echoes' least squares solvable where two are alike
_FASTEST_SEEN = 10 * np.pi  # radians between two strikes. A faster ripple can pass for many another


def _formula(cases: Cases, line: float | None) -> Formula:
    option = cases.option
    if line is None:
        return two_probabilities(option)._replace(base=0.0)
    return Formula(0.0, (line_integral(option, option.m, np.clip(line, -_FARTHEST_LINE, _FARTHEST_LINE)),))


def integrand(cases: Cases, line: float | None, u: Array) -> ComplexArray:
    """Return the integrand in money, in a row for each u."""
    u = np.repeat(u[:, None], cases.exact.size, axis=1)
    return _formula(cases, line).integrand(u, cases.option.m) * cases.unit / np.pi


@lru_cache(maxsize=REMEMBERED)
def tail_error(cases: Cases, line: float | None, cut: float) -> Array:
    """Return the error of stopping the integral along a line at `cut`."""
    start, m = min(cut, _HIGHEST_CUT), cases.option.m
    return -integrate_formula(_formula(cases, line), m, cases.exact.shape, start, _TAIL_ACCURACY).value * cases.unit


def _echoes(cases: Cases, cut: Array, count: int) -> Array:
    """Return ripples of the cut's frequency with a smooth height. The ends of COS's range add such ripples."""
    wave = integrand(cases, 0.0, cut)
    return np.stack([wave.real, wave.imag, wave.real * cases.option.m, wave.imag * cases.option.m][:count], axis=1)


@dataclass(frozen=True)
class Truncation(AddedError):
    """The first free number is ln of the cut. The second is the line, which the two probabilities do not have."""

    slack = 0.04

    @property
    def cut(self) -> float:
        return float(np.exp(self.values[0]))

    @property
    def settings(self) -> Settings:
        return Settings(cut=self.cut)

    def error(self, cases: Cases) -> Array:
        return tail_error(cases, self.values[1] if len(self.free) > 1 else None, self.cut)

    def words(self, cases: Cases) -> Words:
        place = brief(self.cut, 4 if self.cut > 1000 else 3)
        fault = f"the integral stops too soon, at u = {place}"
        if self.cut * np.diff(np.log(np.unique(cases.strike))).min(initial=1) > _FASTEST_SEEN:
            fault += ", or at another u that only closer strikes could show"
        measured = f"the errors ripple with the log-strike as a frequency of {place} does"
        return Words(measured, fault, "raise n or the upper limit, or for COS the number of terms")


class TruncatedCosines(Truncation):
    """COS stops too soon. After the cut, the free numbers are the heights of its echoes."""

    def error(self, cases: Cases) -> Array:
        echoes = _echoes(cases, np.array([self.cut]), len(self.free) - 1)[0]
        return np.asarray(tail_error(cases, 0.0, self.cut) + self.values[1:] @ echoes)


def _free_cut(cut: float) -> Free:
    return Free(np.log(cut), width=2.0, step=1e-6 / cut)


def _scan(left: Remainder, line: float | None, least_size: float) -> tuple[Array, Array]:
    """Return the cuts whose errors are of about the size of those given, and those errors."""
    cases, option = left.cases, left.cases.option
    # A tail is about its first value, times the length over which it dies out or turns.
    lengths = np.minimum(_ROUGH_CUTS[:, None] / (1 + option.falloff(_ROUGH_CUTS[:, None])), 1 / np.abs(option.x))
    sizes = rms(np.abs(integrand(cases, line, _ROUGH_CUTS)) * lengths) / left.size
    if not (near := np.flatnonzero((sizes > least_size) & (np.r_[sizes[1:], 0] < _MOST_SIZE))).size:
        return np.zeros(0), np.zeros((0, cases.exact.size))
    low, high = _ROUGH_CUTS[near[0]], _ROUGH_CUTS[min(near[-1] + 1, _ROUGH_CUTS.size - 1)]
    step = min(_TURN_BETWEEN_CUTS / np.abs(option.x).max(), (high - low) / _FEWEST_CUTS)
    cuts = low + step * np.arange(min(_MOST_CUTS, (high - low) / step + 1) + 1)
    values = integrand(cases, line, cuts).real * step
    up_to_the_last = np.cumsum(values[::-1], axis=0)[::-1] - (values + values[-1]) / 2  # by the trapezoid rule
    return cuts, tail_error(cases, line, cuts[-1]) - up_to_the_last


def truncations(left: Remainder) -> Guesses:
    """Yield the likeliest few cuts, each with its misfit before its numbers are fitted."""
    for line in LINES:
        cuts, errors = _scan(left, line, _LEAST_SIZE)
        misfits, free_line = left.misfit(errors), () if line is None else (Free(line, width=3.0, step=1e-5),)
        for place in best_of(misfits):
            yield misfits[place], Truncation("truncation", COMMON, (_free_cut(cuts[place]), *free_line))
    cuts, errors = _scan(left, 0.0, _LEAST_SIZE_OF_COSINES)
    for count in (2, 4):
        if cuts.size and left.errors.size >= count + _SPARE_PRICES + len(left.basis):
            echoes, rest = left.beyond(_echoes(left.cases, cuts, count)), left.beyond(left.errors - errors)
            gram = echoes @ echoes.swapaxes(1, 2)
            ridge = _RIDGE * np.trace(gram, axis1=1, axis2=2)[:, None, None] * np.eye(count) + TINY
            heights = np.linalg.solve(gram + ridge * np.eye(count), echoes @ rest[..., None])[..., 0]
            misfits = np.nan_to_num(rms(rest - (heights[:, None] @ echoes)[:, 0]), nan=np.inf)
            for place in best_of(misfits):
                width = 2 * float(np.abs(heights[place]).max()) + 1 / 2
                free = _free_cut(cuts[place]), *(Free(height, width, step=1e-5 * width) for height in heights[place])
                misfit = misfits[place] * count  # more numbers must do more
                yield misfit, TruncatedCosines("truncation", _OF_COSINES, free)
