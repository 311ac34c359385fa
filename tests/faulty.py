"""Random pricers with random slips, of the kinds that people publish. They use nothing of vgcore."""

from typing import NamedTuple

import numpy as np
from scipy import integrate
from slipped import black, fft, mixture, omega


def moment(p, sigma, nu, theta, maturity):
    """E[(S_T / forward)^p]."""
    return np.exp(p * omega(sigma, nu, theta) * maturity) * (1 - theta * nu * p - sigma**2 * nu * p**2 / 2) ** (
        -maturity / nu
    )


def as_kind(call, spot, rate, dividend, strike, maturity, kind):
    return call - (kind == "put") * (spot * np.exp(-dividend * maturity) - strike * np.exp(-rate * maturity))


def line_sum(sigma, nu, theta, spot, rate, dividend, strike, maturity, kind, line, eta, n, simpson=False, first=0.5):
    """Carr-Madan's sum for a line above 1, Lewis's between 0 and 1, and the put's below 0, strike by strike."""
    m, p = np.log(strike / spot) - (rate - dividend) * maturity, line + 1j * eta * np.arange(n)
    weights = eta * ((3 - (-1) ** np.arange(n)) / 3 if simpson else np.ones(n))
    weights[0] *= first
    terms = weights * moment(p, sigma, nu, theta, maturity) / (p * (p - 1))
    total = (np.exp(np.multiply.outer(m, 1 - p)) @ terms).real / np.pi + (line < 1) - (line < 0) * np.exp(m)
    return as_kind(spot * np.exp(-dividend * maturity) * total, spot, rate, dividend, strike, maturity, kind)


def gil_pelaez(sigma, nu, theta, spot, rate, dividend, strike, maturity, kind, limit):
    m, u = np.log(strike / spot) - (rate - dividend) * maturity, np.linspace(1e-7, limit, 6001)
    turns = np.exp(-1j * np.multiply.outer(m, u)) / (1j * u)
    values = ((turns * moment(b + 1j * u, sigma, nu, theta, maturity)).real for b in (1, 0))
    share, cash = (0.5 + integrate.simpson(one, x=u) / np.pi for one in values)
    call = spot * np.exp(-dividend * maturity) * (share - np.exp(m) * cash)
    return as_kind(call, spot, rate, dividend, strike, maturity, kind)


def cosines(sigma, nu, theta, spot, rate, dividend, strike, maturity, kind, terms, width):
    """Fang and Oosterlee's recipe, on a range of ln(S_T / K) that is the same for all strikes."""
    second = (sigma**2 + nu * theta**2) * maturity
    fourth = 3 * (sigma**4 * nu + 2 * theta**4 * nu**3 + 4 * sigma**2 * theta**2 * nu**2) * maturity
    centre = (rate - dividend + omega(sigma, nu, theta) + theta) * maturity
    a, b = centre + width * np.sqrt(second + np.sqrt(fourth)) * np.array([-1, 1])
    u, (c, d) = np.pi * np.arange(terms) / (b - a), (0, b) if kind == "call" else (a, 0)
    chi = sum(s * np.exp(e) * (np.cos(u * (e - a)) + u * np.sin(u * (e - a))) for s, e in ((1, d), (-1, c))) / (
        1 + u * u
    )
    psi = (d - a) * np.sinc(u * (d - a) / np.pi) - (c - a) * np.sinc(u * (c - a) / np.pi)
    payoff = 2 / (b - a) * (chi - psi) * (1 if kind == "call" else -1) * np.where(u == 0, 0.5, 1)
    x = np.log(spot / strike) + (rate - dividend) * maturity
    waves = moment(1j * u, sigma, nu, theta, maturity) * np.exp(1j * np.multiply.outer(x - a, u))
    return strike * np.exp(-rate * maturity) * (waves.real @ payoff)


def simulation(sigma, nu, theta, spot, rate, dividend, strike, maturity, kind, rng, paths, fresh, drift=None):
    drift = omega(sigma, nu, theta) if drift is None else drift
    clock = rng.gamma(maturity / nu, nu, (paths, np.size(strike) if fresh else 1))
    gains = (rate - dividend + drift) * maturity + theta * clock + sigma * np.sqrt(clock) * rng.normal(size=clock.shape)
    payoffs = np.maximum((spot * np.exp(gains) - strike) * (1 if kind == "call" else -1), 0)
    return np.exp(-rate * maturity) * payoffs.mean(axis=0)


