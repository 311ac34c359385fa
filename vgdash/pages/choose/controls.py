"""The page itself: its controls, and where its picture and words stand."""

from dataclasses import replace

import streamlit as st

from vgdash.pages.choose import picture, search
from vgdash.pages.choose.settings import Choose
from vgdash.scenario.grids import DAMPED, GRID_SETTINGS
from vgdash.scenario.links import to_link
from vgdash.scenario.shared import Scenario
from vgdash.text import captions
from vgdash.ui import controls, page, state

_MORE = """
Each method with a grid gets the line and the largest step $\\eta$ that keep its aliasing under half the tolerance.
Then $n$ doubles until no error is found above the tolerance. The search for the worst error covers the corners, the
forward and each maturity's cusp, scatters points over the rest, and climbs from the highest. It does so for every
model within the leeway. The map shows your own model alone, so the worst error can be higher than any of its cells.
Calls and puts err alike, since each comes from the other by parity.

**Work** counts the operations of the NumPy under *As code*, which prices 160 strikes with one transform. It is the
same on every machine, and a million operations take about a millisecond. The bars are on a log scale. Since $n$
goes by powers of two, a method that only just misses the tolerance pays twice the work. Short expiries need the most
nodes, so a grid for each band of expiries is offered where that at least halves the work.

vgcore's own times need not follow the ranking, since at a large $n$ it takes a shortcut that your code will not have.
"""


def show() -> None:
    scenario = state.scenario().seen_as(Choose)
    request = search.Request.of(scenario)
    page.heading("Which method and settings should we use?", captions.market(scenario))

    with st.container(horizontal=True, key="request"):
        for end, usual in zip((Choose.strike_low, Choose.strike_high), scenario.strike_ends, strict=True):
            controls.box(end, otherwise=usual)
        controls.box(Choose.maturity_low)
        controls.box(Choose.maturity_high)
        controls.box(Scenario.tolerance, otherwise=request.tolerance)
        controls.control(Scenario.unit)
        controls.box(Choose.leeway, percent=True)
    with controls.row():
        controls.labelled(Choose.current)
        if (now := scenario.present_pricer) and (settings := controls.popover("Its settings")):
            with settings:
                if now.key in DAMPED:
                    controls.box(replace(Scenario.alpha, label=Scenario.alpha.title))
                for own in GRID_SETTINGS[now.key].values():
                    controls.control(own)
        controls.labelled(Choose.choice)

    if not state.dragging():
        with page.progress() as progress:
            view = picture.picture(scenario, None, progress)
        st.session_state["held"] = picture.held_settings(scenario) if scenario.defined else {}
    held = st.session_state.get("held", {})
    if state.dragging():
        view = picture.picture(scenario.with_values(held), state.dragging())

    page.show(view, note=captions.model_and_market(scenario), held=held, lead="decision")

    if "table" in view.texts:
        with page.line("settled"):
            page.open_button("compare", search.in_compare(scenario, search.ranking(request)))
            if st.button("As code"):
                st.dialog("This choice as code", width="large")(lambda: page.code_tabs(picture.scripts(scenario)))()
            record = picture.record(scenario, f"{st.context.url or 'choose'}?{to_link(scenario)}")
            st.download_button("Download the record", record, "choice.html", "text/html", on_click="ignore")
            with st.container(key="leeway"):
                page.text(view, "leeway")
        page.text(view, "table")

    page.fold("How the choice is made", f"{_MORE}\n{view.texts.get('timings', '')}")
