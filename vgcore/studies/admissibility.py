"""Where Carr-Madan's α is admissible, and where it gives an accurate price."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.optimize import brentq

from vgcore.market import Market, check_market, log_moneyness
from vgcore.methods.base import check_method
from vgcore.methods.carr_madan import CarrMadan
from vgcore.methods.damped import POLES
from vgcore.models.base import Model
from vgcore.models.option import is_variance_gamma
from vgcore.models.variance_gamma import VarianceGamma, q_deficit
from vgcore.numerics.arrays import Array, IntArray, Numbers, NumbersLike, flatten
from vgcore.numerics.roots import bracketed_root
from vgcore.numerics.validation import number
from vgcore.status import Status
from vgcore.studies.convergence import absolute_error
from vgcore.studies.singularities import at_the_forward

DECIDING = ("sigma", "nu", "theta", "alpha")
OFF_A_POLE = 1e-3
LARGEST_ALPHA = 100.0  # that is scanned
_MATURITIES = (1e-4, 100.0)
_SAMPLES_ALONG, _SAMPLES_ACROSS = 60, 25  # of one parameter, and of each of two, where the strip has no closed form


def beside_the_poles(alpha: Numbers) -> Array:
    """Return the values of α along an axis, with any that lies on a pole moved just off it."""
    return np.where(np.isin(alpha, POLES), np.add(alpha, OFF_A_POLE), alpha)


def region(sigma: Numbers, nu: Numbers, theta: Numbers, alpha: Numbers) -> IntArray:
    """Return `region_of` for Variance Gamma, whose strip is the same at every maturity."""
    return region_of(VarianceGamma(sigma, nu, theta), 1.0, alpha)


@np.errstate(all="ignore")
def region_of(model: Model, maturity: Numbers, alpha: Numbers) -> IntArray:
    """Return `Status.OK` where α + 1 is in the strip, `INADMISSIBLE` beyond, and `UNDEFINED` where no price exists."""
    lower, alpha_max = at_the_forward(model, maturity).reach
    is_beyond = (alpha >= alpha_max) | (alpha + 1 <= lower)
    return np.select([alpha_max <= 0, is_beyond], [Status.UNDEFINED, Status.INADMISSIBLE], Status.OK)


def condition(sigma: float, nu: float, theta: float, alpha: float) -> float:
    """Return ν·p·(θ + σ²p/2) at p = α + 1, which must stay below 1. At α = 0 this is the martingale condition."""
    return float(q_deficit(sigma, nu, theta, alpha + 1))


@np.errstate(all="ignore")
def critical_value(name: str, values: Mapping[str, NumbersLike]) -> Numbers:
    """Return the value of one of σ, ν, θ and α at which α meets its limit, given the others. NaN if there is none.

    The limit is α_max, or for an α below −1, p₋ − 1. With α = 0 it is the limit of the martingale condition.
    """
    sigma, nu, theta, alpha = (np.asarray(values.get(key, np.nan), float) for key in DECIDING)
    p = np.where((alpha >= -1) & (alpha < 0), np.nan, alpha + 1)  # every model admits a line between the poles
    if name == "theta":
        return 1 / (nu * p) - sigma**2 * p / 2
    if name == "alpha" and np.all(alpha < 0):
        return np.asarray(VarianceGamma(sigma, nu, theta).strip[0]) - 1
    if name == "alpha":
        value = VarianceGamma(sigma, nu, theta).alpha_max
    elif name == "nu":
        value = 1 / (p * (theta + sigma**2 * p / 2))
    else:
        value = np.sqrt(2 * (1 / (nu * p) - theta) / p)
    return np.where((value > 0) & np.isfinite(value), value, np.nan)[()]


def border(
    axes: Mapping[str, tuple[float, float]], values: Mapping[str, float], *, martingale: bool = False
) -> tuple[Array, Array]:
    """Return the curve where α meets its limit, or the martingale edge, inside the ranges of two axes. It may be empty.

    An axis that the condition does not involve, such as the strike, gives a straight line. An axis of α gives the
    limit on the side of the α in `values`.
    """
    involved = DECIDING[:3] if martingale else DECIDING
    values = {**values, "alpha": 0.0} if martingale else values
    pieces = [np.empty((0, 2))]
    # Solving for each axis in turn keeps the points close on flat and steep stretches alike.
    for solved, given in (tuple(axes), tuple(axes)[::-1]):
        if solved in involved:
            points = {given: np.linspace(*axes[given], 60)}
            if given == "alpha" and not martingale:
                points[given] = np.where(points[given] * values["alpha"] > 0, points[given], np.nan)
            found = critical_value(solved, {**values, **points} if given in involved else values)
            points[solved] = np.broadcast_to(found, 60)
            inside = (points[solved] >= axes[solved][0]) & (points[solved] <= axes[solved][1])
            pieces.append(np.column_stack([points[name] for name in axes])[inside])
    x, y = np.concatenate(pieces).T
    order = np.lexsort((-y, x))
    return x[order], y[order]


@np.errstate(all="ignore")
def _room(kind: type[Model], values: Mapping[str, Numbers]) -> Array:
    model = kind.unchecked(values[name] for name in kind.declared())
    return at_the_forward(model, values["maturity"]).room(values["alpha"] + 1)


def _spread(name: str, ends: tuple[float, float], count: int) -> Array:
    return np.geomspace(*ends, count) if ends[0] > 0 and name != "alpha" else np.linspace(*ends, count)


@np.errstate(all="ignore")
def critical_value_of(kind: type[Model], name: str, values: Mapping[str, float]) -> float:
    """Return `critical_value` for T or a parameter of any model: the nearest within its limits."""
    if kind is VarianceGamma and name != "maturity":
        return float(critical_value(name, values))
    tried = _spread(name, _MATURITIES if name == "maturity" else kind.declared()[name].limits, _SAMPLES_ALONG)
    is_inside = np.broadcast_to(_room(kind, {**values, name: tried}), tried.shape) > 0
    if not (steps := np.flatnonzero(np.diff(is_inside))).size:
        return np.nan
    step = steps[np.argmin(np.abs(tried[steps] - values[name]))]
    return float(bracketed_root(lambda one: _room(kind, {**values, name: one}), tried[step], tried[step + 1], 1e-12))


@np.errstate(all="ignore")
def border_of(
    kind: type[Model], axes: Mapping[str, tuple[float, float]], values: Mapping[str, float], *, martingale: bool = False
) -> tuple[Array, Array]:
    """Return `border` for any model, whose `values` include T. It is traced between the nodes of a grid."""
    if kind is VarianceGamma:
        return border(axes, values, martingale=martingale)
    xs, ys = (_spread(name, ends, _SAMPLES_ACROSS) for name, ends in axes.items())
    at: dict[str, Numbers] = {**values, **dict(zip(axes, (xs, ys[:, None]), strict=True))}
    on_its_side = np.where(at["alpha"] * values["alpha"] > 0, at["alpha"], np.nan)
    rooms = _room(kind, at | {"alpha": 0.0 if martingale else on_its_side})
    rooms, nodes = flatten(rooms, (ys.size, xs.size)), np.reshape(np.meshgrid(xs, ys), (2, -1))
    # The curve passes between each two neighbouring nodes of which only one is inside the strip.
    places = np.arange(rooms.size).reshape(ys.size, xs.size)
    pairs = np.hstack([[one[:, :-1].ravel(), one[:, 1:].ravel()] for one in (places, places.T)])
    first, last = pairs[:, (rooms[pairs[0]] > 0) != (rooms[pairs[1]] > 0)]
    share = rooms[first] / (rooms[first] - rooms[last])
    x, y = (nodes[:, first] + share * (nodes[:, last] - nodes[:, first]))[:, np.isfinite(share)]
    is_steep = x.size and np.ptp(x) / np.ptp(xs) < np.ptp(y) / np.ptp(ys)
    order = np.argsort(y if is_steep else x)
    return x[order], y[order]


@dataclass(frozen=True)
class AlphaScan:
    """Carr-Madan's absolute error along α, the best α, and the range around it that meets the tolerance."""

    alpha: Array
    error: Array
    best: float
    best_error: float
    usable: tuple[float, float] | None
    also_usable: tuple[tuple[float, float], ...] = ()  # on the other sides of the poles, in a scan of the whole line


