"""Routes to the right numbers that share no code with vgcore, and the cases to try them on."""

from pathlib import Path

import mpmath as mp
import numpy as np

from vgcore import Market, VarianceGamma

ROOT = Path(__file__).parents[1]
TABLE = np.genfromtxt(ROOT / "tests/data/exact_prices.csv", delimiter=",", names=True, dtype=None, encoding="utf-8")
REGIONS = tuple(dict.fromkeys(TABLE["region"]))
SPOT_100 = Market(100.0)


def region(*names):
    return TABLE[np.isin(TABLE["region"], names)]


def arguments(rows):
    model = VarianceGamma(rows["sigma"], rows["nu"], rows["theta"])
    return model, Market(rows["spot"], rows["rate"], rows["dividend"]), rows["strike"], rows["maturity"]


def scale(rows):
    return np.maximum(rows["spot"], rows["strike"])


def random_cases(seed, count):
    """Valid models, strikes and maturities from all over the sliders' ranges, for a spot of 100."""
    rng = np.random.default_rng(seed)

    def log_uniform(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), count))

    sigma, nu = log_uniform(0.01, 2), log_uniform(0.001, 3)
    edge = 1 / nu - sigma**2 / 2
    theta = np.minimum(rng.uniform(-3, 3, count), edge - log_uniform(1e-3, 1))
    return VarianceGamma(sigma, nu, theta), log_uniform(30, 300), log_uniform(1 / 365, 5)


def mixture_price(spot, strike, maturity, rate, dividend, sigma, nu, theta, kind="call"):
    """Black-Scholes prices averaged over the gamma clock, at mpmath's current precision."""
    spot, strike, maturity, sigma, nu, theta = map(mp.mpf, (spot, strike, maturity, sigma, nu, theta))
    shape, sign = maturity / nu, 1 if kind == "call" else -1
    centre = spot * mp.exp((rate - mp.mpf(dividend) + mp.log(1 - theta * nu - sigma**2 * nu / 2) / nu) * maturity)
    limit = max(sign * (centre - strike), 0)
    log_scale = -mp.loggamma(shape)

    def integrand(s):
        clock = nu * mp.exp(s)
        deviation, forward = sigma * mp.sqrt(clock), centre * mp.exp((theta + sigma**2 / 2) * clock)
        d = mp.log(forward / strike) / deviation + deviation / 2
        value = sign * (forward * mp.ncdf(sign * d) - strike * mp.ncdf(sign * (d - deviation)))
        return (value - limit) * mp.exp(log_scale + shape * s - mp.exp(s))

    if shape > 50:
        edges = [mp.log(shape) + k / mp.sqrt(shape) for k in range(-21, 22, 3)]
    else:
        edges = [-160, -80, -40, -20, -14, -10, -7, -5, -3, -1.5, 0, 1, 2, 3, 4, 5, 6.5]
    return mp.exp(-rate * maturity) * (limit + mp.quad(integrand, edges, method="gauss-legendre"))


def moment(sigma, nu, theta, maturity, p):
    """M(p) as the textbook writes it."""
    omega = np.log(1 - theta * nu - sigma**2 * nu / 2) / nu
    return np.exp(p * omega * maturity) * (1 - theta * nu * p - sigma**2 * nu * p * p / 2 + 0j) ** (-maturity / nu)


def integrand(sigma, nu, theta, maturity, m, p):
    return np.exp((1 - p) * m) * moment(sigma, nu, theta, maturity, p) / (p * (p - 1))


def plain_sum(sigma, nu, theta, maturity, m, line, n, eta, rule):
    """J(line) summed node by node at the very strike."""
    j = np.arange(n)
    weights = np.where(j == 0, 0.5, 1.0) if rule == "trapezoid" else (3 - (-1.0) ** j - (j == 0)) / 3
    return eta / np.pi * np.sum(weights * integrand(sigma, nu, theta, maturity, m, line + 1j * eta * j).real)
