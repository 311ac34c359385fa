"""The scenario: one value for every setting. Those that pages share are declared here.

A page declares its own in a subclass, and reads them with `seen_as`. A scenario of any class carries the values of all
pages, so a setting survives a visit to another page, and the link is one flat set of parameters.
"""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import ClassVar, Generic, NamedTuple, Self, TypeVar

from vgcore import Market, Model, VarianceGamma, price
from vgcore.market import KINDS
from vgcore.methods import METHODS, GridMethod, Method
from vgcore.methods.damped import POLES
from vgcore.methods.grid import check_grid_method
from vgcore.models import MODELS
from vgcore.models.volatility import worth_of_points
from vgcore.numerics.arrays import Numbers
from vgcore.studies.admissibility import beside_the_poles
from vgcore.tuning.search import SomeMethod
from vgdash.scenario.grids import (
    DAMPED,
    FOUR,
    GRID_AXES,
    GRID_SETTINGS,
    LARGEST_ALPHA,
    METHOD_NAMES,
    OWN_SETTINGS,
    WITH_A_CURVE,
    in_links,
)
from vgdash.scenario.kinds import (
    AnySetting,
    Axis,
    Camera,
    Choice,
    MethodChoice,
    Name,
    Number,
    OptionalNumber,
    Parameter,
    Range,
    Switch,
    Value,
    settings,
)
from vgdash.scenario.models import MODEL, MODEL_PARAMETERS, OF_ANY_MODEL, link_name

# Numbers that stand in for some of a scenario's own, by name, to price a whole curve or surface.
Sweep = Mapping[str, Numbers]
Own = TypeVar("Own", bound="Scenario")
OneOrMany = TypeVar("OneOrMany", bound=Numbers)

USUAL_POINTS = 0.1  # of volatility, which is well within a quote's spread
_BESIDE_A_POLE = 0.01
_WITH_SETTINGS = {key: name for key, name in METHOD_NAMES.items() if GRID_SETTINGS[key]}
# Every setting by its name in links, and for a page's own, the class that declares it.
SETTINGS: dict[str, AnySetting] = {}
OWNERS: dict[str, type["Scenario"]] = {}
TERMS_OF: dict[str, type[Model]] = {}  # the model that each term states


class Case(NamedTuple, Generic[OneOrMany]):
    """The leading arguments of most of vgcore's functions, for one option or for a sweep."""

    model: Model
    market: Market
    strike: OneOrMany
    maturity: OneOrMany


class Conflict(NamedTuple):
    """A setting that is within its own limits but at odds with others, and words that can follow its value."""

    name: str
    reason: str


def _declared_by(kind: type["Scenario"]) -> dict[str, AnySetting]:
    return {name: setting for name, setting in vars(kind).items() if isinstance(setting, AnySetting)}


