"""What goes wrong around the page, and mends itself."""

import re
from functools import partial

from driver import (
    PLOT,
    WATCH_CONTEXTS,
    await_link,
    box_value,
    free_port,
    link,
    move_to,
    open_from_menu,
    serve,
    slider,
    switch_to,
    type_value,
    visit,
)
from playwright.sync_api import expect

CANVAS = "[...contexts][0].canvas"
CONNECTED = "document.querySelector('[data-test-connection-state=CONNECTED]')"


def test_a_deep_link_under_a_base_path_opens_and_a_restart_loses_neither_it_nor_the_next_change(page):
    start = partial(serve, port=free_port(), base="class/vg")
    with start() as (address, *_):
        visit(page, f"{address}/admissibility?kind=put&theta=0.31&alpha=oops&admissibility_tab=valley")
        expect(page.get_by_text("αmax = 3.45")).to_be_visible()
        expect(page.get_by_label("θ exact value")).to_have_value("0.31")
        expect(page.get_by_role("alert")).to_contain_text("alpha (α) = oops")
        expect(page.get_by_role("button", name="Take the best α")).to_be_visible()
        type_value(page, "σ", "0.4")
        await_link(page, sigma="0.4")
    page.wait_for_function(f"!{CONNECTED}")
    type_value(page, "ν", "0.2")
    with start():
        await_link(page, sigma="0.4", nu="0.2")
        slider(page, "θ").press("ArrowLeft")
        await_link(page, theta="0.3")
    page.wait_for_function(f"!{CONNECTED}")
    with start():
        page.wait_for_function(CONNECTED)
        switch_to(page, "What if")
        expect(page.locator(".vg-contract")).to_contain_text("Put")
        assert link(page).items() >= {"sigma": "0.4", "nu": "0.2", "theta": "0.3", "kind": "put"}.items()
        expect(page.get_by_label("σ exact value")).to_have_value("0.4")


def test_scripts_that_fail_to_load_are_named_and_fetched_again(page, app):
    for name in ("plotly.min.js", "main.js"):
        page.route(f"**/{name}", lambda route: route.abort())
    page.route("**/panels.js", lambda route: route.abort(), times=1)
    page.goto(f"{app}/admissibility")
    banner = page.get_by_role("alert").filter(has_text="did not load")
    expect(banner).to_contain_text("main.js")
    expect(banner).to_contain_text("Safari 17.2")
    page.unroute("**/main.js")
    expect(page.get_by_text("plotly.js, did not load")).to_be_visible()
    expect(banner).to_have_count(0)
    page.get_by_role("button", name="Decks").click()
    page.get_by_role("button", name="Edit the meeting").click()
    expect(page.get_by_label("Title of slide 8")).to_be_visible()
    page.get_by_role("button", name="HTML file").click()
    page.set_viewport_size({"width": 1300, "height": 768})  # at which the chart asks for plotly.js again
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("could not be made, since plotly.js")
    page.unroute("**/plotly.min.js")
    page.wait_for_function(f"{PLOT}?.data?.length")


def test_without_its_own_routes_the_app_draws_and_drags_and_says_why_a_deck_cannot_be_shown(page, app):
    # Streamlit answers an unknown path with its own page.
    page.route(
        re.compile("/vg-(assets|frames|qr)"), lambda route: route.fulfill(body="<html>", content_type="text/html")
    )
    visit(page, f"{app}/admissibility")
    move_to(page, "α", 0.9)
    page.mouse.down()
    expect(page.locator(".vg-sentence")).not_to_contain_text("α = 3 ")
    page.mouse.up()
    await_link(page, alpha=box_value(page, "α"))
    page.get_by_role("button", name="Decks").click()
    page.get_by_role("button", name="Present the lecture").click()
    expect(page.locator(".vg-player").get_by_role("alert")).to_contain_text("this host may not pass it on")


def test_a_page_switch_while_plotly_loads(page, app):
    waiting = []
    page.route("**/plotly.min.js", lambda route: waiting.append(route))
    page.goto(f"{app}/admissibility", wait_until="commit")
    expect(page.get_by_text("Loading the chart")).to_be_visible()
    open_from_menu(page, "Convergence")
    expect(page.get_by_role("heading", name="still off at n")).to_be_visible()
    waiting[0].continue_()
    page.wait_for_function(f"{PLOT}?.layout?.xaxis?.title.text.startsWith('n, ')")


def test_a_chart_that_moves_on_the_page_gets_its_canvas_back_from_the_one_it_replaces(page, app):
    page.add_init_script(WATCH_CONTEXTS)
    visit(page, f"{app}/?resolution=9")
    page.evaluate("""() => {
        const main = vgMain;
        const keep = (part) => part.data.part === "chart" && (window.old ??= part);
        window.vgMain = {...main, mount: (part) => (keep(part), main.mount(part))};
    }""")
    type_value(page, "σ", "0.4")
    await_link(page, sigma="0.4")
    page.evaluate("""() => {
        window.host = document.body.appendChild(document.createElement("div"));
        vgMain.mount({...old, parentElement: host});
    }""")
    page.wait_for_function(f"host.contains({CANVAS})")
    page.wait_for_timeout(500)
    page.evaluate("old.parentElement.querySelector('.vg-chart').style.width = '600px'")
    page.wait_for_function(f"old.parentElement.contains({CANVAS})")
    page.evaluate("vgMain.unmount(old.parentElement)")
    page.wait_for_function(f"host.contains({CANVAS})", timeout=5000)
