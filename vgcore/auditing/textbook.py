"""Slips in the settings of a textbook Carr-Madan pricer, found by trying the usual ones.

The pricer's error is that of its sum, plus that of any straight lines between the FFT's strikes. The two are tabulated
apart on a few prices and paired. The best pairs are then run as the pricer itself would run them.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from vgcore.arrays import Array, Counts, Numbers
from vgcore.auditing.evidence import Evidence, Slip, rms
from vgcore.auditing.lattices import LATTICES, Lattice
from vgcore.kernel.grid import RULES
from vgcore.methods import Method, Reference
from vgcore.methods.frft import FRFT
from vgcore.tuning.cases import Cases

# Each list starts with its commonest values, which win a tie.
USUAL_ALPHAS = (1.5, 0.75, 1.0, 0.5, 1.25, 2.0, 3.0, 0.25, 0.1, 1.1, 4.0, 5.0, 10.0)
USUAL_ETAS = (0.25, 0.1, 0.5)
_MORE_ALPHAS = np.r_[0.01, 0.02, 0.05:1:0.05, 1:5:0.1, 1.75:5:0.5, 5:10:0.5, 11:21, 25, 30, 40, 50, 75, 100].round(2)
ALPHAS = np.array(list(dict.fromkeys([*USUAL_ALPHAS, *_MORE_ALPHAS])))
ETAS = (*USUAL_ETAS, 0.05, 0.2, 0.125, 0.15, 0.3, 0.4, 1.0, 600 / 4096)
SIZES = 2 ** np.array([12, 10, 11, 13, 14, 9, 8, 15, 16, 7, 6])
FOR_SCREENING, FOR_REFINING, FOLLOWED = 7, 24, 3
_TIE = 0.004  # each place further down a list counts as this much more misfit
_RULE_WORDS = {"simpson": "Simpson's rule", "trapezoid": "the trapezoid rule"}


class _Pricer(NamedTuple):
    """Without a lattice, it reads its sum at the very strike, as good interpolation does."""

    alpha: float
    n: int
    eta: float
    rule: str
    lattice: Lattice | None

    @property
    def spacing(self) -> float:
        return 2 * np.pi / (self.n * self.eta)

    @property
    def sum(self) -> Method:
        return textbook_sum(self.alpha, self.n, self.eta, self.rule)

    def prices(self, cases: Cases) -> Array:
        return self.lattice.prices(cases, self.spacing, self.sum) if self.lattice else cases.prices(self.sum)


def textbook_sum(alpha: Numbers, n: Counts, eta: float, rule: str) -> Method:
    """Carr and Madan's sum, on strikes so close that interpolating costs nothing."""
    return FRFT(alpha, n, eta, rule, spacing=1e-6)


def textbook_slips(evidence: Evidence) -> Iterator[Slip]:
    """The few pricers that come nearest to these prices, each named for the largest part of its error."""
    few, more = evidence.sample(FOR_SCREENING), evidence.sample(FOR_REFINING)
    # Many pairs come near by luck. They must not crowd out the simpler pricers, so each sort is ranked apart.
    for sort in zip(*(_nearest(few, eta) for eta in ETAS), strict=True):
        scores = np.array([misfit for misfit, _ in sort]) * (1 + _TIE * 10 * np.arange(len(ETAS)))
        for place in np.argsort(scores)[:FOLLOWED]:
            pricer = _with_best_n(sort[place][1], more)
            # Pricing every row is slow, and hopeless for a pricer that misses the sample by far.
            if more.misfit(pricer.prices(more.cases) - more.cases.exact) < 0.5 * rms(more.errors):
                yield _as_slip(pricer, more)


def _nearest(few: Evidence, eta: float) -> Iterator[tuple[float, _Pricer]]:
    """At one η, the best pricer and its misfit: with a faulty sum, with straight lines, and with both."""
    cases, spacings = few.cases, 2 * np.pi / (SIZES[:, None] * eta)
    sums = np.array([cases.prices(textbook_sum(ALPHAS[:, None], 4096, eta, rule)) for rule in RULES]) - cases.exact
    lines = np.array([lattice.prices(cases, spacings, Reference()) for lattice in LATTICES]) - cases.exact

    misfit, (rule, alpha) = _least(few.misfit(sums))
    finer = np.maximum(ALPHAS[alpha] + np.arange(-9, 10) / 100, 0.01).round(2)
    closer, (place,) = _least(
        few.misfit(cases.prices(textbook_sum(finer[:, None], 4096, eta, RULES[rule])) - cases.exact)
    )
    misfit, best = (closer, finer[place]) if closer < misfit / 2 else (misfit, ALPHAS[alpha])
    yield misfit, _Pricer(float(best), 4096, eta, RULES[rule], None)

    _, (rule, alpha) = _least(np.nan_to_num(np.maximum(rms(sums), rms(few.rounding) / 10), nan=np.inf))
    misfit, (lattice, n) = _least(few.misfit(lines + sums[rule, alpha]))
    yield misfit, _Pricer(float(ALPHAS[alpha]), int(SIZES[n]), eta, RULES[rule], LATTICES[lattice])

    misfit, (lattice, n, rule, alpha) = _least(few.misfit(lines[:, :, None, None] + sums))
    yield misfit, _Pricer(float(ALPHAS[alpha]), int(SIZES[n]), eta, RULES[rule], LATTICES[lattice])


