"""How well a hypothesis accounts for some prices, as the length in nats of the shortest description of them.

That length is the rarity of its slips, plus the cost of stating its free numbers as exactly as they are needed, plus
the cost of what is left. The leftover is described in whichever way is shortest: as rounding, as noise, or as a curve.
So a free number must earn its place, and a slip can be seen through noise whose size nobody stated.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from vgcore.auditing.distribution import outcomes
from vgcore.auditing.evidence import FLOAT_ERROR, Evidence, rms
from vgcore.auditing.slip import TINY
from vgcore.cases import Cases
from vgcore.numerics.arrays import Array

SIMULATIONS = ("fresh paths", "shared paths")
NOISES = (*SIMULATIONS, "scatter")
FEWEST_PATHS, USUAL_PATHS, MOST_PATHS = 30, 1000, 2e7  # of a simulation that somebody would run
_RULED_OUT, _TOO_MANY_PATHS = 1e9, 1  # the costs of a simulation beyond each of those ends
_SCALES = 2.0 ** np.arange(-4, 9)  # times the size of what a least-squares fit leaves
_SCALE_COST = 3.0  # of stating a size to within a factor of two
_BEYOND_ROUNDING = 1.2  # deviations. A smaller leftover is rounding, with no need to try more
_REWEIGHTINGS = 4  # of the least squares that stand in for a fit under Cauchy's law

# The rarities of the ways to describe a leftover.
_CURVE, _EVEN_SCATTER, _SCATTER_BY_PRICE, _WILD_SCATTER = 3.0, 2.0, 3.0, 3.0
_FRESH_PATHS, _SHARED_PATHS, _WITH_A_RIGHT_MEAN = 1.0, 1.5, 3.5
_SMOOTH_LENGTHS, _ROUGH_LENGTH = (0.15, 0.3, 0.7, 2.0), 0.3  # over which a curve bends, as shares of the strikes' range
_BIASES = (1, 30)  # the variance of a shift, over that of the scatter around it
_OTHER_KIND = 3  # a put's errors are as unlike a call's as those of maturities this far apart in ln T
_NO_RANGE = 1e-9  # stands in for a range of strikes, or a maturity, of 0
_LARGEST_RETURN = 5  # no simulation sees the paths beyond it, which could make a variance infinite


class Leftover(NamedTuple):
    """The shortest description of what a hypothesis leaves."""

    cost: float
    sort: str  # "rounding", "curve", or one of `NOISES`
    paths: float = 0.0  # that a simulation with this noise would have
    lead: float = 0.0  # by how much it is shorter than the shortest description as a curve


class _Covariance(NamedTuple):
    """One way for errors to vary together."""

    sort: str
    rarity: float
    matrix: Array


class Judge:
    """Describes leftovers of one set of prices. Simulations are taken to be of any of `simulated`."""

    def __init__(self, evidence: Evidence, *simulated: Cases) -> None:
        self.evidence, self.deviation = evidence, evidence.deviation
        covariances = [*_curves(evidence), *(found for cases in simulated for found in _simulations(cases))]
        of_one_path = [np.diag(one.matrix) for one in covariances if one.sort == "fresh paths"]
        self._one_path = np.sqrt(np.nan_to_num(of_one_path).max(axis=0, initial=0))
        sorts, rarities, matrices = map(np.array, zip(*covariances, strict=True))
        # A pattern is a covariance in units of the prices' rounding, as its eigenvectors and eigenvalues.
        variances, vectors = np.linalg.eigh(np.nan_to_num(matrices / np.outer(self.deviation, self.deviation)))
        varies = variances[:, -1] > 0
        self.sorts, self.rarities, self.vectors = sorts[varies], rarities[varies], vectors[varies]
        self.variances = np.maximum(variances, FLOAT_ERROR * variances[:, -1:])[varies]

    def path_noise(self, paths: float) -> Array:
        """Return the standard error of each price in a simulation of so many paths."""
        return np.asarray(self._one_path / np.sqrt(paths))

    def describe(self, left: Array, slopes: Array) -> Leftover:
        """Return the shortest description of `left`. `slopes` are the changes that the free numbers could make."""
        left, slopes = left / self.deviation, slopes / self.deviation
        cost, rest = _costs(left[None], slopes[None], np.ones((1, left.size)))
        found = [Leftover(float(cost[0]), "rounding")]
        if (size := float(rms(rest[0]))) > _BEYOND_ROUNDING:
            found += [self._of_patterns(left, slopes, size), self._of_scatter(left, slopes, rest[0])]
        return min(found, key=lambda one: np.nan_to_num(one.cost, nan=np.inf))

    def _of_patterns(self, left: Array, slopes: Array, size: float) -> Leftover:
        sorts, vectors, variances = self.sorts, self.vectors, self.variances
        scales = (size * _SCALES[:, None]) ** 2 / variances.mean(axis=1)
        costs = _costs(left @ vectors, slopes @ vectors, 1 + scales[..., None] * variances)[0]
        costs += _SCALE_COST + self.rarities
        # A simulation's scale is one over its number of paths.
        of_paths = np.where(scales > 1 / FEWEST_PATHS, _RULED_OUT, np.log1p(scales * USUAL_PATHS))
        costs += np.where(np.isin(sorts, SIMULATIONS), of_paths, 0.0)
        scale, pattern = np.unravel_index(np.argmin(np.nan_to_num(costs, nan=np.inf)), costs.shape)
        sort, paths = str(sorts[pattern]), 0.0
        if sort in SIMULATIONS:
            weights = 1 / (1 + scales[scale, pattern] * variances[pattern])
            rest = _costs(left @ vectors[pattern], slopes @ vectors[pattern], 1 / weights)[1]
            paths = float(np.sum(1 - weights) / max(np.sum(rest**2 * (1 - weights)), TINY) / scales[scale, pattern])
        # Nobody runs so many paths. The leftover is then a curve that happens to bend as a simulation's noise does.
        cost = float(costs[scale, pattern])
        lead = float(np.nanmin(costs[:, sorts == "curve"])) - cost
        return Leftover(cost, sort, paths, lead) if paths < MOST_PATHS else Leftover(cost + _TOO_MANY_PATHS, "curve")

    def _of_scatter(self, left: Array, slopes: Array, rest: Array) -> Leftover:
        """Describe the leftover by Cauchy's law, as of a quadrature that now and then misses by far."""
        shape = self.evidence.spot / self.deviation
        for _ in range(_REWEIGHTINGS if slopes.size else 1):
            scale = np.hypot(np.median(np.abs(rest) / shape) * shape, 1)
            variances = (scale**2 + rest**2) / 2
            gaussian, whitened = _costs(left, slopes, variances)
            rest = whitened * np.sqrt(variances)
        numbers = gaussian - np.sum(whitened**2 + np.log(variances)) / 2
        cauchy = np.sum(np.log(scale * (1 + (rest / scale) ** 2) * np.sqrt(np.pi / 2)))
        return Leftover(float(numbers + cauchy + _SCALE_COST + _WILD_SCATTER), "scatter", lead=np.inf)


