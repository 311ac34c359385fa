"""Other terms in which Variance Gamma can be stated: the market's three quotes, or C, G and M.

A term can be set like any setting, but it is never stored. Setting one holds the other two of its kind, and moves σ, ν
and θ, which are what a scenario and its link keep.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from vgcore import Model, VarianceGamma
from vgcore.quoting import NoModel, model_of
from vgdash.scenario.kinds import AnySetting, Term, Value
from vgdash.scenario.shared import PARAMETERS, SETTINGS, TERMS_OF, Scenario

_STORED_DIGITS = 12  # enough for the terms that are held to stay as they were, to every digit shown


class Terms(NamedTuple):
    """Some terms, how to read them off a scenario, and how to make a model of them."""

    title: str
    settings: tuple[Term, ...]
    read: Callable[[Scenario], Sequence[float]]
    model: Callable[[Scenario, Sequence[float]], VarianceGamma]

    def of(self, scenario: Scenario) -> dict[str, float]:
        """Return a scenario's model in these terms."""
        return {one.name: float(value) for one, value in zip(self.settings, self.read(scenario), strict=True)}

    def parameters(self, scenario: Scenario, changes: Mapping[str, float]) -> dict[str, Value]:
        """Return the parameters that some changed terms give, or raise a `ValueError` with words to follow one."""
        if not scenario.offers(self.settings[0].name):
            raise ValueError(f"states a Variance Gamma model, and this one is {scenario.model.label}")
        model = self.model(scenario, list({**self.of(scenario), **changes}.values()))
        found: dict[str, Value] = {}
        for name in model.parameters:
            try:
                found[name] = PARAMETERS[name].parse(f"{getattr(model, name):.{_STORED_DIGITS}g}")
            except ValueError as error:
                symbol = PARAMETERS[name].symbol
                raise ValueError(f"would make {symbol} = {getattr(model, name):.4g}, which {error}") from None
        return found


@lru_cache(maxsize=256)
def _quotes(model: Model, maturity: float) -> tuple[float, ...]:
    return tuple(100 * float(quote) for quote in model.quotes(maturity))


def _from_quotes(scenario: Scenario, points: Sequence[float]) -> VarianceGamma:
    if any(map(math.isnan, points)):
        raise ValueError("needs the other two quotes, and the present model has none")
    level, skew, tails = (value / 100 for value in points)
    try:
        return model_of(level, skew, tails, scenario.maturity, scenario.variance_gamma)
    except NoModel as error:
        raise ValueError(f"fits no Variance Gamma model with the other two quotes ({error.advice})") from None


QUOTES = Terms(
    "The model as three quotes",
    (
        Term(
            "At the money (%)", 0, 0.1, 500, name="at_the_money", symbol="ATM", in_points=True,
            help="The implied volatility at the forward, for the maturity T.",
        ),
        Term(
            "Risk reversal (%)", 0, -500, 500, name="risk_reversal", symbol="RR", in_points=True,
            help="The 25-delta call's volatility less the put's. Equities have it below 0.",
        ),
        Term(
            "Butterfly (%)", 0, -500, 500, name="butterfly", symbol="BF", in_points=True,
            help="The mean volatility of the 25-delta call and put, less that at the money.",
        ),
    ),
    lambda scenario: _quotes(scenario.model, scenario.maturity),
    _from_quotes,
)  # fmt: skip
LETTERS = Terms(
    "The model as C, G and M",
    (
        Term("C, the activity of jumps", 1, 1e-6, 1e9, name="cgm_c", symbol="C", help="How often it jumps: 1/ν."),
        Term(
            "G, the left tail's decay", 1, 1e-6, 1e9, name="cgm_g", symbol="G",
            help="The larger it is, the rarer are large falls.",
        ),
        Term(
            "M, the right tail's decay", 1, 1e-6, 1e9, name="cgm_m", symbol="M",
            help="The larger it is, the rarer are large rises. A price needs M above 1.",
        ),
    ),
    lambda scenario: [float(letter) for letter in scenario.variance_gamma.cgm],
    lambda _, letters: VarianceGamma.from_cgm(*letters),
)  # fmt: skip
TERMS = {setting.name: terms for terms in (QUOTES, LETTERS) for setting in terms.settings}
TERM_SETTINGS = {setting.name: setting for terms in TERMS.values() for setting in terms.settings}
TERMS_OF.update(dict.fromkeys(TERMS, VarianceGamma))


def settable() -> dict[str, AnySetting]:
    """Return the settings and the terms, by their names in links."""
    return SETTINGS | TERM_SETTINGS


def present_value(scenario: Scenario, name: str) -> Value:
    """Return the value of a setting, or that of a term to the digits that a box shows."""
    if name not in TERMS:
        return scenario.value(name)
    return float(f"{TERMS[name].of(scenario)[name]:.{5 if TERM_SETTINGS[name].in_points else 7}g}")
