"""Kinds of setting, and how each checks a value that comes from a link, a control or the browser.

A setting is a descriptor: `Scenario.sigma` is the setting itself, and `scenario.sigma` is its value.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Generic, Protocol, Self, TypeVar, cast, dataclass_transform, overload

from vgcore.models import Model
from vgcore.studies.admissibility import OFF_A_POLE

Value = float | str | bool | None
Range = tuple[float, float]
Held = TypeVar("Held", bound=Value)
Holder = TypeVar("Holder")


@dataclass_transform(frozen_default=True, kw_only_default=True, eq_default=False)
def settings(holder: type[Holder]) -> type[Holder]:
    """Make a class of settings a frozen dataclass, which keeps the scenario's own equality and hash."""
    return dataclass(frozen=True, eq=False, repr=False, kw_only=True)(holder)


@dataclass(eq=False)
class Setting(ABC, Generic[Held]):
    """The base class of all settings. `name` is the setting's parameter in links."""

    label: str
    default: Held
    _: KW_ONLY
    help: str = ""
    name: str = ""

    @abstractmethod
    def parse(self, raw: object) -> Held:
        """Return the value, or raise a `ValueError` whose text can follow the setting's name in a sentence."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, holder: None, owner: type) -> Self: ...
    @overload
    def __get__(self, holder: object, owner: type) -> Held: ...
    def __get__(self, holder: object, owner: type) -> Self | Held:
        return self if holder is None else self._held_by(holder)

    def _held_by(self, holder: object) -> Held:
        return cast("Held", vars(holder).get(self.name, self.default))

    def __set__(self, holder: object, value: Held) -> None:
        # Only what differs from the default is stored. A dataclass passes the setting for a value left out.
        if not isinstance(value, Setting) and value != self.default:
            vars(holder)[self.name] = value


@dataclass(eq=False)
class Bounded(Setting[Held]):
    """A numeric setting, with limits."""

    low: float
    high: float
    poles: tuple[float, ...] = ()  # of the integrand, which a value must keep clear of

    def _number(self, raw: object, *, whole: bool = False) -> float:
        try:
            value = float(str(raw).replace("−", "-"))
        except ValueError:
            hint = " (write decimals with a point)" if "," in str(raw) else ""
            raise ValueError(f"is not a number{hint}") from None
        if not self.low <= value <= self.high or (whole and not value.is_integer()):
            raise ValueError(f"must be {'a whole number ' if whole else ''}from {self.low:g} to {self.high:,.10g}")
        if any(round(abs(value - pole), 12) < OFF_A_POLE for pole in self.poles):
            raise ValueError(f"puts the line on a pole of the integrand (keep {OFF_A_POLE:g} away from 0 and −1)")
        return value


class Count(Bounded[int]):
    """A whole number."""

    def parse(self, raw: object) -> int:
        return int(self._number(raw, whole=True))


class OptionalNumber(Bounded[float | None]):
    """A number that may be left empty."""

    def parse(self, raw: object) -> float | None:
        return None if raw in (None, "") else self._number(raw)


class OptionalCount(OptionalNumber):
    """A whole number that may be left empty."""

    def parse(self, raw: object) -> int | None:
        return None if raw in (None, "") else int(self._number(raw, whole=True))


class KnobValue(OptionalNumber):
    """The value of a page's own slider, which is empty while that is at its start."""


class Number(Bounded[float]):
    """A real number."""

    def parse(self, raw: object) -> float:
        return self._number(raw)

    def optional(self) -> OptionalNumber:
        """Return a setting with the same limits that is empty by default."""
        return OptionalNumber(self.label, None, self.low, self.high, self.poles, help=self.help)


class Days(Number):
    """A number of days, which may be typed as a time such as 2w."""


@dataclass(eq=False, kw_only=True)
class Term(Number):
    """A number in which the model can be stated, besides its parameters. One `in_points` is a number of percent."""

    symbol: str
    in_points: bool = False


