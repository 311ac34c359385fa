"""Find cheap settings that meet a tolerance, by measuring candidates against the exact price."""

import numpy as np

from vgcore.arrays import NumbersLike
from vgcore.kernel.grid import MOST_NODES
from vgcore.kinds import KindLike
from vgcore.market import Market
from vgcore.methods.monte_carlo import MonteCarlo
from vgcore.model import VarianceGamma
from vgcore.pricing import prepare
from vgcore.tuning.cases import Cases
from vgcore.tuning.obstacle import obstacle
from vgcore.tuning.paths import enough_paths
from vgcore.tuning.search import FEWEST_NODES, SomeMethod, Space, cheapest
from vgcore.validation import number, whole_number

MARGIN = 0.9  # so that the other kind, or the same price in another batch, is within the tolerance too


@np.errstate(all="ignore")
def tune(
    model: VarianceGamma,
    market: Market,
    strike: NumbersLike,
    maturity: NumbersLike,
    *,
    kind: KindLike = "call",
    method: SomeMethod,
    tolerance: float,
    max_n: int = MOST_NODES,
) -> SomeMethod:
    """Cheap settings of the same method whose absolute error is within `tolerance` for every option passed.

    It chooses α, μ or `width`, η, n up to `max_n`, and a fractional method's spacing, and keeps the rule. The given
    α, μ or `width` is kept unless another would more than halve n. `MonteCarlo` gets the paths that put four standard
    errors within the tolerance. Expired options ask nothing of a method.

    Raises
    ------
    ValueError
        If no settings were found. The message names what stands in the way.

    Examples
    --------
    >>> from vgcore import CarrMadan
    >>> model = VarianceGamma(1.0, 0.5, -1.0)
    >>> cured = tune(model, Market(100.0), 90.0, 1.0, method=CarrMadan(alpha=3), tolerance=1e-8)
    >>> bool(cured.alpha < model.alpha_max)
    True
    """
    tolerance, max_n = check_limits(tolerance, max_n)
    prepare(model, market, strike, maturity, kind, method)
    cases = Cases.unexpired(model, market, strike, maturity, kind)
    if cases.exact.size == 0:
        return method
    if tolerance < 4 * np.spacing(cases.exact.max()):
        raise ValueError(f"tolerance {tolerance:g} is below the rounding of a price of {cases.exact.max():.6g}")
    if isinstance(method, MonteCarlo):
        return method.with_settings(paths=enough_paths(method, cases, tolerance))
    space, target = Space.around(method, cases.model, max_n), MARGIN * tolerance
    # Search on a few cases, then check all, and let the worst one join the search.
    hardest = [int(np.argmin(cases.model.alpha_max))]
    while (found := cheapest(space, cases.take(hardest), target)) is not None:
        errors = cases.errors(found)
        worst = int(np.argmax(errors))
        if errors[worst] <= target:
            return found
        if worst in hardest:
            raise ValueError(f"tolerance {tolerance:g} is lost in the rounding of {method.label}'s sum")
        hardest.append(worst)
    raise ValueError(obstacle(space, cases.take(hardest), tolerance))


def check_limits(tolerance: float, max_n: int) -> tuple[float, int]:
    """The tolerance, and the largest n to try."""
    least = float(np.min(number("tolerance", tolerance, above=0)))
    return least, int(whole_number("max_n", max_n, least=FEWEST_NODES, most=MOST_NODES))
