"""What a reader made of a visitor's files, shown as text whatever the files hold."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from vgcore.files import FileError, Layout, Skipped
from vgdash.text.files import columns_used, refusal
from vgdash.text.wording import table
from vgdash.ui.uploads import Upload

MOST_SKIPPED_SHOWN = 100


def problem(text: str) -> None:
    """A message that may quote a file or a box, and must not be read as Markdown."""
    st.html(f'<p class="vg-plain vg-problem" role="alert">{escape(text)}</p>')


def refused(error: FileError, other_kind: str) -> None:
    """`other_kind` is what the other tab reads, since a file in the wrong tab is refused too."""
    problem(f"{refusal(error)}\n{other_kind} go in the other tab.")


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
