"""Methods that add up n terms: what a search and a convergence study ask of them."""

import math
from abc import abstractmethod
from typing import TYPE_CHECKING, ClassVar, Self

from vgcore.methods.base import Method
from vgcore.models.base import Model
from vgcore.models.option import Option
from vgcore.numerics.arrays import Counts, Numbers, NumbersLike
from vgcore.numerics.validation import instance


class SeriesMethod(Method):
    """A method that sums n terms at frequencies one step apart.

    More terms at the same step cure truncation, and a smaller step cures discretisation.
    """

    tail_power: ClassVar[int] = 2  # the terms fall like M·u^(−this)
    has_curve: ClassVar[bool] = True  # whether the app draws its convergence
    # The steps that a search tries, largest first. None stands for a step that follows from other settings.
    trial_steps: ClassVar[tuple[float | None, ...]] = (None,)

    if TYPE_CHECKING:
        # Each method declares this as a field of its own, in the order of its arguments.
        @property
        def n(self) -> Counts: ...

    @abstractmethod
    def step(self, option: Option) -> Numbers:
        """Return the distance between neighbouring frequencies."""

    @abstractmethod
    def refined(self, n: NumbersLike, finer: Numbers = 1.0) -> Self:
        """Return the method with n terms, and with its step divided by `finer`."""

    def regridded(self, n: int, eta: float | None = None, span: float = 0.0) -> Self:
        """Return the settings that a search tries for n terms and one of `trial_steps`.

        One transform must then serve log-strikes that are up to `span` apart.
        """
        return self.with_settings(n=n)

    @property
    def interpolation_order(self) -> float:
        """The power of n with which the error of interpolating between strikes falls."""
        return math.inf

    def aliasing(self, model: Model, maturity: float = 1.0) -> Numbers | None:
        """Return the size that theory gives the discretisation error, as a share of the spot, if it gives one."""
        return None

    def wavelength(self, option: Option) -> Numbers:
        return 2 * math.pi / (self.n * self.step(option))

    def flaw(self) -> str:
        """Return a fault in the settings that no larger n makes up for, or an empty string."""
        return ""

    def slow_convergence(self, part: str) -> str:
        """Return the method's own reason why "truncation" or "interpolation" falls slowly, or an empty string."""
        return ""

    @abstractmethod
    def listing(self) -> str:
        """Return plain NumPy that computes `call`, in units of S·e^(−qT), from the names that `script` defines."""

    @abstractmethod
    def work(self, strikes: int) -> int:
        """Count the operations that `listing` takes for so many strikes of one maturity."""


def check_series_method(method: object) -> SeriesMethod:
    """Return `method`, or raise a `ValueError` if it has no n."""
    wanted = "the settings of a method with a grid, such as CarrMadan()"
    return instance("method", method, SeriesMethod, wanted)  # type: ignore[type-abstract]
