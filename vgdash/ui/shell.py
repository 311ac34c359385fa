"""The script behind every page: read the scenario, draw the sidebar, run the page, answer the browser."""

from functools import partial
from pkgutil import resolve_name

import streamlit as st

from vgdash.pages import GROUPS, HOME, PAGES
from vgdash.paths import BROWSER, PACKAGE
from vgdash.ui import components, controls, page, sidebar, state

current = st.navigation({name: list(map(page.at, group)) for name, group in GROUPS.items()}, position="top")
st.set_page_config(f"{current.title} · VG Explorer", BROWSER / "icon.svg", layout="wide", initial_sidebar_state=300)

state.begin(current.url_path or HOME, components.inbox())
# A page that frames the app may hand on its own query, but not a path.
if (named := st.query_params.get("page")) in PAGES and named != state.visit().page and not state.visit().last_step:
    st.switch_page(page.at(named))
if (style := PACKAGE / "pages" / state.visit().page / "style.css").exists():
    st.html(style)
if prepare := PAGES[state.visit().page].prepare:
    resolve_name(prepare)()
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
    current.run()
except Exception:
    answer()
    raise
answer()
