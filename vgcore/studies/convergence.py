"""How the error falls as a grid grows, beside what theory predicts."""

from typing import TypeVar

import numpy as np

from vgcore.arrays import Array, ComplexLike, Numbers, NumbersLike
from vgcore.kernel.grid import MOST_NODES
from vgcore.market import Market, check_market
from vgcore.methods import GridMethod, Method
from vgcore.methods.base import check_grid_method
from vgcore.methods.cos import COS
from vgcore.model import VarianceGamma
from vgcore.pricing import price
from vgcore.studies.singularities import clearance, cusp_strike, tail_slope
from vgcore.validation import choice

# With each thing held fixed, the cut nη grows like this power of n.
HOLDS = {"eta": 1.0, "cut": 0.0, "neither": 0.5}
PAPER_SIZES = (256, 512, 1024, 4096)
PAPER_FINEST = 8192
INTERPOLATION_ORDER = 6

Sized = TypeVar("Sized", bound=GridMethod | COS)


def regrid(method: GridMethod, **settings: NumbersLike | str | None) -> GridMethod:
    """The method with some settings changed."""
    return check_grid_method(method).with_settings(**settings)


def resize(method: Sized, n: NumbersLike, hold: str = "eta") -> Sized:
    """The method at other n, holding "eta", the "cut" nη, or "neither", when η falls like 1/√n.

    The η of COS is π over the length of its range, so there the width changes instead.
    """
    choice("hold", hold, HOLDS)
    if isinstance(method, COS):
        return method.with_settings(n=n, width=method.width * (np.asarray(n) / method.n) ** (1 - HOLDS[hold]))
    grid = check_grid_method(method).grid
    return method.with_settings(n=n, eta=grid.eta * (np.asarray(n) / grid.n) ** (HOLDS[hold] - 1))


def restep(method: GridMethod, eta: NumbersLike) -> GridMethod:
    """The method at other η, with n changed so as to keep the cut nη."""
    check_grid_method(method)
    return regrid(
        method, n=np.clip(np.round(method.grid.n * method.grid.eta / np.asarray(eta)), 2, MOST_NODES), eta=eta
    )


def absolute_error(
    model: VarianceGamma, market: Market, strike: NumbersLike, maturity: NumbersLike, method: Method
) -> Numbers:
    """|method − exact|. With `resize` or `regrid` and an array of settings, this is a convergence curve."""
    exact = price(model, market, strike, maturity).price
    return np.abs(price(model, market, strike, maturity, method=method).price - exact)


def predicted_slope(
    model: VarianceGamma,
    market: Market,
    strike: float,
    maturity: float,
    method: GridMethod | COS,
    hold: str = "eta",
) -> float:
    """The power of n with which truncation and interpolation fall together, until another part takes over.

    An oscillating tail leaves about its first value. At the cusp it does not oscillate, and leaves a power
    more. An FFT's six-point interpolation cannot do better than the sixth power.
    """
    on_a_lattice = not isinstance(method, COS) and check_grid_method(method).grid.spacing is None
    at_cusp = abs(np.log(strike / cusp_strike(model, market, maturity))) < 1e-6
    slope = -1 - 2 * maturity / model.nu if at_cusp else tail_slope(model, maturity, method)
    if on_a_lattice:
        slope = max(slope, -INTERPOLATION_ORDER)
    return float(slope * HOLDS[hold])


def aliasing(model: VarianceGamma, market: Market, method: GridMethod) -> Numbers:
    """The size of the discretisation error, S·e^(−2πd/η), for a line at distance d from a singularity.

    Simpson's rule holds a third of a trapezoid sum of twice the step, which gives S·e^(−πd/η)/3. The
    factor in front is right when that singularity is a pole; a branch point changes it.
    """
    check_market(market)
    decay = np.exp(-np.pi * clearance(model, method) / method.grid.eta)
    return market.spot * (decay / 3 if method.grid.rule == "simpson" else decay**2)


def fitted_slope(x: NumbersLike, y: ComplexLike) -> float:
    """The least-squares slope of ln|y| against ln x."""
    return float(np.polyfit(np.log(np.asarray(x)), np.log(np.abs(np.asarray(y))), 1)[0])


def gaps_across_strikes(
    model: VarianceGamma,
    market: Market,
    strike: NumbersLike,
    maturity: float,
    method: GridMethod | COS,
    *,
    exact: bool = False,
) -> tuple[Array, Array]:
    """The paper's study: C − Cₙ for each n of `PAPER_SIZES`, one a row, and C itself.

    C is the method's own price at n = 8192, or with `exact`, the exact price.
    """
    *coarse, finest = (
        price(model, market, strike, maturity, method=resize(method, n)).price for n in (*PAPER_SIZES, PAPER_FINEST)
    )
    target = price(model, market, strike, maturity).price if exact else finest
    return target - np.array(coarse), np.asarray(target)
