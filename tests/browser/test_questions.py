"""Choose and Check, whose drags need more than the link holds."""

import numpy as np
import slipped
from driver import PLOT, await_link, link, move_to, settle, visit
from playwright.sync_api import expect


def test_a_drag_on_choose_keeps_the_settings_and_a_release_chooses_again(stroll):
    page = stroll("choose?choice=cos&maturity_low=1&theta=-0.2")
    sentence = page.locator(".vg-sentence")
    settings = page.locator("tr", has_text="COS").locator("td").nth(1).inner_text()
    move_to(page, "ν", 0.75)
    page.mouse.down()
    move_to(page, "ν", 0.97, steps=3)
    expect(sentence).to_contain_text(f"COS breaks with {settings}")
    page.mouse.up()
    expect(sentence).to_contain_text("Use ")
    settle(page)
    expect(page.locator("tr", has_text="COS").locator("td").nth(1)).not_to_have_text(settings)
    page.get_by_role("button", name="Open in Compare").click()
    await_link(page, panel_1="cos", view="error")


def test_an_uploaded_file_follows_a_drag_on_check(page, app):
    strikes = np.linspace(60, 140, 300)
    prices = slipped.fft(0.25, 0.5, 0.3, 100, 0, 0, strikes, 1.0, alpha=0.5)
    content = "\n".join(f"{strike},{value:.5f}" for strike, value in zip(strikes, prices, strict=True)).encode()
    visit(page, f"{app}/check")
    page.get_by_role("button", name="Upload").click()
    page.locator("input[type=file]").set_input_files({"name": "<b>a.csv", "mimeType": "text/csv", "buffer": content})
    sentence = page.locator(".vg-sentence")
    expect(sentence).to_contain_text("α = 0.5")
    expect(page.get_by_text("Read 300 prices")).to_contain_text("<b>a.csv")
    settle(page)
    move_to(page, "σ", 0.6)
    page.mouse.down()
    move_to(page, "σ", 0.8, steps=3)
    expect(sentence).to_contain_text("Let go")
    page.mouse.up()
    page.wait_for_function(f"{PLOT}.data.some(trace => trace.x.length === 300)")
    settle(page)
    assert "prices" not in link(page) and link(page)["sigma"] != "0.25"
