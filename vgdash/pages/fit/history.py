"""The chart and the table that compare a fitted model with a price history."""

import numpy as np
from scipy.special import ndtri

from vgcore.fitting.history import HistoryFit
from vgcore.studies import returns
from vgcore.wording import brief
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.theme import FOIL, GREY, SUBJECT
from vgdash.drawing.view import View
from vgdash.pages.fit.words import DataName, fitted_parameters
from vgdash.scenario.shared import PARAMETERS
from vgdash.text.wording import table

MOST_QUANTILES = 400


@np.errstate(all="ignore")
def history(fit: HistoryFit, data_name: DataName, log: bool) -> View:
    """Draw a histogram with the fitted and normal densities, and a Q-Q plot, for returns of the commonest span."""
    spans, counts = np.unique(fit.spans, return_counts=True)
    span = spans[np.argmax(counts)]
    data = np.sort(fit.returns[fit.spans == span])
    mean, deviation = fit.returns.mean(), fit.returns.std()
    low, high = mean + deviation * np.array([-1, 1]) * (9 if log else 5)
    counts, edges = np.histogram(data, int(np.clip(1.5 * np.sqrt(data.size), 12, 120)), (low, high))
    heights = counts / (data.size * (edges[1] - edges[0]))
    top = 1.3 * max(heights.max(), 0.4 / deviation)
    scale, floor = ("y", 1e-4 * top) if log else ("", 0.0)
    law = Plot(f"log return ({fit.spacing})", "density", title="Returns", log=scale, y_range=(floor, top))
    law.bars((edges[1:] + edges[:-1]) / 2, heights, "observed")
    y = np.linspace(low, high, 400)
    law.line(y, returns.return_densities(fit.model, fit.drift, span, y)[0], "Variance Gamma", SUBJECT, clip="top")
    law.line(y, returns.normal_density(y, data.mean(), data.var()), "normal", FOIL, "dash", clip="top")

    # The tails are what a Q-Q plot is for, so they keep every point while the middle is thinned.
    half = np.geomspace(1, data.size / 2 + 1, MOST_QUANTILES // 2).astype(int) - 1
    ranks = np.unique(np.r_[half, data.size - 1 - half])
    levels = (ranks + 0.5) / data.size
    quantiles = Plot("fitted quantile", "observed quantile", title="Q-Q plot")
    quantiles.line(data[[0, -1]], data[[0, -1]], "a perfect fit", GREY, width=2)
    quantiles.points(data.mean() + data.std() * ndtri(levels), data[ranks], "normal", FOIL, "square", 5)
    fitted = returns.return_quantiles(fit.model, fit.drift, span, levels)
    quantiles.points(fitted, data[ranks], "Variance Gamma", SUBJECT, size=6)
    sentence = (
        f"{fit.returns.size:,} returns ({fit.spacing}) from {data_name.markdown} give "
        f"**{fitted_parameters(fit.model, 4)}**, with a log-likelihood of {fit.log_likelihood:.2f} against the "
        f"normal's {fit.normal_log_likelihood:.2f}. These are **statistical parameters, not risk-neutral ones**, "
        "which need option quotes."
    )
    return View("history", side_by_side([law, quantiles]), sentence, f"{log} {fit.log_likelihood}")


def uncertainty(fit: HistoryFit) -> str:
    """Return an HTML table of each parameter with its standard error and 95% interval."""
    names = [*(PARAMETERS[name].title for name in vars(fit.model)), "drift (per year)"]
    values = zip(names, (*vars(fit.model).values(), fit.drift), fit.standard_errors, strict=True)
    rows = []
    for index, (name, value, error) in enumerate(values):
        interval = f"{brief(value - 1.96 * error)} to {brief(value + 1.96 * error)}"
        # σ and ν come first, and an interval that reaches 0 says nothing about them.
        undetermined = index < 2 and not value > 1.96 * error
        if error != 0:
            rows.append([name, brief(value, 4), brief(error), "not determined" if undetermined else interval])
    return table(["", "Estimate", "Standard error", "95% interval"], rows, "narrow")
