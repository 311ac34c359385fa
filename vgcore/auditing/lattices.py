"""The ways in which pricers lay out an FFT's strikes, and read a price between two of them."""

from itertools import product
from typing import NamedTuple

import numpy as np

from vgcore.arrays import Array, Numbers
from vgcore.auditing.slips import parity
from vgcore.kinds import is_put
from vgcore.methods import Method
from vgcore.pricing import price
from vgcore.tuning.cases import Cases


class Lattice(NamedTuple):
    """A strike that the lattice runs through, and what is straight between two strikes, or which of them is taken."""

    through: str
    straight: str

    @property
    def snaps(self) -> bool:
        """Whether it takes one strike's price, with no line to the next."""
        return self.straight in _SNAPS

    def prices(self, cases: Cases, spacing: Numbers, method: Method) -> Array:
        """The prices that straight lines give, between a method's own on the lattice."""
        spot, rate, dividend = cases.inputs[3:6]
        origin = {"K = 1": 1.0, "the spot": spot, "the forward": spot * np.exp((rate - dividend) * cases.maturity)}
        share = np.log(cases.strike / origin[self.through]) / spacing % 1
        strikes = cases.strike * np.exp(spacing * np.array([-share, 1 - share]))
        if self.straight == "in the strike":
            share = np.expm1(share * spacing) / np.expm1(spacing)
        elif self.snaps:
            share = np.floor(share + _SNAPS[self.straight])
        kind = cases.kind if self.straight == "each kind in the log-strike" else "call"
        low, high = np.asarray(
            price(cases.model, cases.market, strikes, cases.maturity, kind=kind, method=method).price
        )
        return low + share * (high - low) - (is_put(cases.kind) & ~np.asarray(is_put(kind))) * parity(cases)


_SNAPS = {"the nearest": 0.5, "the next lower": 0.0, "the next higher": 1 - 1e-12}
_STRAIGHT = ("calls in the log-strike", "in the strike", "each kind in the log-strike", *_SNAPS)
LATTICES = [Lattice(through, line) for line, through in product(_STRAIGHT, ("K = 1", "the spot", "the forward"))]
