"""Compare: four live price surfaces, and a table at the marker."""

import streamlit as st

from vgdash.settings.grids import METHOD_NAMES
from vgdash.settings.scenario import PANELS, Scenario
from vgdash.ui import controls, marker_table, page, state
from vgdash.views import compare

scenario = state.scenario()
page.heading("Where do the four methods agree, and where do they break?")

with controls.row():
    controls.buttons(Scenario.view)
    with st.popover("Axes"):
        for axis, ends, usual in (
            (Scenario.x, (Scenario.x_min, Scenario.x_max), scenario.x_range),
            (Scenario.y, (Scenario.y_min, Scenario.y_max), scenario.y_range),
        ):
            controls.control(axis)
            for column, end, value in zip(st.columns(2), ends, usual, strict=True):
                with column:
                    controls.box(end, placeholder=f"{value:g}")
        controls.control(Scenario.resolution)
    with st.popover("Methods"):
        for choice in (Scenario.minuend, Scenario.subtrahend) if scenario.view == "difference" else PANELS:
            controls.control(choice)
    if scenario.view != "difference":
        names = {str(number): f"Enlarge {METHOD_NAMES[key]}" for number, key in enumerate(scenario.panels, 1)}
        controls.menu(Scenario.enlarge, {"none": "All four panels", **names}, label="collapsed")
    controls.control(Scenario.free_scale)

with page.progress() as progress:
    view = compare.surfaces(scenario, state.dragging(), progress)

with st.container(key="stage"):
    with st.container():
        page.show(view, more="[Causes and cures ↓](#verdicts)")
    with st.container():
        marker_table.draw(scenario, compare.shown_methods(scenario))

with st.expander("How to read this"):
    st.markdown(
        """
Height is the method's own price, and colour is its error against the exact price. The exact prices set the
height of the box: what leaves it is held at the edge under a red diamond, and hover gives its true value.

All four methods integrate one function along a vertical line $p = a + iu$, with $m = \\ln(K/F)$:

$$J(a) = \\frac1\\pi \\int_0^\\infty \\operatorname{Re} \\frac{e^{(1-p)m}\\,M(p)}{p(p-1)}\\,du,
\\qquad M(p) = e^{p\\omega T}\\left(1 - \\theta\\nu p - \\tfrac12\\sigma^2\\nu p^2\\right)^{-T/\\nu}.$$

Carr-Madan and FRFT take $a = \\alpha + 1$, which gives a price only while $\\alpha < \\alpha_{max}$: the pink
curve. Lewis takes $a = \\mu$ between 0 and 1, which every valid model allows. The Black-Scholes-wise method
takes $a = 0$ and $a = 1$, and suffers as a branch point closes in on either.
"""
    )
