"""The controls that decide which quotes are fitted, and at which forwards."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vgcore.files import Chain
from vgcore.fitting.forwards import Forwards
from vgcore.numerics.arrays import BoolArray
from vgdash.pages.fit.controls.entries import Entry, show_complaints, spot_box, text_box
from vgdash.pages.fit.controls.uploads import Upload
from vgdash.pages.fit.words import FORWARDS_LABEL, SELECTION_LABEL, expiry_names
from vgdash.scenario.boxes import Box


@dataclass
class _ForwardsTable:
    """The entries behind the editable table of forwards.

    The editor shows text as typed until it gets a new key, and a new key takes the cursor out of it. So `rewrites`,
    which is part of the key, counts only the edits whose text differs from how the value is displayed.
    """

    columns: dict[str, list[Entry]]
    rewrites: int = 0


def choose_quotes(upload: Upload, chain: Chain, toolbar: DeltaGenerator) -> BoolArray:
    """Show a menu of expiries and strikes in the toolbar, and return a mask of the quotes to fit."""
    names, least, most = expiry_names(chain), float(chain.strike.min()), float(chain.strike.max())
    key = upload.key(f"{list(names)} {least} {most}")
    box = _forward_box(chain)._replace(low=0.0, high=1e12)  # a bound may lie far outside the quotes
    new = [Entry("Lowest strike", box, least), Entry("Highest strike", box, most)]
    bounds: list[Entry] = st.session_state.setdefault(f"{key} strikes", new)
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
            text_box(bound, f"{key} {bound.label}")
    # A click outside the menu both sends the text and closes the menu, so the page has to say it too.
    show_complaints(bounds, menu)
    low, high = bounds
    return np.isin(chain.maturity, maturities) & (chain.strike >= low.value) & (chain.strike <= high.value)


def edit_forwards(upload: Upload, chain: Chain, found: Forwards) -> Forwards:
    """Show the editable forwards, and return them with the edits, which survive a change of page, spot or rate."""
    key = upload.key(f"forwards {found.maturity.tolist()} {np.median(chain.strike)}")
    table: _ForwardsTable = st.session_state.setdefault(key, _new_table(chain))
    forwards, discounts = table.columns.values()
    for entry, own in zip([*forwards, *discounts], [*found.forward, *found.discount], strict=True):
        entry.own = float(own)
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
    with st.container():  # Always there, so that the editor below keeps its place and its cursor.
        show_complaints([*forwards, *discounts])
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


def _forward_box(chain: Chain) -> Box:
    """Return a box for a price near the spot. It reads a percentage as a share of the spot, if the chain has one."""
    box = spot_box(chain.spot or float(np.median(chain.strike)))
    return box._replace(unit="strike") if chain.spot else box


def _new_table(chain: Chain) -> _ForwardsTable:
    boxes, names = {"Forward": _forward_box(chain), "Discount": Box(0.01, 2.0)}, expiry_names(chain).values()
    return _ForwardsTable(
        {column: [Entry(f"{column} for {name}", box, np.nan) for name in names] for column, box in boxes.items()}
    )
