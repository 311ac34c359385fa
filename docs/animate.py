"""Make the README's animation, docs/drag.webp, by dragging α in the running app: `python -m docs.animate`."""

import io
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.driver import box_value, launch, move_to, serve, visit

WINDOW = {"width": 1280, "height": 720}
SHARES = np.linspace(0.42, 0.8, 28)  # of the slider's length
MILLISECONDS = 80


def picture_at(page: Page, share: float) -> Image.Image:
    move_to(page, "α", share)
    page.wait_for_timeout(900)  # until the chart has come to rest, and is drawn finely
    page.locator(".vg-more", has_text=f"α = {box_value(page, 'α')},").first.wait_for(state="attached")
    return Image.open(io.BytesIO(page.screenshot()))


def main() -> None:
    with serve() as (address, *_), sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport=WINDOW)
        visit(page, f"{address}/?present=1")
        move_to(page, "α", SHARES[0])
        page.mouse.down()
        first, *rest = (picture_at(page, share) for share in SHARES)
    there_and_back = [*rest, *rest[-2::-1]]
    target = Path(__file__).with_name("drag.webp")
    first.save(target, save_all=True, append_images=there_and_back, duration=MILLISECONDS, loop=0, quality=70)


if __name__ == "__main__":
    main()
