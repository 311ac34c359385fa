"""The guided experiments, one a file. Each is a scenario with one control, so any can be opened in Compare."""

from importlib import import_module

from vgdash.lessons.lesson import Lesson
from vgdash.settings.scenario import Scenario

LESSONS: dict[str, Lesson] = {key: import_module(f"{__name__}.{key}").LESSON for key in Scenario.lesson.options}
