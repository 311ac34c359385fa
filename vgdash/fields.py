"""Every setting of the app: its name in links, its label, its default and its limits, written once."""

from dataclasses import dataclass, fields, replace

from vgcore.kernel.grid import RULES
from vgcore.market import KINDS
from vgcore.methods import METHODS
from vgdash.parsing import Choice, Field, Number, Switch

MOST_NODES = 2**20
MOST_RESOLUTION = 101
DEFAULT_MONEYNESS = 0.9
MONEYNESS_LIMITS = (0.01, 100.0)


@dataclass(frozen=True)
class Parameter:
    """One of the six sliders. Typed values may go beyond `slider`, up to the field's limits.

    `view` and `overview` are its usual ranges as an axis. The strike's ranges are multiples of the spot.
    """

    symbol: str
    field: Number
    slider: tuple[float, float]
    view: tuple[float, float]
    overview: tuple[float, float]
    log: bool = True

    @property
    def title(self) -> str:
        return f"{self.symbol} {self.field.label}"

    @property
    def short_title(self) -> str:
        """The symbol and the unit, for the crowded axes of a 3D chart."""
        _, bracket, unit = self.field.label.partition("(")
        return f"{self.symbol} {bracket}{unit}".strip()


PARAMETERS = {
    "sigma": Parameter(
        "σ",
        Number("volatility (per √year)", 0.25, 1e-3, 5, "The volatility of the Brownian motion."),
        (0.01, 2), (0.05, 1), (0.05, 2),
    ),
    "nu": Parameter(
        "ν",
        Number("variance rate (years)", 0.5, 1e-7, 10, "How unevenly the clock runs. It fattens both tails."),
        (0.001, 3), (0.05, 1), (0.05, 2),
    ),
    "theta": Parameter(
        "θ",
        Number("skew (per year)", 0.3, -20, 20, "The drift of the Brownian motion. Equities have θ < 0."),
        (-3, 3), (-1, 1), (-2, 2), log=False,
    ),
    "maturity": Parameter(
        "T",
        Number("maturity (years)", 1.0, 1e-4, 30, "One day is 0.00274."),
        (1 / 365, 5), (0.02, 2), (0.02, 5),
    ),
    "strike": Parameter(
        "K",
        Number("strike (currency)", 90.0, 1e-8, 1e11, "In the same currency as the spot."),
        (0.3, 3), (0.5, 1.5), (0.3, 3),
    ),
    "alpha": Parameter(
        "α",
        Number("damping", 3.0, 1e-3, 100, "Carr-Madan's damping. It must stay below α_max."),
        (0.1, 20), (0.25, 8), (0.1, 10),
    ),
}  # fmt: skip

MARKET = {
    "spot": Number("Spot", 100.0, 1e-6, 1e9),
    "rate": Number("Rate (per year)", 0.0, -1, 1, "Continuously compounded: 0.05 is 5%."),
    "dividend": Number("Dividend yield (per year)", 0.0, -1, 1, "Continuously compounded: 0.02 is 2%."),
}
CORE: dict[str, Number] = {**{name: parameter.field for name, parameter in PARAMETERS.items()}, **MARKET}
BASELINE = {f"baseline_{name}": replace(field, default=None) for name, field in CORE.items() if name != "alpha"}

METHOD_NAMES = {key: method.label for key, method in METHODS.items()}
FOUR = ("carr_madan", "frft", "lewis", "black_scholes_wise")
PANELS = tuple(f"panel_{number}" for number in range(1, 5))

# A method's α is the slider's. Its other settings are named <method>_<setting>, with the method's defaults.
_SETTINGS: dict[str, Field] = {
    "n": Number("n, the number of nodes", 0, 4, MOST_NODES, whole=True),
    "eta": Number("η, the step between nodes", 0, 1e-7, 10),
    "rule": Choice("Rule", "", {rule: rule.title() for rule in RULES}),
    "spacing": Number("Log-strike spacing", 0, 1e-8, 1, "Lewis uses a plain FFT while this is empty."),
    "mu": Number("μ, the line", 0, 0.001, 0.999),
    "at_zero": Choice(
        "The node at u = 0", "", {"limit": "True limit", "epsilon": "The paper's ε", "printed": "Printed limit"}
    ),
}
METHOD_SETTINGS = {
    key: {setting.name: "alpha" if setting.name == "alpha" else f"{key}_{setting.name}" for setting in fields(method)}
    for key, method in METHODS.items()
}

