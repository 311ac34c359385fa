"""The page itself: its controls, and where its picture and words stand."""

import streamlit as st

from vgdash.pages.practice import feedback, picture
from vgdash.pages.practice.faults import FAULTS
from vgdash.pages.practice.puzzles import puzzle
from vgdash.pages.practice.settings import UNTRIED, Practice
from vgdash.ui import components, controls, guided, page, state

_QUESTION = "What is wrong with this pricer?"


def show() -> None:
    shared = state.scenario().seen_as(Practice)
    (given, answers), view = puzzle(shared.puzzle), picture.picture(shared)
    is_answered, fault = shared.puzzle_answer in FAULTS, FAULTS[given.slip]
    with page.line("puzzle"):
        page.heading(_QUESTION)
        controls.box(Practice.puzzle)
        is_right = shared.puzzle_answer == given.slip if is_answered else None
        components.score(shared.puzzle, is_right, f"<h1>{_QUESTION}</h1>{picture.SHEET}")
    page.text(view, "contract")
    guided.figure(view, height=0.32, above_on_a_phone="experiments")

    with st.container(horizontal=True, vertical_alignment="center", key="experiments"):
        for choice in (Practice.puzzle_n, Practice.puzzle_eta, Practice.puzzle_maturity):
            controls.buttons(choice)
        for switch in (Practice.puzzle_no_rate, Practice.puzzle_no_dividend, Practice.puzzle_no_skew):
            controls.control(switch)
        st.button("Put back", on_click=state.update, args=(UNTRIED,))

    if not is_answered:
        titles = Practice.puzzle_answer.options
        chosen = st.pills("What is wrong?", answers, format_func=titles.__getitem__, key=f"answer {shared.puzzle}")
        commit = {Practice.puzzle_answer.name: chosen}
        st.button("Commit to this answer", type="primary", disabled=not chosen, on_click=state.update, args=(commit,))
    else:
        for paragraph in feedback.verdict(given, shared.puzzle_answer):
            page.say(paragraph)
        with page.line("cure"):
            page.text(view, "cure")
            if fault.mend:
                controls.menu(Practice.puzzle_mend, label="collapsed")
        with page.line("onwards"):
            if shared.puzzle < Practice.puzzle.high:
                st.button("Next puzzle", type="primary", on_click=state.update, args=({"puzzle": shared.puzzle + 1},))
            if fault.lesson:
                page.place_button("lessons", fault.lesson, "The lesson: {title}")
            else:
                page.place_button("start", "formula", "The formula, term by term")

    st.expander("Symptom, test and cure").html(picture.SHEET)
    st.sidebar.html(picture.SYMPTOMS)
