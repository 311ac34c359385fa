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


def add_aliases(homes: dict[str, str]) -> None:
    """Make each old module name import the module that is now its home. Both are named from inside `vgcore`."""
    for alias, home in homes.items():
        module = import_module(f"vgcore.{home}")
        package, _, name = f"vgcore.{alias}".rpartition(".")
        sys.modules[f"vgcore.{alias}"] = module
        setattr(import_module(package), name, module)


add_aliases(_HOMES)
