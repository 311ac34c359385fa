"""The searches behind Choose. Each method's is cached, so little is lost when the visitor interrupts them."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from typing import NamedTuple, Self

from vgcore import Market, Reference, VarianceGamma
from vgcore.methods import WITH_A_GRID
from vgcore.tuning.recommendation import Recommendation, cheapest, ranked, requested_region, strip_times
from vgcore.tuning.region import Region
from vgdash.drawing.compute import Progress, quietly
from vgdash.pages.choose.settings import Choose
from vgdash.scenario.changes import changed
from vgdash.scenario.grids import DAMPED, LARGEST_N, METHOD_NAMES
from vgdash.scenario.kinds import Range
from vgdash.scenario.shared import PANELS, values_of


@dataclass(frozen=True)
class Request:
    """All that a choice depends on. Calls and puts err alike. Progress is reported to `progress`."""

    model: tuple[float, float, float]
    market: tuple[float, float, float]
    strikes: Range
    maturities: Range
    tolerance: float
    leeway: float
    progress: Progress = field(default=quietly, compare=False)

    @classmethod
    def of(cls, s: Choose, progress: Progress = quietly) -> Self:
        strikes, maturities = s.strike_ends, (s.maturity_low, s.maturity_high)
        ranges = (min(strikes), max(strikes)), (min(maturities), max(maturities))
        return cls((s.sigma, s.nu, s.theta), (s.spot, s.rate, s.dividend), *ranges, s.allowed_error, s.leeway, progress)

    @property
    def region(self) -> Region:
        return _region(self)

    def reporter(self, place: int, text: str) -> Callable[[], None]:
        return partial(self.progress, place / (len(WITH_A_GRID) + 1), text)


class Ranking(NamedTuple):
    """Each method's recommendation by its key, with the least work first, and the time that the reference takes."""

    found: dict[str, Recommendation]
    reference_seconds: float

    @property
    def best(self) -> Recommendation:
        """The winner, or if no grid meets the tolerance, the one that came nearest."""
        return next(iter(self.found.values()))

    def shown(self, scenario: Choose) -> Recommendation:
        """Return the method on the map."""
        return self.found.get(scenario.choice, self.best)


@lru_cache(maxsize=8)
def _region(request: Request) -> Region:
    model, market = VarianceGamma(*request.model), Market(*request.market)
    return requested_region(model, market, request.strikes, request.maturities, request.leeway)


@lru_cache(maxsize=512)
def searched(request: Request, key: str) -> Recommendation:
    """Return one method's cheapest settings."""
    pause = request.reporter(list(WITH_A_GRID).index(key), f"Searching {METHOD_NAMES[key]}'s settings")
    return cheapest(WITH_A_GRID[key](), request.region, request.tolerance, LARGEST_N, pause)


@lru_cache(maxsize=64)
def ranking(request: Request) -> Ranking:
    """Return every method's cheapest settings, in order."""
    in_order = ranked([searched(request, key) for key in WITH_A_GRID], request.region)
    return Ranking({one.attempt.key: one for one in in_order}, float(strip_times(request.region, [Reference()])[0]))


def without_leeway(request: Request, key: str) -> Recommendation:
    """Return the settings that one method would need for the scenario's own model alone."""
    return searched(replace(request, leeway=0.0), key)


def in_compare(scenario: Choose, result: Ranking) -> Choose:
    """Return Compare's view of the errors over the range, with the shown method first and the marker on its worst.

    The panels share one α, so a method that needs another gives up its panel to the next.
    """
    request, first = Request.of(scenario), result.shown(scenario)
    methods = [first.attempt, *(one.attempt for one in result.found.values() if one is not first)]
    alphas = [method.settings["alpha"] for method in methods if method.key in DAMPED]
    usable = [method for method in methods if method.settings.get("alpha", alphas[0]) == alphas[0]]
    values: dict[str, object] = {
        "view": "error",
        "enlarge": "none",
        "same_grid": False,
    }
    values |= {"x": "strike", "y": "maturity"}
    for panel, method in zip(PANELS, [*usable, Reference()], strict=False):
        values |= {panel.name: method.key, **values_of(method)}
    for axis, (low, high) in (("x", request.strikes), ("y", request.maturities)):
        values |= {f"{axis}_min": low if low < high else None, f"{axis}_max": high if low < high else None}
    marked = replace(scenario, strike=float(f"{first.strike:.6g}"), maturity=float(f"{first.maturity:.6g}"))
    return changed(marked, values).scenario
