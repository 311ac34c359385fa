"""The page itself: its controls, and where its picture and words stand."""

import datetime as dt

import streamlit as st

from vgdash.pages.what_if import legs, picture, sliders, typed_legs
from vgdash.pages.what_if.settings import BASELINE, CONTRACT, WhatIf
from vgdash.scenario.shared import Scenario
from vgdash.ui import controls, page, state

_MORE = """
Every number is exact, from the reference contour. The **baseline** is a market and a model, and the position is the
same on both sides. The first move of a slider pins it. A change is in the value of the legs alone: it holds no interest
on their cost, and no dividends. A leg that has expired is worth its payoff at the scenario's spot.

Causes act on each other, so their effects *alone* do not add up. Each one's *share* is its step in value, averaged over
every order in which the causes could come (its Shapley value). The shares add up exactly. Level, skew and tails are the
parameters that mainly move each. Under Variance Gamma they are σ, θ and ν, or the three quotes at the maturity T,
whichever you moved. The tables give both, and they can differ much: θ moves the level of volatility as well as the
skew.

A Greek is per unit: for a move of 0.01, divide it by 100.
"""
_LABEL = "Legs, one a line: quantity, call, put or stock, strike, and maturity if it is not T. Or paste a spreadsheet."
_TYPED = "typed legs"  # what was last typed, with the legs that it gave. It keeps a bad line there to be mended


def show() -> None:
    s = state.scenario().seen_as(WhatIf)
    view = picture.picture(s, state.dragging())
    page.finding(view)
    with controls.tabs(WhatIf.what_if_tab) as tab:
        with controls.row():
            if editor := controls.popover("Position"):
                with editor:
                    _position_menu(s)
            _baseline_buttons(s)
            if tab == "value":
                controls.labelled(WhatIf.shock_x)
                controls.labelled(WhatIf.shock_y)
            elif tab == "overview":
                controls.control(Scenario.log_density)
            elif tab == "greeks" and not s.own_legs:
                controls.buttons(WhatIf.greeks_against)
        page.text(view, "moves")
        with st.container(key="slot_legs"):
            for problem in legs.from_link(s.legs).problems:
                st.warning(problem)
        page.chart(view, more="pricers", above="pricers", held=s.not_yet_pinned)
    if "tables" in view.texts:
        page.text(view, "tables")
    page.fold("How to read this", _MORE)


def _baseline_buttons(s: WhatIf) -> None:
    st.button(
        "Pin as the baseline", on_click=state.update, args=(s.pinned | {"days_passed": 0},), disabled=not s.defined
    )
    if s.baseline is None:
        return
    if s.has_two_options:
        st.button("Use one option", on_click=state.update, args=({f"baseline_{name}": None for name in CONTRACT},))
    back = s.baseline.numbers | {"days_passed": 0}
    st.button("Back to the baseline", on_click=state.update, args=(back,), disabled=s.baseline == s)
    st.button("Unpin", on_click=state.update, args=(dict.fromkeys(BASELINE),))


def _position_menu(s: WhatIf) -> None:
    text, gave, problems = st.session_state.get(_TYPED, ("", None, ()))
    if gave != s.legs:
        text, problems = typed_legs.as_typed(s.own_legs), ()
    key = controls.show_value("legs", text)
    with st.container(horizontal=True, gap="xsmall"):
        for name in legs.STRATEGIES:
            usual = legs.strategy(name, s.spot, sliders.deviation(s.with_values({"legs": ""})), s.maturity)
            st.button(name, on_click=state.update, args=({"legs": legs.to_link(usual)},))
        st.button("One option", on_click=state.update, args=({"legs": ""},))
    st.text_area(
        _LABEL, text, height=170, key=key, on_change=_take_legs, args=(key,),
        placeholder=typed_legs.as_typed(legs.strategy("Collar", s.spot, 0.1, s.maturity)) + " 6m",
    )  # fmt: skip
    st.button("Use these legs", type="primary")  # which takes the focus from the box, as a phone needs
    for problem in problems:
        st.warning(problem)


def _take_legs(key: str) -> None:
    text, s = st.session_state[key] or "", state.scenario().seen_as(WhatIf)
    reading = legs.Reading(s.own_legs, (f"The box takes at most {typed_legs.LONGEST:,} characters.",))
    if len(text) <= typed_legs.LONGEST:
        reading = typed_legs.read(text, s, dt.date.today())
    if reading.legs or not reading.problems:
        state.update({"legs": legs.to_link(reading.legs)})
    st.session_state[_TYPED] = text, state.scenario().value("legs"), reading.problems
