"""The controls that decide which quotes are fitted, and at which forwards."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from vgcore.arrays import BoolArray
from vgcore.files import Chain
from vgcore.fitting.forwards import Forwards
from vgdash.text.fit import FORWARDS_LABEL, SELECTION_LABEL, expiry_names
from vgdash.ui.uploads import Upload


def choose_quotes(upload: Upload, chain: Chain) -> BoolArray:
    with st.popover(SELECTION_LABEL):
        return _choose(upload, chain, expiry_names(chain))


def _choose(upload: Upload, chain: Chain, names: dict[float, str]) -> BoolArray:
    low, high = float(chain.strike.min()), float(chain.strike.max())
    key = upload.key(f"{list(names)} {low} {high}")
    maturities = st.multiselect(
        "Expiries",
        list(names),
        list(names),
        format_func=names.__getitem__,
        key=f"{key} expiries",
        persist_state="session",
    )
    least, most = (
        st.number_input(
            label,
            value=value,
            format="%g",
            step=10.0 ** np.floor(np.log10(high) - 2),
            key=f"{key} {label}",
            persist_state="session",
        )
        for label, value in (("Lowest strike", low), ("Highest strike", high))
    )
    return np.isin(chain.maturity, maturities) & (chain.strike >= least) & (chain.strike <= most)


def edit_forwards(upload: Upload, chain: Chain, found: Forwards) -> Forwards:
    """The forwards, as the visitor has overridden them. Overrides are kept while other pages are open."""
    key = upload.key(f"forwards {found.forward} {found.discount}")
    kept = st.session_state.setdefault(
        f"{key} kept", {"Forward": found.forward.copy(), "Discount": found.discount.copy()}
    )

    def keep() -> None:
        for row, cells in st.session_state[key]["edited_rows"].items():
            for column, value in cells.items():
                original = found.forward if column == "Forward" else found.discount
                kept[column][int(row)] = original[int(row)] if value is None else value

    changed = ~np.isclose(
        [kept["Forward"], kept["Discount"]], [found.forward, found.discount], 0, 0, equal_nan=True
    ).all(axis=0)
    st.subheader(FORWARDS_LABEL, anchor=False)
    st.caption("Type over a number to override it. Clear it to get the chain's own back.")
    numbers = {column: st.column_config.NumberColumn(format="%.6f", step=1e-6) for column in kept}
    frame = pd.DataFrame(
        {"Expiry": list(expiry_names(chain).values()), **kept, "From": np.where(changed, "you", found.source)}
    )
    st.data_editor(frame, hide_index=True, disabled=["Expiry", "From"], column_config=numbers, key=key, on_change=keep)
    return replace(found, forward=kept["Forward"], discount=kept["Discount"])
