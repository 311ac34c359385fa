"""The private hooks of Streamlit's that the scripts and the styles lean on."""

import re

from driver import PLOT, await_link, box_value, move_to, settle, switch_to, visit
from playwright.sync_api import expect

from vgdash.paths import BROWSER, asset_version

HOOK = r"""\[data-(?:testid|test-[\w-]+|stale|collapsed)\b(?:="?([\w-]+)"?)?\]|--st-[\w-]+"""
# Keeps the selectors that have matched at some moment, since a progress bar or a stale element does not stay.
WATCH = """selectors => {
    window.missing = new Set(selectors);
    const look = () => missing.forEach(selector => document.querySelector(selector) && missing.delete(selector));
    new MutationObserver(look).observe(document, { subtree: true, childList: true, attributes: true });
    look();
}"""


def test_no_other_script_names_a_hook():
    scripts = [path for path in BROWSER.rglob("*.js") if path.name != "streamlit.js"]
    assert [path.name for path in scripts if re.search(r"data-test|st-key-|--st-", path.read_text("utf-8"))] == []


def test_every_hook_is_in_the_running_app(page, app):
    visit(page, f"{app}/lessons?sigma=0.271&cured=1")
    module = f"import('{app}/vg-assets/{asset_version()}/streamlit.js')"
    scripted, themed = page.evaluate(f"{module}.then(one => [one.SELECTORS, one.THEME_VARIABLES].map(Object.values))")
    styles = "".join((BROWSER / name).read_text("utf-8") for name in ("page.css", "chart.css"))
    styled = {found[0] for found in re.finditer(HOOK, styles)}
    variables = {*themed, *(name for name in styled if name.startswith("--"))}
    assert len(scripted) >= 7 and len(variables) >= 6 and len(styled - variables) >= 15
    style = "getComputedStyle(document.querySelector('.vg-chart'))"
    assert page.evaluate(f"names => names.filter(name => !{style}.getPropertyValue(name))", list(variables)) == []

    page.evaluate(WATCH, [*scripted, *(styled - variables)])
    # These have a box with its label beside it, a popover, tabs, and a search that shows its progress.
    for title in ("Practice", "Compare", "Admissibility", "Choose"):
        switch_to(page, title)
    page.evaluate(f"{module}.then(one => one.find('closeSidebar').click())")
    expect(page.get_by_test_id("stExpandSidebarButton")).to_be_visible()
    assert page.evaluate("[...missing]") == []


def test_without_the_hooks_the_page_still_works(page, app):
    def renamed(route):
        code = re.sub(r"data-test|st-key-|--st-", r"\g<0>gone-", (BROWSER / "streamlit.js").read_text("utf-8"))
        route.fulfill(body=code, content_type="text/javascript")

    page.route("**/streamlit.js", renamed)
    visit(page, f"{app}/?resolution=9")
    expect(page.locator(".vg-dock input[type=range]")).to_be_visible()
    before = page.locator(".vg-line > span").first.inner_text()
    move_to(page, "α", 0.3)
    page.mouse.down()
    expect(page.locator(".vg-line > span").first).not_to_have_text(before)
    page.mouse.up()
    await_link(page, alpha=box_value(page, "α"))
    switch_to(page, "Admissibility")
    settle(page)
    assert page.evaluate(f"{PLOT}.data.length") > 0


def test_the_bar_of_a_long_run_stands_still_for_those_who_ask_for_less_motion(stroll):
    page, looks = stroll("admissibility"), {}
    for motion in ("no-preference", "reduce"):  # the last is as the tab was
        page.emulate_media(reduced_motion=motion)
        looks[motion] = page.evaluate("""() => {
            const running = document.body.appendChild(document.createElement("div"));
            running.dataset.testScriptState = "running";
            const { animationIterationCount, width } = getComputedStyle(running, "::after");
            running.remove();
            return [animationIterationCount, Math.round(100 * parseFloat(width) / innerWidth)];
        }""")
    assert looks == {"no-preference": ["infinite", 30], "reduce": ["1", 100]}
