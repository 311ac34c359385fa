"""Lessons: a question, one control, the error against the truth, the reason and the cure."""

import streamlit as st

from vgdash.lessons import LESSONS, picture
from vgdash.settings.scenario import PARAMETERS, Scenario
from vgdash.text import explain
from vgdash.ui import components, controls, page, state

controls.buttons(Scenario.lesson, {key: f"{n} {one.title}" for n, (key, one) in enumerate(LESSONS.items(), 1)})
lesson, value = LESSONS[state.scenario().lesson], state.scenario().lesson_value
control = lesson.control
page.heading(lesson.question)

if value is not None and not control.low <= value <= control.high:
    limits = f"from {control.low:.3g} to {control.high:.3g}"
    st.warning(
        f"**lesson_value** = `{value:g}` is outside this lesson's {control.symbol}, {limits}, so it is back at its "
        "start."
    )
    value = None
scenario = lesson.at(value)
position = control.position(scenario)
slider = components.Slider(
    "lesson_value", control.symbol, control.label, "", position, control.low, control.high, control.log
)
with st.container(horizontal=True, vertical_alignment="center", wrap=False):
    components.sliders("lesson", [slider])
    fixed = explain.parameters(scenario, (name for name in (*PARAMETERS, "spot") if name not in control.settings))
    st.markdown(f":small[This lesson has its own {fixed}. The sidebar does not change it.]", width="stretch")

page.show(picture.experiment(lesson, scenario), height=0.47, scenario=scenario)
st.markdown(lesson.explanation(scenario))
with st.container(horizontal=True, vertical_alignment="center", wrap=False):
    st.markdown(f"**The cure.** {lesson.conclusion(scenario)}", width="stretch")
    page.open_button("compare", scenario)
