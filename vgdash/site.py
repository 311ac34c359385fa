"""The app's pages. Each is declared here, and has a script in pages/ under its address."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from vgdash.lessons import picture as lessons
from vgdash.lessons import start
from vgdash.lessons.control import Knob, Slider
from vgdash.lessons.practice import picture as practice
from vgdash.settings.kinds import Value, to_texts
from vgdash.settings.scenario import PARAMETERS, Scenario
from vgdash.views import View, admissibility, check, choose, compare, convergence, paper, singularities, what_if


class Page(NamedTuple):
    """What the navigation, the sidebar and the frames of a drag need to know about a page."""

    title: str
    picture: Callable[[Scenario, str | None], View] | None = None  # what its script draws with, if a link can draw it
    shared: bool = True  # whether it draws the shared scenario, and not scenarios of its own
    unused: tuple[str, ...] = ()  # the sliders that move nothing on it. Without α it has no use for the grids either
    knob: Callable[[Scenario], Knob] | None = None  # its one slider, if it does not draw the shared scenario
    held: Callable[[Scenario], Mapping[str, Value]] | None = None  # the settings that stay fixed during a drag
    compact: Callable[[Scenario], Scenario] = lambda s: s  # the scenario as an offline file stores it, at each stop

    def sliders(self, s: Scenario) -> list[Slider]:
        """Return the sliders that move its picture."""
        if not self.shared:
            return [self.knob(s).slider] if self.knob else []
        return [
            Slider(name, one.symbol, one.label, one.help, s.numbers[name], *s.scaled(name, one.slider), one.log)
            for name, one in PARAMETERS.items()
            if name not in self.unused
        ]

    def controls(self, s: Scenario) -> dict[str, object]:
        """Return what a slide needs to move its picture, with no page around it."""
        held = self.held(s) if self.held and s.defined else {}
        return {"sliders": [slider._asdict() for slider in self.sliders(s)], "held": to_texts(held)}


HOME = "compare"
GROUPS = {
    "Learn": {
        "start": Page("Start", start.picture, shared=False, knob=start.knob),
        "lessons": Page("Lessons", lessons.picture, shared=False, knob=lambda s: lessons.opened(s).knob),
        "practice": Page("Practice", practice.picture, shared=False, knob=lambda s: practice.attempt(s).knob),
        "paper": Page("Paper", paper.picture, shared=False),
    },
    "Explore": {
        HOME: Page("Compare", compare.picture, compact=compare.compact),
        "admissibility": Page("Admissibility", admissibility.picture),
        "singularities": Page("Singularities", singularities.picture),
        "convergence": Page("Convergence", convergence.picture),
        "what_if": Page("What if", what_if.picture, unused=("alpha",)),
    },
    "Your own work": {
        "check": Page("Check", check.picture, unused=("alpha",)),
        "choose": Page("Choose", choose.picture, unused=("maturity", "strike", "alpha"), held=choose.held_settings),
        "fit": Page("Fit", shared=False),
    },
}
PAGES = {address: page for group in GROUPS.values() for address, page in group.items()}
