"""A visitor's files on the Fit page, held in their session's memory. A sample is used until they upload any."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from hashlib import sha256
from io import BytesIO
from pathlib import Path

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from vgdash.pages.fit.words import DataName
from vgdash.paths import SAMPLES
from vgdash.ui import file_report


@dataclass(frozen=True)
class FileKind:
    """All that differs between the uploads of the two tabs."""

    key: str
    button: str
    prompt: str
    several: bool
    sample_file: str
    sample_title: str
    sample_credit: str


HISTORY_FILE = FileKind(
    key="history",
    button="Upload a file",
    prompt="Dates and closing prices",
    several=False,
    sample_file="sp500_1999-2018.csv",
    sample_title="S&P 500, 1999 to 2018",
    sample_credit="Sample: the S&P 500 from 1999 to 2018, as shipped with Kevin Sheppard's arch package.",
)
CHAIN_FILES = FileKind(
    key="chain",
    button="Upload files",
    prompt="Option quotes",
    several=True,
    sample_file="spx_calls_2002-04-18.csv",
    sample_title="S&P 500 calls, 18 April 2002",
    sample_credit="Sample: S&P 500 calls of 18 April 2002, from Wim Schoutens, Lévy Processes in Finance (2003).",
)


@dataclass
class Upload:
    """The files of one kind, as names and contents. `version` counts their changes.

    What the visitor types and picks belongs to the files that it was given for. It stays while any of them does, and
    comes back with them.
    """

    kind: FileKind
    files: list[tuple[str, bytes]] = field(default_factory=list)
    version: int = 0
    _times_cleared: int = 0
    _count_before: int = 0  # of the files before the last change, or 0 if that change removed any
    _kept: list[tuple[str, bytes]] = field(default_factory=list)  # those that the picker forgot on a switch of page
    _choices: int = 0  # the number of the set of choices in use. The sample's is 0
    _choices_for: dict[bytes, int] = field(default_factory=dict)  # by the digest of a file

    @classmethod
    def of(cls, kind: FileKind) -> "Upload":
        """Return this visitor's upload of a kind. It survives a switch of tab or page."""
        return st.session_state.setdefault(f"files_{kind.key}", cls(kind))

    def key(self, name: str) -> str:
        """Return a widget key that belongs to the files, so that other files start with no choices made."""
        return f"{self.kind.key}_{self._choices}_{name}"

    @property
    def data_name(self) -> DataName:
        return DataName(tuple(name for name, _ in self.files), self.kind.sample_title)

    @property
    def size(self) -> int:
        return sum(len(content) for _, content in self.files)

    @property
    def origin(self) -> str:
        """The files' names, or the sample's credit, as the start of a summary."""
        return f"{self.data_name.plain}:" if self.files else self.kind.sample_credit

    def sources(self) -> Sequence[BytesIO | Path]:
        """Return the files, or else the sample's path, in the form that a reader takes."""
        return [_named_file(name, content) for name, content in self.files] or [SAMPLES / self.kind.sample_file]

    def picker(self) -> None:
        """Show the upload menu. It closes once files are picked, or it would hide the questions about them."""
        if self.kind.several and not st.session_state.get(self._picker_key):
            self._kept = list(self.files)
        with st.popover(self.kind.button, key=self._menu_key, on_change="rerun"):
            st.file_uploader(
                f"{self.kind.prompt}: CSV, text, Excel or OpenDocument",
                accept_multiple_files=self.kind.several,
                key=self._picker_key,
                on_change=self._take_picked,
            )
            for place, (name, _) in enumerate(self._kept):
                with st.container(horizontal=True, vertical_alignment="center"):
                    file_report.line(name)
                    st.button("Remove", key=f"{self._picker_key}_remove_{place}", on_click=self._remove, args=(place,))
            st.caption("Files stay in the server's memory, for your visit alone. Reloading the page drops them.")
            if self.files:
                st.button("Back to the sample", on_click=self._keep_only, args=([],))

    def offer_to_go_back(self) -> None:
        """Show a button that takes the last upload back, for when it has spoilt files that were there before."""
        if 0 < self._count_before < len(self.files):
            earlier = self.files[: self._count_before]
            st.button("Remove what was added last", type="primary", on_click=self._keep_only, args=(earlier,))

    @property
    def _menu_key(self) -> str:
        return f"upload_menu_{self.kind.key}"

    @property
    def _picker_key(self) -> str:
        """The file picker's key. Clearing changes it, since only a new key empties the picker."""
        return f"upload_{self.kind.key}_{self._times_cleared}"

    def _take_picked(self) -> None:
        picked: list[UploadedFile] | UploadedFile | None = st.session_state[self._picker_key]
        files = picked if isinstance(picked, list) else [picked]
        self._hold([*self._kept, *((file.name, file.getvalue()) for file in files if file is not None)])
        st.session_state[self._menu_key] = not self.files

    def _remove(self, place: int) -> None:
        del self._kept[place]
        self._hold([*self.files[:place], *self.files[place + 1 :]])

    def _keep_only(self, files: list[tuple[str, bytes]]) -> None:
        self._kept = list(files)
        self._hold(files)
        self._times_cleared += 1

    def _hold(self, files: list[tuple[str, bytes]]) -> None:
        # The picker adds files at the end, so a count is enough to take them back.
        self._count_before = len(self.files) if files[: len(self.files)] == self.files else 0
        self.files = files
        self.version += 1
        digests = [sha256(content).digest() for _, content in files]
        known = [self._choices_for[digest] for digest in digests if digest in self._choices_for]
        self._choices = known[0] if known else self.version if files else 0
        for digest in digests:
            self._choices_for.setdefault(digest, self._choices)


def _named_file(name: str, content: bytes) -> BytesIO:
    file = BytesIO(content)
    file.name = name
    return file
