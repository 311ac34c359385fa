"""The parts that every page is made of."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from time import perf_counter

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vgdash.settings.scenario import Scenario
from vgdash.text.captions import contract
from vgdash.text.wording import to_html
from vgdash.ui import components, navigation, state
from vgdash.ui.components import Slider
from vgdash.views import View
from vgdash.views.packing import pack

QUIET_SECONDS = 0.25


def heading(question: str, scenario: Scenario | None = None) -> None:
    """The page's question, and beside it the contract of `scenario`."""
    terms = _live("contract", to_html(contract(scenario))) if scenario else ""
    st.html(f'<div class="vg-heading"><h1 class="vg-question">{question}</h1>{terms}</div>')


def _live(name: str, html: str) -> str:
    return f'<div class="vg-{name}" data-live="{name}">{html}</div>'


def text(view: View, name: str) -> None:
    """One of a view's texts, which follows a drag as its chart does."""
    st.html(_live(name, view.texts[name]))


def settled(key: str) -> DeltaGenerator:
    """A container for what depends on the sliders but waits for their release. It is dimmed during a drag."""
    return st.container(key=f"settled_{key}", width="content")


def show(view: View, *, follows: Sequence[Slider] = (), height: float | None = None, note: str | None = None) -> None:
    """A view's sentence and its chart, which `follows` some sliders while they move.

    The chart fills the rest of the window, or `height` times the window. Downloads name the parameters, or carry
    `note` instead.
    """
    with st.container(key="shown"):
        st.html(_live("sentence", to_html(view.sentence)))
        components.chart(pack(view, state.scenario(), note), state.visit(), follows, height)


@contextmanager
def progress() -> Iterator[Callable[[float, str], None]]:
    """A function to report progress to. A bar appears, over the page, once the work has taken a while."""
    slot, start = st.container(key="progress").empty(), perf_counter()

    def report(share: float, text: str) -> None:
        if perf_counter() - start > QUIET_SECONDS:
            slot.progress(share, text)

    yield report
    slot.empty()


def open_button(address: str, scenario: Scenario) -> None:
    """A button that makes `scenario` the shared one, and goes to a page."""
    if st.button(f"Open in {navigation.TITLES[address]}", type="primary"):
        state.replace(scenario)
        st.switch_page(navigation.page(address))


def apologise(_: Exception) -> bool:
    """Stand in for a traceback, which still goes to the server's log."""
    st.error("This view could not be drawn. Move a slider, or press Reset. The server's log has the details.")
    return True
