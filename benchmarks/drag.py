"""New pictures a second while the mouse drags a slider in Chromium, here and in the released commit."""

import time
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.mouse import Mouse, holding
from benchmarks.released import checkout
from tests.driver import PLOT, free_port, launch, serve, visit

COUNTER = Path(__file__).with_suffix(".js")
SECONDS = 3.0
ROUNDS = 3
TRACK = (0.2, 0.85)  # the part of the slider that is swept
DRAGS = (
    *(("/", symbol) for symbol in "σTα"),
    *((f"/{page}", "σ") for page in ("admissibility", "singularities", "convergence", "what_if")),
    ("/lessons", "α"),
)
# From the release until the chart holds the full grid, and an animation frame has passed.
FULL_PICTURE = f"""window.released = new Promise((done) => addEventListener("pointerup", async () => {{
    const start = performance.now(), frame = () => new Promise(requestAnimationFrame);
    while ({PLOT}.data.find((trace) => trace.type === "surface").z.length < 41) await frame();
    await frame();
    done(performance.now() - start);
}}, {{ once: true, capture: true }})); null"""


class Rates(NamedTuple):
    first: float
    again: float
    release: float  # milliseconds


def _rate(page: Page, mouse: Mouse, *places: float) -> float:
    before, began = page.evaluate("counter.pictures"), time.perf_counter()
    for start, end in pairwise(places):
        mouse.sweep(start, end, SECONDS / (len(places) - 1))
    return (page.evaluate("counter.pictures") - before) / (time.perf_counter() - began)


def measure(browser: Browser, port: int, address: str, symbol: str, turn: int) -> Rates:
    """One drag, in a fresh tab. Each turn has a strike and a track of its own, so that no cache answers."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.add_init_script(path=COUNTER)
    visit(page, f"{address}?strike={90 + turn}")
    page.wait_for_timeout(1500)
    start, end = (share + turn / 200 for share in TRACK)
    with holding(page, port, symbol, start) as mouse:
        first = _rate(page, mouse, start, end)
        # At the same pace, a drag back could show no more pictures than the first had left behind.
        again = _rate(page, mouse, end, start, end, start)
        if address.endswith("/"):
            page.evaluate(FULL_PICTURE)
    release = page.evaluate("window.released ?? NaN")
    page.close()
    return Rates(first, again, release)


def main(drags: Sequence[tuple[str, str]] = DRAGS) -> None:
    print(f"{'':18}{'first drag, a second':>26}{'back again, a second':>26}{'release, ms':>26}")
    print(f"{'':18}" + f"{'released':>12}{'now':>7}{'ratio':>7}" * 3)
    with checkout() as old, serve(cwd=old) as released, serve() as present, sync_playwright() as playwright:
        browser = launch(playwright, f"--remote-debugging-port={(port := free_port())}")
        for path, symbol in drags:
            runs = [
                [measure(browser, port, server[0] + path, symbol, turn) for server in (released, present)]
                for turn in range(ROUNDS)
            ]
            was, now = (Rates(*map(median, zip(*side, strict=True))) for side in zip(*runs, strict=True))
            ratios = now.first / was.first, now.again / was.again, was.release / now.release
            cells = (f"{a:12.1f}{b:7.1f}{ratio:7.1f}" for a, b, ratio in zip(was, now, ratios, strict=True) if a == a)
            print(f"{path + ' ' + symbol:18}{''.join(cells)}", flush=True)
