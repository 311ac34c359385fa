"""Streamlit widgets that show a setting of the scenario, and change it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Literal, TypedDict

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vgdash.scenario.kinds import AnyNumber, AnySetting, Axis, Choice, MethodChoice, Switch, Value, to_text
from vgdash.scenario.shared import Scenario
from vgdash.scenario.terms import Terms, present_value
from vgdash.ui import state

Visibility = Literal["visible", "collapsed"]
LONGEST_SHOWN = 15  # characters; a longer number, such as a week in years, is shown rounded


class _Binding(TypedDict):
    key: str
    on_change: Callable[[], None]


def show_value(name: str, shown: Value) -> str:
    """Make a setting's widget show this, and return its key. The scenario, not the widget, holds the truth.

    A widget that can go out of sight must get the same as its default. If its menu is closed and opened again at once,
    the browser falls back on that default, and reports it as the visitor's choice.
    """
    key = f"control_{name}"
    if key not in st.session_state or st.session_state[key] != shown:
        st.session_state[key] = shown
    return key


def _bind(setting: AnySetting, shown: Value, read: Callable[[str], object] = lambda value: value) -> _Binding:
    """Return the arguments that tie a widget to a setting."""
    key = show_value(setting.name, shown)

    def take() -> None:
        if st.session_state[key] is not None:  # which a widget reports if it was drawn again while a run was cut short
            state.update({setting.name: read(st.session_state[key])})

    return {"key": key, "on_change": take}


def _value(setting: AnySetting) -> Value:
    return state.scenario().value(setting.name)


def control(setting: AnySetting) -> None:
    """Show the usual widget for a setting: a number box, a drop-down list or a switch."""
    if isinstance(setting, Choice):
        menu(setting)
    elif isinstance(setting, Switch):
        st.toggle(setting.label, bool(_value(setting)), help=setting.help or None, **_bind(setting, _value(setting)))
    elif isinstance(setting, AnyNumber):
        box(setting)


def box(
    setting: AnyNumber, placeholder: str | None = None, *, otherwise: float | None = None, percent: bool = False
) -> None:
    """Show a box for a number, typed in any form. It then shows what was understood, or if it is empty, `otherwise`."""
    value = otherwise if _value(setting) is None else _value(setting)
    text = "" if value is None else f"{100 * float(value):.10g}%" if percent else to_text(value)
    key = show_value(setting.name, text if len(text) <= LONGEST_SHOWN else f"{value:.7g}")
    st.text_input(
        setting.label,
        st.session_state[key],
        help=setting.help or None,
        placeholder=placeholder,
        autocomplete="off",
        key=key,
        on_change=lambda: state.type_in({setting.name: st.session_state[key]}),
    )


def tolerance(usual: float | None) -> None:
    """Show the box for the tolerance that all pages share. It shows `usual` until it is set."""
    with st.container(key="tolerance", width="content"):
        if points := state.scenario().points:
            box(replace(Scenario.tolerance, label="Tolerance, vol points"), otherwise=points)
        else:
            box(Scenario.tolerance, "a cent", otherwise=usual)


def readings(values: Sequence[float], choose: Callable[[float], None], key: str) -> None:
    """Show a button for each number that a text could mean."""
    with st.container(horizontal=True):
        for value in values:
            st.button(f"Use {value:.10g}", key=f"reading {key} {value}", type="primary", on_click=choose, args=(value,))


def term_boxes(terms: Terms) -> None:
    """Show a box for each of some terms, which move the model's parameters.

    They keep what is typed until the model moves, since the way to three new quotes may lead through impossible ones.
    """
    scenario = state.scenario()
    values = {one.name: present_value(scenario, one.name) for one in terms.settings}
    shown = {name: to_text(value).replace("nan", "") for name, value in values.items()}
    has_moved = st.session_state.get(terms.title) != shown
    st.session_state[terms.title] = shown

    def take() -> None:
        texts = {name: st.session_state[f"control_{name}"] for name in shown}
        state.type_in({name: text for name, text in texts.items() if text != shown[name]})

    for one in terms.settings:
        key = show_value(
            one.name, shown[one.name] if has_moved else st.session_state.get(f"control_{one.name}", shown[one.name])
        )
        st.text_input(one.label, st.session_state[key], help=one.help, autocomplete="off", key=key, on_change=take)


def menu(setting: Choice, names: Mapping[str, str] | None = None, *, label: Visibility = "visible") -> None:
    """Show a drop-down list. `names` replaces the options' own."""
    depends = isinstance(setting, Axis | MethodChoice)
    options = [option for option in setting.options if not depends or state.scenario().offers(option)]
    st.selectbox(
        setting.label,
        options,
        options.index(str(_value(setting))),
        format_func=(names or setting.options).__getitem__,
        label_visibility=label,
        **_bind(setting, _value(setting)),
    )


def action_menu(label: str, names: Iterable[str], act: Callable[[str], None], *, placeholder: str, key: str) -> None:
    """Show a drop-down list that acts on the name that is picked, and is then empty again."""

    def take() -> None:
        name, st.session_state[key] = st.session_state[key], None
        if name is not None:
            act(name)

    st.selectbox(label, names, None, placeholder=placeholder, label_visibility="collapsed", key=key, on_change=take)


def labelled(setting: Choice) -> None:
    """Show a drop-down list with its label beside it, to save a line."""
    st.markdown(setting.label, width="content")
    menu(setting, label="collapsed")


def buttons(setting: Choice, names: Mapping[str, str] | None = None) -> None:
    """Show a choice as a row of buttons. `names` replaces the options' own, and its first stands for any left out."""
    names, value = names or setting.options, _value(setting)
    st.segmented_control(
        setting.label,
        list(names),
        format_func=names.__getitem__,
        required=True,
        label_visibility="collapsed",
        **_bind(setting, value if value in names else next(iter(names))),
    )


@contextmanager
def tabs(setting: Choice) -> Iterator[str]:
    """Show a choice as tabs, and write in the open one. Yields its key, so that no other is computed."""
    options, current = setting.options, str(_value(setting))
    keys = {label: key for key, label in options.items()}
    containers = st.tabs(list(keys), **_bind(setting, options[current], keys.get))
    with containers[list(options).index(current)]:
        yield current


def popover(label: str) -> DeltaGenerator | None:
    """Show a popover, and return it if it is open. A widget drawn out of sight would get the wrong value."""
    box = st.popover(label, key=f"popover {label}", on_change="rerun")
    return box if box.open else None


def folder(label: str, name: str = "") -> DeltaGenerator | None:
    """Show an expander, and return it if it is open. Skipping a closed one keeps a slider's round trip short."""
    was_open = f"{name or label} was open"  # Streamlit forgets this on a page switch, and when the label changes
    box = st.expander(label, st.session_state.get(was_open, False), key=f"folder {name or label}", on_change="rerun")
    st.session_state[was_open] = box.open
    return box if box.open else None


def row() -> DeltaGenerator:
    """Return a container for the line of controls above a chart."""
    return st.container(horizontal=True, vertical_alignment="center", key="toolbar")
