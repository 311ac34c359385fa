"""The settings of Choose."""

from collections.abc import Iterator
from typing import Self

from vgcore.methods import WITH_A_GRID, SeriesMethod
from vgdash.scenario.changes import is_near_spot, strike_conflicts
from vgdash.scenario.grids import METHOD_NAMES
from vgdash.scenario.kinds import Choice, Number, OptionalNumber, Range, Value, settings
from vgdash.scenario.shared import Conflict, Scenario

_WITH_A_GRID = {key: METHOD_NAMES[key] for key in WITH_A_GRID}


@settings
class Choose(Scenario):
    strike_low: OptionalNumber = OptionalNumber("Strikes from", None, Scenario.strike.low, Scenario.strike.high)
    strike_high: OptionalNumber = OptionalNumber("to strike", None, Scenario.strike.low, Scenario.strike.high)
    maturity_low: Number = Number("Maturities from", 0.25, Scenario.maturity.low, Scenario.maturity.high)
    maturity_high: Number = Number("to maturity", 2.0, Scenario.maturity.low, Scenario.maturity.high)
    leeway: Number = Number(
        "Leeway", 0.1, 0, 0.9, help="The settings hold while all the parameters move by up to this share at once."
    )
    choice: Choice = Choice.first_of("Proposed", best="The winner", **_WITH_A_GRID)
    current: Choice = Choice.first_of("Used now", none="Nothing yet", **_WITH_A_GRID)  # with the scenario's settings

    @property
    def strike_ends(self) -> Range:
        """The two strikes as they were given, or else 80% and 120% of the spot."""
        low, high = self.scaled("strike", (0.8, 1.2))
        return self.strike_low or low, self.strike_high or high

    @property
    def strikes(self) -> Range:
        """The lowest strike and the highest, in whichever order they were given."""
        return min(self.strike_ends), max(self.strike_ends)

    @property
    def maturities(self) -> Range:
        return min(self.maturity_low, self.maturity_high), max(self.maturity_low, self.maturity_high)

    @property
    def present_pricer(self) -> SeriesMethod | None:
        return self.configured(WITH_A_GRID[self.current]) if self.current in WITH_A_GRID else None

    def typed_like(self, name: str) -> str:
        return name.removesuffix("_low").removesuffix("_high")

    def following(self, old: Self) -> dict[str, Value]:
        are_kept = self.spot == old.spot or all(is_near_spot(self, end) for end in self.strike_ends)
        return {} if are_kept else {"strike_low": None, "strike_high": None}

    def conflicts(self) -> Iterator[Conflict]:
        return strike_conflicts(self, strike_low=self.strike_ends[0], strike_high=self.strike_ends[1])
