"""The page itself: its controls, and where its picture and words stand."""

import streamlit as st

from vgdash.pages.what_if import picture
from vgdash.pages.what_if.settings import BASELINE, WhatIf
from vgdash.scenario.shared import Scenario
from vgdash.ui import components, controls, page, state


def show() -> None:
    scenario = state.scenario().seen_as(WhatIf)
    page.heading("What do σ, ν and θ do to prices, smile and risk?", scenario)
    tab, container = controls.tabs(WhatIf.what_if_tab)

    view = picture.picture(scenario, state.dragging())

    with container:
        with controls.row():
            pin = {name: scenario.numbers[pinned] for name, pinned in BASELINE.items()}
            st.button("Pin as the baseline", on_click=state.update, args=(pin,), disabled=not scenario.defined)
            if scenario.baseline is not None:
                st.button("Unpin", on_click=state.update, args=(dict.fromkeys(BASELINE),))
            if tab == "overview":
                controls.control(Scenario.log_density)
            elif tab == "greeks":
                controls.buttons(WhatIf.greeks_against)
        page.text(view, "figures")
        page.show(view, follows=components.parameter_sliders(scenario))

    page.text(view, "table")
    st.caption(
        "Every number is exact, from the reference contour. A Greek is per unit: for a move of 0.01, divide it by 100."
    )
