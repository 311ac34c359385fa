"""The page itself: its controls, and where its picture and words stand."""

import streamlit as st

from vgcore.files import FileError
from vgdash.pages.check import picture, probed, words
from vgdash.pages.check.controls import own_prices
from vgdash.pages.check.examples import EXAMPLES
from vgdash.pages.check.settings import Check
from vgdash.scenario.kinds import Text
from vgdash.scenario.shared import PARAMETERS
from vgdash.text import captions
from vgdash.ui import controls, file_report, page, state

_MORE = """
Give one price, or up to 10,000 in rows: a strike, a maturity if you like, and a price. A header may name the columns
in any order, with a column of *call* or *put*, or a column of prices for each. A table with strikes down the side and
maturities along the top works too. Maturities are years, or as in *30d* and *6m*, or under a header that says *days*.
Give a simulation's noise as *12.34 ± 0.05*, or in a column headed *stderr*. Paste what Python, R, MATLAB or Julia
printed as it stands. What the rows leave out comes from the sliders and from *Market*.
A short text is kept in the page's link.

Check measures what a slip would change: a factor on all prices, the forward, the model's parameters, or the line, the
step and the cut of a transform. It then names the slip from the value found, such as $\\omega$ left out or a discount
at $r - q$. It also knows Black-Scholes prices, COS, prices read crudely off an FFT's strikes, the jump in Heston's
logarithm, noise, and two slips at once. What a slip leaves must be no more than rounding or noise, and of two
explanations the simpler wins. More strikes and more decimals make it surer. *Show the code* gives right pricers in
plain NumPy, to set beside your own.
"""


def prepare() -> None:
    """Take in a Reset, and hide the sliders whose values the visitor's rows replace."""
    own_prices.forget_after_reset()
    own = own_prices.current()
    if own and own.has_own_models:
        used = probed.sliders_used(state.scenario(), own)
        state.visit().hidden_sliders = tuple(name for name in PARAMETERS if name not in used)
    elif own:
        state.visit().hidden_sliders = own.stated


def show() -> None:
    scenario, source, read = state.scenario().seen_as(Check), own_prices.source(), own_prices.current()
    filled_in, own = (read, None) if read and read.has_own_models else (None, read)
    terms = probed.terms(scenario, filled_in) if filled_in else words.terms(scenario, own)
    page.heading("Why do my own prices differ?", terms)

    with st.container(horizontal=True, key="desk"):
        with st.container(key="given"):
            own_prices.box()
            with st.container(horizontal=True, gap="xsmall", key="giving"):
                st.button("Check", type="primary")  # leaving the box is what sends its text
                own_prices.picker()
                controls.action_menu(
                    "Example", EXAMPLES, own_prices.take_example, placeholder="Try an example", key="example"
                )
            own_prices.leftovers()
            if isinstance(refusal := source.read(scenario), FileError):
                file_report.problem(refusal.problem)
            elif read and read.skipped:
                file_report.notice([words.skipped(read)])
            if filled_in:
                file_report.notice(filled_in.warnings)
                file_report.line(f"Read {filled_in.price.size:,} options. Each is judged by the inputs in its row.")
            own_prices.strikes_box()
            if own:
                controls.tolerance(scenario.allowed_error)
                file_report.notice(own.warnings)
                own_prices.other_inputs(own)
                file_report.line(words.understood(own, source.title))
                if not scenario.prices:
                    st.caption(words.unlinked(own))
        with st.container(key="checked"):
            with page.progress() as progress:
                if filled_in:
                    view = probed.picture(own_prices.probe_report(filled_in, progress), terms)
                else:
                    view = picture.of_prices(scenario, own, state.dragging())
            # Slides and the frames of a drag get their prices from a link, which holds only so many.
            sample = {"prices": own.as_text(Text.LONGEST), "price_columns": ""} if own and not scenario.prices else {}
            note = captions.model_and_market(scenario) if own and own.stated else None
            page.show(view, height=0.62, note=note, unlinked=sample)

    if "remarks" in view.texts:
        page.text(view, "remarks")
    own_prices.what_was_read()
    if own and "remarks" in view.texts:
        found = picture.audit_of(scenario, own, search=not state.dragging())
        with page.line("settled"):
            for address, key in dict.fromkeys(filter(None, map(words.TAUGHT.get, found.candidates))):
                page.place_button(address, key, "Lesson: {title}" if address == "lessons" else "Start: {title}")
            if "alpha" in found.settings:
                page.open_button("compare", picture.in_compare(scenario, own, found), primary=False)
        most = words.MOST_ROWS_SHOWN
        label = "Every price" if own.price.size <= most else f"The {most} largest errors"
        st.expander(label, key="settled_rows").html(words.as_table(scenario, own, found))

    with st.expander("Test a whole pricer"):
        st.markdown(
            "In Python, `vgcore.probe(my_pricer)` calls your function on about 200 options that separate the slips, "
            "and says where it can be trusted. In any other language, fill in the prices of this table and upload it "
            "here, for the same report. Where the table has no columns for the model's parameters, use those of the "
            "sliders. The app never runs your code."
        )
        table = probed.blank_table(scenario.kind, scenario.model)
        st.download_button("Download the table", table, "probe.csv", "text/csv", on_click="ignore")

    page.fold("What you can give, and what is looked for", _MORE)
