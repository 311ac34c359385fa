"""What the 3D painter puts on the screen."""

import numpy as np
import pytest
from driver import PLOT, SURFACES, await_link, link, move_to, open_from_menu, settle, type_value, visit
from playwright.sync_api import expect
from projected import colour_at, coloured_pixels, on_screen, screenshot

from vgcore import CarrMadan, GammaMixture, Market, VarianceGamma, price

# Carr-Madan alone. Its error runs through the colours, and its spike at the wall makes the rest level, and so unshaded.
LEVEL = "enlarge=1&square=1&free_scale=1&x_min=-0.2&x_max=0.16&y_min=0.88&y_max=1&theta=0.16&nu=1&resolution=13"
HOLD_TIMERS = "{ const set = setTimeout; window.setTimeout = (work, wait) => wait === 220 ? 0 : set(work, wait); } 0"


def in_light(error):
    """An error's colour on white paper, from five powers of ten under a cent to three over it."""
    stops = {-7: (218, 228, 242), -2 - 1e-9: (141, 173, 214), -2: (253, 186, 99), -0.5: (232, 80, 43), 1: (165, 15, 40)}
    return [np.interp(np.log10(abs(error)), list(stops), channel) for channel in zip(*stops.values(), strict=True)]


def test_a_known_point_lands_where_the_projection_says_in_its_values_colour(page, app):
    visit(page, f"{app}/?{LEVEL}&camera=-3_-9_8_0_0_0")
    check_known_points(page, moving=False)
    # The plain picture of a chart in motion stays, since the timer that would refine it never fires.
    page.evaluate(HOLD_TIMERS)
    page.locator(".vg-stage").press("ArrowLeft")
    expect(page.locator(".vg-plot canvas").first).to_be_hidden()
    check_known_points(page, moving=True)


def check_known_points(page, moving):
    image, seen = screenshot(page), []
    assert page.locator(".vg-plot canvas").first.is_hidden() == moving  # so the screenshot is by the painter meant
    for theta, nu in ((-0.17, 0.91), (0.055, 0.97), (0.1, 0.93)):
        case = VarianceGamma(0.25, nu, theta), Market(100), 90, 1
        own, exact = (price(*case, method=method).price for method in (CarrMadan(3), GammaMixture()))
        seen.append(colour_at(image, on_screen(page, (theta, nu, own))))
        np.testing.assert_allclose(seen[-1], in_light(own - exact), atol=8)
    assert np.abs(np.diff(seen, axis=0)).max(axis=1).min() > 30


def test_the_markers_stem_hides_behind_the_surface_and_the_surface_ends_at_its_edge(stroll):
    page = stroll("?enlarge=3&x_min=-1&x_max=0&y_min=0.2&y_max=1&theta=-0.5&nu=0.6&camera=-3_-9_8_0_0_0")
    image, (low, high) = screenshot(page), page.evaluate(f"{PLOT}.layout.scene.zaxis.range")

    def height(theta, nu):
        return price(VarianceGamma(0.25, nu, theta), Market(100), 90, 1, method=GammaMixture()).price

    def has_ink(z):
        x, y = map(int, on_screen(page, (-0.5, 0.6, z)))
        return (np.abs(image[y, x - 2 : x + 3] - [49, 51, 55]).max(axis=-1) < 16).any()

    bead = height(-0.5, 0.6)
    assert [has_ink(z) for z in ((bead + high) / 2, bead, (bead + low) / 2)] == [True, True, False]
    x, y = map(int, on_screen(page, (-0.25, 0.2, height(-0.25, 0.2))))
    assert np.ptp(image[y - 3, x]) > 15 and np.ptp(image[y + 3, x]) < 5


@pytest.mark.parametrize(("column", "row"), [(0, 1), (3, 0), (2, 4)])
def test_hover_gives_the_node_under_the_pointer_and_a_click_moves_the_marker_there(stroll, column, row):
    page = stroll("?square=1&resolution=5&x_min=-1&x_max=0&y_min=0.2&y_max=1&theta=-0.1&nu=0.3")
    theta, nu, z = -1 + column / 4, 0.2 + row / 5, page.evaluate(f"{SURFACES}[2].z")
    # A little towards the middle of the surface.
    place = on_screen(
        page, 0.9 * np.array([theta, nu, z[row][column]]) + 0.1 * np.array([-0.5, 0.6, z[2][2]]), "scene3"
    )
    page.mouse.move(*place)
    lines = page.locator(".vg-hover").inner_text().replace("−", "-").splitlines()
    assert lines[0] == f"θ = {theta:g}, ν = {nu:g}"
    exact = price(VarianceGamma(0.25, nu, theta), Market(100), 90, 1, method=GammaMixture()).price
    assert lines[2] == f"exact: {exact:.7g}"
    page.mouse.click(*place)
    await_link(page, theta=f"{theta:g}", nu=f"{nu:g}")
    expect(page.locator(".vg-hover")).to_contain_text(lines[2])  # which a finger needs, since it has no hover
    expect(page.get_by_label("θ exact value")).to_have_value(link(page)["theta"])
    pins = page.evaluate(f"{PLOT}.data.filter(trace => trace.name === 'marker').map(pin => [pin.x[0], pin.y[0]])")
    np.testing.assert_allclose(pins, [[theta, nu]] * 4)


def test_the_dark_theme_has_dark_paper_and_light_labels(page, app):
    page.emulate_media(color_scheme="dark")
    visit(page, f"{app}/?resolution=9")
    area = page.locator(".vg-plot").bounding_box()
    # The left margin of the first panel holds only the title and the numbers of an axis.
    margin = screenshot(page)[int(area["y"]) + 90 :, int(area["x"]) :][:180, :50]
    assert np.median(margin) < 40 and margin.max() > 200


def test_a_page_of_surfaces_has_one_program_and_does_without_plotly(page, app):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.add_init_script(
        "const gl = WebGLRenderingContext.prototype, link = gl.linkProgram; window.programs = 0;"
        "gl.linkProgram = function (program) { window.programs++; link.call(this, program); };"
    )
    visit(page, f"{app}/what_if?what_if_tab=surface")
    move_to(page, "θ", 0.98)
    page.mouse.down()
    expect(page.locator(".vg-marks")).to_contain_text("no price")
    page.mouse.up()
    type_value(page, "θ", "0.1")
    await_link(page, theta="0.1")
    open_from_menu(page, "Compare")
    page.wait_for_function(f"{PLOT}?.layout?.scene4")
    assert page.evaluate("programs") == 1 and not [url for url in asked if "plotly" in url.lower()]


def test_a_lost_context_is_replaced_without_a_touch(stroll):
    page = stroll("?resolution=9")
    before = coloured_pixels(screenshot(page))
    for losses in (1, 2):
        page.evaluate("[...contexts].at(-1).getExtension('WEBGL_lose_context').loseContext()")
        page.wait_for_function(f"contexts.size === {losses + 1} && [...contexts].at(-1).canvas.isConnected")
        settle(page)
        assert coloured_pixels(screenshot(page)) == pytest.approx(before, rel=0.01)
    assert before > 60_000 and page.locator(".vg-plot canvas").count() == 2
