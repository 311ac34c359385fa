"""From a phone to a projector."""

import numpy as np
import pytest
from driver import PLOT, SURFACES, await_link, settle, slider, visit, words_in_view
from playwright.sync_api import expect
from projected import on_screen

from vgdash.pages import HOME, PAGES

SCREENS = {"touch": [(820, 1180), (390, 844)], "projector": [(1280, 720), (1920, 1080)]}
# iOS zooms the page in on any of these.
SMALL_BOXES = """[...document
    .querySelectorAll("input:not([type=range], [type=checkbox], [type=radio]), textarea, select")]
    .filter(box => parseFloat(getComputedStyle(box).fontSize) < 16).map(box => box.outerHTML)"""
LIVE = (
    "",
    "?flat=1&view=cause",
    "?present=1&maturity=0.00274",
    "admissibility",
    "singularities?singularities_tab=denominator",
    "convergence?convergence_tab=eta",
    "lessons?lesson_value=3",
    "practice?puzzle=2&puzzle_answer=sound",
    "start?step=ceiling",
    "what_if?what_if_tab=greeks",
    "choose?theta=-0.2",  # as in the tour, so that the two share a search
    "check?prices=90,15%0A100,9",
)


@pytest.mark.parametrize("path", [*LIVE, "paper", "fit"])
@pytest.mark.parametrize("kind", SCREENS)
def test_no_title_is_overlapped_or_clipped_and_the_chart_and_a_slider_are_in_view(stroll, path, kind):
    sizes = SCREENS[kind]
    page = stroll(f"{path}{'&' if '?' in path else '?'}resolution=5", *sizes[0])
    for width, height in sizes:
        page.set_viewport_size({"width": width, "height": height})
        page.wait_for_function(f"innerWidth === {width}")
        if width < 1000:  # the sidebar slides shut, and the panels are laid out again
            page.wait_for_function("document.querySelector('[data-testid=stMain]').clientWidth > innerWidth - 20")
        settle(page)
        page.wait_for_function(f"{PLOT}.layout.width === document.querySelector('.vg-area').clientWidth")
        assert page.evaluate("spoiltTitles()") == [], (width, height)
        if width < 1000:
            assert page.evaluate(SMALL_BOXES) == []
        if path in LIVE:
            expect(page.locator(".vg-stage")).to_be_in_viewport(ratio=0.99)
            expect(slider(page, "σ" if PAGES[path.partition("?")[0] or HOME].unused else "α")).to_be_in_viewport(
                ratio=0.99
            )


def test_the_check_of_titles_sees_faults(stroll):
    page = stroll("?resolution=5")
    style = page.add_style_tag(content=".vg-line > span { margin-left: -3rem !important }")
    problems = page.evaluate("""() => {
        const pen = document.querySelector(".vg-plot canvas:last-of-type").getContext("2d");
        pen.fillText("outside", -20, 300);
        pen.fillText("under", 400, 5 + pen.canvas.height / 2);
        pen.fillText("over", 410, pen.canvas.height / 2);
        return spoiltTitles();
    }""")
    style.evaluate("style => style.remove()")
    assert {"clipped: outside", "over on under"} <= set(problems)
    assert any(problem.endswith("on Carr-Madan") for problem in problems)


@pytest.mark.parametrize(
    "link", ["", "?spot=5800&sigma=0.18&nu=0.25&theta=-0.15&alpha=1.5&x=strike&y=maturity&strike=5800"]
)
def test_on_a_small_projector_compare_has_few_words_and_tall_surfaces(stroll, link):
    page = stroll(link, 1280, 720)
    assert words_in_view(page) <= 110
    lewis = page.evaluate(f"{SURFACES}[2]")
    x, y = np.broadcast_arrays(lewis["x"], np.reshape(lewis["y"], (len(lewis["y"]), -1)))
    points = np.column_stack([np.ravel(values) for values in (x, y, np.array(lewis["z"], float))])
    assert np.ptp(on_screen(page, points[np.isfinite(points[:, 2])], "scene3")[1]) >= 200


def swipe(page, across, down):
    box, line = page.locator(".vg-stage").bounding_box(), page.context.new_cdp_session(page)
    x, y = box["x"] + box["width"] / 2, box["y"] + 0.6 * box["height"]
    for step, kind in enumerate(("touchStart", *["touchMove"] * 6)):
        point = {"x": x + across * step / 6, "y": y + down * step / 6}
        line.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    page.wait_for_timeout(300)  # a finger that lifts in mid-swipe flings the page on
    line.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_a_phone_flips_between_panels_scrolls_at_a_swipe_and_turns_on_request(window, app):
    page = window(390, 844)
    visit(page, f"{app}/?resolution=9")
    assert page.evaluate(f"{SURFACES}.map(one => one.meta.series)") == ["Carr-Madan"]
    page.get_by_role("button", name="Lewis", exact=True).tap()
    expect(page.locator(".vg-card")).to_contain_text("Lewis")
    page.get_by_role("combobox", name="Slider").select_option("sigma")
    await_link(page, slider="sigma")
    page.locator(".vg-dock input[type=range][aria-label^='σ']").tap(position={"x": 30, "y": 15})
    page.wait_for_function("!location.search.includes('sigma=0.25')")
    settle(page)
    assert page.evaluate(f"{SURFACES}.map(one => one.meta.series)") == ["Lewis"]

    scrolled = "document.querySelector('[data-testid=stMain]').scrollTop"
    eye = f"{PLOT}.layout.scene.camera.eye"
    before = page.evaluate(eye)
    swipe(page, 20, -120)
    page.wait_for_function(f"{scrolled} > 50")
    assert page.evaluate(eye) == pytest.approx(before)
    page.get_by_role("button", name="Turn").tap()
    place = page.evaluate(scrolled)
    swipe(page, 90, 40)
    page.wait_for_function("location.search.includes('camera=')")
    assert page.evaluate(scrolled) == place and page.evaluate(eye) != pytest.approx(before)

    distance = f"Math.hypot(...Object.values({eye}))"
    far, box, line = (
        page.evaluate(distance),
        page.locator(".vg-stage").bounding_box(),
        page.context.new_cdp_session(page),
    )
    for kind, spread in (("touchStart", 30), ("touchMove", 45), ("touchMove", 60)):
        fingers = [{"x": 195 + side * spread, "y": box["y"] + 200, "id": 2 + side} for side in (-1, 1)]
        line.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    line.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.wait_for_function(f"{distance} < {0.6 * far}")


def test_a_presentation_gives_the_chart_the_screen_and_larger_type(stroll):
    page = stroll("?resolution=9", 1280, 720)
    measures = f"[{PLOT}.layout.width * {PLOT}.layout.height / innerWidth / innerHeight, {PLOT}.layout.font.size]"
    share, size = page.evaluate(measures)
    page.get_by_text("Presentation", exact=True).click()
    await_link(page, present="1")
    page.wait_for_function(f"{measures}[0] > {max(0.75, 1.3 * share)} && {measures}[1] > {1.2 * size}")
    expect(page.locator("input[type=range]:visible")).to_have_count(1)
    expect(page.locator(".vg-contract")).to_be_in_viewport(ratio=1)
    page.keyboard.press("Escape")
    expect(page.locator("input[type=range]:visible")).to_have_count(6)
