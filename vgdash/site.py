"""What the navigation, the sidebar and the frames of a drag need to know about a page."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from vgdash.drawing.view import View
from vgdash.scenario.kinds import Value, to_texts
from vgdash.scenario.knobs import Slider, slider_of
from vgdash.scenario.shared import Scenario
from vgdash.text.listings import scripts


class Page(NamedTuple):
    """Each folder of `vgdash/pages` declares one, as `PAGE`."""

    title: str
    settings: type[Scenario] = Scenario
    picture: Callable[[Scenario, str | None], View] | None = None  # what its controls show, if a link can draw it
    shared: bool = True  # whether it draws the shared scenario, and not scenarios of its own
    unused: tuple[str, ...] = ()  # the sliders that move nothing on it. Without α it has no use for the grids either
    held: Callable[[Scenario], Mapping[str, Value]] | None = None  # the settings that stay fixed during a drag
    keeps_held: bool = False  # whether a move of a slider makes those the scenario's too
    own_sliders: Callable[[Scenario], list[Slider]] | None = None  # in place of the shared scenario's usual ones
    compact: Callable[[Scenario], Scenario] = lambda s: s  # the scenario as an offline file stores it, at each stop
    place: str = ""  # the setting that says where the reader is in it. A new place starts at the top of the window
    private: str = ""  # the setting that holds a visitor's own data, which is kept out of addresses and shared caches
    code: Callable[[Scenario], Mapping[str, str]] | None = scripts  # for the sidebar's Show the code, by their titles
    prepare: str = ""  # a function of its controls, as "module:name", that has to run before the sidebar is drawn

    def sliders(self, s: Scenario) -> list[Slider]:
        """Return the sliders that move its picture."""
        if self.own_sliders:
            return self.own_sliders(s)
        return [slider_of(s, name) for name in s.sliding if name not in self.unused] if self.shared else []

    def controls(self, s: Scenario) -> dict[str, object]:
        """Return what a slide needs to move its picture, with no page around it."""
        held = self.held(s) if self.held and s.defined else {}
        return {"sliders": [slider._asdict() for slider in self.sliders(s)], "held": to_texts(held)}
