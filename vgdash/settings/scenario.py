"""The scenario: every setting's name in links, label, default and limits, and one value for each."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

from vgcore import Market, VarianceGamma
from vgcore.market import KINDS
from vgcore.methods import METHODS, WITH_A_GRID, GridMethod, Method
from vgcore.methods.grid import check_grid_method
from vgcore.numerics.arrays import Numbers
from vgcore.tuning.search import SomeMethod
from vgdash.settings.grids import DAMPED, FOUR, GRID_SETTINGS, METHOD_NAMES, SHARED_GRID, WITH_A_CURVE
from vgdash.settings.kinds import (
    AnySetting,
    Camera,
    Choice,
    Count,
    Number,
    OptionalNumber,
    Parameter,
    Range,
    Switch,
    Text,
    Value,
)

# Numbers that stand in for some of a scenario's own, by name, to price a whole curve or surface.
Sweep = Mapping[str, Numbers]

_LESSONS = ("blow_up", "peak", "aliasing", "short", "strike_grid", "node_at_zero", "edge", "rounding", "gamma", "fold")
_STEPS = (
    "clock", "tails", "skew", "waves", "damping", "ceiling", "sum", "cut", "formula", "strikes", "lewis",
    "black_scholes_wise", "methods",
)  # fmt: skip
_MENDS = ("interpolation", "first_weight", "undiscounted", "no_dividend", "theta_sign", "no_omega")
_FAULTS = ("truncation", "aliasing", "inadmissible_alpha", *_MENDS, "sound")
_FIGURES = {str(number): f"Figure {number}" for number in range(1, 20)}
_WITH_SETTINGS = {key: name for key, name in METHOD_NAMES.items() if GRID_SETTINGS[key]}
_WITH_A_GRID = {key: METHOD_NAMES[key] for key in WITH_A_GRID}
_GRID_DEFAULTS = {setting.name: setting.default for own in GRID_SETTINGS.values() for setting in own.values()}


class Case(NamedTuple):
    """The leading arguments of most of vgcore's functions."""

    model: VarianceGamma
    market: Market
    strike: Numbers
    maturity: Numbers


class Point(NamedTuple):
    """A case with one strike and one maturity."""

    model: VarianceGamma
    market: Market
    strike: float
    maturity: float


