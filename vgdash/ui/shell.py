"""The script behind every page: read the scenario, draw the sidebar, run the page, answer the browser."""

import streamlit as st

from vgdash.paths import BROWSER
from vgdash.ui import components, navigation, sidebar, state

page = st.navigation([navigation.page(address) for address in navigation.TITLES], position="top")
st.set_page_config(f"{page.title} · VG Explorer", BROWSER / "icon.svg", layout="wide", initial_sidebar_state=300)

state.begin(page.title, components.inbox())
sidebar.draw()
with st.container(key="notices"):
    for notice in state.notices():
        st.warning(notice)


def answer() -> None:
    """Come last, so that the browser sends its next value only when the charts have this one."""
    components.echo(state.last_message(), state.resets(), state.scenario(), page.title)


try:
    page.run()
except Exception:
    answer()
    raise
answer()
