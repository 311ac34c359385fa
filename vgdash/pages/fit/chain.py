"""Charts of a fit to option quotes: the smiles, the error by expiry, and the parameters against maturity."""

from dataclasses import dataclass

import numpy as np

from vgcore.fitting.expiries import Fitted
from vgcore.fitting.misfit import POINT, rows_by_expiry
from vgcore.numerics.arrays import Array, BoolArray, IntArray
from vgcore.studies import returns
from vgdash.drawing.plots import Plot, blank, side_by_side
from vgdash.drawing.theme import FOIL, INK, SUBJECT, ordered_colours
from vgdash.drawing.view import View
from vgdash.pages.fit import chain_words as words
from vgdash.pages.fit.settings import Fit
from vgdash.pages.fit.words import DataName
from vgdash.scenario.kinds import Range
from vgdash.scenario.shared import PARAMETERS

MOST_POINTS = 4000
MOST_IN_LEGEND = 12
STRIKE, MATURITY = PARAMETERS["strike"].title, PARAMETERS["maturity"].title
ERROR = "model less market (volatility points)"
TOGETHER, ALONE = Fit.fit_expiries.options.values()
BAND, BAND_COLOUR = "Bid-ask band", "rgba(128,128,128,0.55)"
LEAST_ERROR = 0.01  # points, at the floor of a log axis


@dataclass(frozen=True)
class Study:
    """The fits to one chain. `shown` is `together` or `alone`, and `alone` may cover only a few expiries, or none."""

    shown: Fitted
    together: Fitted
    alone: Fitted | None
    names: words.Names
    data: DataName

    @property
    def judgement(self) -> str:
        return words.judgement(self.shown, self.names)

    def about_data(self, sentence: str) -> str:
        """Put the data's name before a sentence, since a reload replaces an upload with the sample."""
        return f"Fitted to {self.data.markdown}. {sentence}".strip()

    @property
    def viewpoint(self) -> str:
        return str(self.shown.rmse)


