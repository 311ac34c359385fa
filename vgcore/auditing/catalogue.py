"""The usual mistakes in a formula. Each is one entry: its finding, its rarity, what it does, and its fault in words."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import chain, combinations, product

import numpy as np

from vgcore.auditing import formula
from vgcore.auditing.formula import RIGHT_DISCOUNT, RIGHT_DRIFT, Formula, OtherInputs, omega
from vgcore.auditing.hypotheses import rarity_of
from vgcore.auditing.slip import COMMON, RARE, UNCOMMON, Hypothesis, Slip
from vgcore.cases import Cases, Inputs
from vgcore.models import VarianceGamma
from vgcore.models.base import Levy, Parameter
from vgcore.models.option import is_variance_gamma
from vgcore.numerics.arrays import Numbers

_OF_GAMMA = VarianceGamma.declared()
_COMMONEST = COMMON - 1
_RAREST_PAIR = COMMON + RARE  # a rarer pair is not tried
_IN_ONE_PLACE = 1  # added to the rarity of a slip that is in the characteristic function, and not in ω
_RIGHT_SIGNS = "use 1 − iuθν + σ²νu²/2 in the characteristic function, and 1 − θν − σ²ν/2 in ω"


def _drift(name: str, rarity: float, excess: Formula, fault: str, cure: str = RIGHT_DRIFT) -> Slip:
    return formula.Forward(name, rarity, (), lambda p: excess(p) * p.maturity, fault, cure)


def _for_omega(name: str, rarity: float, stand_in: Formula, fault: str, cure: str = RIGHT_DRIFT) -> Slip:
    return _drift(name, rarity, lambda p: stand_in(p) - omega(p), fault, cure)


# The drift is r − q + ω, and a pricer may have a slip in each of those three terms.
_RIGHT_CARRY = "make the drift r − q + ω"
RATES = (
    _drift("wrong_drift", UNCOMMON, lambda p: -p.rate, "the rate is missing from the drift", "add r to the drift"),
    _drift("wrong_drift", RARE, lambda p: p.rate, "the drift has 2r for r", "count the rate once"),
    _drift("wrong_drift", RARE, lambda p: -2 * p.rate, "the rate has the wrong sign in the drift", _RIGHT_CARRY),
    _drift("wrong_drift", RARE, lambda p: p.rate - p.dividend, "r − q is counted twice", "count r − q once"),
)
DIVIDENDS = (
    _drift("no_dividend", COMMON, lambda p: p.dividend, "the dividend yield is left out", "take q off the drift"),
    _drift("wrong_drift", RARE, lambda p: 2 * p.dividend, "the dividend yield has the wrong sign", _RIGHT_CARRY),
    _drift("wrong_drift", RARE, lambda p: -p.dividend, "the dividend yield is counted twice", "take q off only once"),
)


def _misprinted_omega(theta: float = 1.0, variance: float = 0.5) -> Formula:
    """Return Variance Gamma's ω with other factors on its two terms."""
    return lambda p: np.log1p(-p.nu * (theta * p.theta + variance * p.sigma**2)) / p.nu


