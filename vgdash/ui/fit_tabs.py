"""The two tabs of the Fit page: read, fit, draw, and hand the fit to the shared scenario."""

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vgcore import Market, VarianceGamma, calibrate, fit_history
from vgcore.arrays import BoolArray
from vgcore.files import Chain, FileError, History
from vgcore.fitting.forwards import Forwards, find_forwards
from vgdash.settings.scenario import Scenario
from vgdash.text import fit as words
from vgdash.ui import controls, corrections, file_report, page, quote_controls, state
from vgdash.ui.remembering import remembered
from vgdash.ui.uploads import CHAIN_FILES, HISTORY_FILE, Upload
from vgdash.views import fit as views


def history_tab() -> None:
    upload = Upload.of(HISTORY_FILE)
    with (toolbar := controls.row()):
        upload.picker()
        for setting in (Scenario.drift, Scenario.calendar, Scenario.log_density):
            controls.control(setting)
    try:
        history = corrections.corrected_history(upload)
    except FileError as error:
        file_report.refused(error, other_kind="Option quotes")
        corrections.history_controls(upload, error.headers)
        return

    _show_history_fit(upload, history, toolbar)

    layouts = [history.layout] if history.layout else []
    file_report.understood(upload, words.history_summary(history), layouts, history.notes)
    corrections.history_controls(upload, [header for layout in layouts for header in layout.headers])
    file_report.skipped(history.skipped)


def chain_tab() -> None:
    upload = Upload.of(CHAIN_FILES)
    with (toolbar := controls.row()):
        upload.picker()
    try:
        chain = corrections.corrected_chain(upload)
    except FileError as error:
        file_report.refused(error, other_kind="Price histories")
        corrections.chain_controls(upload, error.headers, needed=error.remedy.overrides if error.remedy else ())
        return

    with (picture := st.container()):
        wanted = quote_controls.choose_quotes(upload, chain, toolbar)
    found = remembered("forwards", corrections.reading_of(upload), lambda: find_forwards(chain))
    forwards = quote_controls.edit_forwards(upload, chain, found)
    with picture:
        _show_chain_fit(upload, chain, wanted, forwards, toolbar)

    file_report.understood(upload, words.chain_summary(chain), chain.layouts, chain.notes)
    corrections.chain_controls(upload, [header for layout in chain.layouts for header in layout.headers])
    file_report.skipped(chain.skipped)


def _show_history_fit(upload: Upload, history: History, toolbar: DeltaGenerator) -> None:
    scenario, data = state.scenario(), upload.data_name
    inputs = corrections.reading_of(upload), scenario.drift, scenario.calendar
    try:
        fit = remembered(
            "history_fit", inputs, lambda: fit_history(history, drift=scenario.drift, calendar=scenario.calendar)
        )
    except ValueError as error:
        file_report.problem(words.no_fit(data, f"{error}."))
        return
    with toolbar:
        _use_button(fit.model, spot=history.closes[-1])
    if fit.warnings:
        st.warning(" ".join(fit.warnings))
    log = scenario.log_density
    view = remembered("history_view", (inputs, log), lambda: views.history(fit, data, log))
    page.show(view, note=words.download_note(fit.model, data, fit.drift))
    st.html(views.uncertainty(fit))


def _show_chain_fit(
    upload: Upload, chain: Chain, wanted: BoolArray, forwards: Forwards, toolbar: DeltaGenerator
) -> None:
    quotes, data = chain.select(wanted), upload.data_name
    if obstacle := words.chain_obstacle(chain, quotes, forwards):
        file_report.problem(words.no_fit(data, obstacle))
        return
    inputs = corrections.reading_of(upload), wanted.tobytes(), forwards.forward.tobytes(), forwards.discount.tobytes()
    try:
        fit = remembered("chain_fit", inputs, lambda: calibrate(quotes, forwards.market(quotes)))
    except ValueError as error:
        file_report.problem(words.no_fit(data, f"{error}."))
        return
    with toolbar:
        _use_button(fit.model, **_market_near(fit.market, quotes, state.scenario().maturity))
    view = remembered("chain_view", inputs, lambda: views.chain(quotes, fit, data))
    page.show(view, note=words.download_note(fit.model, data))


def _market_near(market: Market, chain: Chain, maturity: float) -> dict[str, float]:
    """The scenario has one rate and one dividend: those of the expiry nearest to its maturity."""
    row = np.argmin(np.abs(chain.maturity - maturity))
    return {name: float(np.broadcast_to(value, chain.price.shape)[row]) for name, value in vars(market).items()}


def _use_button(model: VarianceGamma, spot: float, **others: float) -> None:
    st.button("Use this fit on every page", type="primary", on_click=_use, args=(model, spot), kwargs=others)


def _use(model: VarianceGamma, spot: float, **others: float) -> None:
    """Take a fit into the scenario, with the strike at the same share of the new spot."""
    old = state.scenario()
    values = {**vars(model), "spot": spot, "strike": spot * old.strike / old.spot, **others}
    state.update({name: float(f"{value:.{8 if name == 'spot' else 5}g}") for name, value in values.items()})
    st.toast("The other pages' sliders now hold this fit.")
