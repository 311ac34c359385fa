"""The settings of Fit."""

from vgdash.scenario.kinds import Choice, Switch, settings
from vgdash.scenario.shared import Scenario


@settings
class Fit(Scenario):
    fit_tab: Choice = Choice.first_of("Tab", history="From a price history", chain="From an option chain")
    drift: Switch = Switch("With a drift", True, help="Without one, as in the paper, θ serves as both mean and skew.")
    calendar: Switch = Switch("Calendar gaps", False, help="Let a weekend's return span three days, not one row.")
    fit_weights: Choice = Choice.first_of("Weights", vega="By vega", spread="By spread", price="Equal in price")
    fit_expiries: Choice = Choice.first_of("Fit", together="All expiries together", alone="Each expiry alone")
    fit_view: Choice = Choice.first_of(
        "Show", quotes="Quotes", errors="Errors", parameters="Parameters", methods="Methods"
    )
