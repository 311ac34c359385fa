"""Where Check's prices come from. A short text lives in the link, and a long one or a file in the visit's memory."""

from dataclasses import dataclass, field

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from vgcore.files import FileError
from vgcore.files.phrases import quoted
from vgdash.settings.kinds import Text
from vgdash.settings.prices.examples import EXAMPLES
from vgdash.settings.prices.read import PriceList, read_prices
from vgdash.settings.scenario import Scenario
from vgdash.ui import controls, state

_BOX, _MENU = "control_prices", "upload_menu_prices"
_HINT = "12.3456\n\nor\n\nstrike, maturity, price\n90, 0.5, 12.34\n100, 6m, 6.78"


@dataclass
class Source:
    """Prices as they were given. `name` is a file's."""

    content: bytes = b""
    name: str = ""
    _read: dict[float, PriceList | FileError] = field(default_factory=dict, compare=False)

    @property
    def title(self) -> str:
        return quoted(self.name) if self.name else ""

    def read(self, spot: float) -> PriceList | FileError | None:
        if not self.content.strip() and not self.name:
            return None
        if spot not in self._read:
            try:
                self._read = {spot: read_prices(self.content, spot)}
            except FileError as error:
                self._read = {spot: error}
        return self._read[spot]


def source() -> Source:
    """The link's text comes first, so that Undo after an example brings a file back."""
    if not (text := state.scenario().prices):
        return st.session_state.get("unlinked_prices", Source())
    if st.session_state.get("linked_prices") != (linked := Source(text.encode(errors="replace"))):
        st.session_state["linked_prices"] = linked
    return st.session_state["linked_prices"]


def current() -> PriceList | None:
    found = source().read(state.scenario().spot)
    return found if isinstance(found, PriceList) else None


def forget() -> None:
    st.session_state.pop("unlinked_prices", None)


def box() -> None:
    given = source()
    controls.show_value(Scenario.prices.name, "" if given.name else given.content.decode())
    placeholder = "Your file is in use. Type here to replace it." if given.name else _HINT
    st.text_area(
        Scenario.prices.label, key=_BOX, placeholder=placeholder, on_change=_take_text, label_visibility="collapsed"
    )


def _take_text() -> None:
    text = st.session_state[_BOX]
    content = text.encode(errors="replace")
    short = len(content) <= Text.LONGEST
    st.session_state["unlinked_prices"] = Source() if short else Source(content)
    state.update({Scenario.prices.name: text if short else ""})


def picker() -> None:
    with st.popover("Upload", key=_MENU, on_change="rerun"):
        st.file_uploader("Your prices: CSV, text, Excel or OpenDocument", key=_picker_key(), on_change=_take_file)
        st.caption("A file stays in the server's memory, for your visit alone. Reloading the page drops it.")


def _picker_key() -> str:
    """Only a new key empties a file picker."""
    return f"upload_prices_{st.session_state.get('prices_picked', 0)}"


def _take_file() -> None:
    file: UploadedFile | None = st.session_state[_picker_key()]
    if file is not None:
        st.session_state["unlinked_prices"] = Source(file.getvalue(), file.name)
        st.session_state.update({_MENU: False, "prices_picked": st.session_state.get("prices_picked", 0) + 1})
        state.update({Scenario.prices.name: ""})


def examples() -> None:
    st.selectbox(
        "Example", list(EXAMPLES), index=None, placeholder="Try an example", label_visibility="collapsed",
        key="example", on_change=_take_example,
    )  # fmt: skip


def _take_example() -> None:
    name, st.session_state["example"] = st.session_state["example"], None
    if name is not None:
        state.update(EXAMPLES[name])
