"""Numbers that a visitor's data gives or that the page proposes, and that the visitor may type over."""

import math
from dataclasses import dataclass

import streamlit as st

from vgdash.settings.boxes import Box


@dataclass
class Entry:
    """`own` is NaN if there is no number until one is typed."""

    label: str
    box: Box
    own: float
    percent: bool = False
    typed: float | None = None
    complaint: str = ""

    @property
    def value(self) -> float:
        return self.own if self.typed is None else self.typed

    @property
    def text(self) -> str:
        if math.isnan(self.value):
            return ""
        if self.percent:
            return f"{100 * self.value:.10g}%"
        return f"{self.own:.8g}" if self.typed is None else f"{self.typed:.15g}"

    def take(self, text: str) -> None:
        """No text gives `own` back. Bad text changes nothing, and leaves a complaint."""
        try:
            self.typed = self.box.read(text) if text.strip() else None
        except ValueError as error:
            kept = f"at {self.text}" if self.text else "empty"
            self.complaint = f"{self.label}: “{text[:40]}” {error}, so it stays {kept}."


def text_box(entry: Entry, key: str, width: int | None = None) -> None:
    st.session_state[key] = entry.text  # on every run, or a box in a closed menu would come up empty
    st.text_input(
        entry.label,
        autocomplete="off",
        key=key,
        on_change=lambda: entry.take(st.session_state[key]),
        width=width or "stretch",
    )


def collect_complaints(entries: list[Entry]) -> str:
    """Each is shown once."""
    complaints = [entry.complaint for entry in entries if entry.complaint]
    for entry in entries:
        entry.complaint = ""
    return "\n".join(complaints)
