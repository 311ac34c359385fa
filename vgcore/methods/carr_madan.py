"""Carr and Madan (1999): damp the call by e^(αm), transform it, and undo the damping."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from vgcore.kernel.waves import Formula, along_a_line
from vgcore.methods.damped import Damped, Damping
from vgcore.methods.grid import GridMethod
from vgcore.methods.listing import transform_listing
from vgcore.methods.settings import Nodes, Rule, Step
from vgcore.models.option import Option
from vgcore.numerics.arrays import Array, NumbersLike

LISTING = """\
p = alpha + 1 + 1j * u  # damping by exp(alpha * k) needs E[S_T^(alpha + 1)] to be finite
calls = np.exp(-alpha * k) * transform(M(p) / (p * (p - 1)))  # transform, and undo the damping"""


class DampedCall(Damped, GridMethod):
    """The sum for J(α + 1), which `CarrMadan` and `FRFT` compute by different transforms."""

    def formula(self, option: Option, m: Array) -> Formula:
        return along_a_line(option, m, self.alpha + 1)

    def listing(self) -> str:
        """Return the listing, with the residues of any poles that the line has crossed."""
        code = LISTING
        if self.alpha < -1:
            code += "\ncalls -= np.expm1(m)  # below alpha = -1 those were the puts, so use parity"
        elif self.alpha < 0:
            code += "\ncalls += 1  # the residue of the pole at p = 1"
        return transform_listing(self.grid, code)


@dataclass(frozen=True)
class CarrMadan(DampedCall):
    """J(α + 1) by one FFT. It is a price only while α + 1 lies in the model's `strip`.

    Parameters
    ----------
    alpha : float or array
        The damping. Above 0 the sum is the call, and below −1 the put. It cannot be 0 or −1, which are poles.
    n, eta : int, float
        The number of nodes and their spacing. The log-strikes come out 2π/(nη) apart.
    rule : {"simpson", "trapezoid"}
    """

    alpha: Damping = 1.5
    n: Nodes = 4096
    eta: Step = 0.25
    rule: Rule = "simpson"

    key, label = "carr_madan", "Carr-Madan"
    colour_slot, dash = 0, "solid"

    if TYPE_CHECKING:

        def __init__(
            self, alpha: NumbersLike = ..., n: NumbersLike = ..., eta: NumbersLike = ..., rule: str = ...
        ) -> None: ...
