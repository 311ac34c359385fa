"""Practice: find what is wrong with a pricer by experiment, commit to an answer, and cure it."""

import streamlit as st

from vgdash.lessons import LESSONS
from vgdash.lessons.practice import feedback, picture
from vgdash.lessons.practice.faults import FAULTS
from vgdash.lessons.practice.puzzles import puzzle
from vgdash.settings.scenario import EXPERIMENTS, Scenario
from vgdash.ui import components, controls, guided, page, state

shared = state.scenario()
(given, answers), view = puzzle(shared.puzzle), picture.picture(shared)
is_answered, fault = shared.puzzle_answer in FAULTS, FAULTS[given.slip]
with st.container(horizontal=True, vertical_alignment="center", key="puzzle"):
    page.heading("What is wrong with this pricer?")
    controls.box(Scenario.puzzle)
    components.score(shared.puzzle, shared.puzzle_answer == given.slip if is_answered else None, picture.SHEET)
page.text(view, "contract")
guided.figure(view, picture.attempt(shared).knob, height=0.32)

with st.container(horizontal=True, vertical_alignment="center", key="experiments"):
    for choice in (Scenario.puzzle_n, Scenario.puzzle_eta, Scenario.puzzle_maturity):
        controls.buttons(choice)
    for switch in (Scenario.puzzle_no_rate, Scenario.puzzle_no_dividend, Scenario.puzzle_no_skew):
        controls.control(switch)
    st.button("Put back", on_click=state.update, args=({one.name: one.default for one in EXPERIMENTS},))

if not is_answered:
    titles = {name: FAULTS[name].title for name in answers}
    chosen = st.pills("What is wrong?", answers, format_func=titles.__getitem__, key=f"answer {shared.puzzle}")
    commit = {Scenario.puzzle_answer.name: chosen}
    st.button("Commit to this answer", type="primary", disabled=not chosen, on_click=state.update, args=(commit,))
else:
    for paragraph in feedback.verdict(given, shared.puzzle_answer):
        page.say(paragraph)
    with st.container(horizontal=True, vertical_alignment="center", key="cure"):
        page.text(view, "cure")
        if fault.mend:
            mends = {name: one.mend for name, one in FAULTS.items() if one.mend}
            controls.menu(Scenario.puzzle_mend, {"none": "Leave the code as it is", **mends}, label="collapsed")
    with st.container(horizontal=True, vertical_alignment="center", key="onwards"):
        if shared.puzzle < Scenario.puzzle.high:
            st.button("Next puzzle", type="primary", on_click=state.update, args=({"puzzle": shared.puzzle + 1},))
        if st.button(f"The lesson: {LESSONS[fault.lesson].title}" if fault.lesson else "The formula, term by term"):
            state.update({"lesson": fault.lesson} if fault.lesson else {"step": "formula"})
            st.switch_page(page.at("lessons" if fault.lesson else "start"))

st.expander("Symptom, test and cure").html(picture.SHEET)
st.sidebar.html(picture.SYMPTOMS)
