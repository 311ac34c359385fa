"""Fang and Oosterlee (2008): write the density as a cosine series on a range, and integrate the payoff term by term."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Self

import numpy as np

from vgcore.kernel.cosine import cosine_series
from vgcore.kernel.rounding import EPSILON
from vgcore.methods.base import Answer, Explanation, Failure, Stages
from vgcore.methods.listing import CALL, COMPLEX_FUNCTION, MOMENT, REAL_FUNCTION
from vgcore.methods.series import SeriesMethod
from vgcore.methods.settings import Nodes, Setting, positive
from vgcore.models.option import Option
from vgcore.numerics.arrays import Array, BoolArray, Counts, Numbers, NumbersLike, Shape
from vgcore.wording import brief

# The terms fall at least like 1/j², and from here on they are lost in rounding.
ENDLESS = 2**50

_TRIALS = (2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 20, 25, 32, 40, 50, 64, 80, 100, 160, 250, 500, 1000)
_HELP = "How far the range reaches to each side, in units of the spread of the log return."
_WIDTH = Setting("width", "Width of the range", positive, (0.1, 10_000), _HELP, trials=lambda _: _TRIALS)

LISTING = """\
a, b = c1 + width * np.sqrt(c2 + np.sqrt(abs(c4))) * np.array([-1, 1])  # the range of log(S_T / forward)
e = np.clip(m, a, b)[..., None]  # the put pays from a up to here
d = e - a

def terms(j):
    u = j * np.pi / (b - a)
    density = np.where(j == 0, 1, 2) / (b - a) * (M(1j * u) * np.exp(-1j * u * a)).real  # its share of each cosine
    paid = np.exp(m)[..., None] * d * np.sinc(u * d / np.pi)  # each cosine, integrated against the strike
    given = (np.exp(e) * (np.cos(u * d) + u * np.sin(u * d)) - np.exp(a)) / (1 + u * u)  # and against the share
    return (paid - given) @ density

put = sum(terms(j) for j in np.array_split(np.arange(n), 1 + n // 4096))  # in parts, to spare memory
call = put - np.expm1(m)  # by parity, since a call's series loses digits"""


@dataclass(frozen=True)
class COS(SeriesMethod):
    """The put by a cosine series on a range of ln(S_T/F), and the call by parity.

    Too few terms is truncation. Too narrow a range folds the tails back in, which is discretisation.

    Parameters
    ----------
    n : int or array
        The number of terms.
    width : float or array
        The range is c₁ ± width·√(c₂ + √c₄), where cₖ are the cumulants of ln(S_T/F).
    """

    n: Nodes = 256
    width: Annotated[Numbers, _WIDTH] = 10.0

    key, label = "cos", "COS"
    colour_slot, dash = 10, "longdash"

    if TYPE_CHECKING:

        def __init__(self, n: NumbersLike = ..., width: NumbersLike = ...) -> None: ...

    def span(self, option: Option) -> tuple[Array, Array]:
        """Return the range [a, b] of ln(S_T/F)."""
        cumulants = option.cumulants
        centre, half = cumulants.mean, self.width * np.sqrt(cumulants.variance + np.sqrt(np.abs(cumulants.fourth)))
        return centre - half, centre + half

    def put(self, option: Option, shape: Shape, n: Counts) -> Numbers:
        """Return the put from the first n terms."""
        if not isinstance(n, np.ndarray):
            return cosine_series(option, *self.span(option), n)
        puts = np.empty(shape)
        for size in np.unique(n):
            np.copyto(puts, self.put(option, shape, int(size)), where=n == size)
        return puts

    def evaluate(self, option: Option, shape: Shape, put: bool | BoolArray) -> Answer:
        puts = self.put(option, shape, self.n)
        return Answer(puts if put is True else puts - option.parity(np.logical_not(put)), np.zeros((), int))

    def stages(self, option: Option, shape: Shape, beyond: BoolArray) -> Stages:
        left_out = self.put(option, shape, ENDLESS) - self.put(option, shape, self.n)
        return Stages(tail=left_out, rounding=8 * EPSILON * np.exp(option.m))

    def explain(self, failure: Failure) -> Explanation:
        if failure.cause == "truncation":
            figures = f"the series stops after {self.n} terms, and those left out are worth {failure.size}"
            return Explanation("Truncation", "the series stops too soon", figures, "Raise n")
        if failure.cause == "discretisation":
            low, high = (brief(failure.forward * float(np.exp(end))) for end in self.span(failure.option))
            figures = f"the tails beyond the share prices {low} and {high} fold back in, which costs {failure.size}"
            return Explanation("Discretisation", "its range is too narrow", figures, "Raise the width")
        return super().explain(failure)

    def step(self, option: Option) -> Array:
        low, high = self.span(option)
        return np.pi / (high - low)

    def refined(self, n: NumbersLike, finer: Numbers = 1.0) -> Self:
        return self.with_settings(n=n, width=np.clip(self.width * finer, 1e-9, 1e9))

    def peaks(self, option: Option) -> tuple[Array, ...]:
        return self.span(option)

    def listing(self) -> str:
        return LISTING

    def work(self, strikes: int) -> int:
        return int(self.n) * (MOMENT + COMPLEX_FUNCTION + strikes * (3 * REAL_FUNCTION + 15)) + 90 * CALL
