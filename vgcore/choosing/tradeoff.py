"""Accuracy against time in a region, for every method."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from vgcore.choosing import Recommendation
from vgcore.choosing.region import Region
from vgcore.choosing.search import first_cases
from vgcore.choosing.survey import survey
from vgcore.methods import Method
from vgcore.tuning.search import FEWEST_NODES, regridded

QUICK_ROUNDS = 3


class Trial(NamedTuple):
    """A method's time for a strip of strikes, and its worst error in the region."""

    method: Method
    seconds: float
    error: float


@np.errstate(all="ignore")
def with_fewer_nodes(region: Region, found: Recommendation) -> Iterator[Trial]:
    """The recommended settings, or the best attempt, with a half, a quarter and a sixteenth of the nodes."""
    n = int(np.asarray(found.attempt.settings["n"]))
    methods = [regridded(found.attempt, n // part) for part in (16, 4, 2) if n // part >= FEWEST_NODES]
    for method, seconds in zip(methods, region.seconds(methods, QUICK_ROUNDS), strict=True):
        yield Trial(method, seconds, survey(region, method, enough=found.error).worst.error)


@np.errstate(all="ignore")
def without_a_grid(region: Region, method: Method) -> Trial:
    """Such a method's errors have no ripple, so the corners, the cusp and a few dozen other options stand for all."""
    return Trial(method, region.seconds([method], 1)[0], float(first_cases(region)[1].worst(method)[0]))
