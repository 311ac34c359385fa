"""A slider in motion: frames from the route, and the ways back when there are none."""

from urllib.parse import parse_qs

import numpy as np
import pytest
from driver import PLOT, SURFACES, await_link, box_value, link, move_to, slider, visit
from playwright.sync_api import expect

from vgcore import CarrMadan, GammaMixture, Market, VarianceGamma, price

FRAMES = "**/vg-frames/**"
NUMBERS = f"String({PLOT}.data.map(trace => [trace.x, trace.y, trace.z]))"
# The chart and the box in one instant, once the chart is current.
CURRENT = f"""([symbol, before]) => {{
    const value = document.querySelector(`[aria-label='${{symbol}} exact value']`).value;
    if (value === before || document.querySelector(".vg-behind")) return null;
    const [surface, pin] = [{SURFACES}[0], {PLOT}.data.find(trace => trace.name === "marker")];
    const box = {PLOT}.layout.scene.zaxis.range;
    return {{ value, marker: pin.z[1], box, x: surface.x, y: surface.y, prices: surface.customdata }};
}}"""


def check_carr_madan(shown):
    alpha, model = float(shown["value"]), VarianceGamma(0.25, np.array(shown["y"]), np.array(shown["x"]))
    expected = price(model, Market(100), 90, 1, method=CarrMadan(alpha)).price
    np.testing.assert_allclose(np.array(shown["prices"], float)[..., 0], expected, rtol=1e-6)
    marker = price(VarianceGamma(0.25, 0.5, 0.3), Market(100), 90, 1, method=CarrMadan(alpha)).price
    assert shown["marker"] == pytest.approx(np.clip(marker, *shown["box"]), rel=1e-5)


def drag_alpha(page):
    """Drag, and check that each picture is that of the number in the box. The mouse stays down."""
    move_to(page, "α", 0.64)
    page.mouse.down()
    sizes = []
    for share in (0.7, 0.8, 0.6):
        before = box_value(page, "α")
        move_to(page, "α", share, steps=3)
        shown = page.wait_for_function(CURRENT, arg=["α", before]).json_value()
        sizes.append(len(shown["prices"]))
        check_carr_madan(shown)
    assert min(sizes) == 13


def release_alpha(page):
    page.mouse.up()
    await_link(page, alpha=box_value(page, "α"))
    page.wait_for_function(f"{SURFACES}[0].z.length === 41")
    check_carr_madan(page.evaluate(CURRENT, ["α", ""]))


def count_rebuilds(page):
    page.evaluate(
        "{ const react = Plotly.react; window.rebuilds = 0; Plotly.react = (...a) => (rebuilds++, react(...a)); } 0"
    )


def test_frames_go_onto_the_same_canvas_and_streamlit_runs_once(page, app):
    messages = []
    page.on("websocket", lambda line: line.on("framesent", lambda data: b"steps" in data and messages.append(data)))
    visit(page, app)
    page.evaluate("window.canvases = [...document.querySelectorAll('.vg-plot canvas')]")
    entries = page.evaluate("history.length")
    messages.clear()
    drag_alpha(page)
    # The thumb has paused, so the full picture comes, with the cause that a frame leaves out.
    page.wait_for_function(f"{SURFACES}[0].z.length === 41")
    expect(page.locator(".vg-line > span").nth(3)).to_have_text("right at the marker")
    expect(page.locator(".vg-more").first).to_contain_text(f"α = {box_value(page, 'α')}, n = 4096")
    check_carr_madan(page.evaluate(CURRENT, ["α", ""]))
    assert (messages, link(page)["alpha"]) == ([], "3")
    release_alpha(page)
    assert len(messages) == 1 and page.evaluate("history.length") == entries
    assert page.evaluate("window.canvases.length === 2 && window.canvases.every(canvas => canvas.isConnected)")


def test_without_the_route_streamlit_draws_each_move(stroll):
    page = stroll("?tolerance=0.02")  # of which no frame is held
    page.route(FRAMES, lambda route: route.abort())
    drag_alpha(page)
    release_alpha(page)


def test_a_flat_chart_is_rebuilt_in_a_drag_only_if_plotly_has_changed(page, app):
    visit(page, f"{app}/admissibility")
    count_rebuilds(page)
    assert drag_and_count(page) == 0
    page.evaluate(f"{PLOT}._fullData.push({PLOT}._fullData[0]); 0")
    assert drag_and_count(page) >= 3


def drag_and_count(page):
    page.evaluate("rebuilds = 0")
    move_to(page, "θ", 0.55)
    page.mouse.down()
    for share in (0.53, 0.5, 0.47):
        before = box_value(page, "θ")
        move_to(page, "θ", share)
        expect(page.get_by_label("θ exact value")).not_to_have_value(before)
        page.wait_for_function(
            f"{PLOT}.data.at(-1).x[0] === +document.querySelector('[aria-label^=\"θ exact\"]').value"
        )
    return page.evaluate("rebuilds")


