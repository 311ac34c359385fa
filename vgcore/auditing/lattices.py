"""Prices that are read crudely off an FFT's strikes: by a straight line between two, or from a neighbouring one."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline

from vgcore.auditing.aliasing import LINE_WIDTH, USUAL_ETAS
from vgcore.auditing.evidence import rms
from vgcore.auditing.hypotheses import Guesses, Remainder, best_of
from vgcore.auditing.slip import REMEMBERED, UNCOMMON, AddedError, Free, Settings, Words
from vgcore.auditing.truncation import USUAL_LINE, integrand, tail_error
from vgcore.cases import Cases
from vgcore.numerics.arrays import Array, Numbers
from vgcore.wording import brief

# The usual spacings of the log-strikes: those of FFTs with a usual n and η, and round ones of FRFT.
_CUTS = np.outer(2.0 ** np.arange(5, 17), [*USUAL_ETAS, 0.15, 0.3, 0.4]).ravel()
SPACINGS = np.unique(np.r_[2 * np.pi / _CUTS, 0.001, 0.002, 0.0025, 0.005, 0.01, 0.02, 0.025, 0.05].round(14))
_COMMONEST_CUTS = 2 ** np.arange(6, 11)
ORIGINS = ("K = 1", "the spot", "the forward")
_USUAL_PHASES = (0.0, 0.5)  # of a spacing, from the origin to a strike
_USUAL, _OFF_THE_ORIGIN = 9.0, 1.0  # the rarity of any one usual lattice, and what the second phase adds
_SNAPS = {"the nearest": 0.5, "the next lower": 0.0, "the next higher": 1 - 1e-12}
_NODES = np.arange(-5.0, 7.0)
_SPLINE = CubicSpline(_NODES, np.eye(_NODES.size))  # the weight of each node, which falls fourfold from one to the next
_LOG_SPACINGS, _MOST_CUT_MOVED = (-20, 1), 2  # a fit that runs past these is held there
_FREE_LINE = Free(USUAL_LINE, LINE_WIDTH, step=1e-4)
_FREE_END = Free(0.1, width=0.15, step=1e-4)  # by how much the last node's weight lowers the cut: about η/2
_SLOPE_STEP, _FOURTH_STEP = 0.01, 0.02  # in log-strike, for the first two derivatives and for the fourth

_ESTIMATE_FLOOR = 3e-9  # of the asset. The estimates of a spline's error mean nothing below it
_MOST_MISSED = 0.55  # the mean share by which those may miss each error
_PEAKED = 8  # errors that reach this many times their median come from beside a cusp
_LEFT_BY_USUAL, _FEWEST_PRICES = 0.1, 6  # other lattices are tried if the usual leave this share, of so many errors
_WRONG_SIGN = 0.2  # of the errors' size. One that far on the wrong side rules a reading out
_SURELY = 3  # deviations of the rounding
_TRIAL_SPACING, _ANY_SPACINGS = 1e-3, (1e-4, 0.5)
_AROUND_THE_GUESS = (0.65, 1.45)  # the frequencies that are scanned, as multiples of the one that the size suggests
_FEWEST_FREQUENCIES, _MOST_FREQUENCIES, _A_PERIOD, _PHASES = 20, 600, 8, 12
_FREE_HANDICAP = 1.5  # on the misfit of a free lattice, so that a usual one is followed up first


@lru_cache(maxsize=REMEMBERED)
def _at_strikes(cases: Cases, strikes: bytes) -> Cases:
    """Return the options once for each row of a table of other strikes."""
    table = np.frombuffer(strikes)
    return cases.take(np.arange(table.size) % cases.exact.size).with_inputs(strike=table)


class _Reading(NamedTuple):
    """How a price is read off the lattice: "in the log-strike", "in the strike", "by a spline", or one of `_SNAPS`."""

    how: str
    of_calls: bool  # if so, puts come from parity afterwards
    cut: float = 0.0  # of the sum, if its truncation counts too
    line: float = USUAL_LINE

    @property
    def finding(self) -> str:
        return "no_interpolation" if self.how in _SNAPS else "linear_interpolation"

    def curve(self, cases: Cases, moves: Array) -> Array:
        """Return the prices that it reads from, with the log-strikes moved by each row of `moves`."""
        moved = _at_strikes(cases, (cases.strike * np.exp(moves)).tobytes())
        tail = tail_error(moved, self.line, self.cut) if self.cut > 0 else 0.0
        return np.asarray((moved.calls if self.of_calls else moved.exact) + tail).reshape(moves.shape)

    def error(self, cases: Cases, spacing: float, place: Array) -> Array:
        """Return the errors of options that lie `place` spacings along the lattice."""
        share = place % 1
        if self.how == "by a spline":
            nodes = self.curve(cases, spacing * (_NODES[:, None] - share))
            return np.asarray(np.sum(_SPLINE(share).T * nodes, axis=0) - cases.calls)
        low, high = self.curve(cases, spacing * np.array([-share, 1 - share]))
        if self.how == "in the strike":
            share = np.expm1(share * spacing) / np.expm1(spacing)
        elif self.how in _SNAPS:
            share = np.floor(share + _SNAPS[self.how])
        return np.asarray(low + share * (high - low) - (cases.calls if self.of_calls else cases.exact))

    def rough_error(self, slope: Array, bend: Array, spacing: Numbers, place: Array) -> Array:
        """Return `error` from the first two derivatives by the log-strike."""
        share = place - np.floor(place)
        if self.how in _SNAPS:
            move = (np.floor(share + _SNAPS[self.how]) - share) * spacing
            return np.asarray(move * (slope + bend * move / 2))
        curvature = bend - slope if self.how == "in the strike" else bend
        return np.asarray(curvature * spacing**2 * share * (1 - share) / 2)


def _distance(cases: Cases, origin: str) -> Array:
    """Return the log-strikes, as measured from a lattice's origin."""
    if origin == "the forward":
        return cases.option.m
    return np.log(cases.strike / (cases.inputs.spot if origin == "the spot" else 1.0))


