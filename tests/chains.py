"""Chains of known models, and Black-Scholes as the textbook writes it, for the tests of the fit to quotes."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from vgcore import GammaMixture, Market, VarianceGamma, price
from vgcore.files import Chain

RATE = 0.03
MARKET = Market(100.0, RATE)
ONE_MODEL = VarianceGamma(0.15, 0.3, -0.2)
MATURITIES = (0.05, 0.3, 1.0)


def own_model(maturity):
    """As in a market, the skewness is the same at every maturity, which no one model can do."""
    return VarianceGamma(0.13, maturity, -0.13 / np.sqrt(maturity))


def chain_of(model_at=lambda maturity: ONE_MODEL, strikes=15, maturities=MATURITIES, method=None):
    """Calls and puts from well beyond 5 delta on either side, each with a spread of 2% and a tenth of a cent."""
    maturity = np.repeat(maturities, 2 * strikes)
    strike = 100 * np.exp(0.17 * np.sqrt(maturity) * np.tile(np.linspace(-3, 2.5, strikes), 2 * len(maturities)))
    kind = np.tile(np.repeat(["call", "put"], strikes), len(maturities))
    mid = price(model_at(maturity), MARKET, strike, maturity, kind=kind, method=method or GammaMixture()).price
    half = 0.01 * mid + 0.0005
    rates = np.full(mid.size, RATE), np.zeros(mid.size)
    return Chain(strike, maturity, kind, mid, 100.0, *rates, bid=mid - half, ask=mid + half)


def textbook(chain, prices):
    """Rows of implied volatility, call delta and vega."""

    def one(strike, maturity, kind, value):
        sign, root, cash = 1 if kind == "call" else -1, np.sqrt(maturity), strike * np.exp(-RATE * maturity)

        def d(volatility):
            return np.log(100 / cash) / (volatility * root) + volatility * root / 2

        def excess(v):
            return sign * (100 * ndtr(sign * d(v)) - cash * ndtr(sign * (d(v) - v * root))) - value

        volatility = brentq(excess, 1e-3, 5, xtol=1e-14)
        return volatility, ndtr(d(volatility)), 100 * root * np.exp(-(d(volatility) ** 2) / 2) / np.sqrt(2 * np.pi)

    return np.array([one(*row) for row in zip(chain.strike, chain.maturity, chain.kind, prices, strict=True)]).T


def core_of(chain):
    """The quotes that are out of the money and within 5 delta."""
    outside = chain.select((chain.kind == "call") == (chain.strike >= 100 * np.exp(RATE * chain.maturity)))
    return outside.select(np.abs(textbook(outside, outside.price)[1] - 0.5) <= 0.45)


def model_prices(model, chain):
    return price(model, MARKET, chain.strike, chain.maturity, kind=chain.kind).price
