"""The page itself: its controls, and where its picture and words stand."""

import streamlit as st

from vgdash.pages.convergence import picture
from vgdash.pages.convergence.settings import Convergence
from vgdash.scenario.shared import Scenario
from vgdash.ui import controls, page, state

_MORE = """
Under Variance Gamma the integrand falls like $u^{-2-2T/\\nu}$, and under the other models faster than any power, so
that their truncation has no slope. Beyond the cut it oscillates and mostly cancels, so the part left out is
about as large as the integrand at the cut. With $\\eta$ fixed, the **truncation** error thus falls like
$n^{-2-2T/\\nu}$. It falls one power slower at the cusp, where nothing oscillates, and for the Black-Scholes-wise
method. The error of an FFT's six-point **interpolation** falls like $n^{-6}$, and the chart shows whichever falls
slower. A dotted line's slope comes from theory, and its height is fitted.

With the cut fixed, neither of those changes, and the **discretisation** error falls like $e^{-2\\pi d/\\eta}$, where
$d$ is the distance to the nearest singularity. With $\\eta$ falling like $1/\\sqrt n$ all three shrink, at half the
slope. COS's $\\eta$ is $\\pi$ over the length of its range, so fixing $\\eta$ fixes the range.
The **contour** error does not depend on $n$. Errors below rounding are drawn at the bottom of the chart.
"""


def show() -> None:
    scenario = state.scenario().seen_as(Convergence)
    with page.progress() as progress:
        view = picture.picture(scenario, state.dragging(), progress)
    page.finding(view)
    with controls.tabs(Convergence.convergence_tab) as tab:
        with controls.row():
            if tab in ("strikes", "parts"):
                controls.buttons(Scenario.method)
            if tab in ("n", "parts"):
                controls.buttons(Convergence.hold)
            if tab == "strikes":
                controls.control(Convergence.against_exact)
            controls.tolerance(scenario.allowed_error)
            if tab == "n" and scenario.defined:
                with page.settled("grids"):
                    page.open_button("compare", picture.in_compare(scenario), "Compare these grids", primary=False)
        page.chart(view)
        if tab == "time":
            if st.button("Run the paper's timing table on this machine", type="primary"):
                with st.spinner("Timing four cases of 160 strikes"):
                    st.session_state["timing_table"] = picture.timing_table()
            if "timing_table" in st.session_state:
                st.html(st.session_state["timing_table"])

    page.fold("Where the slopes come from", _MORE)
