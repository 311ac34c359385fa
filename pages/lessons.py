"""Lessons: a question, one control, the error against the truth, the reason and the cure."""

import streamlit as st

from vgdash.lessons import LESSONS, picture
from vgdash.settings.scenario import PARAMETERS, Scenario
from vgdash.text import captions
from vgdash.ui import components, controls, page, state

shared = state.scenario()
lesson, scenario = picture.chosen(shared)
control = lesson.control
with controls.row():
    controls.buttons(Scenario.lesson, {key: f"{n} {one.title}" for n, (key, one) in enumerate(LESSONS.items(), 1)})
page.heading(lesson.question, scenario)

position = control.position(scenario)
if shared.lesson_value not in (None, position):
    st.warning(
        f"**lesson_value** = `{shared.lesson_value:g}` is outside this lesson's {control.symbol}, from "
        f"{control.low:.3g} to {control.high:.3g}, so it is back at its start."
    )
name = Scenario.lesson_value.name
slider = components.Slider(name, control.symbol, control.label, "", position, control.low, control.high, control.log)
view = picture.picture(shared)
page.show(view, follows=[slider], height=0.45)
page.text(view, "explanation")
with st.container(horizontal=True, vertical_alignment="center"):
    page.text(view, "cure")
    page.open_button("compare", scenario)
fixed = captions.parameters(scenario, (name for name in PARAMETERS if name not in control.settings))
st.caption(f"This lesson has its own {fixed}. The sidebar does not change it.")
