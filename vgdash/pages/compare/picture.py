"""Several methods' prices over any two parameters, each with its verdict at the marker."""

from collections.abc import Sequence

import numpy as np

from vgdash.drawing import compute
from vgdash.drawing.compute import Progress
from vgdash.drawing.surfaces import FRONT
from vgdash.drawing.view import View
from vgdash.pages.compare import cards, drawing, extent
from vgdash.pages.compare.cards import Report
from vgdash.pages.compare.drawing import Panel
from vgdash.pages.compare.fixing import Fix
from vgdash.pages.compare.priced import Priced, price_panel
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.grids import METHOD_NAMES
from vgdash.scenario.shared import Scenario
from vgdash.text import captions, explain
from vgdash.text.wording import to_html

STORED_POINTS = 17  # a side. At that, a whole slider's stops fit in a file that can be mailed


def compact(shared: Scenario) -> Scenario:
    return shared.with_values({"resolution": min(shared.seen_as(Compare).resolution, STORED_POINTS)})


def shown_methods(scenario: Compare) -> list[str]:
    if scenario.view == "difference":
        return [scenario.minuend, scenario.subtrahend]
    return [key for number, key in enumerate(scenario.panels, 1) if scenario.enlarge in ("none", str(number))]


@np.errstate(all="ignore")
def picture(
    shared: Scenario,
    dragging: str | None = None,
    progress: Progress = compute.quietly,
    *,
    eye: Sequence[float] | None = None,
    shaped_for: Sequence[float] = FRONT,
    fix: Fix | None = None,
) -> View:
    """Return Compare's chart. `fix` is the one that has just led to this scenario. `scenes` explains the two eyes."""
    s = shared.seen_as(Compare).as_drawn()
    keys = shown_methods(s)
    if s.view == "difference":
        priced = price_panel(s, keys[0], keys[1], dragging, progress)
        reports = [_report(s, key, dragging) for key in keys]
        title = f"<b>{' less '.join(METHOD_NAMES[key] for key in keys)}</b>"
        panels = [Panel(priced, title, extent.at_marker(s, keys[0]) - extent.at_marker(s, keys[1]))]
        written = [cards.of_difference(s, title, reports, priced.of_nodes(s))]
    else:
        each = [price_panel(s, key, "reference", dragging, progress) for key in keys]
        reports = [_report(s, priced.key, dragging, priced) for priced in each]
        panels = [_panel(s, priced, report) for priced, report in zip(each, reports, strict=True)]
        written = [cards.card(s, report, fix) for report in reports]
    reports = list({report.key: report for report in reports}.values())
    texts = {"contract": to_html(captions.contract(s, reports[0].found.exact))}
    return View(
        "compare",
        drawing.maps(s, panels, dragging) if s.flat else drawing.surfaces(s, panels, dragging, eye, shaped_for),
        cards.heading(s, reports, is_inside=extent.marker_is_inside(s)) if s.defined else explain.no_price(s),
        f"{s.x} {s.y}" if s.flat else "",
        click=(s.x, s.y),
        cards=tuple(written),
        texts=texts if dragging else {**texts, "causes": cards.in_full(s, reports)},
        methods=tuple(keys),
        solo=Compare.enlarge.name if len(panels) > 1 else None,
        scenario=s,
        flat=Compare.flat.name,
    )


def _report(s: Compare, key: str, dragging: str | None, priced: Priced | None = None) -> Report:
    """Return what is said of one method. A drag leaves out the cause and the search, which wait for a pause."""
    found = priced.found if priced else compute.measured(s, key) if dragging else compute.finding(s, key)
    report = Report(key, found, extent.error_in_unit(s, found), is_whole=not dragging)
    if priced is None:
        return report
    over_all = None if dragging else extent.searched(s, key)
    is_off = priced.is_off_anywhere(s) or bool(over_all and over_all.share)
    return report._replace(is_off_anywhere=is_off, extent=over_all, main_cause="" if dragging else priced.main_cause(s))


def _panel(s: Compare, priced: Priced, report: Report) -> Panel:
    at_marker = float(drawing.log_size(s, report.error)) if s.view == "error" else report.found.price
    return Panel(priced, f"<b>{METHOD_NAMES[report.key]}</b> {cards.outcome(s, report)}", at_marker)
