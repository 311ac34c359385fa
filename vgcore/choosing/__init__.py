"""Which method, with which settings, for a whole range of strikes and maturities."""

import math
from dataclasses import dataclass, replace

from vgcore.arrays import NumbersLike
from vgcore.choosing.region import Region
from vgcore.choosing.search import cheapest_everywhere
from vgcore.kernel.grid import MOST_NODES
from vgcore.kinds import KindLike
from vgcore.market import Market
from vgcore.methods import WITH_A_GRID, Method
from vgcore.model import VarianceGamma
from vgcore.tuning import check_limits


@dataclass(frozen=True)
class Recommendation:
    """One method's cheapest settings for a range, or why it has none.

    Attributes
    ----------
    label
        The method's name.
    method
        Its settings, or None if it cannot meet the tolerance.
    error, strike, maturity
        The worst absolute error found in the range, and where. Without settings, these are of the best attempt.
    seconds
        The time that 160 strikes of one maturity took on this machine, or infinity without settings.
    obstacle
        What stands in the way, or "".
    attempt
        `method`, or if there is none, the settings that came nearest.
    """

    label: str
    method: Method | None
    error: float
    strike: float
    maturity: float
    seconds: float
    obstacle: str
    attempt: Method


def recommend(
    model: VarianceGamma,
    market: Market,
    *,
    strikes: NumbersLike,
    maturities: NumbersLike,
    tolerance: float,
    kind: KindLike = "call",
    max_n: int = MOST_NODES,
) -> list[Recommendation]:
    """For each method with a grid, the settings with the fewest nodes that meet `tolerance` all over a range.

    `strikes` and `maturities` are each (low, high). If the model or the market holds arrays, the settings hold for
    every cell. The quickest method comes first, and those that cannot meet the tolerance come last.

    Examples
    --------
    >>> model = VarianceGamma(0.2, 0.3, -0.1)
    >>> best = recommend(model, Market(100.0), strikes=(80, 120), maturities=(0.5, 2), tolerance=1e-3)[0]
    >>> best.error <= 1e-3
    True
    """
    region = Region.checked(model, market, strikes, maturities, kind)
    limits = check_limits(tolerance, max_n)
    found = [search_for(kind(), region, *limits) for kind in WITH_A_GRID.values()]
    times = iter(region.seconds([one.method for one in found if one.method]))
    return ranked(found, [next(times) if one.method else math.inf for one in found])


def search_for(default: Method, region: Region, tolerance: float, max_n: int) -> Recommendation:
    """One method's recommendation, not yet timed."""
    method, worst, obstacle = cheapest_everywhere(default, region, tolerance, max_n)
    return Recommendation(default.label, None if obstacle else method, *worst, math.inf, obstacle, method)


def ranked(found: list[Recommendation], times: list[float]) -> list[Recommendation]:
    """The recommendations with their times, quickest first."""
    timed = [replace(one, seconds=seconds) if one.method else one for one, seconds in zip(found, times, strict=True)]
    return sorted(timed, key=lambda one: (one.seconds, one.error))
