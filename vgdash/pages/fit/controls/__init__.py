"""The two tabs of the Fit page. Each reads a file, fits it, draws the fit, and offers it to the other pages."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vgcore import fit_history
from vgcore.files import FileError, History
from vgdash.pages.fit import history as views
from vgdash.pages.fit import words
from vgdash.pages.fit.controls import corrections, questions, use_fit
from vgdash.pages.fit.controls import quotes as quote_controls
from vgdash.pages.fit.controls.chain import show_chain_fit
from vgdash.pages.fit.controls.uploads import CHAIN_FILES, HISTORY_FILE, Upload
from vgdash.pages.fit.settings import Fit
from vgdash.scenario.shared import Scenario
from vgdash.ui import controls, file_report, page, state
from vgdash.ui.remembering import remembered


def show() -> None:
    page.heading("Which parameters does my data give?")
    with controls.tabs(Fit.fit_tab) as tab:
        kind, show_tab = (HISTORY_FILE, _history_tab) if tab == "history" else (CHAIN_FILES, _chain_tab)
        upload = Upload.of(kind)
        with (toolbar := controls.row()):
            upload.picker()
        try:
            show_tab(upload, toolbar)
        except FileError as error:
            questions.after_refusal(upload, error)


def _history_tab(upload: Upload, toolbar: DeltaGenerator) -> None:
    with toolbar:
        for setting in (Fit.drift, Fit.calendar, Scenario.log_density):
            controls.control(setting)
    history = corrections.corrected_history(upload)
    layouts = [history.layout] if history.layout else []
    questions.about_history(upload, layouts)
    file_report.notice(history.warnings)
    _show_history_fit(upload, history, toolbar)

    file_report.line(f"{upload.origin} {words.history_summary(history)}")
    with file_report.fold(upload.key("file"), len(history.skipped)):
        corrections.controls(upload, layouts)
        file_report.results({"date": history.dates, "close": history.closes}, history.notes, history.skipped)


def _chain_tab(upload: Upload, toolbar: DeltaGenerator) -> None:
    chain = corrections.corrected_chain(upload)
    with (picture := st.container()):
        whole, found = questions.about_chain(upload, chain)
        wanted = quote_controls.choose_quotes(upload, whole, toolbar)
    forwards = quote_controls.edit_forwards(upload, whole, found)
    with picture:
        show_chain_fit(upload, whole, wanted, forwards, toolbar)

    file_report.line(f"{upload.origin} {words.chain_summary(chain)}")
    with file_report.fold(upload.key("file"), len(chain.skipped)):
        corrections.controls(upload, chain.layouts)
        read = {"type": chain.kind, "strike": chain.strike, "expiry": chain.expiry, "maturity": chain.maturity}
        file_report.results({**read, "price": chain.price}, chain.notes, chain.skipped)


def _show_history_fit(upload: Upload, history: History, toolbar: DeltaGenerator) -> None:
    scenario, data = state.scenario().seen_as(Fit), upload.data_name
    inputs = corrections.reading_of(upload), scenario.drift, scenario.calendar
    try:
        work = partial(fit_history, history, drift=scenario.drift, calendar=scenario.calendar)
        fit = remembered("history_fit", inputs, work, is_of_a_sample=not data.files)
    except ValueError as error:
        file_report.problem(words.no_fit(data, f"{error}."))
        return
    with toolbar, use_fit.use_menu():
        use_fit.offer(fit.model, {"spot": history.closes[-1]})
    if warnings := [*([] if scenario.calendar else words.unusual_year(fit)), *fit.warnings]:
        st.warning(" ".join(warnings))
    log = scenario.log_density
    view = remembered("history_view", (inputs, log), lambda: views.history(fit, data, log))
    page.show(view, note=words.download_note(fit.model, data, fit.drift))
    st.html(views.uncertainty(fit))
