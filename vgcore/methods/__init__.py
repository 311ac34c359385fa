"""The pricing methods, one a file. Each is a frozen dataclass of its settings."""

from vgcore.methods.adaptive import Adaptive
from vgcore.methods.base import GridMethod, Method, SettingValue
from vgcore.methods.black_scholes_wise import BlackScholesWise
from vgcore.methods.carr_madan import CarrMadan
from vgcore.methods.closed_form import ClosedForm
from vgcore.methods.cos import COS
from vgcore.methods.density_integral import DensityIntegral
from vgcore.methods.frft import FRFT
from vgcore.methods.gamma_mixture import GammaMixture
from vgcore.methods.lewis import Lewis
from vgcore.methods.monte_carlo import MonteCarlo
from vgcore.methods.reference import Reference
from vgcore.methods.time_value import TimeValue
from vgcore.methods.two_probabilities import TwoProbabilities

# The app offers every method in this list, under its key in links.
METHODS: dict[str, type[Method]] = {
    "carr_madan": CarrMadan,
    "frft": FRFT,
    "lewis": Lewis,
    "black_scholes_wise": BlackScholesWise,
    "time_value": TimeValue,
    "adaptive": Adaptive,
    "two_probabilities": TwoProbabilities,
    "closed_form": ClosedForm,
    "gamma_mixture": GammaMixture,
    "density_integral": DensityIntegral,
    "cos": COS,
    "monte_carlo": MonteCarlo,
    "reference": Reference,
}
# Those whose accuracy is set by a number of nodes, n.
WITH_A_GRID: dict[str, type[GridMethod | COS]] = {
    key: method for key, method in METHODS.items() if issubclass(method, GridMethod | COS)
}

__all__ = ["METHODS", "WITH_A_GRID", "GridMethod", "Method", "SettingValue"]
