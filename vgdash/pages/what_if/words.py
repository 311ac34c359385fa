"""The sentences and the tables of What if."""

import numpy as np

from vgcore import Reference
from vgcore.wording import brief
from vgdash.pages.what_if import greeks, legs, valuation
from vgdash.pages.what_if.settings import CONTRACT, WhatIf
from vgdash.pages.what_if.valuation import Book, Split
from vgdash.scenario.grids import PANEL_PLACES
from vgdash.scenario.terms import QUOTES
from vgdash.text import captions
from vgdash.text.wording import in_full, signed, table, to_html

_IN_QUOTES = dict(zip(valuation.ROLES, (term.symbol for term in QUOTES.settings), strict=True))
_LAST_DIGITS = 1e-11  # of the spot, for each unit held: a smaller change is rounding
_QUOTE_DECIMALS = 7  # of a point of volatility. Those beyond are left by the search for a quote


def cause(s: WhatIf, name: str, split: Split) -> str:
    """Return a cause's name, with the quote or the parameter that it stands for."""
    own, *more = valuation.parameters_by_role(s).get(name, [""])
    symbol = _IN_QUOTES.get(name) if split.in_quotes else "" if more else captions.symbol(own)
    return f"{name} {symbol}" if symbol else name


def _amount(value: float) -> str:
    return in_full(value, 6)


def heading(s: WhatIf, split: Split) -> str:
    """Say how much the value has changed."""
    subject, before, after = "position" if s.own_legs else s.kind, _amount(split.before), _amount(split.after)
    if s.has_two_options:
        names = [name for name in CONTRACT if s.start.numbers[name] != s.numbers[name]]
        old, new = (captions.parameters(one, names) for one in (s.start, s))
        gap = signed(split.change)
        return f"These are two options: {after} at {new}, and {before} at the baseline's {old}, a gap of **{gap}**."
    if s.baseline and not s.baseline.defined:
        return f"The {subject} is worth **{after}**. The baseline has no price, so pin another."
    if s.start.essentials == s.essentials:
        return f"The {subject} is worth **{after}**. Move a slider to see the change."
    rounding = _LAST_DIGITS * s.spot * sum(abs(leg.quantity) for leg in s.position)
    change = split.change if abs(split.change) > rounding else 0
    return f"The {subject} changes by **{signed(change)}**, from {before} to {after}.{_expired(s)}"


def _expired(s: WhatIf) -> str:
    count = int(Book.of(s, {}).has_expired.sum())
    if not count:
        return ""
    if count == len(s.position):
        return " It has expired."
    return " One leg has expired." if count == 1 else f" Of its legs, {count} have expired."


def moves(s: WhatIf) -> str:
    """Say in Markdown how the market and the model differ from the baseline's, so that no shock goes unseen."""
    if not s.defined:
        return "This model has no price."
    split, ends = valuation.split(s), (s.start, s)
    by_quotes = list(s.model_settings) if split.in_quotes else []
    old, new = (
        {captions.symbol(name): one.numbers[name] for name in one.numbers if name not in by_quotes} for one in ends
    )
    if split.in_quotes:
        for numbers, one in zip((old, new), ends, strict=True):
            quotes = QUOTES.of(one.with_values({"maturity": s.maturity}))
            numbers |= {term.symbol: round(quotes[term.name], 3) for term in QUOTES.settings}
    said = [f"{name} {brief(was, 6)} → **{brief(new[name], 6)}**" for name, was in old.items() if was != new[name]]
    merged = ". Level, skew and tails are one bar, since a mixture of old and new has no price."
    if s.days_passed:
        said.append(f"day 0 → **{brief(s.days_passed)}**")
    if not said:
        return "Nothing differs from the baseline."
    return f"From the baseline: {' · '.join(said)}{merged if valuation.MERGED in split.parts else ''}"


def contract(s: WhatIf) -> str:
    """Return the position and its market in Markdown."""
    day = f" · day {brief(s.days_passed, 4)}" if s.days_passed else ""
    if not s.own_legs:
        return captions.contract(s) + day
    position = f"**{legs.in_words(s.own_legs)}**, T = {brief(s.maturity, 4)}"
    return f"{position} · {captions.market(s)}{captions.other_model(s)}{day}"


def pricers(s: WhatIf) -> str:
    """Say in HTML what the value and its change would be off by, under each of the pricers on Compare."""
    ends, exact = (s.start, s), valuation.split(s)
    keys = {place: str(s.value(place)) for place in PANEL_PLACES[: int(s.panels)]}
    methods = dict.fromkeys(s.with_settings(key, s.own_settings(place)).pricer(key) for place, key in keys.items())
    said = []
    for method in (one for one in methods if one != Reference()):
        before, after = (float(valuation.worth(one, method=method)) for one in ends)
        errors = [after - exact.after, *([] if s.start.essentials == s.essentials else [after - before - exact.change])]
        twin = sum(one.key == method.key for one in methods) > 1
        name = f"{method.label} ({captions.grid(method, numbers_only=True)})" if twin else method.label
        value, *change = (signed(error, 2) for error in errors)
        text = to_html(f"{name} {value}{''.join(f' ({one})' for one in change)}")
        said.append(text if np.all(np.abs(errors) <= s.allowed_error) else f'<span class="vg-wrong">{text}</span>')
    what = "value" if s.start.essentials == s.essentials else "value (and its change)"
    return f"That is exact. The pricers on Compare would miss the {what} by: {' · '.join(said)}." if said else ""


def _legs(s: WhatIf) -> str:
    before, after = (Book.of(one, {}) for one in (s.start, s))
    rows = []
    for leg, old, new, has_expired in zip(s.position, before.values(), after.values(), after.has_expired, strict=True):
        name = f"{leg.words}, expired: its payoff" if has_expired else leg.words
        rows.append([name, _amount(old), _amount(new), signed(new - old)])
    return table(["Leg", "Baseline", "Scenario", "Change"], rows, "narrow")


def _causes(s: WhatIf, *, in_quotes: bool) -> str:
    split = valuation.split_by(s, in_quotes=in_quotes)
    rows = [
        [cause(s, name, split), signed(one.share, 5), signed(one.alone, 5)]
        for name, one in split.parts.items()
        if any(one)
    ]
    title = f"Cause, by the {'quotes' if in_quotes else 'parameters'}"
    return table([title, "Its share", "Alone"], rows, "narrow") if rows else ""


def _numbers(s: WhatIf) -> dict[str, float]:
    cumulants, quotes = s.model.cumulants(s.maturity), QUOTES.of(s)
    return {
        **{label: float(value) for label, value in greeks.of_the_position(s, {}).items()},
        **{captions.symbol(name): s.numbers[name] for name in s.model_settings},
        **{term.label: np.round(quotes[term.name], _QUOTE_DECIMALS) for term in QUOTES.settings},
        "Skewness": float(cumulants.skewness),
        "Kurtosis": float(cumulants.kurtosis),
    }


def tables(s: WhatIf) -> str:
    """Return in HTML the legs, the causes in both terms, and the Greeks with the model."""
    before, after = _numbers(s.start), _numbers(s)
    has_moved = s.start.model != s.model and valuation.takes_quotes(s)
    causes = _causes(s, in_quotes=False) + (_causes(s, in_quotes=True) if has_moved else "")
    rows = ([label, *map(greeks.cell, (old, after[label], after[label] - old))] for label, old in before.items())
    return _legs(s) + causes + table(["", "Baseline", "Scenario", "Change"], rows, "narrow")
