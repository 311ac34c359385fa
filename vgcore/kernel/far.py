"""An envelope on the four blocks from node 256 to node 4096, from 36 samples in place of 96.

The singularities lie on the imaginary u axis. Far from them an envelope is close to a power of u, so a single
polynomial in ln u follows it over several octaves.
"""

import numpy as np

from vgcore.arrays import Array, ComplexArray, product
from vgcore.kernel.chebyshev import Chebyshev
from vgcore.kernel.doubling import Block
from vgcore.kernel.waves import Wave

_FIRST, _OCTAVES = 256, 4
FAR_BLOCKS = tuple(Block(_FIRST << octave, _FIRST << octave) for octave in range(_OCTAVES))

_IN_LOG_U = Chebyshev.of_order(36)
_SAMPLED = _FIRST * 2 ** (_OCTAVES * _IN_LOG_U.points)
_POINTS = np.concatenate([block.points for block in FAR_BLOCKS])
_INTERPOLATE = _IN_LOG_U.lagrange(np.log2(_POINTS / _FIRST) / _OCTAVES)


def near_and_far(wave: Wave, eta: float, near: Array, tolerance: Array) -> tuple[ComplexArray, ComplexArray]:
    """A flat wave's envelope at the u in `near`, and at the points of `FAR_BLOCKS`: one row a point.

    Cells that the polynomial misses by `tolerance` are sampled in full.
    """
    samples = wave.envelope_at(np.concatenate([near, eta * _SAMPLED])[:, None])
    far = product(_INTERPOLATE, samples[near.size :])
    (rough,) = (_IN_LOG_U.misfit(samples[near.size :]) > tolerance).nonzero()
    if rough.size:
        far[:, rough] = wave.take(rough).envelope_at(eta * _POINTS[:, None])
    return samples[: near.size], far
