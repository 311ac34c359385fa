"""Decks, as a presenter makes, gives and mails them."""

import base64
import gzip
import json
import re

import pytest
from driver import PLOT as OWN_PLOT
from driver import await_slide, launch, link, open_offline, settle, slider, switch_to, visit, words_in_view
from oracles import ROOT
from playwright.sync_api import expect

SAVED = ROOT / "tests/data/deck-1.json"
PLOT = "document.querySelector('.vg-player .vg-plot')"
FITS = """[...document.querySelectorAll('.vg-player :is(h1, .vg-stage, nav)')].every(one => {
    const { top, bottom, right } = one.getBoundingClientRect();
    return top >= 0 && bottom <= innerHeight && right <= innerWidth;
}) && document.querySelector('.vg-player .vg-stage').clientHeight > innerHeight / 2"""


def open_file(page, content):
    file = {"name": "deck.json", "mimeType": "application/json", "buffer": content}
    page.get_by_label("A deck's file").set_input_files(file)


def press(page, name):
    page.get_by_role("dialog").get_by_role("button", name=name, exact=True).click()


def titles(page):
    return [box.input_value() for box in page.get_by_label("Title of slide").all()]


def test_the_lecture_runs_by_keys_alone_fits_a_projector_and_has_notes_and_a_code(window, app):
    page = window(1280, 720)
    page.goto(f"{app}/?deck=lecture&slide=2")
    await_slide(page, 2)
    with page.expect_popup() as opened:
        page.keyboard.press("n")
    notes, sentence = opened.value, page.locator(".vg-player .vg-sentence")
    page.bring_to_front()
    slider(page, "N").press("End")
    expect(sentence).to_contain_text("With 60 waves")
    for number in range(3, 18):
        page.keyboard.press(("PageDown", "ArrowRight", "Space", "Enter")[number % 4])
        await_slide(page, number)
        assert page.evaluate(FITS) and words_in_view(page) <= 72, number
    expect(notes.get_by_text("The answer is aliasing")).to_be_attached()
    expect(page.get_by_text("The answer is aliasing")).to_have_count(0)
    assert link(page) == {"deck": "lecture", "slide": "17"}
    page.keyboard.press("q")
    expect(page.get_by_alt_text(re.compile("QR code of .*practice.puzzle=3"))).to_be_visible()
    expect(page.get_by_text("Phones cannot reach localhost")).to_be_visible()
    page.get_by_label("Phones open").fill("lectern.local")
    page.get_by_label("Phones open").press("Enter")
    expect(page.get_by_alt_text(f"QR code of {app.replace('localhost', 'lectern.local')}/practice")).to_be_visible()
    page.keyboard.press("Escape")
    for key, number in (("Home", 1), ("End", 17), ("Shift+Space", 16), ("PageUp", 15)):
        page.keyboard.press(key)
        await_slide(page, number)

    page.reload()
    await_slide(page, 15)
    page.get_by_label("Previous slide").click()
    expect(notes.get_by_role("heading")).to_contain_text("14 of 17")
    page.keyboard.press("Space")  # which the button that was clicked must not take
    await_slide(page, 15)
    for key, number in (("Home", 1), ("PageDown", 2)):
        notes.keyboard.press(key)
        expect(notes.get_by_role("heading")).to_contain_text(f"{number} of 17")
    page.bring_to_front()
    expect(sentence).to_contain_text("With 8 waves")
    page.keyboard.press("Escape")
    expect(page.get_by_role("heading", name="are off at the marker")).to_be_visible()
    assert "deck" not in link(page)


def test_a_deck_is_made_edited_saved_and_sent_as_a_link(page, window, app):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    visit(page, f"{app}/?sigma=0.31&resolution=5")
    page.get_by_role("button", name="Add to deck").click()
    switch_to(page, "Admissibility")
    page.get_by_role("button", name="Add to deck").dblclick()
    page.get_by_role("button", name="Deck (2)").click()
    page.get_by_label("Title of slide 2").fill("<b>Second</b>")
    page.get_by_label("Notes of slide 2").fill("For my eyes")
    page.get_by_label("Move slide 2 up").click()
    page.get_by_label("Remove slide 1").dblclick()
    both = ["<b>Second</b>", "Carr-Madan and FRFT are off at the marker"]
    assert titles(page) == both[1:]
    press(page, "Undo")
    assert titles(page) == both
    with page.expect_download() as started:
        page.get_by_role("button", name="Save", exact=True).click()
    saved = json.loads(started.value.path().read_text("utf-8"))
    assert saved.items() <= json.loads(page.evaluate("localStorage['vg-deck']")).items()
    assert [slide["page"] for slide in saved["slides"]] == ["admissibility", "compare"]

    open_file(page, json.dumps({**saved, "version": 2}).encode())
    expect(page.get_by_role("alert")).to_contain_text("version 2")
    assert titles(page) == both
    page.get_by_role("button", name="Copy the deck's link").click()
    expect(page.get_by_role("alert")).to_contain_text("copied")
    address, phone = page.evaluate("navigator.clipboard.readText()"), window(390, 844)
    phone.goto(address)
    await_slide(phone, 1)
    expect(phone.locator(".vg-player h1")).to_have_text(both[0])
    phone.get_by_label("Next slide").tap()
    await_slide(phone, 2)
    assert phone.evaluate(FITS.replace("/ 2", "/ 3"))
    phone.set_viewport_size({"width": 844, "height": 340})
    phone.wait_for_function(FITS.replace("/ 2", "/ 3"))
    phone.get_by_label("Previous slide").tap()
    await_slide(phone, 1)
    assert phone.evaluate(FITS.replace("/ 2", "/ 3"))

    page.get_by_label("Title of slide 1").fill("Another deck")
    press(page, "Copy the deck's link")
    expect(page.get_by_role("alert")).to_contain_text("copied")
    other = page.evaluate("navigator.clipboard.readText()")
    assert other != address and other.partition("#")[0] == phone.url.partition("#")[0]
    phone.goto(other)
    expect(phone.locator(".vg-player h1")).to_have_text(["Another deck"])


