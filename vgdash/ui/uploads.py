"""A visitor's files on the Fit page: held in their own session's memory, with the controls to correct a reading."""

from collections.abc import Callable, Hashable, Sequence
from datetime import date
from html import escape
from io import BytesIO
from typing import Any, TypeVar

import streamlit as st

from vgcore.files import CHAIN_ROLES, PRICE_ROLES, Chain, FileError, History, Layout, read_chain, read_prices
from vgdash.paths import SAMPLES
from vgdash.text.wording import table

Result = TypeVar("Result")

SAMPLE_FILES = {"history": "sp500_1999-2018.csv", "chain": "spx_calls_2002-04-18.csv"}
SAMPLE_CREDITS = {
    "history": "Sample: the S&P 500 from 1999 to 2018, as shipped with Kevin Sheppard's arch package.",
    "chain": "Sample: S&P 500 calls of 18 April 2002, from Wim Schoutens, Lévy Processes in Finance (2003).",
}
MOST_SKIPPED_SHOWN = 100
_AUTOMATIC, _UNUSED = "(detect)", "(do not use)"
_ORDERS = {_AUTOMATIC: None, "Day first: 31/12": True, "Month first: 12/31": False}
_DECIMALS = {_AUTOMATIC: None, "Point: 1,234.5": ".", "Comma: 1.234,5": ","}


def remembered(slot: str, inputs: Hashable, work: Callable[[], Result]) -> Result:
    """The last result of `work`, redone when `inputs` change. It stays in this session, unlike a cache."""
    key = f"remembered_{slot}"
    if key not in st.session_state or st.session_state[key][0] != inputs:
        with st.spinner("Working on your data", show_time=True):
            try:
                outcome: Any = work()
            except ValueError as error:
                outcome = error
        st.session_state[key] = inputs, outcome
    outcome = st.session_state[key][1]
    if isinstance(outcome, ValueError):
        raise outcome.with_traceback(None)
    return outcome


def plain(text: str, kind: str = "") -> None:
    """Text that may quote a file, which must not be read as Markdown."""
    st.html(f'<p class="vg-plain {kind}">{escape(text)}</p>')


class Source:
    """The files of one tab, "history" or "chain". The sample stands in until there is an upload."""

    def __init__(self, tab: str) -> None:
        self.tab = tab
        self.version, self.files = st.session_state.get(f"files_{tab}", (0, []))

    def key(self, name: str) -> str:
        """A widget's key, which changes with the files, so that no choice outlives them."""
        return f"{self.tab}_{self.version}_{name}"

    @property
    def options(self) -> dict[str, Any]:
        """The reader's keywords, as the visitor has corrected them."""
        chosen = {role: st.session_state.get(self.key(role), _AUTOMATIC) for role in self._roles}
        options = {
            "columns": {role: "" if name == _UNUSED else name for role, name in chosen.items() if name != _AUTOMATIC},
            "day_first": _ORDERS[st.session_state.get(self.key("order"), _AUTOMATIC)],
            "decimal": _DECIMALS[st.session_state.get(self.key("decimal"), _AUTOMATIC)],
        }
        return options | ({"quote_date": st.session_state.get(self.key("quote_date"))} if self.tab == "chain" else {})

    @property
    def identity(self) -> str:
        """Changes whenever the reading would."""
        return f"{self.version} {self.options}"

    @property
    def name(self) -> str:
        return ", ".join(name for name, _ in self.files) or SAMPLE_FILES[self.tab]

    @property
    def _roles(self) -> Sequence[str]:
        return CHAIN_ROLES if self.tab == "chain" else PRICE_ROLES

    def uploader(self) -> None:
        several = self.tab == "chain"
        key = f"upload_{self.tab}_{st.session_state.get(f'cleared_{self.tab}', 0)}"

        def keep(uploads: Any) -> None:
            uploads = uploads if isinstance(uploads, list) else [uploads] if uploads else []
            st.session_state[f"files_{self.tab}"] = self.version + 1, [(file.name, file.getvalue()) for file in uploads]

        def clear() -> None:
            keep(None)
            st.session_state[f"cleared_{self.tab}"] = self.version + 1

        with st.popover("Upload files" if several else "Upload a file"):
            label = "Option quotes" if several else "Dates and closing prices"
            st.file_uploader(
                f"{label}: CSV, TSV or xlsx",
                accept_multiple_files=several,
                key=key,
                on_change=lambda: keep(st.session_state[key]),
            )
            st.caption("Files stay in the server's memory, for your visit alone.")
            if self.files:
                st.button("Back to the sample", on_click=clear)

    def read(self) -> Any:
        """The history or the chain, or the `FileError` that says why there is none."""

        def work() -> History | Chain:
            sources: list[Any] = [_named(*file) for file in self.files] or [SAMPLES / SAMPLE_FILES[self.tab]]
            return (
                read_chain(sources, **self.options) if self.tab == "chain" else read_prices(sources[0], **self.options)
            )

        try:
            return remembered(f"read_{self.tab}", self.identity, work)
        except FileError as error:
            return error

    def review(self, data: History | Chain | FileError, summary: str = "") -> None:
        """What was understood, and the controls to correct it."""
        st.subheader("What was understood", anchor=False)
        if isinstance(data, FileError):
            self._corrections(data.headers)
            return
        layouts: Sequence[Layout] = data.layouts if isinstance(data, Chain) else [data.layout] if data.layout else []
        lines = [summary] if self.files else [SAMPLE_CREDITS[self.tab], summary]
        lines += [
            f"{layout.name}: " + ", ".join(f"{role} is “{name}”" for role, name in layout.columns.items())
            for layout in layouts
        ]
        plain("\n".join([*lines, *data.notes]))
        self._corrections(list(dict.fromkeys(header for layout in layouts for header in layout.headers)))
        if data.skipped:
            with st.expander(f"Skipped: {len(data.skipped):,}"):
                rows = ([row.file, str(row.line), row.reason] for row in data.skipped[:MOST_SKIPPED_SHOWN])
                st.html(table(["File", "Line", f"Reason (the first {MOST_SKIPPED_SHOWN} at most)"], rows, "prose"))

    def _corrections(self, headers: Sequence[str]) -> None:
        def pick(label: str, name: str, options: Sequence[str]) -> None:
            st.selectbox(label, options, key=self.key(name), width=200, persist_state="session")

        with st.container(horizontal=True):
            pick("Day-month order (day_first)", "order", list(_ORDERS))
            pick("Decimal mark (decimal)", "decimal", list(_DECIMALS))
            if self.tab == "chain":
                st.date_input(
                    "Date of the quotes (quote_date)",
                    None,
                    date(1970, 1, 1),
                    key=self.key("quote_date"),
                    width=220,
                    persist_state="session",
                )
            else:
                for role in self._roles:
                    pick(f"Column for the {role}", role, [_AUTOMATIC, *headers])
        if self.tab == "chain":
            with st.expander("Choose the columns"), st.container(horizontal=True):
                for role in self._roles:
                    pick(role.replace("_", " ").capitalize(), role, [_AUTOMATIC, _UNUSED, *headers])


def _named(name: str, content: bytes) -> BytesIO:
    file = BytesIO(content)
    file.name = name
    return file
