"""Say why no settings meet a tolerance.

A grid needs n = cut/η nodes: the integrand's tail decides the cut, and the nearest singularity decides η. When n falls
short, the best attempt splits its error between the two, so its largest part says nothing. The obstacle is whichever
demand is further from an ordinary one.
"""

from typing import NamedTuple

import numpy as np

from vgcore.kernel.grid import MOST_NODES
from vgcore.methods import GridMethod, Method
from vgcore.methods.black_scholes_wise import BlackScholesWise
from vgcore.methods.lewis import Lewis
from vgcore.methods.time_value import TimeValue
from vgcore.tuning.cases import Cases
from vgcore.tuning.search import SomeMethod, Space, regridded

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


def obstacle(space: Space[SomeMethod], cases: Cases, tolerance: float) -> str:
    """The message for a search that found nothing."""
    if "n" not in space.given.settings:
        opening = f"{space.given.label} cannot reach tolerance {tolerance:g}"
        return f"{opening}: its quadrature does not converge that far, and it has no grid to refine"
    errors = np.array([cases.worst(space.on_grid(space.max_n, eta)) for eta in space.etas])
    step, line = map(int, np.unravel_index(np.argmin(errors), errors.shape))
    return falling_short(space.on_grid(space.max_n, space.etas[step], line), cases, tolerance)


def falling_short(best: Method, cases: Cases, tolerance: float) -> str:
    """The message for a method whose best attempt, at the largest n allowed, misses on these cases."""
    errors, n = cases.errors(best), best.settings["n"]
    hardest = cases.take([int(np.argmax(errors))])
    if np.asarray(hardest.diagnose(best).cause)[0] == "rounding":
        reason = "rounding sets the floor"
    elif best.settings.get("at_zero") == "printed":
        reason = "at_zero='printed' puts a wrong value at u = 0, whose error falls only like η"
    elif isinstance(best, GridMethod):
        demands = _Demand(1.0, _ORDINARY), _crowding(best, cases), _reach(best, cases, tolerance)
        reason = max(demands, key=lambda demand: demand.excess).reason
    else:
        shape = (hardest.maturity / hardest.model.nu)[0]
        reason = _slow_tail(shape) if shape < SLOW_SHAPE else _ORDINARY
    least = f". The least error found is {errors.max():.2g}" if tolerance < errors.max() < np.inf else ""
    return f"{best.label} cannot reach tolerance {tolerance:g} with n up to {n}: {reason}{least}"


def _slow_tail(shape: float) -> str:
    return f"the integrand's tail falls too slowly (truncation; T/ν is as low as {shape:.2g})"


def _crowding(method: GridMethod, cases: Cases) -> _Demand:
    """η must be in proportion to the best line's distance from the singularities."""
    alpha_max, left = float(np.min(cases.model.alpha_max)), -float(np.max(cases.model.strip[0]))
    clearance, culprit = alpha_max / 2, f"α_max is as low as {alpha_max:.3g}"
    if isinstance(method, Lewis):
        clearance = ORDINARY_CLEARANCE
    elif isinstance(method, BlackScholesWise):
        clearance = min(alpha_max, left)
        culprit = culprit if alpha_max <= left else f"p₋ is as close as {-left:.3g}"
    reason = f"the singularities are too close to the line for any η that n allows (discretisation; {culprit})"
    return _Demand(ORDINARY_CLEARANCE / clearance, reason)


def _reach(method: GridMethod, cases: Cases, tolerance: float) -> _Demand:
    """The cut nη must leave a small tail, and make an FFT's strikes close enough to interpolate between."""
    tail = bend = np.zeros(1)  # the truncation and the interpolation of the last cut that fell short
    for cut in _CUTS:
        n = min(int(cut / _FINE_ETA), MOST_NODES)
        found = cases.diagnose(regridded(method, n, cut / n))
        if np.max(np.abs(found.truncation) + np.abs(found.interpolation)) <= tolerance:
            break
        tail, bend = np.abs(found.truncation), np.abs(found.interpolation)
    worst = int(np.argmax(tail + bend))
    shape = (cases.maturity / cases.model.nu)[worst]
    if shape < SLOW_SHAPE:
        reason = _slow_tail(shape)
    elif isinstance(method, TimeValue) and bend[worst] > tail[worst]:
        reason = "the time value has a kink at the forward, between the strikes of the grid (interpolation)"
    elif isinstance(method, TimeValue):
        reason = "the time value's kink at the forward makes the integrand's tail fall too slowly (truncation)"
    elif bend[worst] > tail[worst]:
        reason = "the price bends too sharply between the strikes of the grid (interpolation)"
    else:
        spread = np.sqrt(np.min(cases.model.moments(cases.maturity).variance))
        reason = f"the integrand is too wide (truncation; the log return's deviation is as low as {spread:.2g})"
    return _Demand(cut / ORDINARY_CUT, reason)
