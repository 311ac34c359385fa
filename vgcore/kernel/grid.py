"""The nodes u = jη that a method sums over, and the lattice of log-strikes that its transform yields."""

from typing import NamedTuple

import numpy as np

from vgcore.numerics.arrays import Array, Numbers, product

RULES = ("simpson", "trapezoid")
MOST_NODES = 2**22

_OFFSETS = np.arange(-2, 4, dtype=np.float64)
# Row k holds the coefficients of the Lagrange polynomial that is 1 at offset k.
_LAGRANGE = np.linalg.inv(np.vander(_OFFSETS, increasing=True)).T
_LAGRANGE[:, 0] = _OFFSETS == 0


class Stencil(NamedTuple):
    """Log-strikes `origin + offsets`, with weights that interpolate between them along the first axis."""

    origin: Array
    offsets: Array
    weights: Array
    places: Array | None  # on the lattice, if the points lie on it

    @property
    def points(self) -> Array:
        """The log-strikes."""
        return np.add.outer(self.offsets, self.origin)

    @classmethod
    def at(cls, m: Array) -> "Stencil":
        """Return a stencil of the single point m, which needs no interpolation."""
        return cls(m, np.zeros(1), np.ones((1, *m.shape)), None)


class Grid(NamedTuple):
    """n nodes, η apart. A `spacing` of the log-strikes, if given, replaces the FFT's own 2π/(nη)."""

    n: int
    eta: float
    rule: str
    spacing: float | None

    @property
    def strike_spacing(self) -> float:
        """The distance between neighbouring log-strikes."""
        return 2 * np.pi / (self.n * self.eta) if self.spacing is None else self.spacing

    @property
    def first_weight(self) -> float:
        """The weight of the node u = 0."""
        return 1 / 3 if self.rule == "simpson" else 1 / 2

    def up_to(self, extent: Numbers) -> "Grid":
        """Return the grid without the nodes beyond the largest `extent`, with n rounded up to a power of two."""
        needed = np.asarray(extent).max() / self.eta + 2
        return self._replace(n=min(self.n, 1 << int(needed).bit_length())) if needed < self.n else self

    def weights(self, start: int, stop: int, from_zero: bool = True) -> Array:
        """Return the weights of nodes `start` (which is even) to `stop`, in units of η."""
        weights = np.ones(stop - start)
        if self.rule == "simpson":
            weights[::2], weights[1::2] = 2 / 3, 4 / 3
        if start == 0:
            weights[0] = self.first_weight if from_zero else 0.0
        return weights

    def nodes(self, start: int, stop: int, from_zero: bool = True) -> Array:
        """Return the nodes from `start` to `stop`. Unless `from_zero`, η replaces u = 0, which may be a pole."""
        nodes = self.eta * np.arange(start, stop, dtype=float)
        if start == 0 and not from_zero:
            nodes[0] = self.eta
        return nodes

    def stencil(self, m: Numbers) -> Stencil:
        """Return the six lattice points around each m. The lattice is centred on the forward."""
        spacing = self.strike_spacing
        position = np.asarray(m / spacing)
        below = np.floor(position)
        powers = np.ones((_OFFSETS.size, position.size))
        powers[1:] = (position - below).reshape(-1)
        weights = product(_LAGRANGE, powers.cumprod(axis=0)).reshape(-1, *position.shape)
        return Stencil(below * spacing, _OFFSETS * spacing, weights, np.add.outer(_OFFSETS, below))
