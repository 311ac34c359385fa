"""The one call that prices an option by any method."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vgcore.arrays import BoolArray, Counts, Element, Flags, IntArray, Numbers, NumbersLike, Shape
from vgcore.market import KINDS, Market, log_moneyness, price_unit
from vgcore.methods import Method, Reference
from vgcore.model import VarianceGamma, q_deficit
from vgcore.option import Option
from vgcore.status import Status
from vgcore.validation import choice, common_shape, number

REFERENCE = Reference()


@dataclass(frozen=True)
class Result:
    """A method's raw price, and its `Status` (an integer array when the price is an array)."""

    price: Numbers
    status: Status | IntArray


class Request(NamedTuple):
    """Checked inputs in the formulas' units, with what it takes to convert an answer back."""

    option: Option
    shape: Shape
    unit: Numbers
    defined: BoolArray

    def _cells(self, value: Numbers | Counts | Flags, hole: Element) -> NDArray[Element]:
        """`value` in the request's shape, with `hole` where no martingale measure exists."""
        result = np.full(self.shape, hole)
        np.copyto(result, value, where=self.defined)
        return result

    def flags(self, value: Flags) -> bool | BoolArray:
        """Truth values in the request's shape."""
        result = self._cells(value, np.False_)
        return result if self.shape else bool(result)

    def money(self, value: Numbers) -> Numbers:
        """A value given in units of S·e^(−qT), in money."""
        result = self._cells(value * self.unit, np.float64(np.nan))
        return result if self.shape else float(result)

    def statuses(self, status: Counts) -> Status | IntArray:
        """A method's statuses in the request's shape."""
        result = self._cells(status, np.int64(Status.UNDEFINED))
        return result if self.shape else Status(int(result))


def prepare(
    model: VarianceGamma, market: Market, strike: NumbersLike, maturity: NumbersLike, kind: str, method: Method
) -> Request:
    """Check the inputs. Fields keep their own shapes, so that a method can see what its cells share."""
    choice("kind", kind, KINDS)
    if not isinstance(method, Method):
        raise ValueError(f"method must be a method's settings, such as CarrMadan(), got {method!r}")
    strike, maturity = number("strike", strike, above=0), number("maturity", maturity, above=0)
    shape = common_shape(**vars(model), **vars(market), **vars(method), strike=strike, maturity=maturity)
    # NumPy's scalars, unlike Python's, give infinities in place of exceptions.
    sigma, nu, theta, maturity = (np.asarray(value)[()] for value in (model.sigma, model.nu, model.theta, maturity))
    deficit = q_deficit(sigma, nu, theta, 1.0)
    defined = deficit < 1
    if not defined.all():
        # A harmless model stands in where there is none, and `Request` blanks its answer.
        theta, deficit = np.where(defined, theta, -0.5 * sigma * sigma), np.where(defined, deficit, 0.0)
    m = np.asarray(log_moneyness(market, strike, maturity))
    m = m.reshape((1,) * (len(shape) - m.ndim) + m.shape)
    option = Option(sigma, nu, theta, np.log1p(-deficit) / nu, maturity, m)
    return Request(option, shape, price_unit(market, maturity), defined)


@np.errstate(all="ignore")
def price(
    model: VarianceGamma,
    market: Market,
    strike: NumbersLike,
    maturity: NumbersLike,
    *,
    kind: str = "call",
    method: Method = REFERENCE,
) -> Result:
    """Price a European option. Every number broadcasts, the method's settings included.

    Parameters
    ----------
    model, market
        The model and the market.
    strike, maturity : float or array
        Both above 0. The maturity is in years.
    kind : {"call", "put"}
    method
        A method's settings. They are obeyed even into failure.

    Examples
    --------
    >>> result = price(VarianceGamma(1.0, 0.5, -1.0), Market(100.0), 90.0, 1.0)
    >>> round(result.price, 5), result.status.name
    (39.70539, 'OK')
    """
    request = prepare(model, market, strike, maturity, kind, method)
    if 0 in request.shape:
        return Result(request.money(0.0), request.statuses(0))
    value, status = method.evaluate(request.option, request.shape, put=kind == "put")
    return Result(request.money(value), request.statuses(status))
