"""The pictures that reach the screen while the mouse drags a slider or turns a chart, here and in the baseline."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np
from playwright.sync_api import Browser, FloatRect, Page, sync_playwright

from benchmarks.mouse import Mouse, holding
from benchmarks.released import checkout
from benchmarks.screen import new_pictures, recording
from tests.driver import free_port, launch, serve, slider, visit

SECONDS = 3.0
ROUNDS = 3
TRACK = (0.2, 0.85)  # the part of the slider that is swept
TURNING = "turning"
DRAGS = (
    *(("/", moved) for moved in (*"αTσ", TURNING)),
    ("/?flat=1", "σ"),
    ("/?flat=1&x=strike&y=maturity&alpha=1.5", "σ"),
    *((f"/{page}", "σ") for page in ("admissibility", "singularities", "convergence", "what_if")),
    ("/lessons?lesson_value=3", "α"),
)


class Rates(NamedTuple):
    first: float  # pictures a second
    stall: float  # the longest wait between two of them, in seconds
    again: float


@contextmanager
def both_versions() -> Iterator[tuple[Callable[[], Browser], int, tuple[str, str]]]:
    """A way to start a browser, its port for debugging, and the addresses of the baseline and of this version."""
    with checkout() as old, serve(cwd=old) as released, serve() as present, sync_playwright() as playwright:
        port = free_port()
        yield partial(launch, playwright, f"--remote-debugging-port={port}"), port, (released[0], present[0])


def first_panel(page: Page) -> FloatRect:
    """The part of the screen that shows the first row of panels, without the cards, whose text moves too."""
    return page.evaluate("""() => {
        const area = document.querySelector(".vg-area").getBoundingClientRect();
        const cards = [...document.querySelectorAll(".vg-card")].map((card) => card.getBoundingClientRect());
        const y = cards[0].bottom + 20, bottom = cards.find(({ top }) => top > y)?.top ?? area.bottom;
        return { x: area.x, y, width: area.width, height: bottom - 20 - y };
    }""")


def _sweep(mouse: Mouse, *places: float) -> tuple[float, float]:
    began = time.time()
    for start, end in pairwise(places):
        mouse.sweep(start, end, SECONDS / (len(places) - 1))
    return began, time.time()


def measure(browser: Browser, port: int, address: str, moved: str, turn: int) -> Rates:
    """One drag, in a fresh tab. Each turn has a rate of its own, so that no cache answers."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    visit(page, f"{address}{'&' if '?' in address else '?'}rate={turn / 1000}")
    page.wait_for_timeout(2500)
    area, (start, end) = first_panel(page), TRACK
    track = area.copy() if moved == TURNING else slider(page, moved).bounding_box()
    track["width"] /= 2 if moved == TURNING else 1  # one panel's worth
    with recording(page, port) as shots, holding(page, port, track, start) as mouse:
        # At the same pace, a drag back could show no more pictures than the first had left behind.
        spans = _sweep(mouse, start, end), _sweep(mouse, end, start, end, start)
        time.sleep(0.2)
    page.close()
    times = np.array(new_pictures(shots, area))
    first, again = (np.r_[began, times[(began < times) & (times < ended)], ended] for began, ended in spans)
    return Rates((first.size - 2) / np.ptp(first), np.diff(first).max(), (again.size - 2) / np.ptp(again))


def heston_against_variance_gamma() -> None:
    """Print the pictures of a drag on Compare under Heston, over those under Variance Gamma, both in this version."""
    with serve() as (app, *_), sync_playwright() as playwright:
        browser = launch(playwright, f"--remote-debugging-port={(port := free_port())}")
        for usual, own in (("α", "α"), ("T", "T"), ("σ", "v₀"), ("σ", "κ")):
            drags = (f"{app}/", usual), (f"{app}/?model=heston", own)
            runs = [[measure(browser, port, *drag, turn).first for drag in drags] for turn in range(ROUNDS)]
            was, now = map(median, zip(*runs, strict=True))
            print(
                f"Heston's {own}: {now:.1f} pictures a second, {now / was:.2f} times Variance Gamma's {usual}",
                flush=True,
            )


def main(drags: Sequence[tuple[str, str]] = DRAGS) -> None:
    print(f"{'':44}{'first drag, a second':>26}{'its longest stall, s':>26}{'back again, a second':>26}")
    print(f"{'':44}" + f"{'baseline':>12}{'now':>7}{'ratio':>7}" * 3)
    with both_versions() as (start_browser, port, addresses):
        browser = start_browser()
        for path, moved in drags:
            runs = [[measure(browser, port, one + path, moved, turn) for one in addresses] for turn in range(ROUNDS)]
            was, now = (Rates(*map(median, zip(*side, strict=True))) for side in zip(*runs, strict=True))
            ratios = np.divide([now.first, was.stall, now.again], [was.first, now.stall, was.again])
            cells = (f"{a:12.2f}{b:7.2f}{ratio:7.1f}" for a, b, ratio in zip(was, now, ratios, strict=True))
            print(f"{path + ' ' + moved:44}{''.join(cells)}", flush=True)
    if drags is DRAGS:
        heston_against_variance_gamma()
