"""Start: Fourier option pricing from zero, one idea a step."""

import streamlit as st

from vgdash.lessons import start
from vgdash.settings.scenario import Scenario
from vgdash.ui import controls, guided, page, sidebar, state

shared = state.scenario()
chapter = start.CHAPTERS[shared.step]
sidebar.contents(Scenario.step, {key: f"{n} {one.title}" for n, (key, one) in enumerate(start.CHAPTERS.items(), 1)})
with controls.row():
    st.markdown("**Fourier pricing from zero**", width="content")
    controls.buttons(Scenario.step, {key: str(number) for number, key in enumerate(start.CHAPTERS, 1)})
page.heading(chapter.title)
page.say(chapter.before)
view = start.picture(shared)
if view.texts:
    page.place("formula")
    with st.container(horizontal=True, key="beside_code"):
        guided.figure(view, start.knob(shared), height=0.33)
        page.place("code")
else:
    guided.figure(view, start.knob(shared), height=0.55)
page.say(chapter.after)

with st.container(horizontal=True, vertical_alignment="center", key="onwards"):
    if not guided.back_and_next(Scenario.step, {key: one.title for key, one in start.CHAPTERS.items()}):
        page.open_button("compare", start.own_scenario(shared), "On to Compare")
        st.page_link(page.at("lessons"), label="Or take the lessons →")
if chapter.more:
    with st.expander("More on this step"):
        page.say(chapter.more)
