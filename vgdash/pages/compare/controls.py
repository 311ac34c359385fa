"""The page itself: its controls, and where its picture and words stand."""

from functools import partial

import streamlit as st

from vgdash.pages.compare import picture, verdicts
from vgdash.pages.compare.fixing import Fix, find_fix
from vgdash.pages.compare.panels import panel_at, places
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.changes import Outcome
from vgdash.scenario.grids import OWN_SETTINGS, as_shared
from vgdash.scenario.kinds import AnyNumber, to_text
from vgdash.scenario.shared import SETTINGS, Scenario
from vgdash.ui import controls, page, state

_MORE = r"""
Height is the method's own price. Colour is its error against the exact price: cool within the tolerance, which you
set under *Errors*, and warm and darkening beyond it. On a map, a cell shows the worst error within it. The exact prices
set the height of the box: what leaves it is held at the edge under diamonds, and hover gives its true value.

All four methods integrate one function along a vertical line $p = a + iu$, with $m = \ln(K/F)$:

$$
J(a) = \frac1\pi \int_0^\infty \operatorname{Re} \frac{e^{(1-p)m}\,M(p)}{p(p-1)}\,du
$$

<the model>

Carr-Madan and FRFT take $a = \alpha + 1$, which gives a price only while $\alpha < \alpha_{\max}$: the violet
curve. Below $\alpha = -1$ they give the put, as far as $\alpha_{\min}$.
Lewis takes $a = \mu$ between 0 and 1, which every valid model allows. The Black-Scholes-wise method
takes $a = 0$ and $a = 1$, and suffers as an end of the strip closes in on either.

The points are laid along that curve and along the edge past which no price exists. *Square grid*,
under *Axes*, spaces them evenly instead, and then meets the wall at random, in spikes.

A panel's line is its verdict at the marker. Point at it, or tap it, for the price, the cure, the grid and the *worst*
error. That is searched for between the points drawn too, and a click on it moves the marker there. The methods start
from different grids. *Same grid* compares them on equal terms. Under *Methods* a panel may have settings of its own,
which then stand under its name. *Fix it* gives it cheap ones that hold over the whole picture.
"""


def apply_fix() -> None:
    """Do what a card's button asked for, if one did. Whatever the visitor does next drops a search."""
    action, scenario = state.take_action(), state.scenario().seen_as(Compare)
    if action == "unfix" and (last := _last_fix(scenario)):
        state.take(Outcome(scenario.with_values(last.undoing), []))
    with page.progress("fix") as progress:
        if (place := action.removeprefix("fix ")) in OWN_SETTINGS and not scenario.varies_the_grid:
            try:
                _take(find_fix(scenario, place, progress))
            except ValueError as error:
                state.visit().notices = [f"{error}.".replace("α_max", "the ceiling on α")]


def _take(fix: Fix) -> None:
    st.session_state["fix"] = fix
    state.take(Outcome(fix.after, []))


def _last_fix(scenario: Compare) -> Fix | None:
    """Return the fix that led to the present prices, axes and tolerance, if one did and its panel is in the view."""

    def judged(s: Compare, place: str) -> tuple[object, ...]:
        panel = panel_at(s, place)
        return panel.scenario.for_pricing(panel.key), s.x, s.y, s.x_range, s.y_range, s.unit, s.tolerance_in_unit

    last: Fix | None = st.session_state.get("fix")
    if last is None or last.place not in places(scenario):
        return None
    return last if judged(last.after, last.place) == judged(scenario, last.place) else None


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
                controls.box(Scenario.tolerance, otherwise=scenario.tolerance_in_unit)
                controls.control(Scenario.unit)
        controls.control(Compare.same_grid)

    with st.container(key="slot_fixed"):  # always there, so that the chart keeps its place
        if fix := _last_fix(scenario):
            with page.line("fixed"):
                page.say(verdicts.fix_in_full(fix))
                if scenario.roles != "fix" or scenario.panels != "2":
                    st.button("Before and after", on_click=lambda: _take(fix.side_by_side(scenario)))

    page.chart(view, more="causes")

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
    if scenario.view != "difference":
        controls.buttons(Scenario.panels)
    for place in places(scenario):
        panel, own = panel_at(scenario, place), OWN_SETTINGS[place]
        controls.control(SETTINGS[place])
        if not (shared := vars(scenario.as_drawn().pricer(panel.key))):
            continue
        if settings := controls.folder(f"Its own settings: {panel.departure or 'none'}", place):
            with settings:
                for keyword, value in shared.items():
                    if isinstance(setting := own[keyword], AnyNumber):
                        controls.box(setting, f"as shared: {to_text(value)}" if value is not None else None)
                    else:
                        controls.control(setting)
                if panel.own:
                    follow = partial(state.update, as_shared(place))
                    st.button("Follow the shared settings", key=f"follow {place}", on_click=follow)
    if len(places(scenario)) == 2:
        controls.control(Compare.roles)
    if scenario.view != "difference" and (scenario.panels != "1" or scenario.enlarge != "none"):
        names = {
            str(number): f"Only {panel_at(scenario, place).name}" for number, place in enumerate(places(scenario), 1)
        }
        controls.menu(Compare.enlarge, {**Compare.enlarge.options, **names})
