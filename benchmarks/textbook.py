"""Carr-Madan as textbooks code it, which is the baseline of the benchmark."""

import numpy as np

from vgcore.kernel.grid import Grid
from vgcore.numerics.arrays import Array


def one_fft(
    sigma: float, nu: float, theta: float, strikes: Array, line: float = 2.5, n: int = 4096, eta: float = 0.25
) -> Array:
    """Calls at S = 100 and T = 1: a whole FFT for one model, then six-point interpolation."""
    grid = Grid(n, eta, "simpson", None)
    p = line + 1j * grid.nodes(0, n)
    omega = np.log(1 - theta * nu - sigma**2 * nu / 2) / nu
    moment = np.exp(p * omega - np.log(1 - theta * nu * p - sigma**2 * nu * p * p / 2) / nu)
    sums = np.fft.fft(moment / (p * (p - 1)) * grid.weights(0, n)).real * eta / np.pi
    stencil = grid.stencil(np.log(strikes / 100))
    calls = (line < 1) + np.exp((1 - line) * stencil.points) * sums[np.asarray(stencil.places, int)]
    return 100 * (stencil.weights * calls).sum(axis=0)
