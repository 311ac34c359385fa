"""The exact price, along a bent path through a saddle point."""

from dataclasses import dataclass

import numpy as np

from vgcore.methods.base import Answer, Method
from vgcore.models.option import ModelOption, Option
from vgcore.numerics.arrays import BoolArray, Shape, flatten
from vgcore.reference.any_model import integrate_any
from vgcore.reference.contour import Sums, integrate_contour
from vgcore.status import Status


@dataclass(frozen=True)
class Reference(Method):
    """The price that the other methods are measured against. It has no settings.

    The out-of-the-money side is integrated directly, so tiny prices keep their digits.
    """

    key, label = "reference", "Reference"
    colour_slot = 12

    def evaluate(self, option: Option, shape: Shape, put: bool | BoolArray) -> Answer:
        option, puts = option.flat(shape), flatten(np.asarray(put), shape)
        if isinstance(option, ModelOption):
            found = integrate_any(option, puts)
        else:
            found = Sums(*integrate_contour(option, puts))
        parity = (found.assets + found.strikes) + found.strikes * np.expm1(option.m)
        status = np.where(found.has_converged, int(Status.OK), int(Status.UNCONVERGED))
        return Answer((found.integrals[0] + parity).reshape(shape), status.reshape(shape if status.ndim else ()))
