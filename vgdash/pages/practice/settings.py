"""The settings of Practice."""

from typing import Self

from vgdash.pages.practice.faults import FAULTS
from vgdash.scenario.kinds import Choice, Count, KnobValue, Switch, Value, settings
from vgdash.scenario.shared import Scenario


@settings
class Practice(Scenario):
    puzzle: Count = Count("Puzzle", 1, 1, 999_999_999)
    puzzle_n: Choice = Choice("Nodes", "1", {"1": "n", "2": "2n", "4": "4n", "16": "16n"})
    puzzle_eta: Choice = Choice("Step", "1", {"1": "η", "2": "η/2", "4": "η/4"})
    puzzle_maturity: Choice = Choice("Maturity", "1", {"0.25": "T/4", "1": "T", "4": "4T"})
    puzzle_alpha: KnobValue = KnobValue("The puzzle's α", None, -100, 100)
    puzzle_no_rate: Switch = Switch("r = 0", False)
    puzzle_no_dividend: Switch = Switch("q = 0", False)
    puzzle_no_skew: Switch = Switch("θ = 0", False)
    puzzle_answer: Choice = Choice.first_of("Your answer", none="", **{key: one.title for key, one in FAULTS.items()})
    puzzle_mend: Choice = Choice.first_of(
        "Mend the code", none="Leave the code as it is", **{key: one.mend for key, one in FAULTS.items() if one.mend}
    )

    LASTING = ("puzzle",)

    def following(self, old: Self) -> dict[str, Value]:
        return {} if self.puzzle == old.puzzle else {**UNTRIED, "puzzle_answer": "none"}


# The experiments as they stand before the reader has tried any.
UNTRIED: dict[str, Value] = {
    name: one.default for name, one in vars(Practice).items() if name.startswith("puzzle_") and name != "puzzle_answer"
}
