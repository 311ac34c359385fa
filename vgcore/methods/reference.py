"""The exact price, along a bent path through a saddle point."""

from dataclasses import dataclass

import numpy as np

from vgcore.arrays import Numbers, chunks
from vgcore.contour import find_contour, integrate_contour, residues
from vgcore.methods.base import Method
from vgcore.option import Option
from vgcore.status import Status


@dataclass(frozen=True)
class Reference(Method):
    """The price that the other methods are measured against. It has nothing to set.

    The out-of-the-money side is integrated directly, so tiny prices keep their digits.
    """

    label = "Reference"

    def evaluate(self, option: Option, shape: tuple[int, ...], put: bool) -> tuple[Numbers, Numbers]:
        option = option.flat(shape)
        value = np.empty(option.m.size)
        for part in chunks(value.size, 2048):
            cells = option.take(part)
            contour = find_contour(cells)
            assets, strikes = residues(contour.side, put)
            parity = (assets + strikes) + strikes * np.expm1(cells.m)
            value[part] = integrate_contour(cells, contour)[0] + parity
        value = value.reshape(shape)
        return value, np.where(np.isfinite(value), int(Status.OK), int(Status.UNCONVERGED))
