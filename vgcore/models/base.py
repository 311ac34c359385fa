"""A model states its generating function and its strip. Everything else that pricing needs follows from those two."""

import inspect
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import cache
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Self

import numpy as np

from vgcore.numerics.arrays import Array, ComplexArray, ComplexLike, ComplexNumbers, Flags, Numbers, NumbersLike
from vgcore.numerics.validation import common_shape, instance, number, store, within

if TYPE_CHECKING:
    from vgcore.quoting import Quotes

Range = tuple[float, float]
ANY, POSITIVE = (-math.inf, math.inf), (0.0, math.inf)
# Cumulants come from ln M on a circle around 0, by Cauchy's formula. At this share of the way to the strip's end, 24
# points give nine digits. The upper half of them is enough, since the lower mirrors it.
CIRCLE_SHARE = 0.4
_ANGLES = np.pi * (np.arange(12) + 0.5) / 12


class Parameter(NamedTuple):
    """One parameter of a model. Its check, its slider, its link parameter and its slips follow from this."""

    symbol: str
    label: str = ""
    domain: Range = ANY  # outside it the model makes no sense
    includes_ends: bool = False
    limits: Range = ANY  # of what the app takes
    slider: Range = ANY
    view: Range = ANY  # as an axis
    role: str = "level"  # what it does to a smile: its "level", its "skew" or its "tails"
    names: str = ""  # that people's code has for it, besides its own
    help: str = ""

    @property
    def is_signed(self) -> bool:
        """Whether it moves by steps, and not by factors."""
        return self.domain[0] < 0

    def allows(self, value: Numbers) -> Flags:
        low, high = self.domain
        return (value >= low) & (value <= high) if self.includes_ends else (value > low) & (value < high)

    def check(self, name: str, value: object) -> Numbers:
        low, high = self.domain
        return within(name, value, low, high) if self.includes_ends else number(name, value, above=low, below=high)


class Cumulants(NamedTuple):
    """The first four cumulants of ln(S_t/F)."""

    mean: Numbers
    variance: Numbers
    third: Numbers
    fourth: Numbers

    @property
    def skewness(self) -> Numbers:
        return self.third / self.variance**1.5

    @property
    def kurtosis(self) -> Numbers:
        """The full one, which is 3 for a normal law."""
        return 3 + self.fourth / self.variance**2


class Misprint(NamedTuple):
    """A usual mistake in a model's generating function, for an audit to try. `model` has the mistaken `log_moment`."""

    finding: str
    model: type["Model"]
    fault: str
    cure: str


def _annotations(kind: type) -> dict[str, object]:
    """Return a class's own annotations. Those that are text are evaluated, unless they name what was not imported."""
    try:
        return inspect.get_annotations(kind, eval_str=True)
    except (NameError, AttributeError, TypeError, SyntaxError):
        return inspect.get_annotations(kind)


@cache
def _declared(kind: type["Model"]) -> dict[str, Parameter]:
    hints = {name: hint for base in kind.__mro__[::-1] for name, hint in _annotations(base).items()}
    notes = {one.name: getattr(hints[one.name], "__metadata__", ()) for one in fields(kind)}
    return {
        name: next((one for one in own if isinstance(one, Parameter)), Parameter(name)) for name, own in notes.items()
    }


