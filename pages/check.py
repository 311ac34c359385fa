"""Check: a visitor's own prices against the exact ones, and the slip that explains the gap."""

import streamlit as st

from vgcore.files import FileError
from vgdash.lessons import LESSONS
from vgdash.lessons.start import CHAPTERS
from vgdash.settings.kinds import Text
from vgdash.text import captions
from vgdash.text import check as words
from vgdash.ui import components, file_report, own_prices, page, state
from vgdash.views import check

scenario, source, own = state.scenario(), own_prices.source(), own_prices.current()
page.heading("Why do my own prices differ?", words.terms(scenario, own))

with st.container(horizontal=True, key="desk"):
    with st.container(key="given"):
        own_prices.box()
        with st.container(horizontal=True, gap="xsmall", key="giving"):
            st.button("Check", type="primary")  # leaving the box is what sends its text
            own_prices.picker()
            own_prices.examples()
        if isinstance(refusal := source.read(scenario), FileError):
            file_report.problem(refusal.problem)
        elif own and own.skipped:
            first, more = own.skipped[0], len(own.skipped) - 1
            file_report.notice([f"Skipped line {first.line} ({first.reason}){f', and {more:,} more' * (more > 0)}."])
        own_prices.strikes_box()
        if own:
            file_report.notice(own.warnings)
            own_prices.other_inputs(own)
            file_report.line(words.understood(own, source.title))
    with st.container(key="checked"):
        view = check.of_prices(scenario, own, state.dragging())
        # The frames of a drag get their prices from a link, which holds only so many.
        held = {"prices": own.as_text(Text.LONGEST), "price_columns": ""} if own and not scenario.prices else {}
        note = captions.model_and_market(scenario) if own and own.stated else None
        page.show(view, follows=components.parameter_sliders(scenario), height=0.55, note=note, held=held)

own_prices.what_was_read()
if own and "remarks" in view.texts:
    found = check.audit_of(scenario, own, search=not state.dragging())
    page.text(view, "remarks")
    with st.container(horizontal=True, key="settled_taken"):
        for address, setting, key in dict.fromkeys(filter(None, map(words.TAUGHT.get, found.candidates))):
            title = f"Lesson: {LESSONS[key].title}" if address == "lessons" else f"Start: {CHAPTERS[key].title}"
            if st.button(title, on_click=state.update, args=({setting: key},)):
                st.switch_page(page.at(address))
        if "alpha" in found.settings:
            page.open_button("compare", check.in_compare(scenario, own, found), primary=False)
    label = "Every price" if own.price.size <= words.MOST_ROWS_SHOWN else f"The {words.MOST_ROWS_SHOWN} largest errors"
    st.expander(label, key="settled_rows").html(words.as_table(scenario, own, found))

page.fold(
    "What you can give, and what is looked for",
    """
Give one price, or up to 10,000 in rows: a strike, a maturity if you like, and a price. A header may name the columns
in any order, with a column of *call* or *put*, or a column of prices for each. A table with strikes down the side and
maturities along the top works too. Maturities are years, or as in *30d* and *6m*, or under a header that says *days*.
Give a simulation's noise as *12.34 ± 0.05*, or in a column headed *stderr*. Paste what Python, R, MATLAB or Julia
printed as it stands. What the rows leave out comes from the sliders and from *Market*.
A short text is kept in the page's link.

Check prices each slip and compares: the martingale correction $\\omega$ left out, with the wrong sign or as in
Black-Scholes, the sign of $\\theta$, $\\sigma$ and $\\nu$ swapped, no discounting, no dividend, a put for a call, and
plain Black-Scholes. It then tries the usual settings of a textbook Carr-Madan pricer, for an $\\alpha$ past its
ceiling, aliasing, truncation, a wrong first weight, and prices read crudely off an FFT's strikes. Last, it looks for
one input that differs. It allows for rounding, and names a slip only if chance would not have fitted as well. More
strikes and more decimals make it surer. *Show the code* gives right pricers in plain NumPy, to set beside your own.
""",
)
