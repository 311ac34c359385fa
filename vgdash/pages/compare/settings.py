"""The settings of Compare."""

from collections.abc import Iterator
from typing import Self

from vgdash.scenario.changes import axis_conflicts, limits, swapped_axes
from vgdash.scenario.grids import FOUR, GRID_AXES, GRID_SETTINGS, METHOD_NAMES
from vgdash.scenario.kinds import (
    AnySetting,
    Axis,
    Choice,
    Count,
    MethodChoice,
    OptionalNumber,
    Range,
    Switch,
    Value,
    settings,
)
from vgdash.scenario.shared import AXES, Conflict, Scenario

_AXES = {name: axis.title for name, axis in AXES.items()}
_SAME = {"n", "eta", "rule"}  # what `same_grid` makes the same
_NARROWEST = 1e-9  # an axis, as a share of its end. Nodes any closer would differ by rounding alone


@settings
class Compare(Scenario):
    view: Choice = Choice.first_of(
        "View", price="Price", error="Error", difference="Difference", overlay="With exact", cause="Cause"
    )
    x: Axis = Axis("Across", "theta", _AXES, pair=("x", "y"), usual=lambda model: model.axes)
    y: Axis = Axis("Into the page", "nu", _AXES, pair=("x", "y"), usual=lambda model: model.axes)
    x_min: OptionalNumber = OptionalNumber("From", None, -1e11, 1e11)
    x_max: OptionalNumber = OptionalNumber("To", None, -1e11, 1e11)
    y_min: OptionalNumber = OptionalNumber("From", None, -1e11, 1e11)
    y_max: OptionalNumber = OptionalNumber("To", None, -1e11, 1e11)
    resolution: Count = Count("Points along each axis", 41, 5, 101)
    free_scale: Switch = Switch("Free scale", False, help="Let the box grow to hold every spike.")
    flat: Switch = Switch("Map", False, help="The same panels seen from above, where nothing hides anything.")
    square: Switch = Switch(
        "Square grid", False, help="Price on an even grid, as the paper did. It meets the wall at random, in spikes."
    )
    same_grid: Switch = Switch(
        "Same grid", False, help="Give every method the n, η and rule of the first. A panel keeps its own settings."
    )
    # Where n or η is an axis, the marker's place on it for every panel. Each has its own until this is set.
    n: OptionalNumber = GRID_AXES["n"].optional()
    eta: OptionalNumber = GRID_AXES["eta"].optional()
    roles: Choice = Choice.first_of(
        "Call them", none="By their methods", proposal="Now and Proposed", fix="Before and After"
    )
    enlarge: Choice = Choice.first_of("Enlarge", none="All panels", **{n: f"Only panel {n}" for n in "1234"})
    minuend: MethodChoice = MethodChoice("This method", "carr_madan", METHOD_NAMES)
    subtrahend: MethodChoice = MethodChoice("less this one", "lewis", METHOD_NAMES)

    @property
    def x_range(self) -> Range:
        return self._axis_range(self.x, self.x_min, self.x_max)

    @property
    def y_range(self) -> Range:
        return self._axis_range(self.y, self.y_min, self.y_max)

    @property
    def ranges(self) -> dict[str, Range]:
        """The range of each axis, by its parameter."""
        return {self.x: self.x_range, self.y: self.y_range}

    @property
    def varies_the_grid(self) -> bool:
        """Whether n or η is an axis."""
        return self.x in GRID_AXES or self.y in GRID_AXES

    def _axis_range(self, name: str, least: float | None, most: float | None) -> Range:
        low, high = self.view_range(name)
        return low if least is None else least, high if most is None else most

    def grid_controls(self, key: str) -> list[AnySetting]:
        """With `same_grid`, the n, η and rule are those of the first panel's method that has all three."""
        first = next(own for own in map(GRID_SETTINGS.__getitem__, (*self.panel_keys, *FOUR)) if own.keys() >= _SAME)
        return [first[name] if self.same_grid and name in _SAME else own for name, own in GRID_SETTINGS[key].items()]

    def as_drawn(self) -> Self:
        """Return the scenario with `same_grid` switched off, and each method's settings as that switch made them."""
        if not self.same_grid:
            return self
        values = {
            own.name: self.value(deciding.name)
            for key in (*self.panel_keys, self.minuend, self.subtrahend)
            for own, deciding in zip(GRID_SETTINGS[key].values(), self.grid_controls(key), strict=True)
        }
        return self.with_values({**values, "same_grid": False})

    def typed_like(self, name: str) -> str:
        return {"x_min": self.x, "x_max": self.x, "y_min": self.y, "y_max": self.y}.get(name, name)

    def following(self, old: Self) -> dict[str, Value]:
        """An axis drops its range when its parameter changes, and a range of strikes when the spot does.

        So does an axis with one end given, when the scenario takes the other end past it.
        """
        values = swapped_axes(old, self, "x", "y")
        for axis, (low, high) in (("x", self.x_range), ("y", self.y_range)):
            parameter, ends = values.get(axis, self.value(axis)), (f"{axis}_min", f"{axis}_max")
            is_overtaken = low >= high and all(self.value(end) == old.value(end) for end in ends)
            if parameter != old.value(axis) or (parameter == "strike" and self.spot != old.spot) or is_overtaken:
                values |= dict.fromkeys(ends)
        axes = {values.get(axis, self.value(axis)) for axis in ("x", "y")}
        return values | dict.fromkeys(GRID_AXES.keys() - axes)

    def conflicts(self) -> Iterator[Conflict]:
        yield from axis_conflicts(self, "x", "y")
        for axis, parameter, (low, high) in (("x", self.x, self.x_range), ("y", self.y, self.y_range)):
            (least, most), ends = limits(self, parameter), {f"{axis}_max": high, f"{axis}_min": low}
            for name, end in ends.items():
                if self.value(name) is not None and not least <= end <= most:
                    yield Conflict(name, f"must be from {least:g} to {most:g} for {parameter}")
            if high - low <= _NARROWEST * abs(high):
                yield from (Conflict(name, f"would make the axis run from {low:g} to {high:g}") for name in ends)
