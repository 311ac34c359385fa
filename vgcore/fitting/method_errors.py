"""What a pricing method makes of the very quotes that a model was fitted to."""

import numpy as np

from vgcore.arrays import Array
from vgcore.fitting.expiries import Fitted
from vgcore.fitting.misfit import rows_by_expiry
from vgcore.methods import Method
from vgcore.pricing import price


def method_errors(fitted: Fitted, method: Method) -> Array:
    """The size of the method's error at each quote that was used, in their order. It is infinite for no number."""
    quotes, models = fitted.weighted.quotes.take(fitted.used), fitted.models
    prices = np.empty(quotes.price.size)
    # With one model and one maturity, a single transform serves all the strikes.
    for maturity, rows in rows_by_expiry(quotes.maturity).items():
        expiry = quotes.take(rows)
        market, strike, _ = expiry.contracts
        prices[rows] = price(models[maturity], market, strike, maturity, kind=expiry.kind, method=method).price
    return np.nan_to_num(np.abs(prices - fitted.prices[fitted.used]), nan=np.inf, posinf=np.inf)
