"""The three quotes by which a market states a smile, and the Variance Gamma model that gives them.

At one maturity the at-the-money volatility is the implied volatility at K = F. The 25-delta call and put have a forward
delta of ±¼ at their own implied volatility. The risk reversal is the call's volatility less the put's, and the
butterfly is their mean less the at-the-money one. None of them depends on the spot or on the rates.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import erfinv, ndtri

from vgcore.market import Market
from vgcore.models.base import Model
from vgcore.models.variance_gamma import VarianceGamma
from vgcore.models.volatility import black_scholes_call
from vgcore.numerics.arrays import Array, BoolArray, Numbers, NumbersLike
from vgcore.numerics.validation import common_shape, number
from vgcore.pricing import price
from vgcore.risk import price_and_gradient
from vgcore.wording import brief

NAMES = ("at-the-money volatility", "risk reversal", "butterfly")
_UNIT_MARKET = Market(1.0)
_SIDES = np.array([0.0, 1.0, -1.0])  # at the money, the call and the put
_KINDS = np.array(["call", "call", "put"])
_QUARTER = float(ndtri(0.75))  # the d₁ of a delta of ¼, without its sign
_MOST_STEPS = 25
_SETTLED, _MET = 1e-11, 1e-8  # as shares of a volatility: where a search stops, and what it may leave
_LONGEST_STEP = 1.0  # in any unknown, each of which is like a logarithm
_RUN_AWAY = (17.0, 9.0)  # in ln ν, and in the unknown that takes σ to 0: beyond them no quote moves any more
_FIRST_NUS = (0.5, 0.1, 8.0)  # in maturities: where the search starts, and where it starts again
_FIRST_JUMPS = 0.25  # the most that σ²ν may be there, so that the model has a price
_TRIED_BUTTERFLIES = np.array([0.003, 0.01, 0.03, 0.1, 0.2, 0.5])  # moves, as shares of the volatility
_TRIED_SKEWS = np.array([0.9, 0.6, 0.3, 0.0])  # as shares of the risk reversal


class Quotes(NamedTuple):
    """The at-the-money volatility, and the 25-delta risk reversal and butterfly, as fractions."""

    at_the_money: Numbers
    risk_reversal: Numbers
    butterfly: Numbers


def _options(deviations: Array, sides: Array) -> tuple[Array, Array]:
    """Return ln(K/F) and the Black-Scholes price of the options on these sides, given their own σ√T."""
    m = np.abs(sides) * deviations**2 / 2 + sides * _QUARTER * deviations
    return m, black_scholes_call(m, deviations) + np.where(sides < 0, np.expm1(m), 0.0)


@np.errstate(all="ignore")
def quotes_of(model: Model, maturity: NumbersLike) -> Quotes:
    """Return a model's quotes, which are NaN where it has no price."""
    maturity = number("maturity", maturity, above=0)
    central = np.asarray(price(model, _UNIT_MARKET, 1.0, maturity).price)
    at_the_money = np.sqrt(8) * erfinv(central)
    column = (2, *(1,) * central.ndim)
    sides, kinds = _SIDES[1:].reshape(column), _KINDS[1:].reshape(column)

    def excess(log_deviations: Array) -> Array:
        m, quoted = _options(np.exp(log_deviations), sides)
        strikes = np.where(np.isfinite(np.exp(m)), np.exp(m), 1.0)
        return np.log(price(model, _UNIT_MARKET, strikes, maturity, kind=kinds).price / quoted)

    # A wing's strike depends on its own volatility. The secant method finds both in about five prices.
    here, slope = np.log(at_the_money) + 0 * sides, np.full(column, -1.0)
    left = excess(here)
    for _ in range(_MOST_STEPS):
        step = np.clip(-left / slope, -_LONGEST_STEP, _LONGEST_STEP)
        here = here + step
        if not np.any(np.abs(step) > _SETTLED):
            break
        before, left = left, excess(here)
        secant = (left - before) / step
        slope = np.where(secant < 0, secant, slope)
    level, call, put = np.array([at_the_money, *np.exp(here)]) / np.sqrt(maturity)
    found = level, call - put, (call + put) / 2 - level
    return Quotes(*(found if central.ndim else map(float, found)))


class Inversion(NamedTuple):
    """The model at which each search ended, and whether it gives the quotes."""

    model: VarianceGamma
    is_met: BoolArray


@np.errstate(all="ignore")
def search_models(quotes: Quotes, maturity: Numbers, start: VarianceGamma | None = None) -> Inversion:
    """Search for the models that give some quotes, from `start` if one is known to be near."""
    level, skew, tails, time = np.broadcast_arrays(*quotes, maturity)
    volatilities = np.stack([level, level + tails + skew / 2, level + tails - skew / 2], axis=-1).reshape(-1, 3)
    shape, level, time = level.shape, level.ravel(), time.ravel()
    starts = [
        np.column_stack([level, np.minimum(share * time, _FIRST_JUMPS / level**2), 0 * level]) for share in _FIRST_NUS
    ]
    if start is not None:
        starts.insert(0, np.column_stack([np.broadcast_to(value, shape).ravel() for value in vars(start).values()]))
    found, misfit = np.ones((level.size, 3)), np.full(level.size, np.inf)
    for first in starts:
        (cells,) = np.nonzero((misfit > _MET) & (volatilities > 0).all(axis=1))
        if cells.size:
            tried, left = _solved(volatilities[cells], time[cells, None], first[cells])
            is_better = left < misfit[cells]
            found[cells[is_better]], misfit[cells[is_better]] = tried[is_better], left[is_better]
    return Inversion(VarianceGamma(*found.T.reshape(3, *shape)), (misfit <= _MET).reshape(shape))