def _usual_places(cases: Cases) -> Array:
    """Return where the options lie along each usual lattice, by its phase, its origin and its spacing."""
    distances = np.array([_distance(cases, origin) for origin in ORIGINS])
    return (distances[:, None] / SPACINGS[:, None])[None] + np.reshape(_USUAL_PHASES, (-1, 1, 1, 1))


@dataclass(frozen=True)
class Lattice(AddedError):
    """Prices are read off strikes that lie `spacing` apart, the first of them `phase` spacings from the `origin`."""

    reading: _Reading
    origin: str
    spacing: float
    phase: float

    slack = 0.05

    @classmethod
    def usual(cls, reading: _Reading, phase: int, origin: int, spacing: int) -> "Lattice":
        """Return a usual lattice, by its indices in `_usual_places`."""
        rarity = _USUAL + _OFF_THE_ORIGIN if phase else _USUAL
        return cls(
            reading.finding, rarity, (), reading, ORIGINS[origin], float(SPACINGS[spacing]), _USUAL_PHASES[phase]
        )

    @property
    def settings(self) -> Settings:
        return Settings(spacing=self.spacing)

    def error(self, cases: Cases) -> Array:
        return self.reading.error(cases, self.spacing, _distance(cases, self.origin) / self.spacing + self.phase)

    def words(self, cases: Cases) -> Words:
        step, how = self.settings.spacing or self.spacing, self.reading.how
        does = f"takes {how} of" if how in _SNAPS else "draws straight lines between"
        cut = brief(2 * np.pi / step, 4)
        measured = f"the errors repeat every {brief(step)} in log-strike, as an FFT's strikes do at nη = {cut}"
        cure = "interpolate with a cubic spline, or take closer strikes from FRFT"
        return Words(measured, f"the pricer {does} those strikes", cure)


class FreeLattice(Lattice):
    """The free numbers are ln of the spacing, and the phase."""

    @property
    def settings(self) -> Settings:
        return Settings(spacing=float(np.exp(self.values[0])))

    def error(self, cases: Cases) -> Array:
        spacing = np.exp(np.clip(self.values[0], *_LOG_SPACINGS))
        return Lattice.error(replace(self, spacing=spacing, phase=self.values[1]), cases)


class LatticeOfAnFFT(Lattice):
    """A usual lattice with its FFT's truncation. The free numbers are the line, and the move of the cut.

    At an FFT's own strikes the ripple of truncation is always at the same phase, so there it looks smooth.
    """

    @property
    def settings(self) -> Settings:
        return Settings(spacing=self.spacing, cut=2 * np.pi / self.spacing if self.name == "truncation" else None)

    def error(self, cases: Cases) -> Array:
        cut = 2 * np.pi / self.spacing - float(np.clip(self.values[1], -_MOST_CUT_MOVED, _MOST_CUT_MOVED))
        return Lattice.error(replace(self, reading=self.reading._replace(cut=cut, line=self.values[0])), cases)

    def words(self, cases: Cases) -> Words:
        if (cut := self.settings.cut) is None:
            return super().words(cases)
        measured = f"the errors are those of an FFT that stops at u = {brief(cut, 4)}, read between its strikes"
        return Words(measured, "the sum stops too soon, which also leaves the strikes far apart", "raise n")


