"""Fix it: cheap settings that make one method right all over Compare's picture, or over as much of it as they can.

Settings are taken only if no panel gets worse by them. Methods that share α may get new grids too, for that reason.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from vgcore.cases import Cases, input_table
from vgcore.methods import METHODS, WITH_A_GRID, Method, SeriesMethod
from vgcore.numerics.arrays import Array
from vgcore.tuning.region import Region
from vgcore.tuning.search import MARGIN, Freedom, Together, search
from vgdash.drawing import compute
from vgdash.drawing.compute import Progress
from vgdash.drawing.plane import value_along
from vgdash.pages.compare import extent
from vgdash.pages.compare.extent import Extent
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.changes import changed
from vgdash.scenario.grids import DAMPED, LARGEST_N, METHOD_NAMES
from vgdash.scenario.shared import values_of
from vgdash.text.explain import LAST_DIGITS
from vgdash.text.finding import Finding

SAMPLE_SIDE = 12  # a partial cure is chosen on a lattice of this many points a side
PARTIAL_SIZES = (2**16, LARGEST_N)  # the second only if the marker needs it
MOST_TRIALS = 3
NO_WORSE = 1.05, 0.005  # how much a worst error may grow as a factor, and a share of the area as a difference


class Fix(NamedTuple):
    """What Fix it did to which method. `obstacle` says why it could not cure the whole picture."""

    key: str
    before: Compare
    was: Finding
    after: Compare
    extent_before: Extent | None
    extent_after: Extent | None
    obstacle: str


def find_fix(scenario: Compare, key: str, progress: Progress = compute.quietly) -> Fix:
    """Return the fix, or raise a `ValueError` that says what stands in its way."""
    before = scenario.as_drawn().with_values({"unit": "currency"})
    if before.allowed_error < LAST_DIGITS * before.spot:
        raise ValueError(f"{METHOD_NAMES[key]} cannot reach the tolerance, which is lost in the rounding of a price")
    sharing = [other for other in dict.fromkeys(before.panels) if other != key and {key, other} <= set(DAMPED)]
    own = _Tuner(before, key, partial(progress, 0.3, f"Searching {METHOD_NAMES[key]}'s settings"))
    with np.errstate(all="ignore"):
        for after in own.cures(keeps_alpha=bool(sharing)):
            for other in sharing if after.alpha != before.alpha else ():
                pause = partial(progress, 0.7, f"Keeping {METHOD_NAMES[other]} as good as it was")
                trials = _Tuner(after, other, pause).repairs()
                after = next((trial for trial in trials if _is_no_worse(before, trial, other)), after)
            if all(_is_no_worse(before, after, one) for one in (key, *sharing)) and _gains(before, after, key):
                extents = extent.searched(before, key), extent.searched(after, key)
                after = after.with_values({"unit": scenario.unit})
                return Fix(key, scenario, compute.finding(before, key), after, *extents, own.obstacle)
    reason = own.obstacle or "every change that was tried makes a panel worse"
    raise ValueError(f"{METHOD_NAMES[key]} cannot reach the tolerance on more of this picture: {reason}")


def _is_right(s: Compare, key: str) -> bool:
    return s.defined and abs(compute.measured(s, key).error) <= s.allowed_error


def _is_no_worse(before: Compare, after: Compare, key: str) -> bool:
    old, new = extent.searched(before, key), extent.searched(after, key)
    if before.defined:
        was, now = (abs(compute.measured(one, key).error) for one in (before, after))
        if now > (before.allowed_error if was <= before.allowed_error else NO_WORSE[0] * was):
            return False
    if old is None or new is None:
        return True
    is_bounded = bool(old.unbounded) or new.worst <= max(NO_WORSE[0] * old.worst, before.allowed_error)
    return is_bounded and new.share <= old.share + NO_WORSE[1]


def _gains(before: Compare, after: Compare, key: str) -> bool:
    old, new = extent.searched(before, key), extent.searched(after, key)
    if _is_right(after, key) and (not _is_right(before, key) or new is None or new.worst <= after.allowed_error):
        return before.pricer(key) != after.pricer(key)
    return old is not None and new is not None and new.share < old.share - NO_WORSE[1] / 5


@dataclass
class _Tuner:
    """The searches for one method in one scenario. `obstacle` says why the whole picture could not be cured."""

    scenario: Compare
    key: str
    pause: Callable[[], None]
    obstacle: str = ""

    @cached_property
    def region(self) -> Region:
        return extent.region(self.scenario)

    @cached_property
    def marker(self) -> Cases:
        """The option at the marker, or no option if it has no price."""
        s = self.scenario
        cases = Cases.at(input_table(*s.case, ()), s.kind)
        return cases.take(np.isfinite(cases.exact))

    @cached_property
    def sample(self) -> Cases:
        """Options spread evenly over the picture as it is drawn, where they have a price."""
        s, count = self.scenario, SAMPLE_SIDE**2 // (6 if METHODS[self.key].is_slow else 1)
        shares = (np.arange(count) + 0.5) / count, (np.arange(count) * 0.6180339887 + 0.5) % 1
        axes = zip((s.x, s.y), (s.x_range, s.y_range), shares, strict=True)
        cases = Cases.at(self.region.low.repeat(count, axis=1), s.kind)
        cases = cases.with_inputs(**{name: value_along(name, ends, share) for name, ends, share in axes})
        return cases.take(np.isfinite(cases.exact))

    @property
    def alpha_is_an_axis(self) -> bool:
        return self.key in DAMPED and "alpha" in (self.scenario.x, self.scenario.y)

    def cures(self, *, keeps_alpha: bool) -> Iterator[Compare]:
        """Yield scenarios to try, the best first. With `keeps_alpha`, the shared α moves only if it has to."""
        if self.alpha_is_an_axis and self.scenario.defined and not _is_right(self.scenario, self.key):
            # The picture holds every α, so the slider moves only the marker. That needs an α of its own.
            found = search(self._method, self.marker, self.scenario.allowed_error, Freedom(LARGEST_N), self.pause)
            if not found.obstacle:
                self.scenario = changed(self.scenario, {"alpha": found.method.settings["alpha"]}).scenario
        for moves_line in (False, True) if keeps_alpha and not self.alpha_is_an_axis else (not self.alpha_is_an_axis,):
            yield from self._whole(moves_line=moves_line)
        yield from self._partial(moves_line=not self.alpha_is_an_axis)
        yield from self._partial(moves_line=False)

    def repairs(self) -> Iterator[Compare]:
        """Yield scenarios that keep the present α, starting with the present one."""
        yield self.scenario
        yield from self._whole(moves_line=False)
        yield from self._partial(moves_line=False)

    @property
    def _method(self) -> Method:
        return self.scenario.pricer(self.key)

    def _with_marker(self, options: Cases) -> Cases:
        marker = self.marker.with_inputs(alpha=self.scenario.alpha) if options.sets_alpha else self.marker
        return Cases.joined(marker, options)

    def _taken(self, method: Method) -> Iterator[Compare]:
        """Yield the scenario with a method's settings, if the app's controls can hold them."""
        after, refusals = changed(self.scenario, values_of(method))
        if not refusals:
            yield after

    def _whole(self, *, moves_line: bool) -> Iterator[Compare]:
        s, plane = self.scenario, extent.whole_plane(self.scenario)
        if not self.sample.exact.size:
            self.obstacle = "no option in view has a price"
        elif self.key in DAMPED and extent.shows_edge(s):
            self.obstacle = "α_max falls to 0 at the martingale edge, so no α is admissible all the way to it"
        elif self._method.lines and extent.shows_edge(s) and not self._method.clearance(-1.0, 0.0):
            self.obstacle = "at the martingale edge a branch point reaches its line, and no η is fine enough for that"
        elif self.key in DAMPED and not moves_line and plane.border(s)[0].size:
            self.obstacle = "past its ceiling α is inadmissible, and no grid can mend the integral there"
        else:
            whole = self.sample if METHODS[self.key].is_slow else self.region
            options = Together(whole, self._with_marker(self.sample.take([0])))
            found = search(self._method, options, s.allowed_error, Freedom(LARGEST_N, moves_line), self.pause)
            self.obstacle = re.sub(r"^.*?: |\. The least error.*", "", found.obstacle).replace("max_n", "n")
            if not found.obstacle:
                yield from self._taken(found.method)

    def _partial(self, *, moves_line: bool) -> Iterator[Compare]:
        """Yield settings that are right at the marker and on most of the sample, and no worse on any of it."""
        s, cases = self.scenario, self._with_marker(self.sample)
        if self.key not in WITH_A_GRID:
            if self.marker.exact.size and moves_line:
                found = search(self._method, self.marker, s.allowed_error, pause=self.pause)
                yield from () if found.obstacle else self._taken(found.method)
            return
        was = extent.searched(s, self.key)
        limit = np.inf if was is None or was.unbounded else max(was.worst, s.allowed_error)
        trials: list[tuple[bool, int, SeriesMethod, Cases]] = []
        for n in PARTIAL_SIZES:
            for method, errors in self._scan(cases, n, moves_line=moves_line):
                right = errors <= MARGIN * s.allowed_error
                if right.any() and errors[np.isfinite(errors)].max() <= limit:
                    trials.append((bool(right[0]), int(right.sum()), method, cases.take(right)))
            if not self.marker.exact.size or any(trial[0] for trial in trials):
                break
        for _, _, method, cured in sorted(trials, key=lambda trial: trial[:2], reverse=True)[:MOST_TRIALS]:
            options, freedom = Together(cured, span=self.region.span), Freedom(int(method.n), moves_line=False)
            yield from self._taken(search(method, options, s.allowed_error, freedom, self.pause).method)
            yield from self._taken(method)

    def _scan(self, cases: Cases, n: int, *, moves_line: bool) -> Iterator[tuple[SeriesMethod, Array]]:
        """Yield settings with n nodes on several lines and steps, each with its errors."""
        given = self.scenario.configured(WITH_A_GRID[self.key])
        modest = cases.take([0, np.argsort(cases.model.alpha_max)[cases.exact.size // 20]])
        name, values = given.trial_values(modest.model)
        lines = np.unique([values[0], *values[1 :: 1 + len(values) // 7]] if moves_line else values[:1])
        sets_line = name and not self.alpha_is_an_axis
        for eta in [eta for eta in given.trial_steps if eta is None or 100 < n * eta < n][::4]:
            self.pause()
            sized = given.regridded(n, eta, self.region.span)
            errors = cases.errors(sized.with_settings(**{name: lines[:, None]}) if sets_line else sized)
            for line, row in zip(lines, np.atleast_2d(errors), strict=True):
                yield sized.with_settings(**{name: line}) if sets_line else sized, row
