"""A choice of method in words, as a table, and as a record for the minutes of a meeting."""

import datetime as dt
import math
import re
from collections.abc import Iterable, Mapping
from html import escape

import vgcore
from vgcore.methods import Method
from vgcore.tuning.recommendation import STRIKES, Recommendation, leeway_ranges
from vgcore.wording import brief, listed
from vgdash.pages.choose.search import Request, WorstError, has_no_bound
from vgdash.pages.choose.settings import Choose
from vgdash.scenario.kinds import Range
from vgdash.text.captions import grid, model_and_market
from vgdash.text.maturities import usual_name
from vgdash.text.wording import SAME_WORK, millions, table, times_the_work, to_html

REFERENCE_ERROR = 1e-14  # as a share of the spot
VAST = 2**16  # nodes, from which the reference is worth a mention
_HEADERS = ("Work (millions)", "Worst error", "Where")
_RECORD_STYLE = """
@page { size: A4; margin: 16mm } body { font: 10.5pt/1.35 sans-serif; max-width: 180mm; margin: 1em auto; color: #111 }
h1 { font-size: 16pt } h2 { font-size: 12pt; margin: 0.9em 0 0.3em } p { margin: 0.4em 0 } a { overflow-wrap: anywhere }
table { border-collapse: collapse; width: 100%; font-size: 9pt } dfn { font-style: inherit }
th, td { border-top: 1px solid #999; padding: 3px 6px 3px 0; text-align: left; vertical-align: top }
"""


def percent(share: float) -> str:
    return f"{brief(100 * share)}%"


def size(error: float, scenario: Choose) -> str:
    """Return an error or a tolerance in the scenario's unit."""
    if not math.isfinite(error):
        return "no volatility at all" if scenario.points else "no number at all"
    return brief(error, 2) + (" vol pts" if scenario.points else "")


def size_of(method: Method, worst: WorstError, scenario: Choose) -> str:
    """Return the worst error of some given settings in words: a figure, or "without bound"."""
    return "without bound" if has_no_bound(Request.of(scenario), method) else size(worst.error, scenario)


def expiry(years: float) -> str:
    return usual_name(years) or f"{brief(years)}y"


def _place(worst: WorstError | Recommendation) -> str:
    return f"K = {brief(worst.strike, 4)}, T = {expiry(worst.maturity)}"


def _tolerance(scenario: Choose) -> str:
    return brief(scenario.tolerance_in_unit) + (" vol pts" if scenario.points else "")


def advice(best: Recommendation, scenario: Choose, present: WorstError | None) -> str:
    """Return the sentence that names a method, and says what it gains over the present pricer if there is one."""
    tolerance = _tolerance(scenario)
    symbols = [one.symbol for one in scenario.model_settings.values()]
    moves = f"{listed(symbols)} each move" if len(symbols) > 1 else f"{symbols[0]} moves"
    room = f" while {moves} by up to {percent(scenario.leeway)}" if scenario.leeway else ""
    (low, high), (first, last) = scenario.strikes, scenario.maturities
    extent = f"for K from {brief(low, 6)} to {brief(high, 6)} and T from {brief(first)} to {brief(last)}"
    is_good_enough = present is not None and present.error <= scenario.tolerance_in_unit
    if not best.method and not is_good_enough:
        floor = REFERENCE_ERROR * scenario.spot
        caveat = f" Rounding limits even the reference to about {brief(floor, 1)}."
        return (
            f"**Use the reference**, which has nothing to set and is exact to rounding: no grid stays within "
            f"{tolerance} {extent}{room}.{caveat if scenario.allowed_error < floor else ''}"
        )
    if present and (now := scenario.present_pricer):
        work = times_the_work(best.work / now.work(STRIKES))
        if is_good_enough:
            saving = f" {best.label} could do so with {work}." if best.work < now.work(STRIKES) else ""
            return f"**What you use now is good enough:** it stays within {tolerance} {extent}{room}.{saving}"
        if has_no_bound(Request.of(scenario), now):
            gain = f"{best.label} stays within {size(best.error, scenario)}, for {work}"
            return f"**Your α meets its limit, where the error has no bound. {gain},** {extent}{room}."
        change = f"from {size(present.error, scenario)} to {size(best.error, scenario)}"
        return f"**The worst error falls {change}, for {work},** with {best.label} {extent}{room}."
    vast = " If you can call vgcore, its reference needs no grid at all." if best.attempt.n >= VAST else ""
    return (
        f"**Use {best.label} with {grid(best.attempt)}:** the least work that stays within {tolerance} "
        f"{extent}{room}.{vast}"
    )


def held(method: Method, worst: WorstError, scenario: Choose) -> str:
    """Return the sentence of a drag, which keeps the settings."""
    verdict = "still holds" if worst.error <= scenario.tolerance_in_unit else "breaks"
    error = size_of(method, worst, scenario)
    return (
        f"**{method.label} {verdict}** with {grid(method)}: its worst error is {error} against a "
        f"tolerance of {_tolerance(scenario)}, at {_place(worst)}."
    )


def _obstacle(found: Recommendation) -> str:
    """Return a method's obstacle without its opening and its ending, which the table's other cells give."""
    limit, reason = re.findall(r"with n up to (\d+): (.*?)(?:\. The least error.*)?$", found.obstacle)[0]
    return f"None with n up to {int(limit):,}: {reason.replace('max_n', 'n')}"


