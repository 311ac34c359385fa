"""The searches behind Choose. Each method's is cached, so little is lost when the visitor interrupts them."""

from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from itertools import groupby, pairwise
from typing import NamedTuple, Self

import numpy as np

from vgcore import Market, Model, Reference
from vgcore.cases import Cases
from vgcore.methods import WITH_A_GRID, Method
from vgcore.methods.grid import check_grid_method
from vgcore.tuning.recommendation import Recommendation, cheapest, ranked, requested_region, strip_times
from vgcore.tuning.region import Region
from vgdash.drawing.compute import Progress, quietly
from vgdash.pages.choose.settings import Choose
from vgdash.scenario.changes import changed
from vgdash.scenario.grids import LARGEST_N, METHOD_NAMES, PANEL_PLACES, placed
from vgdash.scenario.kinds import Range

USUAL_EXPIRIES = (1 / 365, 7 / 365, 1 / 12, 0.25, 1.0, 5.0)
_APART = 1.2  # an expiry that is nearer to an end of the range is left out
MUCH_LESS = 0.5  # bands are offered if their grids take at most this share of the work, on average


@dataclass(frozen=True)
class Request:
    """All that a choice depends on. Calls and puts err alike. Progress is reported to `progress`."""

    model: Model
    market: tuple[float, float, float]
    strikes: Range
    maturities: Range
    tolerance: float
    leeway: float
    in_points: bool  # whether the tolerance and the errors are in points of volatility
    progress: Progress = field(default=quietly, compare=False)

    @classmethod
    def of(cls, s: Choose, progress: Progress = quietly) -> Self:
        market, in_points = (s.spot, s.rate, s.dividend), s.points is not None
        return cls(s.model, market, s.strikes, s.maturities, s.tolerance_in_unit, s.leeway, in_points, progress)

    @property
    def expiries(self) -> list[float]:
        """The ends of the maturities, and the usual expiries between them."""
        first, last = self.maturities
        return sorted({first, last, *(one for one in USUAL_EXPIRIES if _APART * first < one < last / _APART)})


class WorstError(NamedTuple):
    """A method's largest error, and where it falls. A `Recommendation` has these three fields too."""

    error: float
    strike: float
    maturity: float


class Ranking(NamedTuple):
    """Each method's recommendation by its key, with the least work first, and the time that the reference takes."""

    found: dict[str, Recommendation]
    reference_seconds: float

    @property
    def best(self) -> Recommendation:
        """The winner, or if no grid meets the tolerance, the one that came nearest."""
        return next(iter(self.found.values()))

    def shown(self, scenario: Choose) -> Recommendation:
        """Return the proposed method, which is on the map."""
        return self.found.get(scenario.choice, self.best)


@lru_cache(maxsize=8)
def _region(request: Request) -> Region:
    model, market = request.model, Market(*request.market)
    region = requested_region(model, market, request.strikes, request.maturities, request.leeway)
    return replace(region, points=request.tolerance if request.in_points else None)


@lru_cache(maxsize=512)
def searched(request: Request, key: str) -> Recommendation:
    """Return one method's cheapest settings."""
    share = list(WITH_A_GRID).index(key) / (len(WITH_A_GRID) + 1)
    pause = partial(request.progress, share, f"Searching {METHOD_NAMES[key]}'s settings")
    return cheapest(WITH_A_GRID[key](), _region(request), request.tolerance, LARGEST_N, pause)


@lru_cache(maxsize=64)
def ranking(request: Request) -> Ranking:
    """Return every method's cheapest settings, in order."""
    region = _region(request)
    in_order = ranked([searched(request, key) for key in WITH_A_GRID], region)
    return Ranking({one.attempt.key: one for one in in_order}, float(strip_times(region, [Reference()])[0]))


@lru_cache(maxsize=128)
def worst_of(request: Request, method: Method) -> WorstError:
    """Return the largest error of some given settings, in the request's unit."""
    found = _region(request).worst(method, measure=Cases.points_off if request.in_points else Cases.raw_errors)
    return WorstError(found.error, found.place["strike"], found.place["maturity"])


def by_expiry(request: Request, method: Method) -> list[WorstError]:
    """Return the largest error at each of the request's expiries."""
    return [worst_of(replace(request, maturities=(one, one)), method) for one in request.expiries]


def worst_anywhere(request: Request, method: Method) -> WorstError:
    """Return the largest error that either search has found, so that the table and the chart agree."""
    return max(worst_of(request, method), *by_expiry(request, method), key=lambda one: one.error)


def has_no_bound(request: Request, method: Method) -> bool:
    """Return whether α meets its limit inside the range. A figure would then only say how near the search came."""
    if request.in_points or request.model.is_finite_at_edge:
        return False
    is_admissible = method.admissible(_region(request).sample().option)
    return bool(np.any(is_admissible) and not np.all(is_admissible))


def bands(request: Request, found: Recommendation) -> dict[Range, Recommendation]:
    """Return a method's cheapest settings for each band of expiries, or none if those save little work."""

    def for_band(band: Range) -> Recommendation:
        return searched(replace(request, maturities=band), found.attempt.key)

    joined = []
    for _, alike in groupby(pairwise(request.expiries), key=lambda band: for_band(band).work):
        run = list(alike)
        whole = run[0][0], run[-1][1]
        joined += [whole] if for_band(whole).work <= for_band(run[0]).work else run
    each = {band: for_band(band) for band in joined}
    saves_much = sum(one.work for one in each.values()) <= MUCH_LESS * len(each) * found.work
    return each if len(each) > 1 and saves_much else {}


def proposal(scenario: Choose, result: Ranking) -> Method:
    """Return what is advised: the method on the map, or the reference if no grid will do and none was picked."""
    shown = result.shown(scenario)
    return shown.attempt if shown.method or scenario.choice in result.found else Reference()


def in_compare(scenario: Choose, result: Ranking) -> Choose:
    """Return Compare's view of the errors over the range: the present pricer beside the proposed, or the best four.

    Each has its settings as its panel's own, so the scenario's stay as they are.
    """
    request, first, present = Request.of(scenario), result.shown(scenario), scenario.present_pricer
    values: dict[str, object] = {"view": "error", "enlarge": "none", "same_grid": False, "x": "strike", "y": "maturity"}
    if present:
        methods = [present, proposal(scenario, result)]
        values |= {"panels": "2", "roles": "proposal", "flat": True}
    else:
        methods = [proposal(scenario, result), *(one.attempt for one in result.found.values() if one is not first)]
        values |= {"panels": "4"}
    for place, method in zip(PANEL_PLACES, methods, strict=False):
        values |= placed(place, method, method if method is present else None)
        if scenario.pricer(method.key).settings.get("spacing") and not method.settings["spacing"]:
            # An empty spacing would follow the shared one. The FFT's own gives the same prices as none.
            values[f"{place}_spacing"] = float(check_grid_method(method).grid.strike_spacing)
    for axis, name, (low, high) in (("x", "strike", request.strikes), ("y", "maturity", request.maturities)):
        values |= {f"{axis}_min": low if low < high else None, f"{axis}_max": high if low < high else None}
        if not present or not low <= scenario.numbers[name] <= high:
            worst = worst_anywhere(request, present) if present else first
            values[name] = float(f"{getattr(worst, name):.6g}")
    return changed(scenario, values).scenario
