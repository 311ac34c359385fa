"""Slips in a pricer's formula: another model, another forward, a factor on the prices, or the wrong kind.

Each has a free form, whose number is measured, and named forms, in which a usual mistake fixes that number.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, combinations, product

import numpy as np

from vgcore.arrays import Array, Numbers
from vgcore.auditing.hypotheses import Free, Hypothesis, Pricer, Slip, Words, adding
from vgcore.blackscholes import black_scholes_call
from vgcore.tuning.cases import Cases, parity_of
from vgcore.wording import brief, listed

COMMON, UNCOMMON, RARE = 3.0, 4.5, 6.0
_OMEGA = "ω = ln(1 − θν − σ²ν/2)/ν"
_DRIFT = f"make the drift r − q + ω, with {_OMEGA}"
_DISCOUNT = "discount by e^(−rT), once"
_WITH_RATE = f"put r in the drift, and {_DISCOUNT}"
_THE_RIGHT_WAY = "use 1 − iuθν + σ²νu²/2 in the characteristic function, and 1 − θν − σ²ν/2 in ω"
_BY_NAME = "pass the parameters by name, since libraries order them differently"
_SAME_INPUTS = "check that both sides have the same inputs, in the same units"
_SYMBOLS = {"sigma": "σ", "nu": "ν", "theta": "θ", "maturity": "T", "rate": "r"}

Formula = Callable[[Pricer], Numbers]


def _omega(p: Pricer, theta: float = 1.0, variance: float = 0.5) -> Array:
    """Return ω, or with other factors on its two terms, a misprint of it."""
    return np.log1p(-p["nu"] * (theta * p["theta"] + variance * p["sigma"] ** 2)) / p["nu"]


def _off_by(logs: Numbers, cases: Cases) -> str:
    """Say how high or low something is, given the log of its ratio to the right value."""
    logs = np.broadcast_to(logs, cases.exact.shape)
    row = np.argmax(np.abs(logs))
    ratio, at = float(np.exp(logs[row])), f" at T = {brief(cases.maturity[row])}" * bool(np.ptp(logs) > 1e-9)
    size = f"{brief(100 * abs(ratio - 1))}% {'high' if ratio > 1 else 'low'}"
    return (size if 0.5 < ratio < 2 else f"{brief(ratio, 4)} times the right size") + at


# The forward. Each slip is given by the log of the ratio that it puts on the forward.


def _forward(name: str, rarity: float, log_ratio: Callable[[Pricer, Array], Numbers], fault: str, cure: str) -> Slip:
    def words(values: Array, cases: Cases) -> Words:
        return Words(f"your forward is {_off_by(log_ratio(Pricer(cases.inputs), values), cases)}", fault, cure)

    return Slip(name, lambda p, values: p.with_inputs(spot=p["spot"] * np.exp(log_ratio(p, values))), words, rarity)


def _drift(name: str, rarity: float, excess: Formula, fault: str, cure: str = _DRIFT) -> Slip:
    return _forward(name, rarity, lambda p, _: excess(p) * p["maturity"], fault, cure)


def _for_omega(name: str, rarity: float, stand_in: Formula, fault: str, cure: str = _DRIFT) -> Slip:
    return _drift(name, rarity, lambda p: stand_in(p) - _omega(p), fault, cure)


DRIFTS = (
    _for_omega("no_omega", COMMON - 1, lambda p: 0.0, "the martingale correction ω is left out"),
    _for_omega("omega_sign", COMMON, lambda p: -_omega(p), "the martingale correction ω has the wrong sign"),
    _for_omega("normal_drift", COMMON, lambda p: -(p["sigma"] ** 2) / 2, "the drift has Black-Scholes's −σ²/2 for ω"),
    _for_omega("theta_sign", UNCOMMON, lambda p: _omega(p, theta=-1), "θ has the wrong sign in ω", _THE_RIGHT_WAY),
    _drift("no_dividend", COMMON, lambda p: p["dividend"], "the dividend yield is left out"),
    _drift(
        "wrong_drift", COMMON, lambda p: -(p["sigma"] ** 2) / 2, "the drift has an extra −σ²/2, which ω already holds"
    ),
    _drift("wrong_drift", UNCOMMON, lambda p: -p["rate"], "the rate is missing from the drift"),
    _drift("wrong_drift", RARE, lambda p: 2 * p["dividend"], "the dividend yield has the wrong sign"),
    _drift("wrong_drift", RARE, lambda p: p["rate"] - p["dividend"], "r − q is counted twice"),
    _for_omega("wrong_drift", RARE, lambda p: 2 * _omega(p), "ω is counted twice"),
    _for_omega("wrong_drift", RARE, lambda p: _omega(p) / p["maturity"], "ω is not multiplied by T"),
    _for_omega("wrong_drift", RARE, lambda p: _omega(p) * p["nu"], "ω is not divided by ν"),
    _for_omega("wrong_drift", RARE, lambda p: _omega(p, variance=1), "ω has σ² for σ²/2"),
    _for_omega("wrong_drift", RARE, lambda p: _omega(p, variance=-0.5), "σ²ν/2 has the wrong sign in ω"),
    _for_omega("wrong_drift", RARE, lambda p: _omega(p, theta=0), "θ is missing from ω"),
    _for_omega("wrong_drift", RARE, lambda p: -p["theta"] - p["sigma"] ** 2 / 2, "the drift has −θ − σ²/2 for ω"),
)


def free_forward(value: float, power: int) -> Slip:
    """Return the slip that puts e^(value·T^power) on the forward."""
    fault = "no usual slip gives that amount" if power else "as from another spot, or a dividend in cash"
    slip = _forward("wrong_drift", COMMON, lambda p, values: values[0] * p["maturity"] ** power, fault, _DRIFT)
    return slip._replace(free=(Free(value, 6 * abs(value) + 1e-3),))


# A factor on all prices.


def _factor(name: str, rarity: float, log: Callable[[Pricer, Array], Numbers], which: str, fault: str) -> Slip:
    def words(values: Array, cases: Cases) -> Words:
        size = _off_by(log(Pricer(cases.inputs), values), cases)
        prices = "price is" if cases.exact.size == 1 else "prices are"
        throughout = " throughout" * (cases.exact.size > 1 and " at " not in size)
        return Words(f"your {prices} {size}{throughout}{f', which is {which}' * bool(which)}", fault, _DISCOUNT)

    return Slip(name, lambda p, values: replace(p, factor=p.factor * np.exp(log(p, values))), words, rarity)


def _discount(name: str, rarity: float, excess: Formula, which: str, fault: str) -> Slip:
    return _factor(name, rarity, lambda p, _: excess(p) * p["maturity"], which, fault)


FACTORS = (
    _discount("undiscounted", COMMON, lambda p: p["rate"], "e^(rT)", "the payoff is not discounted"),
    _discount("wrong_discount", COMMON, lambda p: p["dividend"], "e^(qT)", "you discount at r − q"),
    _discount("wrong_discount", UNCOMMON, lambda p: -p["rate"], "e^(−rT)", "you discount twice"),
    _discount("wrong_discount", RARE, lambda p: 2 * p["rate"], "e^(2rT)", "the discount has the wrong sign"),
    _discount("wrong_discount", RARE, lambda p: -p["dividend"], "e^(−qT)", "you discount at r + q"),
    _discount("wrong_discount", RARE, lambda p: p["rate"] - p["dividend"], "e^(rT − qT)", "you discount at q"),
    _discount("wrong_discount", RARE, lambda p: p["rate"] * (1 - 1 / p["maturity"]), "", "the discount lacks its T"),
    _discount("wrong_discount", RARE, lambda p: p["rate"] - np.log1p(p["rate"]), "", "you compound yearly"),
    *(
        _factor("wrong_discount", RARE, lambda p, _, ratio=ratio: np.log(ratio), "", fault)  # type: ignore[misc]
        for ratio, fault in (
            (0.5, "the integral over half the line has 1/(2π) for 1/π"),
            (2.0, "the integral over the whole line has 1/π for 1/(2π)"),
            (np.pi, "the 1/π before the integral is missing"),
            (3.0, "Simpson's weights lack their 1/3"),
        )
    ),
)


def free_factor(value: float, power: int) -> Slip:
    """Return the slip that multiplies the prices by e^(value·T^power)."""
    fault = "no usual slip gives that factor"
    slip = _factor("wrong_discount", COMMON, lambda p, values: values[0] * p["maturity"] ** power, "", fault)
    return slip._replace(free=(Free(value, 6 * abs(value) + 1e-3),))


# The model's parameters, the maturity and the rate.


def _inputs(
    name: str, rarity: float, inputs: Callable[[Pricer, Array], dict[str, Numbers]], fault: str, cure: str
) -> Slip:
    def words(values: Array, cases: Cases) -> Words:
        parts = []
        for key, new in inputs(Pricer(cases.inputs), values).items():
            old, new = cases.row(key), np.broadcast_to(new, cases.exact.shape)
            if np.ptp(new) < 1e-9:
                parts.append(f"{_SYMBOLS[key]} = {brief(new[0], 4)}")
            elif np.ptp(ratio := new / old) < 1e-9:
                parts.append(f"every {_SYMBOLS[key]} times {brief(ratio[0], 5)}")
        prices = "this is the exact price" if cases.exact.size == 1 else "these are the exact prices"
        return Words(f"{prices} for {listed(parts) or 'other inputs'}", fault, cure)

    return Slip(name, lambda p, values: p.with_inputs(**inputs(p, values)), words, rarity)


def _other(
    rarity: float, inputs: Callable[[Pricer], dict[str, Numbers]], fault: str, cure: str, name: str = ""
) -> Slip:
    return _inputs(name or "other_parameters", rarity, lambda p, _: inputs(p), fault, cure)


def _swap(name: str, rarity: float, **order: str) -> Slip:
    fault = f"{listed([_SYMBOLS[key] for key in order])} are {'swapped' if len(order) == 2 else 'in another order'}"
    return _other(rarity, lambda p: {key: p[source] for key, source in order.items()}, fault, _BY_NAME, name)


def _day_count(days: float, theirs: float) -> Slip:
    fault = f"your year has {theirs:g} days, where these maturities have {days:g}"
    return _other(RARE, lambda p: {"maturity": p["maturity"] * days / theirs}, fault, "use one day count on both sides")


_MIRROR = _other(COMMON, lambda p: {"theta": -p["theta"]}, "θ has the wrong sign", _THE_RIGHT_WAY, "theta_sign")
MODELS = (
    _MIRROR,
    _swap("swapped_parameters", COMMON, sigma="nu", nu="sigma"),
    _swap("swapped_parameters", RARE, nu="theta", theta="nu"),
    _swap("swapped_parameters", RARE, sigma="theta", theta="sigma"),
    _other(UNCOMMON, lambda p: {"sigma": p["sigma"] ** 2}, "σ² stands where σ should", "square σ only once"),
    _other(UNCOMMON, lambda p: {"sigma": np.sqrt(p["sigma"])}, "σ stands where σ² should", _THE_RIGHT_WAY),
    _other(RARE, lambda p: {"sigma": p["sigma"] * np.sqrt(2)}, "σ² lacks its ½", _THE_RIGHT_WAY),
    _other(RARE, lambda p: {"nu": 1 / p["nu"]}, "1/ν stands for ν", "give the clock the shape T/ν and the scale ν"),
    _other(RARE, lambda p: {"theta": 0 * p["theta"]}, "θ is left out", _THE_RIGHT_WAY),
    _other(UNCOMMON, lambda p: {"rate": 0 * p["rate"]}, "the rate is left out", _WITH_RATE, "undiscounted"),
    *(_day_count(*days) for days in ((365, 360), (365, 252), (252, 365), (360, 365), (365, 365.25))),
)  # fmt: skip


def free_inputs(starts: dict[str, float]) -> Slip:
    """Return the slip that changes some inputs: θ and r by a shift, and σ, ν and T by the log of a factor."""

    def inputs(p: Pricer, values: Array) -> dict[str, Numbers]:
        moves = zip(starts, values, strict=True)
        return {key: p[key] + move if key in ("theta", "rate") else p[key] * np.exp(move) for key, move in moves}

    name = "wrong_drift" if "rate" in starts else "other_parameters"
    slip = _inputs(name, UNCOMMON, inputs, "no usual slip gives such values", _SAME_INPUTS)
    return slip._replace(free=tuple(Free(start, min(6 * abs(start), 1) + 0.05) for start in starts.values()))


def _keeping_omega(slip: Slip) -> Slip:
    """Return a slip of the model as it acts on the characteristic function alone, while ω stays right."""

    def change(p: Pricer, values: Array) -> Pricer:
        new = slip.change(p, values)
        return new.with_inputs(spot=p["spot"] * np.exp((_omega(p) - _omega(new)) * p["maturity"]))

    def words(values: Array, cases: Cases) -> Words:
        assert slip.words
        own = slip.words(values, cases)
        return own._replace(
            measured=f"{own.measured} with the right ω", fault=f"{own.fault} in the characteristic function"
        )

    return slip._replace(change=change, words=words, rarity=slip.rarity + 1)


# Another model altogether, and the other kind.


def black_scholes(rarity: float, volatility: Callable[[Cases, Array], Array], which: str) -> Slip:
    """Return the slip of pricing by Black-Scholes, with a volatility that `which` names."""

    def error(cases: Cases, values: Array) -> Array:
        deviation = volatility(cases, values) * np.sqrt(np.maximum(cases.maturity, 1e-300))
        return np.asarray(cases.unit * black_scholes_call(cases.option.m, deviation) - cases.calls)

    def words(values: Array, cases: Cases) -> Words:
        own = volatility(cases, values)
        at = f"a volatility of {brief(own[0], 4)}{which and ', which is '}{which}" if not np.ptp(own) else which
        cure = "use the Variance Gamma characteristic function, and check that ν and θ reach it"
        return Words(f"these are Black-Scholes prices at {at}", "the model has no jumps", cure)

    return Slip("black_scholes", adding(error), words, rarity)


def free_volatility(value: float) -> Slip:
    """Return the slip of pricing by Black-Scholes at any one volatility."""
    slip = black_scholes(COMMON, lambda cases, values: np.full(cases.exact.size, np.exp(values[0])), "")
    return slip._replace(free=(Free(np.log(value), 1.0),))


NORMAL_MODELS = (
    black_scholes(COMMON, lambda cases, _: cases.row("sigma"), "σ"),
    black_scholes(UNCOMMON, lambda cases, _: np.sqrt(cases.model.moments(1.0).variance), "√(σ² + θ²ν)"),
)


def _swap_words(_: Array, cases: Cases) -> Words:
    puts = cases.is_put
    fault = (
        "puts stand for calls" if not puts.any() else "calls stand for puts" if puts.all() else "the kinds are swapped"
    )
    cure = "convert by call − put = S·e^(−qT) − K·e^(−rT)"
    return Words("the error is just the gap between a call and a put", fault, cure)


OTHER_KIND = Slip("other_kind", lambda p, _: replace(p, computes="other"), _swap_words, COMMON)


def wrong_parity(name: str, fault: str) -> Slip:
    """Return the slip of getting puts from calls by a parity that has 0 for the rate or for the dividend."""

    def change(p: Pricer, _: Array) -> Pricer:
        gap = parity_of(p.inputs) - parity_of(p.with_inputs(**{name: 0.0}).inputs)
        return replace(p, shift=p.shift + gap)

    words = Words("your puts are off by a term of the parity", fault, "use put = call − S·e^(−qT) + K·e^(−rT)")
    return Slip("wrong_parity", change, lambda *_: words, UNCOMMON)


def by_parity(hypothesis: Hypothesis, cases: Cases) -> Iterator[Hypothesis]:
    """Yield a hypothesis, and its variants that compute one kind and get the other by a right parity."""
    yield hypothesis
    for kind, is_needed in (("call", cases.is_put.any()), ("put", not cases.is_put.all())):
        if is_needed and OTHER_KIND not in hypothesis:
            yield *hypothesis, Slip("", lambda p, _, kind=kind: replace(p, computes=kind), None, 0.7)  # type: ignore[misc]


def named_hypotheses(cases: Cases) -> list[Hypothesis]:
    """Return every named slip, alone and paired with one of another sort."""
    models = (*MODELS, *map(_keeping_omega, (_MIRROR, *MODELS[4:7])), *NORMAL_MODELS)
    sorts = models, DRIFTS, FACTORS, (OTHER_KIND,)
    pairs = chain.from_iterable(product(*two) for two in combinations(sorts, 2))
    usual = (pair for pair in pairs if pair[0].rarity + pair[1].rarity <= COMMON + RARE)
    alone = [(slip,) for sort in sorts for slip in sort]
    if cases.is_put.all():
        alone.append((wrong_parity("rate", "the strike is not discounted there"),))
        alone.append((wrong_parity("dividend", "the dividend yield is left out there"),))
    return [variant for hypothesis in (*alone, *usual) for variant in by_parity(hypothesis, cases)]
