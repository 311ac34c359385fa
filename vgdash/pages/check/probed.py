"""`probe` for pricers in other languages: a table to fill in, and the report on it when it comes back."""

import csv
import io
from functools import lru_cache

import numpy as np

from vgcore.auditing.evidence import HARMLESS
from vgcore.auditing.probe_cases import GROUPS, STRIKES, probe_cases
from vgcore.auditing.probing import ARGUMENTS, Probe, report
from vgcore.files import FileError
from vgdash.drawing.compute import Progress
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.theme import GREY, ordered_colours
from vgdash.drawing.view import View
from vgdash.pages.check.prices import read_prices
from vgdash.text.wording import table, to_html

LARGEST_FILE = 2**18  # bytes


def blank_table(kind: str) -> str:
    """Return the options of `probe` as CSV, with an empty column for their prices."""
    cases, text = probe_cases(kind), io.StringIO()
    rows = zip(*(cases.row(name).tolist() for name in ARGUMENTS), strict=True)
    csv.writer(text).writerows([(*ARGUMENTS, "kind", "price"), *((*row, kind, "") for row in rows)])
    return text.getvalue()


@lru_cache(maxsize=8)
def filled_in(content: bytes) -> tuple[str, tuple[float, ...]] | None:
    """Return the kind and the prices, in order, if a file is that table with prices in it. A missing one is NaN."""
    try:
        own = read_prices(content, 100.0) if len(content) <= LARGEST_FILE else None
    except FileError:
        return None
    if own is None or own.strike is None or own.maturity is None or not {"sigma", "nu"} <= set(own.layout.headers):
        return None
    kind = "call" if own.kind is None else str(own.kind[0])
    cases, given = probe_cases(kind), dict(zip(zip(own.strike, own.maturity, strict=True), own.price, strict=True))
    prices = tuple(float(given.pop(option, np.nan)) for option in zip(cases.strike, cases.maturity, strict=True))
    return None if given else (kind, prices)


def report_on(kind: str, prices: tuple[float, ...], progress: Progress) -> Probe:
    problems = ["had no price in the file" if np.isnan(price) else "" for price in prices]
    return report(probe_cases(kind), np.array(prices), problems, HARMLESS, progress)


def picture(found: Probe) -> View:
    """Return each group's errors as a share of the spot. The groups that are off get colours of their own."""
    titles = "strike, as a share of the spot", "error, as a share of the spot"
    plot, off = Plot(*titles, log="y", y_range=(1e-12, 10)), [one for one in found.groups if one.findings]
    colours = dict(zip(off, ordered_colours(len(off)), strict=False)) if off else {}
    for place, (group, result) in enumerate(zip(GROUPS, found.groups, strict=True)):
        rows = found.table[place * STRIKES : (place + 1) * STRIKES]
        x, y = np.transpose([(row.strike, abs(row.error)) for row in rows]) / group.spot
        name = group.name if result.findings else "within the tolerance"
        plot.line(
            x, y, name, colours.get(result, GREY), mode="lines+markers", width=2 if result.findings else 1, size=5
        )
    plot.tolerance(HARMLESS, "tolerance")
    (headers, *rows_of_text), (first, *more) = found.cells(), found.explanation.split("\n")
    texts = {
        "remarks": "".join(f"<p>{to_html(part)}</p>" for part in more) + table(headers, rows_of_text, "prose"),
        "contract": "the table's own models",
    }
    opening, _, rest = first.partition(". ")
    return View("check", side_by_side([plot]), f"**{opening.rstrip('.')}.** {rest}", "probe", texts=texts)
