"""A panel is a pricer: a method, with the shared settings but for any of its own."""

from typing import NamedTuple

from vgcore.methods import METHODS, WITH_A_GRID, Method
from vgcore.tuning.recommendation import STRIKES
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.grids import GRID_AXES, METHOD_NAMES, PAIR_PLACES, PANEL_PLACES
from vgdash.text import captions

ROLES = {"proposal": ("Now", "Proposed"), "fix": ("Before", "After")}


class Panel(NamedTuple):
    """`scenario` has the panel's own settings in place of the shared ones, so it is priced like any other."""

    place: str
    key: str
    scenario: Compare
    name: str
    own: tuple[str, ...]  # the keywords of the settings in which it departs

    @property
    def pricer(self) -> Method:
        return self.scenario.pricer(self.key)

    @property
    def work(self) -> int | None:
        """The operations for a strip of strikes, if it has a grid."""
        return self.scenario.configured(WITH_A_GRID[self.key]).work(STRIKES) if self.key in WITH_A_GRID else None

    @property
    def departure(self) -> str:
        """Its own settings in words."""
        return captions.grid(self.pricer, only=self.own)

    @property
    def marker(self) -> tuple[float, float]:
        return self._place_on(self.scenario.x), self._place_on(self.scenario.y)

    def _place_on(self, name: str) -> float:
        """Return the marker's place on an axis. A method with no η, or no n, has it in the middle of that one."""
        s = self.scenario
        if name not in GRID_AXES:
            return s.numbers[name]
        low, high = s.ranges[name]
        return float(vars(self.pricer).get(name) or s.value(name) or (low * high) ** 0.5)


def places(s: Compare) -> tuple[str, ...]:
    """Return the places of the scenario's view, before any one is enlarged."""
    return PAIR_PLACES if s.view == "difference" else PANEL_PLACES[: int(s.panels)]


def panel_at(shared: Compare, place: str) -> Panel:
    s, key, beside = shared.as_drawn(), str(shared.value(place)), places(shared)
    own = s.own_settings(place)
    on_axes = {"n": s.n and round(s.n), "eta": s.eta}
    marked = {name: on_axes[name] for name in (s.x, s.y) if on_axes.get(name) and name in METHODS[key].declared}
    name = METHOD_NAMES[key]
    if s.roles in ROLES and len(beside) == 2 and place in beside:
        name = f"{ROLES[s.roles][beside.index(place)]}: {name}"
    elif place in beside and [s.value(other) for other in beside].count(key) > 1:
        name = f"{name} {beside.index(place) + 1}"
    departs = tuple(keyword for keyword in own if keyword not in marked)
    if "alpha" in own and "alpha" in (s.x, s.y):  # the axis is the shared one, wherever the panel's own α lies
        axis, (low, high) = "x" if s.x == "alpha" else "y", s.ranges["alpha"]
        s = s.with_values({f"{axis}_min": low, f"{axis}_max": high})
    return Panel(place, key, s.with_settings(key, own | marked), name, departs)


def shown_panels(s: Compare) -> list[Panel]:
    enlarged = [place for place in places(s) if place == f"panel_{s.enlarge}"]
    return [panel_at(s, place) for place in enlarged or places(s)]