def _least(misfits: Array) -> tuple[float, tuple[int, ...]]:
    """The least of a table, and its index. Of nearly equal ones, the earliest along each axis wins."""
    scores = misfits * (1 + _TIE * sum(np.indices(misfits.shape, sparse=True)))
    index = np.unravel_index(np.argmin(scores), scores.shape)
    return float(scores[index]), tuple(map(int, index))


def _with_best_n(pricer: _Pricer, some: Evidence) -> _Pricer:
    """A lattice has fixed n already."""
    if pricer.lattice:
        return pricer
    prices = some.cases.prices(textbook_sum(pricer.alpha, SIZES[:, None], pricer.eta, pricer.rule))
    by_n = some.misfit(prices - some.cases.exact)
    return pricer._replace(n=int(SIZES[np.argmax(by_n <= 1.2 * by_n.min())]))


def _as_slip(pricer: _Pricer, some: Evidence) -> Slip:
    of_sum = some.cases.prices(pricer.sum) - some.cases.exact
    of_lines = pricer.prices(some.cases) - some.cases.exact - of_sum
    slips = [(rms(of_sum), _fault_of_sum(pricer, some.cases.take([int(np.argmax(np.abs(of_sum)))])))]
    if pricer.lattice:
        slips.append((rms(of_lines), _fault_of_lines(pricer, pricer.lattice)))
    (size, main), *others = sorted(slips, key=lambda one: -one[0])
    for lesser, other in others:
        if lesser > max(size / 20, rms(some.rounding)):
            main = main._replace(
                fault=f"{main.fault}; and on top of that, {other.fault}",
                cure=f"{main.cure}. {other.cure}",
                settings={**main.settings, **other.settings},
                tries=main.tries * other.tries,
                may_leave=main.may_leave + other.may_leave * float(lesser / size),
            )
    return main


def _fault_of_lines(pricer: _Pricer, lattice: Lattice) -> Slip:
    reading = f"takes {lattice.straight} of" if lattice.snaps else "draws straight lines between"
    return Slip(
        "no_interpolation" if lattice.snaps else "linear_interpolation",
        f"the pricer {reading} an FFT's strikes, which are {pricer.spacing:.3g} apart in log-strike "
        f"and include {lattice.through}, as with n = {pricer.n} and η = {pricer.eta:.4g}",
        "Interpolate with a cubic spline, or take closer strikes from FRFT",
        pricer.prices,
        {"n": pricer.n, "eta": pricer.eta, "spacing": pricer.spacing},
        tries=len(LATTICES) * SIZES.size * (1 if pricer.eta in USUAL_ETAS else len(ETAS)),
    )


def _fault_of_sum(pricer: _Pricer, worst: Cases) -> Slip:
    alpha, n, eta, rule, _ = pricer
    cause, ceiling = np.asarray(worst.diagnose(pricer.sum).cause)[0], float(np.min(worst.model.alpha_max))
    grid, safe = f"η = {eta:.4g} and {_RULE_WORDS[rule]}", f"{min(1.5, ceiling / 2):.2g}"
    usual = alpha in USUAL_ALPHAS and eta in USUAL_ETAS
    settings: dict[str, float | str] = {"alpha": alpha, "eta": eta, "rule": rule}
    may_leave = 0.02
    if cause == "contour":
        name, fault = "inadmissible_alpha", f"Carr-Madan's α = {alpha:g} is past α_max = {ceiling:.4g}"
        cure = f"No grid can mend that. Lower α to about {safe}, or use Lewis's line"
    elif cause == "truncation":
        name, fault = "truncation", f"the sum stops too soon, at u = {n * eta:.4g}, as with n = {n} and η = {eta:.4g}"
        cure, settings, usual = "Raise n", {"n": n, **settings}, False
    elif alpha > min(ceiling / 2, 3):
        name = "too_much_damping"
        fault = f"Carr-Madan's α = {alpha:g} makes a peak that is too sharp for {grid}, with α_max = {ceiling:.4g}"
        cure = f"Lower α to about {safe}, or lower η"
    else:
        name, fault = "aliasing", f"Carr-Madan's α is too small for its step η, as with α = {alpha:g}, {grid}"
        cure = f"Raise α to about {safe}, or lower η" if alpha < float(safe) else "Lower η"
        # Aliasing moves all prices alike, as many other faults do, so only its very size can identify it.
        may_leave = 0.005 if usual else 2e-4
    tries = len(USUAL_ALPHAS) * len(USUAL_ETAS) if usual else ALPHAS.size * len(ETAS) * len(RULES)
    return Slip(name, fault, cure, pricer.prices, settings, tries, may_leave)