def _unknowns(parameters: Array) -> Array:
    """Return rows of (σ, ν, θ) as ln s, ln ν and a, where σ = s/cosh a and θ√ν = s·tanh a.

    Then s² is the variance, and each unknown moves mainly one quote, so that the search has no bent valley to follow.
    """
    sigma, nu, theta = parameters.T
    jumps = theta * np.sqrt(nu)
    return np.column_stack([np.log(np.hypot(sigma, jumps)), np.log(nu), np.arcsinh(jumps / sigma)])


def _parameters(unknowns: Array) -> Array:
    size, nu, tilt = np.exp(unknowns[:, 0]), np.exp(unknowns[:, 1]), unknowns[:, 2]
    return np.column_stack([size / np.cosh(tilt), nu, size * np.tanh(tilt) / np.sqrt(nu)])


def _solved(volatilities: Array, time: Array, first: Array) -> tuple[Array, Array]:
    """Return (σ, ν, θ) and the misfit for each row of three volatilities, by Newton's method.

    SciPy's solvers take one problem at a time, and a map has hundreds.
    """
    deviations = volatilities * np.sqrt(time)
    m, quoted = _options(deviations, _SIDES)
    worth = deviations * np.exp(-((deviations / 2 - m / deviations) ** 2) / 2) / np.sqrt(2 * np.pi)  # vega·volatility

    def misfits(unknowns: Array, cells: BoolArray) -> tuple[Array, Array]:
        sigma, nu, theta = _parameters(unknowns).T[..., None]
        value, by_sigma, by_nu, by_theta = price_and_gradient(
            VarianceGamma(sigma, nu, theta), _UNIT_MARKET, np.exp(m[cells]), time[cells], kind=_KINDS
        )
        tilt = unknowns[:, 2:]
        slopes = (
            sigma * by_sigma + theta * by_theta,
            nu * by_nu - theta / 2 * by_theta,
            sigma * (by_theta / (np.cosh(tilt) * np.sqrt(nu)) - np.tanh(tilt) * by_sigma),
        )
        return (value - quoted[cells]) / worth[cells], np.stack(slopes, axis=-1) / worth[cells, :, None]

    found, steps = _unknowns(first), np.zeros(first.shape)
    size, going = np.full(len(first), np.inf), np.ones(len(first), bool)
    for _ in range(_MOST_STEPS):
        left, slopes = misfits(found[going] + steps[going], going)
        has_a_price = np.isfinite(left).all(axis=1) & (np.abs(np.linalg.det(slopes)) > 0)
        cells = np.flatnonzero(going)[has_a_price]
        found[cells] += steps[cells]
        steps[going] /= 2  # which stands for those that have crossed the martingale edge
        step = -np.linalg.solve(slopes[has_a_price], left[has_a_price, :, None])[..., 0]
        steps[cells] = step / np.maximum(np.abs(step).max(axis=1, keepdims=True) / _LONGEST_STEP, 1)
        size[cells] = np.abs(left[has_a_price]).max(axis=1)
        going &= (size > _SETTLED) & (np.abs(found[:, 1:]) < _RUN_AWAY).all(axis=1) & (np.abs(steps) > 0).any(axis=1)
        if not going.any():
            break
    return _parameters(found), size


class NoModel(ValueError):
    """No Variance Gamma model gives some quotes. `advice` says which way to move them."""

    def __init__(self, wanted: Quotes, advice: str) -> None:
        given = ", ".join(f"{name} {brief(100 * float(value), 4)}%" for name, value in zip(NAMES, wanted, strict=True))
        super().__init__(f"no Variance Gamma model has the quotes {given}: {advice}")
        self.advice = advice


def model_of(
    at_the_money: NumbersLike,
    risk_reversal: NumbersLike,
    butterfly: NumbersLike,
    maturity: NumbersLike,
    start: VarianceGamma | None = None,
) -> VarianceGamma:
    """Return the model that gives the quotes, or raise `NoModel`."""
    quotes = Quotes(
        number("at_the_money", at_the_money, above=0),
        number("risk_reversal", risk_reversal),
        number("butterfly", butterfly),
    )
    maturity = number("maturity", maturity, above=0)
    common_shape(**quotes._asdict(), maturity=maturity)
    model, is_met = search_models(quotes, maturity, start)
    if is_met.all():
        return model
    level, skew, tails, time = (float(np.broadcast_to(one, is_met.shape)[~is_met][0]) for one in (*quotes, maturity))
    raise NoModel(Quotes(level, skew, tails), _advice(level, skew, tails, time))


def _advice(level: float, skew: float, tails: float, maturity: float) -> str:
    """Say which way to move, from trying some moves. A smile can bend neither too little nor too much for its skew."""
    moves = level * np.outer(_TRIED_BUTTERFLIES, (1, -1)).ravel()
    skews, butterflies = np.r_[skew + 0 * moves, skew * _TRIED_SKEWS], np.r_[tails + moves, tails + 0 * _TRIED_SKEWS]
    is_met = search_models(Quotes(level, skews, butterflies), maturity).is_met
    ways = [f"{'raise' if move > 0 else 'lower'} the butterfly" for move in moves[is_met[: moves.size]][:1]]
    if is_met[moves.size :].any():
        ways.append("take the risk reversal towards 0")
    return ", or ".join(ways) or "take the risk reversal and the butterfly both towards 0, or lower the volatility"