def _row(one: Recommendation, scenario: Choose) -> list[str]:
    """Return a method's settings, work, worst error and its place."""
    if not one.method:
        return [_obstacle(one), "", f"{size(one.error, scenario)} at best", _place(one)]
    return [grid(one.method), millions(one.work), size(one.error, scenario), _place(one)]


def decision(
    scenario: Choose, present: WorstError | None, proposed: Recommendation, bands: Mapping[Range, Recommendation]
) -> str:
    """Return the deciding table: the present pricer, the proposed one, and the proposed with a grid for each band."""
    rows = []
    if present and (now := scenario.present_pricer):
        error = size_of(now, present, scenario)
        rows.append([f"Now: {now.label}", grid(now), millions(now.work(STRIKES)), error, _place(present)])
    rows.append([f"Proposed: {proposed.label}", *_row(proposed, scenario)])
    if bands:
        works, worst = [one.work for one in bands.values()], max(bands.values(), key=lambda one: one.error)
        sizes = ", ".join(f"{one.attempt.n} up to {expiry(last)}" for (_, last), one in bands.items())
        work = f"{millions(min(works))} to {millions(max(works))}"
        rows.append(
            ["Or a grid by expiry", f"n = {sizes}, each with its own settings", work, *_row(worst, scenario)[2:]]
        )
    return table(["", "Settings", *_HEADERS], rows, "prose tight methods")


def of_bands(scenario: Choose, bands: Mapping[Range, Recommendation]) -> str:
    rows = ([f"{expiry(first)} to {expiry(last)}", *_row(one, scenario)] for (first, last), one in bands.items())
    return table(["Expiries", "A grid for each band", *_HEADERS], rows, "prose methods") if bands else ""


def rivals(scenario: Choose, found: Iterable[Recommendation]) -> str:
    """Return every method's cheapest settings, each with the model of its worst error if there is a leeway."""
    rows = []
    declared = scenario.model.declared()
    for one in found:
        *cells, where = _row(one, scenario)
        model = [
            f"{own.symbol} = {brief(getattr(one.model, name))}" for name, own in declared.items() if scenario.leeway
        ]
        rows.append([one.label, *cells, ", ".join([where, *model])])
    rows.append(["Reference", "No grid: vgcore's exact price", "not ranked", "rounding", ""])
    return table(["Method", "Cheapest settings", *_HEADERS], rows, "prose methods")


def timings(found: Iterable[Recommendation], reference_seconds: float) -> str:
    seconds = {one.label: one.seconds for one in found if one.method} | {"the reference": reference_seconds}
    times = [f"{name} {brief(1000 * taken, 2)} ms" for name, taken in seconds.items()]
    return f"On this machine vgcore's own times are: {listed(times)}."


def leeway(scenario: Choose, found: Recommendation, without: Recommendation) -> str:
    """Say which models the settings were found for, and what that costs."""
    if not scenario.leeway:
        return "**No leeway:** these settings hold for this very model, and may break when it is calibrated again."
    ranges, declared = leeway_ranges(scenario.model, scenario.leeway), scenario.model.declared()
    spans = listed(
        [f"{declared[name].symbol} from {brief(float(a))} to {brief(float(b))}" for name, (a, b) in ranges.items()]
    )
    if not without.method:
        cost = f"{found.label} cannot meet the tolerance even without it"
    elif found.work <= without.work:
        cost = f"That costs {found.label} no more work"
    elif found.work < SAME_WORK[1] * without.work:
        cost = f"That costs {found.label} next to no more work"
    else:
        more = f"costs {found.label} {times_the_work(found.work / without.work)}"
        verdict = more if found.method else f"is too much for {found.label}"
        cost = f"That {verdict}: without it, n = {without.method.n} would do"
    return f"**The leeway of {percent(scenario.leeway)}** covers {spans}, all moving at once. {cost}."


def record(scenario: Choose, parts: Iterable[str], choice: str, rivals: str, link: str) -> str:
    """Return a page of HTML that records a choice. `parts` are its sentences in Markdown, and then come two tables."""
    extent = "Strikes from {} to {}, and maturities from {} to {} years.".format(
        *(brief(end, 7) for end in scenario.strikes), *(brief(end, 4) for end in scenario.maturities)
    )
    unit = "" if scenario.points else " in currency"
    limits = f"The tolerance is {_tolerance(scenario)}{unit}, and the leeway {percent(scenario.leeway)}."
    method = (
        f"Work counts the operations that plain NumPy takes for {STRIKES} strikes of one maturity, and is the same on "
        "every machine. An FFT's prices are read off by six-point interpolation. "
        "Errors are against the exact price, and are the same for calls and puts. The worst error "
        "comes from a search of the corners, the density's cusp and random points, and is not a proof."
    )
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>Choice of pricing method</title>'
        f"<style>{_RECORD_STYLE}</style><h1>Choice of pricing method</h1>"
        f"<h2>The request</h2><p>{model_and_market(scenario)} {extent} {limits}</p>"
        f"<h2>The choice</h2>{choice}{''.join(f'<p>{to_html(part)}</p>' for part in parts)}"
        f"<h2>The choice and its rivals</h2>{rivals}<p>{method}</p>"
        f"<h2>Source</h2><p>VG Explorer {vgcore.__version__}, {dt.date.today().isoformat()}.</p>"
        f'<p><a href="{escape(link)}">{escape(link)}</a></p></html>'
    )
