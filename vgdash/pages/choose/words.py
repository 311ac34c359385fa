"""A choice of method in words, as a table, and as a record for the minutes of a meeting."""

import datetime as dt
import re
from collections.abc import Iterable
from html import escape

import vgcore
from vgcore.cases import Worst
from vgcore.methods import Method
from vgcore.tuning.recommendation import STRIKES, Recommendation, leeway_ranges
from vgcore.wording import brief, listed
from vgdash.pages.choose.settings import Choose
from vgdash.scenario.kinds import Range
from vgdash.scenario.shared import MODEL
from vgdash.text.captions import grid, model_and_market, symbol
from vgdash.text.wording import millions, table, to_html

REFERENCE_ERROR = 1e-14  # as a share of the spot
VAST = 2**16  # nodes, from which the reference is worth a mention
_RECORD_STYLE = """
@page { size: A4; margin: 16mm } body { font: 10.5pt/1.35 sans-serif; max-width: 180mm; margin: 1em auto; color: #111 }
h1 { font-size: 16pt } h2 { font-size: 12pt; margin: 0.9em 0 0.3em } p { margin: 0.4em 0 } a { overflow-wrap: anywhere }
table { border-collapse: collapse; width: 100%; font-size: 9pt } dfn { font-style: inherit }
th, td { border-top: 1px solid #999; padding: 3px 6px 3px 0; text-align: left; vertical-align: top }
"""


def duration(seconds: float) -> str:
    return f"{brief(1000 * seconds, 2)} ms"


def percent(share: float) -> str:
    return f"{brief(100 * share)}%"


def _place(found: Recommendation, leeway: float) -> str:
    model = [f"{symbol(name)} = {brief(getattr(found.model, name))}" for name in MODEL if leeway]
    return ", ".join([f"K = {brief(found.strike, 4)}, T = {brief(found.maturity)}", *model])


def advice(best: Recommendation, scenario: Choose) -> str:
    """Return the sentence that names the winner."""
    tolerance, floor = scenario.allowed_error, REFERENCE_ERROR * scenario.spot
    room = f" while σ, ν and θ each move by up to {percent(scenario.leeway)}" if scenario.leeway else ""
    ends = (*scenario.strike_ends, scenario.maturity_low, scenario.maturity_high)
    low, high, first, last = (*sorted(ends[:2]), *sorted(ends[2:]))
    extent = f"for K from {brief(low, 6)} to {brief(high, 6)} and T from {brief(first)} to {brief(last)}"
    if not best.method:
        caveat = f" Rounding limits even the reference to about {brief(floor, 1)}." if tolerance < floor else ""
        return (
            f"**Use the reference**, which has nothing to set and is exact to rounding: no grid stays within "
            f"{brief(tolerance)} {extent}{room}.{caveat}"
        )
    vast = " If you can call vgcore, its reference needs no grid at all." if best.method.n >= VAST else ""
    return (
        f"**Use {best.label} with {grid(best.method)}:** the least work that stays within {brief(tolerance)} "
        f"{extent}{room}.{vast}"
    )


def held(method: Method, worst: Worst, tolerance: float) -> str:
    """Return the sentence of a drag, which keeps the settings."""
    verdict, place = "still holds" if worst.error <= tolerance else "breaks", worst.place
    return (
        f"**{method.label} {verdict}** with {grid(method)}: its worst error is {brief(worst.error, 2)} against a "
        f"tolerance of {brief(tolerance)}, at K = {brief(place['strike'], 4)}, T = {brief(place['maturity'])}."
    )


def _obstacle(found: Recommendation) -> str:
    """Return a method's obstacle without its opening and its ending, which the table's other cells give."""
    limit, reason = re.findall(r"with n up to (\d+): (.*?)(?:\. The least error.*)?$", found.obstacle)[0]
    return f"None with n up to {int(limit):,}: {reason.replace('max_n', 'n')}"


def as_table(found: Iterable[Recommendation], reference_seconds: float, leeway: float) -> str:
    rows = [
        [
            one.label,
            grid(one.attempt) if one.method else _obstacle(one),
            millions(one.work) if one.method else "",
            brief(one.error, 2) if one.method else f"{brief(one.error, 2)} at best",
            _place(one, leeway),
            duration(one.seconds) if one.method else "",
        ]
        for one in found
    ]
    rows.append(
        ["Reference", "No grid: vgcore's exact price", "not ranked", "rounding", "", duration(reference_seconds)]
    )
    headers = ["Method", "Cheapest settings", "Work (million operations)", "Worst error", "Where"]
    return table([*headers, "vgcore's own time, on this machine"], rows, "prose methods")


def leeway(scenario: Choose, found: Recommendation, without: Recommendation) -> str:
    """Say which models the settings were found for, and what that costs."""
    if not scenario.leeway:
        return "**No leeway:** these settings hold for this very model, and may break when it is calibrated again."
    ranges = leeway_ranges(scenario.sigma, scenario.nu, scenario.theta, scenario.leeway)
    spans = listed([f"{symbol(name)} from {brief(float(a))} to {brief(float(b))}" for name, (a, b) in ranges.items()])
    if not without.method:
        cost = f"{found.label} cannot meet the tolerance even without it"
    elif found.work <= without.work:
        cost = f"That costs {found.label} no more work"
    else:
        more = f"costs {found.label} {brief(found.work / without.work, 2)} times the work"
        verdict = more if found.method else f"is too much for {found.label}"
        cost = f"That {verdict}: without it, n = {without.method.n} would do"
    return f"**The leeway of {percent(scenario.leeway)}** covers {spans}, all moving at once. {cost}."


def record(scenario: Choose, strikes: Range, maturities: Range, parts: Iterable[str], rivals: str, link: str) -> str:
    """Return a page of HTML that records a choice. `parts` are its sentences in Markdown, and `rivals` its table."""
    extent = "Strikes from {} to {}, and maturities from {} to {} years.".format(
        *(brief(end, 7) for end in strikes), *(brief(end, 4) for end in maturities)
    )
    limits = f"The tolerance is {brief(scenario.allowed_error)} in currency, and the leeway {percent(scenario.leeway)}."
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
        f"<h2>The choice</h2>{''.join(f'<p>{to_html(part)}</p>' for part in parts)}"
        f"<h2>The choice and its rivals</h2>{rivals}<p>{method}</p>"
        f"<h2>Source</h2><p>VG Explorer {vgcore.__version__}, {dt.date.today().isoformat()}.</p>"
        f'<p><a href="{escape(link)}">{escape(link)}</a></p></html>'
    )