# Those of any Lévy model, those of one that has a σ, and those of Variance Gamma.
OMEGAS = (
    _for_omega("no_omega", _COMMONEST, lambda p: 0.0, "the martingale correction ω is left out"),
    _for_omega("omega_sign", COMMON, lambda p: -omega(p), "the martingale correction ω has the wrong sign"),
    _for_omega("wrong_drift", RARE, lambda p: 2 * omega(p), "ω is counted twice"),
    _for_omega("wrong_drift", RARE, lambda p: omega(p) / p.maturity, "ω is not multiplied by T"),
)
NORMAL_OMEGAS = (
    _for_omega("normal_drift", COMMON, lambda p: -(p.sigma**2) / 2, "the drift has Black-Scholes's −σ²/2 for ω"),
    _drift("wrong_drift", COMMON, lambda p: -(p.sigma**2) / 2, "the drift has an extra −σ²/2, which ω already holds"),
)
GAMMA_OMEGAS = (
    _for_omega("theta_sign", UNCOMMON, _misprinted_omega(theta=-1), "θ has the wrong sign in ω", _RIGHT_SIGNS),
    _for_omega("wrong_drift", RARE, lambda p: omega(p) * p.nu, "ω is not divided by ν"),
    _for_omega("wrong_drift", RARE, _misprinted_omega(variance=1), "ω has σ² for σ²/2"),
    _for_omega("wrong_drift", RARE, _misprinted_omega(variance=-0.5), "σ²ν/2 has the wrong sign in ω"),
    _for_omega("wrong_drift", RARE, _misprinted_omega(theta=0), "θ is missing from ω"),
    _for_omega("wrong_drift", RARE, lambda p: -p.theta - p.sigma**2 / 2, "the drift has −θ − σ²/2 for ω"),
)


def _discount(name: str, rarity: float, excess: Formula, factor: str, fault: str) -> Slip:
    return formula.Factor(name, rarity, (), lambda p: excess(p) * p.maturity, fault, factor)


def _times(ratio: float, fault: str, cure: str) -> Slip:
    return formula.Factor("wrong_discount", RARE, (), lambda p: np.log(ratio), fault, cure=cure)


FACTORS = (
    _discount("undiscounted", COMMON, lambda p: p.rate, "e^(rT)", "the payoff is not discounted"),
    _discount("wrong_discount", COMMON, lambda p: p.dividend, "e^(qT)", "you discount at r − q"),
    _discount("wrong_discount", UNCOMMON, lambda p: -p.rate, "e^(−rT)", "you discount twice"),
    _discount("wrong_discount", RARE, lambda p: 2 * p.rate, "e^(2rT)", "the discount has the wrong sign"),
    _discount("wrong_discount", RARE, lambda p: -p.dividend, "e^(−qT)", "you discount at r + q"),
    _discount("wrong_discount", RARE, lambda p: p.rate - p.dividend, "e^(rT − qT)", "you discount at q"),
    _discount("wrong_discount", RARE, lambda p: p.rate * (1 - 1 / p.maturity), "", "the discount lacks its T"),
    _discount("wrong_discount", RARE, lambda p: p.rate - np.log1p(p.rate), "", "you compound yearly"),
    _times(0.5, "the integral over half the line has 1/(2π) for 1/π", "divide by π, and not by 2π"),
    _times(2.0, "the integral over the whole line has 1/π for 1/(2π)", "divide by 2π"),
    _times(np.pi, "the 1/π before the integral is missing", "divide the sum by π"),
    _times(3.0, "Simpson's weights lack their 1/3", "divide the weights by 3"),
)


def _other(rarity: float, inputs: Callable[[Inputs], dict[str, Numbers]], fault: str, cure: str) -> OtherInputs:
    return OtherInputs("other_parameters", rarity, (), inputs, fault, cure)


def _swap(rarity: float, one: str, other: str, declared: Mapping[str, Parameter] = _OF_GAMMA) -> Slip:
    fault = f"{declared[one].symbol} and {declared[other].symbol} are swapped"
    cure = "pass the parameters by name, since libraries order them differently"
    swapped = _other(rarity, lambda p: {one: p.row(other), other: p.row(one)}, fault, cure)
    return replace(swapped, name="swapped_parameters")


def _day_count(days: float, theirs: float) -> Slip:
    fault = f"your year has {theirs:g} days, where these maturities have {days:g}"
    return _other(RARE, lambda p: {"maturity": p.maturity * days / theirs}, fault, "use one day count on both sides")


