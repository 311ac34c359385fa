"""What a reader made of a visitor's files, shown as text whatever the files hold."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from vgcore.files import Layout, Skipped
from vgdash.text.files import columns_used
from vgdash.text.wording import table
from vgdash.ui.uploads import Upload

MOST_SKIPPED_SHOWN = 100
_NOTICE = "padding: 0.45rem 0.8rem; border-radius: 0.5rem; font-size: 0.875rem; background: #ffbd4530"


def problem(text: str) -> None:
    """A message that may quote a file or a box, and must not be read as Markdown."""
    st.html(f'<p class="vg-plain vg-problem" role="alert">{escape(text)}</p>')


def notice(sentences: Sequence[str]) -> None:
    """What was assumed, converted or left out, as plain text too."""
    if sentences:
        st.html(f'<p class="vg-plain vg-notice" role="status" style="{_NOTICE}">{escape(" ".join(sentences))}</p>')


def understood(upload: Upload, summary: str, layouts: Sequence[Layout], notes: Sequence[str]) -> None:
    st.subheader("What was understood", anchor=False)
    credit = [] if upload.files else [upload.kind.sample_credit]
    text = "\n".join([*credit, summary, *columns_used(layouts), *notes])
    st.html(f'<p class="vg-plain">{escape(text)}</p>')


def skipped(entries: Sequence[Skipped]) -> None:
    if entries:
        with st.expander(f"Skipped: {len(entries):,}"):
            rows = ([entry.file, str(entry.line), entry.reason] for entry in entries[:MOST_SKIPPED_SHOWN])
            st.html(table(["File", "Line", f"Reason (the first {MOST_SKIPPED_SHOWN} at most)"], rows, "prose"))
