"""The types that the readers work with. The fits define those that they take too, so as not to depend on a reader."""

import numpy as np
from numpy.typing import NDArray

from vgcore.fitting.data import Chain, Dates, Frame, History, Layout, Skipped

__all__ = ["Chain", "Dates", "Frame", "History", "Layout", "Skipped"]

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Positions = NDArray[np.intp]
Mask = NDArray[np.bool_]
Texts = NDArray[np.str_]

NO_DATE = np.datetime64("NaT", "D")
