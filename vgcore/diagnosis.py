"""Split a method's error into four parts, and name what to cure first."""

from dataclasses import dataclass

import numpy as np

from vgcore.kernel.rounding import EPSILON
from vgcore.kinds import KindLike
from vgcore.market import Market
from vgcore.methods import Method
from vgcore.methods.base import Stages
from vgcore.models.base import Model
from vgcore.numerics.arrays import Array, BoolArray, Flags, IntArray, Numbers, NumbersLike, TextArray, anywhere
from vgcore.pricing import REFERENCE, check_takes, prepare
from vgcore.status import Status

PARTS = ("contour", "truncation", "discretisation", "interpolation")
CAUSES = (*PARTS, "rounding")

# Both are in units of the larger of the asset and the strike.
LEAST_ROUNDING = 8 * EPSILON  # the rounding error of the exact price and of put-call parity
RUINOUS_ROUNDING = 1e-2  # above this no grid gives a usable price, however large the other parts are

_CAUSE_WORDS = np.array([*CAUSES, ""])


@dataclass(frozen=True)
class Diagnosis:
    """A method's price, the exact one, four parts that add up to `error` = price − exact, and its cause.

    Attributes
    ----------
    contour
        The method's integral to infinity, less the exact price. Cure: α below `alpha_max`.
    truncation
        The integral cut at nη, less the whole integral. Cure: a larger nη. For `COS`, the terms left out.
    discretisation
        The finite sum at the strike itself, less the cut integral. Cure: a smaller η, or a line further from
        the singularities. For `COS`, the error of the infinite series, whose cure is a larger `width`. It includes
        the whole error of a quadrature, and of `MonteCarlo`.
    interpolation
        The method's output, less that sum. Cure: a finer strike spacing.
    rounding
        Not a fifth part, but a generous estimate of the rounding that the four carry. Cure: a lower α.
    diverges
        True where the line runs through an end of the strip that is too strong to integrate. There
        `contour` is infinite.
    cause
        What to cure first: "contour" wherever α is inadmissible, "rounding" where that swamps the parts or the
        price, and else the largest part. It is "" where there is no price or no error.
    """

    price: Numbers
    status: Status | IntArray
    exact: Numbers
    error: Numbers
    contour: Numbers
    truncation: Numbers
    discretisation: Numbers
    interpolation: Numbers
    diverges: bool | BoolArray
    rounding: Numbers
    cause: str | TextArray


@np.errstate(all="ignore")
def diagnose(
    model: Model,
    market: Market,
    strike: NumbersLike,
    maturity: NumbersLike,
    *,
    kind: KindLike = "call",
    method: Method,
) -> Diagnosis:
    """Return a method's error, split by cause. The arguments are those of `price`, and broadcast in the same way.

    Examples
    --------
    >>> from vgcore import CarrMadan, VarianceGamma
    >>> found = diagnose(VarianceGamma(1.0, 0.5, -1.0), Market(100.0), 90.0, 1.0, method=CarrMadan(alpha=3))
    >>> found.cause, round(found.contour, 3)
    ('contour', -38.657)
    """
    request = prepare(model, market, strike, maturity, kind, REFERENCE)
    exact = request.answer(REFERENCE).value  # once for each option, however many settings the method has
    request = request.widened_for(check_takes(method, model))
    option, answer = request.option, request.answer(method)
    inadmissible = answer.status == int(Status.INADMISSIBLE)
    # Inside the strip, Cauchy's theorem makes the whole integral the exact price. So does a branch point on the line,
    # if it is weak enough to integrate.
    on_branch = np.asarray(method.on_branch_point(option)) if anywhere(inadmissible) else np.False_
    diverges = on_branch & option.explodes_near(method.lines[0]) if anywhere(on_branch) else on_branch
    beyond = inadmissible & ~on_branch
    stages = Stages() if 0 in request.shape else method.stages(option, request.shape, beyond)
    parity = option.parity(request.put)
    whole, finite_sum = (answer.value if call is None else call + parity for call in (stages.whole, stages.finite_sum))

    contour = np.where(diverges, np.inf, np.where(beyond, whole - exact, 0.0))
    discretisation = finite_sum - exact - contour + stages.tail
    parts = [request.money(part) for part in (contour, -stages.tail, discretisation, answer.value - finite_sum)]
    scale = np.maximum(1, np.exp(option.m))
    rounding = request.money(stages.rounding + LEAST_ROUNDING * scale)
    price, status, truth = request.price(answer.value), request.statuses(answer.status), request.price(exact)
    cause = _cause(np.abs(np.array(parts)), rounding, ruinous=stages.rounding > RUINOUS_ROUNDING * scale)
    cause = np.where(inadmissible, CAUSES.index("contour"), cause)
    names = _CAUSE_WORDS[np.where(np.isnan(truth) | (price == truth), len(CAUSES), cause)]
    return Diagnosis(
        price=price,
        status=status,
        exact=truth,
        error=price - truth,
        **dict(zip(PARTS, parts, strict=True)),
        diverges=request.flags(diverges),
        rounding=rounding,
        cause=names if request.shape else str(names),
    )


def _cause(sizes: Array, rounding: Numbers, ruinous: Flags) -> IntArray:
    """Return the index in `CAUSES` of the largest part, or of rounding. A part that is NaN has overflowed."""
    sizes = np.where(np.isnan(sizes), np.inf, sizes)
    return np.where((sizes.max(axis=0) > rounding) & np.logical_not(ruinous), sizes.argmax(axis=0), len(PARTS))
