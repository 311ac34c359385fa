"""What if: price, smile, returns and Greeks, against a pinned baseline."""

import streamlit as st

from vgdash.settings.scenario import BASELINE, Scenario
from vgdash.ui import controls, page, state
from vgdash.views import what_if

scenario = state.scenario()
page.heading("What do σ, ν and θ do to prices, smile and risk?")
tab, container = controls.tabs(Scenario.what_if_tab)

with container:
    with controls.row():
        st.button(
            "Pin as the baseline", on_click=state.update, args=(what_if.pin(scenario),), disabled=not scenario.defined
        )
        if scenario.baseline is not None:
            st.button("Unpin", on_click=state.update, args=(dict.fromkeys(BASELINE),))
        if tab == "overview":
            controls.control(Scenario.log_density)
    if tab == "overview":
        page.show(what_if.overview(scenario), height=0.47)
    else:
        page.show(what_if.volatility_surface(scenario, state.dragging()))

st.html(what_if.risk_table(scenario))
st.caption(
    "Every number is exact, from the reference contour. Each Greek is per unit: a move of 0.01 gives a hundredth of it."
)
