"""The settings of Lessons."""

from importlib import import_module
from typing import Self

from vgdash.pages.lessons.lesson import Lesson
from vgdash.scenario.kinds import Choice, KnobValue, Switch, Value, settings
from vgdash.scenario.shared import Scenario

# In their order. Each is the name of a file in this folder.
_KEYS = (
    "blow_up",
    "peak",
    "aliasing",
    "short",
    "strike_grid",
    "node_at_zero",
    "edge",
    "rounding",
    "gamma",
    "fold",
    "falling_ceiling",
    "branch_jump",
)
LESSONS: dict[str, Lesson] = {key: import_module(f"{__package__}.{key}").LESSON for key in _KEYS}


@settings
class Lessons(Scenario):
    lesson: Choice = Choice.first_of("Lesson", **{key: one.title for key, one in LESSONS.items()})
    lesson_value: KnobValue = KnobValue("The lesson's control", None, -100, 10_000)
    cured: Switch = Switch("The lesson's cure", False)
    question: Switch = Switch("The lesson's symptom alone", False)  # for a slide that was added before the guess

    LASTING = ("lesson", "cured")

    @property
    def is_tried(self) -> bool:
        """Whether the slider has been moved or the cure applied, which gives the answer away."""
        return self.cured or self.lesson_value is not None

    def following(self, old: Self) -> dict[str, Value]:
        return {} if self.lesson == old.lesson else {"lesson_value": None, "cured": False}
