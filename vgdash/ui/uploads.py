"""A visitor's files on the Fit page, held in their session's memory. A sample is used until they upload any."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from io import BytesIO
from pathlib import Path

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from vgdash.paths import SAMPLES
from vgdash.text.fit import DataName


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
    """The files of one kind, as names and contents. `version` counts their changes."""

    kind: FileKind
    files: list[tuple[str, bytes]] = field(default_factory=list)
    version: int = 0
    _times_cleared: int = 0

    @classmethod
    def of(cls, kind: FileKind) -> "Upload":
        """Return this visitor's upload of a kind. It survives a switch of tab or page."""
        upload: Upload = st.session_state.setdefault(f"files_{kind.key}", cls(kind))
        return upload

    def key(self, name: str) -> str:
        """Return a widget key that changes with the files, so that new files reset every choice."""
        return f"{self.kind.key}_{self.version}_{name}"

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
        with st.popover(self.kind.button, key=self._menu_key, on_change="rerun"):
            st.file_uploader(
                f"{self.kind.prompt}: CSV, text, Excel or OpenDocument",
                accept_multiple_files=self.kind.several,
                key=self._picker_key,
                on_change=self._take_picked,
            )
            st.caption("Files stay in the server's memory, for your visit alone. Reloading the page drops them.")
            if self.files:
                st.button("Back to the sample", on_click=self._clear)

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
        self.files = [(file.name, file.getvalue()) for file in files if file is not None]
        self.version += 1
        st.session_state[self._menu_key] = not self.files

    def _clear(self) -> None:
        self.files = []
        self.version += 1
        self._times_cleared += 1


def _named_file(name: str, content: bytes) -> BytesIO:
    file = BytesIO(content)
    file.name = name
    return file
