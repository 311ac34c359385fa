import csv
import io

import numpy as np
import pytest
from driver import PLOT, SURFACES, launch, move_within, open_offline, slider
from PIL import Image
from playwright.sync_api import expect
from projected import coloured_pixels, screenshot, warm_pixels

from vgcore import GammaMixture, Market, VarianceGamma, price

KEEP_SLIDE = """{
    const write = XMLSerializer.prototype.serializeToString;
    XMLSerializer.prototype.serializeToString = function (node) {
        window.slide = node.textContent;
        return write.call(this, node);
    };
} 0"""


def download(page, kind):
    with page.expect_download() as started:
        page.get_by_role("button", name=kind, exact=True).click()
    return started.value


def exact(sigma, nu, theta):
    return price(VarianceGamma(sigma, nu, theta), Market(100), 90, 1, method=GammaMixture()).price


def test_the_table_the_slide_and_the_link(stroll):
    page = stroll("?sigma=0.31&resolution=9")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    rows = list(csv.DictReader(io.StringIO(download(page, "CSV").path().read_text("utf-8-sig"))))
    assert len(rows) == 4 * 81
    row = rows[2 * 81 + 12]
    assert row["series"] == "Lewis"
    assert float(row["exact"]) == pytest.approx(exact(0.31, float(row["ν"]), float(row["θ"])), abs=1e-11)

    page.evaluate(KEEP_SLIDE)
    picture = np.asarray(Image.open(download(page, "PNG").path()).convert("RGB"), int)
    assert picture.shape == (1080, 1920, 3)
    quarters = [picture[y : y + 400, x : x + 850] for y in (100, 550) for x in (0, 850)]
    assert min(map(coloured_pixels, quarters)) > 30_000
    assert [warm_pixels(quarter) > 10_000 for quarter in quarters] == [True, True, False, False]
    assert picture[-45:-20].min() < 100 and picture[20:60].min() < 100  # the caption and the sentence
    words = page.evaluate("slide")
    assert "Variance Gamma with σ = 0.31" in words and "Carr-Madan: α = 3, n = 4096, η = 0.25, Simpson's rule" in words
    assert "CarrMadan(" not in words

    page.get_by_role("button", name="Copy link").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == page.evaluate("location.href")


def test_a_flat_chart_has_a_slide_and_a_file_that_carries_plotly(stroll, window, app, tmp_path):
    page = stroll("admissibility")
    assert coloured_pixels(np.asarray(Image.open(download(page, "PNG").path()).convert("RGB"), int)) > 300_000
    download(page, "HTML").save_as(file := tmp_path / "map.html")
    for path, column, values in (
        ("convergence?convergence_tab=eta", "panel", {"Simpson", "Trapezoid"}),
        ("what_if?what_if_tab=greeks", "panel", {"Delta", "Gamma"}),
        ("admissibility?admissibility_tab=surface", "your α", {"3"}),
    ):
        move_within(page, f"{app}/{path}")
        table = csv.DictReader(io.StringIO(download(page, "CSV").path().read_text("utf-8-sig")))
        assert {row[column] for row in table} >= values
    open_offline(page := window(), file)
    expect(page.locator(".heatmaplayer image").first).to_be_visible()


def test_the_html_file_moves_offline_and_is_small_enough_to_mail(stroll, window, playwright, tmp_path):
    page = stroll("?sigma=0.31&slider=sigma")
    download(page, "HTML").save_as(file := tmp_path / "chart.html")
    assert file.stat().st_size < 3e6
    open_offline(page := window(), file)
    page.wait_for_function(f"{PLOT}?.layout?.scene4")
    assert not page.evaluate("'Plotly' in window")
    expect(page.get_by_text("σ = 0.31")).to_be_visible()

    slider(page, "σ").press("Home")
    expect(page.get_by_label("σ exact value")).to_have_value("0.01")
    page.wait_for_function(f"Math.abs({SURFACES}[2].customdata[0][0][1] - {exact(0.01, 0.05, -1)}) < 1e-9")
    page.get_by_role("button", name="Play σ").click()
    page.wait_for_function("Number(document.querySelector('input[type=text]').value) > 0.012")
    page.get_by_role("button", name="Pause σ").click()
    sigma = float(page.get_by_label("σ exact value").input_value())
    page.wait_for_function(f"Math.abs({SURFACES}[2].customdata[0][0][1] - {exact(sigma, 0.05, -1)}) < 1e-9")

    with launch(playwright, "--disable-3d-apis") as browser:
        without_webgl = browser.new_page()
        without_webgl.goto(file.as_uri())
        without_webgl.wait_for_function(f"{PLOT}?.layout?.scene4")
        assert coloured_pixels(screenshot(without_webgl)) > 60_000
