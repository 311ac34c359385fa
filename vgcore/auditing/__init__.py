"""Set someone's prices beside the exact ones, and look for the slip that explains the gap."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from vgcore.auditing.evidence import Evidence
from vgcore.auditing.measurements import find_breaches
from vgcore.auditing.search import Scope
from vgcore.auditing.sentences import worded
from vgcore.auditing.verdicts import verdict
from vgcore.cases import Cases
from vgcore.kinds import KindLike
from vgcore.market import Market
from vgcore.models.base import Model
from vgcore.numerics.arrays import Array, BoolArray, Flags, IntArray, Numbers, NumbersLike, flatten
from vgcore.numerics.validation import common_shape, not_negative, real_array
from vgcore.pricing import REFERENCE, prepare
from vgcore.wording import prints_in_ascii

MOST_PRICES = 10_000


@prints_in_ascii
@dataclass(frozen=True)
class Audit:
    """The exact prices, the errors against them, and what explains those.

    Attributes
    ----------
    finding
        "agrees", "unexplained", or the name of the largest slip.
    findings
        The slips that act together, the largest first. It is empty if none was found.
    candidates
        The finding and its alternatives, the likeliest first. There are several if the prices cannot tell them apart.
    confidence
        "sure", "likely", or "unsure" if there are alternatives or nothing was found.
    headline, explanation
        What was measured, its cause and its cure. The explanation goes on to say how sure that is.
    explained
        The errors that the slip would cause. They are 0 if there is no slip.
    settings
        Those of the faulty pricer that its errors show, such as "alpha".
    out_of_bounds, not_monotone, not_convex
        The prices that allow an arbitrage under any model, by more than their rounding.
    """

    exact: Numbers
    error: Numbers
    finding: str
    candidates: tuple[str, ...]
    explanation: str
    explained: Numbers
    settings: Mapping[str, float | str]
    out_of_bounds: Flags
    not_monotone: Flags
    not_convex: Flags
    findings: tuple[str, ...] = ()
    confidence: str = "unsure"
    headline: str = ""


def audit(
    model: Model,
    market: Market,
    strike: NumbersLike,
    maturity: NumbersLike,
    prices: NumbersLike,
    *,
    kind: KindLike = "call",
    standard_error: NumbersLike = 0.0,
) -> Audit:
    """Say whether up to 10,000 prices are right for this model, and if not, which common slip gives them.

    Every number broadcasts. Prices may be rounded. One that is not finite, or has no exact price, is passed over.
    Give a simulation's `standard_error`, and its noise is allowed for.

    Examples
    --------
    >>> from vgcore import VarianceGamma
    >>> found = audit(VarianceGamma(0.12, 0.2, -0.14), Market(100.0, 0.1), 90.0, 1.0, 21.1081)
    >>> found.finding, round(found.exact, 4)
    ('undiscounted', 19.0994)
    """
    return examine(model, market, strike, maturity, prices, kind, standard_error, search=True)


@np.errstate(all="ignore")
def examine(
    model: Model,
    market: Market,
    strike: NumbersLike,
    maturity: NumbersLike,
    prices: NumbersLike,
    kind: KindLike,
    standard_error: NumbersLike,
    *,
    search: bool,
) -> Audit:
    """Run `audit`, or without `search` only its quick part. Whatever does not agree is then unexplained."""
    given, noise = real_array("prices", prices), not_negative("standard_error", standard_error)
    request = prepare(model, market, strike, maturity, kind, REFERENCE)
    shape = common_shape(options=np.empty(request.shape, bool), prices=given, standard_error=noise)
    if not 0 < math.prod(shape) <= MOST_PRICES:
        raise ValueError(f"prices must hold from 1 to {MOST_PRICES:,} numbers, got {math.prod(shape):,}")
    cases, own = Cases.of(model, market, strike, maturity, kind, shape), flatten(given, shape)
    usable = np.flatnonzero(np.isfinite(own - cases.exact))
    evidence = Evidence.of(cases.take(usable), own[usable], flatten(noise, shape)[usable])
    found = verdict(evidence, Scope.ALL if search else Scope.NONE)
    headline, details = worded(found)

    def shaped(values: Array | BoolArray, rows: IntArray | slice = usable) -> Numbers:
        """Return the values of some rows in the caller's shape, with NaN in the other rows."""
        full = np.full(own.size, np.nan)
        full[rows] = values
        return full.reshape(shape) if shape else float(full[0])

    return Audit(
        exact=shaped(cases.exact, rows=slice(None)),
        error=shaped(own - cases.exact, rows=slice(None)),
        finding=found.finding,
        candidates=tuple(one.findings[0] for one in found.explanations),
        explanation=f"{headline} {details}".strip(),
        explained=shaped(found.explained),
        settings=found.best.settings if found.best else {},
        findings=found.findings,
        confidence=found.confidence,
        headline=headline,
        **{name: shaped(flags) == 1 for name, flags in find_breaches(evidence)._asdict().items()},
    )
