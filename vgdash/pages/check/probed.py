"""`probe` for pricers in other languages: a table to fill in, and the report on it when it comes back."""

import csv
import io

import numpy as np

from vgcore import Model, VarianceGamma
from vgcore.auditing.evidence import HARMLESS
from vgcore.auditing.probe_cases import probe_cases
from vgcore.auditing.report import Probe
from vgcore.auditing.signatures import ARGUMENTS, TERMS
from vgcore.auditing.survey import report
from vgcore.cases import Cases, Inputs
from vgdash.drawing.compute import Progress
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.theme import GREY, ordered_colours
from vgdash.drawing.view import View
from vgdash.pages.check.prices import PriceList
from vgdash.scenario.models import link_name
from vgdash.scenario.shared import Scenario
from vgdash.text import captions
from vgdash.text.wording import table, to_html, typeset


def _model(scenario: Scenario, own: PriceList) -> Model:
    """Return the page's model, or Variance Gamma if the rows hold σ, ν and θ and the page's model has no ν."""
    if own.inputs.keys() >= VarianceGamma.declared().keys() and "nu" not in scenario.model.declared():
        return scenario.variance_gamma
    return scenario.model


def sliders_used(scenario: Scenario, own: PriceList) -> list[str]:
    """Return the names of the sliders that give what the rows leave out."""
    model = _model(scenario, own)
    names = (*model.declared(), "maturity", "strike")
    return [link_name(type(model), name) for name in names if name not in (*own.inputs, *own.stated)]


def terms(scenario: Scenario, own: PriceList) -> str:
    """Say what the rows are judged by."""
    label, from_sliders = _model(scenario, own).label, captions.parameters(scenario, sliders_used(scenario, own))
    return f"{label} with {from_sliders}" if from_sliders else f"{label} with the table's own parameters"


def blank_table(kind: str, model: Model | None = None) -> str:
    """Return the options of `probe` as CSV, with an empty column for their prices."""
    cases, text = probe_cases(kind, given=model), io.StringIO()
    names = ARGUMENTS if cases.inputs.kind is VarianceGamma else TERMS
    rows = zip(*(cases.row(name).tolist() for name in names), strict=True)
    csv.writer(text).writerows([(*names, "kind", "price"), *((*row, kind, "") for row in rows)])
    return text.getvalue()


def report_on(scenario: Scenario, own: PriceList, progress: Progress) -> Probe:
    """Judge each row by the inputs that it holds. Those that the table has no column for are the scenario's."""
    strike, maturity, kind = own.options(scenario)
    model = _model(scenario, own)
    stated = {name: values for name, values in own.inputs.items() if name in (*TERMS, *model.declared())}
    shared = Inputs.of(model, scenario.market, strike, maturity, strike.shape)
    cases = Cases.at(shared.changed(**stated), kind)
    problems = np.where(np.isnan(own.price), "had no price in the file", "")
    problems = np.where(np.isnan(cases.exact), "had a model with no price", problems)
    return report(cases, own.price, problems.tolist(), HARMLESS, progress)


def picture(found: Probe, judged_by: str) -> View:
    """Return each group's errors as a share of the spot. The groups that are off get colours of their own."""
    titles = "strike, as a share of the spot", "error, as a share of the spot"
    plot, off = Plot(*titles, log="y", y_range=(1e-12, 10)), [one for one in found.groups if one.findings]
    colours = dict(zip(off, ordered_colours(len(off)), strict=False)) if off else {}
    for result in found.groups:
        rows = (row for row in found.table if row.group == result.name)
        x, y = np.transpose(sorted((row.strike / row.spot, abs(row.error) / row.spot) for row in rows))
        name, width = (typeset(result.name), 2) if result.findings else ("right", 1)
        plot.line(x, y, name, colours.get(result, GREY), mode="lines+markers", width=width, size=5)
    plot.tolerance(HARMLESS, "tolerance")
    (headers, *rows_of_text), (first, *more) = found.cells(), found.explanation.split("\n")
    texts = {
        "remarks": "".join(f"<p>{to_html(part)}</p>" for part in more) + table(headers, rows_of_text, "prose"),
        "contract": judged_by,
    }
    opening, _, rest = first.partition(". ")
    return View("check", side_by_side([plot]), f"**{opening.rstrip('.')}.** {rest}", "probe", texts=texts)
