"""VGP: the closed form of Madan, Carr and Chang (1998)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, poch

from vgcore.methods.base import PANEL_TOLERANCE, QuadratureMethod
from vgcore.methods.measures import call_from_probability
from vgcore.models.gamma_option import GammaOption
from vgcore.models.option import Option
from vgcore.numerics.arrays import Array, IntArray
from vgcore.numerics.bessel import log_bessel
from vgcore.numerics.quadrature import Integral, graded_edges, integrate


@dataclass(frozen=True)
class ClosedForm(QuadratureMethod):
    """c = Ψ under the share measure − e^m·Ψ, with the Bessel and Humbert terms of Ψ joined in one integral.

    With γ = T/ν, a = x/(σ√ν), b = θ√ν/σ, z = |a|√(2+b²) and e = sign a,
    Ψ = z^(γ+½)/(√(2π)Γ(γ))·∫ ((1−t²)/2)^(γ−1)·e^(−ezt)·[K_(γ+½)(z) − e·t·K_(γ−½)(z)] dt, −1 < t < b/√(2+b²).
    """

    key, label = "closed_form", "Closed form"
    colour_slot, needs_variance_gamma = 7, True

    def integral(self, option: Option) -> Integral:
        assert isinstance(option, GammaOption)
        return call_from_probability(option, _psi)


def _psi(option: GammaOption) -> Integral:
    """Return Ψ in the variable s = artanh t, which removes the singularity at t = −1."""
    gamma, root_nu = option.clock_shape, np.sqrt(option.nu)
    a, b = option.x / (option.sigma * root_nu), option.theta * root_nu / option.sigma
    z, sign = np.abs(a) * np.sqrt(2 + b * b), np.sign(a)
    upper, lower = log_bessel(gamma + 0.5, z), log_bessel(gamma - 0.5, z)
    ratio = np.where(z > 0, np.exp(lower - upper) * z / (2 * gamma + 1), 0.0)  # K_(γ−½) / K_(γ+½)
    log_scale = upper + z + np.log((gamma + 0.5) * poch(gamma, 0.5) / np.sqrt(np.pi))

    def integrand(cell: IntArray, s: Array) -> Array:
        log_cosh = np.where(np.abs(s) < 20, 0.5 * np.log1p(np.sinh(s) ** 2), np.abs(s) - np.log(2))
        exponent = log_scale[cell] - 2 * gamma[cell] * log_cosh - 2 * z[cell] * expit(2 * sign[cell] * s)
        return np.exp(exponent) * (1 - sign[cell] * np.tanh(s) * ratio[cell])

    peak, end = -0.5 * np.arcsinh(sign * z / gamma), np.arcsinh(b / np.sqrt(2))
    width = 1 / np.sqrt(1 + gamma)
    edges = graded_edges(np.minimum(peak, end) - 20 / gamma - 20 * width, end, (peak, width))
    return integrate(integrand, edges, PANEL_TOLERANCE).with_exponent(z)
