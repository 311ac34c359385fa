"""The fewest nodes with which a method meets a tolerance all over a region.

Aliasing depends on the line and on η, and not on n. So each line first gets the largest η that leaves room for the
other errors, and n then grows until one of them holds. Candidates are tried on a few telling options, and only one
that passes is surveyed. What a survey turns up joins those options.
"""

from bisect import bisect_left
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from vgcore.choosing.region import Region
from vgcore.choosing.survey import Worst, survey
from vgcore.methods import GridMethod, Method
from vgcore.tuning import MARGIN
from vgcore.tuning.cases import Cases
from vgcore.tuning.obstacle import falling_short
from vgcore.tuning.search import Space, regridded

ALIASING_SHARE = 0.5  # of the tolerance
MOST_RIVALS = 6
_ETAS = [float(f"{step}e{power}") for power in range(0, -6, -1) for step in (8, 6.4, 5, 4, 3.2, 2.5, 2, 1.6, 1.25, 1)]
_BESIDE_THE_CUSP = np.outer([1, -1.7], np.geomspace(1e-5, 0.2, 9)).ravel()


class Outcome(NamedTuple):
    """Settings and their worst error. With an obstacle, they are only the best attempt."""

    method: Method
    worst: Worst
    obstacle: str = ""


@np.errstate(all="ignore")
def cheapest_everywhere(default: Method, region: Region, tolerance: float, max_n: int) -> Outcome:
    """The search for one method. It takes the trapezoid rule, which allows twice the η of Simpson's."""
    given = default.with_settings(rule="trapezoid") if isinstance(default, GridMethod) else default
    search = _Search(Space.around(given, region.model, max_n), region, MARGIN * tolerance, *first_cases(region))
    tried: list[Method] = []
    while (rivals := search.rivals()) != tried:
        if found := search.smallest(tried := rivals):
            return found
    best = min((regridded(rival, max_n) for rival in rivals), key=lambda rival: search.telling.worst(rival)[0])
    hardest = survey(region, best)
    return Outcome(best, hardest.worst, falling_short(best, hardest.cases.take([0]), tolerance))


def first_cases(region: Region) -> tuple[Cases, Cases]:
    """Options that show aliasing, which is smooth, and options that show the ripple around the cusp too."""
    short, long = region.maturities
    forward, cusp = np.log(region.market.spot) + region.speeds.T[..., None] * region.maturities
    corners = region.cases(np.tile(region.log_strikes, 2), np.repeat(region.maturities, 2))
    smooth = Cases.joined(corners, region.cases(np.hstack([forward, cusp]), np.tile(region.maturities, 2))).distinct()
    across = region.cases(np.linspace(*region.log_strikes, 9).repeat(2), np.tile([short, long], 9))
    return smooth, Cases.joined(
        smooth, across, region.cases(cusp[:, :1] + _BESIDE_THE_CUSP, np.array(short))
    ).distinct()


@dataclass
class _Search:
    space: Space[Method]
    region: Region
    target: float
    smooth: Cases
    telling: Cases

    def rivals(self) -> list[Method]:
        """The lines, or ranges, that are most worth trying: those that pass at the largest n, or come nearest."""
        space, budget = self.space, ALIASING_SHARE * self.target
        lines = range(space.lines.size)
        if not isinstance(space.given, GridMethod):
            errors = self.smooth.worst(regridded(space.on_line(), space.max_n))
            narrowest_first = sorted(lines, key=lambda line: (max(errors[line], self.target), space.lines[line]))
            return [space.on_line(line) for line in narrowest_first[:MOST_RIVALS]]
        errors, steps = np.full(len(lines), np.inf), np.full(len(lines), _ETAS[0])
        for eta in _ETAS:
            if eta < steps[errors <= budget].max(initial=0) / 3:
                break
            now = self.smooth.worst(regridded(space.on_line(), space.max_n, eta))
            better = (errors > budget) & (now < errors)
            errors[better], steps[better] = now[better], eta
        order = sorted(lines, key=lambda line: (max(errors[line], self.target), -steps[line]))
        return [space.on_line(line).with_settings(eta=steps[line]) for line in order[:MOST_RIVALS]]

    def smallest(self, rivals: list[Method]) -> Outcome | None:
        """The first of the rivals to hold as n grows. Gives up if one turns out to alias, which changes the rivals."""
        rivals = [rival for rival in rivals if self._passes(self.smooth, regridded(rival, self.space.max_n))]
        sizes = self.space.sizes[::-1]
        first = bisect_left(sizes, True, key=lambda n: any(self._passes(self.telling, regridded(r, n)) for r in rivals))
        for n in sizes[first:]:
            for trial in sorted((regridded(rival, n) for rival in rivals), key=lambda one: self.telling.worst(one)[0]):
                if not self._passes(self.telling, trial):
                    continue
                found = survey(self.region, trial, enough=self.target)
                if found.worst.error <= self.target:
                    return Outcome(trial, found.worst)
                worst, self.telling = found.cases.take([0]), Cases.joined(self.telling, found.cases)
                if not self._passes(worst, regridded(trial, self.space.max_n)):
                    self.smooth = Cases.joined(self.smooth, worst)
                    return None
        return None

    def _passes(self, cases: Cases, method: Method) -> bool:
        return bool(cases.worst(method)[0] <= self.target)
