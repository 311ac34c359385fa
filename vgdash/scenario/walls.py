"""Where α meets its limit, and where the model stops having a price, by the names in links."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from vgcore.models import Model
from vgcore.numerics.arrays import Array
from vgcore.studies import admissibility
from vgdash.scenario.kinds import Range
from vgdash.scenario.models import link_name, own_name
from vgdash.scenario.shared import Scenario


def _values(s: Scenario) -> dict[str, float]:
    return {own_name(s.model_class, name): value for name, value in s.numbers.items()}


def critical_value(s: Scenario, name: str, *, martingale: bool = False) -> float:
    """Return the value of T or of a parameter at which α meets its limit, or the edge. NaN if there is none."""
    values = _values(s) | ({"alpha": 0.0} if martingale else {})
    return admissibility.critical_value_of(s.model_class, own_name(s.model_class, name), values)


def border(s: Scenario, axes: Mapping[str, Range], *, martingale: bool = False) -> tuple[Array, Array]:
    """Return that curve inside the ranges of two axes. It may be empty."""
    own = tuple((own_name(s.model_class, name), ends) for name, ends in axes.items())
    values = _values(s) | ({"alpha": 0.0} if martingale else {})
    # Each panel of a frame asks for it, and it does not move with the option's strike or with the market.
    needed = (*s.model_class.declared(), "maturity", "alpha")
    return _border(s.model_class, own, tuple((name, values[name]) for name in needed), martingale)


@lru_cache(maxsize=32)
def _border(
    kind: type[Model], axes: tuple[tuple[str, Range], ...], values: tuple[tuple[str, float], ...], martingale: bool
) -> tuple[Array, Array]:
    return admissibility.border_of(kind, dict(axes), dict(values), martingale=martingale)


@lru_cache
def deciding(kind: type[Model]) -> tuple[str, ...]:
    """Return the names of the numbers that move a model's strip, found by moving each."""
    values = {**dict(zip(kind.declared(), kind.example, strict=True)), "maturity": 1.0}

    def strip(moved: str) -> Array:
        *own, t = (value * (0.9 if name == moved else 1) for name, value in values.items())
        return np.array(kind(*own).strip_at(t))

    return tuple(link_name(kind, name) for name in values if (strip(name) != strip("")).any())
