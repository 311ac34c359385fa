"""Several methods' prices over any two parameters, each with its verdict at the marker."""

from collections.abc import Sequence

import numpy as np

from vgcore.methods import WITH_A_GRID
from vgdash.drawing import compute
from vgdash.drawing.compute import Progress
from vgdash.drawing.surfaces import FRONT
from vgdash.drawing.view import View
from vgdash.pages.compare import cards, drawing, extent
from vgdash.pages.compare.cards import Report
from vgdash.pages.compare.drawing import Titled
from vgdash.pages.compare.fixing import Fix
from vgdash.pages.compare.panels import Panel, shown_panels
from vgdash.pages.compare.priced import Priced, price_panel
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.grids import DAMPED
from vgdash.scenario.shared import Scenario
from vgdash.text import captions, explain
from vgdash.text.listings import listing, snippet
from vgdash.text.wording import to_html

STORED_POINTS = 17  # a side. At that, a whole slider's stops fit in a file that can be mailed


def compact(shared: Scenario) -> Scenario:
    return shared.with_values({"resolution": min(shared.seen_as(Compare).resolution, STORED_POINTS)})


def code(shared: Scenario) -> dict[str, str]:
    """Return the scripts for the panels in view, each with its own settings."""
    panels = shown_panels(shared.seen_as(Compare))
    in_numpy = {f"{one.name} in NumPy": listing(one.scenario, one.key) for one in panels if one.key in WITH_A_GRID}
    return {"With vgcore": snippet(shared, [one.pricer for one in panels]), **in_numpy}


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
    panels = shown_panels(s)
    if s.view == "difference":
        priced = price_panel(panels[0], panels[1], dragging, progress)
        reports = [_report(one, dragging) for one in panels]
        title = f"<b>{' less '.join(one.name for one in panels)}</b>"
        drawn = [Titled(priced, title, reports[0].error - reports[1].error)]
        written = [cards.of_difference(s, title, reports, priced.of_nodes(s), fix)]
    else:
        each = [price_panel(one, None, dragging, progress, _shared_wall(s, panels, dragging)) for one in panels]
        reports = [_report(priced.panel, dragging, priced) for priced in each]
        drawn = [_titled(s, priced, report) for priced, report in zip(each, reports, strict=True)]
        written = [cards.card(report, fix) for report in reports]
    texts = {"contract": to_html(captions.contract(s, reports[0].found.exact))}
    return View(
        "compare",
        drawing.maps(s, drawn, dragging) if s.flat else drawing.surfaces(s, drawn, dragging, eye, shaped_for),
        cards.heading(s, reports) if s.defined else explain.no_price(s),
        f"{s.x} {s.y}" if s.flat else "",
        click=(s.x, s.y),
        cards=tuple(written),
        texts=texts if dragging else {**texts, "causes": cards.in_full(s, reports)},
        methods=tuple(one.pricer for one in panels),
        solo=Compare.enlarge.name if len(drawn) > 1 else None,
        scenario=s,
        flat=Compare.flat.name,
    )


def _shared_wall(s: Compare, panels: Sequence[Panel], dragging: str | None) -> bool | None:
    """Return whether a drag's one mesh for all panels follows α's limit, or None if each panel has its own mesh.

    One mesh needs one set of exact prices. It moves with α, so it is no gain when α is dragged, and it can follow the
    limit only if the panels have the same α.
    """
    if dragging in (None, "alpha", s.x, s.y) or len(panels) == 1:
        return None
    return any(one.key in DAMPED for one in panels) and len({one.scenario.alpha for one in panels}) == 1


def _report(panel: Panel, dragging: str | None, priced: Priced | None = None) -> Report:
    """Return what is said of one panel. A drag leaves out the cause and the search, which wait for a pause."""
    s, key = panel.scenario, panel.key
    found = priced.found if priced else compute.measured(s, key) if dragging else compute.finding(s, key)
    report = Report(panel, found, extent.error_in_unit(s, found), extent.is_off(s, found), is_whole=not dragging)
    if priced is None:
        return report
    over_all = None if dragging else extent.searched(s, key)
    is_off = priced.is_off_anywhere(s) or bool(over_all and over_all.share)
    return report._replace(is_off_anywhere=is_off, extent=over_all, main_cause="" if dragging else priced.main_cause(s))


def _titled(s: Compare, priced: Priced, report: Report) -> Titled:
    at_marker = float(drawing.log_size(s, report.error)) if s.view == "error" else report.found.price
    return Titled(priced, f"<b>{report.panel.name}</b> {cards.outcome(report)}", at_marker)
