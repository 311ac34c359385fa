"""The methods' own settings, named <method>_<setting> in links. They follow from `vgcore`'s list of methods."""

from dataclasses import fields

from vgcore.kernel.grid import RULES
from vgcore.methods import METHODS
from vgdash.settings.kinds import AnySetting, Choice, Count, Number, OptionalNumber

LARGEST_N = 2**20
MOST_PATHS = 10**6
METHOD_NAMES = {key: method.label for key, method in METHODS.items()}
FOUR = ("carr_madan", "frft", "lewis", "black_scholes_wise")
# Those that have a curve on Convergence, and a listing in plain NumPy.
FIVE = (*FOUR, "cos")
_WIDTH = "How far the range reaches to each side, in units of the spread of the log return."
_AT_ZERO = {"limit": "True limit", "epsilon": "The paper's ε", "printed": "Printed limit"}


def _setting(key: str, keyword: str) -> AnySetting:
    default, name = getattr(METHODS[key], keyword), f"{key}_{keyword}"
    spacing = OptionalNumber if default is None else Number
    kinds: dict[str, AnySetting] = {
        "n": Count("n, the number of nodes", default, 4, LARGEST_N, name=name),
        "eta": Number("η, the step between nodes", default, 1e-7, 10, name=name),
        "rule": Choice("Rule", default, {rule: rule.title() for rule in RULES}, name=name),
        "spacing": spacing(
            "Log-strike spacing", default, 1e-8, 1, help="Lewis uses a plain FFT while this is empty.", name=name
        ),
        "mu": Number("μ, the line", default, 0.001, 0.999, name=name),
        "at_zero": Choice("The node at u = 0", default, _AT_ZERO, name=name),
        "width": Number("Width of the range", default, 0.1, 10_000, help=_WIDTH, name=name),
        "paths": Count("Paths", default, 100, MOST_PATHS, name=name),
        "seed": Count("Seed", default, 0, 2**32, help="Another seed gives other random draws.", name=name),
    }
    return kinds[keyword]


_FIELDS = {key: [field.name for field in fields(method)] for key, method in METHODS.items()}
# The methods whose α is the slider's.
DAMPED = tuple(key for key, keywords in _FIELDS.items() if "alpha" in keywords)
# By method, and then by the keyword of its class.
GRID_SETTINGS = {
    key: {keyword: _setting(key, keyword) for keyword in keywords if keyword != "alpha"}
    for key, keywords in _FIELDS.items()
}
