"""The server's and the browser's memory over thousands of frames, and WebGL contexts over page switches."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks.mouse import holding
from tests.driver import (
    QUIET,
    WATCH_CONTEXTS,
    await_server,
    find_browser,
    free_port,
    serve,
    settle,
    slider,
    switch_to,
    type_value,
    visit,
)
from vgdash.pages import PAGES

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


@contextmanager
def browser_apart(port: int) -> Iterator[None]:
    """A browser that outlives Playwright's connections. While one lasts, the browser keeps every answer for it."""
    flags = ["--headless", "--enable-unsafe-swiftshader", f"--remote-debugging-port={port}", "--window-size=1366,900"]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    with sync_playwright() as playwright:
        program = find_browser() or playwright.chromium.executable_path
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder, open(log := Path(folder) / "log", "w") as output:
        process = subprocess.Popen([program, *QUIET, *flags, f"--user-data-dir={folder}", "about:blank"], stderr=output)
        try:
            await_server(f"http://127.0.0.1:{port}/json/version", process, log)
            yield
        finally:
            process.terminate()
            process.wait()


@contextmanager
def its_page(port: int) -> Iterator[Page]:
    with sync_playwright() as playwright:
        yield playwright.chromium.connect_over_cdp(f"http://127.0.0.1:{port}").contexts[0].pages[0]


def main() -> None:
    rng, port, fetched = np.random.default_rng(0), free_port(), []
    with serve() as (address, process, log), browser_apart(port):
        with its_page(port) as page:
            page.add_init_script(WATCH_CONTEXTS)
            visit(page, address)
        print(f"{'frames fetched':>14}{'server and workers, MB':>25}{'page, MB':>14}{'browser, MB':>14}")
        for goal in range(REPORT_EVERY, FRAMES + 1, REPORT_EVERY):
            with its_page(port) as page:
                page.on("requestfinished", lambda request: fetched.append("vg-frames" in request.url))
                while sum(fetched) < goal:
                    # A new strike makes every frame a new one.
                    type_value(page, "K", f"{rng.uniform(70, 130):.3f}")
                    settle(page)
                    with holding(page, port, slider(page, str(rng.choice(list("σTα")))).bounding_box(), 0.1) as mouse:
                        mouse.sweep(0.1, 0.9, 8)
                    settle(page)
            with its_page(port) as page:
                sizes = server_megabytes(process.pid), page_megabytes(page), chromium_megabytes()
            print("{:14}{:25.0f}{:14.0f}{:14.0f}".format(sum(fetched), *sizes), flush=True)
        with its_page(port) as page:
            for switch in range(1, SWITCHES + 1):
                switch_to(page, list(PAGES.values())[switch % len(PAGES)].title)
            lost = page.evaluate("[...window.contexts].map(context => context.isContextLost())")
        errors = log.read_text().count("Traceback")
    print(f"After {SWITCHES} page switches, {len(lost)} WebGL contexts were made and {sum(lost)} lost.")
    print(f"The server logged {errors} errors.")
