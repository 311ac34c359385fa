"""The plain NumPy that the methods' listings share, and a count of the work that it takes.

A listing gives the method's own number, right or wrong, for one strike or for an array of them.
"""

import math

from vgcore.kernel.grid import Grid
from vgcore.models.base import CIRCLE_SHARE, Model
from vgcore.models.option import is_variance_gamma

# The unit of work is one multiplication of two real numbers in an array. These are the other operations in that unit.
CALL = 1500  # of a NumPy function, whatever the array's size
REAL_FUNCTION = 12  # such as exp or sin
COMPLEX_FUNCTION = 40
MOMENT = 3 * COMPLEX_FUNCTION + 40  # M(p) at one node, and the arithmetic around it
BUTTERFLY = 2  # an FFT has n·log₂ n of these

_MOMENT = """\
{model}

def M(p):  # E[(S_T / forward)^p]. The characteristic function is M(iu)
    return np.exp(log_M(p))

m = np.log(K / S) - (r - q) * T  # the log-strike, measured from the forward
"""
_CUMULANTS = """\
turn = np.exp(2j * np.pi * (np.arange(24) + 0.5) / 24)  # the cumulants of log(S_T / forward), by Cauchy's formula
c1, c2, c4 = (f * (log_M({radius} * turn) / ({radius} * turn) ** k).real.mean() for k, f in ((1, 1), (2, 2), (4, 24)))
"""
_GAMMA_CUMULANTS = """\
c1, c2 = (omega + theta) * T, (sigma**2 + nu * theta**2) * T  # the cumulants of log(S_T / forward)
c4 = 3 * nu * (sigma**4 + 4 * sigma**2 * theta**2 * nu + 2 * theta**4 * nu**2) * T
"""
_SLOPE = """\
def slope(b):  # of log_M, from a tiny step off the real axis
    return log_M(b + 1e-9j).imag / 1e-9
"""

_WEIGHTS = {
    "simpson": "w = eta * np.where(j == 0, 1, np.where(j % 2, 4, 2)) / 3  # Simpson's rule",
    "trapezoid": "w = eta * np.where(j == 0, 0.5, 1)  # the trapezoid rule",
}
_NEAR = """\
near = np.add.outer(np.arange(-2, 4), np.floor(m / spacing).astype(int))
k = near * spacing  # the six log-strikes around ours
"""
_FFT = f"""\
spacing = 2 * np.pi / (n * eta)  # an FFT ties the log-strikes to the nodes
{_NEAR}
def transform(f):  # the integral of Re[f * exp(-iuk)] / pi. One FFT gives it at n log-strikes
    return np.fft.fft(w * f)[near % n].real / np.pi
"""
_FRACTIONAL_FFT = f"""\
{_NEAR}
def transform(f):  # the integral of Re[f * exp(-iuk)] / pi, at any spacing, by the fractional FFT
    place = near - near.min()  # jl = (j^2 + l^2 - (l - j)^2) / 2 makes the sum a convolution
    chirp = np.exp(-0.5j * eta * spacing * np.arange(-n, max(n, place.max() + 1)) ** 2)
    spectrum = np.fft.fft(w * f * np.exp(-1j * u * k.min()) * chirp[n : 2 * n], chirp.size)
    return (chirp * np.fft.ifft(spectrum * np.fft.fft(chirp.conj())))[n + place].real / np.pi
"""
_INTERPOLATION = """
t = m / spacing - near[2]  # Lagrange's polynomial through the six calls gives ours
call = sum(calls[a + 2] * np.prod([(t - b) / (a - b) for b in range(-2, 4) if b != a], axis=0) for a in range(-2, 4))"""


def model_listing(model: Model, longest: float, rest: str) -> str:
    """Return the lines that define m and M, and whatever else of the model the `rest` of a script uses.

    That may be the cumulants `c1`, `c2` and `c4`, the deviation `s` of a Black-Scholes model, and `slope(b)`.
    """
    parts, has_s = [_MOMENT.format(model=model.listing)], "s * s" in rest
    if is_variance_gamma(model):
        parts += [_GAMMA_CUMULANTS if "c4" in rest else "", "s = sigma * np.sqrt(T)\n" if has_s else ""]
    elif "c4" in rest or has_s:
        lower, upper = model.strip_at(longest)
        radius = float(f"{min(CIRCLE_SHARE * min(-float(lower), float(upper)), 1):.2g}")
        parts.append(_CUMULANTS.format(radius=radius) + ("s = np.sqrt(c2)\n" if has_s else ""))
    return "\n".join(filter(None, [*parts, _SLOPE if "slope(" in rest else ""]))


def transform_listing(grid: Grid, formula: str) -> str:
    """Return a grid method's listing. `formula` computes `calls` at the log-strikes `k`, from `u` and `transform`."""
    nodes = "j = np.arange(n)\nu = eta * j  # the integral over u becomes a sum, cut off at n * eta"
    transform = _FFT if grid.spacing is None else _FRACTIONAL_FFT
    return "\n".join([nodes, _WEIGHTS[grid.rule], transform, formula, _INTERPOLATION])


def transform_work(grid: Grid, strikes: int, *, moments: int = 1, transforms: int = 1) -> int:
    """Count the operations of a `transform_listing` that evaluates M and calls `transform` so many times."""
    n = int(grid.n)
    transform = BUTTERFLY * n * math.log2(n) + 5 * CALL
    if grid.spacing is not None:  # three FFTs of twice the size, and the chirps
        transform = 3 * BUTTERFLY * 2 * n * math.log2(2 * n) + 3 * n * COMPLEX_FUNCTION + 25 * CALL
    interpolation = 110 * CALL + strikes * (100 + 6 * REAL_FUNCTION)
    return round(moments * (n * MOMENT + 25 * CALL) + transforms * transform + interpolation)
