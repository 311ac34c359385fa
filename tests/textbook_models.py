"""The other models as textbooks write them, and plain pricers for those. Nothing here shares code with vgcore."""

import numpy as np
from scipy.integrate import quad, solve_ivp
from scipy.special import gamma


def _levy(psi):
    return lambda p, t, *values: t * (psi(p, *values) - p * psi(1, *values))


def heston(p, t, v0, kappa, v_bar, xi, rho, sign=-1):
    """With the sign −1 this is the form of Albrecher and others, and with 1 it is Heston's own."""
    beta = kappa - rho * xi * p
    d = sign * np.sqrt(beta**2 - xi**2 * p * (p - 1) + 0j)
    g, grown = (beta + d) / (beta - d), np.exp(d * t)
    level = kappa * v_bar * ((beta + d) * t - 2 * np.log((1 - g * grown) / (1 - g)))
    return (level + v0 * (beta + d) * (1 - grown) / (1 - g * grown)) / xi**2


_jumps = _levy(lambda p, rate, mean, deviation: rate * (np.exp(mean * p + (deviation * p) ** 2 / 2) - 1))
_normal = _levy(lambda p, sigma: (sigma * p) ** 2 / 2)
LOG_MOMENTS = {
    "BlackScholes": _normal,
    "Merton": lambda p, t, sigma, *jumps: _normal(p, t, sigma) + _jumps(p, t, *jumps),
    "Kou": _levy(
        lambda p, s, rate, q, up, down: (s * p) ** 2 / 2 + rate * (q * up / (up - p) + (1 - q) * down / (down + p) - 1)
    ),
    "NIG": _levy(lambda p, sigma, nu, theta: (1 - np.sqrt(1 - 2 * nu * theta * p - nu * (sigma * p) ** 2)) / nu),
    "CGMY": _levy(lambda p, c, g, m, y: c * gamma(-y) * ((m - p) ** y - m**y + (g + p) ** y - g**y)),
    "Heston": heston,
    "Bates": lambda p, t, *values: heston(p, t, *values[:5]) + _jumps(p, t, *values[5:]),
}


def log_moment_of(model, t):
    return lambda p: LOG_MOMENTS[type(model).__name__](p, t, *vars(model).values())


def line_sum(log_moment, m, line=0.5, eta=0.04, n=2**16, simpson=False):
    """The call over the discounted forward, by a plain sum along a line."""
    p = line + 1j * eta * np.arange(n)
    weights = np.where(np.arange(n) % 2, 4 / 3, 2 / 3) if simpson else np.ones(n)
    weights[0] /= 2
    terms = np.exp(log_moment(p) + np.multiply.outer(m, 1 - p)) / (p * (p - 1))
    return eta / np.pi * terms.real @ weights + (line < 1) - (line < 0) * np.exp(m)


def heston_1993_call(S0, K, T, r, q, v0, kappa, theta, sigma, rho):
    """The two probabilities of the original paper, by SciPy's quadrature."""
    m = np.log(K / S0) - (r - q) * T

    def probability(b):
        def integrand(u):
            return (np.exp(heston(b + 1j * u, T, v0, kappa, theta, sigma, rho, sign=1) - 1j * u * m) / (1j * u)).real

        return 0.5 + quad(integrand, 1e-8, min(300, 650 / (sigma * T)), limit=300)[0] / np.pi

    return S0 * np.exp(-q * T) * probability(1) - K * np.exp(-r * T) * probability(0)


def explosion_time(p, kappa, xi, rho):
    """When the solution of Heston's Riccati equation becomes infinite, followed by its arctangent."""

    def slope(_, angle):
        sine, cosine = np.sin(angle), np.cos(angle)
        return p * (p - 1) / 2 * cosine**2 + (rho * xi * p - kappa) * sine * cosine + xi**2 / 2 * sine**2

    found = solve_ivp(
        slope, (0, 6), [0.0], "LSODA", events=lambda _, angle: angle[0] - np.pi / 2, rtol=1e-11, atol=1e-12
    )
    return found.t_events[0][0]
