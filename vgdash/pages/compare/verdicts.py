"""Verdicts on a method: the cause and the cure at the marker, and what a fix did."""

import numpy as np

from vgcore import Status
from vgcore.tuning.recommendation import STRIKES
from vgcore.wording import brief, capitalised, listed
from vgdash.drawing import compute
from vgdash.pages.compare.extent import error_in_unit, is_off
from vgdash.pages.compare.fixing import Fix
from vgdash.pages.compare.panels import panel_at
from vgdash.pages.compare.remainder import SPAN_DIGITS, Remainder
from vgdash.pages.compare.settings import Compare
from vgdash.text import captions, explain
from vgdash.text.finding import Finding
from vgdash.text.wording import cent, in_unit, millions, money

_CURED_BY_N = ("truncation", "interpolation")
_MOST_OF_AN_AXIS = 0.9  # a span that is wider says nothing of where the errors are


def numbers(found: Finding, in_volatility: float | None = None) -> str:
    """Return the price and its error, which is in points of volatility if those are given."""
    if found.status == Status.UNDEFINED:
        return "no price"
    if not np.isfinite(found.price):
        return money(found.price)
    if in_volatility is None:
        return f"{money(found.price)}, error {brief(found.error)}"
    error = f"error {brief(in_volatility)} vol pts" if np.isfinite(in_volatility) else "with no volatility to compare"
    return f"{money(found.price)}, {error}"


def verdict(scenario: Compare, key: str, found: Finding) -> str:
    """Return the cause and the cure at the marker, in a line."""
    if found.status == Status.UNDEFINED:
        return "The martingale condition fails at the marker."
    if is_off(scenario, found):
        cause = explain.cause(scenario, key, found)
        return f"{cause.name}: {cause.gist}. {cause.cure}."
    has_unit = not np.isnan(error_in_unit(scenario, found))
    within = f"Within {tolerance(scenario) if has_unit else cent(scenario.allowed_error)}"
    if part := explain.cancelled_part(scenario, found):
        unit = " in price" if scenario.points else ""
        return f"{within} **by luck**: its {part} alone is {brief(found.parts[part])}{unit}."
    return f"{within} at the marker."


def tolerance(s: Compare) -> str:
    return in_unit(s.tolerance_in_unit, s.points)


def percent(share: float) -> str:
    return "under 1%" if 0 < share < 0.005 else f"{share:.0%}"


def _is_whole(fix: Fix) -> bool:
    after = fix.extent_after
    return after is not None and not after.share


def fix_outcome(fix: Fix) -> str:
    if not _is_whole(fix):
        return "Fixed in part"
    return "Fixed" if fix.extent_after and fix.extent_after.is_searched else "Fixed at the points drawn"


def fix_in_full(fix: Fix) -> str:
    """Say what a fix did to the picture and to the cost, and what it left and why."""
    before, after = fix.original, panel_at(fix.after, fix.place)
    old, new, s, changes = fix.extent_before, fix.extent_after, after.scenario, []
    if old and new:
        changes.append(f"the area that is off went from {percent(old.share)} to {percent(new.share)}")
    if works := [millions(one.work) for one in (before, after) if one.work]:
        changes.append("the work for {} strikes from {} to {} million operations".format(STRIKES, *works))
    sentences = [f"**{after.name} is {fix_outcome(fix).lower()}.** {capitalised(', and '.join(changes))}."]
    if not _is_whole(fix):
        marker = "The marker is still off" if is_off(s, compute.measured(s, after.key)) else "The marker is right"
        sentences.append(f"{marker if s.defined else 'The marker has no price'}.")
    if fix.remainder:
        sentences.append(_of_the_remainder(s, fix.remainder))
    return " ".join(sentences)


def _of_the_remainder(s: Compare, left: Remainder) -> str:
    """Say where on the axes the errors are that a fix has left, and what causes them."""
    bounds = [
        f"{captions.symbol(name)} from {brief(low, SPAN_DIGITS)} to {brief(high, SPAN_DIGITS)}"
        for name, (low, high) in left.spans.items()
        if high - low < _MOST_OF_AN_AXIS * np.ptp(s.ranges[name])
    ]
    where = f"has {listed(bounds)}" if bounds else "reaches across the picture"
    shares = [f"{percent(share)} {cause}" for cause, share in left.causes.items()]
    if not shares:
        return f"What is still off is a sliver, and {where}."
    causes = f"It is {listed(shares)}" if len(shares) > 1 else f"Its cause is {next(iter(left.causes))}"
    by_n = [cause for cause in left.causes if cause in _CURED_BY_N]
    cure = f" A larger n would cure the {listed(by_n)}, at more work." if by_n else ""
    return f"What is still off {where}. {causes}.{cure}"
