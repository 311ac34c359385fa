"""The parts that every page is made of."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from time import perf_counter

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vgdash.drawing.packing import pack, texts
from vgdash.drawing.view import View
from vgdash.pages import HOME, PAGES
from vgdash.paths import APP
from vgdash.scenario.kinds import Choice, Value
from vgdash.scenario.shared import SETTINGS, Scenario
from vgdash.text import glossary
from vgdash.text.captions import contract
from vgdash.text.wording import to_html
from vgdash.ui import components, state

QUIET_SECONDS = 0.25


def at(address: str) -> st.Page:
    """Return the page at an address."""
    return st.Page(
        APP / "pages" / f"{address}.py", title=PAGES[address].title, url_path=address, default=address == HOME
    )


def heading(question: str, terms: Scenario | str | None = None) -> None:
    """Show the page's question, and beside it a scenario's contract, or other `terms` in Markdown."""
    beside = _live("contract", to_html(contract(terms) if isinstance(terms, Scenario) else terms)) if terms else ""
    st.html(f'<div class="vg-heading"><h1 class="vg-question">{question}</h1>{beside}</div>')


def finding(view: View) -> None:
    """Head the page with a view's sentence, and its contract. Both follow a drag."""
    written = texts(view, state.scenario())
    title = f'<h1 class="vg-question vg-sentence" data-live="sentence">{written["sentence"]}</h1>'
    st.html(f'<div class="vg-heading">{title}{_live("contract", written["contract"])}</div>')


def _live(name: str, html: str) -> str:
    return f'<div class="vg-{name}" data-live="{name}">{html}</div>'


def text(view: View, name: str) -> None:
    """Show one of a view's texts, which follows a drag as its chart does."""
    st.html(_live(name, view.texts[name]))


def place(name: str) -> None:
    """Leave a place for the browser to write one of a view's texts in. Streamlit would strip it of its MathML."""
    st.html(_live(name, ""))


def say(sentences: str) -> None:
    """Show a short paragraph in Markdown."""
    st.html(f'<div class="vg-say">{to_html(sentences)}</div>')


def fold(label: str, markdown: str) -> None:
    """Show longer text, with formulas, that opens on request. It is the app's own, never a visitor's.

    The scenario's generating function stands in place of `<the model>`.
    """
    model = state.scenario().model
    formula = f"Under {model.label}, $M(p) = E[(S_T/F)^p]$ has the logarithm\n\n$$\n{model.formula}\n$$"
    markdown = markdown.replace("<the model>", formula)
    st.expander(label).markdown(glossary.marked(markdown), unsafe_allow_html=True)


def code_tabs(scripts: Mapping[str, str]) -> None:
    """Show some scripts, each in a tab under its name."""
    for tab, script in zip(st.tabs(list(scripts)), scripts.values(), strict=True):
        tab.code(script, wrap_lines=True)


def settled(key: str) -> DeltaGenerator:
    """Return a container for what depends on the sliders but waits for their release. It is dimmed during a drag."""
    return st.container(key=f"settled_{key}", width="content")


def line(key: str) -> DeltaGenerator:
    """Return a container for a line of words and buttons. With the key "settled" it is dimmed during a drag."""
    return st.container(horizontal=True, vertical_alignment="center", key=f"{key}_in_line")


def show(
    view: View,
    *,
    height: float | None = None,
    above: tuple[str, str] = ("", ""),
    note: str | None = None,
    held: Mapping[str, Value] = {},
    unlinked: Mapping[str, Value] = {},
    lead: str = "",
) -> None:
    """Show a view's sentence, its text named `lead` if any, and its chart, which follows the page's sliders.

    The chart fills the rest of the window, or `height` times the window. Downloads name the parameters, or carry
    `note` instead. The frames of a drag get the values in `held` in place of the scenario's. Frames, slides and
    offline files all get those in `unlinked`, which stand for what the page draws from and its link does not hold.
    `above` names the last container that the chart must leave in view: on a wide screen, and on a phone.
    """
    with st.container(key="shown"):
        st.html(_live("sentence", to_html(view.sentence)))
        if lead:
            st.html(_live(lead, view.texts.get(lead, "")))
        components.chart(pack(view, state.scenario(), note), height, held, unlinked, above)


def chart(view: View, *, more: str = "details", above: str = "", held: Mapping[str, Value] = {}) -> None:
    """Show the chart of a view whose `finding` heads the page, and beneath it the view's text named `more`.

    If that is given a key as `above`, the chart leaves it in view on a wide screen. `held` is as in `show`.
    """
    components.chart(pack(view, state.scenario()), height=None, held=held, unlinked={}, above=(above, ""))
    if more in view.texts:  # which a drag may leave out
        with st.container(key=above or None):
            text(view, more)


@contextmanager
def progress(key: str = "chart") -> Iterator[Callable[[float, str], None]]:
    """A function to report progress to. A bar appears, over the page, once the work has taken a while."""
    slot, start = st.container(key=f"progress_{key}").empty(), perf_counter()

    def report(share: float, text: str) -> None:
        if perf_counter() - start > QUIET_SECONDS:
            slot.progress(share, text)

    yield report
    slot.empty()


def open_button(address: str, scenario: Scenario, label: str = "", *, primary: bool = True) -> None:
    """Show a button that makes `scenario` the shared one, and goes to a page."""
    if st.button(label or f"Open in {PAGES[address].title}", type="primary" if primary else "secondary"):
        state.replace(scenario)
        st.switch_page(at(address))


def place_button(address: str, key: str, label: str) -> None:
    """Show a button that goes to a place on another page, such as one lesson. `label` may hold the place's {title}."""
    setting = SETTINGS[PAGES[address].place]
    assert isinstance(setting, Choice), f"The places of {address} have no titles"
    if st.button(label.format(title=setting.options[key]), on_click=state.update, args=({setting.name: key},)):
        st.switch_page(at(address))


def apologise(_: Exception) -> bool:
    """Stand in for a traceback, which still goes to the server's log."""
    st.error("This view could not be drawn. Move a slider, or press Reset. The server's log has the details.")
    return True
