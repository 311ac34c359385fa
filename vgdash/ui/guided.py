"""The parts that Start and Lessons share: a figure with one slider of its own, and the way to the next."""

from collections.abc import Mapping

import streamlit as st

from vgdash.lessons.control import Knob
from vgdash.settings.kinds import Choice
from vgdash.ui import page, state
from vgdash.views import View


def figure(view: View, knob: Knob, height: float) -> None:
    """Show the chart, its slider right beneath, and then its sentence. `height` is a share of the window."""
    control, name = knob.control, knob.name
    if (given := state.scenario().value(name)) not in (None, knob.value):
        st.warning(
            f"**{name}** = `{given}` is not one of this slider's values, from {control.low:.3g} to {control.high:.3g}, "
            "so it is back at its start."
        )
    with st.container(key="guided"):
        page.show(view, follows=[knob.slider], height=height)


def back_and_next(setting: Choice, titles: Mapping[str, str]) -> bool:
    """Show buttons to the neighbouring options. Returns whether there is a next one."""
    keys = list(titles)
    index = keys.index(str(state.scenario().value(setting.name)))
    if index > 0:
        st.button("Back", on_click=state.update, args=({setting.name: keys[index - 1]},))
    for key in keys[index + 1 :][:1]:
        st.button(f"Next: {titles[key]}", type="primary", on_click=state.update, args=({setting.name: key},))
    return index + 1 < len(keys)
