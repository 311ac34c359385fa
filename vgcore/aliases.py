"""Other names under which some modules can be imported, since released programs use them."""

import sys
from importlib import import_module

_HOMES = {
    "auditing.arbitrage": "auditing.measurements",
    "bessel": "numerics.bessel",
    "blackscholes": "models.volatility",
    "contour": "reference.contour",
    "measures": "methods.measures",
    "model": "models.variance_gamma",
    "models.blackscholes": "models.volatility",
    "option": "models.gamma_option",
    "quadrature": "numerics.quadrature",
    "saddle": "reference.saddle",
    "stopwatch": "tuning.stopwatch",
    "validation": "numerics.validation",
    "tuning.cases": "cases",
}

for _alias, _home in _HOMES.items():
    _package, _, _name = f"vgcore.{_alias}".rpartition(".")
    sys.modules[f"vgcore.{_alias}"] = import_module(f"vgcore.{_home}")
    setattr(import_module(_package), _name, sys.modules[f"vgcore.{_alias}"])
