"""Lessons: a question, one control, the mechanism beside its symptom, and the cure."""

import streamlit as st

from vgdash.lessons import LESSONS, picture
from vgdash.settings.scenario import Scenario
from vgdash.ui import controls, guided, page, sidebar, state

shared = state.scenario()
lesson, knob, scenario, _ = picture.opened(shared)
with controls.row():
    controls.buttons(Scenario.lesson, {key: f"{n} {one.title}" for n, (key, one) in enumerate(LESSONS.items(), 1)})
page.heading(lesson.question, scenario)

guesses = {guess.answer: guess for guess in lesson.guesses}
with st.container(horizontal=True, vertical_alignment="center", key="guess"):
    if answer := st.pills("Your guess", list(guesses), key=f"guess {shared.lesson}", label_visibility="collapsed"):
        page.say(f"**{'Right.' if guesses[answer].right else 'Not so.'}** {guesses[answer].reply}")
    else:
        st.caption("Guess before you look, if you like.", width="content")

view = picture.picture(shared)
guided.figure(view, knob, height=0.4)
page.text(view, "explanation")

with st.container(horizontal=True, vertical_alignment="center", key="cure"):
    # The cure may be a move of the slider, so the slider goes back to its start.
    switch = {Scenario.cured.name: not shared.cured, Scenario.lesson_value.name: None}
    st.button("Undo the cure" if shared.cured else "Apply the cure", on_click=state.update, args=(switch,))
    page.say(lesson.cure.advice)

with st.container(horizontal=True, key="onwards"):
    guided.back_and_next(Scenario.lesson, {key: one.title for key, one in LESSONS.items()})
    page.open_button("compare", lesson.in_compare(scenario), primary=False)
page.text(view, "carried")
sidebar.offer_code(lesson.in_compare(scenario))
