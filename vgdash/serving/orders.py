"""What the server asks of a worker, and what it gets back."""

import struct
from enum import IntEnum
from typing import NamedTuple
from urllib.parse import parse_qsl

from vgdash.drawing.packing import pack
from vgdash.pages import PAGES
from vgdash.scenario.changes import Outcome, changed
from vgdash.scenario.kinds import Days, KnobValue, Term
from vgdash.scenario.links import from_own_link
from vgdash.scenario.shared import PARAMETERS, Scenario
from vgdash.scenario.terms import TERMS, settable
from vgdash.text.notices import worded

PICTURES = {address: page.picture for address, page in PAGES.items() if page.picture}
SLIDERS = (
    *PARAMETERS,
    Scenario.spot.name,
    *(name for name, setting in settable().items() if isinstance(setting, KnobValue | Days | Term)),
)
PRIVATE = {page.private for page in PAGES.values() if page.private}

# Before a reply's content: its ending, the processor seconds that it took, and the content's length.
HEADER = struct.Struct("<BfI")


class FrameOrder(NamedTuple):
    """One frame: a page, a link, and the slider that is being dragged, or none for the full picture.

    `private` is the text of the page's private setting, which is kept out of the link.
    """

    page: str
    link: str
    dragging: str | None
    private: str = ""

    def draw(self) -> bytes:
        own = {PAGES[self.page].private: self.private} if self.private else {}
        query = dict(parse_qsl(self.link)) | own
        terms = {name: query.pop(name) for name in TERMS if name in query}
        scenario = from_own_link(query)
        outcome = changed(scenario, terms) if terms else Outcome(scenario, [])
        scenario, view = outcome.scenario, PICTURES[self.page](outcome.scenario, self.dragging)
        if outcome.refusals:
            view = view._replace(sentence=worded(outcome, from_box=True)[0])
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
