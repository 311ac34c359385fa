"""The controls that correct the reading of a file, and what the visitor has chosen with them."""

from collections.abc import Sequence
from datetime import date

import streamlit as st

from vgcore.files import CHAIN_ROLES, PRICE_ROLES, Chain, History, read_chain, read_prices
from vgcore.files.overrides import Overrides
from vgdash.text.files import CONTROL_LABELS
from vgdash.ui.remembering import remembered
from vgdash.ui.uploads import Upload

_DETECT, _UNUSED = "(detect)", "(do not use)"
_ORDERS = {_DETECT: None, "Day first: 31/12": True, "Month or year first: 12/31": False}
_DECIMAL_MARKS = {_DETECT: None, "Point: 1,234.5": ".", "Comma: 1.234,5": ","}
_WIDTH = 220


def reading_of(upload: Upload) -> tuple[int, Overrides]:
    """Equal for as long as the files would be read the same way."""
    return upload.version, _overrides(upload)


def corrected_history(upload: Upload) -> History:
    """Raises `FileError`."""
    told = _overrides(upload)
    return remembered(
        "history",
        reading_of(upload),
        lambda: read_prices(upload.sources()[0], columns=told.columns, day_first=told.day_first, decimal=told.decimal),
    )


def corrected_chain(upload: Upload) -> Chain:
    """Raises `FileError`."""
    return remembered("chain", reading_of(upload), lambda: read_chain(upload.sources(), **vars(_overrides(upload))))


def history_controls(upload: Upload, headers: Sequence[str]) -> None:
    with st.container(horizontal=True):
        _notation_menus(upload)
        for role in PRICE_ROLES:
            _menu(upload, role, [_DETECT, *headers])


def chain_controls(upload: Upload, headers: Sequence[str], needed: Sequence[str] = ()) -> None:
    """The many columns are folded away, unless one of them is among the `needed` overrides."""
    with st.container(horizontal=True):
        _notation_menus(upload)
        st.date_input(
            CONTROL_LABELS["quote_date"],
            value=None,
            min_value=date(1970, 1, 1),
            key=upload.key("quote_date"),
            width=_WIDTH,
            persist_state="session",
        )
    with st.expander("Choose the columns", not set(needed).isdisjoint(CHAIN_ROLES)), st.container(horizontal=True):
        for role in CHAIN_ROLES:
            _menu(upload, role, [_DETECT, _UNUSED, *headers])


def _notation_menus(upload: Upload) -> None:
    _menu(upload, "day_first", list(_ORDERS))
    _menu(upload, "decimal", list(_DECIMAL_MARKS))


def _menu(upload: Upload, override: str, options: list[str]) -> None:
    """A column chosen from one file stays on the list when another file, which lacks it, is refused."""
    options = list(dict.fromkeys([*options, _selected(upload, override)]))
    st.selectbox(CONTROL_LABELS[override], options, key=upload.key(override), width=_WIDTH, persist_state="session")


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
    )
