"""The parts of a page that guides its reader: a figure with one slider of its own, and the way to the next."""

import streamlit as st

from vgdash.drawing.view import View
from vgdash.scenario.kinds import Choice
from vgdash.scenario.knobs import Knob
from vgdash.ui import page, state


def figure(view: View, knob: Knob, height: float, above: str = "", above_on_a_phone: str = "guided") -> None:
    """Show the chart, its slider right beneath, and then its sentence. `page.show` explains the sizes."""
    control, name = knob.control, knob.name
    if (given := state.scenario().value(name)) not in (None, knob.value):
        st.warning(
            f"**{name}** = `{given}` is not one of this slider's values, from {control.low:.3g} to {control.high:.3g}, "
            "so it is back at its start."
        )
    with st.container(key="guided"):
        page.show(view, follows=[knob.slider], height=height, above=(above, above_on_a_phone))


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
