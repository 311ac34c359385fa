"""The parts that every page is made of."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter

import streamlit as st

from vgdash.settings.scenario import Scenario
from vgdash.text.explain import caption
from vgdash.ui import components, navigation, state
from vgdash.views import View

QUIET_SECONDS = 0.25


def heading(question: str) -> None:
    st.html(f'<h1 class="vg-question">{question}</h1>')


def show(
    view: View,
    *,
    height: float | None = None,
    scenario: Scenario | None = None,
    note: str | None = None,
    more: str = "",
) -> None:
    """A view's sentence, with any `more` after it, and its chart.

    The chart fills the rest of the window, or `height` times the window. Downloads name the parameters of
    `scenario`, which is the shared one unless given, or carry `note` instead.
    """
    with st.container(key=f"sentence_{view.name}"):
        st.markdown(f"{view.sentence} {more}")
    components.chart(view, note or caption(scenario or state.scenario()), height)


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
