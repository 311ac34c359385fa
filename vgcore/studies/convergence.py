"""How the error falls as a grid grows, beside what theory predicts."""

from typing import TypeVar

import numpy as np

from vgcore.kernel.grid import MOST_NODES
from vgcore.market import Market, check_market
from vgcore.methods import GridMethod, Method, SeriesMethod
from vgcore.methods.grid import check_grid_method
from vgcore.methods.series import check_series_method
from vgcore.models.base import Model, check_any_model
from vgcore.numerics.arrays import Array, ComplexLike, Numbers, NumbersLike
from vgcore.numerics.validation import choice
from vgcore.pricing import price
from vgcore.studies.singularities import cusp_strike, tail_slope

# With each thing held fixed, the cut nη grows like this power of n.
HOLDS = {"eta": 1.0, "cut": 0.0, "neither": 0.5}
PAPER_SIZES = (256, 512, 1024, 4096)
PAPER_FINEST = 8192

Sized = TypeVar("Sized", bound=SeriesMethod)


def resize(method: Sized, n: NumbersLike, hold: str = "eta") -> Sized:
    """Return the method at other n. `hold` keeps "eta" or the "cut" nη fixed. With "neither", η falls like 1/√n.

    The η of COS is π over the length of its range, so there the width changes instead.
    """
    choice("hold", hold, HOLDS)
    growth = np.asarray(n) / check_series_method(method).n
    return method.refined(n, growth ** (1 - HOLDS[hold]))


def restep(method: GridMethod, eta: NumbersLike) -> GridMethod:
    """Return the method at other η, with n changed so as to keep the cut nη."""
    return with_finer_step(method, check_grid_method(method).eta / np.asarray(eta)).with_settings(eta=eta)


def with_finer_step(method: Sized, finer: Numbers) -> Sized:
    """Return the method with its step divided by `finer`, and with n changed so as to keep its cut."""
    n = np.clip(np.round(check_series_method(method).n * finer), 2, MOST_NODES)
    return method.refined(n, finer)


def absolute_error(model: Model, market: Market, strike: NumbersLike, maturity: NumbersLike, method: Method) -> Numbers:
    """Return |method − exact|. With `resize` and an array of settings, this is a convergence curve."""
    exact = price(model, market, strike, maturity).price
    return np.abs(price(model, market, strike, maturity, method=method).price - exact)


def predicted_slope(
    model: Model,
    market: Market,
    strike: float,
    maturity: float,
    method: SeriesMethod,
    hold: str = "eta",
) -> float:
    """Return the power of n with which truncation and interpolation fall together, until another part takes over.

    Cutting off an oscillating tail costs about its first value. At the cusp the tail does not oscillate, so the
    error is one power of n larger. An FFT's six-point interpolation limits the rate to the sixth power.
    """
    at_cusp = abs(np.log(strike / cusp_strike(model, market, maturity))) < 1e-6
    slope = tail_slope(model, maturity, method) + (method.tail_power - 1 if at_cusp else 0)
    slope = max(slope, -check_series_method(method).interpolation_order)
    return float(slope * HOLDS[hold]) if HOLDS[hold] else 0.0  # with the cut fixed, even a slope of −∞ gains nothing


def aliasing(model: Model, market: Market, method: GridMethod, maturity: float = 1.0) -> Numbers:
    """Return the size of the discretisation error, S·e^(−2πd/η), for a line at distance d from a singularity.

    Simpson's rule holds a third of a trapezoid sum of twice the step, which gives S·e^(−πd/η)/3. The
    factor in front is right when that singularity is a pole; a branch point changes it.
    """
    return check_market(market).spot * check_grid_method(method).aliasing(check_any_model(model), maturity)


def fitted_slope(x: NumbersLike, y: ComplexLike) -> float:
    """Return the least-squares slope of ln|y| against ln x."""
    return float(np.polyfit(np.log(np.asarray(x)), np.log(np.abs(np.asarray(y))), 1)[0])


def gaps_across_strikes(
    model: Model,
    market: Market,
    strike: NumbersLike,
    maturity: float,
    method: SeriesMethod,
    *,
    exact: bool = False,
) -> tuple[Array, Array]:
    """Return C − Cₙ, in one row for each n of `PAPER_SIZES`, and C itself, as in the paper's study.

    C is the method's own price at n = 8192, or with `exact`, the exact price.
    """
    *coarse, finest = (
        price(model, market, strike, maturity, method=resize(method, n)).price for n in (*PAPER_SIZES, PAPER_FINEST)
    )
    target = price(model, market, strike, maturity).price if exact else finest
    return target - np.array(coarse), np.asarray(target)
