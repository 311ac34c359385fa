"""The app's pages. Each is declared here, and has a script in pages/ under its address."""

from collections.abc import Callable
from typing import NamedTuple

from vgdash.lessons import picture as lessons
from vgdash.lessons import start
from vgdash.lessons.practice import picture as practice
from vgdash.settings.scenario import Scenario
from vgdash.views import View, admissibility, check, choose, compare, convergence, singularities, what_if


class Page(NamedTuple):
    """What the navigation, the sidebar and the frames of a drag need to know about a page."""

    title: str
    picture: Callable[[Scenario, str | None], View] | None = None  # what its script draws with, if it follows a slider
    shared: bool = True  # whether it draws the shared scenario, and not scenarios of its own
    unused: tuple[str, ...] = ()  # the sliders that move nothing on it. Without α it has no use for the grids either


HOME = "compare"
GROUPS = {
    "Learn": {
        "start": Page("Start", start.picture, shared=False),
        "lessons": Page("Lessons", lessons.picture, shared=False),
        "practice": Page("Practice", practice.picture, shared=False),
        "paper": Page("Paper", shared=False),
    },
    "Explore": {
        HOME: Page("Compare", compare.picture),
        "admissibility": Page("Admissibility", admissibility.picture),
        "singularities": Page("Singularities", singularities.picture),
        "convergence": Page("Convergence", convergence.picture),
        "what_if": Page("What if", what_if.picture, unused=("alpha",)),
    },
    "Your own work": {
        "check": Page("Check", check.picture, unused=("alpha",)),
        "choose": Page("Choose", choose.picture, unused=("maturity", "strike", "alpha")),
        "fit": Page("Fit", shared=False),
    },
}
PAGES = {address: page for group in GROUPS.values() for address, page in group.items()}
