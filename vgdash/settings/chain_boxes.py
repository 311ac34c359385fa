"""What the boxes about an option chain are for. Their limits come from the chain, and not from the scenario."""

import math

import numpy as np

from vgcore.files import Chain
from vgdash.settings.boxes import Box

DISCOUNT_BOX = Box(0.01, 2.0)


def strike_box(chain: Chain) -> Box:
    """Any bound will do, even one far outside the quotes."""
    return forward_box(chain)._replace(low=0.0, high=1e12)


def forward_box(chain: Chain) -> Box:
    """Within about a hundred times the spot, either way. A percentage is a share of the spot, so it needs one."""
    level = chain.spot or float(np.median(chain.strike))
    magnitude = 10.0 ** round(math.log10(level))
    return Box(magnitude / 100, magnitude * 100, "strike" if chain.spot else "money", near=level)
