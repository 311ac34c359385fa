"""Each of the main methods as a short script in plain NumPy, which gives the method's own number, right or wrong."""

from vgcore.methods import GridMethod
from vgcore.validation import choice
from vgdash.settings.grids import FIVE
from vgdash.settings.scenario import Scenario

_MODEL = """\
m = np.log(K / S) - (r - q) * T  # the log-strike, measured from the forward
growth = nu * (theta + 0.5 * sigma * sigma)  # no price exists unless this is below 1
omega = np.log1p(-growth) / nu if growth < 1 else np.nan

def M(p):  # E[(S_T / forward)^p]. The characteristic function is M(iu)
    z = -nu * p * (theta + 0.5 * sigma * sigma * p)
    log = np.where(abs(z) < 1e-4, z - z**2 / 2 + z**3 / 3, np.log(1 + z))  # ln(1 + z), even at a tiny nu
    return np.exp(p * omega * T - T / nu * log)

j = np.arange(n)"""

_NODES = "u = eta * j  # the integral over u becomes a sum, cut off at n * eta"

_COSINES = """\
c2 = (sigma**2 + nu * theta**2) * T  # the cumulants of log(S_T / forward) set its range, from a to b
c4 = 3 * nu * (sigma**4 + 4 * sigma**2 * theta**2 * nu + 2 * theta**4 * nu**2) * T
a, b = (omega + theta) * T + width * np.sqrt(c2 + np.sqrt(c4)) * np.array([-1, 1])
u = j * np.pi / (b - a)
density = 2 / (b - a) * (M(1j * u) * np.exp(-1j * u * a)).real  # how much of each cosine it holds
density[0] /= 2

e = np.clip(m, a, b)  # the put pays from a up to here
d = e - a
paid = np.exp(m) * d * np.sinc(u * d / np.pi)  # each cosine, integrated against the strike
given = (np.exp(e) * (np.cos(u * d) + u * np.sin(u * d)) - np.exp(a)) / (1 + u * u)  # and against the share
call = np.dot(density, paid - given) - np.expm1(m)  # by parity, since a call's series loses digits"""

_WEIGHTS = {
    "simpson": "w = eta * np.where(j == 0, 1, np.where(j % 2, 4, 2)) / 3  # Simpson's rule",
    "trapezoid": "w = eta * np.where(j == 0, 0.5, 1)  # the trapezoid rule",
}

_FFT_LATTICE = "spacing = 2 * np.pi / (n * eta)  # an FFT ties the log-strikes to the nodes"
_NEAR = """\
near = int(np.floor(m / spacing)) + np.arange(-2, 4)
k = near * spacing  # the six log-strikes around ours"""

_DAMPED_LINE = "p = alpha + 1 + 1j * u  # damping by exp(alpha * k) needs E[S_T^(alpha + 1)] to be finite"
_LEWIS_LINE = "p = mu + 1j * u  # between the poles at 0 and 1, M is finite for every valid model"
_TERMS = "terms = w * M(p) / (p * (p - 1))"

_FFT = "sums = np.fft.fft(terms)[near % n]  # one FFT sums terms * exp(-iuk) at n log-strikes"
_FRACTIONAL_FFT = """\
# The fractional FFT takes any spacing: jl = (j^2 + l^2 - (l - j)^2) / 2 makes the sum a convolution.
chirp = np.exp(-0.5j * eta * spacing * np.arange(-n, max(n, 6)) ** 2)
spectrum = np.fft.fft(terms * np.exp(-1j * u * k[0]) * chirp[n : 2 * n], chirp.size)
sums = (chirp * np.fft.ifft(spectrum * np.fft.fft(chirp.conj())))[n : n + 6]"""

_DAMPED_CALLS = "calls = np.exp(-alpha * k) * sums.real / np.pi  # undo the damping"
_LEWIS_CALLS = "calls = 1 + np.exp((1 - mu) * k) * sums.real / np.pi  # the 1 is the residue at p = 1"

_BLACK_SCHOLES_WISE = """\
s = sigma * np.sqrt(T)

def N(d):  # the normal distribution function, which NumPy lacks
    (x, dx), half = np.polynomial.legendre.leggauss(40), np.clip(d, -9, 9) / 2
    return 0.5 + half * (np.exp(-np.outer(half, x + 1) ** 2 / 2) @ dx) / np.sqrt(2 * np.pi)

def probability(b):  # of exercise, counted in shares (b = 1) or in cash (b = 0)
    p = b + 1j * np.where(j == 0, 1e-6, u)  # the integrand is 0/0 at u = 0, so step aside
    f = (M(p) - np.exp(s * s * p * (p - 1) / 2)) / (p - b)  # only what the model adds to Black-Scholes
{at_zero}\
    return N(-k / s + (b - 0.5) * s) + np.fft.fft(w * f)[near % n].real / np.pi

calls = probability(1) - np.exp(k) * probability(0)"""

_MEAN = "    mean = omega + (theta + b * sigma**2) * np.exp(-b * nu * omega)\n"
_AT_ZERO = {
    "limit": _MEAN + "    f[0] = T * (mean - (b - 0.5) * sigma**2)  # better still, the true limit there\n",
    "epsilon": "",
    "printed": _MEAN + "    f[0] = mean - sigma**2 if b else T * (mean + sigma**2 / 2)  # as misprinted for b = 1\n",
}

_INTERPOLATION = """\
lagrange = [np.prod((m - k[k != at]) / (at - k[k != at])) for at in k]
call = np.dot(lagrange, calls)  # interpolate to our strike"""

_PRINT = {
    "call": "print(S * np.exp(-q * T) * call)",
    "put": "print(S * np.exp(-q * T) * (call + np.expm1(m)))  # the put, by parity",
}


def listing(scenario: Scenario, key: str) -> str:
    """A script that prints the scenario's price by the method `key`, one of `FIVE`."""
    method = scenario.pricer(choice("key", key, FIVE))
    own = {name: value for name, value in method.settings.items() if isinstance(value, int | float)}
    lines = [
        "import numpy as np",
        "",
        _assignment(sigma=scenario.sigma, nu=scenario.nu, theta=scenario.theta),
        _assignment(S=scenario.spot, r=scenario.rate, q=scenario.dividend, K=scenario.strike, T=scenario.maturity),
        f"{_assignment(**own)}  # {method.label}'s settings",
        _MODEL,
        *(_transform(key, method) if isinstance(method, GridMethod) else [_COSINES]),
    ]
    return "\n".join([*lines, _PRINT[scenario.kind], ""])


def _transform(key: str, method: GridMethod) -> list[str]:
    fractional = method.grid.spacing is not None
    lines = [_NODES, _WEIGHTS[method.rule], *([] if fractional else [_FFT_LATTICE]), _NEAR]
    transform = _FRACTIONAL_FFT if fractional else _FFT
    if key == "black_scholes_wise":
        lines += [_BLACK_SCHOLES_WISE.format(at_zero=_AT_ZERO[str(method.settings["at_zero"])])]
    elif key == "lewis":
        lines += ["", _LEWIS_LINE, _TERMS, transform, _LEWIS_CALLS]
    else:
        lines += ["", _DAMPED_LINE, _TERMS, transform, _DAMPED_CALLS]
    return [*lines, _INTERPOLATION]


def _assignment(**numbers: float) -> str:
    return f"{', '.join(numbers)} = {', '.join(map(str, numbers.values()))}"
