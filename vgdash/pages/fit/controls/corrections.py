"""The controls that correct the reading of a file, and what the visitor has chosen with them."""

import math
from collections.abc import Sequence
from datetime import date
from functools import partial

import streamlit as st

from vgcore.files import CHAIN_ROLES, PRICE_ROLES, Chain, History, Layout, read_chain, read_prices
from vgcore.files.overrides import Overrides
from vgdash.pages.fit.controls.entries import Entry, spot_box
from vgdash.pages.fit.controls.uploads import Upload
from vgdash.text.files import CONTROL_LABELS
from vgdash.ui import file_report
from vgdash.ui.remembering import in_turn, remembered

DATES = ("quote_date", "expiry_date")
_DETECT = "(detect)"
_ORDERS = {_DETECT: None, "Day first: 31/12": True, "Month or year first: 12/31": False}
_DECIMAL_MARKS = {_DETECT: None, "Point: 1,234.5": ".", "Comma: 1.234,5": ","}
_WIDTH = 220


def reading_of(upload: Upload) -> tuple[int, Overrides]:
    """Return a key that changes whenever the files or the visitor's corrections do."""
    return upload.version, _overrides(upload)


def corrected_history(upload: Upload) -> History:
    """Read the upload as a price history, with the visitor's corrections, or raise `FileError`."""
    told = {name: getattr(_overrides(upload), name) for name in ("columns", "day_first", "decimal", "ticker", "sheet")}
    read = in_turn(upload.size, lambda: read_prices(upload.sources()[0], **told))
    return remembered("history", reading_of(upload), read)


def corrected_chain(upload: Upload) -> Chain:
    """Read the upload as an option chain, with the visitor's corrections, or raise `FileError`."""
    read = in_turn(upload.size, lambda: read_chain(upload.sources(), **vars(_overrides(upload))))
    return remembered("chain", reading_of(upload), read)


def asked(upload: Upload) -> dict[str, tuple[str, ...]]:
    """Return the overrides whose controls are shown above the chart and not in the fold, each with its choices."""
    return st.session_state.setdefault(upload.key("asked"), {})


def forget_ticker_and_columns(upload: Upload) -> None:
    """Clear the chosen ticker and columns when the sheet changes, since another sheet has different ones."""
    asked(upload).pop("close", None)
    _keep_picks(upload, {})
    if asked(upload).pop("ticker", None):
        st.session_state[upload.key("ticker")] = None


def spot_entry(upload: Upload) -> Entry:
    """Return the entry for a typed spot. The caller that shows its box sets its limits and its proposed value."""
    new = Entry(CONTROL_LABELS["spot_price"], spot_box(1.0), math.nan)
    return st.session_state.setdefault(upload.key("given spot"), new)


def controls(upload: Upload, layouts: Sequence[Layout]) -> None:
    """Show a picker for each column, and the menus for dates and numbers. Files with equal headers appear once."""
    is_chain = upload.kind.several
    roles, keep = CHAIN_ROLES if is_chain else PRICE_ROLES, partial(_keep_picks, upload)
    for number, layout in enumerate({one.headers: one for one in layouts}.values()):
        if len(layouts) > 1:
            file_report.line(layout.name)
        file_report.pickers(upload.key(f"file {number}"), layout, roles, _picks(upload), keep)
    # An expiry can be given only where the reader has offered that, since a file's own expiries take precedence.
    offered = {"quote_date", *(name for layout in layouts for name in layout.choices)} if is_chain else set()
    with st.container(horizontal=True):
        for name, options in (("day_first", _ORDERS), ("decimal", _DECIMAL_MARKS)):
            st.selectbox(
                CONTROL_LABELS[name], list(options), key=upload.key(name), width=_WIDTH, persist_state="session"
            )
        for name in DATES:
            if name in offered and name not in asked(upload):
                date_box(upload, name)


def date_box(upload: Upload, override: str, width: int = _WIDTH) -> None:
    st.date_input(
        CONTROL_LABELS[override],
        value=None,
        min_value=date(1970, 1, 1),
        max_value=date(2199, 12, 31),
        format="YYYY-MM-DD",
        key=upload.key(override),
        width=width,
        persist_state="session",
    )


def close_menu(upload: Upload, headers: Sequence[str], width: int) -> None:
    """Show a menu of the columns that could be the close. A wide file has more of them than it has pickers."""
    key, close = upload.key("close"), _picks(upload).get("close") or None
    st.session_state[key] = close
    st.selectbox(
        CONTROL_LABELS["close"], list(dict.fromkeys(filter(None, [*headers, close]))), index=None, key=key, width=width,
        placeholder="Choose one",
        on_change=lambda: _keep_picks(upload, {**_picks(upload), "close": st.session_state[key] or ""}),
    )  # fmt: skip


def _picks(upload: Upload) -> file_report.Picks:
    return st.session_state.get(upload.key("picks"), {})


def _keep_picks(upload: Upload, picks: file_report.Picks) -> None:
    st.session_state[upload.key("picks")] = picks


def _overrides(upload: Upload) -> Overrides:
    """Return the visitor's corrections. A control that this upload's tab does not show counts as unset."""
    return Overrides(
        columns=_picks(upload),
        day_first=_ORDERS[st.session_state.get(upload.key("day_first"), _DETECT)],
        decimal=_DECIMAL_MARKS[st.session_state.get(upload.key("decimal"), _DETECT)],
        quote_date=st.session_state.get(upload.key("quote_date")),
        expiry=st.session_state.get(upload.key("expiry_date")),
        spot=spot_entry(upload).typed,
        ticker=st.session_state.get(upload.key("ticker")),
        sheet=st.session_state.get(upload.key("sheet")),
    )
