"""Check: a visitor's own prices against the exact ones, and the slip that explains the gap."""

import streamlit as st

from vgcore.files import FileError
from vgdash.lessons import LESSONS
from vgdash.lessons.start import CHAPTERS
from vgdash.settings.kinds import Text
from vgdash.text import captions
from vgdash.text import check as words
from vgdash.ui import components, controls, file_report, own_prices, page, state
from vgdash.views import check, probed

scenario, source, filled_in = state.scenario(), own_prices.source(), own_prices.probe_prices()
own = None if filled_in else own_prices.current()
page.heading("Why do my own prices differ?", "the table's own models" if filled_in else words.terms(scenario, own))

with st.container(horizontal=True, key="desk"):
    with st.container(key="given"):
        own_prices.box()
        with st.container(horizontal=True, gap="xsmall", key="giving"):
            st.button("Check", type="primary")  # leaving the box is what sends its text
            own_prices.picker()
            own_prices.examples()
        own_prices.leftovers()
        if filled_in:
            file_report.line("Read the table of test options. Each has its own model and market.")
        elif isinstance(refusal := source.read(scenario), FileError):
            file_report.problem(refusal.problem)
        elif own and own.skipped:
            first, more = own.skipped[0], len(own.skipped) - 1
            file_report.notice([f"Skipped line {first.line} ({first.reason}){f', and {more:,} more' * (more > 0)}."])
        own_prices.strikes_box()
        if own:
            controls.tolerance(scenario.allowed_error)
            file_report.notice(own.warnings)
            own_prices.other_inputs(own)
            file_report.line(words.understood(own, source.title))
    with st.container(key="checked"):
        with page.progress() as progress:
            if filled_in:
                view = probed.picture(own_prices.probe_report(*filled_in, progress))
            else:
                view = check.of_prices(scenario, own, state.dragging())
        # Slides and the frames of a drag get their prices from a link, which holds only so many.
        sample = {"prices": own.as_text(Text.LONGEST), "price_columns": ""} if own and not scenario.prices else {}
        note = captions.model_and_market(scenario) if own and own.stated else None
        page.show(view, follows=components.parameter_sliders(scenario), height=0.62, note=note, unlinked=sample)

if "remarks" in view.texts:
    page.text(view, "remarks")
if not filled_in:
    own_prices.what_was_read()
if own and "remarks" in view.texts:
    found = check.audit_of(scenario, own, search=not state.dragging())
    with st.container(horizontal=True, key="settled_taken"):
        for address, setting, key in dict.fromkeys(filter(None, map(words.TAUGHT.get, found.candidates))):
            title = f"Lesson: {LESSONS[key].title}" if address == "lessons" else f"Start: {CHAPTERS[key].title}"
            if st.button(title, on_click=state.update, args=({setting: key},)):
                st.switch_page(page.at(address))
        if float(found.settings.get("alpha", 0)) > 0:
            page.open_button("compare", check.in_compare(scenario, own, found), primary=False)
    label = "Every price" if own.price.size <= words.MOST_ROWS_SHOWN else f"The {words.MOST_ROWS_SHOWN} largest errors"
    st.expander(label, key="settled_rows").html(words.as_table(scenario, own, found))

with st.expander("Test a whole pricer"):
    st.markdown(
        "In Python, `vgcore.probe(my_pricer)` calls your function on about 200 options that separate the slips, and "
        "says where it can be trusted. In any other language, fill in the prices of this table and upload it here, "
        "for the same report. The app never runs your code."
    )
    st.download_button(
        "Download the table", probed.blank_table(scenario.kind), "probe.csv", "text/csv", on_click="ignore"
    )

page.fold(
    "What you can give, and what is looked for",
    """
Give one price, or up to 10,000 in rows: a strike, a maturity if you like, and a price. A header may name the columns
in any order, with a column of *call* or *put*, or a column of prices for each. A table with strikes down the side and
maturities along the top works too. Maturities are years, or as in *30d* and *6m*, or under a header that says *days*.
Give a simulation's noise as *12.34 ± 0.05*, or in a column headed *stderr*. Paste what Python, R, MATLAB or Julia
printed as it stands. What the rows leave out comes from the sliders and from *Market*.
A short text is kept in the page's link.

Check measures what a slip would change: a factor on all prices, the forward, the model's parameters, or the line, the
step and the cut of a transform. It then names the slip from the value found, such as $\\omega$ left out or a discount
at $r - q$. It also knows Black-Scholes prices, COS, prices read crudely off an FFT's strikes, noise, and two slips at
once. What a slip leaves must be no more than rounding or noise, and of two explanations the simpler wins. More
strikes and more decimals make it surer. *Show the code* gives right pricers in plain NumPy, to set beside your own.
""",
)
