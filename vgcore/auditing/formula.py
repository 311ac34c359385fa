"""Slips in a pricer's formula: another forward, a factor on the prices, other inputs, another model, or the other kind.

In a named slip a usual mistake fixes the numbers, and catalogue.py lists those. In a free one they are measured.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from vgcore.auditing.slip import COMMON, REMEMBERED, TINY, UNCOMMON, AddedError, Free, Hypothesis, Pricer, Slip, Words
from vgcore.cases import Cases, Inputs
from vgcore.models.base import POSITIVE, Levy, Parameter
from vgcore.models.option import is_variance_gamma
from vgcore.models.volatility import black_scholes_call
from vgcore.numerics.arrays import Array, Numbers
from vgcore.wording import brief, listed

RIGHT_DRIFT = "make the drift r − q + ω, with ω = ln(1 − θν − σ²ν/2)/ν"
_ANY_DRIFT = "choose the drift so that the mean of S_T is S·e^((r − q)T)"
RIGHT_DISCOUNT = "discount by e^(−rT), once"
_TERMS = {"maturity": Parameter("T", domain=POSITIVE), "rate": Parameter("r")}
# A free number could have been up to so many times its size. The least widths serve numbers near 0.
SPREAD, _LEAST_LOG_WIDTH, _LEAST_INPUT_WIDTH = 6, 1e-3, 0.05
_ALIKE = 1e-9  # numbers that differ by less are said as one
_BY_PARITY = 0.7  # the rarity of getting one kind from the other, as half of all pricers do

Formula = Callable[[Inputs], Numbers]


@lru_cache(maxsize=REMEMBERED)
def omega(p: Inputs) -> Numbers:
    """Return a Lévy model's ω."""
    model = p.model
    assert isinstance(model, Levy)
    return model.omega


def declaration(name: str, inputs: Inputs) -> Parameter:
    """Return what is declared of an input that a slip may change."""
    return (_TERMS | inputs.declared)[name]


@dataclass(frozen=True)
class _Ratio(Slip):
    """A slip that multiplies something by e^`log`. If it has a free number, that scales the log."""

    log: Formula
    fault: str

    def log_ratio(self, inputs: Inputs) -> Numbers:
        return self.values[0] * self.log(inputs) if self.free else self.log(inputs)

    def off_by(self, cases: Cases, digits: int = 3) -> str:
        """Say how high or low the thing is, where it is furthest off."""
        logs = np.broadcast_to(self.log_ratio(cases.inputs), cases.exact.shape)
        row = np.argmax(np.abs(logs))
        ratio = float(np.exp(logs[row]))
        share = f"{brief(100 * abs(ratio - 1), digits)}% {'high' if ratio > 1 else 'low'}"
        size = share if 1 / 2 < ratio < 2 else f"{brief(ratio, digits + 1)} times the right size"
        return f"{size} at T = {brief(cases.maturity[row])}" if np.ptp(logs) > _ALIKE else size


@dataclass(frozen=True)
class Forward(_Ratio):
    """The forward is wrong."""

    cure: str = RIGHT_DRIFT

    def change(self, pricer: Pricer) -> Pricer:
        return pricer.with_inputs(spot=pricer.inputs.spot * np.exp(self.log_ratio(pricer.inputs)))

    def words(self, cases: Cases) -> Words:
        cure = _ANY_DRIFT if "ω" in self.cure and not is_variance_gamma(cases.model) else self.cure
        return Words(f"your forward is {self.off_by(cases)}", self.fault, cure)

    def measurement(self, cases: Cases) -> str:
        return f"your forward is about {self.off_by(cases, 2)}" if self.free else ""


@dataclass(frozen=True)
class Factor(_Ratio):
    """All prices are multiplied by a factor, whose `formula` may be known."""

    formula: str = ""
    cure: str = RIGHT_DISCOUNT

    def change(self, pricer: Pricer) -> Pricer:
        return pricer._replace(factor=pricer.factor * np.exp(self.log_ratio(pricer.inputs)))

    def words(self, cases: Cases) -> Words:
        size = self.off_by(cases)
        if cases.exact.size == 1:
            measured = f"your price is {size}"
        else:
            measured = f"your prices are {size}" if " at " in size else f"your prices are {size} throughout"
        return Words(f"{measured}, which is {self.formula}" if self.formula else measured, self.fault, self.cure)

    def measurement(self, cases: Cases) -> str:
        return f"your discount factor is about {self.off_by(cases, 2)}" if self.free else ""


def free_forward(value: float, power: int = 1) -> Slip:
    """Return the slip that puts e^(value·T^power) on the forward."""
    fault = "no usual slip gives that amount" if power else "as from another spot, or a dividend in cash"
    free = Free(value, SPREAD * abs(value) + _LEAST_LOG_WIDTH)
    return Forward("wrong_drift", COMMON, (free,), lambda p: p.maturity**power, fault)


def free_factor(value: float, power: int = 1) -> Slip:
    """Return the slip that multiplies the prices by e^(value·T^power)."""
    free = Free(value, SPREAD * abs(value) + _LEAST_LOG_WIDTH)
    fault, cure = "no usual slip gives that factor", "look for what multiplies the price, such as a discount or a unit"
    return Factor("wrong_discount", COMMON, (free,), lambda p: p.maturity**power, fault, cure=cure)