def test_a_picture_that_falls_behind_is_dimmed(stroll):
    page, held = stroll("admissibility?sigma=0.26"), []
    page.route(FRAMES, lambda route: held.append(route))
    move_to(page, "α", 0.8)
    page.mouse.down()
    for part in (".vg-area", ".vg-sentence", ".vg-inequality"):
        expect(page.locator(part)).to_have_css("opacity", "0.35")
    assert float(box_value(page, "α")) > 5
    page.mouse.up()
    expect(page.locator(".vg-area")).to_have_css("opacity", "1")
    expect(page.locator(".vg-sentence")).to_contain_text(f"α = {box_value(page, 'α')}")


def test_frames_are_fetched_ahead_and_dragging_back_costs_nothing(stroll):
    page, asked = stroll("admissibility?sigma=0.27"), []
    with page.expect_response(lambda response: "ahead=1" in response.url):
        move_to(page, "θ", 0.55)

    def step_to(position):
        value = round(-3 + position / 100, 2)
        slider(page, "θ").evaluate("(range, v) => (range.value = v, range.dispatchEvent(new Event('input')))", value)
        page.wait_for_function(f"{PLOT}.data.at(-1).x[0] === {value}")

    page.mouse.down()
    for position in range(100, 150, 10):
        step_to(position)
    page.route(FRAMES, lambda route: asked.append(route.request.url))  # no more is answered
    for position in (130, 120, 110, 100, 110, 120, 130):
        step_to(position)
    frames = [url for url in asked if "full=1" not in url]  # a pause may ask for the full picture
    assert [url for url in frames if -2 <= float(parse_qs(url)["theta"][0]) <= -1.6] == []


@pytest.mark.parametrize(
    ("path", "symbol"),
    [
        ("?flat=1", "σ"),
        ("?view=cause", "T"),
        ("admissibility?admissibility_tab=surface", "σ"),
        ("singularities", "ν"),
        ("convergence", "α"),
        ("practice?puzzle=3", "α"),
        ("start?step=waves", "N"),
        ("what_if", "σ"),
    ],
)
def test_every_page_follows_a_held_slider_and_ends_on_the_picture_of_its_link(stroll, path, symbol):
    page = stroll(path)
    start, address = page.evaluate(NUMBERS), page.evaluate("location.href")
    move_to(page, symbol, 0.5)
    page.mouse.down()
    move_to(page, symbol, 0.4, steps=3)
    page.wait_for_function(f"start => {NUMBERS} !== start", arg=start)
    assert page.evaluate("location.href") == address
    page.mouse.up()
    page.wait_for_function("address => location.href !== address", arg=address)
    fresh = stroll(page.evaluate("location.pathname.slice(1) + location.search"))  # in a tab that has seen no drag
    page.bring_to_front()
    # What is drawn, whatever the order of the traces.
    drawn = f"""({PLOT}._fullData ?? {PLOT}.data)
        .filter(trace => !isNaN([trace.x].flat(2)[0]))
        .map(trace => String([trace.x, trace.y, trace.z])).sort().join() +
        [...document.querySelectorAll('.js-line')].map(line => line.getAttribute('d')).sort().join()"""
    page.wait_for_function(f"expected => {drawn} === expected", arg=fresh.evaluate(drawn))


def test_a_position_is_typed_and_its_change_follows_a_quote_from_the_first_move(stroll):
    page = stroll("what_if?spot=6000&sigma=0.12&nu=0.2&theta=-0.14&maturity=0.25")
    page.get_by_role("button", name="Position").click()
    page.get_by_role("textbox", name="Legs").fill("1 call 6,000\nshort 1 call 6300\n2 swaps")
    page.get_by_role("button", name="Use these legs").click()
    await_link(page, legs="1_call_6000,-1_call_6300")
    expect(page.get_by_text("does not say call, put or stock")).to_be_visible()
    page.keyboard.press("Escape")
    heading = page.locator("h1.vg-sentence")
    expect(heading).to_contain_text("112.635")
    move_to(page, "RR", 0.3)
    page.mouse.down()
    expect(heading).to_contain_text("changes by")
    model = VarianceGamma.from_quotes(0.12262618, float(box_value(page, "RR")) / 100, 0.00307695, 0.25)
    long, short = price(model, Market(6000), [6000, 6300], 0.25, method=GammaMixture()).price
    expect(heading).to_contain_text(f"from 112.635 to {long - short:.6g}"[:-1])
    page.mouse.up()
    await_link(page, baseline_theta="-0.14")
    assert float(link(page)["theta"]) == pytest.approx(model.theta, abs=1e-6)


def test_play_sweeps_until_paused(stroll):
    page = stroll("admissibility")
    page.get_by_role("button", name="Play θ").click()
    page.wait_for_function(f"{PLOT}.data.at(-1).x[0] > 0.6")
    page.get_by_role("button", name="Pause θ").click()
    await_link(page, theta=box_value(page, "θ"))
    assert page.evaluate(f"{PLOT}.data.at(-1).x[0]") == float(link(page)["theta"])
