"""Where α meets its limit, and where the model stops having a price, by the names in links."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from vgcore.models import Model
from vgcore.numerics.arrays import Array, Flags, Numbers
from vgcore.studies import admissibility
from vgdash.scenario.kinds import Range
from vgdash.scenario.models import link_name, own_name
from vgdash.scenario.shared import Scenario


def _values(s: Scenario, martingale: bool) -> dict[str, float]:
    """Return the numbers by vgcore's names. The martingale edge is where α = 0 meets its limit."""
    values = {own_name(s.model_class, name): value for name, value in s.numbers.items()}
    return values | {"alpha": 0.0} if martingale else values


def _is_between_the_poles(alpha: Numbers) -> Flags:
    """Every model with a price admits such a line, so it has no limit to meet."""
    return (alpha > -1) & (alpha < 0)


def critical_value(s: Scenario, name: str, *, martingale: bool = False) -> float:
    """Return the value of T or of a parameter at which α meets its limit, or the edge. NaN if there is none."""
    values = _values(s, martingale)
    if _is_between_the_poles(values["alpha"]):
        return np.nan
    return admissibility.critical_value_of(s.model_class, own_name(s.model_class, name), values)


def border(s: Scenario, axes: Mapping[str, Range], *, martingale: bool = False) -> tuple[Array, Array]:
    """Return that curve inside the ranges of two axes. It may be empty."""
    own, values = tuple((own_name(s.model_class, name), ends) for name, ends in axes.items()), _values(s, martingale)
    # Each panel of a frame asks for it, and it does not move with the option's strike or with the market.
    needed = (*s.model_class.declared(), "maturity", "alpha")
    return _border(s.model_class, own, tuple((name, values[name]) for name in needed), martingale)


@lru_cache(maxsize=32)
def _border(
    kind: type[Model], axes: tuple[tuple[str, Range], ...], values: tuple[tuple[str, float], ...], martingale: bool
) -> tuple[Array, Array]:
    x, y = admissibility.border_of(kind, dict(axes), dict(values), martingale=martingale)
    if martingale:
        return x, y
    at: dict[str, Numbers] = {**dict(values), **dict(zip(dict(axes), (x, y), strict=True))}
    is_a_limit = ~np.broadcast_to(_is_between_the_poles(at["alpha"]), x.shape)
    return x[is_a_limit], y[is_a_limit]


@lru_cache
def deciding(kind: type[Model]) -> tuple[str, ...]:
    """Return the names of the numbers that move a model's strip, found by moving each."""
    values = {**dict(zip(kind.declared(), kind.example, strict=True)), "maturity": 1.0}

    def strip(moved: str) -> Array:
        *own, t = (value * (0.9 if name == moved else 1) for name, value in values.items())
        return np.array(kind(*own).strip_at(t))

    return tuple(link_name(kind, name) for name in values if (strip(name) != strip("")).any())
