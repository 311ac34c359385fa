"""The sidebar. The shared scenario's controls stand in it only on the pages that draw that scenario."""

from collections.abc import Callable, Mapping

import streamlit as st

from vgdash.pages import PAGES
from vgdash.scenario.kinds import Choice
from vgdash.scenario.models import MODEL
from vgdash.scenario.presets import PRESETS
from vgdash.scenario.shared import MARKET, Scenario
from vgdash.scenario.terms import LETTERS, QUOTES
from vgdash.text import glossary
from vgdash.text.listings import scripts
from vgdash.ui import components, controls, page, state


def draw() -> None:
    current = PAGES[state.visit().page]
    scenario = state.scenario().seen_as(current.settings)
    with st.sidebar:
        with st.container(key="sliders"):
            if current.shared:
                _model_menu(scenario)
                components.sliders()
        with st.container(horizontal=True, gap="xsmall", key="tools"):
            components.link_tools()
            st.button("Reset", on_click=state.reset, help="Put every setting back to its default.")
        components.deck_tools()
        controls.control(Scenario.present)
        if current.shared:
            _settings(scenario)
        if words := controls.folder("Glossary"):
            words.html(glossary.as_list())
    if current.shared and current.code:
        offer_code(scenario, current.code)


def contents(setting: Choice, titles: Mapping[str, str], **also: str) -> None:
    """List a page's steps, lessons or figures in the sidebar. A press opens one, and makes the changes in `also`."""
    with st.sidebar.container(key="contents", gap=None):
        for key, title in titles.items():
            mark = "open" if key == state.scenario().value(setting.name) else "entry"
            change = {setting.name: key, **also}
            st.button(title, key=f"{mark}_{key}", type="tertiary", on_click=state.update, args=(change,))


def _model_menu(scenario: Scenario) -> None:
    controls.menu(MODEL, label="collapsed")
    with st.container(key="slot_source"):  # always there, so that the sliders keep their place
        if source := scenario.model.source:
            st.caption(f"Default values: {source}")


def _settings(scenario: Scenario) -> None:
    controls.action_menu(
        "Preset", PRESETS, lambda name: state.take_prices_from(PRESETS[name]), placeholder="Presets", key="preset"
    )
    if market := controls.folder("Market"):
        with market:
            controls.buttons(Scenario.kind)
            for number in MARKET:
                controls.control(number)
    for terms in (QUOTES, LETTERS):
        if scenario.offers(terms.settings[0].name) and (boxes := controls.folder(terms.title)):
            with boxes, st.container(key=f"settled_{terms.settings[0].name}"):
                controls.term_boxes(terms)
    if "alpha" not in PAGES[state.visit().page].unused and (grids := controls.folder("Grids: n, η and rule")):
        with grids:
            controls.control(Scenario.settings_of)
            for setting in scenario.grid_controls(scenario.settings_of):
                controls.control(setting)


def offer_code(scenario: Scenario, code: Callable[[Scenario], Mapping[str, str]] = scripts) -> None:
    st.sidebar.button("Show the code", width="stretch", on_click=lambda: st.session_state.update(code_open=True))
    # The dialog is drawn on every run until it is dismissed, so a late slider message cannot close it.
    if st.session_state.get("code_open"):
        _show_code(code(scenario))


@st.dialog("This scenario as code", width="large", on_dismiss=lambda: st.session_state.update(code_open=False))
def _show_code(titled: Mapping[str, str]) -> None:
    page.code_tabs(titled)
