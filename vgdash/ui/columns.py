"""A table's first rows, each column under a picker for its role."""

from collections.abc import Callable, Mapping, Sequence
from html import escape

import streamlit as st

from vgcore.files import Layout
from vgdash.text.files import ROLE_NAMES

MOST_COLUMNS = 48  # shown at a time, besides those in use. A file can have thousands
_WIDTH = 140
_LONGEST_CELL = 40

# By role, the header of the column that the visitor chose, or "" for none.
Picks = Mapping[str, str]


def pickers(key: str, layout: Layout, roles: Sequence[str], picks: Picks, keep: Callable[[Picks], None]) -> None:
    """Show the columns with their pickers, and call `keep` with the picks after each change.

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
            with st.container(width=_WIDTH):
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