def drawn(rows: IntArray, among: int) -> IntArray:
    """Return every k-th of `rows`, with k such that a browser can draw a chart of `among` points in all."""
    return rows[:: 1 + among // MOST_POINTS]


@np.errstate(all="ignore")
def quotes(study: Study) -> View:
    """Plot the market's and the model's smiles by expiry, and their differences."""
    fit, count = study.shown, int(study.shown.used.sum())
    used, volatility = fit.weighted.quotes.take(fit.used), fit.weighted.smile.volatility[fit.used]
    in_price = fit.weighted.weights == "price"
    smiles = Plot(STRIKE, "implied volatility (%)", title="Market (dots) and model (lines)")
    gaps = Plot(STRIKE, "model less market (currency)" if in_price else ERROR, title="Residuals")
    expiries, residuals, models = rows_by_expiry(used.maturity), fit.residuals[fit.used], fit.models
    in_legend = list(expiries)[:: 1 + (len(expiries) - 1) // MOST_IN_LEGEND]
    # Skip the darkest colour. In the dark theme it would hide the shortest expiry, which usually fits worst.
    colours = ordered_colours(len(expiries) + 1)[1:] if len(expiries) > 1 else [SUBJECT]
    for (maturity, rows), colour in zip(expiries.items(), colours, strict=True):
        rows = drawn(rows[np.argsort(used.strike[rows], kind="stable")], count)
        name, strike, listed = study.names[maturity], used.strike[rows], maturity in in_legend
        market, model = volatility[rows] / POINT, returns.smile(models[maturity], *used.take(rows).contracts) / POINT
        smiles.points(strike, market, name, colour, size=7, listed=listed)
        smiles.line(strike, model, f"{name} model", colour, width=2, listed=False)
        gaps.points(strike, residuals[rows] if in_price else model - market, name, colour, size=7, listed=listed)
    gaps.rule("y", 0.0, "", INK)
    if fit.verdict.poor:  # On a phone the sentence is off the screen, and a download has no sentence.
        smiles.note(used.strike.max(), np.nanmax(volatility) / POINT, "a poor fit", xanchor="right", yanchor="top")
    last = words.blame(fit, study.alone) or words.share_in_band(fit.verdict.overall)
    sentence = f"{words.outcome(fit, study.data)} {study.judgement} {last}"
    thinned = f" One quote in {1 + count // MOST_POINTS} is drawn." if count >= MOST_POINTS else ""
    return View("chain", side_by_side([smiles, gaps]), sentence.strip() + thinned, study.viewpoint)


def errors(study: Study) -> View:
    """Plot the error of each expiry, and of each quote at the worst expiry, beside the bid-ask band."""
    if not study.together.verdict.expiries or not study.shown.verdict.expiries:
        return View("chain errors", blank("no quote between 5 and 95 delta"), study.about_data(study.judgement))
    sentence = study.about_data(f"{study.judgement} {words.against_band(study.shown.verdict.overall)}")
    by_expiry = _by_expiry(study)
    figure = side_by_side([by_expiry, _at_worst_expiry(study)])
    figure["layout"]["yaxis"] = {**by_expiry.axis("y"), "anchor": "x", "dtick": "D2", "tickformat": "~g"}
    return View("chain errors", figure, f"{sentence} {words.blame(study.shown, study.alone)}", study.viewpoint)


def _fits(study: Study) -> list[tuple[Fitted, str, str, str]]:
    """Return each fit with its name, colour and symbol."""
    alone = [(study.alone, ALONE, FOIL, "square")] if study.alone else []
    return [(study.together, TOGETHER, SUBJECT, "circle"), *alone]


def _by_expiry(study: Study) -> Plot:
    summaries = study.together.verdict.expiries
    maturity, band = np.array(list(summaries)), np.array([each.band for each in summaries.values()]) / POINT
    sizes = [np.array([each.error for each in fit.verdict.expiries.values()]) / POINT for fit, *_ in _fits(study)]
    top = 1.5 * float(np.nanmax(np.concatenate([[1.0], band, *sizes])))
    plot = against_maturity(maturity, "RMS error (volatility points)", "By expiry", "xy", (LEAST_ERROR, top))
    _band(plot, maturity, np.zeros(band.size), band, width=12)
    for (fit, name, colour, symbol), size in zip(_fits(study), sizes, strict=True):
        plot.line(list(fit.verdict.expiries), size, name, colour, mode="lines+markers", width=2, size=9, symbol=symbol)
    return plot


def _at_worst_expiry(study: Study) -> Plot:
    worst = study.shown.verdict.worst
    plot = Plot(STRIKE, ERROR, title=f"The worst: {study.names[worst]}")

    def rows_of(fit: Fitted) -> IntArray:
        rows = np.flatnonzero(fit.misfit.maturity == worst)
        return drawn(rows, rows.size)

    rows, misfit = rows_of(study.shown), study.shown.misfit
    _band(plot, misfit.strike[rows], -misfit.band[rows] / POINT, misfit.band[rows] / POINT, width=6)
    for fit, name, colour, symbol in _fits(study):
        plot.points(fit.misfit.strike[rows_of(fit)], fit.misfit.error[rows_of(fit)] / POINT, name, colour, symbol, 7)
    plot.rule("y", 0.0, "", INK)
    return plot


def _band(plot: Plot, x: Array, low: Array, high: Array, width: float) -> None:
    """Draw a vertical bar from `low` to `high` at each x that has a bid-ask band."""
    known: BoolArray = np.isfinite(high)
    if known.any():
        ends = np.column_stack([low, high, np.full(x.size, np.nan)])[known].ravel()
        plot.line(np.repeat(x[known], 3), ends, BAND, BAND_COLOUR, width=width)


def against_maturity(maturity: Array, y_title: str, title: str, log: str, y_range: Range | None = None) -> Plot:
    ends = maturity.min() / 1.3, maturity.max() * 1.3
    steps = (1, 2, 5) if ends[1] > 5 * ends[0] else (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8)
    ticks = [float(f"{step}e{power}") for power in range(-4, 2) for step in steps]
    return Plot(MATURITY, y_title, title=title, log=log, x_range=ends, y_range=y_range, x_ticks=ticks)


def parameters(study: Study) -> View:
    """Plot each expiry's own σ, ν, θ and α_max, beside those of the model fitted to all expiries."""
    if study.alone is None:
        sentence = study.about_data(f"{study.judgement} {words.TOO_FEW_ALONE}.")
        return View("chain parameters", blank("too few quotes"), sentence)
    maturity, one = np.array(list(study.alone.models)), next(iter(study.together.models.values()))
    titles = {name: (PARAMETERS[name].short_title, PARAMETERS[name].title) for name in vars(one)}
    plots = []
    for name, (axis, title) in (titles | {"alpha_max": ("α<sub>max</sub>", "The ceiling on α")}).items():
        plot = against_maturity(maturity, axis, title.partition(" (")[0], "x")
        own = [getattr(model, name) for model in study.alone.models.values()]
        plot.line(plot.x_range or (), getattr(one, name), TOGETHER, SUBJECT, "dash", width=2)
        plot.line(maturity, own, ALONE, FOIL, mode="lines+markers", width=2, size=9, symbol="square")
        plots.append(plot)
    sentence = study.about_data(f"{study.judgement} {words.drift_of_parameters(study.alone, study.names)}")
    return View("chain parameters", side_by_side(plots), sentence, study.viewpoint)