def scan_alpha(
    model: Model,
    market: Market,
    strike: float,
    maturity: float,
    *,
    method: CarrMadan,
    tolerance: float,
    limits: tuple[float, float] = (OFF_A_POLE, LARGEST_ALPHA),
) -> AlphaScan:
    """Measure the error for α from the pole at 0 to a little beyond α_max, within `limits`.

    If the lower limit is negative, the scan starts a little beyond p₋ − 1, and so covers the whole line.
    """
    lower, alpha_max = _checked_reach(model, maturity, method)
    highest, lowest = min(alpha_max, limits[1]), max(lower - 1, limits[0])
    points = np.r_[np.linspace(0, highest, 200), np.linspace(highest, 1.15 * max(highest, method.alpha), 40)]
    if limits[0] < 0:
        beyond = np.linspace(1.15 * min(lowest, method.alpha), lowest, 40)
        points = np.r_[beyond, np.linspace(lowest, -1, 200), np.linspace(-1, 0, 30), points]
    alpha = np.unique(np.clip([float(f"{point:.4g}") for point in points], *limits))
    alpha = np.unique(beside_the_poles(alpha))
    error = np.asarray(absolute_error(model, market, strike, maturity, method.with_settings(alpha=alpha)))
    # The error also dips wherever it changes sign. Ranking each α by its worst neighbour ignores those dips.
    ranked = np.where(np.isfinite(error) & (alpha < alpha_max) & (alpha + 1 > lower), error, np.inf)
    worst_nearby = maximum_filter1d(ranked, 5)
    failing = np.r_[-1, np.flatnonzero(ranked > tolerance), alpha.size]

    def around(best: int) -> tuple[float, float]:
        return float(alpha[failing[failing < best].max() + 1]), float(alpha[failing[failing > best].min() - 1])

    best, side = int(np.argmin(worst_nearby)), np.searchsorted(POLES, alpha)
    others = (np.where(side == one, worst_nearby, np.inf) for one in np.unique(side[side != side[best]]))
    also = tuple(around(int(errors.argmin())) for errors in others if errors.min() <= tolerance)
    usable = around(best) if ranked[best] <= tolerance else None
    return AlphaScan(alpha, error, float(alpha[best]), float(error[best]), usable, also)


