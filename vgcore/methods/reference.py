"""The exact price, along a bent path through a saddle point."""

from dataclasses import dataclass

import numpy as np

from vgcore.methods.base import Answer, Method
from vgcore.models.option import Option
from vgcore.numerics.arrays import BoolArray, Shape, flatten
from vgcore.reference.contour import integrate_contour


@dataclass(frozen=True)
class Reference(Method):
    """The price that the other methods are measured against. It has no settings.

    The out-of-the-money side is integrated directly, so tiny prices keep their digits.
    """

    key, label = "reference", "Reference"
    colour_slot = 12

    def evaluate(self, option: Option, shape: Shape, put: bool | BoolArray) -> Answer:
        option, puts = option.flat(shape), flatten(np.asarray(put), shape)
        (integral,), assets, strikes = integrate_contour(option, puts)
        parity = (assets + strikes) + strikes * np.expm1(option.m)
        return Answer((integral + parity).reshape(shape), np.zeros((), int))
