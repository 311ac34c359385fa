"""The page itself: its controls, and where its picture and words stand."""

import streamlit as st

from vgdash.pages.lessons import picture
from vgdash.pages.lessons.settings import LESSONS, Lessons
from vgdash.ui import controls, guided, page, sidebar, state


def show() -> None:
    shared = state.scenario().seen_as(Lessons)
    lesson, knob, scenario, _ = picture.opened(shared)
    titles = {key: f"{number} {one.title}" for number, (key, one) in enumerate(LESSONS.items(), 1)}
    sidebar.contents(Lessons.lesson, titles)
    with controls.row():
        controls.buttons(Lessons.lesson, titles)
    page.heading(lesson.question, picture.terms(scenario))

    guesses = {guess.answer: guess for guess in lesson.guesses}
    seen: set[str] = st.session_state.setdefault("lessons_seen", set())  # those whose guess was made or skipped
    with page.line("guess"):
        answer = st.pills("Your guess", list(guesses), key=f"guess {shared.lesson}", label_visibility="collapsed")
        if answer or shared.is_tried:
            seen.add(shared.lesson)
        if answer:
            page.say(f"**{'Right.' if guesses[answer].right else 'Not so.'}** {guesses[answer].reply}")
        elif shared.lesson not in seen:
            st.button("Skip the guess", type="tertiary", on_click=seen.add, args=(shared.lesson,))

    if shared.lesson not in seen:
        state.visit().hidden_sliders = (knob.name,)  # which would give the answer away
        with st.container(key="guided"):
            page.show(picture.symptom(shared), height=0.6, above=("", "guided"), unlinked={"question": True})
    else:
        if shared.question:  # which came with the link of a slide
            state.update({"question": False})
        view = picture.picture(state.scenario())
        guided.figure(view, height=0.55, above="onwards_in_line")
        page.say(lesson.gist)
        page.say(f"**The cure:** {lesson.cure.advice}")
        with page.line("onwards"):
            # The cure may be a move of the slider, so the slider goes back to its start.
            switch = {Lessons.cured.name: not shared.cured, Lessons.lesson_value.name: None}
            st.button("Undo the cure" if shared.cured else "Apply the cure", on_click=state.update, args=(switch,))
            if not guided.back_and_next(Lessons.lesson):
                st.page_link(page.at("practice"), label="On to Practice →")
            page.open_button("compare", lesson.in_compare(scenario), primary=False)
        with st.expander("Why, in full"):
            page.text(view, "explanation")
            page.text(view, "carried")
        sidebar.offer_code(lesson.in_compare(scenario))
