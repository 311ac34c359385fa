"""Slips in a pricer's formulas, which have nothing to tune. Each is the exact price of some other option."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from vgcore.arrays import Array, Numbers
from vgcore.auditing.evidence import Slip
from vgcore.blackscholes import black_scholes_call
from vgcore.kinds import is_put
from vgcore.market import Market, log_moneyness, price_unit
from vgcore.model import VarianceGamma
from vgcore.pricing import price
from vgcore.tuning.cases import Cases

_OMEGA = "ω = ln(1 − θν − σ²ν/2)/ν"
_THE_RIGHT_WAY = "The characteristic function has 1 − iuθν + σ²νu²/2, and ω has 1 − θν − σ²ν/2"
_LARGEST_EXPONENT = 300.0


def plain_slips(cases: Cases) -> Iterator[Slip]:
    """The slips, the commonest first. One name may stand for a few that give different numbers."""
    fault, cure = "the martingale correction ω is left out", f"Add {_OMEGA} to the drift r − q"
    yield from _with_drift("no_omega", fault, cure, 1, lambda model: 0.0)
    fault, cure = "the martingale correction ω has the wrong sign", f"The drift is r − q + ω, with {_OMEGA}"
    yield from _with_drift("omega_sign", fault, cure, 1, lambda model: -model.omega)
    fault, cure = "the drift has Black-Scholes's −σ²/2 in place of ω", f"Put {_OMEGA} there"
    yield from _with_drift("normal_drift", fault, cure, 1, lambda model: -(model.sigma**2) / 2)
    yield Slip(
        "theta_sign",
        "θ has the wrong sign",
        f"Change it. {_THE_RIGHT_WAY}",
        lambda cases: _drifting(cases, -1, lambda model: _mirrored(model).omega),
    )
    cure = f"Use one θ in both places. {_THE_RIGHT_WAY}"
    yield from _with_drift("theta_sign", "θ has the wrong sign in ω", cure, 1, lambda model: _mirrored(model).omega)
    fault = "θ has the wrong sign in the characteristic function"
    yield from _with_drift("theta_sign", fault, cure, -1, lambda model: model.omega)
    yield Slip("undiscounted", "the payoff is not discounted", "Multiply by e^(−rT)", _undiscounted)
    yield Slip("undiscounted", "the rate is left out", "Put r into the drift, and multiply by e^(−rT)", _without_rate)
    yield Slip("no_dividend", "the dividend yield is left out", "The drift is r − q + ω", _without_dividend)
    puts = np.atleast_1d(is_put(cases.kind))
    swap = (
        "puts stand for calls" if not puts.any() else "calls stand for puts" if puts.all() else "the kinds are swapped"
    )
    yield Slip("other_kind", swap, "Convert by parity: call − put = S·e^(−qT) − K·e^(−rT)", _other_kind)
    cure = "Use the Variance Gamma characteristic function, and check that ν and θ reach it"
    yield Slip("black_scholes", "the model is plain Black-Scholes with volatility σ", cure, partial(_normal, jumps=0))
    fault = "the model is plain Black-Scholes with the same variance, σ² + θ²ν"
    yield Slip("black_scholes", fault, cure, partial(_normal, jumps=1))
    cure = "Pass the parameters by name, since libraries order them differently"
    yield Slip("swapped_parameters", "σ and ν are swapped", cure, _swapped)


Drift = Callable[[VarianceGamma], Numbers]


def _with_drift(name: str, fault: str, cure: str, sign: int, drift: Drift) -> Iterator[Slip]:
    """A wrong drift breaks parity. So the price also depends on whether the pricer integrates a call or a put."""
    yield Slip(name, fault, cure, partial(_drifting, sign=sign, drift=drift))
    for kind in ("call", "put"):
        yield Slip(name, fault, cure, partial(_drifting_by_parity, kind=kind, sign=sign, drift=drift))


def _mirrored(model: VarianceGamma) -> VarianceGamma:
    return VarianceGamma(model.sigma, model.nu, -model.theta)


def _drifting(cases: Cases, sign: int, drift: Drift, kind: str | None = None) -> Array:
    """The prices with θ times `sign`, and with `drift` in place of ω, which comes to a change of the spot."""
    model = VarianceGamma(cases.model.sigma, cases.model.nu, sign * cases.model.theta)
    shift = (drift(cases.model) - model.omega) * cases.maturity
    known = np.abs(shift) < _LARGEST_EXPONENT
    market = Market(cases.market.spot * np.exp(np.where(known, shift, 0.0)), cases.market.rate, cases.market.dividend)
    return np.where(known, price(model, market, cases.strike, cases.maturity, kind=kind or cases.kind).price, np.nan)


def _drifting_by_parity(cases: Cases, kind: str, sign: int, drift: Drift) -> Array:
    return _drifting(cases, sign, drift, kind) + (is_put(kind) - np.asarray(is_put(cases.kind), float)) * parity(cases)


def parity(cases: Cases) -> Array:
    """The call less the put."""
    return np.asarray(
        price_unit(cases.market, cases.maturity) - cases.strike * np.exp(-cases.market.rate * cases.maturity)
    )


def _undiscounted(cases: Cases) -> Array:
    return cases.exact * np.exp(cases.market.rate * cases.maturity)


def _in_market(cases: Cases, market: Market) -> Array:
    return np.asarray(price(cases.model, market, cases.strike, cases.maturity, kind=cases.kind).price)


def _without_rate(cases: Cases) -> Array:
    return _in_market(cases, Market(cases.market.spot, 0.0, cases.market.dividend))


def _without_dividend(cases: Cases) -> Array:
    return _in_market(cases, Market(cases.market.spot, cases.market.rate))


def _swapped(cases: Cases) -> Array:
    sigma, nu = cases.inputs[:2]
    return cases.with_inputs(sigma=nu, nu=sigma).exact


def _other_kind(cases: Cases) -> Array:
    return cases.exact + np.where(is_put(cases.kind), 1, -1) * parity(cases)


def _normal(cases: Cases, jumps: int) -> Array:
    sigma, nu, theta = cases.inputs[:3]
    deviation = np.sqrt((sigma**2 + jumps * theta**2 * nu) * np.maximum(cases.maturity, 1e-300))
    call = black_scholes_call(log_moneyness(cases.market, cases.strike, cases.maturity), deviation)
    return price_unit(cases.market, cases.maturity) * call - is_put(cases.kind) * parity(cases)
