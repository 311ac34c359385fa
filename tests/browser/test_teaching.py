"""Start, the lessons and the glossary, as a student meets them."""

import re

import pytest
from driver import PLOT, await_link, link, settle, slider, switch_to, type_value, visit
from playwright.sync_api import expect

from vgdash.pages.start.picture import CHAPTERS
from vgdash.text.glossary import GLOSSARY


def test_a_newcomer_is_offered_start_and_walks_it_to_compare_on_a_phone(window, app):
    page = window(390, 844)
    visit(page, app)
    page.get_by_role("link", name="New to Fourier pricing?").tap()
    for name, chapter in CHAPTERS.items():
        expect(page.get_by_role("heading", name=chapter.title)).to_be_in_viewport()
        settle(page)
        assert link(page).get("step", "clock") == name
        expect(page.locator("input[type=range]")).to_have_count(1)
        expect(slider(page, chapter.control.symbol)).to_be_in_viewport(ratio=0.99)
        expect(page.locator(".vg-stage")).to_be_in_viewport(ratio=0.99)
        expect(page.locator(".vg-sentence")).to_be_in_viewport(ratio=0.99)
        expect(page.locator(".st-key-control_step [aria-checked=true]")).to_be_in_viewport(ratio=0.9)
        page.get_by_role("button", name="On to Compare" if name == "methods" else "Next").tap()
    expect(page.get_by_role("heading", name="at the marker")).to_be_visible()
    expect(page.get_by_text("New to Fourier pricing?")).to_have_count(0)


def test_a_step_has_its_own_link_and_counts_whole_waves(stroll):
    page = stroll("start?step=waves&step_value=7")
    expect(page.locator(".vg-sentence")).to_contain_text("With 7 waves")
    expect(page.get_by_role("button", name="Next")).to_be_in_viewport(ratio=1)
    slider(page, "N").click(position={"x": 520, "y": 10})
    page.wait_for_function("!location.search.includes('step_value=7')")
    expect(page.locator(".vg-sentence")).to_contain_text(f"With {int(link(page)['step_value'])} waves")
    type_value(page, "N", "2.5")
    expect(page.get_by_role("alert")).to_contain_text("whole number")


def test_a_lesson_takes_a_guess_applies_its_cure_and_leads_on(page, app):
    page.goto(f"{app}/lessons")
    expect(page.get_by_text("Make a guess")).to_be_visible()
    page.wait_for_function(f"String({PLOT}?.layout?.meta.titles) === 'The price'")
    page.get_by_text("More nodes", exact=True).first.click()
    expect(page.get_by_text("Not so.")).to_be_visible()
    expect(page.locator("input[type=range]")).to_have_count(1)
    page.get_by_role("button", name="Apply the cure").click()
    expect(page.locator(".vg-sentence")).to_contain_text("gives 39.705")
    expect(page.get_by_label("α exact value")).to_have_value("1.1")
    page.wait_for_function(f"{PLOT}.data.some(trace => trace.name === 'Carr-Madan' && trace.x[0] === 2.1)")
    page.get_by_role("button", name="Next: Missed peak").click()
    page.get_by_role("button", name="Skip the guess").click()
    await_link(page, lesson="peak")
    assert "cured" not in link(page)
    for title in ("Paper", "Fit"):
        switch_to(page, title)
        expect(page.locator("input[type=range]")).to_have_count(0)


def test_a_term_its_curve_and_its_code_light_each_other_and_the_code_is_copied(stroll, capsys):
    page = stroll("start?step=formula")
    lit = "selector => [...document.querySelectorAll(selector)].filter(one => getComputedStyle(one).opacity > 0.9)"
    lines, curves = f"({lit})('.vg-code [data-colour]').map(one => one.textContent)", f"({lit})('.js-line').length"
    page.locator(".vg-formula mfrac", has_text="iu").hover()
    page.wait_for_function(f"{curves} === 1")
    assert [line.split()[0] for line in page.evaluate(lines)] == ["payoff"]
    on_the_model = """(() => {
        const line = document.querySelector(".js-line");
        const at = line.getPointAtLength(40).matrixTransform(line.getScreenCTM());
        return [at.x, at.y];
    })()"""
    page.mouse.move(*page.evaluate(on_the_model), steps=3)
    page.wait_for_function(f"{lines}[0].startsWith('omega') && {curves} === 1")
    type_value(page, "α", "2")
    expect(page.locator(".vg-code")).to_contain_text("-0.05, 2.0")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Copy", exact=True).click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    exec(page.evaluate("navigator.clipboard.readText()"), {})
    assert capsys.readouterr().out == "24.9640\n"
    assert page.evaluate(
        "document.fonts.check('1em \"VG Math\"') && document.querySelector('math') instanceof MathMLElement"
    )


def test_next_is_in_view_on_every_step_of_a_small_projector(stroll):
    page = stroll("start", 1280, 720)
    for name in list(CHAPTERS)[1:]:
        expect(page.get_by_role("button", name="Next")).to_be_in_viewport(ratio=0.99)
        page.locator(".st-key-contents").get_by_role("button", name=CHAPTERS[name].title).click()
        await_link(page, step=name)


def test_a_puzzle_is_probed_answered_cured_scored_and_printed(page, app):
    visit(page, f"{app}/practice?puzzle=3")
    page.get_by_role("radio", name="η/2").click()
    expect(page.locator(".vg-sentence")).to_contain_text("2% of what it was")
    page.get_by_role("radio", name="The step η is too coarse").click()
    page.get_by_role("button", name="Commit to this answer").click()
    expect(page.locator(".vg-score")).to_contain_text("1 of 1 right")
    expect(page.locator(".vg-cure")).to_contain_text("Now cure it")
    type_value(page, "α", "1")
    expect(page.locator(".vg-cure")).to_contain_text("Cured.")
    assert page.evaluate("localStorage['vg-score']") == '{"3":true}'
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf())) == 1
    page.emulate_media(media="print")
    expect(page.locator("table:visible tr")).to_have_count(11)
    page.emulate_media(media="screen")
    page.get_by_role("button", name="Next puzzle").click()
    await_link(page, puzzle="4")
    assert not [name for name in link(page) if name.startswith("puzzle_")]


@pytest.mark.parametrize("way", ["hover", "tap", "focus"])
def test_a_word_opens_its_meaning(stroll, way):
    page = stroll("start?step=cut", *((390, 844) if way == "tap" else (1366, 768)))
    getattr(page.locator("dfn", has_text="nodes").first, way)()
    expect(page.get_by_role("tooltip")).to_have_text(GLOSSARY["node"].meaning)
    expect(page.get_by_role("tooltip")).to_be_in_viewport(ratio=1)
    page.keyboard.press("Escape")
    expect(page.get_by_role("tooltip")).to_have_count(0)


def test_the_code_of_a_lesson_is_its_own(stroll, capsys):
    page = stroll("lessons?lesson_value=3")
    page.get_by_role("button", name="Show the code").click()
    page.get_by_role("tab", name="Carr-Madan in NumPy").click()
    exec(page.locator("code:visible", has_text="import numpy").inner_text(), {})
    assert float(capsys.readouterr().out.split()[-1]) == pytest.approx(1.032183, abs=1e-6)
