"""The seconds from a cold visit to the first picture on the screen, here and in the baseline."""

import time
from statistics import median

from playwright.sync_api import Browser

from benchmarks.drag import both_versions, first_panel
from benchmarks.screen import first_in_colour, recording
from tests.driver import visit

ROUNDS = 3
PAGES = {"Compare": "/", "Admissibility, which is flat": "/admissibility"}


def cold_visit(browser: Browser, port: int, address: str) -> float:
    """The browser is a new one, with nothing in its caches."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    with recording(page, port) as shots:
        time.sleep(1)
        began = time.time()
        visit(page, address)
        page.wait_for_timeout(1500)
    area = first_panel(page)
    browser.close()
    return first_in_colour(shots, area) - began


def main() -> None:
    print(f"{'Seconds to the first picture':30}{'baseline':>12}{'now':>7}{'ratio':>7}")
    with both_versions() as (start_browser, port, addresses):
        for name, path in PAGES.items():
            # Each turn has a σ of its own, so that the server has to price. The first only warms the server up.
            links = [f"{path}?sigma={0.25 + turn / 1000}" for turn in range(1 + ROUNDS)]
            runs = [[cold_visit(start_browser(), port, address + link) for address in addresses] for link in links]
            was, now = map(median, zip(*runs[1:], strict=True))
            print(f"{name:30}{was:12.2f}{now:7.2f}{was / now:7.1f}", flush=True)
