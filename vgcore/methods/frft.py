"""Carr and Madan's sum by the fractional FFT (Bailey and Swarztrauber 1991, Chourdakis 2004)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from vgcore.arrays import Array, Counts, Flags, Numbers, NumbersLike
from vgcore.kernel.waves import Formula, line_integral
from vgcore.methods.base import GridMethod
from vgcore.option import Option


@dataclass(frozen=True)
class FRFT(GridMethod):
    """c = J(α + 1), with the log-strikes `spacing` apart whatever n and η are.

    A far smaller n then serves. The integral is that of `CarrMadan`, so it fails at the same α.
    """

    alpha: Numbers = 1.5
    n: Counts = 512
    eta: Numbers = 0.25
    rule: str = "simpson"
    spacing: Numbers = 0.002

    label = "FRFT"

    if TYPE_CHECKING:

        def __init__(
            self,
            alpha: NumbersLike = ...,
            n: NumbersLike = ...,
            eta: NumbersLike = ...,
            rule: str = ...,
            spacing: NumbersLike = ...,
        ) -> None: ...

    def formula(self, option: Option, m: Array) -> Formula:
        return Formula(0.0, (line_integral(option, m, self.alpha + 1),))

    def admissible(self, option: Option) -> Flags:
        return option.admits(self.alpha)
