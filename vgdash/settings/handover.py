"""Copies a fit's parameters into the shared scenario."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from vgdash.settings.changes import Outcome, changed, limits
from vgdash.settings.kinds import Range
from vgdash.settings.scenario import Scenario

# A strike is kept unless the new spot leaves it further from the money by more than this factor.
_FURTHER = 1.5
_SPOT_ROUNDING = 5e-6  # a proposed spot has six digits
_SHORTEST = 1 / 365


class Quoted(NamedTuple):
    """The ranges that the quotes behind a fit cover."""

    strikes: Range
    maturities: Range


def handed_over(old: Scenario, fitted: Mapping[str, float], quoted: Quoted | None = None) -> Outcome:
    """Return `old` with a fit's numbers. A strike left far from the new spot moves, to keep its ratio to the spot."""
    values = {name: float(f"{value:.{8 if name == 'spot' else 5}g}") for name, value in fitted.items()}
    # A rate of 0 comes back from a forward as rounding noise, which a short maturity magnifies.
    years = min(max(quoted.maturities[1] if quoted else 1.0, _SHORTEST), 1.0)
    for name in values.keys() & {"rate", "dividend"}:
        values[name] = round(values[name], 6) if abs(values[name]) * years > _SPOT_ROUNDING else 0.0
    spot = values["spot"]
    least, most = limits(Scenario(spot=spot), "strike")
    among_quotes = quoted is not None and quoted.strikes[0] <= old.strike <= quoted.strikes[1]
    as_near = abs(math.log(old.strike / spot)) <= abs(math.log(old.strike / old.spot)) + math.log(_FURTHER)
    kept = (among_quotes or as_near) and least <= old.strike <= most
    return changed(old, {**values, "strike": old.strike if kept else float(f"{spot * old.strike / old.spot:.5g}")})
