"""Choose: the method and the settings for a range of strikes and maturities."""

import streamlit as st

from vgcore import Reference
from vgdash.settings.scenario import Scenario
from vgdash.text import captions
from vgdash.text import choice as words
from vgdash.ui import components, controls, page, state
from vgdash.views import choice, choose

scenario = state.scenario()
request = choice.Request.of(scenario)
page.heading("Which method and settings should we use?", captions.market(scenario))

with st.container(horizontal=True, key="request"):
    for end, usual in zip((Scenario.strike_low, Scenario.strike_high), scenario.strike_ends, strict=True):
        controls.box(end, otherwise=usual)
    controls.box(Scenario.maturity_low)
    controls.box(Scenario.maturity_high)
    controls.box(Scenario.tolerance, otherwise=request.tolerance)
    controls.menu(Scenario.choice)

if not state.dragging():
    with page.progress() as progress:
        view = choose.picture(scenario, None, progress)
    st.session_state["held"] = choose.held_settings(scenario) if scenario.defined else {}
held = st.session_state.get("held", {})
if state.dragging():
    view = choose.picture(scenario.with_values(held), state.dragging())

sliders = components.parameter_sliders(scenario)
page.show(view, follows=sliders, height=0.5, note=captions.model_and_market(scenario), held=held)

if "table" in view.texts:
    result = choice.ranking(request)
    key = result.shown(scenario)
    shown = result.found[key]
    with st.container(horizontal=True, vertical_alignment="center", key="settled_taken"):
        page.open_button("compare", choice.in_compare(scenario, result))
        method = Reference() if result.reference_wins and scenario.choice == "best" else shown.attempt
        if st.button("As code"):
            script = words.as_code(scenario, method, request.strikes, request.maturities)
            st.dialog("This choice as code", width="large")(lambda: st.code(script, wrap_lines=True))()
        room = st.container(key="leeway")
    page.text(view, "table")

page.fold(
    "How the choice is made",
    """
Each method with a grid gets the line and the largest step $\\eta$ that keep its aliasing under half the tolerance.
Then $n$ doubles until no error is found above the tolerance. The hunt for the worst error covers the corners, the
forward and each maturity's cusp, scatters points over the rest, and climbs from the highest. So the worst error can
be higher than any cell of the map. Calls and puts err alike, since each comes from the other by parity.

On the chart of accuracy against time, a line ends at a method's cheapest settings and starts from a sixteenth of its
nodes. Single marks are methods with no grid. Times are those of this machine, for strikes of one maturity, and
methods within a quarter of each other can change places from run to run. At a vast $n$ the package sums without an
FFT, in work that grows like $\\log n$, so a line can turn back. A plain FFT of that size would be far slower.
""",
)

if "table" in view.texts and shown.method:
    with page.progress("leeway") as progress:
        ends = choice.leeway(request, key, progress)
    with room:
        page.say(words.leeway(shown.label, scenario, ends))
