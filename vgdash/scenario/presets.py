"""Scenarios worth starting from."""

from dataclasses import replace

from vgcore import FRFT, CarrMadan, Heston
from vgcore.studies.timing import PAPER_CASES
from vgdash.scenario.models import link_name
from vgdash.scenario.shared import Scenario

SHORT_SPIKE = Scenario(sigma=0.01, nu=0.5, theta=1.9, maturity=0.02)
BLOW_UP = Scenario(sigma=1.0, nu=0.5, theta=-1.0)
MILD = Scenario(sigma=0.2, nu=0.1, theta=-0.33, maturity=0.5, alpha=1.5)
# An FFT whose strikes are far apart, beside FRFT on the same nodes.
FEW_STRIKES = replace(MILD, nu=0.02, maturity=0.25, alpha=3.0, strike=105.0).using(CarrMadan(n=256), FRFT(n=256))
NEAR_NORMAL = Scenario(sigma=0.1, nu=0.1, theta=0.1, alpha=1.5)
CASES = [Scenario(sigma=sigma, nu=nu, theta=theta, maturity=t, alpha=1.5) for sigma, nu, theta, t in PAPER_CASES]
_HESTON = {"v0": 0.04, "kappa": 0.5, "v_bar": 0.04, "xi": 1.0, "rho": 0.3}
FALLING_CEILING = Scenario(maturity=2.0, strike=100.0, alpha=1.5).with_values(
    {"model": Heston.key, **{link_name(Heston, name): value for name, value in _HESTON.items()}}
)
_INDEX = Scenario(sigma=0.18, nu=0.65, theta=-0.15, strike=100.0, alpha=1.5, rate=0.03, dividend=0.015)

PRESETS = {
    "A typical equity index": _INDEX,
    "A one-week option": replace(_INDEX, maturity=0.0192, nu=0.1),
    "Heston: the ceiling that falls": FALLING_CEILING,
    "Paper: the blow-up at σ = 1": BLOW_UP,
    "Paper: the spike at T = 0.02": SHORT_SPIKE,
    "Paper: Carr-Madan against Lewis": MILD,
    "Paper: the node at u = 0": NEAR_NORMAL,
    **{f"Paper: timing case {number}": case for number, case in enumerate(CASES, 1)},
}
