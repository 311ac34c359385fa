"""The settings of What if."""

from typing import Self

from vgdash.scenario.kinds import Choice, OptionalNumber, settings
from vgdash.scenario.shared import CORE, Scenario

# Each of the baseline's settings, and the one that it pins.
BASELINE = {f"baseline_{name}": name for name in CORE if name != "alpha"}


@settings
class WhatIf(Scenario):
    what_if_tab: Choice = Choice.first_of(
        "Tab", overview="Price, smile and returns", greeks="Greeks", value="Change in value",
        surface="Volatility surface",
    )  # fmt: skip
    greeks_against: Choice = Choice.first_of("Against", spot="Against the spot", strike="Against the strike")
    baseline_sigma: OptionalNumber = Scenario.sigma.optional()
    baseline_nu: OptionalNumber = Scenario.nu.optional()
    baseline_theta: OptionalNumber = Scenario.theta.optional()
    baseline_maturity: OptionalNumber = Scenario.maturity.optional()
    baseline_strike: OptionalNumber = Scenario.strike.optional()
    baseline_spot: OptionalNumber = Scenario.spot.optional()
    baseline_rate: OptionalNumber = Scenario.rate.optional()
    baseline_dividend: OptionalNumber = Scenario.dividend.optional()

    LASTING = ("baseline_",)

    @property
    def baseline(self) -> Self | None:
        """The pinned scenario. What a link leaves out of it is taken from this one."""
        pinned = {BASELINE[name]: value for name, value in self.given.items() if name in BASELINE}
        return self.with_values(pinned) if pinned else None
