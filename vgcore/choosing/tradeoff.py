"""Accuracy against time in a region, for every method."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from vgcore.choosing import Recommendation
from vgcore.choosing.region import Region
from vgcore.choosing.search import first_cases
from vgcore.choosing.survey import survey
from vgcore.methods import Method
from vgcore.tuning.search import FEWEST_NODES, regridded


class Trial(NamedTuple):
    """A method's time for a strip of strikes, and its worst error in the region."""

    method: Method
    seconds: float
    error: float


@np.errstate(all="ignore")
def race(region: Region, found: Sequence[Recommendation], gridless: Sequence[Method]) -> list[Trial]:
    """Time them all together: each recommendation or best attempt, after its coarser grids, and the `gridless`.

    Without a grid the errors have no ripple, so the corners, the cusp and a few dozen other options stand for all.
    """
    errors: list[tuple[Method, float]] = []
    for one in found:
        n = int(np.asarray(one.attempt.settings["n"]))
        coarser = [regridded(one.attempt, n // part) for part in (16, 4, 2) if n // part >= FEWEST_NODES]
        errors += [(method, survey(region, method, enough=one.error).worst.error) for method in coarser]
        errors.append((one.attempt, one.error))
    telling = first_cases(region)[1]
    errors += [(method, float(telling.worst(method)[0])) for method in gridless]
    times = region.seconds([method for method, _ in errors])
    return [Trial(method, seconds, error) for (method, error), seconds in zip(errors, times, strict=True)]