def _axes(**parameters: Parameter) -> dict[str, str]:
    return {name: parameter.title for name, parameter in parameters.items()}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Scenario:
    """An unchanging, hashable value for every setting. Vary it with `dataclasses.replace`."""

    sigma: Parameter = Parameter(
        "volatility (per √year)", 0.25, 1e-3, 5, help="The volatility of the Brownian motion.",
        symbol="σ", slider=(0.01, 2), view=(0.05, 1), overview=(0.05, 2),
    )  # fmt: skip
    nu: Parameter = Parameter(
        "variance rate (years)", 0.5, 1e-7, 10, help="How unevenly the clock runs. It fattens both tails.",
        symbol="ν", slider=(0.001, 3), view=(0.05, 1), overview=(0.05, 2),
    )  # fmt: skip
    theta: Parameter = Parameter(
        "skew (per year)", 0.3, -20, 20, help="The drift of the Brownian motion. Equities have θ < 0.",
        symbol="θ", slider=(-3, 3), view=(-1, 1), overview=(-2, 2), log=False,
    )  # fmt: skip
    maturity: Parameter = Parameter(
        "maturity (years)", 1.0, 1e-4, 30, help="Type years, or 30d, 2w, 3m.",
        symbol="T", slider=(1 / 365, 5), view=(0.02, 2), overview=(0.02, 5),
    )  # fmt: skip
    strike: Parameter = Parameter(
        "strike (currency)", 90.0, 1e-8, 1e11, help="In the same currency as the spot.",
        symbol="K", slider=(0.3, 3), view=(0.5, 1.5), overview=(0.3, 3),
    )  # fmt: skip
    alpha: Parameter = Parameter(
        "damping", 3.0, 1e-3, 100, help="Carr-Madan's damping. It must stay below its ceiling.",
        symbol="α", slider=(0.1, 20), view=(0.25, 8), overview=(0.1, 10),
    )  # fmt: skip
    spot: Number = Number("Spot", 100.0, 1e-6, 1e9)
    rate: Number = Number("Rate (per year)", 0.0, -1, 1, help="Continuously compounded: type 0.05 or 5%.")
    dividend: Number = Number("Dividend yield (per year)", 0.0, -1, 1, help="Continuously compounded: type 0.02 or 2%.")
    kind: Choice = Choice("Option", "call", {kind: kind.title() for kind in KINDS})
    present: Switch = Switch("Presentation", False, help="Large type, one slider, and the whole screen for the chart.")
    slider: Choice = Choice(
        "The slider by the chart",
        "alpha",
        _axes(sigma=sigma, nu=nu, theta=theta, maturity=maturity, strike=strike, alpha=alpha),
    )
    camera: Camera = Camera("Camera", "")
    settings_of: Choice = Choice.first_of("Method", **_WITH_SETTINGS)
    # The methods' own settings where they differ from the defaults. Read by `pricer`, and set by `using`.
    grids: frozenset[tuple[str, Value]] = frozenset()

    # Start
    step: Choice = Choice.first_of("Step", **{key: key for key in _STEPS})
    step_value: OptionalNumber = OptionalNumber("The step's slider", None, -100, 100)

    # Compare
    view: Choice = Choice.first_of(
        "View", price="Price", error="Error", difference="Difference", overlay="With exact", cause="Cause"
    )
    x: Choice = Choice("Across", "theta", slider.options)
    y: Choice = Choice("Into the page", "nu", slider.options)
    x_min: OptionalNumber = OptionalNumber("From", None, -1e11, 1e11)
    x_max: OptionalNumber = OptionalNumber("To", None, -1e11, 1e11)
    y_min: OptionalNumber = OptionalNumber("From", None, -1e11, 1e11)
    y_max: OptionalNumber = OptionalNumber("To", None, -1e11, 1e11)
    resolution: Count = Count("Points along each axis", 41, 5, 101)
    free_scale: Switch = Switch("Free scale", False, help="Let the box grow to hold every spike.")
    flat: Switch = Switch("Map", False, help="The same panels seen from above, where nothing hides anything.")
    square: Switch = Switch(
        "Square grid", False, help="Price on an even grid, as the paper did. It meets the wall at random, in spikes."
    )
    same_grid: Switch = Switch("Same grid", False, help="Give every panel the n, η and rule of the first.")
    unit: Choice = Choice.first_of("Errors in", currency="Currency", volatility="Volatility points")
    panel_1: Choice = Choice("Panel 1", FOUR[0], METHOD_NAMES)
    panel_2: Choice = Choice("Panel 2", FOUR[1], METHOD_NAMES)
    panel_3: Choice = Choice("Panel 3", FOUR[2], METHOD_NAMES)
    panel_4: Choice = Choice("Panel 4", FOUR[3], METHOD_NAMES)
    enlarge: Choice = Choice.first_of("Enlarge", none="All four panels", **{n: f"Only panel {n}" for n in "1234"})
    minuend: Choice = Choice("This method", "carr_madan", METHOD_NAMES)
    subtrahend: Choice = Choice("less this one", "lewis", METHOD_NAMES)

    # Admissibility
    admissibility_tab: Choice = Choice.first_of("Tab", map="Map", surface="The ceiling on α", valley="Error against α")
    map_x: Choice = Choice("Across", "theta", _axes(sigma=sigma, nu=nu, theta=theta, alpha=alpha))
    map_y: Choice = Choice("Up", "nu", map_x.options)
    map_error: Switch = Switch("Colour by error", False)

    # Singularities
    singularities_tab: Choice = Choice.first_of(
        "Tab", plane="Complex plane", denominator="Denominator", line="Along the line"
    )
    plane: Choice = Choice.first_of("Show", modulus="Modulus", phase="Phase")
    whole_strip: Switch = Switch(
        "Whole strip", False, help="Zoom out until both branch points show, however far they are."
    )
    part: Choice = Choice.first_of("Show", modulus="Log modulus", real="Real part", imaginary="Imaginary part")
    method: Choice = Choice.first_of("Method", **{key: METHOD_NAMES[key] for key in WITH_A_CURVE})

    # Convergence
    convergence_tab: Choice = Choice.first_of(
        "Tab", n="Against n", eta="Against η", strikes="Across strikes", parts="Four parts", time="Against time"
    )
    hold: Choice = Choice.first_of("Hold fixed", eta="Hold η", cut="Hold the cut nη", neither="Hold neither")
    against_exact: Switch = Switch("Against the exact price", False)

    # Choose
    strike_low: OptionalNumber = OptionalNumber("Strikes from", None, strike.low, strike.high)
    strike_high: OptionalNumber = OptionalNumber("to strike", None, strike.low, strike.high)
    maturity_low: Number = Number("Maturities from", 0.25, maturity.low, maturity.high)
    maturity_high: Number = Number("to maturity", 2.0, maturity.low, maturity.high)
    tolerance: OptionalNumber = OptionalNumber(
        "Tolerance",
        None,
        1e-20,
        1e9,
        help="The largest error that you accept, in currency. Every page colours what is over it warm.",
    )
    leeway: Number = Number(
        "Leeway", 0.1, 0, 0.9, help="The settings hold while σ, ν and θ each move by up to this share, all at once."
    )
    choice: Choice = Choice.first_of("On the map", best="The winner", **_WITH_A_GRID)

    # Check
    prices: Text = Text("Your prices", "")
    price_columns: Text = Text("The columns of your prices", "")  # such as price=FFT&strike=K
    price_strikes: Text = Text("Their strikes", "")

    # Lessons. Each key is the name of a file in vgdash/lessons, which has the lesson's title.
    lesson: Choice = Choice.first_of("Lesson", **{key: key for key in _LESSONS})
    lesson_value: OptionalNumber = OptionalNumber("The lesson's control", None, -100, 10_000)
    cured: Switch = Switch("The lesson's cure", False)

    # Practice. The answers are described in vgdash/lessons/practice/faults.py.
    puzzle: Count = Count("Puzzle", 1, 1, 999_999_999)
    puzzle_n: Choice = Choice("Nodes", "1", {"1": "n", "2": "2n", "4": "4n", "16": "16n"})
    puzzle_eta: Choice = Choice("Step", "1", {"1": "η", "2": "η/2", "4": "η/4"})
    puzzle_maturity: Choice = Choice("Maturity", "1", {"0.25": "T/4", "1": "T", "4": "4T"})
    puzzle_alpha: OptionalNumber = OptionalNumber("The puzzle's α", None, -100, 100)
    puzzle_no_rate: Switch = Switch("r = 0", False)
    puzzle_no_dividend: Switch = Switch("q = 0", False)
    puzzle_no_skew: Switch = Switch("θ = 0", False)
    puzzle_answer: Choice = Choice.first_of("Your answer", **{key: key for key in ("none", *_FAULTS)})
    puzzle_mend: Choice = Choice.first_of("Mend the code", **{key: key for key in ("none", *_MENDS)})

    # Paper
    paper_tab: Choice = Choice.first_of(
        "Tab", figures="Figures", tables="Tables", claims="Claims", corrections="Corrections"
    )
    figure: Choice = Choice("Figure", "4", _FIGURES)

    # What if
    what_if_tab: Choice = Choice.first_of(
        "Tab",
        overview="Price, smile and returns",
        greeks="Greeks",
        value="Change in value",
        surface="Volatility surface",
    )
    greeks_against: Choice = Choice.first_of("Against", spot="Against the spot", strike="Against the strike")
    log_density: Switch = Switch("Log density", False)
    baseline_sigma: OptionalNumber = sigma.optional()
    baseline_nu: OptionalNumber = nu.optional()
    baseline_theta: OptionalNumber = theta.optional()
    baseline_maturity: OptionalNumber = maturity.optional()
    baseline_strike: OptionalNumber = strike.optional()
    baseline_spot: OptionalNumber = spot.optional()
    baseline_rate: OptionalNumber = rate.optional()
    baseline_dividend: OptionalNumber = dividend.optional()

    # Fit
    fit_tab: Choice = Choice.first_of("Tab", history="From a price history", chain="From an option chain")
    drift: Switch = Switch("With a drift", True, help="Without one, as in the paper, θ serves as both mean and skew.")
    calendar: Switch = Switch("Calendar gaps", False, help="Let a weekend's return span three days, not one row.")
    fit_weights: Choice = Choice.first_of("Weights", vega="By vega", spread="By spread", price="Equal in price")
    fit_expiries: Choice = Choice.first_of("Fit", together="All expiries together", alone="Each expiry alone")
    fit_view: Choice = Choice.first_of(
        "Show", quotes="Quotes", errors="Errors", parameters="Parameters", methods="Methods"
    )

    def __hash__(self) -> int:
        return hash(frozenset(vars(self).items()))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and vars(self) == vars(other)

    def __repr__(self) -> str:
        return f"Scenario({self.given})"

    # Settings by their names in links, for code that is handed a name.

    @property
    def given(self) -> dict[str, Value]:
        """The values that are not the defaults."""
        return {name: value for name, value in vars(self).items() if name != "grids"} | dict(self.grids)

    @classmethod
    def of(cls, values: Mapping[str, Value]) -> Self:
        """A scenario from values that are already checked."""
        scenario = object.__new__(cls)
        given = {name: value for name, value in values.items() if value != SETTINGS[name].default}
        grids = frozenset((name, given.pop(name)) for name in given.keys() & _GRID_DEFAULTS)
        vars(scenario).update(given, grids=grids)
        return scenario

    def with_values(self, values: Mapping[str, Value]) -> Self:
        return self.of({**self.given, **values})

    def value(self, name: str) -> Value:
        return self.given.get(name, SETTINGS[name].default)

    @property
    def numbers(self) -> dict[str, float]:
        """The six parameters and the market."""
        return {name: getattr(self, name) for name in CORE}

    # The scenario as vgcore takes it.

    @property
    def model(self) -> VarianceGamma:
        return VarianceGamma(self.sigma, self.nu, self.theta)

    @property
    def market(self) -> Market:
        return Market(self.spot, self.rate, self.dividend)

    @property
    def case(self) -> Point:
        return Point(self.model, self.market, self.strike, self.maturity)

    def swept(self, sweep: Sweep) -> Case:
        at: Sweep = {**self.numbers, **sweep}
        model, market = (
            VarianceGamma(at["sigma"], at["nu"], at["theta"]),
            Market(at["spot"], at["rate"], at["dividend"]),
        )
        return Case(model, market, at["strike"], at["maturity"])

    def pricer(self, key: str, sweep: Sweep | None = None) -> Method:
        """Return the method named `key`, with this scenario's settings."""
        return self.configured(METHODS[key], sweep)

    def configured(self, method: type[SomeMethod], sweep: Sweep | None = None) -> SomeMethod:
        """Return a method of this class, with this scenario's settings."""
        own = dict(self.grids)
        settings: dict[str, Value | Numbers] = {
            keyword: own[setting.name] for keyword, setting in GRID_SETTINGS[method.key].items() if setting.name in own
        }
        if method.key in DAMPED:
            settings["alpha"] = (sweep or {}).get("alpha", self.alpha)
        return method(**settings)

    def grid_pricer(self, key: str) -> GridMethod:
        return check_grid_method(self.pricer(key))

    def using(self, *methods: Method) -> Self:
        """Return the scenario with these methods' grids. It keeps its own α."""
        grids = {name: value for method in methods for name, value in values_of(method).items() if name != "alpha"}
        return self.with_values(grids)

    @property
    def first_grid(self) -> str:
        """The key of the first panel's method that has an n, an η and a rule."""
        return next(key for key in (*self.panels, *FOUR) if GRID_SETTINGS[key].keys() >= set(SHARED_GRID))

    def with_own_grids(self) -> Self:
        """Return the scenario with `same_grid` switched off, and each method's settings as that switch made them."""
        if not self.same_grid:
            return self
        first = GRID_SETTINGS[self.first_grid]
        values = {
            GRID_SETTINGS[key][name].name: self.value(first[name].name)
            for key in (*self.panels, self.minuend, self.subtrahend)
            for name in GRID_SETTINGS[key].keys() & SHARED_GRID
        }
        return self.with_values({**values, "same_grid": False})

    def for_pricing(self, key: str) -> Self:
        """Return only the settings that one method's prices depend on, so that a cache ignores the rest."""
        return self.of({name: value for name, value in self.given.items() if name in _PRICED_BY[key]})

    # What follows from the values.

    @property
    def alpha_max(self) -> float:
        return float(self.model.alpha_max)

    @property
    def defined(self) -> bool:
        """Whether the martingale condition holds."""
        return self.alpha_max > 0

    @property
    def cent(self) -> float:
        """The error that counts as wrong: 0.01, or for a spot under 10, a basis point of it."""
        return 0.01 if self.spot >= 10 else 1e-4 * self.spot

    @property
    def line_method(self) -> str:
        """`method`, for the views that draw the integrand of one of the four main methods."""
        return self.method if self.method in FOUR else FOUR[0]

    @property
    def strike_ends(self) -> Range:
        """Choose's two strikes as they were given, or else 80% and 120% of the spot."""
        low, high = self.scaled("strike", (0.8, 1.2))
        return self.strike_low or low, self.strike_high or high

    @property
    def allowed_error(self) -> float:
        """The line between right and off: the tolerance, or else a cent."""
        return self.tolerance or float(f"{self.cent:.6g}")

    @property
    def panels(self) -> tuple[str, ...]:
        return self.panel_1, self.panel_2, self.panel_3, self.panel_4

    @property
    def baseline(self) -> Self | None:
        """The pinned scenario. What a link leaves out of it is taken from this one."""
        pinned = {BASELINE[name]: value for name, value in self.given.items() if name in BASELINE}
        return self.with_values(pinned) if pinned else None

    def scaled(self, name: str, bounds: Range) -> Range:
        """Return one of a parameter's ranges, in its own unit."""
        unit = self.spot if name == "strike" else 1.0
        return float(f"{bounds[0] * unit:.12g}"), float(f"{bounds[1] * unit:.12g}")

    def view_range(self, name: str, *, overview: bool = False) -> Range:
        """Return a parameter's usual range as an axis, widened in round steps until it holds the scenario."""
        parameter, value = PARAMETERS[name], float(f"{self.numbers[name]:.12g}")
        low, high = self.scaled(name, parameter.overview if overview else parameter.view)
        step = 10.0 ** math.floor(math.log10(abs(value) or 1))
        below, above = (round(whole(value / step) * step, 12) for whole in (math.floor, math.ceil))
        return min(low, below), max(high, above)

    @property
    def x_range(self) -> Range:
        return self._axis_range(self.x, self.x_min, self.x_max)

    @property
    def y_range(self) -> Range:
        return self._axis_range(self.y, self.y_min, self.y_max)

    def _axis_range(self, name: str, least: float | None, most: float | None) -> Range:
        low, high = self.view_range(name)
        return low if least is None else least, high if most is None else most


