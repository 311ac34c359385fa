"""The integrand in the complex plane, and along each method's line."""

import numpy as np

from vgcore.market import Market, check_market
from vgcore.methods import GridMethod, SeriesMethod
from vgcore.methods.grid import check_grid_method
from vgcore.methods.series import check_series_method
from vgcore.models.base import Model, check_any_model
from vgcore.models.option import ModelOption, Option, is_variance_gamma, option_of
from vgcore.models.variance_gamma import q_deficit
from vgcore.numerics.arrays import ComplexArray, ComplexLike, ComplexNumbers, Numbers, NumbersLike, log1p_complex
from vgcore.numerics.validation import real_array
from vgcore.pricing import REFERENCE, prepare
from vgcore.reference.any_model import path_of
from vgcore.reference.contour import path_points
from vgcore.reference.saddle import find_saddle


@np.errstate(all="ignore")
def log_denominator(model: Model, maturity: Numbers, alpha: Numbers, v: Numbers) -> ComplexNumbers:
    """Return the complex logarithm of Carr-Madan's denominator at p = α + 1 + iv.

    That is p(p − 1)·Q(p)^(T/ν) under Variance Gamma, as the paper has it, and else p(p − 1)/M(p).
    """
    check_any_model(model)
    p = np.asarray(alpha + 1 + 1j * v, complex)
    poles = np.log(p * (p - 1))
    if not is_variance_gamma(model):
        return poles - model.log_moment(p, maturity)
    log_q, shape = log1p_complex(-q_deficit(model.sigma, model.nu, model.theta, p)), maturity / model.nu
    return poles.real + shape * log_q.real + 1j * (poles.imag + shape * log_q.imag)


@np.errstate(all="ignore")
def at_the_forward(model: Model, maturity: Numbers) -> Option:
    """Return an option for questions about the model alone."""
    return option_of(check_any_model(model), maturity, 0.0)


def _option(model: Model, market: Market, strike: float, maturity: float) -> Option:
    if maturity == 0:
        raise ValueError("there is no integrand: the option has expired, at maturity 0")
    if not check_any_model(model).alpha_max_at(maturity) > 0:
        raise ValueError(f"there is no integrand: the martingale condition {model.condition} fails")
    return prepare(model, market, strike, maturity, "call", REFERENCE).option


@np.errstate(all="ignore")
def log_integrand(model: Model, market: Market, strike: float, maturity: float, p: ComplexLike) -> ComplexNumbers:
    """Return the complex logarithm of f(p) = e^((1−p)m)·M(p) / (p(p−1))."""
    option, p = _option(model, market, strike, maturity), np.asarray(p, complex)
    return (1 - p) * option.m + option.log_moment(p) - np.log(p * (p - 1) + 0j)


@np.errstate(all="ignore")
def reference_path(model: Model, market: Market, strike: float, maturity: float) -> ComplexArray:
    """Return the reference's nodes near the real axis, from below it to above it."""
    option = _option(model, market, strike, maturity).flat(())
    if isinstance(option, ModelOption):
        upper = path_of(option, 160)
    else:
        upper = path_points(option, find_saddle(option), 160)[0]
    return np.r_[upper[:0:-1].conj(), upper]


@np.errstate(all="ignore")
def line_integrand(
    model: Model, market: Market, strike: float, maturity: float, method: GridMethod, u: NumbersLike
) -> ComplexArray:
    """Return a grid method's complex integrand in money: the area under its real part is what it sums."""
    unit = prepare(model, market, strike, maturity, "call", check_grid_method(method)).unit
    values = method.integrand(_option(model, market, strike, maturity), np.atleast_1d(real_array("u", u)))
    return np.multiply(values, unit).reshape(np.shape(np.asarray(u)))


def clearance(model: Model, method: GridMethod, maturity: float = 1.0) -> float:
    """Return the distance from a method's line to the nearest singularity: the width of its peak at u = 0."""
    return float(check_grid_method(method).clearance(*at_the_forward(model, maturity).reach))


@np.errstate(all="ignore")
def cusp_strike(model: Model, market: Market, maturity: Numbers) -> Numbers:
    """Return the strike at which the integrand's tail does not oscillate: Variance Gamma's cusp, F·e^(ωT)."""
    option, carry = at_the_forward(model, maturity), (check_market(market).rate - market.dividend) * maturity
    return np.where(option.alpha_max > 0, market.spot * np.exp(carry + option.drift), np.nan)[()]


@np.errstate(all="ignore")
def tail_slope(model: Model, maturity: float, method: SeriesMethod) -> float:
    """Return the power of u with which a method's integrand falls at large u, or −∞ if it falls faster than any.

    Under Variance Gamma it is −2 − 2T/ν, and one more for the Black-Scholes-wise method, which divides by u and not u².
    """
    near, far = (float(at_the_forward(model, maturity).falloff(u)) for u in (1e5, 1e7))
    return (-far if np.isclose(near, far, rtol=1e-3) else -np.inf) - check_series_method(method).tail_power
