"""Set someone's prices beside the exact ones, and look for the slip that explains the gap."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from vgcore.arrays import Array, BoolArray, Flags, IntArray, Numbers, NumbersLike, Shape, flatten
from vgcore.auditing import sentences
from vgcore.auditing.arbitrage import Breaches, find_breaches
from vgcore.auditing.evidence import Evidence, Match
from vgcore.auditing.first_node import first_node_slips
from vgcore.auditing.inputs import other_inputs
from vgcore.auditing.slips import plain_slips
from vgcore.auditing.textbook import textbook_slips
from vgcore.kinds import KindLike
from vgcore.market import Market
from vgcore.model import VarianceGamma
from vgcore.pricing import REFERENCE, prepare
from vgcore.tuning.cases import Cases
from vgcore.validation import common_shape, not_negative, real_array

MOST_PRICES = 10_000
CLOSE_RIVAL = 3  # a slip that leaves this many times as much of the error as the best one is not named


@dataclass(frozen=True)
class Audit:
    """The exact prices, the errors against them, and what explains those.

    Attributes
    ----------
    finding
        "agrees", "unexplained", or the name of a slip.
    candidates
        Every slip that fits, the likeliest first. There are several if the prices cannot tell them apart.
    explanation
        The finding in words, with the cure.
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


@np.errstate(all="ignore")
def audit(
    model: VarianceGamma,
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
    >>> found = audit(VarianceGamma(0.12, 0.2, -0.14), Market(100.0, 0.1), 90.0, 1.0, 21.1081)
    >>> found.finding, round(found.exact, 4)
    ('undiscounted', 19.0994)
    """
    return examine(model, market, strike, maturity, prices, kind, standard_error, search=True)


@np.errstate(all="ignore")
def examine(
    model: VarianceGamma,
    market: Market,
    strike: NumbersLike,
    maturity: NumbersLike,
    prices: NumbersLike,
    kind: KindLike,
    standard_error: NumbersLike,
    *,
    search: bool,
) -> Audit:
    """`audit`, or without `search`, its quick part: whatever does not agree is then unexplained."""
    given, noise = real_array("prices", prices), not_negative("standard_error", standard_error)
    request = prepare(model, market, strike, maturity, kind, REFERENCE)
    shape = common_shape(options=np.empty(request.shape, bool), prices=given, standard_error=noise)
    if not 0 < math.prod(shape) <= MOST_PRICES:
        raise ValueError(f"prices must hold from 1 to {MOST_PRICES:,} numbers, got {math.prod(shape):,}")
    cases, own = Cases.of(model, market, strike, maturity, kind, shape), flatten(given, shape)
    usable = np.flatnonzero(np.isfinite(own - cases.exact))
    evidence = Evidence.of(cases.take(usable), own[usable], flatten(noise, shape)[usable])
    matches = _matches(evidence) if search and not evidence.agrees(closely=True) else []
    best = matches[0] if matches else None
    agrees = usable.size > 0 and (evidence.agrees(closely=False) or evidence.agrees_if_coarse)
    if best:
        explanation = sentences.found(evidence, matches)
    elif agrees:
        explanation = sentences.agreement(evidence)
    else:
        explanation = sentences.nothing_found(evidence, list(other_inputs(evidence)) if search else [])
    cells = _Cells(shape, usable)
    return Audit(
        exact=cells.shaped(cases.exact),
        error=cells.shaped(own - cases.exact),
        finding=best.slip.name if best else "agrees" if agrees else "unexplained",
        candidates=tuple(match.slip.name for match in matches),
        explanation=explanation,
        explained=cells.numbers(best.errors if best else np.zeros(usable.size)),
        settings=best.slip.settings if best else {},
        **{name: cells.flags(flags) for name, flags in zip(Breaches._fields, find_breaches(evidence), strict=True)},
    )


def _matches(evidence: Evidence) -> list[Match]:
    """The slips that fit, each name once. One with nothing to tune comes before one that was searched for."""
    matches = evidence.matches(plain_slips(evidence.cases))
    if not any(match.conclusive for match in matches):
        matches += evidence.matches([*textbook_slips(evidence), *first_node_slips(evidence)])
    least = min((match.left for match in matches), default=0.0)
    close = [match for match in matches if match.to_the_digit or match.left <= CLOSE_RIVAL * least]
    by_name: dict[str, Match] = {}
    for match in sorted(close, key=lambda match: (0 if match.to_the_digit else match.left, match.slip.tries)):
        by_name.setdefault(match.slip.name, match)
    return list(by_name.values())


class _Cells(NamedTuple):
    """Puts what was found for the usable prices back into the caller's shape."""

    shape: Shape
    usable: IntArray

    def shaped(self, values: Array) -> Numbers:
        return values.reshape(self.shape) if self.shape else float(values[0])

    def numbers(self, values: Array) -> Numbers:
        full = np.full(math.prod(self.shape), np.nan)
        full[self.usable] = values
        return self.shaped(full)

    def flags(self, values: BoolArray) -> Flags:
        return self.numbers(values.astype(float)) == 1
