"""The methods' own settings, named <method>_<setting> in links. They follow from what each method declares."""

from vgcore.methods import METHODS, WITH_A_GRID
from vgdash.scenario.kinds import AnySetting, Choice, Count, Number, OptionalNumber

LARGEST_N = 2**20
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
