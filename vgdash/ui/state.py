"""One visitor's scenario, and the only code that changes it."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NotRequired, TypedDict
from urllib.parse import parse_qsl

import streamlit as st

from vgdash.settings.boxes import typed
from vgdash.settings.cgm import cgm_of, with_letter
from vgdash.settings.changes import Outcome, Refusal, changed
from vgdash.settings.grids import GRID_SETTINGS, METHOD_NAMES
from vgdash.settings.links import from_link
from vgdash.settings.scenario import CORE, Scenario
from vgdash.site import PAGES
from vgdash.text.notices import notice, worded
from vgdash.text.verdicts import Fix
from vgdash.text.wording import money
from vgdash.views.compute import Progress
from vgdash.views.fixing import find_fix

_KEPT = ("present", "baseline_", "lesson", "cured", "step", "puzzle", "paper_tab", "figure")


class Step(TypedDict):
    """One thing that the visitor did in the browser's own controls."""

    number: int
    set: NotRequired[dict[str, object]]  # values, as in a link
    type: NotRequired[dict[str, str]]  # text from a box
    open: NotRequired[str]  # a whole link, for undo and redo
    fix: NotRequired[str]  # a method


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
    fix: Fix | None = None
    wanted_fix: str | None = None  # the method that Fix it was pressed on
    lessons_seen: set[str] = field(default_factory=set)  # those whose guess was made or skipped
    newcomer: bool = False  # came with a bare address, and has not left its page yet


def visit() -> Visit:
    return st.session_state["visit"]


def scenario() -> Scenario:
    return visit().scenario


def dragging() -> str | None:
    return visit().dragging


def fix() -> Fix | None:
    """Return the fix that led to the present prices, axes and tolerance, if one did."""

    def judged(s: Scenario) -> tuple[object, ...]:
        return *map(s.with_own_grids().for_pricing, s.panels), s.x, s.y, s.x_range, s.y_range, s.allowed_error

    last = visit().fix
    return last if last and judged(last.after) == judged(scenario()) else None


def begin(page: str, message: Message | None) -> None:
    """Start a run: read the link on the first, and take in what the browser has sent."""
    if "visit" not in st.session_state:
        st.session_state["visit"] = Visit(newcomer=not st.query_params)
        _take(from_link(st.query_params.to_dict()))
    if visit().page not in ("", page):
        visit().notices, visit().unclear, visit().newcomer = [], [], False
    visit().page = page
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
    if step.get("set"):
        update(step["set"])
    if "type" in step:
        type_in(step["type"])
    if "open" in step:
        _open(step["open"])
    visit().wanted_fix = step.get("fix")


def apply_fix(progress: Progress) -> None:
    """Search for the fix that was asked for, if one was. Whatever the visitor does next drops the search."""
    key, visit().wanted_fix = visit().wanted_fix, None
    if key in METHOD_NAMES:
        try:
            visit().fix = found = find_fix(scenario(), str(key), progress)
            _take(Outcome(found.after, []))
        except ValueError as error:
            visit().notices = [f"{error}.".replace("α_max", "the ceiling on α")]


def _take(outcome: Outcome, *, from_box: bool = False) -> None:
    visit().scenario, visit().notices = outcome.scenario, worded(outcome, from_box=from_box)
    visit().unclear = [refusal for refusal in outcome.refusals if refusal.readings]


def _open(link: str) -> None:
    _take(from_link(dict(parse_qsl(link))))


def update(changes: Mapping[str, object]) -> None:
    """Take in raw values. Bad ones leave their settings as they were, and become notices."""
    _take(changed(scenario(), changes))


def type_in(texts: Mapping[str, str]) -> None:
    """Take in text from boxes."""
    own = PAGES[visit().page].knob
    knobs = {knob.name: knob for knob in ([own(scenario())] if own else [])}
    outcome = typed(scenario(), texts, {name: knob.control.box for name, knob in knobs.items()})
    strike = scenario().strike
    _take(outcome, from_box=True)
    if "spot" in texts and scenario().strike != strike:
        visit().notices.append(
            f"**K** moved from {money(strike)} to {money(scenario().strike)}, to stay near the spot."
        )
    for refusal in outcome.refusals:
        if knob := knobs.get(refusal.name):
            visit().notices = [notice(knob.control.symbol, refusal, knob.value)]


def choose_reading(name: str, value: float) -> None:
    """Take one reading of an unclear text, as if it had been typed. With an exponent it has no other."""
    type_in({name: f"{value!r}e0"})


def type_letter(letter: str, text: str) -> None:
    """Take in text from the box of C, G or M."""
    try:
        _take(Outcome(with_letter(scenario(), letter, text), []))
        if not scenario().defined:
            visit().notices = ["**M** must be above 1 for an option to have a price."]
    except ValueError as error:
        kept = float(f"{cgm_of(scenario())[letter]:.7g}")
        visit().notices = [notice(letter.upper(), Refusal(letter, text, str(error)), kept)]


def replace(new: Scenario) -> None:
    """Switch to another scenario, keeping the presentation mode, the baseline and the reader's place."""
    kept = {name: value for name, value in scenario().given.items() if name.startswith(_KEPT)}
    _take(Outcome(new.with_values(kept), []))


def take_prices_from(preset: Scenario) -> None:
    """Take a scenario's model, market and grids, and keep the views as they are."""
    grids = (setting.name for own in GRID_SETTINGS.values() for setting in own.values())
    update({name: preset.value(name) for name in (*CORE, *grids)})


def reset() -> None:
    """Put every setting back to its default."""
    _take(Outcome(Scenario(), []))
    visit().resets += 1
