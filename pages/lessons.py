"""Lessons: a question, one control, the mechanism beside its symptom, and the cure."""

import streamlit as st

from vgdash.lessons import LESSONS, picture
from vgdash.settings.scenario import Scenario
from vgdash.ui import controls, guided, page, sidebar, state

shared = state.scenario()
lesson, knob, scenario, _ = picture.opened(shared)
titles = {key: f"{number} {one.title}" for number, (key, one) in enumerate(LESSONS.items(), 1)}
sidebar.contents(Scenario.lesson, titles)
with controls.row():
    controls.buttons(Scenario.lesson, titles)
page.heading(lesson.question, picture.terms(scenario))

guesses, seen = {guess.answer: guess for guess in lesson.guesses}, state.visit().lessons_seen
with st.container(horizontal=True, vertical_alignment="center", key="guess"):
    answer = st.pills("Your guess", list(guesses), key=f"guess {shared.lesson}", label_visibility="collapsed")
    if answer or shared.cured or shared.lesson_value is not None:
        seen.add(shared.lesson)
    if answer:
        page.say(f"**{'Right.' if guesses[answer].right else 'Not so.'}** {guesses[answer].reply}")
    elif shared.lesson not in seen:
        st.button("Skip the guess", type="tertiary", on_click=seen.add, args=(shared.lesson,))

if shared.lesson not in seen:
    with st.container(key="guided"):
        page.show(picture.symptom(shared), height=0.6)
else:
    view = picture.picture(shared)
    guided.figure(view, knob, height=0.55)
    page.say(lesson.gist)
    page.say(f"**The cure:** {lesson.cure.advice}")
    with st.container(horizontal=True, vertical_alignment="center", key="onwards"):
        # The cure may be a move of the slider, so the slider goes back to its start.
        switch = {Scenario.cured.name: not shared.cured, Scenario.lesson_value.name: None}
        st.button("Undo the cure" if shared.cured else "Apply the cure", on_click=state.update, args=(switch,))
        if not guided.back_and_next(Scenario.lesson, {key: one.title for key, one in LESSONS.items()}):
            st.page_link(page.at("practice"), label="On to Practice →")
        page.open_button("compare", lesson.in_compare(scenario), primary=False)
    with st.expander("Why, in full"):
        page.text(view, "explanation")
        page.text(view, "carried")
    sidebar.offer_code(lesson.in_compare(scenario))