def test_no_deck_and_no_word_is_lost_to_another_deck_a_reload_or_another_tab(window, app):
    def reopen(page):
        page.reload()
        settle(page)
        page.get_by_role("button", name=re.compile("^Deck")).click()

    def names(page):
        return page.get_by_label("Your decks").locator("option").all_inner_texts()

    first, released = window(), json.loads(SAVED.read_text("utf-8"))
    own = [slide["title"] for slide in released["slides"]]
    visit(first, f"{app}/?resolution=5")
    first.evaluate("text => { localStorage['vg-deck'] = text }", SAVED.read_text("utf-8"))  # as version 1 kept it
    first.evaluate("localStorage['vg-deck:damaged'] = '{'")
    first.get_by_role("button", name=re.compile("^Deck")).click()
    assert titles(first) == own
    expect(first.get_by_role("alert")).to_contain_text("could not be read, and is left as it is")
    press(first, "Edit the meeting")
    expect(first.get_by_label("Title of slide 8")).to_be_visible()
    press(first, "Undo")
    assert titles(first) == own and len(names(first)) == 1
    press(first, "Redo")
    assert len(titles(first)) == 8
    open_file(first, json.dumps({**released, "slides": released["slides"][:1]}).encode())
    expect(first.get_by_label("Title of slide")).to_have_count(1)
    first.get_by_label("Your decks").select_option(index=0)
    first.get_by_label("Notes of slide 2").press_sequentially("Typed, and not left")
    first.get_by_label("Notes of slide 3").press_sequentially("Never mind")
    press(first, "Delete this deck")
    reopen(first)
    assert names(first) == ["Which method for our index options?, 8 slides", f"{released['title']} (2), 1 slide"]
    press(first, "Undo")
    assert titles(first) == own and first.get_by_label("Notes of slide 3").input_value() == "Never mind"

    second = window()
    visit(second, f"{app}/?resolution=5&sigma=0.4")
    second.get_by_role("button", name="Add to deck").click()
    second.get_by_role("button", name="Deck (4)").click()
    second.get_by_label("Notes of slide 1").fill("From the second tab")
    expect(first.get_by_label("Notes of slide 1")).to_have_value("From the second tab")
    press(first, "Undo")
    for tab in (first, second):
        expect(tab.get_by_label("Notes of slide 3")).to_have_value("")
        notes = [box.input_value() for box in tab.get_by_label("Notes of slide").all()]
        assert notes == ["From the second tab", "Typed, and not left", "", ""]
    press(first, "Redo")
    expect(second.get_by_label("Notes of slide 3")).to_have_value("Never mind")
    second.get_by_label("Notes of slide 4").press_sequentially("Still in the box")
    reopen(second)
    expect(second.get_by_label("Notes of slide 4")).to_have_value("Still in the box")
    press(second, "Delete this deck")
    press(first, "Restore")
    assert len(titles(first)) == 4 and first.evaluate("localStorage['vg-deck:damaged']") == "{"


