"""The two tabs of the Fit page: read, fit, draw, and hand the fit to the shared scenario."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vgcore import fit_history
from vgcore.files import FileError, History
from vgdash.settings.scenario import Scenario
from vgdash.text import fit as words
from vgdash.text.files import hint_at_history, hint_at_quotes
from vgdash.ui import controls, corrections, file_report, page, questions, quote_controls, state
from vgdash.ui.chain_fit import show_chain_fit
from vgdash.ui.remembering import remembered
from vgdash.ui.uploads import CHAIN_FILES, HISTORY_FILE, Upload
from vgdash.ui.use_fit import use_button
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
        questions.after_refusal(upload, error, hint_at_quotes(error))
        corrections.history_controls(upload, error.headers)
        return

    layouts = [history.layout] if history.layout else []
    questions.about_history(upload, layouts)
    _show_history_fit(upload, history, toolbar)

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
        questions.after_refusal(upload, error, hint_at_history(error))
        corrections.chain_controls(upload, error.headers, error.choices, error.remedy.overrides if error.remedy else ())
        return

    with (picture := st.container()):
        whole, found = questions.about_chain(upload, chain)
        wanted = quote_controls.choose_quotes(upload, whole, toolbar)
    forwards = quote_controls.edit_forwards(upload, whole, found)
    with picture:
        show_chain_fit(upload, whole, wanted, forwards, toolbar)

    file_report.understood(upload, words.chain_summary(chain), chain.layouts, chain.notes)
    headers = [header for layout in chain.layouts for header in layout.headers]
    corrections.chain_controls(upload, headers, [name for layout in chain.layouts for name in layout.choices])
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
        use_button(fit.model, spot=history.closes[-1])
    if warnings := [*([] if scenario.calendar else words.unusual_year(fit)), *fit.warnings]:
        st.warning(" ".join(warnings))
    log = scenario.log_density
    view = remembered("history_view", (inputs, log), lambda: views.history(fit, data, log))
    page.show(view, note=words.download_note(fit.model, data, fit.drift))
    st.html(views.uncertainty(fit))
