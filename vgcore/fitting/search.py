"""Weighted least squares for σ, ν and θ, which does most of its work on a few of the quotes."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.optimize import LinearConstraint, least_squares, minimize

from vgcore.fitting.quotes import Quotes
from vgcore.models.variance_gamma import VarianceGamma
from vgcore.numerics.arrays import Array
from vgcore.pricing import price
from vgcore.risk import price_and_gradient

# The search runs over (ln σ, ln ν, ω). Every ω belongs to one θ inside the martingale condition.
_NAMES = ("σ", "ν", "ω")
_BOUNDS = np.array([[np.log(1e-3), np.log(1e-5), -3.0], [np.log(5.0), np.log(10.0), 10.0]])
_STARTS = np.array(list(product(np.log([0.06, 0.15, 0.4, 1.0]), np.log([0.03, 0.25, 1.5]), [-0.3, 0.0, 0.15, 0.5])))
_STARTS_FOLLOWED = 3
_MOST_STEPS = 100
_AT_BOUND = 1e-3
_SAME_POINT = 0.1
# A search stops when a step gains less than this share of the cost.
_ROUGHLY, _POLISHED, _EXACTLY = 1e-4, 5e-7, 1e-9
_NEGLIGIBLE_MISS = 1e-9  # as a share of the spot
_LEAST_CURVATURE = 1e-3  # keeps steps short in directions that the quotes do not determine
# The starts are ranked on the first number of quotes and followed on the second. The best is refined on the third,
# which leaves only the last few steps to take on all of them.
_QUOTES_TO_RANK, _QUOTES_TO_FOLLOW, _QUOTES_TO_REFINE = 100, 200, 1500
_GOLDEN_RATIO = (1 + 5**0.5) / 2


class Solution(NamedTuple):
    """The best model, the parameters that ended on a bound, and whether the search converged."""

    model: VarianceGamma
    at_bounds: tuple[str, ...]
    converged: bool


class _Run(NamedTuple):
    cost: float
    point: Array
    converged: bool


class _Problem(NamedTuple):
    """The least-squares problem whose residuals are (model − quote)/scale."""

    quotes: Quotes
    scale: Array

    def thinned(self, count: int) -> "_Problem":
        """Return the problem on about `count` evenly spread quotes. Golden-ratio steps avoid patterns in the rows."""
        size = self.scale.size
        if size <= 1.5 * count:
            return self
        order = np.lexsort((self.quotes.strike, self.quotes.put, self.quotes.maturity))
        rows = order[((np.arange(count) + np.arange(count) * _GOLDEN_RATIO % 1) * size / count).astype(int)]
        return _Problem(self.quotes.take(rows), self.scale[rows])

    def best_of(self, points: Array, count: int) -> Array:
        """Return the `count` points with the least loss."""
        if len(points) <= count:
            return points
        prices = price(_model(points[:, None]), *self.quotes.contracts, kind=self.quotes.kind).price
        return points[np.argsort(np.square(self._residuals(np.asarray(prices))).sum(axis=1))[:count]]

    def descend(self, start: Array, tolerance: float) -> _Run:
        """Take Gauss-Newton steps in a trust region, until one gains less than `tolerance` times the cost."""
        at = self._evaluator()
        run = least_squares(
            lambda x: at(x)[0], start, lambda x: at(x)[1], _BOUNDS, ftol=tolerance, gtol=1e-14, max_nfev=_MOST_STEPS
        )
        return _Run(run.cost, run.x, run.success)

    def polish(self, start: Array) -> _Run:
        """Take quasi-Newton steps from near the minimum, in coordinates where Gauss-Newton's Hessian is the identity.

        The first step is then Gauss-Newton's. The next ones learn the curvature that Gauss-Newton leaves out, which
        would make it zigzag when the fit is poor.
        """
        at = self._evaluator()
        residuals, slopes = at(start)
        unit = np.square(residuals).sum() + np.square(_NEGLIGIBLE_MISS * self.quotes.spot / self.scale).sum()
        curvatures, axes = np.linalg.eigh(np.einsum("qi,qj->ij", slopes, slopes) / unit)
        basis = axes / np.sqrt(np.abs(curvatures) + _LEAST_CURVATURE)

        def point(step: Array) -> Array:
            return np.clip(start + basis @ step, *_BOUNDS)

        def cost(step: Array) -> tuple[float, Array]:
            residuals, slopes = at(point(step))
            return np.square(residuals).sum() / (2 * unit), np.einsum("q,qi->i", residuals, slopes) @ basis / unit

        inside = LinearConstraint(basis, *(_BOUNDS - start))
        options = {"ftol": _POLISHED, "maxiter": _MOST_STEPS}
        run = minimize(cost, np.zeros(3), method="SLSQP", jac=True, constraints=inside, options=options)
        return _Run(run.fun * unit, point(run.x), True) if run.success else self.descend(start, _EXACTLY)

    def _evaluator(self) -> Callable[[Array], tuple[Array, Array]]:
        """Return a function for the residuals and Jacobian at a point. It is cached, as optimisers ask twice."""
        contracts, kind = self.quotes.contracts, self.quotes.kind

        @lru_cache(maxsize=1)
        def at(*point: float) -> tuple[Array, Array]:
            values = price_and_gradient(_model(np.array(point)), *contracts, kind=kind)
            slopes = np.einsum("pq,pi->qi", values[1:] / self.scale, _model_jacobian(np.array(point)))
            return self._residuals(values[0]), np.nan_to_num(slopes, posinf=0.0, neginf=0.0)

        return lambda point: at(*point)

    def _residuals(self, prices: Array) -> Array:
        """Return the scaled price errors. Where the model has no price, the error is the whole spot."""
        return np.where(np.isfinite(prices), prices - self.quotes.price, self.quotes.spot) / self.scale


def best_model(quotes: Quotes, scale: Array, start: VarianceGamma | None) -> Solution:
    """Return the model that minimises Σ ((model − quote)/scale)²."""
    whole = _Problem(quotes, scale)
    starts = list(whole.thinned(_QUOTES_TO_RANK).best_of(_STARTS, _STARTS_FOLLOWED))
    if start is not None and np.isfinite(start.omega):
        starts.append(np.clip([np.log(start.sigma), np.log(start.nu), start.omega], *_BOUNDS))
    few, more = whole.thinned(_QUOTES_TO_FOLLOW), whole.thinned(_QUOTES_TO_REFINE)
    ends = _distinct([few.descend(point, _ROUGHLY) for point in starts])
    if more is whole:
        best = min((whole.descend(point, _EXACTLY) for point in ends), key=lambda run: run.cost)
    else:
        ends = _distinct([more.descend(point, _ROUGHLY) for point in more.best_of(ends, 2)])
        best = whole.polish(whole.best_of(ends, 1)[0])
    at_bounds = (np.abs(best.point - _BOUNDS) < _AT_BOUND).any(axis=0)
    return Solution(_model(best.point), tuple(_NAMES[index] for index in np.flatnonzero(at_bounds)), best.converged)


def _distinct(runs: Sequence[_Run]) -> Array:
    """Return the end points of the runs, best first and without near duplicates."""
    points = np.array([run.point for run in sorted(runs, key=lambda run: run.cost)])
    same = np.abs(points[:, None] - points).max(axis=-1) < _SAME_POINT
    return points[~np.tril(same, -1).any(axis=1)]


def _model(point: Array) -> VarianceGamma:
    sigma, nu, omega = np.exp(point[..., 0]), np.exp(point[..., 1]), point[..., 2]
    return VarianceGamma(sigma, nu, -np.expm1(omega * nu) / nu - sigma**2 / 2)


def _model_jacobian(point: Array) -> Array:
    """Return the derivatives of σ, ν and θ, one a row, by ln σ, ln ν and ω."""
    sigma, nu, omega = np.exp(point[0]), np.exp(point[1]), point[2]
    q = np.exp(omega * nu)
    return np.array([[sigma, 0, 0], [0, nu, 0], [-(sigma**2), np.expm1(omega * nu) / nu - omega * q, -q]])
