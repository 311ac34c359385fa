"""The pricing methods, one a file. Each is a frozen dataclass of its settings."""

from vgcore.methods.adaptive import Adaptive
from vgcore.methods.base import Method
from vgcore.methods.black_scholes_wise import BlackScholesWise
from vgcore.methods.carr_madan import CarrMadan
from vgcore.methods.closed_form import ClosedForm
from vgcore.methods.cos import COS
from vgcore.methods.density_integral import DensityIntegral
from vgcore.methods.frft import FRFT
from vgcore.methods.gamma_mixture import GammaMixture
from vgcore.methods.grid import GridMethod
from vgcore.methods.lewis import Lewis
from vgcore.methods.monte_carlo import MonteCarlo
from vgcore.methods.reference import Reference
from vgcore.methods.series import SeriesMethod
from vgcore.methods.settings import SettingValue
from vgcore.methods.time_value import TimeValue
from vgcore.methods.two_probabilities import TwoProbabilities

METHODS: dict[str, type[Method]] = {}  # by their keys in links. The app offers them all
WITH_A_GRID: dict[str, type[SeriesMethod]] = {}  # those whose accuracy is set by a number of nodes, n


def register(*methods: type[Method]) -> None:
    """Offer methods to `recommend`, and to the app if it has not been imported yet."""
    METHODS.update({method.key: method for method in methods})
    WITH_A_GRID.update({method.key: method for method in methods if issubclass(method, SeriesMethod)})


register(CarrMadan, FRFT, Lewis, BlackScholesWise, TimeValue)
register(Adaptive, TwoProbabilities, ClosedForm, GammaMixture, DensityIntegral)
register(COS, MonteCarlo, Reference)

__all__ = ["METHODS", "WITH_A_GRID", "GridMethod", "Method", "SeriesMethod", "SettingValue", "register"]
