import csv
import io

import pytest
from driver import PLOT, WATCH_CONTEXTS, await_link, link, serve, settle, switch_to, type_value, visit
from oracles import ROOT
from playwright.sync_api import expect

from vgcore import Market, VarianceGamma, price
from vgdash.ui.navigation import TITLES


@pytest.mark.parametrize("base", ["", "class/vg"])
def test_a_deep_link_to_a_fresh_server(page, base):
    with serve(base=base) as (address, *_):
        visit(page, f"{address}/admissibility?sigma=1&nu=0.5&theta=-1.6&alpha=oops&admissibility_tab=valley")
        expect(page.get_by_label("θ exact value")).to_have_value("-1.6")
        expect(page.get_by_role("alert")).to_contain_text("alpha (α) = oops")
        expect(page.get_by_text("α_max = 3.16")).to_be_visible()
        expect(page.get_by_role("button", name="Take the best α")).to_be_visible()


def test_every_lead_chart_fits_a_small_laptop_and_no_context_is_lost(page, app):
    page.add_init_script(WATCH_CONTEXTS)
    visit(page, f"{app}/?theta=-0.2")
    counts = []
    for _ in range(2):
        for title in [*list(TITLES.values())[1:], "Compare"]:
            switch_to(page, title)
            page.wait_for_function(f"{PLOT}?.getBoundingClientRect().bottom <= innerHeight && {PLOT}.data.length > 0")
            assert link(page)["theta"] == "-0.2"
        counts.append(page.evaluate("window.contexts.size"))
    assert 4 <= counts[0] == counts[1] < 16
    assert not page.evaluate("[...window.contexts].some(context => context.isContextLost())")


def test_a_map_takes_clicks_and_keeps_its_zoom(page, app):
    visit(page, f"{app}/admissibility")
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


def download(page, kind):
    with page.expect_download() as started:
        page.get_by_role("button", name=kind, exact=True).click()
    return started.value


def test_downloads_and_the_link(page, app, tmp_path):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    visit(page, f"{app}/?sigma=0.31&resolution=9")
    rows = list(csv.DictReader(io.StringIO(download(page, "CSV").path().read_text("utf-8-sig"))))
    assert len(rows) == 4 * 81
    row = rows[2 * 81 + 12]
    exact = price(VarianceGamma(0.31, float(row["ν"]), float(row["θ"])), Market(100), 90, 1).price
    assert (row["series"], float(row["exact"])) == ("Lewis", pytest.approx(exact, abs=1e-12))

    picture = download(page, "PNG").path().read_bytes()
    assert picture.startswith(b"\x89PNG") and len(picture) > 100_000

    page.get_by_role("button", name="Copy link").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == page.evaluate("location.href")

    download(page, "HTML").save_as(tmp_path / "chart.html")
    page.context.set_offline(True)
    page.goto((tmp_path / "chart.html").as_uri())
    page.wait_for_function(f"{PLOT}?._fullLayout?.scene4?._scene")
    expect(page.get_by_text("σ = 0.31")).to_be_visible()


def test_presentation_mode_enlarges_the_type(page, app):
    visit(page, f"{app}/convergence")
    size = page.evaluate(f"{PLOT}.layout.font.size")
    page.get_by_text("Presentation", exact=True).click()
    await_link(page, present="1")
    page.wait_for_function(f"{PLOT}.layout.font.size > {1.15 * size}")
    expect(page.get_by_label("α exact value")).to_be_in_viewport()


def test_a_lesson_is_live_and_opens_in_compare(page, app):
    visit(page, f"{app}/lessons?lesson=peak")
    type_value(page, "η", "0.05")
    await_link(page, lesson_value="0.05")
    page.get_by_role("button", name="Open in Compare").click()
    await_link(page, theta="-1.6", carr_madan_eta="0.05")
    expect(page.get_by_text("Where do the four methods agree")).to_be_visible()


def test_an_upload_is_private_stays_text_and_outlives_a_page_switch(page, app):
    rows = (ROOT / "vgdash/samples/sp500_1999-2018.csv").read_text().splitlines()[:400]
    content = "\n".join([*rows[:9], "<img src=x onerror=alert(1)>,**1**", *rows[9:]]).encode()
    name = "**mine** <i>x.csv"
    visit(page, f"{app}/fit")
    page.get_by_role("button", name="Upload a file").click()
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/csv", "buffer": content})
    expect(page.get_by_text("399 closes from")).to_contain_text(name)
    page.keyboard.press("Escape")
    assert page.locator("[data-testid=stMain] img").count() == 0

    other = page.context.new_page()
    visit(other, f"{app}/fit")
    expect(other.get_by_text("5,031 closes from")).not_to_contain_text("mine")
    other.close()

    switch_to(page, "What if")
    switch_to(page, "Fit")
    expect(page.get_by_text("399 closes from")).to_be_visible()
    page.get_by_role("button", name="Use this fit on every page").click()
    settle(page)
    page.wait_for_function("new URLSearchParams(location.search).get('spot') !== '100'")
    assert float(link(page)["spot"]) == pytest.approx(float(rows[-1].split(",")[1]))


def test_other_controls_work_during_play_and_across_pages(page, app):
    visit(page, f"{app}/admissibility")
    page.get_by_text("Market", exact=True).click()
    page.get_by_role("button", name="Play θ").click()
    page.wait_for_function(f"{PLOT}.data.at(-1).x[0] > 0.4")
    page.get_by_role("spinbutton", name="Rate").fill("0.04")
    page.keyboard.press("Enter")
    await_link(page, rate="0.04")
    switch_to(page, "What if")
    expect(page.get_by_role("spinbutton", name="Rate")).to_have_value("0.04")
    page.get_by_role("button", name="Play ν").click()
    page.get_by_role("button", name="Show the code").click()
    expect(page.get_by_role("dialog")).to_contain_text("rate=0.04")
    page.keyboard.press("Escape")
    type_value(page, "σ", "0.3")
    await_link(page, sigma="0.3")
    expect(page.get_by_role("dialog")).to_have_count(0)
