"""Verdicts on a method: the cause and the cure at the marker, and what a fix did."""

import numpy as np

from vgcore import Status
from vgcore.methods import WITH_A_GRID
from vgcore.tuning.recommendation import STRIKES
from vgcore.wording import brief, capitalised, listed
from vgdash.pages.compare.extent import Extent
from vgdash.pages.compare.fixing import Fix
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.grids import DAMPED, METHOD_NAMES
from vgdash.text import captions, explain
from vgdash.text.explain import is_off
from vgdash.text.finding import Finding
from vgdash.text.wording import cent, millions, money


def numbers(found: Finding, in_volatility: float | None = None) -> str:
    """Return the price and its error, which is in points of volatility if those are given."""
    if found.status == Status.UNDEFINED:
        return "no price"
    if in_volatility is None:
        return f"{money(found.price)}, error {brief(found.error)}"
    error = "with no volatility to compare" if np.isnan(in_volatility) else f"error {brief(in_volatility)} vol pts"
    return f"{money(found.price)}, {error}"


def verdict(scenario: Compare, key: str, found: Finding) -> str:
    """Return the cause and the cure at the marker, in a line."""
    if found.status == Status.UNDEFINED:
        return "The martingale condition fails at the marker."
    if is_off(scenario, found):
        cause = explain.cause(scenario, key, found)
        return f"{cause.name}: {cause.gist}. {cause.cure}."
    within = f"Within {cent(scenario.allowed_error)}"
    if part := explain.cancelled_part(scenario, found):
        return f"{within} **by luck**: its {part} alone is {brief(found.parts[part])}."
    return f"{within} at the marker."


def percent(share: float) -> str:
    return "under 1%" if 0 < share < 0.005 else f"{share:.0%}"


def _is_whole(fix: Fix) -> bool:
    after = fix.extent_after
    return after is not None and after.worst <= fix.after.allowed_error


def fix_outcome(fix: Fix) -> str:
    if not _is_whole(fix):
        return "Fixed in part"
    return "Fixed" if fix.extent_after and fix.extent_after.is_searched else "Fixed at the points drawn"


def fix_in_full(fix: Fix, at_marker: Finding) -> str:
    """Say what a fix did to the picture and to the cost, what it left and why, and what else it changed."""
    s, before, old, new = fix.after, fix.before.as_drawn(), fix.extent_before, fix.extent_after
    changes = []
    if old and new:
        changes.append(f"the area that is off went from {percent(old.share)} to {percent(new.share)}")
    if fix.key in WITH_A_GRID:
        works = (millions(one.configured(WITH_A_GRID[fix.key]).work(STRIKES)) for one in (before, s))
        changes.append("the work for {} strikes from {} to {} million operations".format(STRIKES, *works))
    sentences = [f"**{METHOD_NAMES[fix.key]}: {fix_outcome(fix).lower()}.** {capitalised(', and '.join(changes))}."]
    if not _is_whole(fix):
        marker = "The marker is still off" if is_off(s, at_marker) else "The marker is right"
        why = f": {fix.obstacle}" if fix.obstacle else ""
        sentences.append(f"{marker if s.defined else 'The marker has no price'}. {_remainder(s, new)}{why}.")
    others = [key for key in dict.fromkeys(s.panels) if key != fix.key and s.pricer(key) != before.pricer(key)]
    if others:
        regridded = [key for key in others if key in DAMPED and s.using(before.pricer(key)) != s]
        grids = f", with a new grid for {listed([METHOD_NAMES[key] for key in regridded])}" if regridded else ""
        names = listed([METHOD_NAMES[key] for key in others])
        sentences.append(f"The new α of {brief(s.alpha)} also changes {names}{grids}. No panel is worse.")
    if fix.before.same_grid:
        sentences.append("Each panel now has its own grid.")
    return " ".join(sentences)


def _remainder(s: Compare, extent: Extent | None) -> str:
    """Say where on the axes the errors are that a fix has left."""
    if extent is None or not extent.spans:
        places = zip((s.x, s.y), extent.place if extent else (), strict=False)
        return (
            f"A sliver is still off, near {', '.join(f'{captions.symbol(name)} = {brief(at)}' for name, at in places)}"
        )
    bounds = [
        f"{captions.symbol(name)} from {brief(low)} to {brief(high)}"
        for name, (low, high), ends in zip((s.x, s.y), extent.spans, (s.x_range, s.y_range), strict=True)
        if high - low < 0.9 * (ends[1] - ends[0])
    ]
    return f"What is still off has {listed(bounds)}" if bounds else "What is still off reaches across the picture"
