"""The heading, the one line on each panel with the details that open from it, and the table."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from vgcore import Status
from vgcore.methods import METHODS
from vgcore.wording import brief, capitalised, listed
from vgdash.pages.compare import verdicts
from vgdash.pages.compare.extent import Extent
from vgdash.pages.compare.fixing import Fix
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.grids import DAMPED, METHOD_NAMES
from vgdash.text import captions, explain
from vgdash.text.finding import Finding
from vgdash.text.maturities import is_wide
from vgdash.text.wording import cent, money, table, to_html, typeset

_CURVES = {"wall": "α\u00a0=\u00a0α_max", "edge": "the martingale edge"}
_COUNTS = {3: "three", 4: "four"}


class Report(NamedTuple):
    """What is known of one method: at the marker, and if it has a panel of its own, over the picture."""

    key: str
    found: Finding
    error: float  # at the marker, in the scenario's unit
    is_whole: bool  # false in a drag, which has no cause and no extent
    is_off_anywhere: bool = False
    extent: Extent | None = None
    main_cause: str = ""


def heading(s: Compare, reports: Sequence[Report], *, is_inside: bool) -> str:
    """Return the finding: who is off at the marker, or if nobody is, who is off elsewhere."""

    def subject(some: Sequence[Report]) -> str:
        if len(some) <= 2:
            return f"{listed([METHOD_NAMES[one.key] for one in some])} {'is' if len(some) == 1 else 'are'}"
        part = "all" if len(some) == len(reports) else f"{_COUNTS[len(some)]} of the"
        return f"{part} {_COUNTS[len(reports)]} methods are"

    marker = "at the marker" if is_inside else "at the marker, which is out of view"
    if wrong := [one for one in reports if explain.is_off(s, one.found)]:
        return capitalised(f"{subject(wrong)} off {marker}")
    if elsewhere := [one for one in reports if one.is_off_anywhere]:
        return capitalised(f"{subject(elsewhere)} off, but not {marker}")
    where = "all over this picture" if is_inside and s.view != "difference" else marker
    if not all(one.extent and one.extent.is_searched for one in reports) and where != marker:
        where = "at every point drawn"
    return capitalised(f"{subject(reports)} right {where}")


def outcome(s: Compare, report: Report) -> str:
    """Return a method's verdict at the marker: "right", "right by luck", or how far off it is and why."""
    found = report.found
    if found.status == Status.UNDEFINED:
        return "no price"
    if not explain.is_off(s, found):
        return "right by luck" if explain.cancelled_part(s, found) else "right"
    if s.unit == "volatility" and np.isfinite(report.error):
        size = f"off by {brief(abs(report.error), 2)} vol pts"
    else:
        size = f"off by {brief(abs(found.error), 2)}" if np.isfinite(found.error) else "not finite"
    return f"{size}: {explain.cause(s, report.key, found).name.lower()}" if report.is_whole else size


def card(s: Compare, report: Report, fix: Fix | None = None) -> str:
    """Return a method's line in HTML, with its details and its button. `fix` is the one that led here, if any did."""
    key, is_off = report.key, explain.is_off(s, report.found)
    has_cure = METHODS[key].declared and not METHODS[key].is_random  # which would take a million times the paths
    own_fix, button = fix if fix and fix.key == key else None, ""
    if own_fix:
        button = _button("undo", "Undo", f"Undo the fix of {METHOD_NAMES[key]}")
    elif has_cure and (is_off or report.is_off_anywhere):
        hint = "Find cheap settings that hold over the whole picture, and make no panel worse."
        button = _button(f"fix {key}", "Fix it", hint)
    line = f'<b>{METHOD_NAMES[key]}</b> <span class="vg-{"wrong" if is_off else "right"}">{outcome(s, report)}</span>'
    details = _details(s, report, own_fix) if report.is_whole else ""
    return f'<header><div class="vg-line" tabindex="0">{line}{details}</div>{button}</header>'


