"""Statistical parameters from a price history, by maximum likelihood."""

from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import numpy as np

from vgcore.fitting.data import Dates, Frame, History
from vgcore.fitting.likelihood import SHAPES, Parameters, Sample, maximise, standard_errors
from vgcore.models.variance_gamma import VarianceGamma
from vgcore.numerics.arrays import Array, BoolArray
from vgcore.numerics.validation import number

FEWEST_RETURNS = 5
ENOUGH_RETURNS = 250
STALE_SHARE = 0.02  # more unchanged closes than this are taken for days without trading
SPLIT_RATIO = 1.4
DAYS_A_YEAR = 365.25
LONGEST_HOLIDAY = 14  # days
GAP_IN_STEPS = 2.5  # a gap is longer than any holiday, and than this many of the usual steps
SPACINGS = {252: "daily", 365: "daily", 52: "weekly", 12: "monthly"}
"""The customary numbers of rows a year."""


@runtime_checkable
class Prices(Protocol):
    """What `vgcore.files.read_prices` returns."""

    @property
    def dates(self) -> Dates: ...
    @property
    def closes(self) -> Array: ...


@dataclass(frozen=True)
class HistoryFit:
    """A fit in yearly units: a log return over t years is drift·t + X_t.

    `returns` and `spans` are the log returns that were fitted and the years that each covers.
    `rows_a_year` is what the dates show.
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
    rows_a_year: float


@np.errstate(all="ignore")
def fit_history(history: Prices | Frame, *, drift: bool = True, calendar: bool = False) -> HistoryFit:
    """Maximise the likelihood of the log returns. The result is statistical, not risk-neutral.

    Parameters
    ----------
    history
        Dates and closes, oldest first, or a pandas Series or DataFrame that holds them.
    drift
        Without a drift, as in Itkin's paper, θ has to serve as both mean and skew.
    calendar
        Let each return span its calendar days. By default every row spans the same time, which the dates tell,
        and a return across a gap in them is left out.
    """
    prices = _as_history(history)
    dates = np.asarray(prices.dates, "datetime64[D]")
    returns = np.diff(np.log(np.atleast_1d(number("closes", prices.closes, above=0))))
    days = np.diff(dates).astype(float)
    if days.size != returns.size or not np.all(days > 0):
        raise ValueError("dates must rise from row to row, with one date for each close")
    gaps = days > max(LONGEST_HOLIDAY, GAP_IN_STEPS * np.median(days) if days.size else 0)
    splits = np.isin(dates[1:], np.array(prices.splits, "datetime64[D]"))
    kept = ~splits if calendar else ~(splits | gaps)
    if np.count_nonzero(returns[kept]) < FEWEST_RETURNS or returns[kept].std() < 1e-12:
        raise ValueError(
            f"a fit needs at least {FEWEST_RETURNS} price changes that differ from one another; "
            f"this history of {dates.size} rows has too few"
        )
    spacing, rows_a_year = _spacing(days[~gaps])
    spans = days / DAYS_A_YEAR if calendar else np.full(days.size, 1 / rows_a_year)
    sample, stale = _merge_stale(Sample(returns[kept], spans[kept]))
    parameters, bounded = maximise(sample, drift)
    warnings = (
        *prices.warnings,
        *_left_out(dates, gaps & ~kept, splits),
        *stale,
        *_data_warnings(dates[1:][kept & ~gaps], returns[kept & ~gaps]),
        *_fit_warnings(parameters, sample.spans.min(), bounded),
    )
    return HistoryFit(
        VarianceGamma(*parameters[:3]),
        parameters.drift,
        float(sample.log_densities(parameters, bounded=bounded).sum()),
        _normal_log_likelihood(sample),
        standard_errors(sample, parameters, drift),
        spacing,
        sample.returns,
        sample.spans,
        warnings,
        rows_a_year,
    )


def _as_history(value: object) -> History:
    """Return a History from anything with dates and closes, or read a Series or DataFrame as if it were a file."""
    from vgcore.files import read_prices  # here, so that importing vgcore does not load the readers

    if isinstance(value, History):
        return value
    if isinstance(value, Prices):
        return History(value.dates, value.closes)
    if isinstance(value, Frame):
        return read_prices(value)
    raise ValueError(
        "history must have dates and closes, as vgcore.files.read_prices returns, or be a pandas Series or DataFrame, "
        f"got a {type(value).__name__}"
    )


def _spacing(days: Array) -> tuple[str, float]:
    """Return the spacing's name and the rows a year. A count close to a customary one, such as 252, is set to it."""
    counted = float(DAYS_A_YEAR / days.mean())
    customary = min(SPACINGS, key=lambda rows: abs(np.log(counted / rows)))
    if abs(np.log(counted / customary)) < 0.06 + 4 / days.sum():
        return SPACINGS[customary], customary
    return "daily" if np.median(days) == 1 else f"every {days.mean():.3g} days", counted


