"""The controls that correct the reading of a file, and what the visitor has chosen with them."""

import math
from collections.abc import Collection, Sequence
from datetime import date

import streamlit as st

from vgcore.files import CHAIN_ROLES, PRICE_ROLES, Chain, History, read_chain, read_prices
from vgcore.files.overrides import Overrides
from vgdash.settings.chain_boxes import spot_box
from vgdash.text.files import CONTROL_LABELS
from vgdash.ui.entries import Entry
from vgdash.ui.remembering import remembered
from vgdash.ui.uploads import Upload

DATES = ("quote_date", "expiry_date")
_DETECT, _UNUSED = "(detect)", "(do not use)"
_ORDERS = {_DETECT: None, "Day first: 31/12": True, "Month or year first: 12/31": False}
_DECIMAL_MARKS = {_DETECT: None, "Point: 1,234.5": ".", "Comma: 1.234,5": ","}
_WIDTH = 220


def reading_of(upload: Upload) -> tuple[int, Overrides]:
    """Equal for as long as the files would be read the same way."""
    return upload.version, _overrides(upload)


def corrected_history(upload: Upload) -> History:
    """Raises `FileError`."""
    told = {name: getattr(_overrides(upload), name) for name in ("columns", "day_first", "decimal", "ticker", "sheet")}
    return remembered("history", reading_of(upload), lambda: read_prices(upload.sources()[0], **told))


def corrected_chain(upload: Upload) -> Chain:
    """Raises `FileError`."""
    return remembered("chain", reading_of(upload), lambda: read_chain(upload.sources(), **vars(_overrides(upload))))


def asked(upload: Upload) -> dict[str, tuple[str, ...]]:
    """The overrides whose controls stand above the chart and not below it, with their choices."""
    choices: dict[str, tuple[str, ...]] = st.session_state.setdefault(upload.key("asked"), {})
    return choices


def forget_the_sheets_answers(upload: Upload) -> None:
    """Another sheet has other tickers and series."""
    for name in ("ticker", "close"):
        if asked(upload).pop(name, None):
            st.session_state[upload.key(name)] = None if name == "ticker" else _DETECT


def spot_entry(upload: Upload) -> Entry:
    """Whoever shows its box gives it limits and a proposal."""
    new = Entry(CONTROL_LABELS["spot_price"], spot_box(1.0), math.nan)
    entry: Entry = st.session_state.setdefault(upload.key("given spot"), new)
    return entry


def history_controls(upload: Upload, headers: Sequence[str]) -> None:
    with st.container(horizontal=True):
        _notation_menus(upload)
        for role in PRICE_ROLES:
            if role not in asked(upload):
                column_menu(upload, role, headers)


def chain_controls(
    upload: Upload, headers: Sequence[str], offered: Collection[str], needed: Sequence[str] = ()
) -> None:
    """The many columns are folded away, unless the first of the `needed` overrides is one of them.

    An expiry can be given only where the reader has `offered` that, since a file's own would win.
    """
    with st.container(horizontal=True):
        _notation_menus(upload)
        for name in DATES:
            if name not in asked(upload) and name in ("quote_date", *offered):
                date_box(upload, name)
    with st.expander("Choose the columns", not set(needed[:1]).isdisjoint(CHAIN_ROLES)), st.container(horizontal=True):
        for role in CHAIN_ROLES:
            _menu(upload, role, [_DETECT, _UNUSED, *headers])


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


def column_menu(upload: Upload, role: str, headers: Sequence[str], width: int = _WIDTH) -> None:
    _menu(upload, role, [_DETECT, *headers], width)


def _notation_menus(upload: Upload) -> None:
    _menu(upload, "day_first", list(_ORDERS))
    _menu(upload, "decimal", list(_DECIMAL_MARKS))


def _menu(upload: Upload, override: str, options: list[str], width: int = _WIDTH) -> None:
    """A column chosen from one file stays on the list when another file, which lacks it, is refused."""
    options = list(dict.fromkeys([*options, _selected(upload, override)]))
    st.selectbox(CONTROL_LABELS[override], options, key=upload.key(override), width=width, persist_state="session")


def _selected(upload: Upload, override: str) -> str:
    return str(st.session_state.get(upload.key(override), _DETECT))


def _overrides(upload: Upload) -> Overrides:
    """A control that this upload's tab does not show counts as left alone."""
    headers = {role: _selected(upload, role) for role in (*PRICE_ROLES, *CHAIN_ROLES)}
    return Overrides(
        columns={role: "" if header == _UNUSED else header for role, header in headers.items() if header != _DETECT},
        day_first=_ORDERS[_selected(upload, "day_first")],
        decimal=_DECIMAL_MARKS[_selected(upload, "decimal")],
        quote_date=st.session_state.get(upload.key("quote_date")),
        expiry=st.session_state.get(upload.key("expiry_date")),
        spot=spot_entry(upload).typed,
        ticker=st.session_state.get(upload.key("ticker")),
        sheet=st.session_state.get(upload.key("sheet")),
    )
