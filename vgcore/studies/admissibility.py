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
from vgcore.models.variance_gamma import VarianceGamma, check_model, q_deficit
from vgcore.numerics.arrays import Array, IntArray, Numbers, NumbersLike
from vgcore.numerics.validation import number
from vgcore.status import Status
from vgcore.studies.convergence import absolute_error

DECIDING = ("sigma", "nu", "theta", "alpha")
OFF_A_POLE = 1e-3


def beside_the_poles(alpha: Numbers) -> Array:
    """Return the values of α along an axis, with any that lies on a pole moved just off it."""
    return np.where(np.isin(alpha, POLES), np.add(alpha, OFF_A_POLE), alpha)


def region(sigma: Numbers, nu: Numbers, theta: Numbers, alpha: Numbers) -> IntArray:
    """Return `Status.OK` where α + 1 is in the strip, `INADMISSIBLE` beyond, and `UNDEFINED` where no price exists."""
    model = VarianceGamma(sigma, nu, theta)
    is_beyond = (alpha >= model.alpha_max) | (alpha + 1 <= model.strip[0])
    return np.select([model.alpha_max <= 0, is_beyond], [Status.UNDEFINED, Status.INADMISSIBLE], Status.OK)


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
    model: VarianceGamma,
    market: Market,
    strike: float,
    maturity: float,
    *,
    method: CarrMadan,
    tolerance: float,
    limits: tuple[float, float] = (1e-3, 100.0),
) -> AlphaScan:
    """Measure the error for α from the pole at 0 to a little beyond α_max, within `limits`.

    If the lower limit is negative, the scan starts a little beyond p₋ − 1, and so covers the whole line.
    """
    _check_damping(model, method)
    highest, lowest = min(model.alpha_max, limits[1]), max(model.strip[0] - 1, limits[0])
    points = np.r_[np.linspace(0, highest, 200), np.linspace(highest, 1.15 * max(highest, method.alpha), 40)]
    if limits[0] < 0:
        beyond = np.linspace(1.15 * min(lowest, method.alpha), lowest, 40)
        points = np.r_[beyond, np.linspace(lowest, -1, 200), np.linspace(-1, 0, 30), points]
    alpha = np.unique(np.clip([float(f"{point:.4g}") for point in points], *limits))
    alpha = np.unique(beside_the_poles(alpha))
    error = np.asarray(absolute_error(model, market, strike, maturity, method.with_settings(alpha=alpha)))
    # The error also dips wherever it changes sign. Ranking each α by its worst neighbour ignores those dips.
    ranked = np.where(np.isfinite(error) & (alpha < model.alpha_max) & (alpha + 1 > model.strip[0]), error, np.inf)
    worst_nearby = maximum_filter1d(ranked, 5)
    failing = np.r_[-1, np.flatnonzero(ranked > tolerance), alpha.size]

    def around(best: int) -> tuple[float, float]:
        return float(alpha[failing[failing < best].max() + 1]), float(alpha[failing[failing > best].min() - 1])

    best, side = int(np.argmin(worst_nearby)), np.searchsorted(POLES, alpha)
    others = [
        int(np.argmin(np.where(side == one, worst_nearby, np.inf))) for one in np.unique(side[side != side[best]])
    ]
    also = tuple(around(one) for one in others if side[one] != side[best] and worst_nearby[one] <= tolerance)
    usable = around(best) if ranked[best] <= tolerance else None
    return AlphaScan(alpha, error, float(alpha[best]), float(error[best]), usable, also)


class RuleOfThumb(NamedTuple):
    """The α that a rule gives, and the method's absolute error with it."""

    alpha: float
    error: float


def rules_of_thumb(
    model: VarianceGamma, market: Market, strike: float, maturity: float, *, method: CarrMadan
) -> dict[str, RuleOfThumb]:
    """Return the α and the error of four rules for one option: "1.5", "0.75", "half" of α_max, and "lord_kahl"."""
    _check_damping(model, method)
    m = log_moneyness(check_market(market), number("strike", strike, above=0), number("maturity", maturity, above=0))
    half = float(model.alpha_max) / 2
    rules = {"1.5": 1.5, "0.75": 0.75, "half": half, "lord_kahl": _lord_kahl_alpha(model, float(m), maturity)}
    errors = np.asarray(absolute_error(model, market, strike, maturity, method.with_settings(alpha=[*rules.values()])))
    return {name: RuleOfThumb(rules[name], float(error)) for name, error in zip(rules, errors, strict=True)}


def _lord_kahl_alpha(model: VarianceGamma, m: float, maturity: float) -> float:
    """Return the α in (0, α_max) that minimises the integrand at u = 0, which is f = e^(−αm)·M(α + 1) / (α(α + 1)).

    ln f is convex and infinite at both ends, so its slope has one root.
    """
    x, gamma = float(model.omega) * maturity - m, maturity / float(model.nu)
    lower, ceiling = float(model.strip[0]), float(model.alpha_max)

    def slope(alpha: float) -> float:
        """Return (ln f)′ times α·(α_max − α), which clears the poles at the ends."""
        room = ceiling - alpha
        return alpha * room * (x - gamma / (alpha + 1 - lower) - 1 / (alpha + 1)) + gamma * alpha - room

    return float(brentq(slope, 0.0, ceiling, xtol=1e-300, maxiter=500))


def _check_damping(model: VarianceGamma, method: CarrMadan) -> None:
    check_model(model)
    if "alpha" not in check_method(method).settings:
        raise ValueError(f"method must have an alpha, as CarrMadan() does, got {method!r}")
    if not model.alpha_max > 0:
        raise ValueError("no α is admissible: the martingale condition 1/ν > θ + σ²/2 fails")
