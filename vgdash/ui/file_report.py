"""Shows what was read from a visitor's files. Their contents are always escaped, and never taken as markup."""

from collections.abc import Callable, Mapping, Sequence
from html import escape

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vgcore.files import Layout, Skipped
from vgcore.wording import brief
from vgdash.text.files import ROLE_NAMES
from vgdash.text.wording import table

MOST_SKIPPED_SHOWN = 100
MOST_COLUMNS = 48  # shown at a time, besides those in use. A file can have thousands
_COLUMN_WIDTH = 140
_LONGEST_CELL = 40
_NOTICE = "padding: 0.45rem 0.8rem; border-radius: 0.5rem; font-size: 0.875rem; background: #ffbd4530"

# By role, the header of the column that the visitor chose, or "" for none.
Picks = Mapping[str, str]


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


def pickers(key: str, layout: Layout, roles: Sequence[str], picks: Picks, keep: Callable[[Picks], None]) -> None:
    """Show a table's first rows, each column under a picker for its role. Call `keep` with the picks after a change.

    If the table was refused, `layout` has no columns in use.
    """
    in_use = {header: role for role, header in (layout.columns or picks).items()}
    no_role = "not used" if layout.columns else "detect"

    def pick(header: str, widget: str) -> None:
        role = st.session_state[widget]
        # If the column's old role was picked, it is detected afresh. If it was detected, it is switched off.
        freed = {old: "" for old, taken in layout.columns.items() if taken == header and old not in picks}
        kept = {old: taken for old, taken in picks.items() if taken != header}
        keep({**kept, **freed, **({role: header} if role else {})})

    start, count = 0, len(layout.headers)
    if count > MOST_COLUMNS:
        start = st.selectbox(
            f"Of the {count:,} columns, show those in use and", range(0, count, MOST_COLUMNS), key=f"{key}_from",
            format_func=lambda first: f"columns {first + 1:,} to {min(first + MOST_COLUMNS, count):,}", width=340,
        )  # fmt: skip
    with st.container(horizontal=True, gap="xsmall"):
        for place, header in enumerate(layout.headers):
            if not start <= place < start + MOST_COLUMNS and header not in in_use:
                continue
            st.session_state[widget := f"{key}_role_{place}"] = in_use.get(header, "")
            with st.container(width=_COLUMN_WIDTH):
                # A label would be read as Markdown, so the file's own header stands in the text below.
                st.selectbox(
                    f"Role of column {place + 1}", ["", *roles], format_func=lambda role: ROLE_NAMES.get(role, no_role),
                    key=widget, on_change=pick, args=(header, widget), label_visibility="collapsed",
                )  # fmt: skip
                cells = "".join(f"<div>{escape(row[place][:_LONGEST_CELL])}</div>" for row in layout.rows)
                unused = " vg-unused" if layout.columns and header not in in_use else ""
                st.html(f'<div class="vg-column{unused}"><b>{escape(header)}</b>{cells}</div>')
    if needed := [ROLE_NAMES[role] for role, header in picks.items() if not header and role in layout.columns]:
        st.caption(f"The {needed[0]} is needed, so its column stays in use until you pick another.")
    if picks:
        st.button("Detect the columns again", key=f"{key}_detect", on_click=keep, args=({},))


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
