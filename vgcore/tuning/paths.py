"""How many paths a tolerance takes."""

import math

import numpy as np

from vgcore.methods.monte_carlo import MonteCarlo
from vgcore.pricing import price
from vgcore.tuning.cases import Cases

STANDARD_ERRORS = 4
FEWEST_PATHS, TRIAL_PATHS, MOST_TUNED_PATHS = 2**10, 2**16, 2**24


def enough_paths(method: MonteCarlo, cases: Cases, tolerance: float) -> int:
    """A power of two that is enough for any seed, bar a rare one, and that is checked with this seed."""
    trial = MonteCarlo(TRIAL_PATHS, np.ravel(method.seed)[0])
    spread = float(np.max(price(cases.model, cases.market, cases.strike, cases.maturity, method=trial).standard_error))
    needed = TRIAL_PATHS * (STANDARD_ERRORS * spread / tolerance) ** 2
    paths = 1 << math.ceil(math.log2(max(needed, FEWEST_PATHS)))
    while paths <= MOST_TUNED_PATHS:
        if cases.worst(trial.with_settings(paths=paths))[0] <= tolerance:
            return paths
        paths *= 2
    raise ValueError(
        f"{method.label} cannot reach tolerance {tolerance:g} with up to {MOST_TUNED_PATHS:,} paths: its error falls "
        f"only like 1/√paths, so it would take about {max(needed, paths):.0e}"
    )
