"""Take raw values into a scenario: check each alone, then against the others, and move what must follow."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from vgdash.settings.kinds import Range, Value
from vgdash.settings.scenario import CORE, EXPERIMENTS, SETTINGS, Scenario

MONEYNESS_LIMITS = (0.01, 100.0)
_STRIKES = ("strike", "strike_low", "strike_high")
_AXIS_PAIRS = (("x", "y"), ("map_x", "map_y"))


class Refusal(NamedTuple):
    """A raw value that was not taken, and why, as words that can follow it in a sentence."""

    name: str
    raw: object
    reason: str
    readings: tuple[float, ...] = ()  # of a text that could mean either


class Outcome(NamedTuple):
    """The scenario with the good values taken in, and a refusal for each bad one."""

    scenario: Scenario
    refusals: list[Refusal]


class _Conflict(NamedTuple):
    name: str
    reason: str


class _Axis(NamedTuple):
    """One of Compare's axes: "x" or "y", the parameter on it, and its range."""

    letter: str
    parameter: str
    ends: Range


def changed(scenario: Scenario, raw: Mapping[str, object]) -> Outcome:
    """Take in raw values by their names in links. Unknown names are ignored."""
    good, refusals = _parsed(raw)
    while conflict := _first_conflict(new := _applied(scenario, good), good):
        del good[conflict.name]
        refusals.append(Refusal(conflict.name, raw[conflict.name], conflict.reason))
    return Outcome(new, refusals)


def _parsed(raw: Mapping[str, object]) -> tuple[dict[str, Value], list[Refusal]]:
    good: dict[str, Value] = {}
    refusals = []
    for name in filter(raw.__contains__, SETTINGS):
        try:
            good[name] = SETTINGS[name].parse(raw[name])
        except ValueError as error:
            refusals.append(Refusal(name, raw[name], str(error)))
    return good, refusals


def _first_conflict(scenario: Scenario, changes: Mapping[str, Value]) -> _Conflict | None:
    return next((found for found in _conflicts(scenario) if found.name in changes), None)


def _applied(old: Scenario, changes: Mapping[str, Value]) -> Scenario:
    """Return the scenario with these changes and what follows from them. A value that was asked for wins."""
    new = old.with_values(changes)
    for follow in (
        _swapped_axes,
        _rescaled_strike,
        _forgotten_ranges,
        _forgotten_strikes,
        _restarted_lesson,
        _restarted_step,
        _restarted_puzzle,
    ):
        if following := follow(old, new):
            new = new.with_values({**following, **changes})
    return new


def _swapped_axes(old: Scenario, new: Scenario) -> dict[str, Value]:
    """Putting one axis's parameter on the other swaps the two."""
    clashes = [(first, second) for first, second in _AXIS_PAIRS if new.value(first) == new.value(second)]
    return {axis: old.value(other) for pair in clashes for axis, other in (pair, pair[::-1])}


def _rescaled_strike(old: Scenario, new: Scenario) -> dict[str, Value]:
    """Rescale the strike if the spot has moved to another scale."""
    low, high = new.scaled("strike", Scenario.strike.slider)
    if new.spot == old.spot or low <= old.strike <= high:
        return {}
    return {"strike": float(f"{old.strike * new.spot / old.spot:.6g}")}


def _forgotten_ranges(old: Scenario, new: Scenario) -> dict[str, Value]:
    """Drop an axis's range when its parameter changes, and a range of strikes when the spot does."""
    return {
        f"{letter}_{end}": None
        for letter, before, after in (("x", old.x, new.x), ("y", old.y, new.y))
        if after != before or (after == "strike" and new.spot != old.spot)
        for end in ("min", "max")
    }


def _forgotten_strikes(old: Scenario, new: Scenario) -> dict[str, Value]:
    """Choose's strikes go with a spot of another scale."""
    low, high = new.scaled("strike", Scenario.strike.slider)
    kept = new.spot == old.spot or all(low <= end <= high for end in new.strike_ends)
    return {} if kept else {"strike_low": None, "strike_high": None}


def _restarted_lesson(old: Scenario, new: Scenario) -> dict[str, Value]:
    return {} if new.lesson == old.lesson else {"lesson_value": None, "cured": False}


def _restarted_step(old: Scenario, new: Scenario) -> dict[str, Value]:
    return {} if new.step == old.step else {"step_value": None}


def _restarted_puzzle(old: Scenario, new: Scenario) -> dict[str, Value]:
    return {} if new.puzzle == old.puzzle else {one.name: one.default for one in (*EXPERIMENTS, Scenario.puzzle_answer)}


def _conflicts(scenario: Scenario) -> Iterator[_Conflict]:
    """Settings that are within their own limits, but at odds with others."""
    least, most = limits(scenario, "strike")
    for name, strike in zip(_STRIKES, (scenario.strike, *scenario.strike_ends), strict=True):
        if not least <= strike <= most:
            yield _Conflict(name, "must be from {:g} to {:g} times the spot".format(*MONEYNESS_LIMITS))
    for first, second in _AXIS_PAIRS:
        if scenario.value(first) == scenario.value(second):
            yield _Conflict(second, f"is already the axis {first}")
    for axis in (_Axis("x", scenario.x, scenario.x_range), _Axis("y", scenario.y, scenario.y_range)):
        yield from _range_conflicts(scenario, axis)


def _range_conflicts(scenario: Scenario, axis: _Axis) -> Iterator[_Conflict]:
    (least, most), (low, high) = limits(scenario, axis.parameter), axis.ends
    ends = {f"{axis.letter}_max": high, f"{axis.letter}_min": low}
    for name, end in ends.items():
        if scenario.value(name) is not None and not least <= end <= most:
            yield _Conflict(name, f"must be from {least:g} to {most:g} for {axis.parameter}")
    if high - low <= 1e-9 * abs(high):
        yield from (_Conflict(name, f"would make the axis run from {low:g} to {high:g}") for name in ends)


def limits(scenario: Scenario, name: str) -> Range:
    """Return the limits of one of the nine core numbers. The strike's depend on the spot."""
    return scenario.scaled(name, MONEYNESS_LIMITS) if name == "strike" else (CORE[name].low, CORE[name].high)
