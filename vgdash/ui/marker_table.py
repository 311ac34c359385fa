"""Compare's table at the marker: each method's number, the cause of its gap, and the cure."""

from html import escape

import streamlit as st

from vgcore import tune
from vgdash.figures.theme import method_colour
from vgdash.settings.changes import changed
from vgdash.settings.grids import LARGEST_N, METHOD_NAMES
from vgdash.settings.kinds import to_text
from vgdash.settings.scenario import Scenario, values_of
from vgdash.text import explain
from vgdash.text.notices import worded
from vgdash.text.wording import brief, money
from vgdash.ui import state
from vgdash.views import compute


def draw(scenario: Scenario, keys: list[str]) -> None:
    exact = compute.finding(scenario, keys[0]).exact
    title = f"Exact {scenario.kind} at the marker: <b>{money(exact) if scenario.defined else 'none'}</b>"
    st.html(f'<div class="vg-exact" id="verdicts">{title}</div>')
    for key in dict.fromkeys(keys):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, key=f"verdict_{key}"):
            _row(scenario, key)


def _row(scenario: Scenario, key: str) -> None:
    found, tolerance = compute.finding(scenario, key), explain.TOLERANCE * scenario.spot
    numbers = (money(found.price), f"error {brief(found.error)}") if scenario.defined else ("none", "")
    st.html(
        f'<div class="vg-verdict"><b><i style="background:{method_colour(key)}"></i>{METHOD_NAMES[key]}</b>'
        f"<span>{numbers[0]}</span><span>{numbers[1]}</span><span>{explain.status(scenario, found)}</span>"
        f"<p>{escape(explain.cause(scenario, key, found))}</p></div>"
    )
    if state.can_undo(key):
        st.button(
            "Undo",
            key=f"undo_{key}",
            on_click=state.undo,
            args=(key,),
            help="Put back what Fix it changed, α included.",
        )
    fine = abs(found.error) <= tolerance
    st.button(
        "Fix it",
        key=f"fix_{key}",
        on_click=_fix,
        args=(key,),
        disabled=fine or not scenario.defined,
        type="secondary" if fine else "primary",
        help=f"{'Already' if fine else 'Find cheap settings that are'} within {brief(tolerance)} at the marker.",
    )


def _fix(key: str) -> None:
    scenario = state.scenario()
    try:
        cured = tune(
            *scenario.case,
            method=scenario.pricer(key),
            tolerance=explain.TOLERANCE * scenario.spot,
            max_n=LARGEST_N,
        )
    except ValueError as error:
        state.warn(f"{error}.")
        return
    changes = values_of(cured)
    if refusals := worded(changed(scenario, changes)):
        state.warn(f"The cure for {cured.label} is beyond the app's limits: {refusals[0]}")
        return
    state.update_undoably(key, changes)
    symbols = {"alpha": "α", "mu": "μ", "eta": "η", "n": "n", "spacing": "spacing"}
    settings = vars(cured)
    listed = ", ".join(
        f"{symbol} = {to_text(settings[name])}" for name, symbol in symbols.items() if settings.get(name)
    )
    shared = " Other methods share that α." if changes.get("alpha", scenario.alpha) != scenario.alpha else ""
    st.toast(f"{cured.label} now has {listed}.{shared}")
