"""What if: price, smile, returns and Greeks, against a pinned baseline."""

import streamlit as st

from vgdash.settings.scenario import BASELINE, Scenario
from vgdash.ui import components, controls, page, state
from vgdash.views import what_if

scenario = state.scenario()
page.heading("What do σ, ν and θ do to prices, smile and risk?", scenario)
tab, container = controls.tabs(Scenario.what_if_tab)

view = what_if.picture(scenario, state.dragging())

with container:
    with controls.row():
        pin = {name: scenario.numbers[pinned] for name, pinned in BASELINE.items()}
        st.button("Pin as the baseline", on_click=state.update, args=(pin,), disabled=not scenario.defined)
        if scenario.baseline is not None:
            st.button("Unpin", on_click=state.update, args=(dict.fromkeys(BASELINE),))
        if tab == "overview":
            controls.control(Scenario.log_density)
        elif tab == "greeks":
            controls.buttons(Scenario.greeks_against)
    page.text(view, "figures")
    page.show(view, follows=components.parameter_sliders(scenario))

page.text(view, "table")
st.caption(
    "Every number is exact, from the reference contour. A Greek is per unit: for a move of 0.01, divide it by 100."
)
