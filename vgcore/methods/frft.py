"""Carr and Madan's sum by the fractional FFT (Bailey and Swarztrauber 1991, Chourdakis 2004)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from vgcore.methods.carr_madan import DampedCall
from vgcore.methods.damped import Damping
from vgcore.methods.settings import SPACING, Nodes, Rule, Step
from vgcore.numerics.arrays import Numbers, NumbersLike


@dataclass(frozen=True)
class FRFT(DampedCall):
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
