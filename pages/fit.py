"""Fit: parameters from a price history or from option quotes."""

from vgdash.settings.scenario import Scenario
from vgdash.ui import controls, fit_tabs, page

page.heading("Which parameters does my data give?")
tab, container = controls.tabs(Scenario.fit_tab)

with container:
    if tab == "history":
        fit_tabs.history_tab()
    else:
        fit_tabs.chain_tab()