@settings
class Scenario:
    """An unchanging, hashable value for every setting. Vary it with `dataclasses.replace`."""

    # Variance Gamma's parameters. The choice of a model, and the others' parameters, are among the `others`.
    sigma: Parameter = OF_ANY_MODEL["sigma"]
    nu: Parameter = OF_ANY_MODEL["nu"]
    theta: Parameter = OF_ANY_MODEL["theta"]
    maturity: Parameter = Parameter(
        "maturity (years)", 1.0, 1e-4, 30, help="Type years, or 30d, 2w, 3m.",
        symbol="T", slider=(1 / 365, 5), view=(0.02, 2), overview=(0.02, 5),
    )  # fmt: skip
    strike: Parameter = Parameter(
        "strike (currency)", 90.0, 1e-8, 1e11, help="In the same currency as the spot.",
        symbol="K", slider=(0.3, 3), view=(0.5, 1.5), overview=(0.3, 3),
    )  # fmt: skip
    alpha: Parameter = Parameter(
        "damping", 3.0, -LARGEST_ALPHA, LARGEST_ALPHA, POLES,
        help="Carr-Madan's damping. It must stay below its ceiling. Type a value below −1 for the put's side.",
        symbol="α", slider=(0.1, 20), view=(0.25, 8), overview=(0.1, 10),
    )  # fmt: skip
    spot: Number = Number("Spot", 100.0, 1e-6, 1e9)
    rate: Number = Number("Rate (per year)", 0.0, -1, 1, help="Continuously compounded: type 0.05 or 5%.")
    dividend: Number = Number("Dividend yield (per year)", 0.0, -1, 1, help="Continuously compounded: type 0.02 or 2%.")
    kind: Choice = Choice("Option", "call", {kind: kind.title() for kind in KINDS})
    present: Switch = Switch("Presentation", False, help="Large type, one slider, and the whole screen for the chart.")
    slider: Name = Name("The slider by the chart", "alpha")
    camera: Camera = Camera("Camera", "")
    settings_of: Choice = Choice.first_of("Method", **_WITH_SETTINGS)
    tolerance: OptionalNumber = OptionalNumber(
        "Tolerance", None, 1e-20, 1e9,
        help="The largest error that you accept. Every page colours what is over it warm.",
    )  # fmt: skip
    unit: Choice = Choice.first_of("Errors in", currency="Currency", volatility="Volatility points")
    method: Choice = Choice.first_of("Method", **{key: METHOD_NAMES[key] for key in WITH_A_CURVE})
    log_density: Switch = Switch("Log density", False)
    # The methods that stand side by side, in a chart or in the code.
    panels: Choice = Choice("Panels", "4", {"1": "One", "2": "Two", "4": "Four"})
    panel_1: MethodChoice = MethodChoice("Panel 1", FOUR[0], METHOD_NAMES)
    panel_2: MethodChoice = MethodChoice("Panel 2", FOUR[1], METHOD_NAMES)
    panel_3: MethodChoice = MethodChoice("Panel 3", FOUR[2], METHOD_NAMES)
    panel_4: MethodChoice = MethodChoice("Panel 4", FOUR[3], METHOD_NAMES)
    # The methods' grids, other models and other pages' settings, where they differ from the defaults.
    others: frozenset[tuple[str, Value]] = frozenset()

    # How the names of the settings start that stay when a button opens another scenario.
    LASTING: ClassVar[tuple[str, ...]] = ("present",)

    def __init_subclass__(cls) -> None:
        declared = _declared_by(cls)
        if taken := declared.keys() & SETTINGS.keys():
            raise ValueError(f"Another page already has the setting {', '.join(sorted(taken))}.")
        SETTINGS.update(declared)
        OWNERS.update(dict.fromkeys(declared, cls))

    def __hash__(self) -> int:
        return hash(frozenset(self.given.items()))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and self.given == other.given

    def __repr__(self) -> str:
        return f"Scenario({self.given})"

    # What a page's subclass may add to.

    def following(self, old: Self) -> dict[str, Value]:
        """Return the values that must move too, now that `old` has become this scenario."""
        return {}

    def conflicts(self) -> Iterator[Conflict]:
        return iter(())

    def typed_like(self, name: str) -> str:
        """Return the setting whose box reads the text that is typed for this one."""
        return name

    def grid_controls(self, key: str) -> list[AnySetting]:
        """Return the settings that decide a method's grid."""
        return list(GRID_SETTINGS[key].values())

    # Settings by their names in links, for code that is handed a name.

    @property
    def given(self) -> dict[str, Value]:
        """The values that are not the defaults."""
        return {name: value for name, value in vars(self).items() if name != "others"} | dict(self.others)

    @classmethod
    def of(cls, values: Mapping[str, Value]) -> Self:
        """A scenario from values that are already checked."""
        scenario = object.__new__(cls)
        given = {name: value for name, value in values.items() if value != SETTINGS[name].default}
        others = frozenset((name, given.pop(name)) for name in given.keys() - cls.__dataclass_fields__.keys())
        vars(scenario).update(given, others=others)
        return scenario

    def seen_as(self, kind: type[Own]) -> Own:
        """Return the same values, with one page's own settings as attributes."""
        return self if type(self) is kind else kind.of(self.given)

    def with_values(self, values: Mapping[str, Value]) -> Self:
        return self.of({**self.given, **values})

    def value(self, name: str) -> Value:
        setting = SETTINGS[name]
        value = self.given.get(name, setting.default)
        if isinstance(setting, Axis) and not self.offers(str(value)):
            return self._stand_in(setting)
        return value

    def _stand_in(self, axis: Axis) -> str:
        """Return the model's usual parameter for an axis, or its other usual one if the other axis has that."""
        usual = [link_name(self.model_class, one) for one in axis.usual(self.model_class)]
        own, other = (0, 1) if axis.name == axis.pair[0] else (1, 0)
        partner = SETTINGS[axis.pair[other]]
        is_taken = self.given.get(partner.name, partner.default) == usual[own]
        return usual[other] if is_taken else usual[own]

    def offers(self, option: str) -> bool:
        """Return whether an axis or a method is to be had under the scenario's model."""
        if option in METHODS:
            return METHODS[option].takes(self.model)
        if option in TERMS_OF:
            return TERMS_OF[option] is self.model_class
        return option in self.model_settings or option not in OF_ANY_MODEL

    @property
    def model_class(self) -> type[Model]:
        return MODELS[str(dict(self.others).get(MODEL.name, MODEL.default))]

    @property
    def model_settings(self) -> dict[str, Parameter]:
        """The model's parameters, by their names in links."""
        return MODEL_PARAMETERS[self.model_class]

    @property
    def sliding(self) -> tuple[str, ...]:
        """The names of the numbers that have sliders."""
        return *self.model_settings, "maturity", "strike", "alpha"

    @property
    def numbers(self) -> dict[str, float]:
        """The numbers that have sliders, and the market."""
        given = self.given
        names = (*self.sliding, "spot", "rate", "dividend")
        return {name: float(given.get(name, CORE[name].default)) for name in names}  # type: ignore[arg-type]

    # The scenario as vgcore takes it.

    @property
    def model(self) -> Model:
        return self.model_class(*map(self.numbers.__getitem__, self.model_settings))

    @property
    def variance_gamma(self) -> VarianceGamma:
        """The model of σ, ν and θ, for what is about that model alone."""
        return VarianceGamma(self.sigma, self.nu, self.theta)

    @property
    def market(self) -> Market:
        return Market(self.spot, self.rate, self.dividend)

    @property
    def case(self) -> Case[float]:
        return Case(self.model, self.market, self.strike, self.maturity)

    def swept(self, sweep: Sweep) -> Case[Numbers]:
        at: Sweep = {**self.numbers, **sweep}
        model = self.model_class(*(at[name] for name in self.model_settings))
        market = Market(at["spot"], at["rate"], at["dividend"])
        return Case(model, market, at["strike"], at["maturity"])

    def pricer(self, key: str, sweep: Sweep | None = None) -> Method:
        """Return the method named `key`, with this scenario's settings."""
        return self.configured(METHODS[key], sweep)

    def configured(self, method: type[SomeMethod], sweep: Sweep | None = None) -> SomeMethod:
        """Return a method of this class, with this scenario's settings."""
        own = dict(self.others)
        settings: dict[str, Value | Numbers] = {
            keyword: own[setting.name] for keyword, setting in GRID_SETTINGS[method.key].items() if setting.name in own
        }
        swept = {name: values for name, values in (sweep or {}).items() if name in method.declared}
        if method.key in DAMPED:
            settings["alpha"] = beside_the_poles(swept.pop("alpha")) if "alpha" in swept else self.alpha
        return method(**settings | swept)

    def own_settings(self, place: str) -> dict[str, Value]:
        """Return the settings in which the method in a place, such as a panel, departs from the shared ones."""
        method = METHODS[str(self.value(place))]
        own = {keyword: self.value(OWN_SETTINGS[place][keyword].name) for keyword in method.declared}
        return {keyword: value for keyword, value in own.items() if value not in (None, "")}

    def with_settings(self, key: str, settings: Mapping[str, Value]) -> Self:
        """Return the scenario with some of one method's settings changed, by their keywords."""
        return self.with_values(in_links(key, settings))

    def grid_pricer(self, key: str) -> GridMethod:
        return check_grid_method(self.pricer(key))

    def using(self, *methods: Method) -> Self:
        """Return the scenario with these methods' grids. It keeps its own α."""
        grids = {name: value for method in methods for name, value in values_of(method).items() if name != "alpha"}
        return self.with_values(grids)

    def for_pricing(self, key: str) -> Self:
        """Return only the settings that one method's prices depend on, so that a cache ignores the rest."""
        names = {*_PRICED_BY[key], *self.model_settings}
        return self.of({name: value for name, value in self.given.items() if name in names})

    # What follows from the values.

    @property
    def alpha_max(self) -> float:
        return float(self.model.alpha_max_at(self.maturity))

    @property
    def strip(self) -> Range:
        lower, upper = self.model.strip_at(self.maturity)
        return float(lower), float(upper)

    @property
    def defined(self) -> bool:
        """Whether the martingale condition holds."""
        return self.alpha_max > 0

    @property
    def cent(self) -> float:
        """The error that counts as wrong: 0.01, or for a spot under 10, a basis point of it."""
        return 0.01 if self.spot >= 10 else 1e-4 * self.spot

    @property
    def allowed_error(self) -> float:
        """The line between right and off, in currency. Points of volatility count as they do for this option."""
        if self.points is None:
            return self.tolerance or float(f"{self.cent:.6g}")
        return _worth(self.for_pricing("reference"), self.points)

    @property
    def points(self) -> float | None:
        """The tolerance in points of volatility, if errors are in those."""
        return (self.tolerance or USUAL_POINTS) if self.unit == "volatility" else None

    @property
    def tolerance_in_unit(self) -> float:
        """The tolerance in the scenario's unit."""
        return self.points or self.allowed_error

    @property
    def panel_keys(self) -> tuple[str, ...]:
        return self.panel_1, self.panel_2, self.panel_3, self.panel_4

    def scaled(self, name: str, bounds: Range) -> Range:
        """Return one of a parameter's ranges, in its own unit."""
        if name == "alpha" and self.alpha < 0:
            return _on_the_side_of(self.alpha, bounds)
        unit = self.spot if name == "strike" else 1.0
        return float(f"{bounds[0] * unit:.12g}"), float(f"{bounds[1] * unit:.12g}")

    def view_range(self, name: str, *, overview: bool = False) -> Range:
        """Return a parameter's usual range as an axis, widened in round steps until it holds the scenario."""
        if name in GRID_AXES:
            return GRID_AXES[name].view
        parameter, value = PARAMETERS[name], float(f"{self.numbers[name]:.12g}")
        low, high = self.scaled(name, parameter.overview if overview else parameter.view)
        step = 10.0 ** math.floor(math.log10(abs(value) or 1))
        below, above = (round(whole(value / step) * step, 12) for whole in (math.floor, math.ceil))
        return min(low, max(below, parameter.low)), max(high, min(above, parameter.high))


