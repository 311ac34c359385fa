"""Option pricing under Variance Gamma and other models, with the exact price, each error's cause, and its cure."""

from vgcore import aliases as aliases
from vgcore.auditing import audit
from vgcore.auditing.probing import probe
from vgcore.diagnosis import diagnose
from vgcore.fitting.chain import calibrate
from vgcore.fitting.history import fit_history
from vgcore.market import Market
from vgcore.methods.adaptive import Adaptive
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
from vgcore.models import CGMY, NIG, Bates, BlackScholes, Heston, Kou, Merton, Model, VarianceGamma
from vgcore.models.volatility import implied_volatility
from vgcore.pricing import price
from vgcore.risk import greeks
from vgcore.simulation import simulate
from vgcore.status import Status
from vgcore.tuning import tune
from vgcore.tuning.recommendation import recommend

__version__ = "1.0.0"

__all__ = [
    "CGMY",
    "COS",
    "FRFT",
    "NIG",
    "Adaptive",
    "Bates",
    "BlackScholes",
    "BlackScholesWise",
    "CarrMadan",
    "ClosedForm",
    "DensityIntegral",
    "GammaMixture",
    "Heston",
    "Kou",
    "Lewis",
    "Market",
    "Merton",
    "Model",
    "MonteCarlo",
    "Reference",
    "Status",
    "TimeValue",
    "TwoProbabilities",
    "VarianceGamma",
    "audit",
    "calibrate",
    "diagnose",
    "fit_history",
    "greeks",
    "implied_volatility",
    "price",
    "probe",
    "recommend",
    "simulate",
    "tune",
]