def _costs(left: Array, slopes: Array, variances: Array) -> tuple[Array, Array]:
    """Return −ln of the likelihood of independent normal errors with the free numbers integrated out, and the rest."""
    root = np.sqrt(variances)
    rest, cost = left / root, np.log(root).sum(axis=-1)
    if count := slopes.shape[-2]:
        columns = np.swapaxes(slopes / root[..., None, :], -1, -2)
        prior = np.broadcast_to(np.eye(count), (*columns.shape[:-2], count, count))
        basis, triangle = np.linalg.qr(np.concatenate([columns, prior], axis=-2))
        padded = np.concatenate([rest, np.zeros((*rest.shape[:-1], count))], axis=-1)[..., None]
        padded = (padded - basis @ (np.swapaxes(basis, -1, -2) @ padded))[..., 0]
        cost = cost + np.log(np.abs(np.diagonal(triangle, axis1=-2, axis2=-1))).sum(axis=-1)
        cost, rest = cost + np.sum(padded[..., -count:] ** 2, axis=-1) / 2, padded[..., :-count]
    return cost + np.sum(rest**2, axis=-1) / 2, rest


def _curves(evidence: Evidence) -> Iterator[_Covariance]:
    """Yield the covariances of errors that follow the strike smoothly, or scatter with a bias, and of plain scatter."""
    cases, size = evidence.cases, evidence.spot
    moneyness = np.log(cases.strike / size)
    terms = np.log(np.maximum(cases.maturity, _NO_RANGE)) + np.where(cases.is_put, _OTHER_KIND, 0)
    apart = np.abs(np.subtract.outer(moneyness, moneyness)) / max(np.ptp(moneyness), _NO_RANGE)
    alike = np.exp(-(np.subtract.outer(terms, terms) ** 2) / 2) * np.outer(size, size)
    # The kernels are the Gaussian one, and Matérn's of orders 5/2 and 3/2.
    for distance in (apart / length for length in _SMOOTH_LENGTHS):
        yield _Covariance("curve", _CURVE, alike * np.exp(-(distance**2) / 2))
        yield _Covariance("curve", _CURVE, alike * (1 + distance + distance**2 / 3) * np.exp(-distance))
    yield _Covariance("curve", _CURVE, alike * (1 + apart / _ROUGH_LENGTH) * np.exp(-apart / _ROUGH_LENGTH))
    for bias in _BIASES:
        yield _Covariance("curve", _CURVE, np.diag(size**2) + bias * np.outer(size, size))
    yield _Covariance("scatter", _EVEN_SCATTER, np.diag(size**2))
    yield _Covariance("scatter", _SCATTER_BY_PRICE, np.diag(cases.exact**2))


def _simulations(cases: Cases) -> Iterator[_Covariance]:
    """Yield the covariances of one path's payoffs: fresh for each option, shared, and shared with a right mean."""
    returns, weights = outcomes(cases)
    assets = np.exp(np.minimum(returns, _LARGEST_RETURN))
    gains = assets - np.exp(cases.option.m)[:, None]
    payoffs = np.maximum(np.where(cases.is_put[:, None], -gains, gains), 0)
    payoffs, assets = (
        (one - (one * weights).sum(axis=1, keepdims=True)) * np.sqrt(weights) for one in (payoffs, assets)
    )
    payoffs *= cases.unit[:, None]
    law = cases.inputs.law
    shared = (law[:, :, None] == law[:, None]).all(axis=0)
    controlled = payoffs - assets * ((payoffs * assets).sum(axis=1) / (assets**2).sum(axis=1))[:, None]
    yield _Covariance("fresh paths", _FRESH_PATHS, np.diag((payoffs**2).sum(axis=1)))
    yield _Covariance("shared paths", _SHARED_PATHS, np.where(shared, payoffs @ payoffs.T, 0.0))
    yield _Covariance("shared paths", _WITH_A_RIGHT_MEAN, np.where(shared, controlled @ controlled.T, 0.0))
