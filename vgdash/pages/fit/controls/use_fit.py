"""The menu that copies a fit into the shared scenario, after showing what that will change."""

from collections.abc import Mapping, Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vgcore import VarianceGamma
from vgdash.pages.fit import handover
from vgdash.pages.fit.handover import Quoted, handed_over
from vgdash.scenario.models import MODEL
from vgdash.scenario.shared import Scenario
from vgdash.ui import page, state

_MENU = "use_fit"


def use_menu() -> DeltaGenerator:
    return st.popover("Use this fit on every page", type="primary", key=_MENU, on_change="rerun")


def offer(
    model: VarianceGamma, others: Mapping[str, float], quoted: Quoted | None = None, cautions: Sequence[str] = ()
) -> None:
    """Show what a model and some other numbers would change in the scenario, and a button that applies them."""
    old = state.scenario()
    new, refusals = handed_over(old, {**vars(model), **others}, quoted)
    if refusals:
        page.say(handover.beyond_limits(refusals))
        return
    if changes := handover.changes(old, new):
        st.html(changes)
    page.say(handover.consequences(old, new) if changes else "The other pages use this fit already.")
    if cautions:
        page.say(f"**{' '.join(cautions)}**")
    if outside := handover.beyond_quotes(new, quoted):
        st.warning(outside)
    if changes:
        st.button("Use this fit", type="primary", on_click=_use, args=(new, bool(outside)))


def _use(new: Scenario, outside: bool) -> None:
    state.update({**new.numbers, MODEL.name: new.value(MODEL.name)})
    st.session_state[_MENU] = False
    st.toast("The other pages now use this fit." + (" T lies outside the quotes." if outside else ""))
