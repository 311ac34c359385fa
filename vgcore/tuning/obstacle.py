"""Say why no settings meet a tolerance.

A grid needs n = cut/η nodes: the integrand's tail decides the cut, and the nearest singularity decides η. When n falls
short, the best attempt splits its error between the two, so its largest part says nothing. The obstacle is whichever
demand is further from an ordinary one.
"""

from typing import NamedTuple

import numpy as np

from vgcore.cases import Cases
from vgcore.kernel.grid import MOST_NODES
from vgcore.methods import SeriesMethod
from vgcore.models.gamma_option import GammaOption

ORDINARY_CLEARANCE = 0.5  # that of Lewis's line, which every model allows
ORDINARY_CUT = 256.0
SLOW_SHAPE = 2.0  # below this T/ν, a long tail is the power law's doing
_ORDINARY = "nothing about the options is extreme, but they need a larger max_n"
_FINE_ETA = 0.05
_CUTS = ORDINARY_CUT * 2.0 ** np.arange(-4, 17)


class _Demand(NamedTuple):
    """How many times the ordinary number of nodes something asks for, and what it is."""

    excess: float
    reason: str


def falling_short(best: SeriesMethod, cases: Cases, tolerance: float) -> str:
    """Return the message for a method whose best attempt, at the largest n allowed, misses on one option."""
    error, money = cases.worst(best).error, tolerance * float(cases.scale[0])
    if np.spacing(cases.exact[0]) > money / 2:
        reason = f"rounding sets the floor, since a price of {cases.exact[0]:.3g} has no such digits"
    elif np.asarray(cases.diagnose(best).cause)[0] == "rounding" or error <= tolerance:
        reason = "rounding sets the floor"
    elif best.flaw():
        reason = best.flaw()
    elif not best.lines:
        reason = _slow_tail(cases) or _ORDINARY
    else:
        demands = _Demand(1.0, _ORDINARY), _crowding(best, cases), _reach(best, cases, money)
        reason = max(demands, key=lambda one: one.excess).reason
    least = f". The least error found is {error:.2g}" if tolerance < error < np.inf else ""
    return f"{best.label} cannot reach tolerance {tolerance:g} with n up to {best.n}: {reason}{least}"


def _slow_tail(cases: Cases) -> str:
    """Return the reason that a low T/ν gives, or "" if it is not low or the model's tail is no such power."""
    if isinstance(cases.option, GammaOption) and (shape := cases.option.clock_shape[0]) < SLOW_SHAPE:
        return f"the integrand's tail falls too slowly (truncation; T/ν is as low as {shape:.2g})"
    return ""


def _crowding(method: SeriesMethod, cases: Cases) -> _Demand:
    """Return how fine an η the best line needs, which is in proportion to its distance from the singularities."""
    lower, alpha_max = (float(end[0]) for end in cases.option.reach)
    name, values = method.trial_values(cases.option)
    best = method.with_settings(**{name: values[1:]}) if name else method
    is_left = min(map(np.min, method.lines)) - lower < 1 + alpha_max - max(map(np.max, method.lines))
    culprit = f"p₋ is as close as {lower:.3g}" if is_left else f"α_max is as low as {alpha_max:.3g}"
    reason = f"the singularities are too close to the line for any η that n allows (discretisation; {culprit})"
    return _Demand(ORDINARY_CLEARANCE / float(np.max(best.clearance(lower, alpha_max))), reason)


def _reach(method: SeriesMethod, cases: Cases, tolerance: float) -> _Demand:
    """Return how long a cut nη must be to leave a small tail, and to make an FFT's strikes close enough."""
    tail = bend = 0.0  # the truncation and the interpolation of the last cut that fell short
    for cut in _CUTS:
        n = min(int(cut / _FINE_ETA), MOST_NODES)
        found = cases.diagnose(method.regridded(n, cut / n))
        if np.max(np.abs(found.truncation) + np.abs(found.interpolation)) <= tolerance:
            break
        tail, bend = np.max(np.abs(found.truncation)), np.max(np.abs(found.interpolation))
    part = "interpolation" if bend > tail else "truncation"
    spread = np.sqrt(np.min(cases.option.cumulants.variance))
    usual = {
        "interpolation": "the price bends too sharply between the strikes of the grid (interpolation)",
        "truncation": f"the integrand is too wide (truncation; the log return's deviation is as low as {spread:.2g})",
    }
    return _Demand(cut / ORDINARY_CUT, _slow_tail(cases) or method.slow_convergence(part) or usual[part])
