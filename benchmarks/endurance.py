"""500 slider moves and 50 page switches in Chromium: the server's memory, and WebGL contexts."""

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from tests.driver import WATCH_CONTEXTS, await_link, launch, serve, switch_to, type_value, visit
from vgdash.ui.navigation import TITLES

SWITCHES, MOVES_A_PAGE = 50, 10


def main() -> None:
    rng, titles, memory = np.random.default_rng(0), list(TITLES.values()), []
    with serve() as (address, process, log), sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        page.add_init_script(WATCH_CONTEXTS)
        visit(page, address)
        for switch in range(1, SWITCHES + 1):
            switch_to(page, titles[switch % len(titles)])
            for _ in range(MOVES_A_PAGE):
                sigma = f"0.{rng.integers(1000, 5000)}1"
                type_value(page, "σ", sigma)
                await_link(page, sigma=sigma)
            memory.append(psutil.Process(process.pid).memory_info().rss / 1e6)
        lost = page.evaluate("[...window.contexts].map(context => context.isContextLost())")
        errors = log.read_text().count("Traceback")
    print("Server memory after each 100 moves, MB:", ", ".join(f"{value:.0f}" for value in memory[9::10]))
    print(f"The last hundred moves multiply it by {memory[-1] / memory[-11]:.3f}.")
    print(f"{len(lost)} WebGL contexts were made and {sum(lost)} lost. The server logged {errors} errors.")
