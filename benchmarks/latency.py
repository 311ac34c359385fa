"""In Chromium, the time from a slider event to the new data in the chart, on every page that has one."""

import sys
from pathlib import Path

import numpy as np
from playwright.sync_api import Page, sync_playwright

from tests.driver import PLOT, launch, serve, settle, visit
from vgcore.arrays import Array
from vgdash.settings.kinds import Choice
from vgdash.settings.scenario import SETTINGS

SCRIPT = Path(__file__).with_suffix(".js").read_text()
MOVES = 7


def _links() -> list[tuple[str, str]]:
    """Every chart that follows a slider, with that slider's symbol. Paper and Fit follow none."""
    links = [("/", "σ"), ("/", "α"), ("/", "θ"), ("/?view=cause", "σ"), ("/admissibility?map_error=1", "σ")]
    for address in ("admissibility", "singularities", "convergence", "what_if"):
        tabs = SETTINGS[f"{address}_tab"]
        assert isinstance(tabs, Choice)
        links += [(f"/{address}?{address}_tab={tab}", "σ") for tab in tabs.options]
    return [*links, ("/lessons", "α")]


def _moves(page: Page, symbol: str, mode: str) -> Array:
    """Median milliseconds to the data, for Plotly to rebuild, and to draw. No value is visited twice."""
    times = []
    for _ in range(MOVES):
        times.append(page.evaluate(SCRIPT, {"symbol": symbol, "direction": -1, "mode": mode}))
        settle(page)
    page.evaluate("window.dispatchEvent(new PointerEvent('pointerup'))")
    page.wait_for_timeout(1500)
    return np.median(times[1:], axis=0)


def _baseline(page: Page) -> float:
    with serve(sys.executable, "-m", "streamlit", "run", "benchmarks/baseline_app.py") as (address, *_):
        page.goto(address)
        page.wait_for_function(f"{PLOT}?._fullLayout", timeout=120_000)
        times = []
        for _ in range(3):
            page.wait_for_timeout(3000)
            page.evaluate(SCRIPT, {"symbol": "σ", "direction": -1, "mode": "baseline"})
            page.keyboard.press("ArrowLeft")
            times.append(page.evaluate("window.moveTimed"))
    return float(np.median(times))


def main() -> None:
    with sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        print(f"{'milliseconds':54}{'to the data':>22}{'Plotly':>8}{'draw':>7}\n{'':54}{'dragging':>12}{'settled':>10}")
        dragging = []
        with serve() as (address, *_):
            for link, symbol in _links():
                visit(page, address + link)
                drag, settled = (_moves(page, symbol, mode) for mode in ("drag", "key"))
                print(
                    f"{link + ' ' + symbol:54}{drag[0]:12.0f}{settled[0]:10.0f}{drag[1]:8.0f}{drag[2]:7.0f}", flush=True
                )
                dragging.append(drag[0] + drag[1])
        baseline = _baseline(page)
    print(f"\nAn FFT a cell with st.plotly_chart takes {baseline:.0f} ms to get new data into its chart.")
    print(
        f"Dragging σ on Compare, Plotly's rebuild included, is {baseline / dragging[0]:.1f} times as quick (at least "
        "10)."
    )