@dataclass(eq=False, kw_only=True)
class Parameter(Number):
    """One of the sliders. Typed values may go beyond `slider`, up to the limits.

    `view` and `overview` are its usual ranges as an axis. The strike's ranges are multiples of the spot.
    """

    symbol: str
    slider: Range
    view: Range
    overview: Range
    log: bool = True
    role: str = ""  # what a model's parameter does to a smile

    @property
    def title(self) -> str:
        return f"{self.symbol} {self.label}"

    @property
    def short_title(self) -> str:
        """The symbol and the unit alone, for the axes of a 3D chart, which have little room."""
        _, bracket, unit = self.label.partition("(")
        return f"{self.symbol} {bracket}{unit}".strip()


@dataclass(eq=False)
class Choice(Setting[str]):
    """A choice among `options`, which maps each one's key in links to its name on the page."""

    options: Mapping[str, str]

    @classmethod
    def first_of(cls, label: str, **options: str) -> Self:
        """Return a choice whose first option is its default."""
        return cls(label, next(iter(options)), options)

    def parse(self, raw: object) -> str:
        if not isinstance(raw, str) or raw not in self.options:
            raise ValueError(f"must be one of {', '.join(self.options)}")
        return raw


class MethodChoice(Choice):
    """A choice among methods, some of which a model may not allow."""


@dataclass(eq=False, kw_only=True)
class Axis(Choice):
    """One of a chart's two axes. Its options are of all models, and it stands on the model's `usual` one for another's.

    `usual` gives both axes of a model, by vgcore's names, and `pair` names their settings.
    """

    pair: tuple[str, str]
    usual: Callable[[type[Model]], tuple[str, str]]

    def _held_by(self, holder: object) -> str:
        return str(cast("_Scenario", holder).value(self.name))


class _Scenario(Protocol):
    def value(self, name: str) -> Value: ...


class Name(Setting[str]):
    """The name of a slider. A page that has none of that name shows its first."""

    def parse(self, raw: object) -> str:
        if not isinstance(raw, str) or not re.fullmatch(r"[a-z][a-z0-9_]{0,39}", raw):
            raise ValueError("must be the name of a slider, such as sigma")
        return raw


class Switch(Setting[bool]):
    """On or off."""

    def parse(self, raw: object) -> bool:
        text = str(raw).lower()
        if text not in ("1", "true", "0", "false"):
            raise ValueError("must be 1 or 0")
        return text in ("1", "true")


class Camera(Setting[str]):
    """A 3D chart's camera: the eye's x, y, z and then the centre's, joined by underscores. It may be empty.

    The eye alone gives a direction, from which the whole box is shown.
    """

    def parse(self, raw: object) -> str:
        if raw == "":
            return ""
        if re.fullmatch(r"-?\d{1,3}(\.\d{1,6})?((_-?\d{1,3}(\.\d{1,6})?){3})?(_-?\d{1,3}(\.\d{1,6})?){2}", str(raw)):
            numbers = [*map(float, str(raw).split("_")), 0.0, 0.0]
            if numbers[:2] != numbers[3:5]:
                return str(raw)
        raise ValueError("must be the eye's x_y_z and then the centre's, with the eye not right above the centre")


class Text(Setting[str]):
    """A visitor's own text, short enough for a link."""

    LONGEST = 1500  # bytes

    def parse(self, raw: object) -> str:
        if len(str(raw).encode(errors="replace")) > self.LONGEST:
            raise ValueError(f"is longer than the {self.LONGEST:,} characters that a link holds")
        return str(raw)


AnyNumber = Number | OptionalNumber | Count
AnySetting = AnyNumber | Choice | Switch | Camera | Name | Text


def to_texts(values: Mapping[str, Value]) -> dict[str, str]:
    """Format some values for a link, with "" for those that are empty."""
    return {name: "" if value is None else to_text(value) for name, value in values.items()}


def to_text(value: Value) -> str:
    """Format a value for a link, with all its digits."""
    if isinstance(value, str):
        return value
    return str(int(value)) if isinstance(value, bool) else str(value).removesuffix(".0")
