"""The row above the chart, with controls for what a file does not say, and notices of what was assumed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vgcore.files import Chain, FileError, Layout
from vgcore.fitting.forwards import USUAL_RATE, Forwards, find_forwards, proposed_spot
from vgdash.pages.fit.controls import corrections
from vgdash.pages.fit.controls.entries import Entry, show_complaints, spot_box, text_box
from vgdash.pages.fit.controls.uploads import Upload
from vgdash.scenario.boxes import Box
from vgdash.text import files as words
from vgdash.ui import file_report
from vgdash.ui.remembering import remembered

_RATE_BOX = Box(-0.2, 0.9)
_BOX_WIDTH = 110
_MENU_WIDTH = 170


def after_refusal(upload: Upload, error: FileError) -> None:
    """Say why the files were not read, and show the controls that can fix that."""
    needed = [name for name in (error.remedy.overrides if error.remedy else ()) if name in error.choices]
    _keep_controls(upload, error.choices, needed)
    file_report.problem(words.refusal(error, as_chain=upload.kind.several))
    upload.offer_to_go_back()
    with _row():
        _asked_controls(upload, error.headers)
        spot = corrections.spot_entry(upload)
        if "spot_price" in needed:
            spot.box = spot_box(float(error.choices["spot_price"][0]))
        if "spot_price" in needed or spot.typed is not None:
            text_box(spot, upload.key("spot_price"), _BOX_WIDTH)
        for name in set(needed) & {*corrections.DATES, "spot_price"}:
            proposal = error.choices[name][0]
            st.button(f"Use {proposal}", type="primary", on_click=_accept, args=(upload, name, proposal))
            if len(error.choices[name]) == 1:
                st.caption("That is only a guess, and the fit depends on it.")
    show_complaints([spot])
    # The fold opens if the control that fixes the problem is inside it, and not in the row above.
    in_fold = error.remedy is not None and error.remedy.overrides[0] not in corrections.asked(upload)
    with file_report.fold(upload.key("file"), needed=in_fold):
        corrections.controls(upload, [Layout("", error.headers, error.columns, error.choices, error.rows)])


def about_history(upload: Upload, layouts: Sequence[Layout]) -> None:
    for layout in layouts:
        _keep_controls(upload, layout.choices)
    if corrections.asked(upload):
        with _row():
            _asked_controls(upload, [header for layout in layouts for header in layout.headers])


def about_chain(upload: Upload, chain: Chain) -> tuple[Chain, Forwards]:
    """Return the chain with a spot, and its forwards. Show a box with a proposed value for each missing input."""
    for layout in chain.layouts:
        _keep_controls(upload, layout.choices)
    reading, spot = corrections.reading_of(upload), corrections.spot_entry(upload)
    if spot.typed is None:
        spot.own = chain.spot or float(f"{remembered('spot', reading, lambda: proposed_spot(chain)):.6g}")
        spot.box = spot_box(spot.own)
    whole = replace(chain, spot=spot.value)

    rates = {"rate": _rate_entry(upload, "rate", USUAL_RATE), "dividend": _rate_entry(upload, "dividend", 0.0)}
    told = {name: entry.value for name, entry in rates.items()}
    forwards = remembered("forwards", (reading, told), lambda: find_forwards(whole, **told))
    # Forwards that need a dividend yield depend on the spot too, and a file's spot is often from another time.
    spot_is_open = chain.spot is None or spot.typed is not None or "dividend" in forwards.open_inputs
    entries = ([spot] if spot_is_open else []) + [rates[name] for name in forwards.open_inputs]
    no_spot = [] if chain.spot else [f"The file gives no spot, so {spot.own:g} is proposed from the quotes."]
    notices = [*chain.warnings, *no_spot, *forwards.notes]
    if entries or notices or corrections.asked(upload):
        with _row():
            _asked_controls(upload, ())
            for entry in entries:
                text_box(entry, upload.key("spot_price" if entry is spot else entry.label), _BOX_WIDTH)
            file_report.notice(notices)
    show_complaints(entries)
    return whole, forwards


def _row() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="bottom")


def _keep_controls(upload: Upload, choices: Mapping[str, tuple[str, ...]], needed: Sequence[str] = ()) -> None:
    """Keep showing a control once it is needed, so that its answer can be changed. A sheet can always be chosen."""
    corrections.asked(upload).update({name: choices[name] for name in ("sheet", *needed) if name in choices})


def _asked_controls(upload: Upload, headers: Sequence[str]) -> None:
    for name, choices in corrections.asked(upload).items():
        if name in corrections.DATES:
            corrections.date_box(upload, name, _MENU_WIDTH)
        elif name == "close":
            corrections.close_menu(upload, [*choices, *headers], _MENU_WIDTH)
        elif name in ("sheet", "ticker"):
            unchosen = "Choose one" if name == "ticker" else "All with quotes" if upload.kind.several else choices[0]
            st.selectbox(
                words.CONTROL_LABELS[name],
                choices,
                index=None,
                placeholder=unchosen,
                key=upload.key(name),
                on_change=corrections.forget_ticker_and_columns if name == "sheet" else None,
                args=(upload,),
                width=_MENU_WIDTH,
                persist_state="session",
            )


def _accept(upload: Upload, name: str, proposal: str) -> None:
    if name in corrections.DATES:
        st.session_state[upload.key(name)] = date.fromisoformat(proposal)
    else:
        corrections.spot_entry(upload).typed = float(proposal)


def _rate_entry(upload: Upload, name: str, proposal: float) -> Entry:
    new = Entry(words.ROLE_NAMES[name].capitalize(), _RATE_BOX, proposal, percent=True)
    return st.session_state.setdefault(upload.key(f"assumed {name}"), new)
