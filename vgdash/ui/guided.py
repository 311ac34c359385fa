"""The parts of a page that guides its reader: a figure with one slider of its own, and the way to the next."""

import streamlit as st

from vgdash.drawing.view import View
from vgdash.scenario.kinds import Choice
from vgdash.ui import components, page, state


def figure(view: View, height: float, above: str = "", above_on_a_phone: str = "guided") -> None:
    """Show the chart, its slider right beneath, and then its sentence. `page.show` explains the sizes."""
    (knob,) = components.page_sliders()
    if (given := state.scenario().value(knob.name)) not in (None, knob.value):
        st.warning(
            f"**{knob.name}** = `{given}` is not one of this slider's values, from {knob.low:.3g} to {knob.high:.3g}, "
            "so it is back at its start."
        )
    with st.container(key="guided"):
        page.show(view, height=height, above=(above, above_on_a_phone))


def back_and_next(setting: Choice) -> bool:
    """Show buttons to the neighbouring options. Returns whether there is a next one."""
    keys = list(setting.options)
    index = keys.index(str(state.scenario().value(setting.name)))
    if index > 0:
        st.button("Back", on_click=state.update, args=({setting.name: keys[index - 1]},))
    if has_next := index + 1 < len(keys):
        key = keys[index + 1]
        st.button(f"Next: {setting.options[key]}", type="primary", on_click=state.update, args=({setting.name: key},))
    return has_next
