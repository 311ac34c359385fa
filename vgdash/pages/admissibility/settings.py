"""The settings of Admissibility."""

from collections.abc import Iterator
from typing import Self

from vgcore import Model
from vgdash.scenario.changes import axis_conflicts, swapped_axes
from vgdash.scenario.kinds import Axis, Choice, Switch, Value, settings
from vgdash.scenario.models import link_name
from vgdash.scenario.shared import PARAMETERS, Conflict, Scenario
from vgdash.scenario.walls import deciding

_AXES = {name: one.title for name, one in PARAMETERS.items() if name != "strike"}


def _usual_axes(model: type[Model]) -> tuple[str, str]:
    """Return the maturity and α where the ceiling moves with the maturity, and else what moves it."""
    first, second = model.axes
    if "maturity" in deciding(model):
        return "maturity", "alpha"
    return first, second if link_name(model, second) in deciding(model) else "alpha"


@settings
class Admissibility(Scenario):
    admissibility_tab: Choice = Choice.first_of("Tab", map="Map", surface="The ceiling on α", valley="Error against α")
    map_x: Axis = Axis("Across", "theta", _AXES, pair=("map_x", "map_y"), usual=_usual_axes)
    map_y: Axis = Axis("Up", "nu", _AXES, pair=("map_x", "map_y"), usual=_usual_axes)
    map_error: Switch = Switch("Colour by error", False)

    both_sides: Switch = Switch("Negative α too", False, help="Below −1 the same sum gives the put.")

    @property
    def shows_both_sides(self) -> bool:
        return self.both_sides or self.alpha < 0

    def following(self, old: Self) -> dict[str, Value]:
        return swapped_axes(old, self, "map_x", "map_y")

    def conflicts(self) -> Iterator[Conflict]:
        return axis_conflicts(self, "map_x", "map_y")