# Every setting, by its name in links.
SETTINGS: dict[str, AnySetting] = {
    **{name: setting for name, setting in vars(Scenario).items() if isinstance(setting, AnySetting)},
    **{setting.name: setting for own in GRID_SETTINGS.values() for setting in own.values()},
}
PARAMETERS = {name: setting for name, setting in SETTINGS.items() if isinstance(setting, Parameter)}
MODEL = ("sigma", "nu", "theta")
MARKET = (Scenario.spot, Scenario.rate, Scenario.dividend)
CORE: dict[str, Number] = {setting.name: setting for setting in (*PARAMETERS.values(), *MARKET)}
PANELS = (Scenario.panel_1, Scenario.panel_2, Scenario.panel_3, Scenario.panel_4)
EXPERIMENTS = [one for name, one in SETTINGS.items() if name.startswith("puzzle_") and name != "puzzle_answer"]
# Each of the baseline's settings, and the one that it pins.
BASELINE = {f"baseline_{name}": name for name in CORE if name != "alpha"}
_PRICED_BY = {
    key: {*BASELINE.values(), "kind", *(setting.name for setting in own.values()), *["alpha"] * (key in DAMPED)}
    for key, own in GRID_SETTINGS.items()
}


def values_of(method: Method) -> dict[str, Value]:
    """Return a method's settings under their names in links."""
    names = {keyword: setting.name for keyword, setting in GRID_SETTINGS[method.key].items()}
    return {names.get(keyword, keyword): value for keyword, value in vars(method).items()}
