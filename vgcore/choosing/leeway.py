"""How far each parameter can move before settings stop meeting their tolerance."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vgcore.choosing.region import Region
from vgcore.choosing.survey import survey
from vgcore.methods import Method
from vgcore.model import VarianceGamma

# As shares of σ and of ν. θ may be 0, so its moves are shares of the larger of |θ| and σ.
MOVES = (0.02, 0.05, 0.1, 0.2, 0.35, 0.5)


class Reach(NamedTuple):
    """The farthest value tried at which the settings still held, and whether they broke at the next."""

    value: float
    breaks: bool


@np.errstate(all="ignore")
def reach(region: Region, method: Method, tolerance: float, name: str, direction: int) -> Reach:
    """Move the parameter `name` of a region's one model down (−1) or up (1), and leave the others as they are."""
    values = {key: np.asarray(value).item() for key, value in vars(region.model).items()}
    held, unit = values[name], max(abs(values["theta"]), values["sigma"]) if name == "theta" else values[name]
    for move in MOVES:
        value = float(f"{values[name] + direction * move * unit:.3g}")
        model = VarianceGamma(**{key: [[number]] for key, number in (values | {name: value}).items()})
        if np.isnan(model.omega).any():
            return Reach(held, True)
        if not survey(replace(region, model=model), method, enough=tolerance).worst.error <= tolerance:
            return Reach(held, True)
        held = value
    return Reach(held, False)
