"""`price`, which prices an option by any method."""

from dataclasses import dataclass
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from vgcore.kinds import KindLike, is_put
from vgcore.market import Market, check_market, log_moneyness, price_unit
from vgcore.methods import Method, Reference
from vgcore.methods.base import Answer, check_method
from vgcore.methods.monte_carlo import MonteCarlo
from vgcore.models.base import Model, check_any_model
from vgcore.models.black_scholes import BlackScholes
from vgcore.models.gamma_option import GammaOption
from vgcore.models.option import ModelOption, Option, is_variance_gamma
from vgcore.models.variance_gamma import VarianceGamma, omega_of, q_deficit
from vgcore.numerics.arrays import (
    Array,
    BoolArray,
    Counts,
    Element,
    Flags,
    IntArray,
    Numbers,
    NumbersLike,
    Shape,
    anywhere,
)
from vgcore.numerics.validation import common_shape, not_negative, number
from vgcore.status import Status

REFERENCE = Reference()
# A smaller σ is priced as this one. No price can tell them apart, and its square would leave the range of a float.
LEAST_SIGMA = 1e-50
# A shorter maturity above 0 is priced as this one. The saddle narrows with T/ν, so the path would end too soon.
LEAST_MATURITY = 1e-24


@dataclass(frozen=True)
class Result:
    """A method's raw price, and its `Status` (an integer array when the price is an array)."""

    price: Numbers
    status: Status | IntArray


@dataclass(frozen=True)
class SampledResult(Result):
    """A Monte Carlo price, with its standard error."""

    standard_error: Numbers


class Request(NamedTuple):
    """Checked inputs in the formulas' units, and the data needed to convert an answer back to money.

    A model that has no price and a maturity of 0 are replaced by harmless values, so that no method has to handle them.
    The conversions then put the right answers in those cells.
    """

    option: Option
    put: bool | BoolArray
    shape: Shape
    unit: Numbers
    undefined: Flags
    expired: Flags
    payoff: Numbers  # in money, where expired

    def widened_for(self, method: Method) -> "Request":
        """Return the request, broadcast against the method's arrays of settings."""
        shape = common_shape(options=np.empty(self.shape, bool), **check_method(method).settings)
        if shape == self.shape:
            return self
        return self._replace(shape=shape, option=self.option._replace(m=_with_axes(self.option.m, shape)))

    def answer(self, method: Method) -> Answer:
        """Price the options with a method."""
        if 0 in self.shape:
            return Answer(0.0, np.zeros(self.shape, int))
        answer = method.evaluate(self.option, self.shape, self.put)
        if np.isfinite(answer.value).all():
            return answer
        has_overflowed = (answer.status == int(Status.OK)) & ~np.isfinite(answer.value)
        return answer._replace(status=np.where(has_overflowed, int(Status.UNCONVERGED), answer.status))

    def money(self, value: Numbers, *, at_expiry: Numbers = 0.0) -> Numbers:
        """Convert a value from units of S·e^(−qT) to money. Expired options get `at_expiry`."""
        result = self._cells(value * self.unit, at_expiry, np.float64(np.nan))
        return result if self.shape else float(result)

    def price(self, value: Numbers) -> Numbers:
        """Convert a price from units of S·e^(−qT) to money. Expired options get their payoff."""
        return self.money(value, at_expiry=self.payoff)

    def statuses(self, status: Counts) -> Status | IntArray:
        """Return a method's statuses in the request's shape."""
        result = self._cells(status, int(Status.OK), np.int64(Status.UNDEFINED))
        return result if self.shape else Status(int(result))

    def flags(self, value: Flags) -> bool | BoolArray:
        """Return booleans in the request's shape, with False where an option has expired or has no price."""
        result = self._cells(value, False, np.False_)
        return result if self.shape else bool(result)

    def _cells(self, value: Numbers | Counts | Flags, at_expiry: Numbers, if_undefined: Element) -> NDArray[Element]:
        """Return `value` in the request's shape, with `if_undefined` where no martingale measure exists."""
        result = np.empty(self.shape, if_undefined.dtype)
        result[...] = value
        if anywhere(self.expired):
            np.copyto(result, at_expiry, where=self.expired)
        if anywhere(self.undefined):
            np.copyto(result, if_undefined, where=self.undefined)
        return result


