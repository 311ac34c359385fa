"""Pricers as people write them, with slips to plant. They use nothing of vgcore."""

import numpy as np
from scipy import integrate, interpolate, special


def omega(sigma, nu, theta):
    return np.log(1 - theta * nu - sigma**2 * nu / 2) / nu


def black(forward, strike, deviation, kind):
    sign, d = 1 if kind == "call" else -1, np.log(forward / strike) / deviation + deviation / 2
    return sign * (forward * special.ndtr(sign * d) - strike * special.ndtr(sign * (d - deviation)))


def mixture(sigma, nu, theta, spot, rate, dividend, strike, maturity, kind="call", drift=None, discount=True):
    """Black's formula, averaged over the gamma clock. `drift` stands in for ω."""
    drift = omega(sigma, nu, theta) if drift is None else drift
    forward, shape = spot * np.exp((rate - dividend + drift) * maturity), maturity / nu

    def given_the_clock(log_time):
        time = np.exp(log_time)
        value = black(forward * np.exp((theta + sigma**2 / 2) * time), strike, sigma * np.sqrt(time), kind)
        return value * np.exp(shape * np.log(time / nu) - time / nu - special.gammaln(shape))

    ends = np.log([nu * special.gammaincinv(shape, 1e-13), 2 * nu * special.gammainccinv(shape, 1e-16)])
    log_times = np.linspace(*ends, 1500)
    value = integrate.trapezoid(given_the_clock(log_times.reshape(-1, *[1] * np.ndim(strike))), log_times, axis=0)
    return value * np.exp(-rate * maturity * discount)


def fft(
    sigma, nu, theta, spot, rate, dividend, strike, maturity, kind="call", drift=None,
    alpha=1.5, n=4096, eta=0.25, simpson=True, centre=0.0, reading="spline", first=0.5,
):  # fmt: skip
    """Carr and Madan's recipe, on log-strikes around `centre`."""
    drift = omega(sigma, nu, theta) if drift is None else drift
    v, step = eta * np.arange(n), 2 * np.pi / (n * eta)
    k, u = centre + step * (np.arange(n) - n // 2), v - (alpha + 1) * 1j
    phi = np.exp(1j * u * (np.log(spot) + (rate - dividend + drift) * maturity))
    phi *= (1 - 1j * theta * nu * u + sigma**2 * nu * u**2 / 2) ** (-maturity / nu)
    psi = np.exp(-rate * maturity) * phi / (alpha**2 + alpha - v**2 + 1j * (2 * alpha + 1) * v)
    weights = (3 - (-1) ** np.arange(n)) / 3 if simpson else np.ones(n)
    weights[0] *= first
    near = np.abs(k - np.log(spot)) < 2
    sums = np.fft.fft(np.exp(-1j * v * k[0]) * psi * weights * eta).real
    k, calls = k[near], np.exp(-alpha * k[near]) / np.pi * sums[near]
    call = {
        "spline": lambda: interpolate.CubicSpline(k, calls)(np.log(strike)),
        "log": lambda: np.interp(np.log(strike), k, calls),
        "strike": lambda: np.interp(strike, np.exp(k), calls),
        "nearest": lambda: interpolate.interp1d(k, calls, "nearest")(np.log(strike)),
        "next": lambda: calls[np.searchsorted(k, np.log(strike))],
    }[reading]()
    return call - (kind == "put") * (spot * np.exp(-dividend * maturity) - strike * np.exp(-rate * maturity))


def planted(sigma, nu, theta, spot, rate, dividend, strike, maturity, kind="call"):
    """Pairs of a finding and prices that deserve it."""
    model, market, option = (sigma, nu, theta), (spot, rate, dividend), (strike, maturity, kind)
    case, forward = (*model, *market, *option), spot * np.exp((rate - dividend) * maturity)
    ceiling = -theta / sigma**2 + np.sqrt(theta**2 / sigma**4 + 2 / (nu * sigma**2)) - 1
    yield "agrees", mixture(*case)
    yield "no_omega", mixture(*case, drift=0)
    yield "no_omega", fft(*case, drift=0)
    yield "omega_sign", mixture(*case, drift=-omega(*model))
    yield "theta_sign", mixture(sigma, nu, -theta, *market, *option)
    yield "theta_sign", fft(*case, drift=omega(sigma, nu, -theta))
    yield "undiscounted", mixture(*case, discount=False)
    yield "no_dividend", mixture(*model, spot, rate, 0, *option)
    yield "other_kind", mixture(*model, *market, strike, maturity, "put" if kind == "call" else "call")
    yield "black_scholes", np.exp(-rate * maturity) * black(forward, strike, sigma * np.sqrt(maturity), kind)
    if ceiling < 9:
        yield "inadmissible_alpha", fft(*case, alpha=np.ceil(ceiling + 0.2))
    yield "aliasing", fft(*case, alpha=0.5)
    yield "aliasing", fft(*case, alpha=0.13, simpson=False)
    yield "linear_interpolation", fft(*case, n=1024, reading="log")
    yield "linear_interpolation", fft(*case, n=512, eta=0.2, centre=np.log(spot), reading="strike")
    yield "no_interpolation", fft(*case, reading="nearest")
    yield "no_interpolation", fft(*case, n=1024, reading="next")
    yield "first_weight", fft(*case, first=1, simpson=False)
    yield "first_weight", fft(*case, first=1, alpha=1.25, eta=0.1)
    yield "normal_drift", mixture(*case, drift=-(sigma**2) / 2)
    yield "swapped_parameters", mixture(nu, sigma, theta, *market, *option)
