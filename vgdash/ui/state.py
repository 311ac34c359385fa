"""One visitor's scenario, and the only code that changes it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypedDict

import streamlit as st

from vgdash.settings.boxes import typed
from vgdash.settings.changes import changed
from vgdash.settings.grids import GRID_SETTINGS
from vgdash.settings.kinds import Value
from vgdash.settings.links import from_link
from vgdash.settings.scenario import CORE, Scenario
from vgdash.text.notices import worded

_KEPT = ("present", "baseline_", "lesson", "paper_tab", "figure")


class Message(TypedDict):
    """What the browser sends: its number, the changed values, and the slider being dragged."""

    number: int
    changes: dict[str, object]
    dragging: str | None


@dataclass
class _Visit:
    scenario: Scenario
    notices: list[str]
    last_message: int = 0
    resets: int = 0
    page: str = ""
    dragging: str | None = None
    undo: dict[str, dict[str, Value]] = field(default_factory=dict)


def _visit() -> _Visit:
    return st.session_state["visit"]


def begin(page: str, message: Message | None) -> None:
    """Start a run: read the link on the first, and after that take in what the browser has sent."""
    number = message["number"] if message else 0
    if "visit" not in st.session_state:
        # After a reconnection the browser repeats its last message, which the link has since overtaken.
        outcome = from_link(st.query_params.to_dict())
        st.session_state["visit"] = _Visit(outcome.scenario, worded(outcome), last_message=number)
    visit = _visit()
    if visit.page not in ("", page):
        visit.notices = []
    visit.page = page
    if message and number > visit.last_message:
        visit.last_message, visit.dragging = number, message["dragging"]
        if message["changes"]:
            update(message["changes"])


def scenario() -> Scenario:
    return _visit().scenario


def notices() -> list[str]:
    """What was wrong with the last change."""
    return _visit().notices


def last_message() -> int:
    return _visit().last_message


def resets() -> int:
    """How often Reset was pressed. The browser drops its cameras and stops playing when this changes."""
    return _visit().resets


def dragging() -> str | None:
    """The slider that is being dragged or played."""
    return _visit().dragging


def update(changes: Mapping[str, object]) -> None:
    """Take in raw values. Bad ones leave their settings as they were, and become notices."""
    visit = _visit()
    outcome = changed(visit.scenario, changes)
    visit.scenario, visit.notices = outcome.scenario, worded(outcome)


def type_in(texts: Mapping[str, str]) -> None:
    """Take in text from boxes."""
    visit = _visit()
    outcome = typed(visit.scenario, texts)
    visit.scenario, visit.notices = outcome.scenario, worded(outcome)


def replace(new: Scenario) -> None:
    """Switch to another scenario, keeping the presentation mode, the baseline and the reader's place."""
    visit = _visit()
    kept = {name: value for name, value in visit.scenario.given.items() if name.startswith(_KEPT)}
    visit.scenario, visit.notices, visit.undo = new.with_values(kept), [], {}


def take_prices_from(preset: Scenario) -> None:
    """Take a scenario's model, market and grids, and keep the views as they are."""
    grids = (setting.name for own in GRID_SETTINGS.values() for setting in own.values())
    update({name: preset.value(name) for name in (*CORE, *grids)})
    _visit().undo = {}


def reset() -> None:
    """Put every setting back to its default."""
    st.session_state["visit"] = _Visit(Scenario(), [], last_message(), resets() + 1)


def warn(text: str) -> None:
    _visit().notices = [text]


def update_undoably(name: str, changes: Mapping[str, object]) -> None:
    """Like `update`, remembering under `name` what it overwrote."""
    visit = _visit()
    visit.undo[name] = {
        key: visit.scenario.value(key) for key, value in changes.items() if visit.scenario.value(key) != value
    }
    update(changes)


def can_undo(name: str) -> bool:
    return name in _visit().undo


def undo(name: str) -> None:
    update(_visit().undo.pop(name, {}))
