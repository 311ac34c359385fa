"""Choose: each method's work, and one method's error all over the range.

A drag does not search. It keeps the settings that were chosen, which come with the frame's scenario, and shows them
hold or break.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vgcore.methods import WITH_A_GRID, Method
from vgcore.tuning.recommendation import STRIKES, Recommendation
from vgdash.drawing import Properties, cells, compute
from vgdash.drawing.compute import Progress
from vgdash.drawing.plane import Plane
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.theme import ALARM, INK, error_colours, method_colour
from vgdash.drawing.view import View, error_range, needs_a_price
from vgdash.pages.choose import search, words
from vgdash.pages.choose.search import Ranking, Request, WorstError
from vgdash.pages.choose.settings import Choose
from vgdash.scenario.kinds import Value
from vgdash.scenario.shared import Scenario, Sweep, values_of
from vgdash.text import captions, listings
from vgdash.text.wording import in_unit, millions, to_html

MAP_POINTS = (41, 31)  # along each axis: settled, and in a drag
ALONG_A_LINE = 401
_WORK = f"million operations for {STRIKES} strikes"
_WORK_TICKS = [size * 10.0**power for power in range(-2, 5) for size in (1, 2, 5)]
_FEW_DECADES = 100  # over a wider range of work, only powers of ten have ticks
_RACE, _BY_EXPIRY = "Work", "Worst error by expiry"
_RIVAL = "rgba(128,128,128,0.45)"


class _Bar(NamedTuple):
    name: str
    work: int
    error: float
    colour: str
    text: str


def picture(shared: Scenario, dragging: str | None = None, progress: Progress = compute.quietly) -> View:
    scenario = shared.seen_as(Choose)
    view = _held(scenario) if dragging else _chosen(scenario, progress)
    return view._replace(name="choose", texts={**view.texts, "contract": to_html(captions.market(scenario))})


def held_settings(shared: Scenario) -> dict[str, Value]:
    """Return the settings that a drag holds fixed: those of the method on the map."""
    scenario = shared.seen_as(Choose)
    method = search.ranking(Request.of(scenario)).shown(scenario).attempt
    return {Choose.choice.name: method.key, **values_of(method)}


def record(scenario: Choose, link: str) -> str:
    """Return the choice as one page of HTML."""
    request, view = Request.of(scenario), _chosen(scenario, compute.quietly)
    sentences = view.sentence, _leeway(scenario, request, search.ranking(request).shown(scenario))
    return words.record(scenario, sentences, view.texts["decision"], view.texts["table"], link)


def scripts(scenario: Choose) -> dict[str, str]:
    """Return the code of what is proposed, by title. Settings that miss the tolerance say so in their first line."""
    request = Request.of(scenario)
    result, extent = search.ranking(request), (request.strikes, request.maturities)
    method, shown = search.proposal(scenario, result), result.shown(scenario)
    found = {"With vgcore": listings.snippet_for_range(scenario, method, *extent)}
    if method is not shown.attempt:
        return found
    found[f"{method.label} in NumPy"] = listings.listing_for_range(scenario, shown.attempt, *extent)
    warning = "" if shown.method else f"# These settings miss the tolerance: their worst error is {shown.error:.2g}.\n"
    return {title: warning + script for title, script in found.items()}


def _leeway(scenario: Choose, request: Request, found: Recommendation) -> str:
    return words.leeway(scenario, found, search.searched(replace(request, leeway=0.0), found.attempt.key))


@needs_a_price
def _chosen(scenario: Choose, progress: Progress) -> View:
    request, now = Request.of(scenario, progress), scenario.present_pricer
    result = search.ranking(request)
    shown, present = result.shown(scenario), search.worst_anywhere(request, now) if now else None
    bands = search.bands(request, shown) if shown.method else {}
    worst = WorstError(shown.error, shown.strike, shown.maturity)
    errors, colours = _errors(scenario, shown.attempt, worst, dragging=False)
    texts = {
        "decision": words.decision(scenario, present, shown, bands),
        "table": words.of_bands(scenario, bands) + words.rivals(scenario, result.found.values()),
        "leeway": to_html(_leeway(scenario, request, shown)),
        "timings": words.timings(result.found.values(), result.reference_seconds),
    }
    by_expiry = [_by_expiry(scenario, request, shown.attempt)] if _shows_expiries(scenario) else []
    figure = side_by_side([errors, *by_expiry, _race(scenario, result, present)], colours)
    advised = shown if present and shown.method else result.best
    return View("", figure, words.advice(advised, scenario, present), _viewpoint(request), texts=texts)


@needs_a_price
def _held(scenario: Choose) -> View:
    request = replace(Request.of(scenario), leeway=0.0)
    method = scenario.pricer(scenario.choice if scenario.choice in WITH_A_GRID else next(iter(WITH_A_GRID)))
    worst = search.worst_of(request, method)
    errors, colours = _errors(scenario, method, worst, dragging=True)
    waiting = []
    for title in (_BY_EXPIRY, _RACE) if _shows_expiries(scenario) else (_RACE,):
        waiting.append(Plot("", "", title=title, x_range=(0, 1), y_range=(0, 1)))
        waiting[-1].band(0, 1, "Let go to choose again")
    return View("", side_by_side([errors, *waiting], colours), words.held(method, worst, scenario), _viewpoint(request))


def _shows_expiries(scenario: Choose) -> bool:
    return scenario.present_pricer is not None and scenario.maturity_low != scenario.maturity_high


def _unit(scenario: Choose) -> str:
    return "vol points" if scenario.points else "currency"


def _by_expiry(scenario: Choose, request: Request, proposed: Method) -> Plot:
    """Return the worst error at each expiry, of the present pricer and of the proposed one."""
    assert scenario.present_pricer is not None
    lines = {"now": (scenario.present_pricer, INK), "proposed": (proposed, method_colour(proposed.key))}
    errors = {name: [one.error for one in search.by_expiry(request, method)] for name, (method, _) in lines.items()}
    largest = min(max(*errors["now"], request.tolerance), 1e6 * request.tolerance)
    span, (first, last) = (request.tolerance / 300, 4 * largest), request.maturities
    axes = Scenario.maturity.title, f"worst error ({_unit(scenario)})"
    plot = Plot(*axes, title=_BY_EXPIRY, log="y", x_range=(first / 1.1, last * 1.1), y_range=span)
    plot.tolerance(request.tolerance, in_unit(request.tolerance, scenario.points))
    for name, (_, colour) in lines.items():
        plot.line(request.expiries, errors[name], name, colour, mode="lines+markers", size=10)
    return plot


def _viewpoint(request: Request) -> str:
    return f"{request.strikes} {request.maturities} {request.tolerance}"


def _race(scenario: Choose, result: Ranking, present: WorstError | None) -> Plot:
    """Return a bar for each method's work: the present pricer's, and then the least. One that misses is warm."""
    bars = []
    if present and (now := scenario.present_pricer):
        colour = _RIVAL if present.error <= scenario.tolerance_in_unit else ALARM
        is_unbounded = search.has_no_bound(Request.of(scenario), now)
        how_far = "without bound" if is_unbounded else f"by {words.size(present.error, scenario)}"
        text = f"<b>Now: {millions(now.work(STRIKES))}</b>, off {how_far}"
        bars.append(_Bar(f"now, {now.label}", now.work(STRIKES), present.error, colour, text))
    for key, one in result.found.items():
        if not one.method:
            colour, text = ALARM, f"{one.label}: off by {words.size(one.error, scenario)}"
        elif one is result.best:
            colour, text = method_colour(key), f"<b>{one.label}: {millions(one.work)}</b>"
        else:
            colour, text = _RIVAL, f"{one.label}: {millions(one.work)}"
        bars.append(_Bar(one.label, one.attempt.work(STRIKES), one.error, colour, text))
    works = [bar.work / 1e6 for bar in bars]
    span = min(works) / 3, max(works) * 1.5
    ticks = _WORK_TICKS if span[1] < _FEW_DECADES * span[0] else _WORK_TICKS[::3]
    plot = Plot(_WORK, "", title=_RACE, log="x", x_range=span, y_range=(-len(works) + 0.6, 0.8), x_ticks=ticks)
    for place, ((name, _, error, colour, text), work) in enumerate(zip(bars, works, strict=True)):
        plot.line([span[0], work], -place, name, colour, width=10, listed=False, download=False)
        plot.traces[-1]["hovertemplate"] = f"{text}<extra></extra>"
        plot.points(work, -place, name, colour, size=1, listed=False)
        plot.traces[-1] |= {
            "customdata": np.array([[error]]),
            "meta": {"series": name, "columns": [[_WORK, "x"], [f"worst error ({_unit(scenario)})", 0]]},
        }
        plot.note(span[0], -place, text, on_a_tag=False, xanchor="left", yanchor="bottom", yshift=4)
    return plot


def _errors(scenario: Choose, method: Method, worst: WorstError, *, dragging: bool) -> tuple[Plot, Properties | None]:
    """Return a map and its colours, or where the range has only one strike or one maturity, a line along the other."""
    s = scenario.with_values(values_of(method))
    title = f"{'Proposed' if scenario.present_pricer else method.label}: the error"
    if any(low == high for low, high in (s.strikes, s.maturities)):
        return _along_a_line(s, method.key, worst, title), None
    plane = Plane("strike", "maturity", s.strikes, s.maturities, MAP_POINTS[dragging])
    found = cells.errors_over(s, plane, method.key, dragging=dragging, in_points=s.points is not None)
    plot = Plot(Scenario.strike.title, Scenario.maturity.title, title=title, x_range=s.strikes, y_range=s.maturities)
    values = None if dragging else {"error": found.at_nodes(found.errors)}
    cells.draw(plot, found, s.tolerance_in_unit, "error", values)
    plot.points(worst.strike, worst.maturity, "worst error", INK, "x", 16)
    return plot, error_colours(s.tolerance_in_unit, is_money=s.points is None)


def _along_a_line(s: Choose, key: str, worst: WorstError, title: str) -> Plot:
    """Return the error along the maturities, or if there is only one, along the strikes."""
    if s.maturity_low != s.maturity_high:
        axis, ends, at = Scenario.maturity, s.maturities, worst.maturity
        steps = np.geomspace(*s.maturities, ALONG_A_LINE)
    else:
        axis, ends, at = Scenario.strike, None, worst.strike
        steps = np.linspace(*s.strikes, ALONG_A_LINE)
    along = np.union1d(steps, at)  # the peak at the cusp can be narrower than a step
    sweep: Sweep = {"strike": s.strikes[0], "maturity": s.maturities[0], axis.name: along}
    own, exact = (compute.prices(s, name, sweep) for name in (key, "reference"))
    tolerance = s.tolerance_in_unit
    top = 10 * max(tolerance, min(worst.error, s.spot))
    span = max(1e-7 * top, error_range(s)[0] / 10), top
    plot = Plot(axis.title, f"absolute error ({_unit(s)})", title=title, log="y", x_range=ends, y_range=span)
    plot.line(along, np.abs(cells.gaps(s, sweep, own, exact)), "error", method_colour(key), width=2, listed=False)
    plot.points(at, worst.error, "worst error", INK if worst.error <= tolerance else ALARM, "x", 16)
    plot.tolerance(tolerance, in_unit(tolerance, s.points))
    return plot