def _details(s: Compare, report: Report, fix: Fix | None) -> str:
    found = report.found
    lines = [] if found.status == Status.UNDEFINED else [f"<b>{_numbers(s, report)}</b>; exact {money(found.exact)}"]
    lines.append(to_html(verdicts.verdict(s, report.key, found)))
    if fix:
        lines.append(to_html(f"**{verdicts.fix_outcome(fix)}.** Before: {verdicts.numbers(fix.was)}."))
    if s.view != "difference":
        lines.append(summary(s, report.extent, report.main_cause, clickable=True))
    lines.append(captions.grid(s.pricer(report.key)))
    return f'<div class="vg-more">{"".join(f"<p>{line}</p>" for line in lines if line)}</div>'


def of_difference(s: Compare, title: str, reports: Sequence[Report], extent: Extent | None) -> str:
    """Return the card of the Difference view: each method's line, and how far apart the two are."""
    lines = "".join(card(s, report) for report in reports)
    return f"<section>{lines}</section><small>{title}. {summary(s, extent)}</small>"


def _numbers(s: Compare, report: Report) -> str:
    return verdicts.numbers(report.found, report.error if s.unit == "volatility" else None)


def summary(s: Compare, extent: Extent | None, main_cause: str = "", *, clickable: bool = False) -> str:
    """Return the whole surface in a line of HTML. A `clickable` worst error takes the marker to its place."""
    if extent is None:
        return "No price anywhere in view"
    words = f"{verdicts.percent(extent.share).capitalize()} of {_area(s)} is off by over {cent(s.allowed_error)}"
    words += "" if s.unit == "currency" else " in price"
    if main_cause:
        return f"{words}, most by {main_cause}"
    if extent.unbounded:
        return f"{words}, and {typeset(_worst(s, extent))}"
    if extent.worst < 0:
        return words
    worst = f"worst {_worst(s, extent)}"
    if clickable:
        worst = _button("mark {:.10g} {:.10g}".format(*extent.place), worst, "Move the marker to the worst error")
    return f"{words}; {worst}"


def _area(s: Compare) -> str:
    ranges = {s.x: s.x_range, s.y: s.y_range}
    return "the area, with T on a log scale," if is_wide(ranges.get("maturity", (1, 1))) else "the area"


def _worst(s: Compare, extent: Extent) -> str:
    if extent.unbounded:
        return f"without bound along {_CURVES[extent.unbounded]}"
    size = brief(extent.worst) if np.isfinite(extent.worst) else "∞"
    unit = "" if s.unit == "currency" else " vol points"
    return f"{size}{unit}" if extent.is_searched else f"{size}{unit} at the points drawn"


def in_full(s: Compare, reports: Sequence[Report]) -> str:
    """Return a sentence and a table, in HTML, with all that the panels' details hold."""

    def over_all(extent: Extent | None) -> list[str]:
        if extent is None:
            return ["", ""]
        return [f"{verdicts.percent(extent.share)} off", f"worst {_worst(s, extent)}" if extent.worst >= 0 else ""]

    rows = (
        [
            METHOD_NAMES[one.key],
            _numbers(s, one),
            explain.in_full(s, one.key, one.found),
            "; ".join(filter(None, over_all(one.extent))),
            captions.grid(s.pricer(one.key)),
        ]
        for one in reports
    )
    headers = ["Method", "At the marker", "Cause and cure", f"Over {_area(s).rstrip(',')}", "Grid"]
    alpha = f", and {explain.alpha_verdict(s)}" if any(one.key in DAMPED for one in reports) else ""
    exact = f"At the marker the exact {s.kind} is **{money(reports[0].found.exact)}**{alpha}. " if s.defined else ""
    sentence = f"{exact}A price is off if its error is over {cent(s.allowed_error)}."
    return f'<p class="vg-say">{to_html(sentence)}</p>{table(headers, rows, "prose stacked")}'


def _button(action: str, label: str, hint: str) -> str:
    return f'<button data-action="{action}" title="{escape(hint)}">{label}</button>'
