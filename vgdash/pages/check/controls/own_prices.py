"""Where Check's prices come from. A short text lives in the link, and a long one or a file in the visit's memory."""

from dataclasses import dataclass, field
from urllib.parse import parse_qsl, urlencode

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from vgcore.auditing.report import Probe
from vgcore.auditing.signatures import TERMS
from vgcore.files import FileError, Layout
from vgcore.files.pricer.columns import PRICER_ROLES
from vgcore.files.report import quoted
from vgdash.drawing.compute import Progress
from vgdash.pages.check import probed, words
from vgdash.pages.check.examples import EXAMPLES
from vgdash.pages.check.prices import NeedsStrikes, PriceList, read_prices
from vgdash.pages.check.settings import Check
from vgdash.scenario.kinds import Text
from vgdash.ui import controls, file_report, state
from vgdash.ui.remembering import in_turn, remembered

_BOX, _MENU = "control_prices", "upload_menu_prices"
# The keys in the session of the prices that are in no link, of those that they replaced, and of a refused file.
_UNLINKED, _SET_ASIDE, _REFUSED = "unlinked_prices", "earlier_prices", "refused_prices"
_HINT = "12.3456\n\nor\n\nstrike, maturity, price\n90, 0.5, 12.34\n100, 6m, 6.78"


@dataclass
class Source:
    """Prices as they were given. `name` is a file's."""

    content: bytes = b""
    name: str = ""
    _read: dict[tuple[float, str, str], PriceList | FileError] = field(default_factory=dict, compare=False)

    @property
    def title(self) -> str:
        return quoted(self.name) if self.name else ""

    def read(self, scenario: Check) -> PriceList | FileError | None:
        if not self.content.strip() and not self.name:
            return None
        if (told := (scenario.spot, scenario.price_columns, scenario.price_strikes)) not in self._read:
            try:
                self._read = {told: in_turn(len(self.content), lambda: read_prices(self.content, *told))()}
            except FileError as error:
                self._read = {told: error}
        return self._read[told]

    def headers(self, scenario: Check) -> tuple[str, ...]:
        """Return the names of the columns, or none if no table was found."""
        found = self.read(scenario)
        return found.layout.headers if isinstance(found, PriceList) else found.headers if found else ()


def _scenario() -> Check:
    return state.scenario().seen_as(Check)


def source() -> Source:
    """Return where the prices come from. The link's text comes first, so that Undo brings a file back."""
    if not (text := _scenario().prices):
        return st.session_state.get(_UNLINKED, Source())
    if st.session_state.get("linked_prices") != (linked := Source(text.encode(errors="replace"))):
        st.session_state["linked_prices"] = linked
    return st.session_state["linked_prices"]


def current() -> PriceList | None:
    found = source().read(_scenario())
    return found if isinstance(found, PriceList) else None


def probe_report(own: PriceList, progress: Progress) -> Probe:
    """Return the report on rows with models of their own. It is made again only if what they leave out changes."""
    scenario = _scenario()
    names = (*TERMS, *scenario.model_settings, "model", "kind")
    left_out = [scenario.value(name) for name in names if name not in (*own.inputs, *own.stated)]
    return remembered("probe", (own, left_out), lambda: probed.report_on(scenario, own, progress))


def forget_after_reset() -> None:
    if st.session_state.get("resets_of_prices", 0) != state.visit().resets:
        st.session_state["resets_of_prices"] = state.visit().resets
        _replace_unlinked(Source())


def _replace_unlinked(new: Source) -> None:
    """Put other prices in the visit's memory. The old ones are set aside, since no link and so no Undo holds them."""
    if (old := st.session_state.get(_UNLINKED, Source())).content and old != new:
        st.session_state[_SET_ASIDE] = old
    st.session_state[_UNLINKED] = new
    st.session_state.pop(_REFUSED, None)


def _use(new: Source) -> None:
    picks = _lasting_picks(new)
    _replace_unlinked(new)
    state.update({Check.prices.name: "", Check.price_columns.name: picks})


def _lasting_picks(new: Source) -> str:
    """Return the picks whose columns are in the new prices too. A role that is switched off stays so if all are."""
    scenario = _scenario()
    if not scenario.price_columns or not (headers := new.headers(scenario)):
        return scenario.price_columns
    has_every_column = set(source().headers(scenario)) <= set(headers)
    picks = parse_qsl(scenario.price_columns, keep_blank_values=True)
    return urlencode([(role, header) for role, header in picks if (header in headers if header else has_every_column)])


