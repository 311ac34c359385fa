"""Lewis (2001): integrate between the two poles, and add the residue of the one that was crossed."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from vgcore.arrays import Array, Counts, Numbers, NumbersLike
from vgcore.kernel.waves import Formula, line_integral
from vgcore.methods.base import GridMethod
from vgcore.option import Option


@dataclass(frozen=True)
class Lewis(GridMethod):
    """c = 1 + J(μ) for 0 < μ < 1, a line that lies inside the strip of every valid model.

    The poles are close, so it needs a smaller η than `CarrMadan`. A `spacing` makes the FFT fractional.
    """

    mu: Numbers = 0.5
    n: Counts = 4096
    eta: Numbers = 0.1
    rule: str = "trapezoid"
    spacing: Numbers | None = None

    label = "Lewis"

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
