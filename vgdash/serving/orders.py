"""What the server asks of a worker, and what it gets back."""

import struct
from enum import IntEnum
from typing import NamedTuple
from urllib.parse import parse_qsl

from vgdash.settings.links import from_own_link
from vgdash.settings.scenario import PARAMETERS, Scenario
from vgdash.site import PAGES
from vgdash.views.packing import pack

PICTURES = {address: page.picture for address, page in PAGES.items() if page.picture}
SLIDERS = (*PARAMETERS, Scenario.lesson_value.name, Scenario.step_value.name, Scenario.puzzle_alpha.name)

# Before a reply's content: its ending, the processor seconds that it took, and the content's length.
HEADER = struct.Struct("<BfI")


class FrameOrder(NamedTuple):
    """One frame: a page, a link, and the slider that is being dragged, or none for the full picture.

    `prices` are a visitor's own, for Check. They are kept out of the link.
    """

    page: str
    link: str
    dragging: str | None
    prices: str = ""

    def draw(self) -> bytes:
        scenario = from_own_link(dict(parse_qsl(self.link), prices=self.prices))
        view = PICTURES[self.page](scenario, self.dragging)
        return pack(view, scenario, extra={} if self.dragging else PAGES[self.page].controls(scenario))

    @property
    def drag(self) -> tuple[str, ...]:
        """What all frames of one drag have in common."""
        return self.page, *(f"{name}={value}" for name, value in parse_qsl(self.link) if name != self.dragging)


class Ending(IntEnum):
    DRAWN = 0
    STOPPED = 1  # nobody waits for it any more, or it went over its budget
    FAILED = 2


class Reply(NamedTuple):
    ending: Ending
    seconds: float = 0.0
    content: bytes = b""