def _left_out(dates: Dates, gaps: BoolArray, splits: BoolArray) -> list[str]:
    found = []
    if gaps.any():
        longest = np.argmax(np.diff(dates).astype(float) * gaps)
        period = f"from {dates[longest]} to {dates[longest + 1]}"
        found.append(
            f"The dates have a gap {period}. The return across it is left out."
            if gaps.sum() == 1
            else f"The dates have {gaps.sum()} gaps, the longest {period}. The returns across them are left out."
        )
    if splits.any():
        days = "1 date" if splits.sum() == 1 else f"{splits.sum()} dates"
        found.append(
            f"The closes are not adjusted for splits: the file's own returns contradict them on {days}, "
            f"first on {dates[1:][splits][0]}. Those changes are left out."
        )
    return found


def _merge_stale(sample: Sample) -> tuple[Sample, list[str]]:
    """Merge unchanged closes into the next change if there are many, since they would pile up on the cusp."""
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


def _data_warnings(dates: Dates, returns: Array) -> list[str]:
    """Return warnings of too few returns, bad ticks and splits. `dates` are those on which the returns end."""
    found = []
    if returns.size < ENOUGH_RETURNS:
        found.append(f"Only {returns.size} returns: too few rows to pin down ν and θ. Use {ENOUGH_RETURNS} or more.")
    size = np.abs(returns)
    jumps = np.flatnonzero((size > np.log(SPLIT_RATIO)) & (size > 10 * np.median(size)))
    undone = np.intersect1d(jumps, jumps - 1)
    undone = undone[np.abs(returns[undone] + returns[undone + 1]) < np.log(SPLIT_RATIO)]
    for row in undone[:3]:
        found.append(
            f"The close of {dates[row]} is a factor of {np.exp(size[row]):.3g} from those on both sides, which looks "
            "like a bad tick. It is left in the fit; correct or remove that row if it is one."
        )
    jumps = np.setdiff1d(jumps, np.r_[undone, undone + 1])
    for row in jumps[np.argsort(-size[jumps])][:3]:
        verb = "falls" if returns[row] < 0 else "rises"
        found.append(
            f"On {dates[row]} the price {verb} by a factor of {np.exp(size[row]):.3g}, which looks like a split. "
            "It is left in the fit; use adjusted closes if it is one."
        )
    return found


def _fit_warnings(parameters: Parameters, span: float, bounded: bool) -> list[str]:
    sigma, nu, theta, _ = parameters
    shape = span / nu
    if sigma**2 < 0.05 * theta**2 * nu:
        return ["The fit has collapsed to a one-sided law, with σ near 0. Try it without a drift, or with more rows."]
    if shape > 0.01 * SHAPES[1]:
        return ["The returns are no heavier in the tails than a normal law, so ν is near 0 and θ means little."]
    if bounded:
        return [
            f"At τ/ν = {shape:.2g} the density has a pole, or nearly. A return that falls on it is counted as the "
            "nearest one off it, which keeps the likelihood finite."
        ]
    return []
