"""A mouse that, like a real one, reports its moves at a steady rate whether or not the page keeps up.

Playwright's own waits three frames for each move, which would cap what a drag can show.
"""

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from playwright.sync_api import FloatRect, Page
from websockets.sync.client import ClientConnection

from benchmarks.screen import debugging_line

REPORTS_A_SECOND = 60


class Mouse:
    """Moves along a level track. A place is a share of its length."""

    def __init__(self, line: ClientConnection, left: float, width: float, y: float) -> None:
        self._line, self._left, self._width, self._y = line, left, width, y
        self._numbers = count(1)
        self.place = 0.0

    def report(self, event: str, place: float) -> None:
        self.place = place
        where = {"x": self._left + place * self._width, "y": self._y}
        details = {"type": event, "button": "left", "buttons": 1, "clickCount": 1, **where}
        self._line.send(
            json.dumps({"id": next(self._numbers), "method": "Input.dispatchMouseEvent", "params": details})
        )

    def sweep(self, start: float, end: float, seconds: float) -> None:
        began = time.perf_counter()
        while (elapsed := time.perf_counter() - began) < seconds:
            self.report("mouseMoved", start + (end - start) * elapsed / seconds)
            time.sleep(1 / REPORTS_A_SECOND)


@contextmanager
def holding(page: Page, port: int, box: FloatRect, place: float) -> Iterator[Mouse]:
    """Press on a slider or a chart, and release it afterwards. `port` is the browser's own, for debugging."""
    with debugging_line(page, port) as line:
        mouse = Mouse(line, box["x"], box["width"], box["y"] + box["height"] / 2)
        mouse.report("mousePressed", place)
        yield mouse
        mouse.report("mouseReleased", mouse.place)
