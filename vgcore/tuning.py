"""Find cheap settings that meet a tolerance, by measuring candidates against the exact price."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from vgcore.arrays import Array, Numbers, NumbersLike, flatten
from vgcore.diagnosis import diagnose
from vgcore.kernel.grid import MOST_NODES
from vgcore.market import Market
from vgcore.methods import GridMethod, Method
from vgcore.model import VarianceGamma
from vgcore.pricing import REFERENCE, prepare, price
from vgcore.status import Status
from vgcore.validation import number, whole_number

SomeMethod = TypeVar("SomeMethod", bound=Method)

_ETAS = [float(f"{step}e{power}") for power in range(0, -7, -1) for step in (4, 2.5, 1.6, 1, 0.63)]
_ALPHAS = (0.25, 0.5, 1, 1.5, 2, 3, 5, 8, 12, 20)
_SHARES_OF_ALPHA_MAX = (0.15, 0.3, 0.4, 0.5, 0.6, 0.75)
_MUS = (0.5, 0.35, 0.65, 0.2, 0.8)
_FEWEST_NODES = 16
_MARGIN = 0.9  # so that a put, or the same price in another batch, is within the tolerance too

_OBSTACLES = {
    "contour": "the line cannot be kept inside the strip",
    "truncation": "the integrand's tail falls too slowly (truncation; T/ν is as low as {gamma:.3g})",
    "discretisation": "the singularities are too close to the line for any η that n allows (discretisation; "
    "α_max is as low as {alpha_max:.3g})",
    "interpolation": "the price bends too sharply between the strikes of the grid (interpolation)",
}


@dataclass(frozen=True)
class _Cases:
    """Options to be priced, one a row of (σ, ν, θ, S, r, q, K, T), with their exact prices."""

    inputs: Array
    exact: Array

    def take(self, rows: list[int]) -> "_Cases":
        return _Cases(self.inputs[rows], self.exact[rows])

    @property
    def arguments(self) -> tuple[VarianceGamma, Market, Array, Array]:
        columns = self.inputs.T
        return VarianceGamma(*columns[:3]), Market(*columns[3:6]), columns[6], columns[7]

    def errors(self, method: Method) -> Array:
        """Absolute errors along the last axis; infinite where the method does not apply."""
        result = price(*self.arguments, method=method)
        errors = np.abs(result.price - self.exact)
        return np.where((result.status == Status.OK) & np.isfinite(errors), errors, np.inf)

    def worst(self, method: Method) -> Array:
        """The largest error over the cases, for each line that the method holds."""
        return np.atleast_1d(self.errors(method).max(axis=-1))


@np.errstate(all="ignore")
def tune(
    model: VarianceGamma,
    market: Market,
    strike: NumbersLike,
    maturity: NumbersLike,
    *,
    method: SomeMethod,
    tolerance: float,
    max_n: int = MOST_NODES,
) -> SomeMethod:
    """Cheap settings of the same method whose absolute error is within `tolerance` for every option passed.

    It chooses α or μ, η, n up to `max_n`, and a fractional method's spacing, and keeps the rule. The given
    α or μ is kept unless another would more than halve n.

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
    tolerance = float(np.min(number("tolerance", tolerance, above=0)))
    max_n = int(whole_number("max_n", max_n, least=_FEWEST_NODES, most=MOST_NODES))
    prepare(model, market, strike, maturity, "call", method)
    cases = _cases(model, market, strike, maturity, tolerance)
    lines = _lines(method, model)
    # Search on a few cases, then check all, and let the worst one join the search.
    hardest = [int(np.argmin(cases.arguments[0].alpha_max))]
    while True:
        found = _search(cases.take(hardest), method, lines, _MARGIN * tolerance, max_n)
        if found is None:
            raise ValueError(_obstacle(cases.take(hardest), method, lines, tolerance, max_n))
        errors = cases.errors(found)
        worst = int(np.argmax(errors))
        if errors[worst] <= _MARGIN * tolerance:
            return found
        if worst in hardest:
            raise ValueError(f"tolerance {tolerance:g} is lost in the rounding of {method.label}'s sum")
        hardest.append(worst)


def _cases(
    model: VarianceGamma, market: Market, strike: NumbersLike, maturity: NumbersLike, tolerance: float
) -> _Cases:
    exact = np.asarray(price(model, market, strike, maturity, method=REFERENCE).price)
    values = (*vars(model).values(), *vars(market).values(), strike, maturity)
    inputs = np.column_stack([flatten(np.asarray(value, float), exact.shape) for value in values])
    if exact.size == 0:
        raise ValueError("there is nothing to tune for: the arrays passed are empty")
    if np.isnan(exact).any():
        sigma, nu, theta = inputs[np.argmax(np.isnan(exact)), :3]
        raise ValueError(
            f"no price exists at sigma={sigma:g}, nu={nu:g}, theta={theta:g}: "
            "the martingale condition 1/ν > θ + σ²/2 fails"
        )
    if tolerance < 4 * np.spacing(exact.max()):
        raise ValueError(f"tolerance {tolerance:g} is below the rounding of a price of {exact.max():.6g}")
    return _Cases(inputs, exact.reshape(-1))


