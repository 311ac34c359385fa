"""The script behind every page: read the scenario, draw the sidebar, run the page, answer the browser."""

from functools import partial

import streamlit as st

from vgdash.paths import BROWSER
from vgdash.ui import components, controls, navigation, sidebar, state

page = st.navigation([navigation.page(address) for address in navigation.TITLES], position="top")
st.set_page_config(f"{page.title} · VG Explorer", BROWSER / "icon.svg", layout="wide", initial_sidebar_state=300)

state.begin(page.url_path or navigation.HOME, components.inbox())
sidebar.draw()
with st.container(key="notices"):
    for notice in state.visit().notices:
        st.warning(notice)
    for refusal in state.visit().unclear:
        controls.readings(refusal.readings, partial(state.choose_reading, refusal.name), refusal.name)


def answer() -> None:
    """Come last, so that the browser hears of a step only when the charts have it."""
    components.echo(state.visit())


try:
    page.run()
except Exception:
    answer()
    raise
answer()
