import re

import pytest
from driver import PLOT, await_link, link, settle, switch_to, type_value, visit
from oracles import ROOT
from playwright.sync_api import expect


def test_a_map_takes_clicks_and_keeps_its_zoom(stroll):
    page = stroll("admissibility")
    box = page.locator(".nsewdrag").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 4, box["y"] + box["height"] / 2)
    page.wait_for_function("new URLSearchParams(location.search).get('theta') !== '0.3'")
    assert [float(link(page)[name]) for name in ("theta", "nu")] == pytest.approx([-1, 1.025], abs=0.02)
    page.mouse.move(box["x"] + 100, box["y"] + 60)
    page.mouse.down()
    page.mouse.move(box["x"] + 400, box["y"] + 250, steps=4)
    page.mouse.up()
    page.wait_for_function(f"{PLOT}.layout.xaxis.range[1] < 0")
    zoomed = page.evaluate(f"{PLOT}.layout.xaxis.range")
    type_value(page, "α", "5")
    await_link(page, alpha="5")
    assert page.evaluate(f"{PLOT}.layout.xaxis.range") == zoomed


def test_every_box_reads_numbers_as_people_type_them(page, app):
    visit(page, f"{app}/admissibility")
    page.get_by_text("Market", exact=True).click()
    expect(page.get_by_role("textbox", name="Spot")).to_be_visible()
    settle(page)
    page.get_by_text("The model as C, G and M").click()
    expect(page.get_by_role("textbox", name="C, the activity")).to_be_visible()
    settle(page)
    for label, text, name, value in (
        ("Dividend", "0.8%", "dividend", "0.008"),
        ("Rate", "−0.01", "rate", "-0.01"),
        ("Spot", "6700,5", "spot", "6700.5"),
        ("K exact", "6,500", "strike", "6500"),
        ("T exact", "3m", "maturity", "0.25"),
    ):
        box = page.get_by_role("textbox", name=re.compile(f"^{label}"))
        box.fill(text)
        box.press("Enter")
        await_link(page, **{name: value})
        expect(box).to_have_value(value)
    page.get_by_role("textbox", name="C, the activity").fill("2^3")
    page.keyboard.press("Enter")
    await_link(page, nu="0.125")


def test_a_lesson_is_live_and_opens_in_compare(stroll):
    page = stroll("lessons?lesson=peak&lesson_value=0.25")
    type_value(page, "η", "0.05")
    await_link(page, lesson_value="0.05")
    page.get_by_role("button", name="Open in Compare").click()
    await_link(page, theta="-1.6", carr_madan_eta="0.05")
    expect(page.get_by_role("heading", name="are off at the marker")).to_be_visible()


def test_an_upload_is_private_stays_text_and_outlives_a_page_switch(page, window, app):
    rows = (ROOT / "vgdash/samples/sp500_1999-2018.csv").read_text().splitlines()[:400]
    content = "\n".join([*rows[:9], "<img src=x onerror=alert(1)>,**1**", *rows[9:]]).encode()
    name = "**mine** <i>x.csv"
    visit(page, f"{app}/fit")
    page.get_by_role("button", name="Upload a file").click()
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/csv", "buffer": content})
    expect(page.get_by_text("399 closes from")).to_contain_text(name)
    page.keyboard.press("Escape")
    assert page.locator("[data-testid=stMain] img").count() == 0

    other = window()
    visit(other, f"{app}/fit")
    expect(other.get_by_text("5,031 closes from")).not_to_contain_text("mine")
    other.close()

    switch_to(page, "What if")
    switch_to(page, "Fit")
    expect(page.get_by_text("399 closes from")).to_be_visible()
    page.get_by_role("button", name="Use this fit on every page").click()
    page.get_by_role("button", name="Use this fit", exact=True).click()
    page.wait_for_function("new URLSearchParams(location.search).get('spot') !== '100'")
    assert float(link(page)["spot"]) == pytest.approx(float(rows[-1].split(",")[1]))


def test_other_controls_work_during_play_and_across_pages(page, app):
    visit(page, f"{app}/admissibility")
    page.get_by_text("Market", exact=True).click()
    page.get_by_role("button", name="Play θ").click()
    page.wait_for_function(f"{PLOT}.data.at(-1).x[0] > 0.4")
    page.get_by_role("textbox", name="Rate").fill("0.04")
    page.keyboard.press("Enter")
    await_link(page, rate="0.04")
    switch_to(page, "What if")
    expect(page.get_by_role("textbox", name="Rate")).to_have_value("0.04")
    page.get_by_role("button", name="Play ν").click()
    page.get_by_role("button", name="Show the code").click()
    expect(page.get_by_role("dialog")).to_contain_text("rate=0.04")
    page.keyboard.press("Escape")
    type_value(page, "σ", "0.3")
    await_link(page, sigma="0.3")
    expect(page.get_by_role("dialog")).to_have_count(0)
