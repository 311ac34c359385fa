"""The settings of What if."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Self

from vgcore import Model
from vgdash.pages.what_if.legs import Leg, from_link
from vgdash.scenario.changes import axis_conflicts, is_near_spot, swapped_axes
from vgdash.scenario.kinds import Axis, Choice, Days, OptionalNumber, Text, Value, settings
from vgdash.scenario.models import OF_ANY_MODEL
from vgdash.scenario.shared import CORE, SETTINGS, Conflict, Scenario
from vgdash.scenario.terms import QUOTES

# Each of the baseline's settings, and the one that it pins.
BASELINE = {f"baseline_{name}": name for name in CORE if name != "alpha"}
CONTRACT = ("strike", "maturity")  # which only a link pins
SHOCKS = {
    "spot": "S spot (currency)",
    "days_passed": "days passed",
    **{name: one.title for name, one in OF_ANY_MODEL.items()},
    **{term.name: term.label.lower() for term in QUOTES.settings},
    "rate": "rate (per year)",
}


def _usual_shocks(model: type[Model]) -> tuple[str, str]:
    return "spot", next(iter(model.declared()))


class Legs(Text):
    """A position, as a link writes it."""

    LONGEST = 2500  # bytes, which hold the most legs with every digit that a box keeps


@settings
class WhatIf(Scenario):
    what_if_tab: Choice = Choice.first_of(
        "Tab", change="Change in value", value="Map of the change", greeks="Greeks",
        overview="Price, smile and returns", surface="Volatility surface",
    )  # fmt: skip
    legs: Legs = Legs("Legs", "")
    days_passed: Days = Days("Days passed", 0.0, 0, 10_950, help="Since the baseline. Type days, or 2w, 1m.")
    shock_x: Axis = Axis("Across", "spot", SHOCKS, pair=("shock_x", "shock_y"), usual=_usual_shocks)
    shock_y: Axis = Axis("Up", "sigma", SHOCKS, pair=("shock_x", "shock_y"), usual=_usual_shocks)
    greeks_against: Choice = Choice.first_of("Against", spot="Against the spot", strike="Against the strike")
    baseline_sigma: OptionalNumber = Scenario.sigma.optional()
    baseline_nu: OptionalNumber = Scenario.nu.optional()
    baseline_theta: OptionalNumber = Scenario.theta.optional()
    baseline_maturity: OptionalNumber = Scenario.maturity.optional()
    baseline_strike: OptionalNumber = Scenario.strike.optional()
    baseline_spot: OptionalNumber = Scenario.spot.optional()
    baseline_rate: OptionalNumber = Scenario.rate.optional()
    baseline_dividend: OptionalNumber = Scenario.dividend.optional()

    LASTING = ("baseline_", "legs")

    @property
    def own_legs(self) -> tuple[Leg, ...]:
        """The legs that can be read."""
        return from_link(self.legs).legs

    @property
    def position(self) -> tuple[Leg, ...]:
        """The legs, or with none, the scenario's one option."""
        return self.own_legs or (Leg(1, self.kind),)

    @property
    def baseline(self) -> Self | None:
        """The pinned market and model, on day 0. What a link leaves out of it is taken from this scenario."""
        pinned = {BASELINE[name]: value for name, value in self.given.items() if BASELINE.get(name) in self.numbers}
        if self.own_legs:
            pinned = {name: value for name, value in pinned.items() if name not in CONTRACT}
        return self.with_values({**pinned, "days_passed": 0.0}) if pinned else None

    @property
    def start(self) -> Self:
        """What a change is measured from: the baseline if it has a price, or else this scenario on day 0."""
        baseline = self.baseline
        return baseline if baseline and baseline.defined else self.with_values({"days_passed": 0.0})

    @property
    def essentials(self) -> Self:
        """Only what the position's value depends on."""
        return self.for_pricing("reference").with_values({"legs": self.legs, "days_passed": self.days_passed})

    @property
    def has_two_options(self) -> bool:
        """Whether a link has pinned another strike or maturity."""
        return any(self.start.numbers[name] != self.numbers[name] for name in CONTRACT)

    @property
    def pinned(self) -> dict[str, Value]:
        """The values that make this market and model the baseline."""
        numbers = self.numbers
        return {name: None if own in CONTRACT else numbers.get(own) for name, own in BASELINE.items()}

    @property
    def not_yet_pinned(self) -> dict[str, Value]:
        """What the first move of a slider pins, so that its change shows at once."""
        wanted, given = self.pinned if self.defined else {}, self.given
        return {name: value for name, value in wanted.items() if value is not None and name not in given}

    def following(self, old: Self) -> dict[str, Value]:
        """A spot of another scale is no shock, so it drops the baseline."""
        is_other = self.spot != old.spot and old.baseline_spot and not is_near_spot(self, old.baseline_spot)
        return swapped_axes(old, self, "shock_x", "shock_y") | (dict.fromkeys(BASELINE) if is_other else {})

    def conflicts(self) -> Iterator[Conflict]:
        return axis_conflicts(self, "shock_x", "shock_y")


SETTINGS.update(
    {name: replace(CORE[own].optional(), name=name) for name, own in BASELINE.items() if name not in SETTINGS}
)  # those of the other models
