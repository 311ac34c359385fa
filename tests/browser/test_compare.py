import re

import numpy as np
import pytest
from driver import DEAF_MS, PLOT, SURFACES, await_link, launch, link, settle, slider, switch_to, type_value, visit
from playwright.sync_api import expect

from vgcore import Market, VarianceGamma, price

CAMERAS = (
    "['scene', 'scene2', 'scene3', 'scene4'].map(name => "
    f"Object.values({PLOT}._fullLayout[name]._scene.getCamera().eye))"
)


def scene_point(page, name="scene", across=0.5, down=0.5):
    page.wait_for_timeout(DEAF_MS)
    box = page.evaluate(f"{PLOT}._fullLayout.{name}._scene.container.getBoundingClientRect().toJSON()")
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def await_one_camera(page, unlike):
    """Until all four cameras agree, differ from `unlike`, and have come to rest."""
    script = f"""unlike => {{
        const far = (a, b) => Math.hypot(...a.map((value, index) => value - b[index]));
        const [first, ...rest] = {CAMERAS}, before = window.seenCamera ?? unlike;
        window.seenCamera = first;
        return far(first, unlike) > 0.05 && [before, ...rest].every(eye => far(eye, first) < 1e-6);
    }}"""
    page.wait_for_function(script, arg=unlike, polling=500)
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
    zoomed = await_one_camera(page, turned)
    assert link(page)["theta"] == "0.3"

    type_value(page, "σ", "0.4")
    await_link(page, sigma="0.4")
    np.testing.assert_allclose(page.evaluate(CAMERAS), [zoomed] * 4, atol=1e-6)
    switch_to(page, "Convergence")
    await_link(page, sigma="0.4")
    switch_to(page, "Compare")
    page.wait_for_function(f"{PLOT}?._fullLayout.scene4")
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


@pytest.mark.pixels
def test_a_click_moves_the_marker_and_hover_gives_that_cell(page, app):
    visit(page, app)
    page.mouse.click(*scene_point(page, "scene3", 0.38, 0.55))
    page.wait_for_function("new URLSearchParams(location.search).get('theta') !== '0.3'")
    theta, nu = float(link(page)["theta"]), float(link(page)["nu"])
    assert -1 <= theta < 0 and 0.05 <= nu <= 1
    expect(page.get_by_label("θ exact value")).to_have_value(link(page)["theta"])
    markers = f"{PLOT}.data.filter(trace => trace.name === 'marker')"
    page.wait_for_function(
        f"{markers}.length === 4 && {markers}.every(pin => pin.x[0] === {theta} && pin.y[0] === {nu})"
    )

    page.mouse.move(*scene_point(page, "scene3", 0.33, 0.55), steps=2)
    label = page.locator(".hovertext").first
    expect(label).to_contain_text("exact")
    lines = [line.replace("−", "-") for line in label.locator("tspan.line").all_text_contents()]
    theta, nu = (float(part.split("=")[1]) for part in lines[0].split(","))
    assert float(lines[2].split(":")[1]) == pytest.approx(
        price(VarianceGamma(0.25, nu, theta), Market(100), 90, 1).price, rel=1e-4
    )


def test_keyboard_bad_values_and_reset(page, app):
    visit(page, app)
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


def test_fix_it_changes_a_picture_in_view_and_shows_before_and_after(page, app):
    visit(page, f"{app}/?sigma=1&nu=0.5&theta=-1&resolution=15")
    card, before = page.locator(".vg-card").first, page.evaluate(f"String({SURFACES}[0].z)")
    for one in page.locator(".vg-card").all():
        expect(one).to_be_in_viewport(ratio=1)
    expect(page.locator(".vg-contract")).to_have_text("Call, K = 90, T = 1 · spot 100 · rate 0% · dividend 0%")
    card.get_by_role("button", name="Fix it").click()
    expect(card).to_contain_text(re.compile(r"39\.705.*Before: 1\.032183.*also changes FRFT"))
    assert page.evaluate(f"String({SURFACES}[0].z)") != before
    card.get_by_role("button", name="Undo").click()
    await_link(page, alpha="3")
    page.wait_for_function(f"before => String({SURFACES}[0].z) === before", arg=before)


def test_opening_a_menu_changes_nothing(page, app):
    visit(page, f"{app}/?resolution=7")
    for view, menu, label, value in (("Error", "Methods", "Panel 3", "Lewis"), ("Cause", "Axes", "Across", "θ skew")):
        page.get_by_text(view, exact=True).first.click()
        await_link(page, view=view.lower())
        page.get_by_role("button", name=menu).click()
        expect(page.get_by_role("combobox", name=label)).to_have_value(re.compile(value))
        page.keyboard.press("Escape")
    page.get_by_text("Square grid", exact=True).first.click()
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
    assert turned[2] > 1.2 * np.linalg.norm(start)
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
    page.wait_for_function(f"{PLOT}.data.filter(trace => trace.type === 'heatmap').length === 4")
    type_value(page, "σ", "0.3")
    await_link(page, sigma="0.3")
    settle(page)
    assert page.locator(".heatmaplayer image").count() == 4
    page.context.browser.close()


@pytest.mark.pixels
@pytest.mark.parametrize(("column", "row"), [(0, 1), (3, 0), (2, 4)])
def test_a_click_lands_on_the_node_under_the_pointer(page, app, column, row):
    visit(page, f"{app}/?enlarge=3&square=1&resolution=5&x_min=-1&x_max=0&y_min=0.2&y_max=1&theta=-0.1&nu=0.3")
    # Project the node through the scene's own matrices, a little towards the middle of the surface.
    place = page.evaluate(
        f"""([i, j]) => {{
            const scene = {PLOT}._fullLayout.scene._scene, [{{x, y, z}}] = {SURFACES};
            const inwards = (values, k) => 0.9 * values[k] + 0.1 * values[2];
            let point = [inwards(x, i), inwards(y, j), 0.9 * z[j][i] + 0.1 * z[2][2]];
            point = [...point.map((value, k) => value * scene.dataScale[k]), 1];
            for (const name of ["model", "view", "projection"]) {{
                const matrix = scene.glplot.cameraParams[name];
                point = point.map((_, r) => point.reduce((sum, value, c) => sum + matrix[4 * c + r] * value, 0));
            }}
            return [(1 + point[0] / point[3]) / 2, (1 - point[1] / point[3]) / 2];
        }}""",
        [column, row],
    )
    page.mouse.click(*scene_point(page, "scene", *place))
    page.wait_for_function("new URLSearchParams(location.search).get('theta') !== '-0.1'")
    assert [float(link(page)[name]) for name in ("theta", "nu")] == pytest.approx([-1 + column / 4, 0.2 + row / 5])
