"""Take raw values into a scenario: check each alone, then against the others, and move what must follow."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Generic, NamedTuple

from vgdash.scenario.grids import OWN_SETTINGS, as_shared
from vgdash.scenario.kinds import Axis, MethodChoice, Range, Value
from vgdash.scenario.models import MODEL
from vgdash.scenario.shared import AXES, CORE, OWNERS, SETTINGS, Conflict, Own, Scenario
from vgdash.scenario.terms import LETTERS, QUOTES, TERMS, settable

MONEYNESS_LIMITS = (0.01, 100.0)


class Refusal(NamedTuple):
    """A raw value that was not taken, and why, as words that can follow it in a sentence."""

    name: str
    raw: object
    reason: str
    readings: tuple[float, ...] = ()  # of a text that could mean either


class Outcome(NamedTuple, Generic[Own]):
    """The scenario with the good values taken in, and a refusal for each bad one."""

    scenario: Own
    refusals: list[Refusal]


def changed(scenario: Own, raw: Mapping[str, object]) -> Outcome[Own]:
    """Take in raw values by their names in links. Unknown names are ignored."""
    good, refusals = _parsed(raw)
    stated = {name: good.pop(name) for name in TERMS if name in good}
    while conflict := _first_conflict(new := _applied(scenario, good), good):
        del good[conflict.name]
        refusals.append(Refusal(conflict.name, raw[conflict.name], conflict.reason))
    for terms in (QUOTES, LETTERS):
        if given := {name: float(str(value)) for name, value in stated.items() if TERMS[name] is terms}:
            try:
                new = _applied(new, terms.parameters(new, given))
            except ValueError as error:
                refusals.append(Refusal(last := list(given)[-1], raw[last], str(error)))
    return Outcome(new, refusals)


def _parsed(raw: Mapping[str, object]) -> tuple[dict[str, Value], list[Refusal]]:
    good: dict[str, Value] = {}
    refusals = []
    for name, setting in settable().items():
        try:
            if name in raw:
                good[name] = setting.parse(raw[name])
        except ValueError as error:
            refusals.append(Refusal(name, raw[name], str(error)))
    return good, refusals


def _as_pages_see(scenario: Scenario, rule: str) -> list[Scenario]:
    """Return the scenario as each page sees it whose settings have a rule of this name."""
    return [scenario.seen_as(kind) for kind in dict.fromkeys(OWNERS.values()) if rule in vars(kind)]


def _not_offered(scenario: Scenario) -> list[str]:
    """Return the settings that name an axis or a method which the model does not have."""
    chosen = [name for name in sorted(scenario.given) if isinstance(SETTINGS[name], Axis | MethodChoice)]
    return [name for name in chosen if not scenario.offers(str(scenario.given[name]))]


def _first_conflict(scenario: Scenario, changes: Mapping[str, Value]) -> Conflict | None:
    of_pages = (own.conflicts() for own in _as_pages_see(scenario, "conflicts"))
    unoffered = (Conflict(name, f"is not to be had under {scenario.model.label}") for name in _not_offered(scenario))
    found = chain(unoffered, strike_conflicts(scenario, strike=scenario.strike), *of_pages)
    return next((conflict for conflict in found if conflict.name in changes), None)


def _applied(old: Own, changes: Mapping[str, Value]) -> Own:
    """Return the scenario with these changes and what follows from them. A value that was asked for wins."""
    new = old.with_values(changes)
    new = new.with_values({name: SETTINGS[name].default for name in _not_offered(new)})
    following: dict[str, Value] = {}
    if new.spot != old.spot and not is_near_spot(new, old.strike):
        following["strike"] = float(f"{old.strike * new.spot / old.spot:.6g}")
    if new.unit != old.unit:
        following["tolerance"] = None
    for place in OWN_SETTINGS:
        if new.value(place) != old.value(place):
            following |= as_shared(place)
    for own in _as_pages_see(new, "following"):
        following |= own.following(old.seen_as(type(own)))
    return new.with_values({**following, **changes})


def is_near_spot(scenario: Scenario, strike: float) -> bool:
    """Return whether a strike is on its slider. One that is not was meant for a spot of another scale."""
    low, high = scenario.scaled("strike", Scenario.strike.slider)
    return low <= strike <= high


def swapped_axes(old: Scenario, new: Scenario, first: str, second: str) -> dict[str, Value]:
    """Putting one axis's parameter on the other swaps the two."""
    old = old.with_values({MODEL.name: new.value(MODEL.name)})
    swapped = {first: old.value(second), second: old.value(first)}
    return swapped if any(new.value(axis) == parameter for axis, parameter in swapped.items()) else {}


def axis_conflicts(scenario: Scenario, first: str, second: str) -> Iterator[Conflict]:
    if scenario.value(first) == scenario.value(second):
        yield Conflict(second, f"is already the axis {first}")


def strike_conflicts(scenario: Scenario, **strikes: float) -> Iterator[Conflict]:
    least, most = limits(scenario, "strike")
    for name, strike in strikes.items():
        if not least <= strike <= most:
            yield Conflict(name, "must be from {:g} to {:g} times the spot".format(*MONEYNESS_LIMITS))


def limits(scenario: Scenario, name: str) -> Range:
    """Return the limits of a core number, or of an axis. The strike's depend on the spot."""
    setting = CORE.get(name) or AXES[name]
    return scenario.scaled(name, MONEYNESS_LIMITS) if name == "strike" else (setting.low, setting.high)
