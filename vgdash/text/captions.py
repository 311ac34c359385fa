"""A scenario in words: the contract beside a chart, and the caption of a download."""

from collections.abc import Iterable

from vgdash.settings.grids import DAMPED, GRID_SETTINGS, METHOD_NAMES
from vgdash.settings.kinds import to_text
from vgdash.settings.scenario import MODEL, PARAMETERS, Scenario
from vgdash.text.wording import brief

_GRID_SYMBOLS = {
    "mu": "μ",
    "n": "n",
    "eta": "η",
    "spacing": "strike spacing",
    "width": "width",
    "paths": "paths",
    "seed": "seed",
}
_GRID_WORDS = {
    "simpson": "Simpson's rule",
    "trapezoid": "trapezoid rule",
    "epsilon": "u = ε for the first node",
    "printed": "the printed limit at u = 0",
}


def symbol(name: str) -> str:
    """A setting's symbol if it has one, or else its name."""
    return PARAMETERS[name].symbol if name in PARAMETERS else name


def parameters(scenario: Scenario, names: Iterable[str]) -> str:
    """Some of a scenario's numbers."""
    return ", ".join(f"{symbol(name)} = {brief(scenario.numbers[name], 7)}" for name in names)


def market(scenario: Scenario) -> str:
    """The spot, the rate and the dividend."""
    rate, dividend = (f"{brief(100 * value, 5)}%" for value in (scenario.rate, scenario.dividend))
    return f"spot {brief(scenario.spot, 8)} · rate {rate} · dividend {dividend}"


def contract(scenario: Scenario) -> str:
    """The option and its market, in Markdown."""
    terms = f"K = {brief(scenario.strike, 7)}, T = {brief(scenario.maturity, 4)}"
    return f"**{scenario.kind.title()}**, {terms} · {market(scenario)}"


def model_and_market(scenario: Scenario) -> str:
    """The model and the market, for a chart of many options."""
    return f"Variance Gamma with {parameters(scenario, MODEL)}, {market(scenario).replace(' ·', ',')}."


def grid(scenario: Scenario, key: str, *, numbers_only: bool = False) -> str:
    """A method's settings, such as "α = 3, n = 4096, η = 0.25, Simpson's rule"."""
    parts = [f"α = {brief(scenario.alpha, 7)}"] if key in DAMPED else []
    for keyword, setting in GRID_SETTINGS[key].items():
        value = scenario.value(setting.name)
        if keyword in _GRID_SYMBOLS and value is not None:
            parts.append(f"{_GRID_SYMBOLS[keyword]} = {to_text(value)}")
        elif value in _GRID_WORDS and not numbers_only:
            parts.append(_GRID_WORDS[str(value)])
    return ", ".join(parts)


def caption(scenario: Scenario, methods: Iterable[str]) -> str:
    """All that it takes to make a chart again."""

    def described(one: Scenario) -> str:
        return f"{parameters(one, MODEL)}. {contract(one).replace('*', '').replace(' ·', ',')}."

    parts = [f"Variance Gamma with {described(scenario)}"]
    if scenario.baseline:
        parts.append(f"Baseline: {described(scenario.baseline)}")
    parts += [f"{METHOD_NAMES[key]}: {words}." for key in dict.fromkeys(methods) if (words := grid(scenario, key))]
    return " ".join(parts)
