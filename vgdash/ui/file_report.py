"""Shows what was read from a visitor's files. Their contents are always escaped, and never taken as markup."""

from collections.abc import Mapping, Sequence
from html import escape

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vgcore.files import Skipped
from vgcore.wording import brief
from vgdash.text.files import ROLE_NAMES
from vgdash.text.wording import table

MOST_SKIPPED_SHOWN = 100
_NOTICE = "padding: 0.45rem 0.8rem; border-radius: 0.5rem; font-size: 0.875rem; background: #ffbd4530"


def problem(text: str) -> None:
    """Show an error as plain text, since it may quote a file or a box."""
    st.html(f'<p class="vg-plain vg-problem" role="alert">{escape(text)}</p>')


def notice(sentences: Sequence[str]) -> None:
    """Show what was assumed, converted or left out, as plain text."""
    if sentences:
        st.html(f'<p class="vg-plain vg-notice" role="status" style="{_NOTICE}">{escape(" ".join(sentences))}</p>')


def line(text: str) -> None:
    st.html(f'<p class="vg-plain vg-carried">{escape(text)}</p>')


def fold(key: str, skipped: int = 0, *, needed: bool = False) -> DeltaGenerator:
    """Return the "What was read" expander. It opens once when a correction is `needed`, then stays as it is left."""
    name = f"read {key}"
    is_new_need = needed and not st.session_state.get(f"{name} was needed")
    is_open = is_new_need or st.session_state.get(name, False)
    st.session_state.update({name: is_open, f"{name} was needed": needed})
    return st.expander(
        f"What was read ({skipped:,} skipped)" if skipped else "What was read", is_open, key=name, on_change="rerun"
    )


def results(columns: Mapping[str, np.ndarray | None], notes: Sequence[str], skipped: Sequence[Skipped]) -> None:
    """Show the first values as they were read, what was assumed, and the rows that were left out."""
    shown = {ROLE_NAMES[role]: values[:5].tolist() for role, values in columns.items() if values is not None}
    cells = [[brief(one, 9) if isinstance(one, float) else str(one) for one in values] for values in shown.values()]
    first_values = table(list(shown), zip(*cells, strict=True), "tight narrow")
    st.html(f'<p class="vg-plain"><b>The first values, as read</b></p>{first_values}')
    if notes:
        st.html(f'<p class="vg-plain">{escape(chr(10).join(notes))}</p>')
    if skipped:
        first = int(len({entry.file for entry in skipped}) == 1)  # the files are named only if there are several
        rows = ([entry.file, str(entry.line), entry.reason][first:] for entry in skipped[:MOST_SKIPPED_SHOWN])
        headers = ["File", "Skipped line", f"Reason (the first {MOST_SKIPPED_SHOWN} at most)"]
        st.html(table(headers[first:], rows, "prose"))
