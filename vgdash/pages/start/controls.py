"""The page itself: its controls, and where its picture and words stand."""

import streamlit as st

from vgdash.pages.start import picture
from vgdash.pages.start.settings import CHAPTERS, Start
from vgdash.ui import controls, guided, page, sidebar, state


def show() -> None:
    shared = state.scenario().seen_as(Start)
    chapter = CHAPTERS[shared.step]
    sidebar.contents(Start.step, {key: f"{n} {one.title}" for n, (key, one) in enumerate(CHAPTERS.items(), 1)})
    with controls.row():
        st.markdown("**Fourier pricing from zero**", width="content")
        controls.buttons(Start.step, {key: str(number) for number, key in enumerate(CHAPTERS, 1)})
    page.heading(chapter.title)
    page.say(chapter.before)
    view = picture.picture(shared)
    if view.texts:
        page.place("formula")
        with st.container(horizontal=True, key="beside_code"):
            guided.figure(view, height=0.33)
            page.place("code")
    else:
        guided.figure(view, height=0.55, above="onwards_in_line")
    page.say(chapter.after)

    with page.line("onwards"):
        if not guided.back_and_next(Start.step):
            page.open_button("compare", picture.own_scenario(shared), "On to Compare")
            st.page_link(page.at("lessons"), label="Or take the lessons →")
    if chapter.more:
        with st.expander("More on this step"):
            page.say(chapter.more)