@dataclass(frozen=True)
class Model(ABC):
    """The base of every model. A subclass is a frozen dataclass of its parameters, with `log_moment` and `strip_at`.

    Write both with NumPy, since the parameters, p and t may all be arrays that broadcast together.
    """

    key: ClassVar[str] = ""  # its name in links
    label: ClassVar[str]
    example: ClassVar[tuple[float, ...]] = ()  # a published set of its parameters
    source: ClassVar[str] = ""  # of that
    edge: ClassVar[str] = "singularity"  # what ends its strip, if anything does
    is_finite_at_edge: ClassVar[bool] = False  # whether M is
    axes: ClassVar[tuple[str, str]] = ("strike", "maturity")  # over which its failures show best
    falls_steadily: ClassVar[bool] = False  # whether |M| never rises along a line. Saying so only saves time
    condition: ClassVar[str] = "E[S] < ∞"  # under which it has a price
    # Plain NumPy that defines log_M(p) from T and the parameters. A name of one letter has the key before it there.
    listing: ClassVar[str] = ""
    formula: ClassVar[str] = ""  # ln M(p) in LaTeX

    def __init_subclass__(cls) -> None:
        cls.label = vars(cls).get("label", cls.__name__)

    def __post_init__(self) -> None:
        store(self, **{name: one.check(name, getattr(self, name)) for name, one in self.declared().items()})
        common_shape(**self.parameters)

    @abstractmethod
    def log_moment(self, p: ComplexArray, t: Numbers) -> ComplexArray:
        """Return ln M(p) = ln E[(S_t/F)^p], continuous along any line in the strip. F is the forward."""

    @abstractmethod
    def strip_at(self, t: Numbers) -> tuple[Numbers, Numbers]:
        """Return (p₋, p₊), between which M is finite. Either may be infinite. Options have a price only if p₊ > 1."""

    @classmethod
    def misprints(cls) -> tuple[Misprint, ...]:
        """Return the mistakes that are usual in this model's own formula."""
        return ()

    # The parameters.

    @classmethod
    def declared(cls) -> dict[str, Parameter]:
        """Return the parameters' declarations by name. One that has none may be any finite number."""
        return _declared(cls)

    @property
    def parameters(self) -> dict[str, Numbers]:
        """The parameters by name, in the order of the arguments."""
        return {name: getattr(self, name) for name in self.declared()}

    @classmethod
    def unchecked(cls, values: Iterable[Numbers]) -> Self:
        """Return a model of values that need no check, as inner loops have them."""
        if cls.__post_init__ is not Model.__post_init__:  # which may work out more than it checks
            return cls(*values)
        model = object.__new__(cls)
        vars(model).update(zip(cls.declared(), values, strict=True))
        return model

    def sizes(self) -> dict[str, Numbers]:
        """Return for each parameter what a share of it is a share of."""
        return {name: np.abs(value) for name, value in self.parameters.items()}

    # What follows from the two.

    @np.errstate(all="ignore")
    def alpha_max_at(self, t: NumbersLike) -> Numbers:
        """Return p₊ − 1, the bound on Carr-Madan's α."""
        return self.strip_at(number("t", t, above=0))[1] - 1

    @np.errstate(all="ignore")
    def characteristic_function(self, u: ComplexLike, t: NumbersLike) -> ComplexNumbers:
        """Return E[exp(iu·ln(S_t/F))] = M(iu), for real or complex u."""
        u = np.asarray(u)
        p = np.asarray(1j * number("u", u.real) - number("u", u.imag), complex)
        return np.exp(self.log_moment(p, number("t", t, above=0)))

    @np.errstate(all="ignore")
    def cumulants(self, t: Numbers) -> Cumulants:
        """Return the cumulants of ln(S_t/F)."""
        lower, upper = self.strip_at(t)
        radius = np.minimum(CIRCLE_SHARE * np.minimum(-lower, upper), 1.0)
        turns = np.exp(1j * _ANGLES).reshape(-1, *(1,) * np.broadcast(t, radius, *self.parameters.values()).ndim)
        values = self.log_moment(radius * turns, t)
        return Cumulants(*(math.factorial(k) * (values / turns**k).real.mean(axis=0) / radius**k for k in (1, 2, 3, 4)))

    def quotes(self, maturity: NumbersLike) -> "Quotes":
        """Return the at-the-money volatility, and the 25-delta risk reversal and butterfly, as fractions."""
        from vgcore.quoting import quotes_of  # which prices, and so imports this module

        return quotes_of(self, maturity)


@dataclass(frozen=True)
class Levy(Model):
    """A model with independent increments, in which S_t = F·exp(ωt + X_t). Its strip is the same at every maturity."""

    @abstractmethod
    def exponent(self, p: ComplexArray) -> ComplexArray:
        """Return ψ(p) = ln E[exp(p·X₁)]."""

    @property
    def strip(self) -> tuple[Numbers, Numbers]:
        """(p₋, p₊). E[S^p] is finite between them."""
        return ANY

    @property
    @np.errstate(all="ignore")
    def omega(self) -> Numbers:
        """−ψ(1), the drift that makes the forward a martingale. It is NaN unless p₊ > 1."""
        omega: Array = np.where(self.strip[1] > 1, -self.exponent(np.ones((), complex)).real, np.nan)
        return omega[()]

    @np.errstate(all="ignore")
    def log_moment(self, p: ComplexArray, t: Numbers) -> ComplexArray:
        p = np.asarray(p, complex)
        return t * (self.exponent(p) + p * self.omega)

    def strip_at(self, t: Numbers) -> tuple[Numbers, Numbers]:
        lower, upper, *_ = np.broadcast_arrays(*self.strip, t, *self.parameters.values())
        return lower[()], upper[()]


def check_any_model(model: object) -> Model:
    """Return `model`, or raise a `ValueError` if it is none."""
    wanted = "a VarianceGamma or another Model, such as VarianceGamma(0.2, 0.3, -0.1)"
    return instance("model", model, Model, wanted)  # type: ignore[type-abstract]
