"""Lewis (2001): integrate between the two poles, and add the residue of the one that was crossed."""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Annotated

from vgcore.kernel.waves import Formula, line_integral
from vgcore.methods.grid import GridMethod
from vgcore.methods.listing import transform_listing
from vgcore.methods.settings import SPACING, Nodes, Rule, Setting, Step
from vgcore.models.option import Option
from vgcore.numerics.arrays import Array, Numbers, NumbersLike
from vgcore.numerics.validation import number

_TRIALS = (0.5, 0.35, 0.65, 0.2, 0.8)
_MU = Setting("μ", "μ, the line", partial(number, above=0, below=1), (0.001, 0.999), trials=lambda _: _TRIALS)
LISTING = """\
p = mu + 1j * u  # between the poles at 0 and 1, M is finite for every valid model
calls = 1 + np.exp((1 - mu) * k) * transform(M(p) / (p * (p - 1)))  # the 1 is the residue at p = 1"""


@dataclass(frozen=True)
class Lewis(GridMethod):
    """c = 1 + J(μ) for 0 < μ < 1, a line that lies inside the strip of every valid model.

    The poles are close, so it needs a smaller η than `CarrMadan`. A `spacing` makes the FFT fractional.
    """

    mu: Annotated[Numbers, _MU] = 0.5
    n: Nodes = 4096
    eta: Step = 0.1
    rule: Rule = "trapezoid"
    spacing: Annotated[Numbers | None, SPACING] = None

    key, label = "lewis", "Lewis"
    colour_slot, dash = 2, "solid"

    if TYPE_CHECKING:

        def __init__(
            self,
            mu: NumbersLike = ...,
            n: NumbersLike = ...,
            eta: NumbersLike = ...,
            rule: str = ...,
            spacing: NumbersLike | None = ...,
        ) -> None: ...

    def formula(self, option: Option, m: Array) -> Formula:
        return Formula(1.0, (line_integral(option, m, self.mu),))

    @property
    def lines(self) -> tuple[Numbers, ...]:
        return (self.mu,)

    def listing(self) -> str:
        return transform_listing(self.grid, LISTING)
