"""The server's and the browser's memory over thousands of frames, and WebGL contexts over page switches."""

import numpy as np
import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks.mouse import holding
from tests.driver import WATCH_CONTEXTS, free_port, launch, serve, settle, slider, switch_to, type_value, visit
from vgdash.ui.navigation import TITLES

FRAMES, REPORT_EVERY, SWITCHES = 5000, 1000, 48


def server_megabytes(pid: int) -> float:
    server = psutil.Process(pid)
    return sum(process.memory_info().rss for process in (server, *server.children())) / 1e6


def chromium_megabytes() -> float:
    """All of the browser's processes, with the memory that they share counted once."""
    processes = [process for process in psutil.Process().children(recursive=True) if "chrom" in process.name().lower()]
    return sum(getattr(info := process.memory_full_info(), "pss", info.uss) for process in processes) / 1e6


def page_megabytes(page: Page) -> float:
    """The page's heap and its buffers, after a collection."""
    line = page.context.new_cdp_session(page)
    line.send("HeapProfiler.collectGarbage")
    heap = line.send("Runtime.getHeapUsage")
    return (heap["usedSize"] + heap["backingStorageSize"] + heap["embedderHeapUsedSize"]) / 1e6


def main() -> None:
    rng, port, fetched = np.random.default_rng(0), free_port(), []
    with serve() as (address, process, log), sync_playwright() as playwright:
        page = launch(playwright, f"--remote-debugging-port={port}").new_page(viewport={"width": 1366, "height": 768})
        page.add_init_script(WATCH_CONTEXTS)
        page.on("requestfinished", lambda request: fetched.append("vg-frames" in request.url))
        visit(page, address)
        print(f"{'frames fetched':>14}{'server and workers, MB':>25}{'page, MB':>14}{'browser, MB':>14}")
        for goal in range(REPORT_EVERY, FRAMES + 1, REPORT_EVERY):
            while sum(fetched) < goal:
                # A new strike makes every frame a new one.
                type_value(page, "K", f"{rng.uniform(70, 130):.3f}")
                settle(page)
                with holding(page, port, slider(page, str(rng.choice(list("σTα")))).bounding_box(), 0.1) as mouse:
                    mouse.sweep(0.1, 0.9, 8)
                settle(page)
            sizes = server_megabytes(process.pid), page_megabytes(page), chromium_megabytes()
            print("{:14}{:25.0f}{:14.0f}{:14.0f}".format(sum(fetched), *sizes), flush=True)
        for switch in range(1, SWITCHES + 1):
            switch_to(page, list(TITLES.values())[switch % len(TITLES)])
        lost = page.evaluate("[...window.contexts].map(context => context.isContextLost())")
        errors = log.read_text().count("Traceback")
    print(f"After {SWITCHES} page switches, {len(lost)} WebGL contexts were made and {sum(lost)} lost.")
    print(f"The server logged {errors} errors.")