def prepare(
    model: Model, market: Market, strike: NumbersLike, maturity: NumbersLike, kind: KindLike, method: Method
) -> Request:
    """Check the inputs and return a `Request`. Fields keep their shapes, so a method can see what its cells share."""
    given = check_any_model(model).parameters | vars(check_market(market))
    for name, setting in vars(check_takes(method, model)).items():
        given[f"{name} of the method" if name in given else name] = setting
    strike, maturity, put = number("strike", strike, above=0), not_negative("maturity", maturity), is_put(kind)
    shape = common_shape(**given | {"strike": strike, "maturity": maturity, "kind": put})
    maturity = np.asarray(maturity)[()]
    expired = maturity == 0
    payoff: Numbers = 0.0
    if anywhere(expired):
        payoff = np.maximum(np.where(put, strike - market.spot, market.spot - strike), 0.0)
        maturity = np.where(expired, model.nu if is_variance_gamma(model) else 1.0, maturity)[()]
    maturity = np.maximum(maturity, LEAST_MATURITY)
    m = _with_axes(log_moneyness(market, strike, maturity), shape)
    option, undefined = _of_gamma(model, maturity, m) if is_variance_gamma(model) else _of_any(model, maturity, m)
    return Request(option, put, shape, price_unit(market, maturity), undefined, expired, payoff)


def check_takes(method: Method, model: Model) -> Method:
    """Return `method`, or raise a `ValueError` if it cannot price under a model."""
    if not check_method(method).takes(model):
        raise ValueError(
            f"{type(method).__name__} needs the density of Variance Gamma, got the model {type(model).__name__}; "
            "use a method that needs only the generating function, such as Reference() or CarrMadan()"
        )
    return method


def _of_gamma(model: VarianceGamma, maturity: Array, m: Array) -> tuple[Option, Flags]:
    """Return the option, with a harmless θ where it has no price, and where that is."""
    # NumPy's scalars, unlike Python's, give infinities in place of exceptions.
    sigma, nu, theta = np.maximum(model.sigma, LEAST_SIGMA), np.asarray(model.nu)[()], np.asarray(model.theta)[()]
    deficit = q_deficit(sigma, nu, theta, 1.0)
    if anywhere(undefined := ~(deficit < 1)):
        theta, deficit = np.where(undefined, -0.5 * sigma * sigma, theta), np.where(undefined, 0.0, deficit)
    return GammaOption(sigma, nu, theta, omega_of(deficit, nu), maturity, m), undefined


def _of_any(model: Model, maturity: Array, m: Array) -> tuple[Option, Flags]:
    """Return the option, with the model of another cell where it has no price, and where that is."""
    option = ModelOption.of(model, maturity, m)
    undefined = np.broadcast_to(~(option.upper > 1), option.laws)
    if not undefined.any():
        return option, np.False_
    if undefined.all():
        return ModelOption.of(BlackScholes(1.0), maturity, m), undefined
    time, *values = (
        np.where(undefined, np.broadcast_to(one, undefined.shape)[~undefined][0], one)
        for one in (maturity, *model.parameters.values())
    )
    return ModelOption.of(model.unchecked(values), time, m), undefined


def _with_axes(m: Numbers, shape: Shape) -> Array:
    """Return m with as many axes as `shape`, so that a method can stack log-strikes along a new first axis."""
    m = np.asarray(m)
    return m.reshape((1,) * (len(shape) - m.ndim) + m.shape)


@overload
def price(
    model: Model,
    market: Market,
    strike: NumbersLike,
    maturity: NumbersLike,
    *,
    kind: KindLike = ...,
    method: MonteCarlo,
) -> SampledResult: ...
@overload
def price(
    model: Model,
    market: Market,
    strike: NumbersLike,
    maturity: NumbersLike,
    *,
    kind: KindLike = ...,
    method: Method = ...,
) -> Result: ...
@np.errstate(all="ignore")
def price(
    model: Model,
    market: Market,
    strike: NumbersLike,
    maturity: NumbersLike,
    *,
    kind: KindLike = "call",
    method: Method = REFERENCE,
) -> Result:
    """Price a European option. Every number broadcasts, the method's settings included.

    Parameters
    ----------
    model, market
        The model and the market.
    strike, maturity : float or array
        The strike is above 0. The maturity is in years, and at 0 the price is the intrinsic value.
    kind : str or array
        "call" or "put", or "c" or "p", in any letter case.
    method
        A method's settings. They are used as given, even where they make the method fail.

    Examples
    --------
    >>> result = price(VarianceGamma(1.0, 0.5, -1.0), Market(100.0), 90.0, 1.0)
    >>> round(result.price, 5), result.status.name
    (39.70539, 'OK')
    """
    request = prepare(model, market, strike, maturity, kind, method)
    answer = request.answer(method)
    prices, statuses = request.price(answer.value), request.statuses(answer.status)
    if method.is_random:
        return SampledResult(prices, statuses, request.money(answer.standard_error))
    return Result(prices, statuses)
