"""The integrand in the complex plane, and along each method's line."""

import numpy as np

from vgcore.market import Market, check_market
from vgcore.methods import GridMethod, SeriesMethod
from vgcore.methods.grid import check_grid_method
from vgcore.methods.series import check_series_method
from vgcore.models.option import Option
from vgcore.models.variance_gamma import VarianceGamma, check_model, q_deficit
from vgcore.numerics.arrays import ComplexArray, ComplexLike, ComplexNumbers, Numbers, NumbersLike, log1p_complex
from vgcore.numerics.validation import real_array
from vgcore.pricing import REFERENCE, prepare
from vgcore.reference.contour import path_points
from vgcore.reference.saddle import find_saddle


@np.errstate(all="ignore")
def log_denominator(model: VarianceGamma, maturity: Numbers, alpha: Numbers, v: Numbers) -> ComplexNumbers:
    """Return the complex logarithm of Carr-Madan's denominator, (α² + α − v² + i(2α+1)v)·Q(α+1+iv)^(T/ν)."""
    check_model(model)
    p = np.asarray(alpha + 1 + 1j * v, complex)
    log_q = log1p_complex(-q_deficit(model.sigma, model.nu, model.theta, p))
    shape, poles = maturity / model.nu, np.log(p * (p - 1))
    return poles.real + shape * log_q.real + 1j * (poles.imag + shape * log_q.imag)


def _option(model: VarianceGamma, market: Market, strike: float, maturity: float) -> Option:
    if maturity == 0:
        raise ValueError("there is no integrand: the option has expired, at maturity 0")
    if not check_model(model).alpha_max > 0:
        raise ValueError("there is no integrand: the martingale condition 1/ν > θ + σ²/2 fails")
    return prepare(model, market, strike, maturity, "call", REFERENCE).option


@np.errstate(all="ignore")
def log_integrand(
    model: VarianceGamma, market: Market, strike: float, maturity: float, p: ComplexLike
) -> ComplexNumbers:
    """Return the complex logarithm of f(p) = e^((1−p)m)·M(p) / (p(p−1))."""
    option, p = _option(model, market, strike, maturity), np.asarray(p, complex)
    return (1 - p) * option.m + option.log_moment(p) - np.log(p * (p - 1) + 0j)


@np.errstate(all="ignore")
def reference_path(model: VarianceGamma, market: Market, strike: float, maturity: float) -> ComplexArray:
    """Return the reference's nodes near the real axis, from below it to above it."""
    option = _option(model, market, strike, maturity).flat(())
    upper = path_points(option, find_saddle(option), 160)[0]
    return np.r_[upper[:0:-1].conj(), upper]


@np.errstate(all="ignore")
def line_integrand(
    model: VarianceGamma, market: Market, strike: float, maturity: float, method: GridMethod, u: NumbersLike
) -> ComplexArray:
    """Return a grid method's complex integrand in money: the area under its real part is what it sums."""
    unit = prepare(model, market, strike, maturity, "call", check_grid_method(method)).unit
    values = method.integrand(_option(model, market, strike, maturity), np.atleast_1d(real_array("u", u)))
    return np.multiply(values, unit).reshape(np.shape(np.asarray(u)))


def clearance(model: VarianceGamma, method: GridMethod) -> float:
    """Return the distance from a method's line to the nearest singularity: the width of its peak at u = 0."""
    return float(check_grid_method(method).clearance(check_model(model).strip[0], model.alpha_max))


def cusp_strike(model: VarianceGamma, market: Market, maturity: Numbers) -> Numbers:
    """Return F·e^(ωT): the strike at which the integrand does not oscillate, and the density has its cusp."""
    check_model(model)
    check_market(market)
    return market.spot * np.exp((market.rate - market.dividend + model.omega) * maturity)


def tail_slope(model: VarianceGamma, maturity: float, method: SeriesMethod) -> float:
    """Return the power of u with which a method's integrand falls at large u.

    It is −2 − 2T/ν, and one more for the Black-Scholes-wise method, which divides by u and not by u².
    """
    return -2 * maturity / float(check_model(model).nu) - check_series_method(method).tail_power
