"""Refuse values that cannot be meant, naming the argument and the value."""

import math
from collections.abc import Collection

import numpy as np

from vgcore.arrays import Array, Counts, Numbers, Shape


def number(name: str, value: object, *, above: float = -math.inf, below: float = math.inf) -> Numbers:
    """`value` as a float or a read-only float array, strictly between the bounds."""
    if type(value) is float and above < value < below:
        return value
    array = real_array(name, value)
    good = (array > above) & (array < below)
    if not good.all():
        lower = f" above {above:g}" if above > -math.inf else ""
        upper = f" and below {below:g}" if below < math.inf else ""
        bad = value if array.ndim == 0 else array[~good][0]
        raise ValueError(f"{name} must be a finite number{lower}{upper}, got {bad}")
    array.flags.writeable = False
    return array if array.ndim else float(array)


def real_array(name: str, value: object) -> Array:
    """A float copy of `value`, which may hold NaN."""
    try:
        array = np.asarray(value)
        if value is not None and array.dtype.kind in "iufO":
            return array.astype(float)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"{name} must be a real number or an array of them, got {value!r}")


def whole_number(name: str, value: object, *, least: int, most: int) -> Counts:
    """`value` as an int or an int array, from `least` to `most`."""
    array = real_array(name, value)
    good = (array >= least) & (array <= most) & (array == np.floor(array))
    if not good.all():
        bad = value if array.ndim == 0 else array[~good][0]
        raise ValueError(f"{name} must be a whole number from {least} to {most}, got {bad}")
    return array.astype(int) if array.ndim else int(array)


def choice(name: str, value: object, options: Collection[str]) -> str:
    """`value`, if it is one of `options`."""
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, got {value!r}")
    return value


def common_shape(**values: object) -> Shape:
    """The shape that the named values broadcast to."""
    shapes = {name: value.shape for name, value in values.items() if isinstance(value, np.ndarray)}
    if len(shapes) < 2:
        return next(iter(shapes.values()), ())
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise ValueError(f"these shapes do not broadcast together: {listed}") from None


def store(instance: object, **values: object) -> None:
    """Put checked values into a frozen dataclass."""
    for name, value in values.items():
        object.__setattr__(instance, name, value)
