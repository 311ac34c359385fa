"""The heading, the one line on each panel with the details that open from it, and the table."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from vgcore import Status
from vgcore.methods import METHODS
from vgcore.wording import brief, capitalised, listed
from vgdash.drawing.plane import is_logarithmic
from vgdash.pages.compare import extent, verdicts
from vgdash.pages.compare.extent import Extent
from vgdash.pages.compare.fixing import Fix
from vgdash.pages.compare.panels import ROLES, Panel
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.grids import DAMPED
from vgdash.text import captions, explain
from vgdash.text.finding import Finding
from vgdash.text.wording import money, table, times_the_work, to_html, typeset

_COUNTS = {2: "two", 3: "three", 4: "four"}


class Report(NamedTuple):
    """What is known of one pricer: at the marker, and if it has a panel of its own, over the picture."""

    panel: Panel
    found: Finding
    error: float  # at the marker, in the scenario's unit
    is_off: bool  # at the marker
    is_whole: bool  # false in a drag, which has no cause and no extent
    is_off_anywhere: bool = False
    extent: Extent | None = None
    main_cause: str = ""


def heading(s: Compare, reports: Sequence[Report]) -> str:
    """Return the finding: who is off at the marker, or if nobody is, who is off elsewhere."""

    def subject(some: Sequence[Report]) -> str:
        if len(some) <= 2:
            return f"{listed([one.panel.name for one in some])} {'is' if len(some) == 1 else 'are'}"
        part = "all" if len(some) == len(reports) else f"{_COUNTS[len(some)]} of the"
        return f"{part} {_COUNTS[len(reports)]} methods are"

    if s.roles in ROLES and len(reports) == 2 and (argument := _from_one_to_the_other(s, *reports)):
        return argument
    is_inside = all(extent.is_inside(s, one.panel.marker) for one in reports)
    marker = "at the marker" if is_inside else "at the marker, which is out of view"
    if wrong := [one for one in reports if one.is_off]:
        return capitalised(f"{subject(wrong)} off {marker}")
    if elsewhere := [one for one in reports if one.is_off_anywhere]:
        return capitalised(f"{subject(elsewhere)} off, but not {marker}")
    where = "all over this picture" if is_inside and s.view != "difference" else marker
    if not all(one.extent and one.extent.is_searched for one in reports) and where != marker:
        where = "at every point drawn"
    return capitalised(f"{subject(reports)} right {where}")


def _from_one_to_the_other(s: Compare, first: Report, second: Report) -> str:
    """Return what replacing one pricer by the other gains and costs, or "" if their worst errors are not known."""
    if not (first.extent and second.extent and first.extent.is_searched and second.extent.is_searched):
        return ""
    if first.extent.unbounded or second.extent.unbounded or not np.isfinite(first.extent.worst + second.extent.worst):
        was, now = verdicts.percent(first.extent.share), verdicts.percent(second.extent.share)
        change = f"The area that is off goes from {was} to {now}"
    else:
        verb, unit = "falls" if second.extent.worst < first.extent.worst else "goes", " vol pts" if s.points else ""
        change = f"The worst error {verb} from {brief(first.extent.worst, 2)} to {brief(second.extent.worst, 2)}{unit}"
    old, new = first.panel.work, second.panel.work
    return f"{change}, for {times_the_work(new / old)}" if old and new else change


def outcome(report: Report) -> str:
    """Return a pricer's verdict at the marker: "right", "right by luck", or how far off it is and why."""
    s, found = report.panel.scenario, report.found
    if found.status == Status.UNDEFINED:
        return "no price"
    if not report.is_off:
        if explain.cancelled_part(s, found):
            return "right by luck"
        return "right at the marker" if report.is_off_anywhere else "right"
    if s.unit == "volatility" and not np.isnan(report.error):
        size = f"off by {brief(abs(report.error), 2)} vol pts" if np.isfinite(report.error) else "no volatility"
    else:
        size = f"off by {brief(abs(found.error), 2)}" if np.isfinite(found.error) else "not finite"
    return f"{size}: {explain.cause(s, report.panel.key, found).name.lower()}" if report.is_whole else size


