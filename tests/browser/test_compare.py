import re

import numpy as np
import pytest
from driver import PLOT, SURFACES, await_link, launch, link, settle, slider, switch_to, type_value, visit
from playwright.sync_api import expect
from projected import on_screen

CAMERAS = f"['scene', 'scene2', 'scene3', 'scene4'].map(name => Object.values({PLOT}.layout[name].camera.eye))"


def scene_point(page, name="scene", across=0.5, down=0.5):
    box, domain = page.locator(".vg-plot").bounding_box(), page.evaluate(f"{PLOT}.layout.{name}.domain")
    x, y = np.interp(across, (0, 1), domain["x"]), np.interp(1 - down, (0, 1), domain["y"])
    return box["x"] + x * box["width"], box["y"] + (1 - y) * box["height"]


def await_one_camera(page, unlike):
    """Until all four cameras agree, differ from `unlike`, and have come to rest."""
    script = f"""unlike => {{
        const far = (a, b) => Math.hypot(...a.map((value, index) => value - b[index]));
        const [first, ...rest] = {CAMERAS}, before = window.seenCamera ?? unlike;
        window.seenCamera = first;
        return far(first, unlike) > 0.05 && [before, ...rest].every(eye => far(eye, first) < 1e-6);
    }}"""
    page.wait_for_function(script, arg=unlike, polling=300)
    return page.evaluate(CAMERAS)[0]


def test_one_camera_that_survives_sliders_pages_and_a_reload(page, app):
    visit(page, f"{app}/?resolution=11")
    x, y = scene_point(page, "scene3")
    page.mouse.move(x, y)
    start = page.evaluate(CAMERAS)[0]
    page.mouse.down()
    page.mouse.move(x + 70, y + 15, steps=3)
    page.mouse.up()
    turned = await_one_camera(page, start)
    page.mouse.move(*scene_point(page, "scene2"))
    page.mouse.wheel(0, 200)
    farther = await_one_camera(page, turned)
    page.mouse.down(button="right")
    page.mouse.move(*scene_point(page, "scene2", 0.6))
    page.mouse.up(button="right")
    zoomed = await_one_camera(page, farther)
    assert np.linalg.norm(farther) > 1.15 * np.linalg.norm(turned)
    assert link(page)["theta"] == "0.3"

    type_value(page, "σ", "0.4")
    await_link(page, sigma="0.4")
    np.testing.assert_allclose(page.evaluate(CAMERAS), [zoomed] * 4, atol=1e-6)
    switch_to(page, "Convergence")
    await_link(page, sigma="0.4")
    switch_to(page, "Compare")
    page.wait_for_function(f"{PLOT}?.layout?.scene4")
    np.testing.assert_allclose(page.evaluate(CAMERAS), [zoomed] * 4, atol=1e-6)

    page.wait_for_function("location.search.includes('camera=')")
    page.reload()
    settle(page)
    np.testing.assert_allclose(page.evaluate(CAMERAS), [zoomed] * 4, atol=2e-3)

    page.get_by_role("button", name="Reset view").click()
    np.testing.assert_allclose(await_one_camera(page, zoomed), start, atol=1e-6)
    page.locator(".vg-stage").press("ArrowLeft")
    turned = await_one_camera(page, start)
    page.get_by_role("button", name="Reset", exact=True).click()
    np.testing.assert_allclose(await_one_camera(page, turned), start, atol=1e-6)
    page.get_by_role("button", name="Undo", exact=True).click()
    np.testing.assert_allclose(await_one_camera(page, start), turned, atol=1e-6)


def test_keyboard_bad_values_and_reset(stroll):
    page = stroll("?resolution=7")
    slider(page, "θ").focus()
    for _ in range(3):
        page.keyboard.press("ArrowLeft")
    await_link(page, theta="0.27")
    type_value(page, "σ", "<b>-1</b>")
    expect(page.get_by_role("alert")).to_contain_text("σ = <b>-1</b> is not a number")
    expect(page.get_by_label("σ exact value")).to_have_value("0.25")
    page.get_by_role("button", name="Reset", exact=True).click()
    await_link(page, theta="0.3")
    expect(page.get_by_label("θ exact value")).to_have_value("0.3")


def test_fix_it_changes_a_picture_in_view_and_shows_before_and_after(stroll):
    page = stroll("?sigma=1&nu=0.5&theta=-1&resolution=15")
    card, before = page.locator(".vg-card").first, page.evaluate(f"String({SURFACES}[0].z)")
    for one in page.locator(".vg-card").all():
        expect(one).to_be_in_viewport(ratio=1)
    expect(page.locator(".vg-contract")).to_have_text(
        "Call, K = 90, T = 1: exactly 39.70539 · spot 100 · rate 0% · dividend 0%"
    )
    card.get_by_role("button", name="Fix it").click()
    expect(card).to_contain_text(re.compile(r"right at the marker39\.7[01].*Before: 1\.032183"))
    expect(page.locator(".st-key-slot_fixed")).to_contain_text(re.compile("went from 100% to"))
    assert page.evaluate(f"String({SURFACES}[0].z)") != before
    expect(card.locator(".vg-own")).to_contain_text(f"α = {link(page)['panel_1_alpha']}")
    page.get_by_role("radio", name="With exact").click()
    await_link(page, view="overlay")
    card.get_by_role("button", name="Undo").click()
    await_link(page, panel_1_alpha=None, view="overlay")
    page.wait_for_function(f"before => String({SURFACES}[0].z) === before", arg=before)