class Case(NamedTuple):
    sigma: float
    nu: float
    theta: float
    spot: float
    rate: float
    dividend: float
    strike: np.ndarray
    maturity: float
    kind: str

    @property
    def ceiling(self):
        return -self.theta / self.sigma**2 + np.sqrt(self.theta**2 / self.sigma**4 + 2 / (self.nu * self.sigma**2)) - 1

    @property
    def omega(self):
        return omega(*self[:3])

    def but(self, **changes):
        return mixture(*self._replace(**changes))


def random_case(rng):
    spot, maturity = float(rng.choice([50, 100, 100, 1300, 5800])), float(rng.choice([0.25, 0.5, 0.75, 1, 1.5, 2]))
    model = rng.uniform(0.12, 0.45), rng.uniform(0.1, 0.7), rng.choice([-1, -1, -1, 0.5]) * rng.uniform(0.08, 0.4)
    strike = spot * np.linspace(rng.uniform(0.7, 0.88), rng.uniform(1.12, 1.3), rng.choice([7, 9, 13, 21, 40]))
    market = spot, rng.uniform(0.02, 0.1), rng.uniform(0.005, 0.04)
    return Case(
        *np.round(model, 3), *np.round(market, 3), strike.round(1), maturity, rng.choice(["call", "call", "put"])
    )


def sign(rng):
    return rng.choice([-1, 1])


def noisy(c, rng, **slip):
    return simulation(*c, rng, int(rng.choice([5000, 20_000, 100_000])), rng.random() < 0.5, **slip)


def cut_short(c, rng, line):
    return line_sum(*c, line, 0.05, int(rng.uniform(12, 90) / 0.05))


def short_fft(c, rng):
    """With a spline between its strikes, none of which is close to the cusp."""
    cusp = np.log(c.spot) + (c.rate - c.dividend + c.omega) * c.maturity
    n = int(rng.choice([256, 512, 1024]))
    is_clear = np.abs(np.log(c.strike) - cusp).min() > 15 / (0.25 * n) / 4 and c.ceiling > 4
    return fft(*c, n=n, alpha=1.5 if is_clear else np.nan)


def lewis_aliased(c, rng):
    return line_sum(*c, rng.choice([0.5, 0.5, 0.3]), rng.uniform(0.2, 0.8), 2**15, rng.random() < 0.5)


def off_the_ceiling(c, gap):
    return fft(*c, alpha=round(c.ceiling + gap, 1) if 2 < c.ceiling < 12 else np.nan)


def some_line(c, rng, least=0.5):
    return 1 + rng.uniform(least, min(3, c.ceiling / 2))


def other_model(c, rng):
    sigma, nu = c.sigma * rng.uniform(0.7, 1.3), c.nu * rng.uniform(0.5, 1.5)
    return c.but(sigma=sigma, nu=nu, theta=c.theta + rng.uniform(-0.15, 0.15))


def aliased(c, rng):
    alpha, eta = rng.choice([0.25, 0.4, 0.5, 0.75, 1, 1.25]), rng.choice([0.25, 0.3, 0.5, 0.6, 0.8, 1])
    return line_sum(*c, 1 + alpha if alpha < c.ceiling / 3 else np.nan, eta, 2**15, rng.random() < 0.5)


def by_fft(c, rng, reading):
    n, eta = int(rng.choice([256, 512, 1024, 2048, 4096])), rng.choice([0.25, 0.2, rng.uniform(0.15, 0.4)])
    centre = rng.choice([0.0, np.log(c.spot)])
    return fft(
        *c, n=n, eta=eta, simpson=False, reading=rng.choice(reading), centre=centre, alpha=min(1.5, c.ceiling / 2)
    )


def spoilt(c, rng):
    """A smooth error that is no slip at all."""
    z = np.log(c.strike / c.spot) / 0.25
    return mixture(*c) + c.spot * 10 ** rng.uniform(-4, -2) * np.polyval(rng.normal(size=4), z) * np.exp(-z * z / 2)


def near_black_scholes(c, rng):
    forward = c.spot * np.exp((c.rate - c.dividend) * c.maturity)
    smile = 1 + rng.uniform(0.03, 0.3) * np.abs(np.log(c.strike / forward)) ** 1.5
    return np.exp(-c.rate * c.maturity) * black(forward, c.strike, c.sigma * smile * np.sqrt(c.maturity), c.kind)


def black_scholes(c, volatility):
    forward = c.spot * np.exp((c.rate - c.dividend) * c.maturity)
    return np.exp(-c.rate * c.maturity) * black(forward, c.strike, volatility * np.sqrt(c.maturity), c.kind)


