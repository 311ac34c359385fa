"""Fang and Oosterlee (2008): write the density as a cosine series on a range, and integrate the payoff term by term."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from vgcore.arrays import Array, BoolArray, Counts, Numbers, NumbersLike, Shape
from vgcore.kernel.cosine import cosine_series
from vgcore.kernel.rounding import EPSILON
from vgcore.methods.base import Answer, Method
from vgcore.option import Option

# The terms fall at least like 1/j², and from here on they are lost in rounding.
ENDLESS = 2**50


@dataclass(frozen=True)
class COS(Method):
    """The put by a cosine series on a range of ln(S_T/F), and the call by parity.

    Too few terms is truncation. Too narrow a range folds the tails back in, which is discretisation.

    Parameters
    ----------
    n : int or array
        The number of terms.
    width : float or array
        The range is c₁ ± width·√(c₂ + √c₄), where cₖ are the cumulants of ln(S_T/F).
    """

    n: Counts = 256
    width: Numbers = 10.0

    label = "COS"

    if TYPE_CHECKING:

        def __init__(self, n: NumbersLike = ..., width: NumbersLike = ...) -> None: ...

    def span(self, option: Option) -> tuple[Array, Array]:
        """The range [a, b]."""
        diffusion, jumps = option.sigma**2, option.nu * option.theta**2
        second = (diffusion + jumps) * option.maturity
        fourth = 3 * option.nu * (diffusion**2 + 4 * diffusion * jumps + 2 * jumps**2) * option.maturity
        centre, half = option.drift + option.theta * option.maturity, self.width * np.sqrt(second + np.sqrt(fourth))
        return centre - half, centre + half

    def put(self, option: Option, shape: Shape, n: Counts) -> Numbers:
        """The put from the first n terms."""
        if not isinstance(n, np.ndarray):
            return cosine_series(option, *self.span(option), n)
        puts = np.empty(shape)
        for size in np.unique(n):
            np.copyto(puts, self.put(option, shape, int(size)), where=n == size)
        return puts

    def evaluate(self, option: Option, shape: Shape, put: bool | BoolArray) -> Answer:
        puts = self.put(option, shape, self.n)
        return Answer(puts if put is True else puts - option.parity(np.logical_not(put)), np.zeros((), int))

    def tail(self, option: Option, shape: Shape) -> Numbers:
        """The sum of the terms that are left out."""
        return self.put(option, shape, ENDLESS) - self.put(option, shape, self.n)

    def rounding(self, option: Option, shape: Shape) -> Numbers:
        return 8 * EPSILON * np.exp(option.m)