def _lines(method: Method, model: VarianceGamma) -> dict[str, Array]:
    """The values of α or μ worth trying, as a column, with the given one first."""
    settings = vars(method)
    if "mu" in settings:
        return {"mu": np.array([np.ravel(settings["mu"])[0], *_MUS])[:, None]}
    if "alpha" not in settings:
        return {}
    limit = float(np.min(model.alpha_max))
    shares = [float(f"{share * limit:.2g}") for share in _SHARES_OF_ALPHA_MAX if share * limit <= _ALPHAS[-1]]
    alphas = [alpha for alpha in _ALPHAS if alpha < 0.9 * limit]
    return {"alpha": np.array([np.ravel(settings["alpha"])[0], *sorted({*shares, *alphas})])[:, None]}


def _with(method: SomeMethod, n: int, eta: float, **line: Numbers) -> SomeMethod:
    changes: dict[str, Numbers] = {"n": n, "eta": eta, **line}
    if getattr(method, "spacing", None) is not None:
        # A fine spacing costs a fractional transform little, so keep it well under the finest wave summed.
        changes["spacing"] = min(float(np.min(vars(method)["spacing"])), float(f"{0.25 / (n * eta):.1g}"))
    return method.with_settings(**changes)


def _pick(lines: dict[str, Array], index: int | np.intp) -> dict[str, float]:
    return {name: float(values[index, 0]) for name, values in lines.items()}


def _search(cases: _Cases, method: SomeMethod, lines: dict[str, Array], target: float, max_n: int) -> SomeMethod | None:
    """The cheapest settings that meet the target on these cases, if there are any."""
    if not isinstance(method, GridMethod):
        passing = cases.worst(method.with_settings(**lines)) <= target
        return method.with_settings(**_pick(lines, passing.argmax())) if passing.any() else None

    sizes = [min(_FEWEST_NODES << power, max_n) for power in range((max_n // _FEWEST_NODES).bit_length() + 1)]
    found: list[tuple[float, float, SomeMethod]] = []
    first = None
    for rank, eta in enumerate(_ETAS):
        if first is not None and rank > first + 3:
            break
        # At the largest n only η's own error is left. From there, halve n for as long as the target holds.
        passing = cases.worst(_with(method, max_n, eta, **lines)) <= target
        if first is None and passing.any():
            first = rank
        for n in sorted(set(sizes), reverse=True):
            if not passing.any():
                break
            errors = cases.worst(_with(method, n, eta, **lines))
            passing &= errors <= target
            for index in np.flatnonzero(passing):
                # The given line comes first in `lines`, and is worth a factor of two.
                cost = n / 2.01 if index == 0 else n
                found.append((cost, errors[index], _with(method, n, eta, **_pick(lines, index))))
    if all(np.ndim(value) == 0 for value in vars(method).values()) and method.grid.n <= max_n:
        error = cases.worst(method)[0]
        if error <= target:
            found.append((method.grid.n / 2.02, error, method))
    return min(found, key=lambda entry: entry[:2])[2] if found else None


def _obstacle(cases: _Cases, method: Method, lines: dict[str, Array], tolerance: float, max_n: int) -> str:
    """Why the best attempt misses."""
    opening = f"{method.label} cannot reach tolerance {tolerance:g}"
    if not isinstance(method, GridMethod):
        return f"{opening}: its quadrature does not converge that far, and it has no grid to refine"
    errors = np.array([cases.worst(_with(method, max_n, eta, **lines)) for eta in _ETAS])
    rank, index = np.unravel_index(np.argmin(errors), errors.shape)
    best = _with(method, max_n, _ETAS[rank], **_pick(lines, int(index)))
    case = cases.take([int(np.argmax(cases.errors(best)))])
    model, market, strike, maturity = case.arguments
    if errors.min() < 1e-14 * max(np.max(market.spot), strike[0]):
        reason = "rounding sets the floor"
    elif getattr(method, "at_zero", None) == "printed":
        reason = "at_zero='printed' puts a wrong value at u = 0, whose error falls only like η"
    else:
        cause = diagnose(*case.arguments, method=best).cause[0]
        reason = _OBSTACLES[cause].format(gamma=(maturity / model.nu)[0], alpha_max=np.min(model.alpha_max))
    return f"{opening} with n up to {max_n}: {reason}. The least error found is {errors.min():.2g}"
