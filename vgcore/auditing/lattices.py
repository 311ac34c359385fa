"""Prices that are read crudely off an FFT's strikes: by a straight line between two, or from a neighbouring one."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline

from vgcore.arrays import Array, Numbers
from vgcore.auditing.aliasing import USUAL_ETAS
from vgcore.auditing.evidence import rms
from vgcore.auditing.hypotheses import Free, Remainder, Slip, Words, adding, best_of
from vgcore.auditing.truncation import integrand, tail_error
from vgcore.tuning.cases import Cases
from vgcore.wording import brief

_CUTS = np.outer(2.0 ** np.arange(5, 17), [*USUAL_ETAS, 0.15, 0.3, 0.4]).ravel()
SPACINGS = np.unique(np.r_[2 * np.pi / _CUTS, 0.001, 0.002, 0.0025, 0.005, 0.01, 0.02, 0.025, 0.05].round(14))
ORIGINS = ("K = 1", "the spot", "the forward")
MOST_FREQUENCIES, PHASES = 600, 12
_SNAPS = {"the nearest": 0.5, "the next lower": 0.0, "the next higher": 1 - 1e-12}
_NODES = np.arange(-5.0, 7.0)
_SPLINE = CubicSpline(_NODES, np.eye(_NODES.size))  # the weight of each node, which falls fourfold from one to the next


class _Reading(NamedTuple):
    """How a price is read off the lattice: "in the log-strike", "in the strike", "by a spline", or one of `_SNAPS`."""

    how: str
    of_calls: bool  # if so, puts come from parity afterwards
    cut: float = 0.0  # of the sum, if its truncation counts too
    line: float = 2.5

    def curve(self, cases: Cases, moves: Array) -> Array:
        """Return the prices that it reads from, with the log-strikes moved by each row of `moves`."""
        repeated = cases.take(np.tile(np.arange(cases.exact.size), len(moves)))
        moved = repeated.with_inputs(strike=(cases.strike * np.exp(moves)).ravel())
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
        return np.asarray((bend - slope * (self.how == "in the strike")) * spacing**2 * share * (1 - share) / 2)


def _distance(cases: Cases, origin: str) -> Array:
    return (
        np.log(cases.strike / {"K = 1": 1.0, "the spot": cases.market.spot}[origin])
        if origin in ORIGINS[:2]
        else cases.option.m
    )


def _slip(reading: _Reading, spacing: float, origin: str, phase: float, *, is_free: bool) -> Slip:
    def error(cases: Cases, values: Array) -> Array:
        step, offset = (np.exp(np.clip(values[0], -20, 1)), values[1]) if is_free else (spacing, phase)
        return reading.error(cases, step, _distance(cases, origin) / step + offset)

    def words(values: Array, _: Cases) -> Words:
        step = float(np.exp(values[0])) if is_free else spacing
        does = f"takes {reading.how} of" if reading.how in _SNAPS else "draws straight lines between"
        cut = brief(2 * np.pi / step, 4)
        measured = f"the errors repeat every {brief(step)} in log-strike, as an FFT's strikes do at nη = {cut}"
        cure = "interpolate with a cubic spline, or take closer strikes from FRFT"
        return Words(measured, f"the pricer {does} those strikes", cure, {"spacing": step})

    name = "no_interpolation" if reading.how in _SNAPS else "linear_interpolation"
    free = (Free(np.log(spacing), 2.0, 1e-6 * spacing), Free(phase, 0.4)) if is_free else ()
    return Slip(name, adding(error), words, 4.5 if is_free else 9.0 + 2 * phase, free, slack=0.05)


def _slip_of_an_fft(cases: Cases, reading: _Reading, spacing: float, origin: str, phase: float) -> tuple[Slip, Array]:
    """Return the slip of a lattice and of its FFT's truncation, named for the larger of the two, and its errors.

    At an FFT's own strikes the ripple of truncation is always at the same phase, so there it looks smooth.
    """
    cut, plain = 2 * np.pi / spacing, _slip(reading, spacing, origin, phase, is_free=False)

    def error(cases: Cases, values: Array) -> Array:
        own = reading._replace(cut=cut - float(np.clip(values[1], -2, 2)), line=values[0])
        return own.error(cases, spacing, _distance(cases, origin) / spacing + phase)

    free = Free(2.5, 1.5, 1e-4), Free(0.1, 0.15, 1e-4)  # the line, and by how much the last node's weight moves the cut
    place = _distance(cases, origin) / spacing + phase
    errors = error(cases, np.array([2.5, 0.1]))
    # A spline fails only beside a cusp, where the sum is cut short too, and both have the same cure.
    if reading.how != "by a spline" and rms(of_reading := reading.error(cases, spacing, place)) > rms(
        errors - of_reading
    ):
        return plain._replace(change=adding(error), free=free), errors
    measured = f"the errors are those of an FFT that stops at u = {brief(cut, 4)}, read between its strikes"
    words = Words(
        measured,
        "the sum stops too soon, which also leaves the strikes far apart",
        "raise n",
        {"cut": cut, "spacing": spacing},
    )
    return plain._replace(name="truncation", change=adding(error), words=lambda *_: words, free=free), errors


def splines(left: Remainder) -> Iterator[tuple[float, Slip]]:
    """Yield the usual FFTs whose truncation and whose spline or straight lines come nearest to the errors."""
    cases, option, step = left.cases, left.cases.option, 0.02
    cuts, distances = 2 * np.pi / SPACINGS[:, None], np.array([_distance(cases, origin) for origin in ORIGINS])
    places = (distances[:, None] / SPACINGS[:, None])[None] + np.array([0, 0.5])[:, None, None, None]
    # The tail is about its first value over its rate of change, with its phase held at that of the lattice.
    rate = (2 + 2 * option.clock_shape) / cuts - 1j * option.x
    tails = -(integrand(cases, 2.5, cuts[:, 0]) / rate * np.exp(2j * np.pi * places)).real
    near = _Reading("", True).curve(cases, step * np.arange(-2.0, 3.0)[:, None] + 0 * cases.exact)
    humps = places % 1 * (1 - places % 1) * SPACINGS[:, None] ** 2
    of_readings = {
        "by a spline": -np.diff(near, 4, axis=0)[0] / step**4 * humps**2 / 24,
        "in the log-strike": np.diff(near[1:4], 2, axis=0)[0] / step**2 * humps / 2,
    }
    # Those estimates fail near the cusp, where the errors are largest, so each price counts by its own size.
    sizes = np.abs(left.errors) + 3 * left.deviation + 3e-9 * cases.unit
    picks: dict[tuple[str, int, int, int], None] = {}
    for how, errors in of_readings.items():
        misses = np.nan_to_num(np.minimum(np.abs(tails + errors - left.errors) / sizes, 1).mean(axis=-1), nan=np.inf)
        picks |= {(how, a, b, c): None for a, b, c in best_of(np.where(misses < 0.55, misses, np.inf), 3)}
    if sizes.max() > 8 * np.median(sizes):
        usual = np.flatnonzero(np.isin(cuts[:, 0].round(), 2 ** np.arange(6, 11)))
        picks |= {("by a spline", 0, origin, int(spacing)): None for origin in (0, 1) for spacing in usual}
    for how, half, origin, spacing in picks:
        slip, errors = _slip_of_an_fft(cases, _Reading(how, True), float(SPACINGS[spacing]), ORIGINS[origin], half / 2)
        yield float(left.misfit(errors)), slip


def crude_readings(left: Remainder) -> Iterator[tuple[float, Slip]]:
    """Yield the lattices that come nearest to the errors: usual ones, and ones of any spacing and origin."""
    cases, step = left.cases, 0.01
    distances = np.array([_distance(cases, origin) for origin in ORIGINS])
    places = (distances[:, None] / SPACINGS[:, None])[None] + np.array([0, 0.5])[:, None, None, None]
    for of_calls in (True, False) if cases.is_put.any() else (True,):
        down, here, up = _Reading("", of_calls).curve(cases, step * np.array([[-1], [0], [1]]) + 0 * cases.exact)
        slope, bend = (up - down) / (2 * step), (up - 2 * here + down) / step**2
        for how in ("in the log-strike", "in the strike", *_SNAPS):
            reading = _Reading(how, of_calls)
            misfits = left.misfit(reading.rough_error(slope, bend, SPACINGS[:, None], places))
            for half, origin, spacing in best_of(misfits, 1):
                slip = _slip(reading, float(SPACINGS[spacing]), ORIGINS[origin], half / 2, is_free=False)
                yield misfits[half, origin, spacing], slip
            if misfits.min() > 0.1 * left.size and left.errors.size > 5:
                yield from _any_lattice(left, reading, slope, bend, distances[1])


def _any_lattice(
    left: Remainder, reading: _Reading, slope: Array, bend: Array, distance: Array
) -> Iterator[tuple[float, Slip]]:
    """Yield the best of the spacings that would give errors of about the right size."""
    shares = (np.arange(PHASES)[:, None] + 0.5) / PHASES + 0 * slope
    typical = reading.rough_error(slope, bend, 1e-3, shares)
    signs = np.sign(typical).mean(axis=0)
    if not len(left.basis) and np.any(
        (np.abs(signs) == 1) & (signs * left.errors < -0.2 * left.size - 3 * left.deviation)
    ):
        return
    ratio = left.size / float(rms(left.beyond(typical).ravel()))
    rough = 1e-3 * ratio ** (1.0 if reading.how in _SNAPS else 0.5)
    if not 1e-4 < rough < 0.5:
        return
    count = min(MOST_FREQUENCIES, 20 + int(8 * np.ptp(distance) / rough))
    spacings = rough / np.linspace(0.65, 1.45, count)[:, None]
    misfits = left.misfit(reading.rough_error(slope, bend, spacings, distance / spacings + shares[:, None]))
    for phase, spacing in best_of(misfits, 1):
        slip = _slip(reading, float(spacings[spacing, 0]), "the spot", float(shares[phase, 0]), is_free=True)
        yield 1.5 * misfits[phase, spacing], slip
