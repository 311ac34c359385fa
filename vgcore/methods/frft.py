"""Carr and Madan's sum by the fractional FFT (Bailey and Swarztrauber 1991, Chourdakis 2004)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from vgcore.kernel.waves import Formula, along_a_line
from vgcore.methods.carr_madan import damped_listing
from vgcore.methods.damped import Damped, Damping
from vgcore.methods.grid import GridMethod
from vgcore.methods.listing import transform_listing
from vgcore.methods.settings import SPACING, Nodes, Rule, Step
from vgcore.models.option import Option
from vgcore.numerics.arrays import Array, Numbers, NumbersLike


@dataclass(frozen=True)
class FRFT(Damped, GridMethod):
    """c = J(α + 1), with the log-strikes `spacing` apart whatever n and η are.

    A far smaller n then serves. The integral is that of `CarrMadan`, so it fails at the same α.
    """

    alpha: Damping = 1.5
    n: Nodes = 512
    eta: Step = 0.25
    rule: Rule = "simpson"
    spacing: Annotated[Numbers, SPACING] = 0.002

    key, label = "frft", "FRFT"
    colour_slot, dash = 1, "dash"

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
        return along_a_line(option, m, self.alpha + 1)

    def listing(self) -> str:
        return transform_listing(self.grid, damped_listing(self.alpha))