def splines(left: Remainder) -> Guesses:
    """Yield the usual FFTs whose truncation and whose spline or straight lines come nearest to the errors."""
    cases, option, step = left.cases, left.cases.option, _FOURTH_STEP
    cuts, places = 2 * np.pi / SPACINGS[:, None], _usual_places(cases)
    # The tail is about its first value over its rate of change, with its phase held at that of the lattice.
    rate = (2 + option.falloff(cuts)) / cuts - 1j * option.x
    tails = -(integrand(cases, USUAL_LINE, cuts[:, 0]) / rate * np.exp(2j * np.pi * places)).real
    near = _Reading("", True).curve(cases, step * np.arange(-2.0, 3.0)[:, None] + 0 * cases.exact)
    humps = places % 1 * (1 - places % 1) * SPACINGS[:, None] ** 2
    of_readings = {
        "by a spline": -np.diff(near, 4, axis=0)[0] / step**4 * humps**2 / 24,
        "in the log-strike": np.diff(near[1:4], 2, axis=0)[0] / step**2 * humps / 2,
    }
    # Those estimates fail near the cusp, where the errors are largest, so each price counts by its own size.
    sizes = np.abs(left.errors) + _SURELY * left.deviation + _ESTIMATE_FLOOR * cases.unit
    picks: list[tuple[str, tuple[int, ...]]] = []
    for how, errors in of_readings.items():
        misses = np.nan_to_num(np.minimum(np.abs(tails + errors - left.errors) / sizes, 1).mean(axis=-1), nan=np.inf)
        picks += [(how, place) for place in best_of(np.where(misses < _MOST_MISSED, misses, np.inf), count=3)]
    if sizes.max() > _PEAKED * np.median(sizes):
        commonest = np.flatnonzero(np.isin(cuts[:, 0].round(), _COMMONEST_CUTS))
        picks += [("by a spline", (0, origin, int(spacing))) for origin in (0, 1) for spacing in commonest]
    for how, place in dict.fromkeys(picks):
        slip = replace(LatticeOfAnFFT.usual(_Reading(how, True), *place), free=(_FREE_LINE, _FREE_END))
        errors = slip.error(cases)
        # It is named for its larger part. A spline fails only beside a cusp, where the sum is cut short too.
        if how == "by a spline" or not rms(of_reading := Lattice.error(slip, cases)) > rms(errors - of_reading):
            slip = replace(slip, name="truncation")
        yield float(left.misfit(errors)), slip


def crude_readings(left: Remainder) -> Guesses:
    """Yield the lattices that come nearest to the errors: usual ones, and ones of any spacing and origin."""
    cases, step, places = left.cases, _SLOPE_STEP, _usual_places(left.cases)
    for of_calls in (True, False) if cases.is_put.any() else (True,):
        down, here, up = _Reading("", of_calls).curve(cases, step * np.array([[-1], [0], [1]]) + 0 * cases.exact)
        slope, bend = (up - down) / (2 * step), (up - 2 * here + down) / step**2
        for how in ("in the log-strike", "in the strike", *_SNAPS):
            reading = _Reading(how, of_calls)
            misfits = left.misfit(reading.rough_error(slope, bend, SPACINGS[:, None], places))
            yield from ((misfits[place], Lattice.usual(reading, *place)) for place in best_of(misfits))
            if misfits.min() > _LEFT_BY_USUAL * left.size and left.errors.size >= _FEWEST_PRICES:
                yield from _any_lattice(left, reading, slope, bend)


def _any_lattice(left: Remainder, reading: _Reading, slope: Array, bend: Array) -> Guesses:
    """Yield the best of the spacings that would give errors of about the right size."""
    shares, distance = (np.arange(_PHASES)[:, None] + 1 / 2) / _PHASES + 0 * slope, _distance(left.cases, "the spot")
    typical = reading.rough_error(slope, bend, _TRIAL_SPACING, shares)
    signs = np.sign(typical).mean(axis=0)
    is_contrary = (np.abs(signs) == 1) & (signs * left.errors < -_WRONG_SIGN * left.size - _SURELY * left.deviation)
    # A neighbour's error grows with the spacing, and a straight line's with its square.
    ratio = left.size / rms(left.beyond(typical).ravel())
    guess = _TRIAL_SPACING * float(ratio if reading.how in _SNAPS else ratio**0.5)
    if (is_contrary.any() and not len(left.basis)) or not _ANY_SPACINGS[0] < guess < _ANY_SPACINGS[1]:
        return
    count = min(_MOST_FREQUENCIES, _FEWEST_FREQUENCIES + int(_A_PERIOD * np.ptp(distance) / guess))
    spacings = guess / np.linspace(*_AROUND_THE_GUESS, count)[:, None]
    misfits = left.misfit(reading.rough_error(slope, bend, spacings, distance / spacings + shares[:, None]))
    for row, column in best_of(misfits):
        spacing, phase = float(spacings[column, 0]), float(shares[row, 0])
        free = Free(np.log(spacing), width=2.0, step=1e-6 * spacing), Free(phase, width=0.4)
        slip = FreeLattice(reading.finding, UNCOMMON, free, reading, "the spot", spacing, phase)
        yield _FREE_HANDICAP * misfits[row, column], slip