SETTINGS.update({MODEL.name: MODEL, **OF_ANY_MODEL, **_declared_by(Scenario)})
for _own in (*GRID_SETTINGS.values(), *OWN_SETTINGS.values()):
    SETTINGS.update({setting.name: setting for setting in _own.values()})
PARAMETERS = {name: setting for name, setting in SETTINGS.items() if isinstance(setting, Parameter)}
AXES = PARAMETERS | GRID_AXES
MARKET = (Scenario.spot, Scenario.rate, Scenario.dividend)
CORE: dict[str, Number] = {setting.name: setting for setting in (*PARAMETERS.values(), *MARKET)}
PANELS = (Scenario.panel_1, Scenario.panel_2, Scenario.panel_3, Scenario.panel_4)
_OF_THE_OPTION = {"kind", MODEL.name, *CORE} - {"alpha", *OF_ANY_MODEL}
# By method, the settings that its prices depend on, besides the model's parameters.
_PRICED_BY = {
    key: _OF_THE_OPTION.union(in_links(key, dict.fromkeys(method.declared))) for key, method in METHODS.items()
}


def _on_the_side_of(alpha: float, bounds: Range) -> Range:
    """Return a range of α for a negative one: between the poles, or the usual range mirrored about them."""
    return (_BESIDE_A_POLE - 1, -_BESIDE_A_POLE) if alpha > -1 else (-1 - bounds[1], -1 - bounds[0])


@lru_cache(maxsize=64)
def _worth(scenario: Scenario, points: float) -> float:
    """Return what some points of volatility are worth to a scenario's option, or a cent where it has no vega."""
    exact = price(*scenario.case, kind=scenario.kind).price
    worth = float(worth_of_points(points, exact, *scenario.case[1:], scenario.kind))
    return float(f"{worth if 0 < worth < math.inf else scenario.cent:.3g}")


def values_of(method: Method) -> dict[str, Value]:
    """Return a method's settings under their names in links."""
    return in_links(method.key, vars(method))
