"""Checks of arguments. Each raises a `ValueError` that names the argument and the bad value."""

import math
from collections.abc import Collection
from textwrap import shorten
from typing import TypeVar

import numpy as np

from vgcore.numerics.arrays import Array, BoolArray, Counts, Numbers, Shape, joint_shape

Wanted = TypeVar("Wanted")


def number(name: str, value: object, *, above: float = -math.inf, below: float = math.inf) -> Numbers:
    """Return `value` as a float or a read-only float array. It must lie strictly between the bounds."""
    if type(value) is float and above < value < below:
        return value
    array = real_array(name, value)
    lower = f" above {above:g}" if above > -math.inf else ""
    upper = f"{' and' if lower else ''} below {below:g}" if below < math.inf else ""
    return _accept(name, value, array, (array > above) & (array < below), lower + upper)


def not_negative(name: str, value: object) -> Numbers:
    """Return `value` as a float or a read-only float array. It must be finite, and 0 or above."""
    if type(value) is float and 0 <= value < math.inf:
        return value
    return within(name, value, 0, math.inf)


def within(name: str, value: object, low: float, high: float) -> Numbers:
    """Return `value` as a float or a read-only float array. It must be finite, and may lie on either bound."""
    array = real_array(name, value)
    bounds = f" from {low:g} to {high:g}" if high < math.inf else f", {low:g} or above"
    return _accept(name, value, array, (array >= low) & (array <= high) & np.isfinite(array), bounds)


def _accept(name: str, value: object, array: Array, good: BoolArray, bounds: str) -> Numbers:
    if not good.all():
        raise ValueError(f"{name} must be a finite number{bounds}, got {array[~good][0] if array.ndim else value}")
    array.flags.writeable = False
    return array if array.ndim else float(array)


def real_array(name: str, value: object) -> Array:
    """Return a float copy of `value`, which may hold NaN."""
    try:
        array = np.asarray(value)
        if value is not None and array.dtype.kind in "iufO":
            return array.astype(float)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"{name} must be a real number or an array of them, got {value!r}")


def whole_number(name: str, value: object, *, least: int, most: int) -> Counts:
    """Return `value` as an int or an int array. It must lie from `least` to `most`."""
    array = real_array(name, value)
    good = (array >= least) & (array <= most) & (array == np.floor(array))
    if not good.all():
        bad = value if array.ndim == 0 else array[~good][0]
        raise ValueError(f"{name} must be a whole number from {least} to {most}, got {bad}")
    return array.astype(int) if array.ndim else int(array)


def choice(name: str, value: object, options: Collection[str]) -> str:
    """Return `value`, if it is one of `options`."""
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, got {value!r}")
    return value


def instance(name: str, value: object, wanted: type[Wanted], description: str) -> Wanted:
    """Return `value`, if it is of the wanted class."""
    if not isinstance(value, wanted):
        raise ValueError(f"{name} must be {description}, got {shorten(repr(value), 120)}")
    return value


def common_shape(**values: object) -> Shape:
    """Return the shape that the named values broadcast to."""
    shapes = {name: value.shape for name, value in values.items() if isinstance(value, np.ndarray) and value.ndim}
    try:
        return joint_shape(shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise ValueError(f"these shapes do not broadcast together: {listed}") from None


def store(instance: object, **values: object) -> None:
    """Put checked values into a frozen dataclass."""
    for name, value in values.items():
        object.__setattr__(instance, name, value)
