"""A scenario's way into and out of a link."""

from collections.abc import Mapping
from urllib.parse import urlencode

from vgdash.scenario.changes import Outcome, changed
from vgdash.scenario.kinds import to_text
from vgdash.scenario.shared import SETTINGS, Scenario

DEFAULT_MONEYNESS = 0.9


def to_link(scenario: Scenario) -> str:
    """Return the query string. It has the scenario's `numbers`, and whatever else is not the default."""
    values = scenario.numbers | scenario.given
    return urlencode({name: to_text(values[name]) for name in SETTINGS if name in values})


def from_own_link(query: Mapping[str, str]) -> Scenario:
    """Return the scenario of a link that `to_link` wrote, whose values need no checking against each other."""
    return Scenario.of({name: SETTINGS[name].parse(text) for name, text in query.items()})


def from_link(query: Mapping[str, str]) -> Outcome[Scenario]:
    """Return the scenario of a link. A bad value falls back to its default, and gets a refusal."""
    try:
        spot = Scenario.spot.parse(query.get("spot", Scenario.spot.default))
    except ValueError:  # which `changed` reports
        spot = Scenario.spot.default
    return changed(Scenario.of({"spot": spot, "strike": float(f"{DEFAULT_MONEYNESS * spot:.12g}")}), query)
