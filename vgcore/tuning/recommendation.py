"""Which method, with which settings, for a whole range of strikes and maturities."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from vgcore.cases import Cases, Inputs
from vgcore.kernel.grid import MOST_NODES
from vgcore.kinds import KindLike, is_put
from vgcore.market import Market, check_market
from vgcore.methods import WITH_A_GRID, Method, SeriesMethod
from vgcore.models.base import Model, check_any_model
from vgcore.numerics.arrays import Array, Numbers, NumbersLike
from vgcore.numerics.validation import common_shape, not_negative, number
from vgcore.tuning import check_limits
from vgcore.tuning.region import Region
from vgcore.tuning.search import Freedom, search
from vgcore.tuning.stopwatch import best_times
from vgcore.wording import prints_in_ascii

MOST_MODELS = 32
STRIKES = 160  # for which `work` and `seconds` are given
TIMED_ROUNDS = 5
_OF_THE_WAY = 0.9  # to the end of a parameter's domain, which is as far as a leeway takes it


@prints_in_ascii
@dataclass(frozen=True)
class Recommendation:
    """One method's cheapest settings for a range, or why it has none.

    Attributes
    ----------
    label
        The method's name.
    method
        Its settings, or None if it cannot meet the tolerance.
    error, strike, maturity, model
        The worst absolute error found in the range, and where. Without settings, these are of the best attempt.
    work
        The operations that a plain NumPy implementation takes for 160 strikes of one maturity, or infinity without
        settings. It is the same on every machine.
    seconds
        The time that vgcore's own code took for those on this machine, or infinity without settings.
    obstacle
        What stands in the way, or "".
    attempt
        `method`, or if there is none, the settings that came nearest.
    """

    label: str
    method: SeriesMethod | None
    error: float
    strike: float
    maturity: float
    seconds: float
    obstacle: str
    attempt: SeriesMethod
    work: float = math.inf
    model: Model | None = field(default=None, repr=False)


def recommend(
    model: Model,
    market: Market,
    *,
    strikes: NumbersLike,
    maturities: NumbersLike,
    tolerance: float,
    kind: KindLike = "call",
    max_n: int = MOST_NODES,
    leeway: float = 0.0,
) -> list[Recommendation]:
    """Return, for each method with a grid, the settings with the fewest nodes that meet `tolerance` all over a range.

    `strikes` and `maturities` are each (low, high), and one transform a maturity serves all the strikes. If the model
    or the market holds arrays, the settings hold for every cell. They also hold while each parameter moves by up to
    the share `leeway`, all at once. For Variance Gamma's θ that is a share of the larger of |θ| and σ.

    The method with the least `work` comes first, and those that cannot meet the tolerance come last.

    Examples
    --------
    >>> from vgcore import VarianceGamma
    >>> model = VarianceGamma(0.2, 0.3, -0.1)
    >>> best = recommend(model, Market(100.0), strikes=(80, 120), maturities=(0.5, 2), tolerance=1e-3)[0]
    >>> best.error <= 1e-3
    True
    """
    is_put(kind)  # Every method gets one kind from the other by parity, so both err alike.
    region, limits = requested_region(model, market, strikes, maturities, leeway), check_limits(tolerance, max_n)
    return ranked([cheapest(method(), region, *limits) for method in WITH_A_GRID.values()], region)


def requested_region(
    model: Model, market: Market, strikes: NumbersLike, maturities: NumbersLike, leeway: float = 0.0
) -> Region:
    """Check the arguments of `recommend`, and return the options and models that they cover."""
    shape = common_shape(**check_any_model(model).parameters | vars(check_market(market)))
    if not 0 < math.prod(shape) <= MOST_MODELS:
        raise ValueError(f"model and market must hold from 1 to {MOST_MODELS} cells, got {math.prod(shape)}")
    ends = {"strike": _ends("strikes", strikes), "maturity": _ends("maturities", maturities)}
    if np.ndim(share := not_negative("leeway", leeway)) or share >= 1:
        raise ValueError(f"leeway must be one share from 0 to below 1, such as 0.1 for 10%, got {leeway!r}")
    inputs = Inputs.of(model, market, ends["strike"][0], ends["maturity"][0], shape)
    Cases.at(inputs).check_priced()
    moves = dict(zip(inputs.declared, leeway_ranges(inputs.model, leeway).values(), strict=True))
    return Region.around(inputs, {**ends, **moves})


def leeway_ranges(model: Model, leeway: float) -> dict[str, tuple[Numbers, Numbers]]:
    """Return how far each parameter may move. It stays short of the ends of its domain."""
    ranges = {}
    for (name, value), size in zip(model.parameters.items(), model.sizes().values(), strict=True):
        low, high = (value + max(leeway, _OF_THE_WAY) * (end - value) for end in model.declared()[name].domain)
        ranges[name] = np.maximum(value - leeway * size, low), np.minimum(value + leeway * size, high)
    return ranges


def cheapest(
    default: SeriesMethod, region: Region, tolerance: float, max_n: int, pause: Callable[[], None] = lambda: None
) -> Recommendation:
    """Return one method's recommendation, not yet timed. The trapezoid rule allows twice the η of Simpson's."""
    start = default.with_settings(rule="trapezoid") if "rule" in default.declared else default
    found = search(start, region, tolerance, Freedom(max_n, prefers_given=False), pause)
    method, place = None if found.obstacle else found.method, found.worst.place
    where = found.worst.error, place["strike"], place["maturity"]
    work, model = method.work(STRIKES) if method else math.inf, found.worst.model
    return Recommendation(default.label, method, *where, math.inf, found.obstacle, found.method, work, model)


def ranked(found: Sequence[Recommendation], region: Region) -> list[Recommendation]:
    """Return the recommendations with their times, and with the least work first."""
    times = iter(strip_times(region, [one.attempt for one in found if one.method]))
    timed = [replace(one, seconds=float(next(times))) if one.method else one for one in found]
    return sorted(timed, key=lambda one: (one.work, 0 if one.method else one.error))


def strip_times(region: Region, methods: Sequence[Method]) -> Array:
    """Return the seconds that each method takes for 160 strikes across the range, at its shortest maturity."""
    low, high = (Inputs(region.model, ends[:, 0]) for ends in (region.low, region.high))
    model = region.model(*(low.parameters + high.parameters) / 2)
    market, strikes = Market(low.spot, low.rate, low.dividend), np.linspace(low.strike, high.strike, STRIKES)
    return best_times(model, market, strikes, float(low.maturity), methods, TIMED_ROUNDS)


def _ends(name: str, value: NumbersLike) -> tuple[float, float]:
    ends = np.asarray(number(name, value, above=0))
    if ends.shape != (2,) or ends[0] > ends[1]:
        raise ValueError(f"{name} must be two numbers, (low, high), got {value!r}")
    return float(ends[0]), float(ends[1])