def card(report: Report, fix: Fix | None) -> str:
    """Return a panel's line in HTML, with its details and its button. `fix` is the one that led here, if any did."""
    panel, method = report.panel, METHODS[report.panel.key]
    # A simulation would take a million times the paths, and where n or η is an axis the picture shows the cure.
    has_cure = method.declared and not method.is_random and not panel.scenario.varies_the_grid
    own_fix, button = fix if fix and fix.place == panel.place else None, ""
    if own_fix:
        button = _button("unfix", "Undo", f"Undo the fix of {panel.name}")
    elif has_cure and (report.is_off or report.is_off_anywhere):
        hint = "Give this panel cheap settings that hold over the whole picture."
        button = _button(f"fix {panel.place}", "Fix it", hint)
    line = f'<b>{panel.name}</b> <span class="vg-{"wrong" if report.is_off else "right"}">{outcome(report)}</span>'
    details = _details(report, own_fix) if report.is_whole else ""
    own = f'<small class="vg-own" title="Its own settings">{panel.departure}</small>' if panel.own else ""
    return f'<header><div class="vg-line" tabindex="0">{line}{details}</div>{button}</header>{own}'


def _details(report: Report, fix: Fix | None) -> str:
    s, found = report.panel.scenario, report.found
    lines = [] if found.status == Status.UNDEFINED else [f"<b>{_numbers(report)}</b>; exact {money(found.exact)}"]
    lines.append(to_html(verdicts.verdict(s, report.panel.key, found)))
    if fix:
        lines.append(to_html(f"**{verdicts.fix_outcome(fix)}.** Before: {verdicts.numbers(fix.was)}."))
    if s.view != "difference":
        lines.append(summary(s, report.extent, report.main_cause, clickable=True))
    lines.append(captions.grid(report.panel.pricer))
    return f'<div class="vg-more">{"".join(f"<p>{line}</p>" for line in lines if line)}</div>'


def of_difference(s: Compare, title: str, reports: Sequence[Report], apart: Extent | None, fix: Fix | None) -> str:
    """Return the card of the Difference view: each method's line, and how far apart the two are."""
    lines = "".join(f"<div>{card(report, fix)}</div>" for report in reports)
    return f"<section>{lines}</section><small>{title}. {summary(s, apart)}</small>"


def _numbers(report: Report) -> str:
    return verdicts.numbers(report.found, report.error if report.panel.scenario.unit == "volatility" else None)


def summary(s: Compare, over_all: Extent | None, main_cause: str = "", *, clickable: bool = False) -> str:
    """Return the whole surface in a line of HTML. A `clickable` worst error takes the marker to its place."""
    if over_all is None:
        return "No price anywhere in view" if s.unit == "currency" else "No volatility anywhere in view"
    words = f"{verdicts.percent(over_all.share).capitalize()} of {_area(s)} is off by over {verdicts.tolerance(s)}"
    if main_cause:
        return f"{words}, most by {main_cause}"
    if over_all.unbounded:
        return f"{words}, and {typeset(_worst(s, over_all))}"
    worst = f"worst {_worst(s, over_all)}"
    if clickable:
        worst = _button("mark {:.10g} {:.10g}".format(*over_all.place), worst, "Move the marker to the worst error")
    return f"{words}; {worst}"


def _area(s: Compare) -> str:
    logs = [captions.symbol(name) for name, ends in s.ranges.items() if is_logarithmic(name, ends)]
    return f"the area, with {listed(logs)} on a log scale," if logs else "the area"


def _worst(s: Compare, over_all: Extent) -> str:
    if over_all.unbounded:
        return f"without bound along {over_all.unbounded}"
    if np.isfinite(over_all.worst):
        size = brief(over_all.worst) + ("" if s.unit == "currency" else " vol pts")
    else:
        size = "∞" if s.unit == "currency" else "with no volatility at all"
    return size if over_all.is_searched else f"{size} at the points drawn"


def in_full(s: Compare, reports: Sequence[Report]) -> str:
    """Return a sentence and a table, in HTML, with all that the panels' details hold."""
    rows = []
    for report in reports:
        panel, found = report.panel, report.extent
        cause = explain.in_full(panel.scenario, panel.key, report.found)
        over_all = f"{verdicts.percent(found.share)} off; worst {_worst(panel.scenario, found)}" if found else ""
        rows.append([panel.name, _numbers(report), cause, over_all, captions.grid(panel.pricer)])
    headers = ["Method", "At the marker", "Cause and cure", f"Over {_area(s).rstrip(',')}", "Grid"]
    exact = ""
    if s.defined:
        alphas = dict.fromkeys(explain.alpha_verdict(one.panel.scenario) for one in reports if one.panel.key in DAMPED)
        price = f"At the marker the exact {s.kind} is **{money(reports[0].found.exact)}**"
        exact = f"{', and '.join([price, *alphas])}. "
    sentence = f"{exact}A price is off if its error is over {verdicts.tolerance(s)}."
    return f'<p class="vg-say">{to_html(sentence)}</p>{table(headers, rows, "prose stacked")}'


def _button(action: str, label: str, hint: str) -> str:
    return f'<button data-action="{action}" title="{escape(hint)}">{label}</button>'
