"""The errors of each grid method, at its default settings, on the quotes that were fitted."""

from typing import NamedTuple

import numpy as np

from vgcore import CarrMadan
from vgcore.fitting.expiries import Fitted, method_errors
from vgcore.fitting.misfit import rows_by_expiry
from vgcore.methods import METHODS, WITH_A_GRID
from vgcore.numerics.arrays import Array
from vgcore.wording import brief, listed
from vgdash.drawing.compute import Progress, quietly
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.theme import method_style
from vgdash.drawing.view import View
from vgdash.pages.fit import chain_words
from vgdash.pages.fit.chain import STRIKE, Study, against_maturity, drawn
from vgdash.scenario.changes import Outcome, changed
from vgdash.scenario.grids import FOUR, METHOD_NAMES, as_shared
from vgdash.scenario.models import MODEL
from vgdash.scenario.shared import PANELS, Scenario, values_of
from vgdash.text import captions, explain
from vgdash.text.finding import examine
from vgdash.text.wording import cent, table


class Trial(NamedTuple):
    """A method's error at each quote, how many are wrong, and the worst quote as a scenario with its cause."""

    key: str
    errors: Array
    wrong: int
    worst: Scenario
    cause: str


def trials(fit: Fitted, progress: Progress = quietly, tolerance: float | None = None) -> list[Trial]:
    """Price the fitted quotes by each grid method, and return the results with the largest error first.

    With no `tolerance`, a quote is wrong by over a cent.
    """
    quotes, found = fit.weighted.quotes.take(fit.used), []
    for done, (key, method) in enumerate(WITH_A_GRID.items()):
        progress(done / len(WITH_A_GRID), f"Pricing the quotes by {method.label}")
        errors = method_errors(fit, method())
        row = errors.argmax()
        terms = {name: getattr(quotes, name)[row] for name in ("spot", "rate", "dividend", "strike", "maturity")}
        numbers = {**vars(fit.models[terms["maturity"]]), **terms}
        rounded = {name: float(f"{value:.8g}") for name, value in numbers.items()}
        worst = Scenario.of({**rounded, "kind": str(quotes.kind[row]), "tolerance": tolerance, **values_of(method())})
        wrong, cause = int((errors > worst.allowed_error).sum()), ""
        if wrong:
            name, gist, _, cure = explain.cause(worst, key, examine(worst, key))
            cause = f"{name}: {gist}. {cure}."
        found.append(Trial(key, errors, wrong, worst, cause))
    return sorted(found, key=lambda trial: -trial.errors.max())


def picture(study: Study, tried: list[Trial]) -> View:
    """Plot each method's largest error by expiry, and its errors by strike at the expiry with the largest of all."""
    quotes, worst = study.shown.weighted.quotes.take(study.shown.used), tried[0].worst
    expiries = {maturity: rows for maturity, rows in rows_by_expiry(quotes.maturity).items() if maturity > 0}
    hardest = float(quotes.maturity[tried[0].errors.argmax()])
    rows = np.flatnonzero(quotes.maturity == hardest)
    rows = drawn(rows[np.argsort(quotes.strike[rows], kind="stable")], len(tried) * rows.size)
    top = min(10 * max(tried[0].errors.max(), worst.allowed_error), worst.spot)
    title, span = "error against the exact price (currency)", (1e-6 * worst.allowed_error, top)
    by_expiry = against_maturity(np.array(list(expiries)), title, "The largest at each expiry", "xy", span)
    by_strike = Plot(STRIKE, title, title=f"The worst: {study.names[hardest]}", log="y", y_range=span)
    for key, errors, *_ in sorted(tried, key=lambda trial: list(WITH_A_GRID).index(trial.key)):
        largest = [errors[rows].max() for rows in expiries.values()]
        by_expiry.line(list(expiries), largest, mode="lines+markers", width=2, **method_style(key))
        by_strike.line(quotes.strike[rows], errors[rows], mode="lines+markers", width=2, size=4, **method_style(key))
    for plot in (by_expiry, by_strike):
        plot.tolerance(worst.allowed_error)
    sentence = f"{_sentence(study.shown, tried)} {study.judgement if study.shown.verdict.poor else ''}"
    return View("chain methods", side_by_side([by_expiry, by_strike]), study.about_data(sentence), study.viewpoint)


def _sentence(fit: Fitted, tried: list[Trial]) -> str:
    failing, worst = [METHOD_NAMES[trial.key] for trial in tried if trial.wrong], tried[0]
    start = f"This fit has **{chain_words.ceiling(fit)}**. At their default settings,"
    limit = cent(worst.worst.allowed_error)
    if not failing:
        return f"{start} **all {len(tried)} methods with a grid are within {limit}** on its {fit.used.sum():,} quotes."
    return (
        f"{start} **{listed(failing)} {'is' if len(failing) == 1 else 'are'} off by more than {limit}** on some of its "
        f"{fit.used.sum():,} quotes, by up to {brief(worst.errors.max())}."
    )


def trial_table(tried: list[Trial]) -> str:
    rows = [
        [
            METHOD_NAMES[key],
            cause or f"None: within {cent(worst.allowed_error)} on every quote.",
            brief(errors.max()),
            f"{brief(worst.strike, 7)} {worst.kind}, T\u00a0=\u00a0{brief(worst.maturity)}",
            f"{wrong:,}",
        ]
        for key, errors, wrong, worst, cause in tried
    ]
    headers = ["Method", "Cause at its worst quote", "Largest error", "Worst quote", "Quotes wrong"]
    return table(headers, rows, "prose methods")


def defaults(tried: list[Trial]) -> str:
    """List the default settings at which each method was tried."""
    return " ".join(f"{METHOD_NAMES[key]}: {captions.grid(worst.pricer(key))}." for key, _, _, worst, _ in tried)


def on_compare(shared: Scenario, trial: Trial) -> Outcome[Scenario]:
    """Return the shared scenario moved to a method's worst quote, with default grids and that method in a panel."""
    panels = shared.panel_keys if trial.key in shared.panel_keys else (trial.key, *FOUR[1:])
    alpha = WITH_A_GRID[trial.key]().settings.get("alpha", CarrMadan.alpha)
    in_panels = {panel.name: key for panel, key in zip(PANELS, panels, strict=True)}
    view = {"view": "error", "enlarge": "none", "panels": "4", **as_shared(), **in_panels}
    quote = {**trial.worst.numbers, "alpha": alpha, "kind": trial.worst.kind, MODEL.name: MODEL.default}
    return changed(shared.using(*(method() for method in METHODS.values())), {**quote, **view})
