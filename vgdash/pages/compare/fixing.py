"""Fix it: cheap settings that make one panel right all over Compare's picture, or over as much of it as they can.

They become that panel's own, so nothing else on the screen changes.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from vgcore.cases import Cases, Inputs
from vgcore.methods import METHODS, WITH_A_GRID, Method, SeriesMethod
from vgcore.numerics.arrays import Array
from vgcore.tuning.region import Region
from vgcore.tuning.search import MARGIN, Freedom, Together, search
from vgdash.drawing import compute
from vgdash.drawing.compute import Progress
from vgdash.drawing.plane import value_along
from vgdash.pages.compare import extent
from vgdash.pages.compare.extent import Extent
from vgdash.pages.compare.panels import Panel, panel_at
from vgdash.pages.compare.remainder import Remainder, remainder
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.changes import changed
from vgdash.scenario.grids import DAMPED, LARGEST_N, METHOD_NAMES, PAIR_PLACES, PANEL_PLACES, placed
from vgdash.scenario.kinds import Value
from vgdash.scenario.models import own_name
from vgdash.scenario.shared import values_of
from vgdash.text.explain import LAST_DIGITS
from vgdash.text.finding import Finding

SAMPLE_SIDE = 12  # a partial cure is chosen on a lattice of this many points a side
PARTIAL_SIZES = (2**16, LARGEST_N)  # the second only if the marker needs it
MOST_TRIALS = 3
NO_WORSE = 1.05, 0.005  # how much a worst error may grow as a factor, and a share of the area as a difference
_OF_THE_PANELS = ("panel", "roles", *PAIR_PLACES)  # how the names start of the settings that a fix may change


class Fix(NamedTuple):
    """What Fix it did to the method in one place."""

    place: str
    before: Compare
    original: Panel
    was: Finding
    after: Compare
    extent_before: Extent | None
    extent_after: Extent | None
    remainder: Remainder | None

    @property
    def undoing(self) -> dict[str, Value]:
        """The values that take it back. They leave the view, and what it did not touch, as those then are."""
        touched = {name for name, _ in self.before.given.items() ^ self.after.given.items()}
        return {name: self.before.value(name) for name in touched if name.startswith(_OF_THE_PANELS)}

    def side_by_side(self, now: Compare) -> "Fix":
        """Return the fix as two panels: the original, and its cure."""
        values: dict[str, Value] = {"panels": "2", "roles": "fix", "enlarge": "none"}
        for place, panel in zip(PANEL_PLACES, (self.original, panel_at(self.after, self.place)), strict=False):
            values |= placed(place, panel.pricer, now.as_drawn().pricer(panel.key))
        view = "error" if now.view == "difference" else now.view
        return self._replace(place=PANEL_PLACES[1], after=now.with_values({**values, "view": view}))


def find_fix(scenario: Compare, place: str, progress: Progress = compute.quietly) -> Fix:
    """Return the fix, or raise a `ValueError` that says what stands in its way."""
    original = panel_at(scenario, place)
    key, before = original.key, original.scenario
    if before.points is None and before.allowed_error < LAST_DIGITS * before.spot:
        raise ValueError(f"{METHOD_NAMES[key]} cannot reach the tolerance, which is lost in the rounding of a price")
    tuner = _Tuner(before, key, partial(progress, 0.3, f"Searching {METHOD_NAMES[key]}'s settings"))
    with np.errstate(all="ignore"):
        old = extent.searched(before, key)
        for after in tuner.cures():
            new = extent.searched(after, key)
            if _is_no_worse(before, after, key, old, new) and _gains(before, after, key, old, new):
                fixed = scenario.with_values(placed(place, after.pricer(key), scenario.as_drawn().pricer(key)))
                progress(0.8, "Finding the causes of what is left")
                left = remainder(after, key, new) if new and new.share else None
                return Fix(place, scenario, original, compute.finding(before, key), fixed, old, new, left)
    reason = tuner.obstacle or "every change that was tried makes it worse somewhere"
    raise ValueError(f"{METHOD_NAMES[key]} cannot reach the tolerance on more of this picture: {reason}")


def _is_right(s: Compare, key: str) -> bool:
    return s.defined and not extent.is_off(s, compute.measured(s, key))


def _is_no_worse(before: Compare, after: Compare, key: str, old: Extent | None, new: Extent | None) -> bool:
    if before.defined and not _is_right(after, key):
        was, now = (abs(compute.measured(one, key).error) for one in (before, after))
        if _is_right(before, key) or now > NO_WORSE[0] * was:
            return False
    if old is None or new is None:
        return True
    is_bounded = bool(old.unbounded) or new.worst <= max(NO_WORSE[0] * old.worst, before.tolerance_in_unit)
    return is_bounded and new.share <= old.share + NO_WORSE[1]


def _gains(before: Compare, after: Compare, key: str, old: Extent | None, new: Extent | None) -> bool:
    if _is_right(after, key) and (not _is_right(before, key) or new is None or not new.share):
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
        cases = Cases.at(Inputs.of(*s.case, ()), s.kind).in_points(s.points)
        return cases.take(np.isfinite(cases.exact))

    @cached_property
    def sample(self) -> Cases:
        """Options spread evenly over the picture as it is drawn, where they have a price."""
        s, count = self.scenario, SAMPLE_SIDE**2 // (6 if METHODS[self.key].is_slow else 1)
        shares = (np.arange(count) + 0.5) / count, (np.arange(count) * 0.6180339887 + 0.5) % 1
        axes = zip(s.ranges.items(), shares, strict=True)
        cases = Cases.at(Inputs(s.model_class, self.region.low.repeat(count, axis=1)), s.kind)
        values = {own_name(s.model_class, name): value_along(name, ends, share) for (name, ends), share in axes}
        cases = cases.with_inputs(**values).in_points(s.points)
        return cases.take(np.isfinite(cases.exact))

    @property
    def alpha_is_an_axis(self) -> bool:
        return self.key in DAMPED and "alpha" in (self.scenario.x, self.scenario.y)

    def cures(self) -> Iterator[Compare]:
        """Yield scenarios to try, the best first."""
        if self.alpha_is_an_axis and self.scenario.defined and not _is_right(self.scenario, self.key):
            # The picture holds every α, so the slider moves only the marker. That needs an α of its own.
            found = search(self._method, self.marker, self.scenario.tolerance_in_unit, Freedom(LARGEST_N), self.pause)
            if not found.obstacle:
                self.scenario = changed(self.scenario, {"alpha": found.method.settings["alpha"]}).scenario
        yield from self._whole(moves_line=not self.alpha_is_an_axis)
        yield from self._partial(moves_line=not self.alpha_is_an_axis)
        yield from self._partial(moves_line=False)

    @property
    def _method(self) -> Method:
        return self.scenario.pricer(self.key)

    def _with_marker(self, options: Cases) -> Cases:
        s = self.scenario
        marker = self.marker.with_inputs(alpha=s.alpha).in_points(s.points) if options.sets_alpha else self.marker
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
        elif self.key in DAMPED and s.alpha > 0 and extent.shows_edge(s):
            self.obstacle = "α_max falls to 0 at the martingale edge, so no α is admissible all the way to it"
        elif extent.shows_edge(s) and extent.meets_the_edge(self._method):
            self.obstacle = (
                "at the martingale edge the end of the strip reaches its line, and no η is fine enough for that"
            )
        elif self.key in DAMPED and not moves_line and plane.border(s)[0].size:
            self.obstacle = "past its limit α is inadmissible, and no grid can mend the integral there"
        else:
            whole = self.sample if METHODS[self.key].is_slow else self.region
            options = Together(whole, self._with_marker(self.sample.take([0])))
            found = search(self._method, options, s.tolerance_in_unit, Freedom(LARGEST_N, moves_line), self.pause)
            self.obstacle = re.sub(r"^.*?: |\. The least error.*", "", found.obstacle).replace("max_n", "n")
            if not found.obstacle:
                yield from self._taken(found.method)

    def _partial(self, *, moves_line: bool) -> Iterator[Compare]:
        """Yield settings that are right at the marker and on most of the sample, and no worse on any of it."""
        s, cases = self.scenario, self._with_marker(self.sample)
        if self.key not in WITH_A_GRID:
            if self.marker.exact.size and moves_line:
                found = search(self._method, self.marker, s.tolerance_in_unit, pause=self.pause)
                yield from () if found.obstacle else self._taken(found.method)
            return
        was = extent.searched(s, self.key)
        limit = np.inf if was is None or was.unbounded else max(was.worst, s.tolerance_in_unit)
        trials: list[tuple[bool, int, SeriesMethod, Cases]] = []
        for n in PARTIAL_SIZES:
            for method, errors in self._scan(cases, n, moves_line=moves_line):
                right = errors <= MARGIN * s.tolerance_in_unit
                if right.any() and errors[np.isfinite(errors)].max() <= limit:
                    trials.append((bool(right[0]), int(right.sum()), method, cases.take(right)))
            if not self.marker.exact.size or any(trial[0] for trial in trials):
                break
        for _, _, method, cured in sorted(trials, key=lambda trial: trial[:2], reverse=True)[:MOST_TRIALS]:
            options, freedom = Together(cured, span=self.region.span), Freedom(int(method.n), moves_line=False)
            yield from self._taken(search(method, options, s.tolerance_in_unit, freedom, self.pause).method)
            yield from self._taken(method)

    def _scan(self, cases: Cases, n: int, *, moves_line: bool) -> Iterator[tuple[SeriesMethod, Array]]:
        """Yield settings with n nodes on several lines and steps, each with its errors."""
        given = self.scenario.configured(WITH_A_GRID[self.key])
        lower, alpha_max = cases.option.reach
        by_room = np.argsort(np.broadcast_to(alpha_max if self.scenario.alpha > -1 else -lower, cases.exact.shape))
        modest = cases.take([0, by_room[by_room.size // 20]])  # the lowest twentieth may be left uncured
        name, values = given.trial_values(modest.option)
        lines = np.unique([values[0], *values[1 :: 1 + len(values) // 7]] if moves_line else values[:1])
        sets_line = name and not self.alpha_is_an_axis
        for eta in [eta for eta in given.trial_steps if eta is None or 100 < n * eta < n][::4]:
            self.pause()
            sized = given.regridded(n, eta, self.region.span)
            errors = cases.errors(sized.with_settings(**{name: lines[:, None]}) if sets_line else sized)
            for line, row in zip(lines, np.atleast_2d(errors), strict=True):
                yield sized.with_settings(**{name: line}) if sets_line else sized, row