_MIRROR = OtherInputs("theta_sign", COMMON, (), lambda p: {"theta": -p.theta}, "θ has the wrong sign", _RIGHT_SIGNS)
_SIGMAS = (
    _other(UNCOMMON, lambda p: {"sigma": p.sigma**2}, "σ² stands where σ should", "square σ only once"),
    _other(UNCOMMON, lambda p: {"sigma": np.sqrt(p.sigma)}, "σ stands where σ² should", _RIGHT_SIGNS),
    _other(RARE, lambda p: {"sigma": p.sigma * np.sqrt(2)}, "σ² lacks its ½", _RIGHT_SIGNS),
)
_WITH_RATE = f"put r in the drift, and {RIGHT_DISCOUNT}"
GAMMA_MODELS = (
    _MIRROR,
    *(_swap(COMMON, "sigma", "nu"), _swap(RARE, "nu", "theta"), _swap(RARE, "sigma", "theta")),
    *_SIGMAS,
    _other(RARE, lambda p: {"nu": 1 / p.nu}, "1/ν stands for ν", "give the clock the shape T/ν and the scale ν"),
    _other(RARE, lambda p: {"theta": 0.0}, "θ is left out", _RIGHT_SIGNS),
    *(replace(slip, rarity=slip.rarity + _IN_ONE_PLACE, keeps_omega=True) for slip in (_MIRROR, *_SIGMAS)),
    formula.NoJumps("black_scholes", COMMON, (), lambda cases: cases.inputs.sigma, "σ"),
    formula.NoJumps(
        "black_scholes", UNCOMMON, (), lambda cases: np.sqrt(cases.model.cumulants(1).variance), "√(σ² + θ²ν)"
    ),
)
TERMS = (
    OtherInputs("undiscounted", UNCOMMON, (), lambda p: {"rate": 0.0}, "the rate is left out", _WITH_RATE),
    *(_day_count(*days) for days in ((365, 360), (365, 252), (252, 365), (360, 365), (365, 365.25))),
    _other(
        RARE, lambda p: {"maturity": p.maturity / 365}, "your pricer takes T in days", "give T in years on both sides"
    ),
)


def _raised(name: str, power: float, fault: str) -> Slip:
    return _other(RARE, lambda p: {name: p.row(name) ** power}, fault, "check which of the two your formula takes")


def _of_any_parameters(declared: Mapping[str, Parameter]) -> list[Slip]:
    """Return the slips of two parameters that are swapped, and of a variance for a volatility, or the reverse."""
    slips = [_swap(RARE, *pair, declared) for pair in combinations(declared, 2)]
    for name, one in declared.items():
        if not one.is_signed:
            slips.append(_raised(name, 2, f"the square of {one.symbol} stands where {one.symbol} should"))
            slips.append(_raised(name, 0.5, f"the root of {one.symbol} stands where {one.symbol} should"))
    return slips


KINDS = (formula.ComputedKind("other_kind", COMMON, (), "other"),)
PARITIES = (
    formula.WrongParity("wrong_parity", UNCOMMON, (), "rate", "the strike is not discounted there"),
    formula.WrongParity("wrong_parity", UNCOMMON, (), "dividend", "the dividend yield is left out there"),
)


def named_hypotheses(cases: Cases) -> list[Hypothesis]:
    """Return every named slip, alone and paired with one of another sort."""
    model, declared = cases.model, cases.inputs.declared
    models: list[Slip] = [*(GAMMA_MODELS if is_variance_gamma(model) else _of_any_parameters(declared)), *TERMS]
    omegas: list[Slip] = []
    if isinstance(model, Levy):
        omegas += (*OMEGAS, *NORMAL_OMEGAS) if "sigma" in declared else OMEGAS
    if is_variance_gamma(model):
        omegas += GAMMA_OMEGAS
    sorts = models, omegas, RATES, DIVIDENDS, FACTORS, KINDS
    alone = [(slip,) for slip in chain(*sorts, PARITIES if cases.is_put.all() else ())]
    pairs = (pair for two in combinations(sorts, 2) for pair in product(*two) if rarity_of(pair) <= _RAREST_PAIR)
    return [variant for hypothesis in (*alone, *pairs) for variant in formula.by_parity(hypothesis, cases)]
