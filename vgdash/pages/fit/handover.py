"""A fit's way into the shared scenario, and what the visitor is told of it beforehand."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from vgcore.wording import brief, listed
from vgdash.scenario.changes import Outcome, Refusal, changed, limits
from vgdash.scenario.kinds import Range
from vgdash.scenario.models import MODEL
from vgdash.scenario.shared import CORE, PARAMETERS, Scenario
from vgdash.text import captions, explain
from vgdash.text.wording import table

# A strike is kept unless the new spot leaves it further from the money by more than this factor.
_FURTHER = 1.5
_SPOT_ROUNDING = 5e-6  # a proposed spot has six digits
_SHORTEST = 1 / 365
# A maturity within this relative distance of an expiry counts as that expiry.
_ROUNDED = 1e-4
# If the spot moves by this factor and the strike stays, the visitor is told the new moneyness.
_NOTICEABLE = 1.1


class Quoted(NamedTuple):
    """The ranges that the quotes behind a fit cover."""

    strikes: Range
    maturities: Range


def handed_over(old: Scenario, fitted: Mapping[str, float], quoted: Quoted | None = None) -> Outcome[Scenario]:
    """Return `old` with a fit's numbers. A strike left far from the new spot moves, to keep its ratio to the spot."""
    values = {name: float(f"{value:.{8 if name == 'spot' else 5}g}") for name, value in fitted.items()}
    # A rate of 0 comes back from a forward as rounding noise, which a short maturity magnifies.
    years = min(max(quoted.maturities[1] if quoted else 1.0, _SHORTEST), 1.0)
    for name in values.keys() & {"rate", "dividend"}:
        values[name] = round(values[name], 6) if abs(values[name]) * years > _SPOT_ROUNDING else 0.0
    spot = values["spot"]
    least, most = limits(Scenario(spot=spot), "strike")
    among_quotes = quoted is not None and quoted.strikes[0] <= old.strike <= quoted.strikes[1]
    as_near = abs(math.log(old.strike / spot)) <= abs(math.log(old.strike / old.spot)) + math.log(_FURTHER)
    kept = (among_quotes or as_near) and least <= old.strike <= most
    strike = old.strike if kept else float(f"{spot * old.strike / old.spot:.5g}")
    return changed(old, {**values, "strike": strike, MODEL.name: MODEL.default})


def _title(name: str) -> str:
    return PARAMETERS[name].title if name in PARAMETERS else CORE[name].label


def changes(old: Scenario, new: Scenario) -> str:
    """Return an HTML table of the numbers that will change, or "" if none will."""
    rows = [
        [_title(name), brief(before, 8), brief(new.numbers[name], 8)]
        for name, before in old.with_values({MODEL.name: MODEL.default}).numbers.items()
        if new.numbers[name] != before
    ]
    if new.model_class is not old.model_class:
        rows.insert(0, [MODEL.label, old.model.label, new.model.label])
    return table(["Will change", "From", "To"], rows, "tight") if rows else ""


def consequences(old: Scenario, new: Scenario) -> str:
    """Say which settings are kept, why the strike moves if it does, and whether α will be past α_max."""
    kept = [name for name in ("strike", "maturity", "alpha", "rate", "dividend") if old.value(name) == new.value(name)]
    sentences = [f"Kept: the {new.kind}, {captions.parameters(new, kept)}."]
    if new.strike != old.strike:
        sentences.append(
            f"K = {brief(old.strike, 8)} is too far from the new spot, so **K moves** to stay at "
            f"{brief(100 * old.strike / old.spot)}% of it."
        )
    elif not 1 / _NOTICEABLE < new.spot / old.spot < _NOTICEABLE:
        sentences.append(f"**K is now {brief(100 * new.strike / new.spot)}% of the spot.**")
    if any(old.value(end) != new.value(end) for end in ("x_min", "x_max", "y_min", "y_max")):
        sentences.append("Compare's range of strikes goes back to its default.")
    if new.alpha >= new.alpha_max:
        sentences.append(f"Under this fit {explain.alpha_verdict(new)}, so Carr-Madan will fail.")
    return " ".join(sentences)


def beyond_quotes(new: Scenario, quoted: Quoted | None) -> str:
    """Return a warning if the maturity lies outside those of the quotes, or else ""."""
    if quoted is None:
        return ""
    first, last = quoted.maturities
    if first * (1 - _ROUNDED) <= new.maturity <= last * (1 + _ROUNDED):
        return ""
    covered = f"run from T = {brief(first)} to {brief(last)}" if first < last else f"are all at T = {brief(first)}"
    return (
        f"T = {brief(new.maturity, 4)} lies outside the quotes, which {covered}. "
        "Nothing in them supports the model's prices there."
    )


def beyond_limits(refusals: list[Refusal]) -> str:
    """Say which of a fit's numbers lie outside the limits of the scenario's settings."""
    reasons = [f"{captions.symbol(each.name)} {each.reason}, and is {each.raw}" for each in refusals]
    return f"The other pages cannot use this fit: {listed(reasons)}."