_AXES = {name: parameter.title for name, parameter in PARAMETERS.items()}
_MAP_AXES = {name: _AXES[name] for name in ("sigma", "nu", "theta", "alpha")}
_FOUR_NAMES = {key: METHOD_NAMES[key] for key in FOUR}
_GRID_NAMES = {key: name for key, name in METHOD_NAMES.items() if "n" in METHOD_SETTINGS[key]}


def _first(label: str, **options: str) -> Choice:
    """A choice whose first option is its default."""
    return Choice(label, next(iter(options)), options)


FIELDS: dict[str, Field] = {
    **CORE,
    "kind": Choice("Option", "call", {kind: kind.title() for kind in KINDS}),
    "present": Switch("Presentation", help="Large type and full-width charts."),
    "settings_of": Choice("Method", "carr_madan", _GRID_NAMES),
    **{
        name: replace(_SETTINGS[setting], default=getattr(METHODS[key], setting))
        for key, names in METHOD_SETTINGS.items()
        for setting, name in names.items()
        if name != "alpha"
    },
    # Compare
    "view": _first("View", price="Price", error="Error", difference="Difference", overlay="With exact", cause="Cause"),
    "x": Choice("Across", "theta", _AXES),
    "y": Choice("Into the page", "nu", _AXES),
    **{
        f"{axis}_{end}": Number(label, None, -1e11, 1e11)
        for axis in "xy"
        for end, label in (("min", "From"), ("max", "To"))
    },
    "resolution": Number("Points along each axis", 41, 5, MOST_RESOLUTION, whole=True),
    "free_scale": Switch("Free scale", help="Let the box grow to hold every spike."),
    **{panel: Choice(f"Panel {panel[-1]}", key, METHOD_NAMES) for panel, key in zip(PANELS, FOUR, strict=True)},
    "enlarge": _first("Enlarge", none="All four panels", **{panel[-1]: f"Only panel {panel[-1]}" for panel in PANELS}),
    "minuend": Choice("This method", "carr_madan", METHOD_NAMES),
    "subtrahend": Choice("less this one", "lewis", METHOD_NAMES),
    # Admissibility
    "admissibility_tab": _first("Tab", map="Map", surface="α_max surface", valley="Error against α"),
    "map_x": Choice("Across", "theta", _MAP_AXES),
    "map_y": Choice("Up", "nu", _MAP_AXES),
    "map_error": Switch("Colour by Carr-Madan's error"),
    # Singularities
    "singularities_tab": _first("Tab", plane="Complex plane", denominator="Denominator", line="Along the line"),
    "plane": _first("Show", modulus="Modulus", phase="Phase"),
    "whole_strip": Switch("Whole strip", help="Zoom out until both branch points show, however far they are."),
    "part": _first("Show", modulus="Log modulus", real="Real part", imaginary="Imaginary part"),
    "method": Choice("Method", "carr_madan", _FOUR_NAMES),
    # Convergence
    "convergence_tab": _first(
        "Tab", n="Against n", eta="Against η", strikes="Across strikes", parts="Four parts", time="Against time"
    ),
    "hold": _first("Hold fixed", eta="Hold η", cut="Hold the cut nη", neither="Hold neither"),
    "against_exact": Switch("Against the exact price"),
    # Lessons
    "lesson": _first(
        "Lesson",
        blow_up="1 Blow-up",
        peak="2 Missed peak",
        aliasing="3 Aliasing",
        short="4 Short maturity",
        strike_grid="5 Strike grid",
        node_at_zero="6 Node at 0",
        edge="7 Martingale edge",
    ),
    "lesson_value": Number("The lesson's control", None, -100, 100),
    # Paper
    "paper_tab": _first("Tab", figures="Figures", tables="Tables", claims="Claims", corrections="Corrections"),
    "figure": Choice("Figure", "4", {str(number): f"Figure {number}" for number in range(1, 20)}),
    # What if
    "what_if_tab": _first("Tab", overview="Price, smile and returns", surface="Volatility surface"),
    "log_density": Switch("Log density"),
    **BASELINE,
    # Fit
    "fit_tab": _first("Tab", history="From a price history", chain="From an option chain"),
    "drift": Switch("With a drift", True, "Without one, as in the paper, θ serves as both mean and skew."),
    "calendar": Switch("Calendar gaps", help="Let a weekend's return span three days, not one row."),
}
