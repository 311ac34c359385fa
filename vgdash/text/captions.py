"""A scenario in words: the contract beside a chart, and the caption of a download."""

import math
from collections.abc import Collection, Iterable

from vgcore.methods import Method
from vgcore.wording import brief, capitalised
from vgdash.scenario.kinds import to_text
from vgdash.scenario.models import MODEL
from vgdash.scenario.shared import AXES, Scenario
from vgdash.text.wording import money


def symbol(name: str) -> str:
    """Return a setting's symbol if it has one, or else its name."""
    return AXES[name].symbol if name in AXES else name


def parameters(scenario: Scenario, names: Iterable[str]) -> str:
    """Return some of a scenario's numbers."""
    return ", ".join(f"{symbol(name)} = {brief(scenario.numbers[name], 7)}" for name in names)


def market(scenario: Scenario) -> str:
    """Return the spot, the rate and the dividend."""
    rate, dividend = (f"{brief(100 * value, 5)}%" for value in (scenario.rate, scenario.dividend))
    return f"spot {brief(scenario.spot, 8)} · rate {rate} · dividend {dividend}"


def contract(scenario: Scenario, exact: float = math.nan) -> str:
    """Return the option and its market in Markdown, with its exact price if that is given."""
    terms = f"K = {brief(scenario.strike, 7)}, T = {brief(scenario.maturity, 4)}"
    if math.isfinite(exact):
        terms += f": exactly **{money(exact)}**"
    return f"**{scenario.kind.title()}**, {terms} · {market(scenario)}{other_model(scenario)}"


def other_model(scenario: Scenario) -> str:
    """Return the end of a contract's line. It names the model, unless that is the one that the app is named for."""
    return f" · {scenario.model.label}" if MODEL.name in scenario.given else ""


def model_and_market(scenario: Scenario) -> str:
    """Return the model and the market, for a chart of many options."""
    model = f"{scenario.model.label} with {parameters(scenario, scenario.model_settings)}"
    return f"{model}, {market(scenario).replace(' ·', ',')}."


def grid(method: Method, *, numbers_only: bool = False, only: Collection[str] | None = None) -> str:
    """Return a method's settings in words, such as "α = 3, n = 4096, η = 0.25, Simpson's rule", or `only` some."""
    parts = []
    for keyword in vars(method) if only is None else only:
        declared, value = method.declared[keyword], vars(method)[keyword]
        if declared.options and not numbers_only:
            parts.append(declared.options[value])
        elif not declared.options and value is not None:
            parts.append(f"{declared.symbol} = {_setting(keyword, value)}")
    return ", ".join(parts)


def _setting(keyword: str, value: float) -> str:
    """Return a number with all its digits, or for α with seven, and with any exponent as it stands in a sentence."""
    return brief(value, 7) if keyword == "alpha" else to_text(value).replace("e-0", "e−")


def caption(
    scenario: Scenario, methods: Iterable[str | Method], baseline: Scenario | None = None, terms: str = ""
) -> str:
    """All that it takes to make a chart again. `terms` stand in for the contract."""

    def described(one: Scenario, terms: str) -> str:
        return f"{parameters(one, one.model_settings)}. {terms.replace('*', '').replace(' ·', ',')}."

    parts = [f"{scenario.model.label} with {described(scenario, terms or contract(scenario))}"]
    if baseline:
        is_same = (baseline.strike, baseline.maturity) == (scenario.strike, scenario.maturity)
        its_terms = capitalised(market(baseline)) if is_same else contract(baseline)
        parts.append(f"Baseline: {described(baseline, its_terms)}")
    pricers = dict.fromkeys(scenario.pricer(one) if isinstance(one, str) else one for one in methods)
    parts += [f"{one.label}: {grid(one)}." for one in pricers if one.settings]
    return " ".join(parts)
