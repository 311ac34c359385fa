"""Simulate paths of the asset, as Brownian motion on a gamma clock."""

from dataclasses import dataclass
from math import prod
from numbers import Integral

import numpy as np
from scipy.special import gammaincinv, ndtr

from vgcore.market import Market, check_market
from vgcore.models.variance_gamma import VarianceGamma, check_model
from vgcore.numerics.arrays import Array, IntArray, NumbersLike
from vgcore.numerics.validation import common_shape, not_negative, whole_number
from vgcore.status import Status

MOST_PRICES = 10_000_000
# Beyond this shape SciPy's inverse loses digits in the lower tail, and the expansion is right to rounding.
LARGE_SHAPE = 1e5
# At this shape every quantile underflows to 0 already.
LEAST_SHAPE = 1e-100


@dataclass(frozen=True)
class Paths:
    """The asset's prices and the gamma clock's readings, shaped (…, paths, times), and each model's `Status`."""

    prices: Array
    clock: Array
    status: Status | IntArray


@np.errstate(all="ignore")
def simulate(model: VarianceGamma, market: Market, times: NumbersLike, *, paths: int, seed: int) -> Paths:
    """Draw paths under the risk-neutral measure, exactly, however long the steps are.

    The random draws do not depend on the model or the market, so each path moves continuously with their numbers.

    Parameters
    ----------
    model, market
        Their numbers broadcast into leading axes, with the same draws in every cell. Where the martingale condition
        fails, the prices are NaN and the status is `UNDEFINED`. The clock is still simulated.
    times : array
        Increasing times in years, which may start at 0.
    paths : int
        How many to draw. Cells × paths × times may be 10,000,000 at most.
    seed : int
        0 or above.

    Examples
    --------
    >>> drawn = simulate(VarianceGamma(0.2, 0.3, -0.1), Market(100.0), [0.0, 0.5, 1.0], paths=2, seed=0)
    >>> drawn.prices.shape, drawn.prices[:, 0], drawn.clock[:, 0]
    ((2, 3), array([100., 100.]), array([0., 0.]))
    """
    cells = common_shape(**vars(check_model(model)), **vars(check_market(market)))
    times = _check_times(times)
    shape = (*cells, _check_paths(paths, prod(cells), times.size), times.size)
    sigma, nu, theta, omega, spot, carry = (
        np.asarray(value)[..., None, None]
        for value in (model.sigma, model.nu, model.theta, model.omega, market.spot, market.rate - market.dividend)
    )
    steps = np.diff(times, prepend=0.0)
    for_clock, for_motion = _normal_draws(_check_seed(seed), shape[-2], steps)

    ticks = nu * gamma_quantile(steps / nu, for_clock)
    clock = ticks.cumsum(axis=-1)
    motion = (np.sqrt(ticks) * for_motion).cumsum(axis=-1)
    prices = spot * np.exp((carry + omega) * times + theta * clock + sigma * motion)

    status = np.where(np.broadcast_to(np.isnan(model.omega), cells), Status.UNDEFINED, Status.OK)
    return Paths(prices, np.broadcast_to(clock, shape).copy(), status if cells else Status(int(status)))


def gamma_quantile(shape: Array, z: Array) -> Array:
    """Return the quantile of the gamma law of scale 1, at the probability N(z).

    A gamma sampler rejects some of its draws, and which ones depends on the shape. This is continuous in the shape.
    """
    shape, z = np.broadcast_arrays(shape, z)
    quantile, large = np.empty(z.shape), shape > LARGE_SHAPE
    quantile[~large] = gammaincinv(np.maximum(shape[~large], LEAST_SHAPE), ndtr(z[~large]))
    quantile[large] = _cornish_fisher(shape[large], z[large])
    return quantile


def _cornish_fisher(shape: Array, z: Array) -> Array:
    """Return the gamma quantile from its expansion in falling powers of √shape."""
    root, square = np.sqrt(shape), z * z
    tail = z * (9 * square * square + 256 * square - 433) / 38880
    tail = tail / root - (3 * square * square + 7 * square - 16) / 810
    tail = tail / root + z * (square - 7) / 36
    return shape + z * root + (square - 1) / 3 + tail / root


def _normal_draws(seed: int, paths: int, steps: Array) -> tuple[Array, Array]:
    """Draw two normals for each step, path by path, so that adding paths or a time 0 leaves the other draws alone."""
    draws, moving = np.zeros((paths, steps.size, 2)), np.count_nonzero(steps)
    draws[:, steps.size - moving :] = np.random.default_rng(seed).standard_normal((paths, moving, 2))
    return draws[..., 0], draws[..., 1]


def _check_times(value: object) -> Array:
    times = np.atleast_1d(not_negative("times", value))
    if times.ndim > 1 or times.size == 0:
        raise ValueError(f"times must be a list of one time or more, got an array of shape {times.shape}")
    if (stalled := np.flatnonzero(np.diff(times) <= 0)).size:
        raise ValueError(f"times must increase, got {times[stalled[0] + 1]} after {times[stalled[0]]}")
    return times


def _check_paths(value: object, cells: int, times: int) -> int:
    paths = whole_number("paths", value, least=1, most=MOST_PRICES)
    if not isinstance(paths, int):
        raise ValueError(f"paths must be one whole number, got an array of shape {paths.shape}")
    if max(cells, 1) * paths * times > MOST_PRICES:
        each = f" for each of {cells:,} models and markets" if cells > 1 else ""
        raise ValueError(f"paths × times must be at most {MOST_PRICES:,} in all, got {paths:,} × {times:,}{each}")
    return paths


def _check_seed(seed: object) -> int:
    if isinstance(seed, bool) or not isinstance(seed, Integral) or int(seed) < 0:
        raise ValueError(f"seed must be an integer, 0 or above, got {seed!r}")
    return int(seed)
