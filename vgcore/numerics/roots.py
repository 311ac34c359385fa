"""Many roots at once, for inner loops. SciPy's `find_root` takes ten times as long on a few hundred."""

from collections.abc import Callable
from functools import lru_cache, wraps

import numpy as np

from vgcore.numerics.arrays import Array, Numbers, Shape

_MOST_STEPS = 100
_CLOSE = 4e-16  # of the root
_LARGEST_REMEMBERED = 2**14  # numbers


def bracketed_root(function: Callable[[Array], Array], one: Array, other: Array, close: float = _CLOSE) -> Array:
    """Return where a function changes its sign between two ends, by Chandrupatla's mix of interpolation and halving."""
    new, old = np.broadcast_arrays(one, other)
    at_new, at_old = function(new), function(old)
    share: Numbers = 0.5
    for _ in range(_MOST_STEPS):
        tried = new + share * (old - new)
        at_tried = function(tried)
        crossed = (at_tried > 0) != (at_new > 0)
        dropped, at_dropped = np.where(crossed, old, new), np.where(crossed, at_old, at_new)
        old, at_old = np.where(crossed, new, old), np.where(crossed, at_new, at_old)
        new, at_new = tried, at_tried
        least = np.minimum(close * np.abs(new / (old - new)), 0.5)
        is_open = (least < 0.5) & (at_new != 0)
        if not is_open.any():
            break
        along, up = (new - old) / (dropped - old), (at_new - at_old) / (at_dropped - at_old)
        share = at_new / (at_old - at_dropped) * (
            at_dropped / (at_old - at_new) - (dropped - new) / (old - new) * at_old / (at_dropped - at_new)
        )  # fmt: skip
        is_smooth = (up * up < along) & ((1 - up) ** 2 < 1 - along)
        share = np.where(is_open, np.where(is_smooth, np.minimum(np.maximum(share, least), 1 - least), 0.5), 0.0)
    return np.where(np.abs(at_new) <= np.abs(at_old), new, old)


def remembered(function: Callable[..., Array]) -> Callable[..., Array]:
    """Decorate a slow function of a few arrays, so that it keeps its last results. They cannot be written to."""

    @lru_cache(maxsize=32)
    def of_bytes(*keys: tuple[bytes, Shape]) -> Array:
        result = function(*(np.frombuffer(content).reshape(shape)[()] for content, shape in keys))
        result.flags.writeable = False
        return result

    @wraps(function)
    def wrapper(*values: Numbers) -> Array:
        arrays = [np.asarray(value, float) for value in values]
        if np.broadcast(*arrays).size > _LARGEST_REMEMBERED:
            return function(*arrays)
        return of_bytes(*((array.tobytes(), array.shape) for array in arrays))

    return wrapper
