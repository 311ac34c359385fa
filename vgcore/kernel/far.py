"""An envelope on the four blocks from node 256 to node 4096, from 36 samples in place of 96.

The singularities lie on the imaginary u axis. Far from them an envelope is close to a power of u, so a single
polynomial in ln u follows it over several octaves.
"""

import numpy as np

from vgcore.arrays import Array, ComplexArray, product
from vgcore.kernel.chebyshev import Chebyshev
from vgcore.kernel.folding import Block
from vgcore.kernel.waves import Wave

_FIRST, _OCTAVES = 256, 4
FAR_BLOCKS = tuple(Block(_FIRST << octave, _FIRST << octave) for octave in range(_OCTAVES))

_IN_LOG_U = Chebyshev.of_order(36)
_SAMPLED = _FIRST * 2 ** (_OCTAVES * _IN_LOG_U.points)
_INTERPOLATE = {block: _IN_LOG_U.lagrange(np.log2(block.points / _FIRST) / _OCTAVES) for block in FAR_BLOCKS}


class FarEnvelope:
    """A flat wave's envelope on `FAR_BLOCKS`. Cells that the polynomial misses by `tolerance` are sampled in full."""

    def __init__(self, wave: Wave, eta: float, tolerance: Array) -> None:
        self._wave, self._eta = wave, eta
        self._samples = wave.envelope_at(eta * _SAMPLED[:, None])
        (self._rough,) = (_IN_LOG_U.misfit(self._samples) > tolerance).nonzero()

    def on(self, block: Block) -> ComplexArray:
        """The values at a block's points, one column a cell."""
        values = product(_INTERPOLATE[block], self._samples)
        if self._rough.size:
            values[:, self._rough] = self._wave.take(self._rough).envelope_at(self._eta * block.points[:, None])
        return values
