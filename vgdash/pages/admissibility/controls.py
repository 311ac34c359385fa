"""The page itself: its controls, and where its picture and words stand."""

import streamlit as st

from vgcore.wording import brief
from vgdash.pages.admissibility import picture
from vgdash.pages.admissibility.settings import Admissibility
from vgdash.scenario.shared import Scenario
from vgdash.ui import controls, page, state

_MORE = """
Carr-Madan's integral is the price exactly when $E[S_T^{\\alpha+1}]$ is finite, which is the inequality above.
It never involves $K$, and every model that has a price has some admissible $\\alpha$. Where the variance is random, as
under Heston, high moments explode as time passes, so the ceiling comes down with $T$.

The *sum* that approximates the integral can still be wrong.
Its error falls like $e^{-2\\pi d/\\eta}$, or $e^{-\\pi d/\\eta}$ with Simpson's weights,
where $d$ is the distance from the line to the nearest singularity. The pole is $\\alpha$ away,
and the end of the strip is $\\alpha_{max} - \\alpha$ away. The best $\\alpha$ keeps the line clear of both.

Below $\\alpha = -1$ the same integral is the put, as far as $\\alpha_{min} = p_- - 1$. Between $-1$ and $0$ the line is
Lewis's. At $-1$ and at $0$ it runs through a pole.
"""


def show() -> None:
    scenario = state.scenario().seen_as(Admissibility)
    view = picture.picture(scenario, state.dragging())
    page.finding(view)
    with controls.tabs(Admissibility.admissibility_tab) as tab:
        with controls.row():
            if tab == "map":
                controls.labelled(Admissibility.map_x)
                controls.labelled(Admissibility.map_y)
                controls.control(Admissibility.map_error)
            elif tab == "valley" and scenario.defined:
                best = picture.alpha_scan(scenario).best
                label, take = f"Take the best α, {brief(best, 4)}", {Scenario.alpha.name: best}
                with page.settled("best"):
                    st.button(label, key="best", type="primary", on_click=state.update, args=(take,))
            has_an_axis_of_alpha = tab == "valley" or (tab == "map" and "alpha" in (scenario.map_x, scenario.map_y))
            if has_an_axis_of_alpha and scenario.alpha > 0:
                controls.control(Admissibility.both_sides)
            controls.tolerance(scenario.allowed_error)
        page.chart(view)

    page.text(view, "inequality")
    page.fold("Why admissible is not enough", _MORE)
