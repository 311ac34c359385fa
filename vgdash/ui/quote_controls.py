"""The controls that decide which quotes are fitted, and at which forwards."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vgcore.arrays import Array, BoolArray
from vgcore.files import Chain
from vgcore.fitting.forwards import Forwards
from vgdash.settings.boxes import Box
from vgdash.settings.chain_boxes import DISCOUNT_BOX, forward_box, strike_box
from vgdash.text.fit import FORWARDS_LABEL, SELECTION_LABEL, expiry_names
from vgdash.ui.file_report import problem
from vgdash.ui.uploads import Upload


@dataclass
class _Entry:
    """A number that the chain gives as `own`, NaN if it gives none, and that the visitor may type over."""

    label: str
    box: Box
    own: float
    typed: float | None = None
    complaint: str = ""

    @property
    def value(self) -> float:
        return self.own if self.typed is None else self.typed

    @property
    def text(self) -> str:
        if self.typed is not None:
            return f"{self.typed:.15g}"
        return "" if math.isnan(self.own) else f"{self.own:.8g}"

    def take(self, text: str) -> None:
        """No text gives the chain's own back. Bad text changes nothing, and leaves a complaint."""
        try:
            self.typed = self.box.read(text) if text.strip() else None
        except ValueError as error:
            kept = f"at {self.text}" if self.text else "empty"
            self.complaint = f"{self.label}: “{text[:40]}” {error}, so it stays {kept}."


@dataclass
class _ForwardsTable:
    """An editor shows text as it was typed until it gets a new key, which takes the cursor out of it.

    So `rewrites`, which is part of the key, counts only the edits whose text differs from what was understood.
    """

    columns: dict[str, list[_Entry]]
    rewrites: int = 0


def choose_quotes(upload: Upload, chain: Chain, toolbar: DeltaGenerator) -> BoolArray:
    """Which quotes to fit, by a menu in the toolbar."""
    names, least, most = expiry_names(chain), float(chain.strike.min()), float(chain.strike.max())
    key = upload.key(f"{list(names)} {least} {most}")
    bounds: list[_Entry] = st.session_state.setdefault(
        f"{key} strikes",
        [_Entry("Lowest strike", strike_box(chain), least), _Entry("Highest strike", strike_box(chain), most)],
    )
    with toolbar, (menu := st.popover(SELECTION_LABEL)):
        maturities = st.multiselect(
            "Expiries",
            list(names),
            list(names),
            format_func=names.__getitem__,
            key=f"{key} expiries",
            persist_state="session",
        )
        for bound in bounds:
            _text_box(bound, f"{key} {bound.label}")
    # A click outside the menu both sends the text and closes the menu, so the page has to say it too.
    if complaints := _collect_complaints(bounds):
        problem(complaints)
        with menu:
            problem(complaints)
    low, high = bounds
    return np.isin(chain.maturity, maturities) & (chain.strike >= low.value) & (chain.strike <= high.value)


def _text_box(entry: _Entry, key: str) -> None:
    st.session_state[key] = entry.text  # on every run, or a box in a closed menu would come up empty
    st.text_input(entry.label, autocomplete="off", key=key, on_change=lambda: entry.take(st.session_state[key]))


def edit_forwards(upload: Upload, chain: Chain, found: Forwards) -> Forwards:
    """The forwards, as the visitor has overridden them. Overrides are kept while other pages are open."""
    key = upload.key(f"forwards {found.forward} {found.discount}")
    table: _ForwardsTable = st.session_state.setdefault(key, _new_table(chain, found))
    forwards, discounts = table.columns.values()
    editor_key = f"{key} {table.rewrites}"

    def take_edits() -> None:
        for row, cells in st.session_state[editor_key]["edited_rows"].items():
            for column, text in cells.items():
                entry = table.columns[column][int(row)]
                entry.take(text or "")
                if text != entry.text:
                    table.rewrites += 1

    sources = [
        source if forward.typed is None and discount.typed is None else "you"
        for forward, discount, source in zip(forwards, discounts, found.source, strict=True)
    ]
    cells = {column: [entry.text for entry in entries] for column, entries in table.columns.items()}
    st.subheader(FORWARDS_LABEL, anchor=False)
    st.caption("Type over a number to override it. Clear it to get the chain's own back.")
    with st.empty():  # Always there, so that the editor below keeps its place and its cursor.
        if complaints := _collect_complaints([*forwards, *discounts]):
            problem(complaints)
    st.data_editor(
        pd.DataFrame({"Expiry": list(expiry_names(chain).values()), **cells, "From": sources}),
        hide_index=True,
        disabled=["Expiry", "From"],
        key=editor_key,
        on_change=take_edits,
    )
    return replace(
        found,
        forward=np.array([entry.value for entry in forwards]),
        discount=np.array([entry.value for entry in discounts]),
    )


def _new_table(chain: Chain, found: Forwards) -> _ForwardsTable:
    def entries(column: str, box: Box, values: Array) -> list[_Entry]:
        names = expiry_names(chain).values()
        return [_Entry(f"{column} for {name}", box, float(own)) for name, own in zip(names, values, strict=True)]

    return _ForwardsTable(
        {
            "Forward": entries("Forward", forward_box(chain), found.forward),
            "Discount": entries("Discount", DISCOUNT_BOX, found.discount),
        }
    )


def _collect_complaints(entries: list[_Entry]) -> str:
    """Each is shown once."""
    complaints = [entry.complaint for entry in entries if entry.complaint]
    for entry in entries:
        entry.complaint = ""
    return "\n".join(complaints)
