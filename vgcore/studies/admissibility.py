"""Where Carr-Madan's α is admissible, and where it is any good."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter1d

from vgcore.arrays import Array, IntArray, Numbers, NumbersLike
from vgcore.market import Market
from vgcore.methods.base import check_method
from vgcore.methods.carr_madan import CarrMadan
from vgcore.model import VarianceGamma, check_model, q_deficit
from vgcore.pricing import price
from vgcore.status import Status

DECIDING = ("sigma", "nu", "theta", "alpha")


def region(sigma: Numbers, nu: Numbers, theta: Numbers, alpha: Numbers) -> IntArray:
    """`Status.OK` where α < α_max, `INADMISSIBLE` beyond, `UNDEFINED` where no martingale measure exists."""
    alpha_max = VarianceGamma(sigma, nu, theta).alpha_max
    return np.select([alpha_max <= 0, alpha >= alpha_max], [Status.UNDEFINED, Status.INADMISSIBLE], Status.OK)


def condition(sigma: float, nu: float, theta: float, alpha: float) -> float:
    """ν·p·(θ + σ²p/2) at p = α + 1, which must stay below 1. At α = 0 this is the martingale condition."""
    return float(q_deficit(sigma, nu, theta, alpha + 1))


@np.errstate(all="ignore")
def critical_value(name: str, values: Mapping[str, NumbersLike]) -> Numbers:
    """The value of one of σ, ν, θ and α at which α = α_max, given the others. NaN if there is none.

    With α = 0 it is the edge of the martingale condition. Larger values fail.
    """
    sigma, nu, theta, alpha = (np.asarray(values.get(key, np.nan), float) for key in DECIDING)
    p = alpha + 1
    if name == "theta":
        return 1 / (nu * p) - sigma**2 * p / 2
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
    """The curve α = α_max, or the martingale edge, inside the ranges of two axes. It may be empty.

    An axis that the condition does not involve, such as the strike, gives a straight line.
    """
    involved = DECIDING[:3] if martingale else DECIDING
    values = {**values, "alpha": 0.0} if martingale else values
    pieces = [np.empty((0, 2))]
    # Solving for each axis in turn keeps the points close on flat and steep stretches alike.
    for solved, given in (tuple(axes), tuple(axes)[::-1]):
        if solved in involved:
            points = {given: np.linspace(*axes[given], 60)}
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
    """Measure the valley between the pole at α = 0 and the wall at α_max, within `limits`."""
    check_model(model)
    if "alpha" not in check_method(method).settings:
        raise ValueError(f"method must have an alpha, as CarrMadan() does, got {method!r}")
    if not model.alpha_max > 0:
        raise ValueError("no α is admissible: the martingale condition 1/ν > θ + σ²/2 fails")
    wall = min(model.alpha_max, limits[1])
    points = np.r_[np.linspace(0, wall, 200), np.linspace(wall, 1.15 * max(wall, method.alpha), 40)]
    alpha = np.unique(np.clip([float(f"{point:.4g}") for point in points], *limits))
    exact = price(model, market, strike, maturity).price
    error = np.abs(price(model, market, strike, maturity, method=method.with_settings(alpha=alpha)).price - exact)
    # The error also dips wherever it changes sign. Judging each α by its neighbours ignores such luck.
    ranked = np.where(np.isfinite(error) & (alpha < model.alpha_max), error, np.inf)
    best = int(np.argmin(maximum_filter1d(ranked, 5)))
    failing = np.r_[-1, np.flatnonzero(ranked > tolerance), alpha.size]
    usable = None
    if ranked[best] <= tolerance:
        usable = (
            float(alpha[failing[failing < best].max() + 1]),
            float(alpha[failing[failing > best].min() - 1]),
        )
    return AlphaScan(alpha, error, float(alpha[best]), float(error[best]), usable)
