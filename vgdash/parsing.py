"""Kinds of setting, and how each reads a value that was typed, linked or sent by the browser."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Number:
    """A number within limits. A default of None means that it may be left empty."""

    label: str
    default: float | None
    low: float
    high: float
    help: str = ""
    whole: bool = False

    def parse(self, raw: Any) -> float | None:
        if raw in (None, "") and self.default is None:
            return None
        try:
            value = float(raw.replace("−", "-") if isinstance(raw, str) else raw)
        except (TypeError, ValueError, OverflowError):
            hint = " (write decimals with a point)" if "," in str(raw) else ""
            raise ValueError(f"is not a number{hint}") from None
        if not self.low <= value <= self.high or (self.whole and not value.is_integer()):
            kind = "a whole number " if self.whole else ""
            raise ValueError(f"must be {kind}from {self.low:g} to {self.high:,.10g}")
        return int(value) if self.whole else value


@dataclass(frozen=True)
class Choice:
    """One of some options: their keys in links, and their names on the page."""

    label: str
    default: str
    options: Mapping[str, str]
    help: str = ""

    def parse(self, raw: Any) -> str:
        if not isinstance(raw, str) or raw not in self.options:
            raise ValueError(f"must be one of {', '.join(self.options)}")
        return raw


@dataclass(frozen=True)
class Switch:
    """On or off."""

    label: str
    default: bool = False
    help: str = ""

    def parse(self, raw: Any) -> bool:
        text = str(raw).lower()
        if text not in ("1", "true", "0", "false"):
            raise ValueError("must be 1 or 0")
        return text in ("1", "true")


Field = Number | Choice | Switch


def to_text(value: Any) -> str:
    """A value as it stands in a link, to the last digit."""
    return str(int(value)) if isinstance(value, bool) else str(value).removesuffix(".0")
