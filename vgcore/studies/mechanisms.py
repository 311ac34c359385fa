"""The steps of a Fourier price: waves, damping, the terms of the sum, aliased copies, strikes and COS's range."""

from typing import NamedTuple

import numpy as np

from vgcore.market import Market, check_market, price_unit
from vgcore.methods import GridMethod, Method
from vgcore.methods.cos import COS
from vgcore.methods.grid import check_grid_method
from vgcore.models.base import Model
from vgcore.models.variance_gamma import VarianceGamma, check_model
from vgcore.numerics.arrays import Array, ComplexArray, Numbers, NumbersLike
from vgcore.pricing import prepare, price
from vgcore.studies.singularities import line_integrand


class Terms(NamedTuple):
    """The first terms of a method's sum, each as a bar whose area is what it adds to the price."""

    nodes: Array
    values: Array  # of the integrand
    edges: Array  # of the bars: one more than there are nodes
    heights: Array


class Factors(NamedTuple):
    """The three factors of Carr-Madan's integrand."""

    model: ComplexArray
    payoff: ComplexArray
    strike: ComplexArray


def forward(market: Market, maturity: float) -> float:
    """Return the forward price, S·e^((r−q)T)."""
    return float(check_market(market).spot * np.exp((market.rate - market.dividend) * maturity))


def return_density(model: VarianceGamma, t: float, y: Array) -> Array:
    """Return the density of ln(S_t/F)."""
    return np.asarray(check_model(model).density(y - model.omega * t, t))


def density_waves(model: VarianceGamma, t: float, y: Array, count: int, step: float) -> Array:
    """Return the first waves that add up to `return_density`, one a row, with frequencies 0, `step`, 2·`step`, …"""
    u = step * np.arange(count)[:, None]
    waves = step / np.pi * (check_model(model).characteristic_function(u, t) * np.exp(-1j * u * y)).real
    waves[0] /= 2
    return waves


def damped_call(model: Model, market: Market, maturity: float, m: Array, alpha: float) -> Array:
    """Return e^(αm) times the exact call at the log-strikes m = ln(K/F)."""
    return np.exp(alpha * m) * price(model, market, forward(market, maturity) * np.exp(m), maturity).price


def factors(model: Model, market: Market, strike: Numbers, maturity: float, alpha: float, u: Array) -> Factors:
    """Return the factors at the frequencies u. Those run along the last axis, after any of the strikes'."""
    p, m = alpha + 1 + 1j * u, np.log(np.asarray(strike) / forward(market, maturity))[..., None]
    return Factors(np.asarray(model.characteristic_function(-1j * p, maturity)), 1 / (p * (p - 1)), np.exp((1 - p) * m))


def line_sum(model: Model, market: Market, strike: Numbers, maturity: float, p: float, n: int, eta: float) -> Array:
    """Return the trapezoid sum along the line at any p, in money, with no residue added back."""
    phi, payoff, shift = factors(model, market, strike, maturity, p - 1, eta * np.arange(n, dtype=float))
    terms = price_unit(market, maturity) / np.pi * (phi * payoff * shift).real
    return eta * (terms.sum(axis=-1) - terms[..., 0] / 2)


def first_terms(model: Model, market: Market, strike: float, maturity: float, method: GridMethod, count: int) -> Terms:
    """Return a sum's first `count` terms as bars. Each covers the u nearest its node, so the first is half as wide."""
    grid = check_grid_method(method).grid
    nodes = grid.nodes(0, min(count, grid.n))
    values = line_integrand(model, market, strike, maturity, method, nodes).real
    edges = np.r_[0.0, nodes + grid.eta / 2]
    return Terms(nodes, values, edges, values * grid.weights(0, nodes.size) * grid.eta / np.diff(edges))


def nearest_copy(method: GridMethod) -> tuple[float, float]:
    """Return the shift in log-strike of the nearest aliased copy of the damped price, and that copy's weight.

    Simpson's rule is 4/3 of the trapezoid rule less 1/3 of the one with twice the step, whose copies are half as far.
    """
    grid = check_grid_method(method).grid
    return (np.pi / grid.eta, -1 / 3) if grid.rule == "simpson" else (2 * np.pi / grid.eta, 1.0)


def lattice_strikes(market: Market, maturity: float, method: GridMethod, low: float, high: float) -> Array:
    """Return the strikes from `low` to `high` that a method's transform yields without interpolation."""
    centre, spacing = forward(market, maturity), check_grid_method(method).grid.strike_spacing
    first, last = np.log(np.array([low, high]) / centre) / spacing
    return centre * np.exp(spacing * np.arange(np.ceil(first), np.floor(last) + 1))


def bumped_gamma(model: Model, market: Market, strike: NumbersLike, maturity: float, method: Method) -> Numbers:
    """Return gamma by central differences of a method's prices, moving the spot by 0.1% each way."""
    step = 1e-3 * check_market(market).spot
    down, here, up = (
        price(model, Market(spot, market.rate, market.dividend), strike, maturity, method=method).price
        for spot in (market.spot - step, market.spot, market.spot + step)
    )
    return (up - 2 * here + down) / step**2


def cosine_range(model: Model, market: Market, maturity: float, method: COS) -> tuple[float, float]:
    """Return the two share prices at expiry between which the COS series is valid."""
    option = prepare(model, market, 1, maturity, "put", method).option
    low, high = forward(market, maturity) * np.exp(method.span(option))
    return float(low), float(high)


def cosine_payoff(model: Model, market: Market, strike: float, maturity: float, method: COS, shares: Array) -> Array:
    """Return the put's payoff at these share prices, from its first n cosines. COS prices the put as its mean."""
    low, high = cosine_range(model, market, maturity, method)
    length, edge = np.log(high / low), min(max(strike, low), high)
    u, depth = np.pi / length * np.arange(1, int(method.n)), np.log(edge / low)
    terms = strike * np.sin(u * depth) / u - (edge * (np.cos(u * depth) + u * np.sin(u * depth)) - low) / (1 + u * u)
    waves = np.einsum("ij,j", np.cos(np.log(shares / low)[:, None] * u), terms)
    return (strike * depth - edge + low + 2 * waves) / length
