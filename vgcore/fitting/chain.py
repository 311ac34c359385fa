"""Risk-neutral parameters from option quotes, by least squares on prices."""

from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
from scipy.optimize import least_squares

from vgcore.arrays import Array
from vgcore.fitting.forwards import find_forwards
from vgcore.market import Market, check_market
from vgcore.model import VarianceGamma
from vgcore.pricing import price
from vgcore.validation import instance

if TYPE_CHECKING:
    from vgcore.files import Chain

# The search runs over (ln σ, ln ν, ω). Every ω belongs to one θ inside the martingale condition.
_BOUNDS = np.array([[np.log(1e-3), np.log(1e-5), -3.0], [np.log(5.0), np.log(10.0), 10.0]])
_STARTS = np.array(list(product(np.log([0.06, 0.15, 0.4, 1.0]), np.log([0.03, 0.25, 1.5]), [-0.3, 0.0, 0.15, 0.5])))
_STARTS_FOLLOWED = 3
_QUOTES_FOR_STARTS = 200


@dataclass(frozen=True)
class ChainFit:
    """The model, its root-mean-square error, the market used, and each quote's model price less its own."""

    model: VarianceGamma
    rmse: float
    market: Market
    residuals: Array


def calibrate(chain: "Chain", market: Market | None = None, *, start: VarianceGamma | None = None) -> ChainFit:
    """Fit σ, ν and θ to quotes, treated as European, by unweighted least squares with the reference pricer.

    Without a `market`, the chain's own rates serve, or else put-call parity. The search sets out from the
    best few of a grid of models, and from `start` too if that is a valid one.
    """
    if not all(hasattr(chain, name) for name in ("strike", "maturity", "kind", "price", "select")):
        raise ValueError(f"chain must be a Chain, as vgcore.files.read_chain returns, got a {type(chain).__name__}")
    if start is not None:
        instance("start", start, VarianceGamma, "a VarianceGamma or None")
    if chain.price.size < 3:
        raise ValueError(f"three parameters need at least 3 quotes, got {chain.price.size}")
    used = find_forwards(chain).market(chain) if market is None else check_market(market)
    columns = np.array(np.broadcast_arrays(used.spot, used.rate, used.dividend, chain.strike, chain.maturity))
    size = float(np.mean(used.spot))

    def residuals(point: Array, step: int = 1) -> Array:
        """Model less market, as shares of the spot, for one point or a stack of them."""
        *rates, strike, maturity = columns[:, ::step]
        prices = price(_model(point[..., None, :]), Market(*rates), strike, maturity, kind=chain.kind[::step]).price
        return np.nan_to_num((prices - chain.price[::step]) / size, nan=1.0)

    losses = np.square(residuals(_STARTS, 1 + chain.price.size // _QUOTES_FOR_STARTS)).sum(axis=1)
    starts = list(_STARTS[np.argsort(losses)[:_STARTS_FOLLOWED]])
    if start is not None and np.isfinite(start.omega):
        starts.append(np.clip([np.log(start.sigma), np.log(start.nu), start.omega], *_BOUNDS))
    runs = [least_squares(residuals, point, bounds=_BOUNDS, gtol=1e-14, max_nfev=100) for point in starts]
    best = min(runs, key=lambda run: run.cost)
    return ChainFit(_model(best.x), size * float(np.sqrt(np.mean(best.fun**2))), used, size * best.fun)


def _model(point: Array) -> VarianceGamma:
    sigma, nu, omega = np.exp(point[..., 0]), np.exp(point[..., 1]), point[..., 2]
    return VarianceGamma(sigma, nu, -np.expm1(omega * nu) / nu - sigma**2 / 2)
