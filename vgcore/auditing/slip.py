"""A slip is one way to get prices wrong. It states its name, its prices, what it leaves free, and its sentence."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from vgcore.cases import Cases, Inputs
from vgcore.numerics.arrays import Array, Numbers

# A rarity is −ln of the chance that a faulty pricer has a slip. These are about one in 20, in 90 and in 400.
COMMON, UNCOMMON, RARE = 3.0, 4.5, 6.0
TINY = 1e-300  # keeps a logarithm or a quotient finite
# A fit moves one number at a time, and is judged where it ends, so its costly steps keep this many of their results.
REMEMBERED = 32


class Pricer(NamedTuple):
    """What a pricer really computes: `factor` times the prices of some other `inputs`, with its grid's `errors`."""

    inputs: Inputs
    factor: Numbers = 1.0
    computes: str = ""  # "call" or "put" if it gets the other kind by parity, or "other" if it returns the wrong kind
    errors: tuple["AddedError", ...] = ()
    shift: Numbers = 0.0

    def with_inputs(self, **changes: Numbers) -> "Pricer":
        """Return the pricer with some inputs changed."""
        return self._replace(inputs=self.inputs.changed(**changes))


class Free(NamedTuple):
    """A number to fit. `width` is about how far it could lie from its value, and `step` is a change that is small."""

    value: float
    width: float
    step: float = 1e-6

    @classmethod
    def of_size(cls, value: float, *, spread: float, step: float) -> "Free":
        """Return a number whose width and step are multiples of its own size."""
        return cls(value, spread * abs(value) + TINY, step * abs(value) + TINY)


class Settings(NamedTuple):
    """Those of a faulty pricer's settings that its errors show."""

    alpha: float | None = None
    mu: float | None = None
    eta: float | None = None
    rule: str | None = None
    cut: float | None = None
    spacing: float | None = None
    width: float | None = None
    terms: int | None = None
    paths: float | None = None


class Words(NamedTuple):
    """A slip in clauses: what was measured, what causes that, and what to do."""

    measured: str
    fault: str
    cure: str


@dataclass(frozen=True)
class Slip(ABC):
    """`name` is the finding, or "" for a detail that is none. `free` has the numbers to fit, as they stand.

    Its results are remembered by the values of its fields, so those must be hashable.
    """

    name: str
    rarity: float
    free: tuple[Free, ...]

    slack: ClassVar[float] = 0.0  # the share of its errors by which it may miss, since it simplifies the real pricer

    @abstractmethod
    def change(self, pricer: Pricer) -> Pricer:
        """Return what a pricer computes once it has this slip too."""

    @abstractmethod
    def words(self, cases: Cases) -> Words:
        """Return the slip's sentence."""

    @property
    def values(self) -> Array:
        """The values of the free numbers."""
        return np.array([number.value for number in self.free])

    @property
    def settings(self) -> Settings:
        """What it shows of the pricer's settings."""
        return Settings()

    @property
    def is_telling(self) -> bool:
        """Whether prices that it gives exactly show that a pricer has its settings. Other methods could give some."""
        return True

    def measurement(self, cases: Cases) -> str:
        """Return what it changes, as a rough measurement with no cause, or "" if it is not that kind of slip."""
        return ""

    @property
    def is_told(self) -> bool:
        """Whether it is worth a sentence."""
        return True


class AddedError(Slip):
    """A slip that adds an error to the prices, as a grid does."""

    @abstractmethod
    def error(self, cases: Cases) -> Array:
        """Return what it adds to the price of each option."""

    def change(self, pricer: Pricer) -> Pricer:
        return pricer._replace(errors=(*pricer.errors, self))


Hypothesis = tuple[Slip, ...]