def test_a_slide_its_code_and_its_page_keep_the_zoom_the_hidden_curves_and_the_camera(page, app):
    look = "[{0}.layout.xaxis.range, {0}.layout.yaxis.range, {0}.data.map(trace => trace.name)]"
    visit(page, f"{app}/convergence")
    whole, box = page.evaluate(look.format(OWN_PLOT)), page.locator(".nsewdrag").bounding_box()
    page.locator(".vg-legend").get_by_role("button", name="Lewis").click()
    page.wait_for_function("location.search.includes('hidden=Lewis')")
    page.wait_for_function(f"{OWN_PLOT}.data.every(one => isNaN(one.x[0]) || !/^Lewis/.test(one.hovertemplate))")
    expect(page.locator(".vg-marks")).not_to_contain_text("slope −6")
    page.mouse.move(box["x"] + 200, box["y"] + 100)
    page.mouse.down()
    page.mouse.move(box["x"] + 500, box["y"] + 300, steps=4)
    page.mouse.up()
    page.wait_for_function("location.search.includes('zoom=')")
    zoomed = page.evaluate(look.format(OWN_PLOT))
    assert zoomed[0][0] > whole[0][0] and zoomed[1][1] < whole[1][1] and set(whole[2]) - set(zoomed[2]) == {"Lewis"}

    def has_that_look(tab, plot):
        across, up, names = tab.evaluate(look.format(plot))
        return [*across, *up] == pytest.approx([*zoomed[0], *zoomed[1]]) and set(names) == set(zoomed[2])

    page.get_by_role("button", name="Add to deck").click()
    switch_to(page, "Compare")
    page.get_by_role("button", name="Add to deck").click()
    page.get_by_role("button", name="Deck (2)").click()
    press(page, "Present")
    await_slide(page, 1)
    assert has_that_look(page, PLOT)
    with page.expect_popup() as opened:
        page.get_by_role("button", name="Page", exact=True).click()
    settle(opened.value)
    assert has_that_look(opened.value, OWN_PLOT)
    opened.value.close()

    page.keyboard.press("PageDown")
    await_slide(page, 2)
    for _ in range(4):
        page.locator(".vg-player .vg-stage").press("ArrowLeft")
    page.keyboard.press("q")
    coded = page.get_by_alt_text(re.compile("QR code of .*camera=")).get_attribute("alt")
    camera = page.evaluate(f"{PLOT}.layout.scene.camera")
    direction = [camera["eye"][axis] - camera["center"][axis] for axis in "xyz"]
    assert list(map(float, coded.partition("camera=")[2].split("_"))) == pytest.approx(direction, abs=1e-3)

    for _ in ("the code", "the deck"):
        page.keyboard.press("Escape")
    switch_to(page, "Lessons")
    page.get_by_role("button", name="Add to deck").click()  # before the guess
    page.get_by_role("button", name="Deck (3)").click()
    press(page, "Present")
    await_slide(page, 1)
    page.keyboard.press("End")
    await_slide(page, 3)
    expect(page.locator(".vg-player .vg-sentence")).to_have_text("Make a guess to see why.")
    page.locator(".vg-player input[type=range]").press("End")
    expect(page.locator(".vg-player .vg-sentence")).to_contain_text("past")
    page.keyboard.press("Escape")
    page.wait_for_function("location.pathname === '/lessons' && location.search.includes('sigma=')")


def test_a_saved_deck_opens_and_becomes_a_file_that_works_offline_and_prints(page, playwright, app, tmp_path):
    visit(page, f"{app}/admissibility")
    page.get_by_role("button", name="Decks").click()
    deck = json.loads(SAVED.read_text("utf-8"))
    slides = [*deck["slides"], {"title": "The formula", "page": "start", "link": "step=formula"}]
    open_file(page, json.dumps({**deck, "slides": slides}).encode())
    expect(page.get_by_label("Title of slide 4")).to_be_visible()
    assert titles(page) == [slide["title"] for slide in slides]
    with page.expect_download(timeout=120_000) as started:  # each slide may take ten seconds, and more to pack
        page.get_by_role("button", name="HTML file").click()
    started.value.save_as(file := tmp_path / "deck.html")
    open_offline(page, file)
    await_slide(page, 1)
    expect(page.locator(".vg-player h1")).to_have_text(slides[0]["title"])
    assert page.evaluate(f"{PLOT}.layout.scene.camera.eye") == {"x": 1.5, "y": -1.2, "z": 0.9}
    expect(page.locator(".vg-contract")).to_contain_text("39.70539")
    slider(page, "σ").press("Home")
    expect(page.locator(".vg-contract")).not_to_contain_text("39.70539")
    expect(page.locator(".vg-player .vg-more")).to_have_count(4)  # which a frame of a drag lacks
    for number in (2, 3):
        page.keyboard.press("PageDown")
        await_slide(page, number)
    expect(page.locator(".vg-sentence")).to_contain_text("not discounted")
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf())) == 4
    expect(page.locator(".vg-handout")).to_be_hidden()
    page.emulate_media(media="print")
    expect(page.locator(".vg-handout math").first).to_be_visible()
    assert "Let go" not in unpacked_stops(file.read_text("utf-8"))

    with launch(playwright) as browser:
        preview = browser.new_page(java_script_enabled=False)
        preview.goto(file.as_uri())
        expect(preview.get_by_role("heading")).to_have_text([slide["title"] for slide in slides])
        expect(preview.get_by_text("Then turn it")).to_be_visible()
        expect(preview.get_by_text("not discounted")).to_be_visible()
        assert [image.bounding_box()["width"] > 900 for image in preview.get_by_role("img").all()] == [True] * 4


def unpacked_stops(script):
    stops = re.findall(r'"packed":"([^"]+)"', script)
    assert len(stops) > 40
    return " ".join(gzip.decompress(base64.b64decode(stop)).decode(errors="replace") for stop in stops)