# By the name of each kind of slip: the findings that it deserves, and its pricer. No finding is right for the last few.
KINDS = {
    "no ω": ("no_omega", lambda c, rng: mixture(*c, drift=0)),
    "no ω, by FFT": ("no_omega", lambda c, rng: fft(*c, drift=0, alpha=min(1.5, c.ceiling / 2))),
    "no ω, simulated": ("no_omega", lambda c, rng: noisy(c, rng, drift=0)),
    "an extra −σ²/2": ("wrong_drift", lambda c, rng: mixture(*c, drift=c.omega - c.sigma**2 / 2)),
    "any drift": ("wrong_drift", lambda c, rng: mixture(*c, drift=c.omega + sign(rng) * rng.uniform(0.002, 0.1))),
    "any factor": ("wrong_discount", lambda c, rng: mixture(*c) * (1 + sign(rng) * rng.uniform(0.002, 0.2))),
    "discount at r − q": ("wrong_discount", lambda c, rng: mixture(*c) * np.exp(c.dividend * c.maturity)),
    "no discount, simulated": ("undiscounted", lambda c, rng: noisy(c, rng) * np.exp(c.rate * c.maturity)),
    "σ² for σ": ("other_parameters", lambda c, rng: c.but(sigma=c.sigma**2)),
    "another day count": ("other_parameters", lambda c, rng: c.but(maturity=c.maturity * 365 / rng.choice([252, 360]))),
    "any model": ("other_parameters", other_model),
    "any volatility": ("black_scholes", lambda c, rng: black_scholes(c, rng.uniform(0.1, 0.6))),
    "Carr-Madan cut short": ("truncation", lambda c, rng: cut_short(c, rng, some_line(c, rng))),
    "an FFT cut short": ("truncation", short_fft),
    "Lewis cut short": ("truncation", lambda c, rng: cut_short(c, rng, 0.5)),
    "puts cut short": ("truncation", lambda c, rng: cut_short(c, rng, -rng.uniform(0.5, 1.2))),
    "Gil-Pelaez cut short": ("truncation", lambda c, rng: gil_pelaez(*c, rng.uniform(15, 120))),
    "COS with few terms": ("truncation", lambda c, rng: cosines(*c, int(rng.uniform(24, 130)), 10)),
    "COS on a narrow range": ("aliasing", lambda c, rng: cosines(*c, 2**13, rng.uniform(2, 4.5))),
    "Carr-Madan aliased": ("aliasing", aliased),
    "Lewis aliased": ("aliasing", lewis_aliased),
    "puts aliased": ("aliasing", lambda c, rng: line_sum(*c, -rng.uniform(0.3, 0.8), rng.uniform(0.4, 0.9), 2**15)),
    "α past its ceiling": ("inadmissible_alpha", lambda c, rng: off_the_ceiling(c, rng.uniform(0.1, 3))),
    "α near its ceiling": ("too_much_damping", lambda c, rng: off_the_ceiling(c, -rng.uniform(0.2, 0.9))),
    "a whole first weight": ("first_weight", lambda c, rng: line_sum(*c, some_line(c, rng, 1), 0.1, 2**15, first=1)),
    "straight lines": ("linear_interpolation", lambda c, rng: by_fft(c, rng, ["log", "strike"])),
    "a neighbouring strike": ("no_interpolation", lambda c, rng: by_fft(c, rng, ["nearest", "next"])),
    "a sound simulation": ("noise", noisy),
    "no ω and no discount": ("no_omega undiscounted", lambda c, rng: mixture(*c, drift=0, discount=False)),
    "no dividend, cut short": ("no_dividend truncation", lambda c, rng: cut_short(c._replace(dividend=0), rng, 2.0)),
    "any factor and no ω": ("no_omega wrong_discount", lambda c, rng: mixture(*c, drift=0) * rng.uniform(0.8, 0.98)),
    "a constant": ("", lambda c, rng: mixture(*c) + sign(rng) * c.spot * 10 ** rng.uniform(-4, -1.5)),
    "near Black-Scholes": ("", near_black_scholes),
    "a smooth error": ("", spoilt),
}


def faulty(name, seed):
    """Return a case, and its prices by a pricer of one kind, rounded. The slip shows well above the rounding."""
    rng, (findings, pricer) = np.random.default_rng([seed, list(KINDS).index(name)]), KINDS[name]
    while True:
        case, decimals = random_case(rng), rng.choice([4, 4, 6, 12])
        with np.errstate(all="ignore"):
            try:
                prices = pricer(case, rng)
            except ValueError:
                continue
        second = np.abs(prices - case.but(dividend=0)).max() if "truncation" in findings.split()[1:] else np.inf
        if min(np.abs(prices - mixture(*case)).max(), second) > max(3e-5 * case.spot, 50 * 10.0**-decimals):
            return case, prices.round(decimals)
