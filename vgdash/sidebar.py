"""The sidebar of every page: six sliders, tools for a meeting, and the folded market and grid settings."""

from typing import Any

import streamlit as st

from vgdash import components, controls, state
from vgdash.fields import MARKET, METHOD_SETTINGS, PARAMETERS
from vgdash.presets import PRESETS
from vgdash.snippet import snippet


def draw() -> None:
    scenario = state.scenario()
    with st.sidebar:
        sliders = [
            components.Slider(
                name, p.symbol, p.field.label, p.field.help, scenario[name], *scenario.scaled(name, p.slider), p.log
            )
            for name, p in PARAMETERS.items()
        ]
        components.sliders("scenario", sliders)
        with controls.row():
            components.copy_link()
            st.button("Reset", on_click=state.reset, help="Put every setting back to its default.")
        st.selectbox(
            "Preset", list(PRESETS), index=None, placeholder="Presets", label_visibility="collapsed",
            key="preset", on_change=_take_preset,
        )  # fmt: skip
        controls.control("present")
        if market := _folder("Market"):
            with market:
                controls.buttons("kind")
                for name in MARKET:
                    controls.control(name)
        if grids := _folder("Grids: n, η and rule"):
            with grids:
                controls.control("settings_of")
                for name in METHOD_SETTINGS[scenario["settings_of"]].values():
                    if name != "alpha":
                        controls.control(name)
        st.button("Show the code", type="tertiary", on_click=lambda: st.session_state.update(code_open=True))
    # The dialog is drawn on every run until it is dismissed, so a late slider message cannot close it.
    if st.session_state.get("code_open"):
        _show_code()


def _folder(label: str) -> Any:
    """An expander if it is open. What is folded away is not drawn, which keeps a slider's round trip short."""
    was_open = f"{label} was open"  # Streamlit forgets this on a page switch
    folder = st.expander(label, st.session_state.get(was_open, False), key=f"folder {label}", on_change="rerun")
    st.session_state[was_open] = folder.open
    return folder if folder.open else None


def _take_preset() -> None:
    name, st.session_state["preset"] = st.session_state["preset"], None
    if name is not None:
        state.take_prices_from(PRESETS[name])


@st.dialog("This scenario in vgcore", width="large", on_dismiss=lambda: st.session_state.update(code_open=False))
def _show_code() -> None:
    st.code(snippet(state.scenario()), wrap_lines=True)
