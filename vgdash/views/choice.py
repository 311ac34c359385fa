"""The searches behind Choose. Each step is cached, so a search that a slider interrupts loses nothing."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from vgcore import Market, VarianceGamma
from vgcore.choosing import Recommendation, ranked, search_for
from vgcore.choosing.leeway import Reach, reach
from vgcore.choosing.region import Region
from vgcore.choosing.tradeoff import Trial, race
from vgcore.methods import METHODS, WITH_A_GRID
from vgdash.settings.changes import changed
from vgdash.settings.grids import DAMPED, LARGEST_N, METHOD_NAMES
from vgdash.settings.kinds import Range
from vgdash.settings.scenario import MODEL, PANELS, Scenario, key_of, values_of
from vgdash.views.compute import Progress, quietly

AS_QUICK = 1.25  # timings differ by about this much from run to run


class Request(NamedTuple):
    """All that a choice depends on. Calls and puts err alike."""

    model: tuple[float, float, float]
    market: tuple[float, float, float]
    strikes: Range
    maturities: Range
    tolerance: float

    @classmethod
    def of(cls, s: Scenario) -> "Request":
        strikes, maturities = s.strike_ends, (s.maturity_low, s.maturity_high)
        ranges = (min(strikes), max(strikes)), (min(maturities), max(maturities))
        return cls((s.sigma, s.nu, s.theta), (s.spot, s.rate, s.dividend), *ranges, s.allowed_error)

    @property
    def region(self) -> Region:
        return Region.checked(VarianceGamma(*self.model), Market(*self.market), self.strikes, self.maturities)


class Ranking(NamedTuple):
    """Each method with a grid, quickest first, and every method's trials, by their keys."""

    found: dict[str, Recommendation]
    trials: dict[str, list[Trial]]

    @property
    def quickest(self) -> Recommendation:
        """If no grid meets the tolerance, the one that came nearest."""
        return next(iter(self.found.values()))

    @property
    def reference(self) -> Trial:
        return self.trials["reference"][0]

    @property
    def reference_wins(self) -> bool:
        return self.reference.seconds <= AS_QUICK * self.quickest.seconds

    def shown(self, scenario: Scenario) -> str:
        """The key of the method on the map."""
        return next(iter(self.found)) if scenario.choice == "best" else scenario.choice


def ranking(request: Request, progress: Progress = quietly) -> Ranking:
    for index, key in enumerate(WITH_A_GRID):
        progress(index / (len(WITH_A_GRID) + 2), f"Searching {METHOD_NAMES[key]}'s settings")
        _searched(request, key)
    progress(len(WITH_A_GRID) / (len(WITH_A_GRID) + 2), "Timing every method")
    return _raced(request)


@lru_cache(maxsize=512)
def _searched(request: Request, key: str) -> Recommendation:
    return search_for(WITH_A_GRID[key](), request.region, request.tolerance, LARGEST_N)


@lru_cache(maxsize=64)
def _raced(request: Request) -> Ranking:
    found = [_searched(request, key) for key in WITH_A_GRID]
    trials: dict[str, list[Trial]] = {key: [] for key in METHODS}
    for trial in race(request.region, found, [kind() for key, kind in METHODS.items() if key not in WITH_A_GRID]):
        trials[key_of(trial.method)].append(trial)
    in_order = ranked(found, [trials[key][-1].seconds for key in WITH_A_GRID])
    return Ranking({key_of(one.attempt): one for one in in_order}, trials)


def leeway(request: Request, key: str, progress: Progress = quietly) -> dict[str, tuple[Reach, Reach]]:
    """How far down and up each of σ, ν and θ can move, with a method's settings held."""
    ends = {}
    for index, name in enumerate(MODEL):
        progress(index / len(MODEL), "Moving σ, ν and θ until the settings break")
        ends[name] = _reach(request, key, name, -1), _reach(request, key, name, 1)
    return ends


@lru_cache(maxsize=1024)
def _reach(request: Request, key: str, name: str, direction: int) -> Reach:
    return reach(request.region, _searched(request, key).attempt, request.tolerance, name, direction)


def in_compare(scenario: Scenario, result: Ranking) -> Scenario:
    """Compare's view of the errors over the range, with the shown method first and the marker on its worst.

    The panels share one α, so a method that needs another gives up its panel to the next.
    """
    request, first = Request.of(scenario), result.found[result.shown(scenario)]
    methods = [first.attempt, *(one.attempt for one in result.found.values() if one is not first)]
    alphas = [method.settings["alpha"] for method in methods if key_of(method) in DAMPED]
    methods = [method for method in methods if method.settings.get("alpha", alphas[0]) == alphas[0]]
    if len(methods) < len(PANELS):
        methods.append(METHODS["reference"]())
    values: dict[str, object] = {"view": "error", "enlarge": "none", "x": "strike", "y": "maturity"}
    values["tolerance"] = request.tolerance
    for panel, method in zip(PANELS, methods, strict=False):
        values |= {panel.name: key_of(method), **values_of(method)}
    for axis, (low, high) in (("x", request.strikes), ("y", request.maturities)):
        values |= {f"{axis}_min": low if low < high else None, f"{axis}_max": high if low < high else None}
    marked = replace(scenario, strike=float(f"{first.strike:.6g}"), maturity=float(f"{first.maturity:.6g}"))
    return changed(marked, values).scenario