def test_a_click_on_the_worst_error_takes_the_marker_there(stroll):
    page = stroll("?x=strike&y=maturity&flat=1&alpha=1.5&theta=-0.2&resolution=15")
    card = page.locator(".vg-card").first
    worst = card.get_by_role("button", name="worst")
    expect(worst).to_be_hidden()
    card.get_by_text("Carr-Madan", exact=True).hover()
    size = worst.inner_text().split()[1]
    worst.click()
    await_link(page, maturity="0.02")
    expect(card.locator("header")).to_contain_text(re.compile(f"error −?{size}"))


def test_four_maps_are_labelled_once_zoom_as_one_and_take_clicks_on_a_log_axis(stroll):
    page = stroll("?x=strike&y=maturity&flat=1&resolution=9")
    expect(page.locator(".vg-area").get_by_text("T maturity")).to_have_count(1)
    expect(page.locator(".vg-area").get_by_text("1m", exact=True)).to_have_count(2)
    box = page.locator(".nsewdrag").nth(3).bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.click(x, y)
    page.wait_for_function("!location.search.includes('maturity=1&')")
    assert float(link(page)["maturity"]) == pytest.approx(0.2, rel=0.04)
    settle(page)
    page.mouse.down()
    page.mouse.move(x + 90, y + 60, steps=4)
    page.mouse.up()
    page.wait_for_function(f"{PLOT}.layout.xaxis.range[0] > 99")
    type_value(page, "σ", "0.3")
    await_link(page, sigma="0.3")
    assert len(set(page.evaluate(f"['', 2, 3, 4].map(n => String({PLOT}._fullLayout['xaxis' + n].range))"))) == 1
    assert page.evaluate(f"{PLOT}._fullLayout.xaxis3.range[0]") > 99


def test_opening_a_menu_changes_nothing(stroll):
    page = stroll("?resolution=7")
    for view, menu, label, value in (("Error", "Methods", "Panel 3", "Lewis"), ("Cause", "Axes", "Across", "θ skew")):
        page.get_by_text(view, exact=True).first.click()
        await_link(page, view=view.lower())
        page.get_by_role("button", name=menu).click()
        expect(page.get_by_role("combobox", name=label)).to_have_value(re.compile(value))
        page.keyboard.press("Escape")
    page.get_by_role("button", name="Axes").click()
    page.get_by_text("Square grid", exact=True).locator("visible=true").click()
    await_link(page, square="1")
    assert list(link(page))[9:] == ["view", "resolution", "square"]


def test_a_chart_turned_to_look_straight_down_stays_whole_and_has_a_link(page, app):
    visit(page, f"{app}/?resolution=5")
    start = page.evaluate(CAMERAS)[0]
    x, y = scene_point(page, "scene", 0.4, 0.2)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 60, y + 150, steps=3)
    page.mouse.up()
    page.wait_for_function("location.search.includes('camera=')")
    turned = await_one_camera(page, start)
    assert turned[2] > 5 * np.hypot(*turned[:2])
    corners = [on_screen(page, (x, y, 0)) for x in (-1, 1) for y in (0.05, 1)]
    assert (scene_point(page, "scene", 0, 0) < np.min(corners, axis=0)).all()
    assert (scene_point(page, "scene", 1, 1) > np.max(corners, axis=0)).all()
    page.reload()
    settle(page)
    expect(page.get_by_role("alert")).to_have_count(0)
    np.testing.assert_allclose(page.evaluate(CAMERAS)[0], turned, atol=0.1)


def test_undo_and_redo_cover_every_kind_of_change(page, app):
    visit(page, f"{app}/?resolution=7")
    links = [link(page)]

    def choose_a_preset():
        page.get_by_role("combobox", name="Preset").click()
        page.get_by_role("option", name="A one-week option").click()

    for change in (
        lambda: type_value(page, "T", "3m"),
        lambda: slider(page, "θ").press("ArrowLeft"),
        page.get_by_text("Map", exact=True).click,
        choose_a_preset,
        page.get_by_role("button", name="Reset", exact=True).click,
    ):
        before = page.evaluate("location.search")
        change()
        page.wait_for_function("before => location.search !== before", arg=before)
        settle(page)
        links.append(link(page))
    for expected in links[-2::-1]:
        page.get_by_role("button", name="Undo", exact=True).click()
        page.wait_for_function("link => location.search === `?${new URLSearchParams(link)}`", arg=expected)
    expect(page.get_by_role("button", name="Undo", exact=True)).to_be_disabled()
    for _ in range(4):
        page.keyboard.press("Control+Shift+Z")
    page.wait_for_function("link => location.search === `?${new URLSearchParams(link)}`", arg=links[4])
    expect(page.get_by_label("T exact value")).to_have_value("0.0192")


def test_without_webgl_there_are_heat_maps(playwright, app):
    page = launch(playwright, "--disable-3d-apis").new_page()
    visit(page, app)
    expect(page.get_by_text("WebGL is not available")).to_be_visible()
    page.wait_for_function(f"{PLOT}.data.filter(trace => trace.type === 'heatmap' && trace.meta).length === 4")
    type_value(page, "σ", "0.3")
    await_link(page, sigma="0.3")
    settle(page)
    assert page.locator(".heatmaplayer:has(image)").count() == 4
    page.context.browser.close()