class RuleOfThumb(NamedTuple):
    """The α that a rule gives, and the method's absolute error with it."""

    alpha: float
    error: float


def rules_of_thumb(
    model: Model, market: Market, strike: float, maturity: float, *, method: CarrMadan
) -> dict[str, RuleOfThumb]:
    """Return the α and the error of four rules for one option: "1.5", "0.75", "half" of α_max, and "lord_kahl".

    Where α has no ceiling, "half" is left out.
    """
    ceiling = _checked_reach(model, maturity, method)[1]
    m = log_moneyness(check_market(market), number("strike", strike, above=0), number("maturity", maturity, above=0))
    half = {"half": ceiling / 2} if np.isfinite(ceiling) else {}
    rules = {"1.5": 1.5, "0.75": 0.75, **half, "lord_kahl": _lord_kahl_alpha(model, float(m), maturity, ceiling)}
    errors = np.asarray(absolute_error(model, market, strike, maturity, method.with_settings(alpha=[*rules.values()])))
    return {name: RuleOfThumb(rules[name], float(error)) for name, error in zip(rules, errors, strict=True)}


def _lord_kahl_alpha(model: Model, m: float, maturity: float, ceiling: float) -> float:
    """Return the α in (0, α_max) that minimises the integrand at u = 0, which is f = e^(−αm)·M(α + 1) / (α(α + 1)).

    ln f is convex and infinite at both ends, so its slope has one root.
    """
    if not is_variance_gamma(model):
        # These crowd towards 0 and towards the ceiling, and without one they reach 1e7.
        alpha = 1 / (1 / ceiling + np.geomspace(1e-7, 1e4, 4001) / min(ceiling, 1))
        with np.errstate(all="ignore"):
            log_moments = model.log_moment(np.asarray(alpha + 1, complex), maturity).real
            sizes = log_moments - alpha * m - np.log(alpha * (alpha + 1))
        return float(alpha[np.nanargmin(sizes)])
    x, gamma, lower = float(model.omega) * maturity - m, maturity / float(model.nu), float(model.strip[0])

    def slope(alpha: float) -> float:
        """Return (ln f)′ times α·(α_max − α), which clears the poles at the ends."""
        room = ceiling - alpha
        return alpha * room * (x - gamma / (alpha + 1 - lower) - 1 / (alpha + 1)) + gamma * alpha - room

    return float(brentq(slope, 0.0, ceiling, xtol=1e-300, maxiter=500))


def _checked_reach(model: Model, maturity: float, method: CarrMadan) -> tuple[float, float]:
    """Return p₋ and α_max, if the method has an α and some α is admissible."""
    lower, alpha_max = map(float, at_the_forward(model, maturity).reach)
    if "alpha" not in check_method(method).settings:
        raise ValueError(f"method must have an alpha, as CarrMadan() does, got {method!r}")
    if not alpha_max > 0:
        raise ValueError(f"no α is admissible: the martingale condition {model.condition} fails")
    return lower, alpha_max
