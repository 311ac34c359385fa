"""The scenario: one valid value for every setting, and its way into and out of a link."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode

from vgcore import Market, VarianceGamma
from vgcore.methods import METHODS
from vgdash.fields import BASELINE, CORE, DEFAULT_MONEYNESS, FIELDS, METHOD_SETTINGS, MONEYNESS_LIMITS, PARAMETERS
from vgdash.parsing import to_text
from vgdash.wording import quoted

_AXIS_PAIRS = (("x", "y"), ("map_x", "map_y"))


class Case(NamedTuple):
    """The leading arguments of most of vgcore's functions."""

    model: VarianceGamma
    market: Market
    strike: Any
    maturity: Any


class Scenario(Mapping[str, Any]):
    """An unchanging, hashable set of settings. What is not given has its default."""

    def __init__(self, **values: Any) -> None:
        self._values = {name: value for name, value in values.items() if _differs(value, FIELDS[name].default)}

    def __getitem__(self, name: str) -> Any:
        return self._values.get(name, FIELDS[name].default)

    def __iter__(self) -> Iterator[str]:
        return iter(FIELDS)

    def __len__(self) -> int:
        return len(FIELDS)

    def __hash__(self) -> int:
        return hash(frozenset(self._values.items()))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and self._values == other._values

    def but(self, **changes: Any) -> "Scenario":
        """With some values replaced, unchecked. Arrays may stand in, to price a whole grid."""
        return Scenario(**{**self._values, **changes})

    def for_pricing(self, *keys: str) -> "Scenario":
        """Only what these methods' prices depend on, so that a cache ignores the rest."""
        names = {*CORE, "kind"} - {"alpha"} | {name for key in keys for name in METHOD_SETTINGS[key].values()}
        return Scenario(**{name: value for name, value in self._values.items() if name in names})

    @property
    def model(self) -> VarianceGamma:
        return VarianceGamma(self["sigma"], self["nu"], self["theta"])

    @property
    def case(self) -> Case:
        market = Market(self["spot"], self["rate"], self["dividend"])
        return Case(self.model, market, self["strike"], self["maturity"])

    @property
    def defined(self) -> bool:
        """Whether the martingale condition holds."""
        return bool(self.model.alpha_max > 0)

    @property
    def cent(self) -> float:
        """The error that counts as wrong: 0.01, or for a spot under 10, a basis point of it."""
        return 0.01 if self["spot"] >= 10 else 1e-4 * self["spot"]

    @property
    def baseline(self) -> "Scenario | None":
        """The pinned scenario. What a link leaves out of it is taken from this one."""
        pinned = {name.removeprefix("baseline_"): self[name] for name in BASELINE if self[name] is not None}
        return self.but(**pinned) if pinned else None

    def method(self, key: str) -> Any:
        """A method with this scenario's settings."""
        return METHODS[key](**{setting: self[name] for setting, name in METHOD_SETTINGS[key].items()})

    def scaled(self, name: str, bounds: tuple[float, float]) -> tuple[float, float]:
        """One of a parameter's ranges, in its own unit."""
        unit = self["spot"] if name == "strike" else 1.0
        return float(f"{bounds[0] * unit:.12g}"), float(f"{bounds[1] * unit:.12g}")

    def view_range(self, name: str, *, overview: bool = False) -> tuple[float, float]:
        """A parameter's usual range as an axis, widened in round steps until it holds the scenario."""
        parameter, value = PARAMETERS[name], float(f"{self[name]:.12g}")
        low, high = self.scaled(name, parameter.overview if overview else parameter.view)
        step = 10.0 ** math.floor(math.log10(abs(value) or 1))
        return min(low, round(math.floor(value / step) * step, 12)), max(
            high, round(math.ceil(value / step) * step, 12)
        )

    def axis_range(self, axis: str) -> tuple[float, float]:
        """The range of Compare's axis "x" or "y"."""
        usual, given = self.view_range(self[axis]), (self[f"{axis}_min"], self[f"{axis}_max"])
        return usual[0] if given[0] is None else given[0], usual[1] if given[1] is None else given[1]

    def link(self) -> str:
        """The query string. The nine core numbers are always in it, and the rest where it is not the default."""
        return urlencode({name: to_text(self[name]) for name in FIELDS if name in CORE or name in self._values})

    def changed(self, raw: Mapping[str, Any]) -> tuple["Scenario", list[str]]:
        """With the good ones of these raw values taken in, and a notice for each bad one."""
        good: dict[str, Any] = {}
        bad: dict[str, str] = {}
        for name in filter(raw.__contains__, FIELDS):
            try:
                good[name] = FIELDS[name].parse(raw[name])
            except ValueError as error:
                bad[name] = str(error)
        while conflict := next((found for found in self._followed(good)._conflicts() if found[0] in good), None):
            del good[conflict[0]]
            bad[conflict[0]] = conflict[1]
        new, notices = self._followed(good), []
        for name, reason in bad.items():
            label = f"{name} ({PARAMETERS[name].symbol if name in PARAMETERS else FIELDS[name].label})"
            kept = "empty" if new[name] is None else f"at {to_text(new[name])}"
            problem = f"= {quoted(raw[name])} {reason}" if str(raw[name]).strip() else "needs a value"
            notices.append(f"**{label}** {problem}, so it stays {kept}.")
        return new, notices

    def _followed(self, changes: Mapping[str, Any]) -> "Scenario":
        """With these changes, and with what has to follow from them."""
        new = self.but(**changes)
        follow: dict[str, Any] = {}
        for pair in _AXIS_PAIRS:
            if new[pair[0]] == new[pair[1]]:
                follow |= {axis: self[other] for axis, other in (pair, pair[::-1]) if axis not in changes}
        low, high = new.scaled("strike", PARAMETERS["strike"].slider)
        rescaled = new["spot"] != self["spot"] and not low <= self["strike"] <= high
        if rescaled:
            follow["strike"] = float(f"{self['strike'] * new['spot'] / self['spot']:.6g}")
        for axis in "xy":
            name = follow.get(axis, new[axis])
            if name != self[axis] or (name == "strike" and new["spot"] != self["spot"]):
                follow |= {f"{axis}_min": None, f"{axis}_max": None}
        if new["lesson"] != self["lesson"]:
            follow["lesson_value"] = None
        return self.but(**{**follow, **changes})

    def _conflicts(self) -> Iterator[tuple[str, str]]:
        """Settings that are within their own limits, but at odds with others."""
        limits = {name: (field.low, field.high) for name, field in CORE.items()}
        limits["strike"] = self.scaled("strike", MONEYNESS_LIMITS)
        if not limits["strike"][0] <= self["strike"] <= limits["strike"][1]:
            yield "strike", "must be from {:g} to {:g} times the spot".format(*MONEYNESS_LIMITS)
        for first, second in _AXIS_PAIRS:
            if self[first] == self[second]:
                yield second, f"is already the axis {first}"
        for axis in "xy":
            (least, most), (low, high) = limits[self[axis]], self.axis_range(axis)
            for name in (f"{axis}_max", f"{axis}_min"):
                if self[name] is not None and not least <= self[name] <= most:
                    yield name, f"must be from {least:g} to {most:g} for {self[axis]}"
            if high - low <= 1e-9 * abs(high):
                for name in (f"{axis}_max", f"{axis}_min"):
                    yield name, f"would make the axis run from {low:g} to {high:g}"


def _differs(value: Any, default: Any) -> bool:
    return hasattr(value, "shape") or value != default


def from_link(query: Mapping[str, str]) -> tuple[Scenario, list[str]]:
    """The scenario of a link. A bad value falls back to its default, and gets a notice."""
    spot = Scenario().changed({"spot": query.get("spot", CORE["spot"].default)})[0]["spot"]
    return Scenario(spot=spot, strike=float(f"{DEFAULT_MONEYNESS * spot:.12g}")).changed(query)


def settings_of(key: str, method: Any) -> dict[str, Any]:
    """A method's settings under their names in a scenario."""
    return {name: getattr(method, setting) for setting, name in METHOD_SETTINGS[key].items()}
