"""`diagnose` at a single option, in plain numbers."""

import math
from typing import NamedTuple, Self

from vgcore import Status, diagnose
from vgcore.diagnosis import PARTS
from vgdash.scenario.shared import Scenario


class Finding(NamedTuple):
    """One method's price and error, with the size of each part of that error."""

    price: float
    exact: float
    error: float
    status: Status
    cause: str
    parts: dict[str, float]

    @classmethod
    def of_prices(cls, own: float, exact: float) -> Self:
        """Return a finding with no cause and no parts. Its status says only whether a price exists."""
        return cls(own, exact, own - exact, Status.UNDEFINED if math.isnan(exact) else Status.OK, "", {})


def examine(scenario: Scenario, key: str) -> Finding:
    found = diagnose(*scenario.case, kind=scenario.kind, method=scenario.pricer(key))
    return Finding(
        float(found.price),
        float(found.exact),
        float(found.error),
        Status(int(found.status)),
        str(found.cause),
        {part: float(getattr(found, part)) for part in PARTS},
    )
