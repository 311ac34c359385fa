"""Fit one model to all of a chain's expiries, or a model to each."""

from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np

from vgcore.fitting.misfit import Misfit, Verdict, rms, rows_by_expiry
from vgcore.fitting.search import Solution, best_model
from vgcore.fitting.weights import PARAMETER_COUNT, Weighted
from vgcore.methods import Method
from vgcore.models.variance_gamma import VarianceGamma
from vgcore.numerics.arrays import Array, BoolArray
from vgcore.pricing import price

FEWEST_ALONE = PARAMETER_COUNT + 1


class Fitted(NamedTuple):
    """The solution for each maturity, and each quote's model price, which is NaN if its maturity has none."""

    weighted: Weighted
    solutions: dict[float, Solution]
    prices: Array
    misfit: Misfit
    verdict: Verdict

    @property
    def models(self) -> dict[float, VarianceGamma]:
        return {maturity: solution.model for maturity, solution in self.solutions.items()}

    @property
    def used(self) -> BoolArray:
        return self.weighted.used & np.isfinite(self.prices)

    @property
    def residuals(self) -> Array:
        return self.prices - self.weighted.quotes.price

    @property
    def rmse(self) -> float:
        return rms(self.residuals[self.used])


def fit_together(weighted: Weighted, start: VarianceGamma | None = None) -> Fitted:
    """Fit a single model to all the maturities."""
    quotes, used = weighted.quotes, weighted.used
    solution = best_model(quotes.take(used), weighted.scale[used], start)
    prices = np.asarray(price(solution.model, *quotes.contracts, kind=quotes.kind).price)
    return _with_verdict(weighted, dict.fromkeys(np.unique(quotes.maturity[used]).tolist(), solution), prices)


def fittable_alone(weighted: Weighted) -> list[float]:
    """Return the maturities above 0 that have more quotes than the model has parameters, shortest first."""
    maturities, counts = np.unique(weighted.quotes.maturity[weighted.used], return_counts=True)
    return maturities[(counts >= FEWEST_ALONE) & (maturities > 0)].tolist()


def fit_alone(
    weighted: Weighted, maturities: Collection[float], report: Callable[[float], None] = lambda share: None
) -> Fitted:
    """Fit a separate model to each of these maturities. `report` is called with the fraction that is done."""
    quotes, rows_of = weighted.quotes, rows_by_expiry(weighted.quotes.maturity)
    solutions, prices = {}, np.full(quotes.price.size, np.nan)
    for done, maturity in enumerate(maturities):
        report(done / len(maturities))
        rows = rows_of[maturity]
        used, expiry = rows[weighted.used[rows]], quotes.take(rows)
        solutions[maturity] = best_model(quotes.take(used), weighted.scale[used], None)
        prices[rows] = price(solutions[maturity].model, *expiry.contracts, kind=expiry.kind).price
    return _with_verdict(weighted, solutions, prices)


def _with_verdict(weighted: Weighted, solutions: dict[float, Solution], prices: Array) -> Fitted:
    misfit = Misfit.of(weighted.quotes, weighted.smile, prices)
    by_expiry = {maturity: misfit.summary(rows) for maturity, rows in rows_by_expiry(misfit.maturity).items()}
    return Fitted(weighted, solutions, prices, misfit, Verdict(misfit.summary(), by_expiry))


class ReturnShape(NamedTuple):
    """A model's return to one maturity: its standard deviation per √year, and its skewness."""

    volatility: float
    skewness: float

    @classmethod
    def of(cls, model: VarianceGamma, maturity: float) -> "ReturnShape":
        moments = model.moments(maturity)
        return cls(float(np.sqrt(moments.variance / maturity)), float(moments.skewness))


def method_errors(fitted: Fitted, method: Method) -> Array:
    """Return the method's absolute error at each fitted quote, in order. It is infinite where the method gives NaN."""
    quotes, models = fitted.weighted.quotes.take(fitted.used), fitted.models
    prices = np.empty(quotes.price.size)
    # With one model and one maturity, a single transform serves all the strikes.
    for maturity, rows in rows_by_expiry(quotes.maturity).items():
        expiry = quotes.take(rows)
        market, strike, _ = expiry.contracts
        prices[rows] = price(models[maturity], market, strike, maturity, kind=expiry.kind, method=method).price
    return np.nan_to_num(np.abs(prices - fitted.prices[fitted.used]), nan=np.inf, posinf=np.inf)
