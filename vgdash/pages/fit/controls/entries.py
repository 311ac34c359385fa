"""Numbers that a visitor's data gives or that the page proposes, and that the visitor may type over."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vgdash.scenario.boxes import Ambiguous, Box
from vgdash.ui import controls, file_report


@dataclass
class Entry:
    """A number that the visitor may type over. `own` is the value until then, or NaN if there is none."""

    label: str
    box: Box
    own: float
    percent: bool = False
    typed: float | None = None
    complaint: str = ""
    readings: tuple[float, ...] = ()  # what an ambiguous text could mean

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
        """Read typed text. Empty text restores `own`. Bad text leaves the value unchanged, and sets `complaint`."""
        try:
            self.typed = self.box.read(text) if text.strip() else None
        except ValueError as error:
            self.readings = error.readings if isinstance(error, Ambiguous) else ()
            kept = f"at {self.text}" if self.text else "empty"
            self.complaint = f"{self.label}: “{text[:40]}” {error}, so it stays {kept}."


def spot_box(level: float) -> Box:
    """Return a box that takes a price within a factor of about 100 of `level`."""
    magnitude = 10.0 ** round(math.log10(level))
    return Box(magnitude / 100, magnitude * 100, "money", near=level)


def text_box(entry: Entry, key: str, width: int | None = None) -> None:
    st.session_state[key] = entry.text  # on every run, or a box in a closed menu would come up empty
    st.text_input(
        entry.label,
        entry.text,
        autocomplete="off",
        key=key,
        on_change=lambda: entry.take(st.session_state[key]),
        width=width or "stretch",
    )


def show_complaints(entries: Sequence[Entry], menu: DeltaGenerator | None = None) -> None:
    """Show each refused text's message once, in `menu` too, with a button for each reading of an ambiguous one."""
    if complaints := "\n".join(entry.complaint for entry in entries if entry.complaint):
        file_report.problem(complaints)
        if menu is not None:
            with menu:
                file_report.problem(complaints)
    for entry in entries:
        if entry.readings:
            controls.readings(entry.readings, partial(setattr, entry, "typed"), f"entry {entry.label}")
        entry.complaint, entry.readings = "", ()
