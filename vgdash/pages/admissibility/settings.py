"""The settings of Admissibility."""

from collections.abc import Iterator
from typing import Self

from vgdash.scenario.changes import axis_conflicts, swapped_axes
from vgdash.scenario.kinds import Choice, Switch, Value, settings
from vgdash.scenario.shared import PARAMETERS, Conflict, Scenario

_AXES = {name: PARAMETERS[name].title for name in ("sigma", "nu", "theta", "alpha")}


@settings
class Admissibility(Scenario):
    admissibility_tab: Choice = Choice.first_of("Tab", map="Map", surface="The ceiling on α", valley="Error against α")
    map_x: Choice = Choice("Across", "theta", _AXES)
    map_y: Choice = Choice("Up", "nu", _AXES)
    map_error: Switch = Switch("Colour by error", False)

    both_sides: Switch = Switch("Negative α too", False, help="Below −1 the same sum gives the put.")

    @property
    def shows_both_sides(self) -> bool:
        return self.both_sides or self.alpha < 0

    def following(self, old: Self) -> dict[str, Value]:
        return swapped_axes(old, self, "map_x", "map_y")

    def conflicts(self) -> Iterator[Conflict]:
        return axis_conflicts(self, "map_x", "map_y")
