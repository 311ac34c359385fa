"""One visitor's scenario, and the only code that changes it."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NotRequired, TypedDict
from urllib.parse import parse_qsl

import streamlit as st

from vgdash.pages import PAGES
from vgdash.scenario.boxes import Box, typed
from vgdash.scenario.changes import Outcome, Refusal, changed
from vgdash.scenario.grids import GRID_SETTINGS, as_shared
from vgdash.scenario.links import from_link
from vgdash.scenario.models import MODEL
from vgdash.scenario.shared import Scenario
from vgdash.text.notices import notice, worded
from vgdash.text.wording import money


class Step(TypedDict):
    """One thing that the visitor did in the browser's own controls."""

    number: int
    set: NotRequired[dict[str, object]]  # values, as in a link
    type: NotRequired[dict[str, str]]  # text from a box
    open: NotRequired[str]  # a whole link, for undo and redo
    action: NotRequired[str]  # a button on the chart, which only its page understands


class Message(TypedDict):
    """The steps that are still unanswered, and the visit and the link of the last answer that the browser had."""

    steps: list[Step]
    visit: str | None
    link: str
    dragging: str | None


@dataclass
class Visit:
    scenario: Scenario = field(default_factory=Scenario)
    notices: list[str] = field(default_factory=list)  # what was wrong with the last change
    unclear: list[Refusal] = field(default_factory=list)  # what was typed with two readings, to choose between
    name: str = field(default_factory=lambda: secrets.token_hex(8))
    last_step: int = 0
    resets: int = 0  # the browser drops its cameras and stops playing when this grows
    page: str = ""
    dragging: str | None = None  # set only where the browser cannot get frames, and sends every move here
    action: str = ""  # what a button on the chart has asked of the page, until the page takes it
    hidden_sliders: tuple[str, ...] = ()  # those that move nothing just now, as the page's `prepare` has found
    newcomer: bool = False  # came with a bare address, and has not left its page yet


def visit() -> Visit:
    return st.session_state["visit"]


def scenario() -> Scenario:
    return visit().scenario


def dragging() -> str | None:
    return visit().dragging


def begin(page: str, message: Message | None) -> None:
    """Start a run: read the link on the first, and take in what the browser has sent."""
    if "visit" not in st.session_state:
        st.session_state["visit"] = Visit(newcomer=not st.query_params)
        take(from_link(st.query_params.to_dict()))
    if visit().page not in ("", page):
        visit().notices, visit().unclear, visit().newcomer = [], [], False
    visit().page, visit().hidden_sliders = page, ()
    if message and message["steps"][-1]["number"] > visit().last_step:
        _receive(message)


def _receive(message: Message) -> None:
    done = visit().last_step
    if message["visit"] not in (None, visit().name):
        # The server has restarted, or has dropped the visit of a sleeping laptop. The browser still has the scenario.
        _open(message["link"])
        done = 0
    for step in message["steps"]:
        if step["number"] > done:
            _do(step)
    visit().last_step, visit().dragging = message["steps"][-1]["number"], message["dragging"]


def _do(step: Step) -> None:
    page, moved = PAGES[visit().page], {*step.get("set", ()), *step.get("type", ())}
    if page.keeps_held and page.held and any(slider.name in moved for slider in page.sliders(scenario())):
        update(page.held(scenario()))
    if step.get("set"):
        update(step["set"])
    if "type" in step:
        type_in(step["type"])
    if "open" in step:
        _open(step["open"])
    visit().action = step.get("action", "")


def take_action() -> str:
    action, visit().action = visit().action, ""
    return action


def take(outcome: Outcome[Scenario], *, from_box: bool = False) -> None:
    visit().scenario, visit().notices = outcome.scenario, worded(outcome, from_box=from_box)
    visit().unclear = [refusal for refusal in outcome.refusals if refusal.readings]


def _open(link: str) -> None:
    take(from_link(dict(parse_qsl(link))))


def update(changes: Mapping[str, object]) -> None:
    """Take in raw values. Bad ones leave their settings as they were, and become notices."""
    take(changed(scenario(), changes))


def type_in(texts: Mapping[str, str]) -> None:
    """Take in text from boxes."""
    page = PAGES[visit().page]
    knobs = {} if page.shared else {one.name: one for one in page.sliders(scenario())}
    outcome = typed(scenario(), texts, {name: Box(one.low, one.high, one.unit) for name, one in knobs.items()})
    strike = scenario().strike
    take(outcome, from_box=True)
    if "spot" in texts and scenario().strike != strike:
        visit().notices.append(
            f"**K** moved from {money(strike)} to {money(scenario().strike)}, to stay near the spot."
        )
    for refusal in outcome.refusals:
        if knob := knobs.get(refusal.name):
            visit().notices = [notice(knob.symbol, refusal, knob.value)]


def choose_reading(name: str, value: float) -> None:
    """Take one reading of an unclear text, as if it had been typed. With an exponent it has no other."""
    type_in({name: f"{value!r}e0"})


def replace(new: Scenario) -> None:
    """Switch to another scenario, but for the settings that last, such as the reader's place on a page."""
    lasting = tuple(start for page in PAGES.values() for start in (*Scenario.LASTING, *page.settings.LASTING))
    kept = {name: value for name, value in scenario().given.items() if name.startswith(lasting)}
    take(Outcome(new.with_values(kept), []))


def take_prices_from(preset: Scenario) -> None:
    """Take a scenario's model, market and grids, and keep the views as they are."""
    grids = (setting.name for own in GRID_SETTINGS.values() for setting in own.values())
    update({name: preset.value(name) for name in (MODEL.name, *preset.numbers, *grids)} | as_shared())


def reset() -> None:
    """Put every setting back to its default."""
    take(Outcome(Scenario(), []))
    visit().resets += 1
