"""Compare: four live price surfaces, each with its verdict at the marker."""

import streamlit as st

from vgdash.settings.grids import METHOD_NAMES
from vgdash.settings.scenario import PANELS, Scenario
from vgdash.text import verdicts
from vgdash.ui import components, controls, page, state
from vgdash.views import compare, compute

scenario = state.scenario()
with st.container(key="welcome"):  # always there, so that the chart keeps its place
    if state.visit().newcomer:
        st.page_link(page.at("start"), label="New to Fourier pricing? **Start here** →")
with page.progress() as progress:
    view = compare.picture(scenario, state.dragging(), progress, fix=state.fix())
page.finding(view)

with controls.row():
    controls.buttons(Scenario.view)
    controls.control(Scenario.flat)
    if axes := controls.popover("Axes"):
        with axes:
            for axis, ends, usual in (
                (Scenario.x, (Scenario.x_min, Scenario.x_max), scenario.x_range),
                (Scenario.y, (Scenario.y_min, Scenario.y_max), scenario.y_range),
            ):
                controls.control(axis)
                for column, end, value in zip(st.columns(2), ends, usual, strict=True):
                    with column:
                        controls.box(end, placeholder=f"{value:g}")
            controls.control(Scenario.resolution)
            if not scenario.flat:
                controls.control(Scenario.free_scale)
            if not scenario.flat and scenario.unit == "currency":
                controls.control(Scenario.square)
    if methods := controls.popover("Methods"):
        with methods:
            for choice in (Scenario.minuend, Scenario.subtrahend) if scenario.view == "difference" else PANELS:
                controls.control(choice)
            if scenario.view != "difference":
                names = {str(number): f"Only {METHOD_NAMES[key]}" for number, key in enumerate(scenario.panels, 1)}
                controls.menu(Scenario.enlarge, {"none": "All four panels", **names})
    if errors := controls.popover("Errors"):
        with errors:
            controls.box(Scenario.tolerance, otherwise=scenario.allowed_error)
            controls.control(Scenario.unit)
    controls.control(Scenario.same_grid)

with st.container(key="fixed"):  # always there, so that the chart keeps its place
    if fix := state.fix():
        page.say(verdicts.fix_in_full(fix, compute.finding(scenario, fix.key)))

page.chart(view, follows=components.parameter_sliders(scenario), more="causes")

page.fold(
    "How to read this",
    r"""
Height is the method's own price. Colour is its error against the exact price: cool within the tolerance, which you
set under *Errors*, and warm and darkening beyond it. On a map, a cell shows the worst error within it. The exact prices
set the height of the box: what leaves it is held at the edge under diamonds, and hover gives its true value.

All four methods integrate one function along a vertical line $p = a + iu$, with $m = \ln(K/F)$:

$$
J(a) = \frac1\pi \int_0^\infty \operatorname{Re} \frac{e^{(1-p)m}\,M(p)}{p(p-1)}\,du
$$

$$
M(p) = e^{p\omega T}\left(1 - \theta\nu p - \tfrac12\sigma^2\nu p^2\right)^{-T/\nu}
$$

Carr-Madan and FRFT take $a = \alpha + 1$, which gives a price only while $\alpha < \alpha_{\max}$: the violet
curve. Lewis takes $a = \mu$ between 0 and 1, which every valid model allows. The Black-Scholes-wise method
takes $a = 0$ and $a = 1$, and suffers as a branch point closes in on either.

The points are laid along that curve and along the edge past which no price exists. *Square grid*, under
*Axes*, spaces them evenly instead, and then meets the wall at random, in spikes.

A panel's line is its verdict at the marker. Point at it, or tap it, for the price, the cure, the grid and the *worst*
error. That is searched for between the points drawn too, and a click on it moves the marker there. The methods start
from different grids. *Same grid* compares them on equal terms. *Fix it* looks for cheap settings that hold
over the whole picture, and makes no panel worse.
""",
)
