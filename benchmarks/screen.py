"""Records a tab's screen, and finds the moments at which a part of it changed."""

import base64
import io
import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Thread
from typing import NamedTuple

import numpy as np
from PIL import Image
from playwright.sync_api import FloatRect, Page
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import ClientConnection, connect

SHRINK = 3  # the recording is this many times smaller than the window, since making it takes time from the page
CHANGE = 8  # of 255. A pixel that moves by more has changed. The cool colours of errors differ by little more
LEAST_CHANGED = 4  # pixels
DIMMED = 130  # a chart with no pixel darker than this is dimmed, because it is out of date


class Shot(NamedTuple):
    """The screen at one moment, in seconds since the epoch."""

    time: float
    jpeg: str

    def pixels(self, area: FloatRect) -> np.ndarray:
        edges = area["x"], area["y"], area["x"] + area["width"], area["y"] + area["height"]
        left, top, right, bottom = (round(edge / SHRINK) for edge in edges)
        return np.asarray(Image.open(io.BytesIO(base64.b64decode(self.jpeg))).crop((left, top, right, bottom)), int)


def debugging_line(page: Page, port: int) -> ClientConnection:
    """A connection of its own to a tab. `port` is the browser's, for debugging."""
    target = page.context.new_cdp_session(page).send("Target.getTargetInfo")["targetInfo"]["targetId"]
    return connect(f"ws://127.0.0.1:{port}/devtools/page/{target}", proxy=None, max_queue=None, compression=None)


@contextmanager
def recording(page: Page, port: int) -> Iterator[list[Shot]]:
    """A list that grows by each picture that Chromium puts on the screen."""
    shots: list[Shot] = []

    def send(method: str, **parameters: object) -> None:
        line.send(json.dumps({"id": 1, "method": method, "params": parameters}))

    def listen() -> None:
        with suppress(ConnectionClosed):
            for message in map(json.loads, line):
                if message.get("method") == "Page.screencastFrame":
                    send("Page.screencastFrameAck", sessionId=message["params"]["sessionId"])
                    shots.append(Shot(message["params"]["metadata"]["timestamp"], message["params"]["data"]))

    assert page.viewport_size
    with debugging_line(page, port) as line:
        Thread(target=listen, daemon=True).start()
        send("Page.startScreencast", format="jpeg", quality=60, maxWidth=page.viewport_size["width"] // SHRINK)
        yield shots


def new_pictures(shots: list[Shot], area: FloatRect) -> list[float]:
    """The times at which an area showed something new. Fading, and what is shown dimmed, do not count."""
    times, last = [], None
    for shot in shots:
        pixels = shot.pixels(area)
        if pixels.min() > DIMMED:
            continue
        if last is None or np.count_nonzero((np.abs(pixels - last) > CHANGE).any(axis=-1)) >= LEAST_CHANGED:
            times.append(shot.time)
            last = pixels
    return times


def first_in_colour(shots: list[Shot], area: FloatRect) -> float:
    """The time at which a chart first stood in an area: when it had half of the coloured pixels that it ended with."""
    counts = [np.count_nonzero(np.ptp(shot.pixels(area), axis=-1) > 15) for shot in shots]
    return next(shot.time for shot, count in zip(shots, counts, strict=True) if count > counts[-1] / 2)
