"""The page itself: its controls, and where its picture and words stand."""

import streamlit as st

from vgcore.studies.claims import CLAIMS
from vgdash.pages.convergence.picture import timing_table
from vgdash.pages.paper import picture
from vgdash.pages.paper.figures import CORRECTIONS, CREDIT, FIGURES, TABLES
from vgdash.pages.paper.settings import Paper
from vgdash.scenario.presets import CASES
from vgdash.text import captions
from vgdash.text.wording import table
from vgdash.ui import controls, page, sidebar, state


def show() -> None:
    scenario = state.scenario().seen_as(Paper)
    figure = FIGURES[scenario.figure]
    with page.progress() as progress:
        view = picture.picture(scenario, None, progress) if scenario.paper_tab == "figures" else None
    if view:
        page.finding(view)
    else:
        page.heading("Do the paper's figures and claims hold?")
    sidebar.contents(
        Paper.figure, {number: f"{number} {one.title}" for number, one in FIGURES.items()}, paper_tab="figures"
    )
    with controls.tabs(Paper.paper_tab) as tab:
        if view:
            with controls.row():
                controls.menu(Paper.figure, label="collapsed")
                page.open_button(figure.page, figure.scenario)
            page.chart(view)
            st.caption(f"At {captions.parameters(figure.scenario, figure.scenario.sliding)}. We chose {figure.ours}.")
            sidebar.offer_code(figure.scenario)
        elif tab == "tables":
            _tables()
        elif tab == "claims":
            _claims()
        else:
            st.markdown(
                "The paper spotted a real failure, traced it to the integral, and pointed to a method that escapes it. "
                "This app is built on that work. A few of its formulas have slips that matter to anyone who codes them."
            )
            st.html(table(["Where", "In the paper", "What we use"], CORRECTIONS, "prose"))

    st.caption(f"The paper is {CREDIT}.")


def _tables() -> None:
    with controls.row():
        again = st.button("Time them again")
        page.open_button("convergence", CASES[0].with_values({"convergence_tab": "time"}))
    if again or "paper_tables" not in st.session_state:
        with st.spinner("Timing four cases of 160 strikes"):
            st.session_state["paper_tables"] = {name: timing_table(times) for name, times in TABLES.items()}
    for title, html in st.session_state["paper_tables"].items():
        st.subheader(title, anchor=False)
        st.html(html)
    st.caption(
        "Each row from the paper is followed by our run of the same method. We chose the strikes, 60 to 140 "
        "at S = 100, and each method's defaults. Errors are the worst of the 160."
    )


def _claims() -> None:
    if st.button("Measure them again") or "verdicts" not in st.session_state:
        with st.spinner("Measuring the claims"):
            st.session_state["verdicts"] = {claim: measure() for claim, measure in CLAIMS.items()}
    verdicts = st.session_state["verdicts"]
    held = sum(bool(verdict.holds) for verdict in verdicts.values())
    st.markdown(
        f"**{held} of {len(verdicts)}** claims hold as measured here. Those on speed depend on this code and machine."
    )
    rows = ([claim, "✓ holds" if holds else "✗ does not", measured] for claim, (measured, holds) in verdicts.items())
    st.html(table(["The claim", "Verdict", "What we measure"], rows, "prose claims stacked"))
