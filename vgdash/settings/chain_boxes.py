"""What the boxes about an option chain are for. Their limits come from the chain, and not from the scenario."""

import math

import numpy as np

from vgcore.files import Chain
from vgdash.settings.boxes import Box

DISCOUNT_BOX = Box(0.01, 2.0)
RATE_BOX = Box(-0.2, 0.9)


def strike_box(chain: Chain) -> Box:
    """Any bound will do, even one far outside the quotes."""
    return forward_box(chain)._replace(low=0.0, high=1e12)


def forward_box(chain: Chain) -> Box:
    """A percentage is a share of the spot, so it needs one."""
    box = spot_box(chain.spot or float(np.median(chain.strike)))
    return box._replace(unit="strike") if chain.spot else box


def spot_box(level: float) -> Box:
    """Within about a hundred times the level, either way."""
    magnitude = 10.0 ** round(math.log10(level))
    return Box(magnitude / 100, magnitude * 100, "money", near=level)
