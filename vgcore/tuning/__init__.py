"""The search for settings. `tune`, `recommend` and the app's Fix it differ only in the options that they pass it."""

import numpy as np

from vgcore.cases import Cases
from vgcore.kernel.grid import MOST_NODES
from vgcore.kinds import KindLike
from vgcore.market import Market
from vgcore.models.base import Model
from vgcore.numerics.arrays import NumbersLike
from vgcore.numerics.validation import number, whole_number
from vgcore.pricing import prepare
from vgcore.tuning.search import FEWEST_NODES, Freedom, SomeMethod, search


@np.errstate(all="ignore")
def tune(
    model: Model,
    market: Market,
    strike: NumbersLike,
    maturity: NumbersLike,
    *,
    kind: KindLike = "call",
    method: SomeMethod,
    tolerance: float,
    max_n: int = MOST_NODES,
) -> SomeMethod:
    """Return cheap settings of the same method whose absolute error is within `tolerance` for every option passed.

    It chooses α, μ or `width`, η, n up to `max_n`, and a fractional method's spacing, and keeps the rule. The given
    α, μ or `width` is kept unless another would more than halve n. `MonteCarlo` gets the paths that put four standard
    errors within the tolerance. Expired options ask nothing of a method.

    Raises
    ------
    ValueError
        If no settings were found. The message names what stands in the way.

    Examples
    --------
    >>> from vgcore import CarrMadan, VarianceGamma
    >>> model = VarianceGamma(1.0, 0.5, -1.0)
    >>> cured = tune(model, Market(100.0), 90.0, 1.0, method=CarrMadan(alpha=3), tolerance=1e-8)
    >>> bool(cured.alpha < model.alpha_max)
    True
    """
    tolerance, max_n = check_limits(tolerance, max_n)
    prepare(model, market, strike, maturity, kind, method)
    cases = Cases.of(model, market, strike, maturity, kind)
    if cases.exact.size == 0:
        raise ValueError("there is nothing to tune for: the arrays passed are empty")
    cases.check_priced()
    if not cases.maturity.any():
        return method
    cases = cases.take(cases.maturity > 0)
    if tolerance < 4 * np.spacing(cases.exact.max()):
        raise ValueError(f"tolerance {tolerance:g} is below the rounding of a price of {cases.exact.max():.6g}")
    found = search(method, cases, tolerance, Freedom(max_n))
    if found.obstacle:
        raise ValueError(found.obstacle)
    return found.method


def check_limits(tolerance: float, max_n: int) -> tuple[float, int]:
    """Check and return the tolerance, and the largest n to try."""
    least = float(np.min(number("tolerance", tolerance, above=0)))
    return least, int(whole_number("max_n", max_n, least=FEWEST_NODES, most=MOST_NODES))
