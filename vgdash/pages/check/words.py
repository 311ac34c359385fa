"""An audit of a visitor's prices in words, and where to learn more."""

import re
from collections.abc import Mapping

import numpy as np

from vgcore.auditing import Audit
from vgcore.numerics.arrays import BoolArray
from vgcore.wording import brief, listed
from vgdash.pages.check.prices import PriceList
from vgdash.scenario.kinds import Text
from vgdash.scenario.models import link_name
from vgdash.scenario.shared import Scenario
from vgdash.text.captions import contract, market, other_model, symbol
from vgdash.text.wording import money, table

MOST_ROWS_SHOWN, MOST_VALUES_NAMED = 200, 5
BREACHES = {
    "out_of_bounds": "outside the no-arbitrage bounds",
    "not_monotone": "not monotone in the strike",
    "not_convex": "not convex in the strike",
}
# For a finding: the page that teaches it, that page's setting, and its value.
TAUGHT = {
    "wrong_drift": ("lessons", "edge"),
    "no_omega": ("lessons", "edge"),
    "omega_sign": ("lessons", "edge"),
    "branch_jump": ("lessons", "branch_jump"),
    "theta_sign": ("start", "skew"),
    "black_scholes": ("start", "clock"),
    "inadmissible_alpha": ("lessons", "blow_up"),
    "aliasing": ("lessons", "aliasing"),
    "linear_interpolation": ("lessons", "strike_grid"),
    "no_interpolation": ("lessons", "strike_grid"),
    "first_weight": ("lessons", "node_at_zero"),
    "normal_drift": ("lessons", "edge"),
    "truncation": ("lessons", "short"),
    "too_much_damping": ("lessons", "peak"),
}


def terms(scenario: Scenario, own: PriceList | None) -> str:
    """Return the contract, less what the rows give themselves."""
    if own is None or not own.stated:
        return contract(scenario)
    parts = {
        "kind": f"**{scenario.kind.title()}s**",
        "strike": f"K = {brief(scenario.strike, 7)}",
        "maturity": f"T = {brief(scenario.maturity, 4)}",
    }
    left = ", ".join(words for name, words in parts.items() if name not in own.stated)
    return " · ".join(filter(None, [left, market(scenario)])) + other_model(scenario)


def invitation(scenario: Scenario, exact: float) -> str:
    return (
        f"This {scenario.kind}'s exact price is **{money(exact)}**. What do you get? Set the model and the market as "
        "your pricer has them. Then type a price, paste rows, or try an example."
    )


def _gap(own: PriceList, found: Audit) -> str:
    errors, exact = np.asarray(found.error), np.asarray(found.exact)
    if errors.size == 1:
        return f"Your {money(own.price[0])} against the exact {money(exact[0])} is off by {brief(errors[0])}."
    return f"The largest error is {brief(errors[np.argmax(np.abs(errors))])}."


def verdict(own: PriceList, found: Audit) -> str:
    """Return the finding and its cure, with the fault in bold, and a word on how sure it is."""
    fault = r"(?<=: ).*?(?=; )" if found.findings else r"^.*?(?=[.:] |\.$)"
    sentence = re.sub(fault, r"**\g<0>**", found.headline, count=1)
    if found.findings and found.confidence != "sure":
        sentence += " (Likely, but not sure.)" if found.confidence == "likely" else " (Another cause fits too.)"
    return f"{sentence} {_gap(own, found)}" if own.price.size == 1 and found.finding != "agrees" else sentence


def moving(own: PriceList, found: Audit) -> str:
    """For a drag, which does not search."""
    if found.finding == "agrees":
        return "**Here the exact prices agree with yours.**"
    return f"**{_gap(own, found)}** Let go to look for the slip."


def breaches(found: Audit) -> dict[str, BoolArray]:
    """Return the flags of each rule that some price breaks."""
    flags = {words: np.asarray(getattr(found, name)) for name, words in BREACHES.items()}
    return {words: broken for words, broken in flags.items() if broken.any()}


def arbitrage(found: Audit) -> str:
    counts = {words: int(flags.sum()) for words, flags in breaches(found).items()}
    if not counts:
        return "" if found.finding == "agrees" else "A test for arbitrage would not have caught this."
    clauses = [f"{count:,} {'is' if count == 1 else 'are'} {words}" for words, count in counts.items()]
    return f"**Arbitrage:** of your prices, {listed(clauses)}. No model gives them, for these options and market."


def skipped(own: PriceList) -> str:
    first, *others = own.skipped
    more = f", and {len(others):,} more" if others else ""
    return f"Skipped line {first.line} ({first.reason}){more}."


def understood(own: PriceList, source: str) -> str:
    """Plain text, since it may quote a file."""
    count = f"{own.price.size:,} prices" if own.price.size > 1 else "1 price"
    spans = []
    for letter, values in (("K", own.strike), ("T", own.maturity)):
        if values is not None:
            low, high = brief(float(values.min()), 7), brief(float(values.max()), 7)
            spans.append(f"{letter} from {low} to {high}" if np.ptp(values) else f"{letter} = {low}")
    read = f"Read {count} from {source}" if source else f"Read {count}"
    opening = f"{read}, with {listed(spans)}." if spans else f"{read}."
    if own.strike is not None and "strike" not in own.layout.columns:
        opening += " The strikes are those in the box."
    return " ".join([opening, *(note for note in own.notes if note not in own.warnings)])


def stated_inputs(own: PriceList, scenario: Scenario) -> dict[str, set[float]]:
    """Return some of the values that the rows give for the model and the market, where those are not the scenario's."""
    columns = {link_name(scenario.model_class, name): values for name, values in own.inputs.items()}
    known = {name: values for name, values in columns.items() if name in scenario.numbers}
    stated = {name: np.unique(values[np.isfinite(values)])[:MOST_VALUES_NAMED] for name, values in known.items()}
    return {name: set(some.tolist()) for name, some in stated.items() if not np.allclose(some, scenario.numbers[name])}


def unused_inputs(stated: Mapping[str, set[float]]) -> str:
    given = [
        f"{symbol(name)} = {', '.join(brief(one, 7) for one in sorted(values))}" for name, values in stated.items()
    ]
    return f"Your rows give {listed(given)}, but every price is checked with the page's own model and market."


def as_table(scenario: Scenario, own: PriceList, found: Audit) -> str:
    """Return a table of the prices, or if there are too many, of those with the largest errors."""
    errors, exact, broken = np.asarray(found.error), np.asarray(found.exact), breaches(found)
    strikes, maturities, kinds = own.options(scenario)
    rows = (
        [
            str(own.lines[row]),
            str(kinds[row]),
            *map(money, (strikes[row], maturities[row], own.price[row], exact[row])),
            brief(errors[row]),
            ", ".join(words for words, flags in broken.items() if flags[row]),
        ]
        for row in np.sort(np.argsort(-np.abs(errors), kind="stable")[:MOST_ROWS_SHOWN])
    )
    return table(["Line", "Option", "K", "T", "Yours", "Exact", "Error", "Arbitrage"], rows)


def unlinked(own: PriceList) -> str:
    """Say what becomes of prices that the link does not hold."""
    count = own.as_text(Text.LONGEST).count("\n")
    sample = f" A slide shows {count} of them, evenly spaced." if count < own.price.size else ""
    return f"These prices are not in the link, so reloading the page drops them.{sample}"
