"""The likelihood of log returns, and its maximum.

For τ/ν < 1 the likelihood has a cusp wherever the drift meets an observation, and for τ/ν ≤ ½ a pole.
The search therefore first counts an observation on the cusp as if it lay at the nearest one off it, which
keeps the likelihood bounded. The plain likelihood is then maximised if τ/ν is large enough to have no pole.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize

from vgcore.models.variance_gamma import log_density
from vgcore.numerics.arrays import Array

SAFE_SHAPE = 0.55  # τ/ν from which the plain likelihood is used
SHAPES = (0.01, 1e4)
_SPLINE_NODES = 300


class Parameters(NamedTuple):
    """σ, ν, θ and the drift, all yearly."""

    sigma: float
    nu: float
    theta: float
    drift: float


@dataclass(frozen=True)
class Sample:
    """Log returns, and the time in years that each spans."""

    returns: Array
    spans: Array

    def log_densities(self, parameters: Parameters, *, bounded: bool, quick: bool = False) -> Array:
        """Return ln h of each return. `quick` interpolates the Bessel function, to about 1e-7."""
        sigma, nu, theta, drift = parameters
        y = self.returns - drift * self.spans
        y[np.abs(y) <= 1e-15 * np.abs(self.returns)] = 0.0
        if bounded:
            y = np.where(y == 0, np.abs(y[y != 0]).min(initial=1.0), y)
        result, plain = np.empty(y.size), np.ones(y.size, bool)
        if quick and y.size > 2 * _SPLINE_NODES:
            span = self.spans[np.argmin(self.spans)]
            plain = (self.spans != span) | (np.abs(y) < 1e-6 * np.abs(y).max())
            rest, top = y[~plain], np.log(np.abs(y).max())
            nodes = np.linspace(top - np.log(1e6), top, _SPLINE_NODES)
            even = log_density(sigma, nu, theta, np.exp(nodes), span) - theta * np.exp(nodes) / sigma**2
            result[~plain] = CubicSpline(nodes, even)(np.log(np.abs(rest))) + theta * rest / sigma**2
        result[plain] = log_density(sigma, nu, theta, y[plain], self.spans[plain])
        return result


class _Search:
    """A search over (ln σ, ln τ/ν, mean, drift), in units of one typical return, where these barely interact."""

    def __init__(self, sample: Sample) -> None:
        self.sample, self.span, self.size = sample, float(sample.spans.min()), float(sample.returns.std())
        self.cusps = np.unique(sample.returns / sample.spans) * self.span / self.size

    def parameters(self, point: Array) -> Parameters:
        log_sigma, log_shape, mean, drift = point
        rate = self.size / self.span
        sigma = np.exp(log_sigma) * self.size / np.sqrt(self.span)
        return Parameters(*map(float, (sigma, self.span / np.exp(log_shape), (mean - drift) * rate, drift * rate)))

    def loss(self, bounded: bool) -> Callable[[Array], float]:
        return lambda point: -self.sample.log_densities(self.parameters(point), bounded=bounded, quick=True).sum()

    def optimise(self, point: Array, bounded: bool, free_drift: bool) -> Array:
        """Maximise the likelihood by Nelder-Mead from `point`. The drift stays fixed unless `free_drift`."""
        loss, count = self.loss(bounded), 4 if free_drift else 3
        shapes = (np.log(SHAPES[0] if bounded else SAFE_SHAPE), np.log(SHAPES[1]))
        start = point[:count]
        found = minimize(
            lambda moved: loss(np.r_[moved, point[count:]]),
            start,
            method="Nelder-Mead",
            bounds=[(-4, 3), shapes, (-50, 50), (-50, 50)][:count],
            options={"initial_simplex": np.vstack([start, start + 0.1 * np.eye(count)]), "xatol": 1e-4, "fatol": 1e-4},
        )
        return np.r_[found.x, point[count:]]

    def best_cusp(self, point: Array, bounded: bool) -> Array:
        """Return `point` with the best drift among the nearby cusps, searched coarsely and then one by one."""
        loss, stride = self.loss(bounded), max(1, int(np.sqrt(self.cusps.size) / 8))
        for step in (stride, 1):
            near = np.searchsorted(self.cusps, point[3]) + step * np.arange(-20, 21)
            candidates = self.cusps[np.unique(np.clip(near, 0, self.cusps.size - 1))]
            point = min([point, *(np.r_[point[:3], cusp] for cusp in candidates)], key=loss)
        return point

    def maximise(self, point: Array, bounded: bool, drift: bool) -> Array:
        point = self.optimise(point, bounded, drift)
        while drift and point[1] < 0:
            # Nelder-Mead stalls among cusps, so it alternates with a search for the drift over the cusps.
            last, point = point[3], self.optimise(self.best_cusp(point, bounded), bounded, False)
            if point[3] == last:
                break
        return point


def maximise(sample: Sample, drift: bool) -> tuple[Parameters, bool]:
    """Return the most likely parameters, and whether they are those of the bounded likelihood."""
    search = _Search(sample)
    scaled = sample.returns / search.size
    excess = np.mean((scaled - scaled.mean()) ** 4) - 3
    shape = np.clip(3 / max(excess, 0.1), 0.7, 30)
    start = np.array([0.0, np.log(shape), scaled.mean(), np.median(scaled) if drift else 0.0])
    point = search.maximise(start, True, drift)
    if point[1] > np.log(SAFE_SHAPE):
        plain = search.maximise(point, False, drift)
        if plain[1] > np.log(SAFE_SHAPE) + 0.01:
            return search.parameters(plain), False
    return search.parameters(point), True


def standard_errors(sample: Sample, parameters: Parameters, drift: bool) -> Parameters:
    """Return standard errors from the outer product of the scores. The drift's step is wide, to span the cusps."""
    rate = sample.returns.std() / sample.spans.min()
    steps = np.diag([1e-3 * parameters.sigma, 1e-3 * parameters.nu, 1e-3 * rate, 0.03 * rate])[: 4 if drift else 3]

    def at(shift: Array) -> Array:
        return sample.log_densities(Parameters(*(np.array(parameters) + shift)), bounded=True)

    scores = np.array([(at(step) - at(-step)) / 2 for step in steps])
    errors = np.sqrt(np.diag(np.linalg.pinv(scores @ scores.T, rcond=1e-18))) * steps.sum(axis=1)
    return Parameters(*map(float, np.r_[errors, 0.0][:4]))
