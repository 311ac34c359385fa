"""Decks, as a presenter makes, gives and mails them."""

import json
import re

from driver import link, slider, switch_to, visit, words_in_view
from oracles import ROOT
from playwright.sync_api import expect

SAVED = ROOT / "tests/data/deck-1.json"
PLOT = "document.querySelector('.vg-player .vg-plot')"
FITS = """[...document.querySelectorAll('.vg-player :is(h1, .vg-stage, nav)')].every(one => {
    const { top, bottom, right } = one.getBoundingClientRect();
    return top >= 0 && bottom <= innerHeight && right <= innerWidth;
}) && document.querySelector('.vg-player .vg-stage').clientHeight > innerHeight / 2"""


def await_slide(page, number):
    expect(page.locator(".vg-player[aria-busy=false] nav span")).to_have_text(re.compile(f"^{number} /"))
    page.wait_for_function(f"{PLOT}?.layout")


def open_file(page, content):
    file = {"name": "deck.json", "mimeType": "application/json", "buffer": content}
    page.get_by_label("A deck's file").set_input_files(file)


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
    for number in range(3, 16):
        page.keyboard.press("PageDown" if number % 2 else "ArrowRight")
        await_slide(page, number)
        assert page.evaluate(FITS) and words_in_view(page) <= 72, number
    expect(notes.get_by_text("The answer is aliasing")).to_be_attached()
    expect(page.get_by_text("The answer is aliasing")).to_have_count(0)
    assert link(page) == {"deck": "lecture", "slide": "15"}
    page.keyboard.press("q")
    expect(page.get_by_alt_text(re.compile("QR code of .*practice.puzzle=3"))).to_be_visible()
    expect(page.get_by_text("Phones cannot reach localhost")).to_be_visible()
    for _ in range(13):
        page.keyboard.press("PageUp")
    expect(sentence).to_contain_text("With 8 waves")
    page.keyboard.press("Escape")
    expect(page.get_by_role("heading", name="are off at the marker")).to_be_visible()
    assert "deck" not in link(page)


def test_a_deck_is_made_edited_saved_and_sent_as_a_link(page, window, app):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    visit(page, f"{app}/?sigma=0.31&resolution=5")
    page.get_by_role("button", name="Add to deck").click()
    switch_to(page, "Admissibility")
    page.get_by_role("button", name="Add to deck").click()
    page.get_by_role("button", name="Deck (2)").click()
    page.get_by_label("Title of slide 2").fill("<b>Second</b>")
    page.get_by_label("Notes of slide 2").fill("For my eyes")
    page.get_by_label("Move slide 2 up").click()
    page.get_by_label("Remove slide 2").click()
    page.get_by_role("dialog").get_by_role("button", name="Undo").click()
    both = ["<b>Second</b>", "Carr-Madan and FRFT are off at the marker"]
    assert titles(page) == both
    with page.expect_download() as started:
        page.get_by_role("button", name="Save", exact=True).click()
    saved = json.loads(started.value.path().read_text("utf-8"))
    assert saved == json.loads(page.evaluate("localStorage['vg-deck']"))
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


def test_a_saved_deck_opens_and_becomes_a_file_that_works_offline_and_prints(page, app, tmp_path):
    visit(page, f"{app}/admissibility")
    page.get_by_role("button", name="Decks").click()
    open_file(page, SAVED.read_bytes())
    slides = json.loads(SAVED.read_text("utf-8"))["slides"]
    expect(page.get_by_label("Title of slide 3")).to_be_visible()
    assert titles(page) == [slide["title"] for slide in slides]
    with page.expect_download() as started:
        page.get_by_role("button", name="HTML file").click()
    started.value.save_as(file := tmp_path / "deck.html")
    page.context.set_offline(True)
    page.goto(file.as_uri())
    await_slide(page, 1)
    expect(page.locator(".vg-player h1")).to_have_text(slides[0]["title"])
    assert page.evaluate(f"{PLOT}.layout.scene.camera.eye") == {"x": 1.5, "y": -1.2, "z": 0.9}
    expect(page.locator(".vg-contract")).to_contain_text("39.70539")
    slider(page, "σ").press("Home")
    expect(page.locator(".vg-contract")).not_to_contain_text("39.70539")
    for number in (2, 3):
        page.keyboard.press("PageDown")
        await_slide(page, number)
    expect(page.locator(".vg-sentence")).to_contain_text("not discounted")
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf())) == 3
    expect(page.locator(".vg-handout p").first).to_have_text(slides[0]["notes"])