def leftovers() -> None:
    """Say why a file was refused, and offer the prices that were replaced last."""
    refused: Source | None = st.session_state.get(_REFUSED)
    if refused and isinstance(error := refused.read(_scenario()), FileError):
        file_report.problem(f"{refused.title} was not taken, and your prices stay as they were. {error.problem}")
        if error.headers:
            st.button("Take it, and correct it here", on_click=_use, args=(refused,))
    if (aside := st.session_state.get(_SET_ASIDE)) and aside != source():
        st.button(f"Bring back the earlier {'file' if aside.name else 'text'}", on_click=_use, args=(aside,))


def box() -> None:
    given = source()
    controls.show_value(Check.prices.name, "" if given.name else given.content.decode())
    placeholder = "Your file is in use. Type here to replace it." if given.name else _HINT
    st.text_area(
        Check.prices.label, key=_BOX, placeholder=placeholder, on_change=_take_text, label_visibility="collapsed"
    )


def _take_text() -> None:
    text = st.session_state[_BOX]
    typed = Source(text.encode(errors="replace"))
    picks, is_short = _lasting_picks(typed), len(typed.content) <= Text.LONGEST
    if not is_short and not source().name and not _scenario().prices:
        st.session_state[_UNLINKED] = typed  # an edit of the long text, which replaces nothing else
    _replace_unlinked(Source() if is_short else typed)
    state.update({Check.prices.name: text if is_short else "", Check.price_columns.name: picks})


def strikes_box() -> None:
    """Asks for the strikes of prices that came without any."""
    scenario, setting = _scenario(), Check.price_strikes
    found = source().read(scenario)
    is_given = isinstance(found, PriceList) and found.strike is not None and "strike" not in found.layout.columns
    if isinstance(found, NeedsStrikes) or is_given:
        key = controls.show_value(setting.name, scenario.price_strikes)
        st.text_input(
            setting.label, key=key, placeholder="90, 100, 110  or  90 to 110", autocomplete="off",
            on_change=lambda: state.update({setting.name: st.session_state[key]}),
        )  # fmt: skip


def other_inputs(own: PriceList) -> None:
    """Say where the rows state a model or a market that is not the page's, and offer to take theirs."""
    stated = words.stated_inputs(own, _scenario())
    if stated:
        file_report.notice([words.unused_inputs(stated)])
    if stated and all(len(values) == 1 for values in stated.values()):
        st.button("Use those", on_click=state.update, args=({name: min(values) for name, values in stated.items()},))


def what_was_read() -> None:
    """Show a fold with the table's first rows, and a picker for each column's role."""
    scenario = _scenario()
    found = source().read(scenario)
    if found is None or (isinstance(found, FileError) and not found.headers):
        return
    own = found if isinstance(found, PriceList) else None
    layout = found.layout if isinstance(found, PriceList) else Layout("", found.headers, found.columns, rows=found.rows)
    picks = dict(parse_qsl(scenario.price_columns, keep_blank_values=True))
    with file_report.fold("prices", len(own.skipped) if own else 0, needed=type(found) is FileError):
        file_report.pickers(
            "prices", layout, PRICER_ROLES, picks, lambda new: state.update({"price_columns": urlencode(new)})
        )
        if own:
            read = {"type": own.kind, "strike": own.strike, "maturity": own.maturity, "price": own.price}
            read["standard_error"] = own.standard_error if own.standard_error.any() else None
            file_report.results(read, (), own.skipped)


def picker() -> None:
    with st.popover("Upload", key=_MENU, on_change="rerun"):
        st.file_uploader("Your prices: CSV, text, Excel or OpenDocument", key=_picker_key(), on_change=_take_file)
        st.caption("A file stays in the server's memory, for your visit alone. Reloading the page drops it.")


def _picker_key() -> str:
    """Return the file picker's key. Streamlit empties a picker only when its key changes."""
    return f"upload_prices_{st.session_state.get('prices_picked', 0)}"


def _take_file() -> None:
    file: UploadedFile | None = st.session_state[_picker_key()]
    if file is None:
        return
    st.session_state.update({_MENU: False, "prices_picked": st.session_state.get("prices_picked", 0) + 1})
    new = Source(file.getvalue(), file.name)
    if isinstance(new.read(_scenario()), FileError) and source().content.strip():
        st.session_state[_REFUSED] = new
    else:
        _use(new)


def take_example(name: str) -> None:
    st.session_state.pop(_REFUSED, None)
    state.update({**EXAMPLES[name], Check.price_columns.name: ""})
