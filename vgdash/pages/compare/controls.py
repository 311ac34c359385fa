"""The page itself: its controls, and where its picture and words stand."""

import streamlit as st

from vgdash.drawing import compute
from vgdash.pages.compare import picture, verdicts
from vgdash.pages.compare.fixing import Fix, find_fix
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.changes import Outcome
from vgdash.scenario.grids import METHOD_NAMES
from vgdash.scenario.shared import PANELS, Scenario
from vgdash.ui import components, controls, page, state

_MORE = r"""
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
"""


def apply_fix() -> None:
    """Search for the fix that a card's button asked for, if one did. Whatever the visitor does next drops it."""
    key = state.take_action().removeprefix("fix ")
    with page.progress("fix") as progress:
        if key in METHOD_NAMES:
            try:
                st.session_state["fix"] = found = find_fix(state.scenario().seen_as(Compare), key, progress)
                state.take(Outcome(found.after, []))
            except ValueError as error:
                state.visit().notices = [f"{error}.".replace("α_max", "the ceiling on α")]


def _last_fix(scenario: Compare) -> Fix | None:
    """Return the fix that led to the present prices, axes and tolerance, if one did."""

    def judged(s: Compare) -> tuple[object, ...]:
        return *map(s.as_drawn().for_pricing, s.panels), s.x, s.y, s.x_range, s.y_range, s.allowed_error

    last: Fix | None = st.session_state.get("fix")
    return last if last and judged(last.after) == judged(scenario) else None


def show() -> None:
    scenario = state.scenario().seen_as(Compare)
    with st.container(key="slot_welcome"):  # always there, so that the chart keeps its place
        if state.visit().newcomer:
            st.page_link(page.at("start"), label="New to Fourier pricing? **Start here** →")
    with page.progress() as progress:
        view = picture.picture(scenario, state.dragging(), progress, fix=_last_fix(scenario))
    page.finding(view)

    with controls.row():
        controls.buttons(Compare.view)
        controls.control(Compare.flat)
        if axes := controls.popover("Axes"):
            with axes:
                _axes_menu(scenario)
        if methods := controls.popover("Methods"):
            with methods:
                _methods_menu(scenario)
        if errors := controls.popover("Errors"):
            with errors:
                controls.box(Scenario.tolerance, otherwise=scenario.allowed_error)
                controls.control(Compare.unit)
        controls.control(Compare.same_grid)

    with st.container(key="slot_fixed"):  # always there, so that the chart keeps its place
        if fix := _last_fix(scenario):
            page.say(verdicts.fix_in_full(fix, compute.finding(scenario, fix.key)))

    page.chart(view, follows=components.parameter_sliders(scenario), more="causes")

    page.fold("How to read this", _MORE)


def _axes_menu(scenario: Compare) -> None:
    for axis, ends, usual in (
        (Compare.x, (Compare.x_min, Compare.x_max), scenario.x_range),
        (Compare.y, (Compare.y_min, Compare.y_max), scenario.y_range),
    ):
        controls.control(axis)
        for column, end, value in zip(st.columns(2), ends, usual, strict=True):
            with column:
                controls.box(end, placeholder=f"{value:g}")
    controls.control(Compare.resolution)
    if not scenario.flat:
        controls.control(Compare.free_scale)
    if not scenario.flat and scenario.unit == "currency":
        controls.control(Compare.square)


def _methods_menu(scenario: Compare) -> None:
    for choice in (Compare.minuend, Compare.subtrahend) if scenario.view == "difference" else PANELS:
        controls.control(choice)
    if scenario.view != "difference":
        names = {str(number): f"Only {METHOD_NAMES[key]}" for number, key in enumerate(scenario.panels, 1)}
        controls.menu(Compare.enlarge, {"none": "All four panels", **names})
