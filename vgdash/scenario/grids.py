"""The methods' own settings, named <method>_<setting> in links. They follow from what each method declares."""

from collections.abc import Mapping

from vgcore.methods import METHODS, WITH_A_GRID, Method
from vgcore.methods.damped import POLES
from vgdash.scenario.kinds import AnySetting, Choice, Count, Number, OptionalCount, OptionalNumber, Parameter, Value

LARGEST_N, LARGEST_ALPHA = 2**20, 100
METHOD_NAMES = {key: method.label for key, method in METHODS.items()}
FOUR = ("carr_madan", "frft", "lewis", "black_scholes_wise")  # the panels at first
WITH_A_CURVE = tuple(key for key, method in WITH_A_GRID.items() if method.has_curve)


def _setting(key: str, keyword: str) -> AnySetting:
    default, declared, name = getattr(METHODS[key], keyword), METHODS[key].declared[keyword], f"{key}_{keyword}"
    if declared.options:
        options = {value: words[0].upper() + words[1:] for value, words in declared.options.items()}
        return Choice(declared.label, default, options, name=name)
    kind = OptionalNumber if default is None else Count if isinstance(default, int) else Number
    return kind(declared.label, default, *declared.limits, help=declared.help, name=name)


# The methods whose α is the slider's.
DAMPED = tuple(key for key, method in METHODS.items() if "alpha" in method.declared)
# By method, and then by the keyword of its class.
GRID_SETTINGS = {
    key: {keyword: _setting(key, keyword) for keyword in method.declared if keyword != "alpha"}
    for key, method in METHODS.items()
}
# The settings of a grid that can be the axis of a chart. They are no sliders, and only describe the axis.
GRID_AXES = {
    "n": Parameter(
        "number of nodes", 4096, 4, LARGEST_N, symbol="n", slider=(4, LARGEST_N), view=(64, 2**16), overview=(16, 2**18)
    ),
    "eta": Parameter(
        "step between nodes", 0.25, 1e-7, 10, symbol="η", slider=(1e-7, 10), view=(0.02, 4), overview=(0.01, 10)
    ),
}


def in_links(key: str, settings: Mapping[str, Value]) -> dict[str, Value]:
    """Return some of a method's settings, given by their keywords, under their names in links."""
    own = GRID_SETTINGS[key]
    return {own[keyword].name if keyword in own else keyword: value for keyword, value in settings.items()}


def _own_setting(place: str, keyword: str) -> AnySetting:
    """Return a setting that is empty, or else stands in for the shared one of the method in one place."""
    name = f"{place}_{keyword}"
    if keyword == "alpha":
        return OptionalNumber("α, the damping", None, -LARGEST_ALPHA, LARGEST_ALPHA, POLES, name=name)
    shared = next(own[keyword] for own in GRID_SETTINGS.values() if keyword in own)
    if isinstance(shared, Choice):
        return Choice(shared.label, "", {"": "As shared", **shared.options}, name=name)
    assert isinstance(shared, Count | Number | OptionalNumber)
    kind = OptionalCount if isinstance(shared, Count) else OptionalNumber
    return kind(shared.label, None, shared.low, shared.high, name=name)


# The places in which a chart sets methods side by side. Each is named for the setting that picks its method.
PANEL_PLACES = ("panel_1", "panel_2", "panel_3", "panel_4")
PAIR_PLACES = ("minuend", "subtrahend")
_KEYWORDS = dict.fromkeys(keyword for method in METHODS.values() for keyword in method.declared)
# By place, and then by keyword.
OWN_SETTINGS = {
    place: {keyword: _own_setting(place, keyword) for keyword in _KEYWORDS} for place in (*PANEL_PLACES, *PAIR_PLACES)
}


def as_shared(*places: str) -> dict[str, Value]:
    """Return the values with which some places, or else all, follow the shared settings."""
    return {one.name: one.default for place in places or OWN_SETTINGS for one in OWN_SETTINGS[place].values()}


def placed(place: str, method: Method, shared: Method | None) -> dict[str, Value]:
    """Return the values that put a method in a place. The settings that it has in common with `shared` stay shared."""
    own = {name: value for name, value in vars(method).items() if shared is None or value != vars(shared)[name]}
    return as_shared(place) | {place: method.key} | {f"{place}_{name}": value for name, value in own.items()}
