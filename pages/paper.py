"""Paper: Itkin's figures, tables and claims, computed live."""

from dataclasses import replace

import streamlit as st

from vgcore.studies.claims import CLAIMS
from vgdash.settings.presets import CASES
from vgdash.settings.scenario import PARAMETERS, Scenario
from vgdash.text import captions
from vgdash.text.wording import table
from vgdash.ui import controls, page, sidebar, state
from vgdash.views import paper
from vgdash.views.convergence import timing_table

figure = paper.FIGURES[state.scenario().figure]
with page.progress() as progress:
    view = paper.picture(state.scenario(), None, progress) if state.scenario().paper_tab == "figures" else None
if view:
    page.finding(view)
else:
    page.heading("Do the paper's figures and claims hold?")
sidebar.contents(
    Scenario.figure, {number: f"{number} {one.title}" for number, one in paper.FIGURES.items()}, paper_tab="figures"
)
tab, container = controls.tabs(Scenario.paper_tab)

with container:
    if view:
        with controls.row():
            titles = {number: f"Figure {number}: {one.title}" for number, one in paper.FIGURES.items()}
            controls.menu(Scenario.figure, titles, label="collapsed")
            page.open_button(figure.page, figure.scenario)
        page.chart(view)
        st.caption(f"At {captions.parameters(figure.scenario, PARAMETERS)}. We chose {figure.ours}.")
        sidebar.offer_code(figure.scenario)
    elif tab == "tables":
        with controls.row():
            again = st.button("Time them again")
            page.open_button("convergence", replace(CASES[0], convergence_tab="time"))
        if again or "paper_tables" not in st.session_state:
            with st.spinner("Timing four cases of 160 strikes"):
                st.session_state["paper_tables"] = {name: timing_table(times) for name, times in paper.TABLES.items()}
        for title, html in st.session_state["paper_tables"].items():
            st.subheader(title, anchor=False)
            st.html(html)
        st.caption(
            "Each row from the paper is followed by our run of the same method. We chose the strikes, 60 to 140 "
            "at S = 100, and each method's defaults. Errors are the worst of the 160."
        )
    elif tab == "claims":
        if st.button("Measure them again") or "verdicts" not in st.session_state:
            with st.spinner("Measuring the claims"):
                st.session_state["verdicts"] = {claim: measure() for claim, measure in CLAIMS.items()}
        verdicts = st.session_state["verdicts"]
        held = sum(bool(verdict.holds) for verdict in verdicts.values())
        st.markdown(
            f"**{held} of {len(verdicts)}** claims hold as measured here. Those on speed depend on this code and "
            "machine."
        )
        rows = (
            [claim, "✓ holds" if holds else "✗ does not", measured] for claim, (measured, holds) in verdicts.items()
        )
        st.html(table(["The claim", "Verdict", "What we measure"], rows, "prose claims stacked"))
    else:
        st.markdown(
            "The paper spotted a real failure, traced it to the integral, and pointed to a method that escapes it. "
            "This app is built on that work. A few of its formulas have slips that matter to anyone who codes them."
        )
        st.html(table(["Where", "In the paper", "What we use"], paper.CORRECTIONS, "prose"))

st.caption(f"The paper is {paper.CREDIT}.")
