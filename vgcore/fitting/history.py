"""Statistical parameters from a price history, by maximum likelihood."""

from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from vgcore.arrays import Array
from vgcore.fitting.likelihood import SHAPES, Parameters, Sample, maximise, standard_errors
from vgcore.model import VarianceGamma
from vgcore.validation import number

FEWEST_RETURNS = 5
ENOUGH_RETURNS = 250
STALE_SHARE = 0.02  # more unchanged closes than this are taken for days without trading
SPLIT_RATIO = 1.4
DAYS_A_YEAR = 365.25
# The name of a spacing, the least and the most days between its rows, and its rows a year.
_SPACINGS = (("daily", 1, 4, 252), ("weekly", 5, 9, 52), ("monthly", 26, 35, 12))


@runtime_checkable
class Prices(Protocol):
    """What `vgcore.files.read_prices` returns."""

    @property
    def dates(self) -> NDArray[np.datetime64]: ...
    @property
    def closes(self) -> Array: ...


@dataclass(frozen=True)
class HistoryFit:
    """A fit in yearly units: a log return over t years is drift·t + X_t.

    `returns` and `spans` are the log returns that were fitted and the years that each covers.
    """

    model: VarianceGamma
    drift: float
    log_likelihood: float
    normal_log_likelihood: float
    standard_errors: Parameters
    spacing: str
    returns: Array
    spans: Array
    warnings: tuple[str, ...]


@np.errstate(all="ignore")
def fit_history(history: Prices, *, drift: bool = True, calendar: bool = False) -> HistoryFit:
    """Maximise the likelihood of the log returns. The result is statistical, not risk-neutral.

    Parameters
    ----------
    history
        Dates and closes, oldest first.
    drift
        Without a drift, as in Itkin's paper, θ has to serve as both mean and skew.
    calendar
        Let each return span its calendar days. By default a daily row is 1/252 of a year, a weekly one 1/52
        and a monthly one 1/12.
    """
    if not isinstance(history, Prices):
        raise ValueError(
            f"history must have dates and closes, as vgcore.files.read_prices returns, got a {type(history).__name__}"
        )
    dates = np.asarray(history.dates, "datetime64[D]")
    returns = np.diff(np.log(np.atleast_1d(number("closes", history.closes, above=0))))
    days = np.diff(dates).astype(float)
    if days.size != returns.size or not np.all(days > 0):
        raise ValueError("dates must rise from row to row, with one date for each close")
    if np.count_nonzero(returns) < FEWEST_RETURNS or returns.std() < 1e-12:
        raise ValueError(
            f"a fit needs at least {FEWEST_RETURNS} price changes that differ from one another; "
            f"this history of {dates.size} rows has too few"
        )
    spacing, span = _spacing(days)
    sample, warnings = _merge_stale(Sample(returns, days / DAYS_A_YEAR if calendar else np.full(days.size, span)))
    parameters, bounded = maximise(sample, drift)
    warnings += _data_warnings(dates, returns) + _fit_warnings(parameters, sample.spans.min(), bounded)
    return HistoryFit(
        VarianceGamma(*parameters[:3]),
        parameters.drift,
        float(sample.log_densities(parameters, bounded=bounded).sum()),
        _normal_log_likelihood(sample),
        standard_errors(sample, parameters, drift),
        spacing,
        sample.returns,
        sample.spans,
        tuple(warnings),
    )


def _spacing(days: Array) -> tuple[str, float]:
    usual = float(np.median(days))
    for name, least, most, rows_a_year in _SPACINGS:
        if least <= usual <= most:
            return name, 1 / rows_a_year
    return f"every {usual:g} days", usual / DAYS_A_YEAR


def _merge_stale(sample: Sample) -> tuple[Sample, list[str]]:
    """Many unchanged closes would pile up on the cusp, so their time goes to the next change."""
    moved = sample.returns != 0
    if np.mean(~moved) <= STALE_SHARE:
        return sample, []
    spans = np.round(np.diff(np.cumsum(sample.spans)[moved], prepend=0.0), 10)
    note = f"{np.sum(~moved)} of {moved.size} closes are unchanged. Each is treated as a row without trading."
    return Sample(sample.returns[moved], spans), [note]


def _normal_log_likelihood(sample: Sample) -> float:
    residuals = sample.returns - sample.spans * sample.returns.sum() / sample.spans.sum()
    variances = sample.spans * np.mean(residuals**2 / sample.spans)
    return float(-0.5 * np.sum(np.log(2 * np.pi * variances) + 1))


def _data_warnings(dates: NDArray[np.datetime64], returns: Array) -> list[str]:
    found = []
    if returns.size < ENOUGH_RETURNS:
        found.append(f"Only {returns.size} returns: too few rows to pin down ν and θ. Use {ENOUGH_RETURNS} or more.")
    size = np.abs(returns)
    jumps = np.flatnonzero((size > np.log(SPLIT_RATIO)) & (size > 10 * np.median(size)))
    for row in jumps[np.argsort(-size[jumps])][:3]:
        verb = "falls" if returns[row] < 0 else "rises"
        found.append(
            f"On {dates[row + 1]} the price {verb} by a factor of {np.exp(size[row]):.3g}, which looks like a split. "
            "It is left in the fit; use adjusted closes if it is one."
        )
    return found


def _fit_warnings(parameters: Parameters, span: float, bounded: bool) -> list[str]:
    sigma, nu, theta, _ = parameters
    shape = span / nu
    if sigma**2 < 0.01 * theta**2 * nu:
        return ["The fit has collapsed to a one-sided law, with σ near 0. Try it without a drift, or with more rows."]
    if shape > 0.01 * SHAPES[1]:
        return ["The returns are no heavier in the tails than a normal law, so ν is near 0 and θ means little."]
    if bounded:
        return [
            f"At τ/ν = {shape:.2g} the density has a pole, or nearly. A return that falls on it is counted as the "
            "nearest one off it, which keeps the likelihood finite."
        ]
    return []
