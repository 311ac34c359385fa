"""Split a method's error into its four causes."""

from dataclasses import dataclass

import numpy as np

from vgcore.arrays import BoolArray, Flags, IntArray, Numbers, NumbersLike, Shape, TextArray
from vgcore.kernel.integrals import integrate_formula
from vgcore.kernel.waves import Formula
from vgcore.market import Market
from vgcore.methods import GridMethod, Method
from vgcore.model import VarianceGamma
from vgcore.option import Option
from vgcore.pricing import REFERENCE, prepare
from vgcore.status import Status

CAUSES = ("contour", "truncation", "discretisation", "interpolation")
TAIL_TOLERANCE = 1e-17


@dataclass(frozen=True)
class Diagnosis:
    """A method's price, the exact one, and four parts that add up to `error` = price − exact.

    Attributes
    ----------
    contour
        The method's integral to infinity, less the exact price. Cure: α below `alpha_max`.
    truncation
        The integral cut at nη, less the whole integral. Cure: a larger nη.
    discretisation
        The finite sum at the very strike, less the cut integral. Cure: a smaller η, or a line further from
        the singularities. It includes the sum's rounding, and the whole error of a quadrature.
    interpolation
        The method's output, less that sum. Cure: a finer strike spacing.
    diverges
        True where the line runs through a branch point and T/ν ≥ 1. There `contour` is infinite.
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

    @property
    def cause(self) -> str | TextArray:
        """The name of the largest part, or "" where there is no price."""
        sizes = np.abs([getattr(self, name) for name in CAUSES])
        largest = np.argmax(np.where(np.isnan(sizes), np.inf, sizes), axis=0)
        names = np.where(np.isnan(self.exact), "", np.take(CAUSES, largest))
        return names if names.ndim else str(names)


@np.errstate(all="ignore")
def diagnose(
    model: VarianceGamma,
    market: Market,
    strike: NumbersLike,
    maturity: NumbersLike,
    *,
    kind: str = "call",
    method: Method,
) -> Diagnosis:
    """Say how wrong a method is, and why. It takes what `price` takes, and broadcasts alike.

    Examples
    --------
    >>> from vgcore import CarrMadan
    >>> found = diagnose(VarianceGamma(1.0, 0.5, -1.0), Market(100.0), 90.0, 1.0, method=CarrMadan(alpha=3))
    >>> found.cause, round(found.contour, 3)
    ('contour', -38.657)
    """
    request = prepare(model, market, strike, maturity, kind, method)
    option, shape, put = request.option, request.shape, kind == "put"
    if 0 in shape:
        empty = request.money(0.0)
        return Diagnosis(empty, request.statuses(0), empty, empty, empty, empty, empty, empty, request.flags(False))
    value, status = method.evaluate(option, shape, put)
    exact = REFERENCE.evaluate(option, shape, put)[0]
    parity = np.expm1(option.m) if put else 0.0
    # Inside the strip, Cauchy's theorem makes the whole integral the exact price.
    outside = ~np.broadcast_to(method.admissible(option), shape)
    on_branch = _on_branch_point(method, option)
    diverges = on_branch & (option.gamma >= 1)
    truncation: Numbers
    if isinstance(method, GridMethod):
        formula = method.formula(option, option.m)
        whole = _whole_integral(formula, option, shape, outside & ~on_branch) + parity
        cut = method.grid.n * method.grid.eta
        truncation = -integrate_formula(formula._replace(base=0.0), option.m, shape, cut, TAIL_TOLERANCE).value
        finite_sum = method.call(option, shape, interpolate=False) + parity
    else:
        whole, truncation, finite_sum = value, 0.0, value
    contour = np.where(diverges, np.inf, np.where(outside & ~on_branch, whole - exact, 0.0))
    parts = (contour, truncation, finite_sum - exact - contour - truncation, value - finite_sum)
    price, exact = request.money(value), request.money(exact)
    return Diagnosis(
        price=price,
        status=request.statuses(status),
        exact=exact,
        error=price - exact,
        diverges=request.flags(diverges),
        **{name: request.money(part) for name, part in zip(CAUSES, parts, strict=True)},
    )


def _on_branch_point(method: Method, option: Option) -> Flags:
    alpha = getattr(method, "alpha", None)
    if alpha is None:
        return np.False_
    return (option.deficit(1 + alpha) == 1) | (alpha == option.alpha_max)


def _whole_integral(formula: Formula, option: Option, shape: Shape, wanted: BoolArray) -> Numbers:
    """The method's formula integrated to infinity, in the wanted cells only."""
    if not wanted.any():
        return 0.0
    terms = tuple(term._replace(factor=np.where(wanted, term.factor, 0.0)) for term in formula.terms)
    return integrate_formula(formula._replace(terms=terms), option.m, shape, 0.0, 1e-15).value
