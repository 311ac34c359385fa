"""An integral that stops too soon. Its error is a ripple in the log-strike, whose frequency is the cut."""

from collections.abc import Iterator

import numpy as np

from vgcore.arrays import Array, ComplexArray
from vgcore.auditing.evidence import rms
from vgcore.auditing.hypotheses import Free, Remainder, Slip, Words, adding, best_of
from vgcore.kernel.integrals import integrate_formula
from vgcore.kernel.waves import Formula, line_integral
from vgcore.methods.two_probabilities import two_probabilities
from vgcore.tuning.cases import Cases
from vgcore.wording import brief

LINES = (2.5, 0.5, -1.5, 6.0, None)  # None stands for the two probabilities of Gil-Pelaez
MOST_CUTS = 3000
_ROUGH_CUTS = np.geomspace(1.5, 1e5, 100)
_CURE = "raise n or the upper limit, or for COS the number of terms"


def _formula(cases: Cases, line: float | None) -> Formula:
    option = cases.option
    if line is None:
        return two_probabilities(option)._replace(base=0.0)
    return Formula(0.0, (line_integral(option, option.m, np.clip(line, -30, 30)),))


def integrand(cases: Cases, line: float | None, u: Array) -> ComplexArray:
    """Return the integrand in money, in a row for each u."""
    u, m = np.repeat(u[:, None], cases.exact.size, axis=1), cases.option.m
    parts = (
        term.factor * wave.sample(u, wave.drift - m) for term in _formula(cases, line).terms for wave in term.waves
    )
    return np.asarray(sum(parts) * cases.unit / np.pi)


def tail_error(cases: Cases, line: float | None, cut: float) -> Array:
    """Return the error of stopping the integral along a line at `cut`."""
    tail = integrate_formula(_formula(cases, line), cases.option.m, cases.exact.shape, min(cut, 1e9), 1e-15)
    return -tail.value * cases.unit


def _echoes(cases: Cases, cut: Array, count: int) -> Array:
    """Return ripples of the cut's frequency with a smooth height. The ends of COS's range add such ripples."""
    wave = integrand(cases, 0.0, cut)
    return np.stack([wave.real, wave.imag, wave.real * cases.option.m, wave.imag * cases.option.m][:count], axis=1)


def _words(values: Array, cases: Cases) -> Words:
    cut, gaps = float(np.exp(values[0])), np.diff(np.log(np.unique(cases.strike)))
    place = brief(cut, 3 + (cut > 1000))
    # A ripple that is faster than the strikes can pass for many another.
    doubt = ", or at another u that only closer strikes could show" * bool(cut * gaps.min(initial=1) > 10 * np.pi)
    measured = f"the errors ripple with the log-strike as a frequency of {place} does"
    return Words(measured, f"the integral stops too soon, at u = {place}{doubt}", _CURE, {"cut": cut})


def _slip(line: float | None, cut: float) -> Slip:
    """Return the slip of a cut on any line, or of the two probabilities."""
    free = (Free(np.log(cut), 2.0, 1e-6 / cut), *([] if line is None else [Free(line, 3.0, 1e-5)]))

    def error(cases: Cases, values: Array) -> Array:
        return tail_error(cases, None if line is None else values[1], np.exp(values[0]))

    return Slip("truncation", adding(error), _words, 3.0, free, slack=0.04)


def _slip_of_cosines(cut: float, heights: Array) -> Slip:
    def error(cases: Cases, values: Array) -> Array:
        cut = np.exp(values[:1])
        return np.asarray(tail_error(cases, 0.0, cut[0]) + values[1:] @ _echoes(cases, cut, heights.size)[0])

    width = 2 * float(np.abs(heights).max()) + 0.5
    free = (Free(np.log(cut), 2.0, 1e-6 / cut), *(Free(height, width, 1e-5 * width) for height in heights))
    return Slip("truncation", adding(error), _words, 4.0, free, slack=0.04)


def _scan(left: Remainder, line: float | None, lowest: float) -> tuple[Array, Array]:
    """Return the cuts whose errors are from `lowest` to five times the size of those given, and those errors."""
    cases, option = left.cases, left.cases.option
    lengths = np.minimum(_ROUGH_CUTS[:, None] / (1 + 2 * option.clock_shape), 1 / np.abs(option.x))
    sizes = rms(np.abs(integrand(cases, line, _ROUGH_CUTS)) * lengths) / left.size
    if not (near := np.flatnonzero((sizes > lowest) & (np.r_[sizes[1:], 0] < 8))).size:
        return np.zeros(0), np.zeros((0, cases.exact.size))
    low, high = _ROUGH_CUTS[near[0]], _ROUGH_CUTS[min(near[-1] + 1, _ROUGH_CUTS.size - 1)]
    step = min(0.3 / np.abs(option.x).max(), (high - low) / 40)
    cuts = low + step * np.arange(min(MOST_CUTS, (high - low) / step + 1) + 1)
    values = integrand(cases, line, cuts).real * step
    return cuts, tail_error(cases, line, cuts[-1]) - (np.cumsum(values[::-1], axis=0)[::-1] - (values + values[-1]) / 2)


def truncations(left: Remainder) -> Iterator[tuple[float, Slip]]:
    """Yield the likeliest few cuts, each with its misfit before its numbers are fitted."""
    for line in LINES:
        cuts, errors = _scan(left, line, 0.5)
        misfits = left.misfit(errors)
        yield from ((misfits[place], _slip(line, cuts[place])) for place in best_of(misfits, 1))
    cuts, errors = _scan(left, 0.0, 0.05)
    for count in (2, 4):
        if cuts.size and left.errors.size >= count + 4 + len(left.basis):
            echoes, rest = left.beyond(_echoes(left.cases, cuts, count)), left.beyond(left.errors - errors)
            gram = echoes @ echoes.swapaxes(1, 2)
            ridge = 1e-10 * np.trace(gram, axis1=1, axis2=2)[:, None, None] * np.eye(count) + 1e-300
            heights = np.linalg.solve(gram + ridge * np.eye(count), echoes @ rest[..., None])[..., 0]
            misfits = np.nan_to_num(rms(rest - (heights[:, None] @ echoes)[:, 0]), nan=np.inf)
            for place in best_of(misfits, 1):
                yield misfits[place] * count, _slip_of_cosines(cuts[place], heights[place])
