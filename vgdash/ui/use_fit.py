"""Handing a fit to the shared scenario."""

import streamlit as st

from vgcore import VarianceGamma
from vgdash.ui import state


def use_button(model: VarianceGamma, spot: float, **others: float) -> None:
    st.button("Use this fit on every page", type="primary", on_click=_use, args=(model, spot), kwargs=others)


def _use(model: VarianceGamma, spot: float, **others: float) -> None:
    """Take a fit into the scenario, with the strike at the same share of the new spot."""
    old = state.scenario()
    values = {**vars(model), "spot": spot, "strike": spot * old.strike / old.spot, **others}
    state.update({name: float(f"{value:.{8 if name == 'spot' else 5}g}") for name, value in values.items()})
    st.toast("The other pages' sliders now hold this fit.")
