"""The kinds of array that the readers work with."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Positions = NDArray[np.intp]
Mask = NDArray[np.bool_]
Texts = NDArray[np.str_]
Dates = NDArray[np.datetime64]

NO_DATE = np.datetime64("NaT", "D")
