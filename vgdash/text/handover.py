"""What a visitor is told before a fit becomes the shared scenario."""

from vgcore.wording import brief, listed
from vgdash.settings.changes import Refusal
from vgdash.settings.handover import Quoted
from vgdash.settings.scenario import CORE, PARAMETERS, Scenario
from vgdash.text import captions, explain
from vgdash.text.wording import table

# A maturity within this relative distance of an expiry counts as that expiry.
_ROUNDED = 1e-4
# If the spot moves by this factor and the strike stays, the visitor is told the new moneyness.
_NOTICEABLE = 1.1


def _title(name: str) -> str:
    return PARAMETERS[name].title if name in PARAMETERS else CORE[name].label


def changes(old: Scenario, new: Scenario) -> str:
    """Return an HTML table of the numbers that will change, or "" if none will."""
    rows = [
        [_title(name), brief(before, 8), brief(new.numbers[name], 8)]
        for name, before in old.numbers.items()
        if new.numbers[name] != before
    ]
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