@dataclass(frozen=True)
class OtherInputs(Slip):
    """Other inputs are priced. If it `keeps_omega`, only the characteristic function has them."""

    replaced: Callable[..., dict[str, Numbers]]  # takes the inputs, and then the free values
    fault: str
    cure: str
    keeps_omega: bool = False

    def change(self, pricer: Pricer) -> Pricer:
        old = pricer.inputs
        new = pricer.with_inputs(**self.replaced(old, *self.values))
        if self.keeps_omega:
            return new.with_inputs(spot=old.spot * np.exp((omega(old) - omega(new.inputs)) * old.maturity))
        return new

    def measurement(self, cases: Cases) -> str:
        if not self.free or "rate" in self.replaced(cases.inputs, *self.values):
            return ""
        ratio = _variance(self.change(Pricer(cases.inputs)).inputs)[0] / _variance(cases.inputs)[0]
        return f"your variance is about {brief(ratio)} times the right one, as with {self._values(cases, 2)}"

    def _values(self, cases: Cases, digits: int) -> str:
        parts = []
        for key, values in self.replaced(cases.inputs, *self.values).items():
            symbol = declaration(key, cases.inputs).symbol
            if np.ptp(new := np.broadcast_to(values, cases.exact.shape)) < _ALIKE:
                parts.append(f"{symbol} = {brief(new[0], digits)}")
            elif np.ptp(ratio := new / cases.row(key)) < _ALIKE:
                parts.append(f"every {symbol} times {brief(ratio[0], digits + 1)}")
        return listed(parts) or "other inputs"

    def words(self, cases: Cases) -> Words:
        prices = "this is the exact price" if cases.exact.size == 1 else "these are the exact prices"
        measured = f"{prices} for {self._values(cases, 4)}"
        if self.keeps_omega:
            return Words(f"{measured} with the right ω", f"{self.fault} in the characteristic function", self.cure)
        return Words(measured, self.fault, self.cure)


def _variance(p: Inputs) -> Array:
    return np.asarray(p.model.cumulants(p.maturity).variance)


def free_inputs(starts: dict[str, float]) -> Slip:
    """Return the slip that changes some inputs: those with a sign by a shift, and the others by the log of a factor."""

    def replaced(p: Inputs, *values: float) -> dict[str, Numbers]:
        moves = ((key, p.row(key), move) for key, move in zip(starts, values, strict=True))
        return {key: old + move if declaration(key, p).is_signed else old * np.exp(move) for key, old, move in moves}

    name = "wrong_drift" if "rate" in starts else "other_parameters"
    free = tuple(Free(start, min(SPREAD * abs(start), 1) + _LEAST_INPUT_WIDTH) for start in starts.values())
    cure = "check that both sides have the same inputs, in the same units"
    return OtherInputs(name, UNCOMMON, free, replaced, "no usual slip gives such values", cure)


@dataclass(frozen=True)
class NoJumps(AddedError):
    """The model is Black-Scholes, at the `volatility` that `formula` names. A free number is its log instead."""

    volatility: Callable[[Cases], Numbers] = lambda cases: 1.0
    formula: str = ""

    def _volatility(self, cases: Cases) -> Array:
        return np.full(cases.exact.size, np.exp(self.values[0]) if self.free else self.volatility(cases))

    def error(self, cases: Cases) -> Array:
        deviation = self._volatility(cases) * np.sqrt(np.maximum(cases.maturity, TINY))
        return np.asarray(cases.unit * black_scholes_call(cases.option.m, deviation) - cases.calls)

    def words(self, cases: Cases) -> Words:
        own = self._volatility(cases)
        parts = [self.formula] if np.ptp(own) else [f"a volatility of {brief(own[0], 4)}", self.formula]
        measured = f"these are Black-Scholes prices at {', which is '.join(filter(None, parts))}"
        others = listed([one.symbol for one in cases.inputs.declared.values()][1:])
        cure = f"use the {cases.model.label} characteristic function, and check that {others} reach it"
        return Words(measured, f"the model has {'no jumps' if isinstance(cases.model, Levy) else 'one variance'}", cure)


def free_volatility(value: float) -> Slip:
    """Return the slip of pricing by Black-Scholes at any one volatility."""
    return NoJumps("black_scholes", COMMON, (Free(np.log(value), width=1.0),))


@dataclass(frozen=True)
class ComputedKind(Slip):
    """The pricer computes the "other" kind. Or it computes each "call" or "put", and the rest rightly by parity."""

    kind: str

    @property
    def is_told(self) -> bool:
        return self.kind == "other"

    def change(self, pricer: Pricer) -> Pricer:
        return pricer._replace(computes=self.kind)

    def words(self, cases: Cases) -> Words:
        swaps = {(False, False): "puts stand for calls", (True, True): "calls stand for puts"}
        fault = swaps.get((bool(cases.is_put.any()), bool(cases.is_put.all())), "the kinds are swapped")
        cure = "convert by call − put = S·e^(−qT) − K·e^(−rT)"
        return Words("the error is just the gap between a call and a put", fault, cure)


def by_parity(hypothesis: Hypothesis, cases: Cases) -> Iterator[Hypothesis]:
    """Yield a hypothesis, and its variants that compute one kind and get the other by a right parity."""
    yield hypothesis
    for kind, is_needed in (("call", cases.is_put.any()), ("put", not cases.is_put.all())):
        if is_needed and not any(isinstance(slip, ComputedKind) for slip in hypothesis):
            yield *hypothesis, ComputedKind("", _BY_PARITY, (), kind)


@dataclass(frozen=True)
class WrongParity(Slip):
    """Puts come from calls by a parity that has 0 for one input."""

    lacking: str
    fault: str

    def change(self, pricer: Pricer) -> Pricer:
        gap = pricer.inputs.parity - pricer.inputs.changed(**{self.lacking: 0.0}).parity
        return pricer._replace(shift=pricer.shift + gap)

    def words(self, cases: Cases) -> Words:
        cure = "use put = call − S·e^(−qT) + K·e^(−rT)"
        return Words("your puts are off by a term of the parity", self.fault, cure)
