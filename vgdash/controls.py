"""Streamlit widgets that show a setting of the scenario, and change it."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from vgdash import state
from vgdash.fields import FIELDS
from vgdash.parsing import Choice, Number


def _bind(name: str, shown: Any, read: Callable[[Any], Any] = lambda value: value) -> dict[str, Any]:
    """The arguments that tie a widget to a setting. The scenario, not the widget, holds the truth."""
    key = f"control_{name}"
    if key not in st.session_state or st.session_state[key] != shown:
        st.session_state[key] = shown
    return {"key": key, "on_change": lambda: state.update({name: read(st.session_state[key])})}


def _choice(name: str) -> Choice:
    field = FIELDS[name]
    assert isinstance(field, Choice)
    return field


def control(name: str, **options: Any) -> None:
    """The usual widget for a setting: a number box, a drop-down list or a switch."""
    field, value = FIELDS[name], state.scenario()[name]
    options = {"help": field.help or None, **options}
    if isinstance(field, Number):
        options |= {"step": 1} if field.whole else {"step": 0.01, "format": "%g"}
        options |= {"value": None} if field.default is None else {}
        shown = value if field.whole or value is None else float(value)
        st.number_input(field.label, **_bind(name, shown), **options)
    elif isinstance(field, Choice):
        options = {"format_func": field.options.get, **options}
        st.selectbox(field.label, list(field.options), **_bind(name, value), **options)
    else:
        st.toggle(field.label, **_bind(name, value), **options)


def labelled(name: str) -> None:
    """A drop-down list with its label beside it, to save a line."""
    st.markdown(FIELDS[name].label, width="content")
    control(name, label_visibility="collapsed")


def buttons(name: str) -> None:
    """A choice as a row of buttons."""
    field = _choice(name)
    st.segmented_control(
        field.label,
        list(field.options),
        format_func=field.options.__getitem__,
        required=True,
        label_visibility="collapsed",
        **_bind(name, state.scenario()[name]),
    )


def tabs(name: str) -> tuple[str, Any]:
    """A choice as tabs. Returns the open one's key and its container, so that no other is computed."""
    options, current = _choice(name).options, state.scenario()[name]
    keys = {label: key for key, label in options.items()}
    containers = st.tabs(list(keys), **_bind(name, options[current], keys.get))
    return current, containers[list(options).index(current)]


def row() -> Any:
    """A container for a line of controls."""
    return st.container(horizontal=True, vertical_alignment="center")
