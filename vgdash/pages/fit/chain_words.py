"""What the Fit page says about a fit to quotes."""

import math
from collections.abc import Mapping

import numpy as np

from vgcore.fitting import doubts
from vgcore.fitting.expiries import FEWEST_ALONE, Fitted, ReturnShape
from vgcore.fitting.misfit import POINT, Summary
from vgcore.wording import brief
from vgdash.pages.fit import words as fit_words
from vgdash.pages.fit.settings import Fit
from vgdash.pages.fit.words import DataName, fitted_parameters, shortened
from vgdash.text.wording import table

# Each maturity's name.
Names = Mapping[float, str]

TOO_FEW_ALONE = f"No expiry has the {FEWEST_ALONE} usable quotes that a fit of its own needs"

HOW_IT_WORKS = r"""
The fit makes $\sum \left((\text{model} - \text{quote})/w\right)^2$ as small as it can.

- **By vega**, $w$ is what one unit of implied volatility adds to the quote's price, so every error counts as an
  error in volatility. A *volatility point* is the step from 20% to 21%.
- **By spread**, $w$ is the ask less the bid, so the quotes that the market is surest of count most.
- **Equal in price**, $w = 1$. Long maturities and options in the money then decide the fit.

By vega or by spread, a strike with a call and a put gives only the one that is out of the money. Quotes *beyond 5
delta* are left out too: their Black-Scholes delta is under 0.05 or over 0.95 in size, so their time value is a few
ticks. Errors in volatility are always root mean squares over the remaining quotes.

A fit is called *poor* if it misses by more than a point, or by two at one expiry. For that verdict, a model price
between the bid and the ask counts as exact. Below a volatility of 20% the limits shrink in proportion.

**Why one model seldom fits every expiry.** Its returns are independent and identically distributed, so all their
cumulants grow in proportion to $T$. The volatility per year is then the same at every maturity, the skewness fades
like $1/\sqrt T$, and the excess kurtosis like $1/T$. In a market, changes in volatility persist, so the
smile lasts for years. No choice of $\sigma$, $\nu$ and $\theta$ changes those rates. A model for each expiry can
follow the market, but together they are no longer one process, so use each only at its own maturity.
"""


def points(volatility: float) -> str:
    """Format an error in volatility points, without the unit."""
    return "–" if math.isnan(volatility) else f"{volatility / POINT:.2f}"


def _span(values: list[float]) -> str:
    low, high = brief(min(values)), brief(max(values))
    return f"= {low}" if low == high else f"from {low} to {high}"


def ceiling(fit: Fitted) -> str:
    return f"α_max {_span([float(model.alpha_max) for model in fit.models.values()])}"


def _one_model(fit: Fitted) -> bool:
    return len(set(fit.models.values())) == 1


def outcome(fit: Fitted, data: DataName) -> str:
    """Say how many quotes were fitted, where they came from, and which parameters they gave."""
    used, size = int(fit.used.sum()), fit.used.size
    quotes = f"{size:,} quotes" + ("" if used == size else f" ({used:,} fitted)")
    if _one_model(fit):
        found = f"**{fitted_parameters(next(iter(fit.models.values())), 4)}**"
    else:
        found = f"**a model for each expiry**, with ν {_span([float(model.nu) for model in fit.models.values()])}"
    expiries = "1 expiry" if len(fit.models) == 1 else f"{len(fit.models):,} expiries"
    return f"{quotes} at {expiries} from {data.markdown} give {found} and {ceiling(fit)}."


def download_note(fit: Fitted, data: DataName) -> str:
    if _one_model(fit):
        return fit_words.download_note(next(iter(fit.models.values())), data)
    return f"Variance Gamma with a model for each expiry, fitted to {data.plain}"


def stand_ins(scenario: Fit, fit: Fitted, *, is_alone: bool) -> list[str]:
    """Return a notice for each choice of the visitor's that the quotes did not allow, with what was used instead."""
    asked, used, notices = scenario.fit_weights, fit.weighted.weights, []
    if used == "price" != asked:
        notices.append("Fewer than 3 quotes lie between 5 and 95 delta, so all are weighted equally in price.")
    elif used != asked:
        notices.append("These quotes lack the bid and ask that a spread needs, so they are weighted by vega.")
    if scenario.fit_expiries == "alone" and not is_alone:
        notices.append(f"{TOO_FEW_ALONE}, so all are fitted together.")
    return notices


def judgement(fit: Fitted, names: Names) -> str:
    """Say how far the fit is from the quotes, and whether that makes it poor."""
    verdict = fit.verdict
    if not verdict.expiries:
        return "**The fit cannot be judged:** no quote lies between 5 and 95 delta."
    if fit.used.sum() < FEWEST_ALONE and not verdict.poor:
        return "**The fit cannot be judged** on as many quotes as it has parameters."
    misses = f"misses by {points(verdict.overall.error)} volatility points"
    if len(verdict.expiries) > 1:
        misses += f", and {doubts.at_worst_expiry(verdict, names[verdict.worst])}"
    return f"**The fit is poor:** it {misses}." if verdict.poor else f"The fit {misses}."


def is_model_limit(fit: Fitted, alone: Fitted | None) -> bool:
    """Return whether the model is why a fit is poor: fitting its worst expiry alone more than halves that error."""
    if not fit.verdict.poor or alone is None or fit.verdict.worst not in alone.verdict.expiries:
        return False
    return alone.verdict.expiries[fit.verdict.worst].error < fit.verdict.expiries[fit.verdict.worst].error / 2


def blame(fit: Fitted, alone: Fitted | None) -> str:
    """Say whether the model or the quotes make a fit poor. Return "" if it is not poor."""
    if not fit.verdict.poor:
        return ""
    if (wide := doubts.wide_quotes(fit)) and not is_model_limit(fit, alone):
        return wide[0]
    if alone is None or fit.verdict.worst not in alone.verdict.expiries:
        return "That expiry has too few quotes to tell why." if len(fit.models) > 1 else ""
    if not is_model_limit(fit, alone):
        return "Fitting that expiry alone does not help: look for stale quotes, a wrong forward or early exercise."
    return (
        f"Fitted alone, that expiry misses by {points(alone.verdict.expiries[fit.verdict.worst].error)}: **one model "
        "cannot fit all these expiries**, because it fixes how the smile changes with maturity."
    )


def share_in_band(summary: Summary) -> str:
    return "" if math.isnan(summary.inside) else f"{summary.inside:.0%} of the model's prices lie between bid and ask."


def against_band(summary: Summary) -> str:
    if math.isnan(summary.band):
        return "These quotes have no bid-ask spread to compare the error with."
    return f"Half the spread is {points(summary.band)} points. {share_in_band(summary)}"


def drift_of_parameters(alone: Fitted, names: Names) -> str:
    """Say how the parameters change from the first expiry to the last, when each is fitted alone."""
    first, last = min(alone.models), max(alone.models)
    if first == last:
        return f"Only {names[first]} can be fitted alone, so there is no trend to see."
    if loose := [names[maturity] for maturity, solution in alone.solutions.items() if solution.at_bounds]:
        return f"Fitted alone, {shortened(loose)} ended on a limit of the search: **read no trend into those points.**"
    early, late = alone.models[first], alone.models[last]
    return (
        f"From expiry {names[first]} to {names[last]}, each fitted alone, **ν goes from {brief(float(early.nu))} to "
        f"{brief(float(late.nu))}** and θ from {brief(float(early.theta))} to {brief(float(late.theta))}. If one model "
        "held at every maturity, each line would be flat."
    )


def why_one_model_fails(together: Fitted, alone: Fitted, names: Names) -> str:
    """Compare the volatility and skewness of the first and last expiries, fitted alone, with the joint model's."""
    first, last = min(alone.models), max(alone.models)
    (early, late), (one_early, one_late) = (
        [ReturnShape.of(fit.models[t], t) for t in (first, last)] for fit in (alone, together)
    )
    return (
        "**This is a limit of the model.** It has one volatility for all maturities, here "
        f"{one_early.volatility:.1%}, and its skewness must fade like 1/√T: from {brief(one_early.skewness, 2)} at "
        f"{names[first]} to {brief(one_late.skewness, 2)} at {names[last]}. Fitted alone, those expiries have "
        f"volatilities of {early.volatility:.1%} and {late.volatility:.1%}, and a skewness of "
        f"{brief(early.skewness, 2)} and {brief(late.skewness, 2)}."
    )


def about_parameters(fit: Fitted, names: Names) -> list[str]:
    """Return reasons why the parameters may mean little even if they fit well, each with the expiries it concerns."""
    places: dict[str, list[str]] = {}
    for maturity, solution in fit.solutions.items():
        for doubt in doubts.about_search(solution):
            places.setdefault(doubt, []).append(names[maturity])
    return [doubt if _one_model(fit) else f"{doubt[:-1]} ({shortened(at)})." for doubt, at in places.items()]


def small_print(fit: Fitted, names: Names) -> str:
    """Say which quotes were left out, and what the fit assumes."""
    sentences = [fit.weighted.omissions]
    if unfitted := [name for maturity, name in names.items() if maturity not in fit.models]:
        sentences.append(f"Too few quotes are left to fit {shortened(unfitted)}.")
    sentences += doubts.about_quotes(fit)
    sentences.append(
        f"The RMSE in price is {brief(fit.rmse, 4)}. The quotes are **treated as European**, and the parameters are "
        "risk-neutral."
    )
    return " ".join(filter(None, sentences))


def error_table(together: Fitted, alone: Fitted | None, names: Names) -> str:
    """Return an HTML table of each expiry's errors and half spread, in volatility points."""
    unknown = Summary(0, *[np.nan] * 5)
    own = alone.verdict.expiries if alone else {}

    def row(name: str, one: Summary, other: Summary) -> list[str]:
        inside = ("–" if math.isnan(each.inside) else f"{each.inside:.0%}" for each in (one, other))
        return [name, f"{one.quotes:,}", points(one.error), points(other.error), points(one.band), *inside]

    rows = [row(names[t], each, own.get(t, unknown)) for t, each in together.verdict.expiries.items()]
    rows.append(row("All", together.verdict.overall, alone.verdict.overall if alone else unknown))
    headers = ["Expiry", "Quotes", "Error together", "Error alone", "Half the spread"]
    headers += ["In the band, together", "In the band, alone"]
    width = 4 if math.isnan(together.verdict.overall.band) else len(headers)
    return table(headers[:width], [cells[:width] for cells in rows])


def parameter_table(together: Fitted, alone: Fitted | None, names: Names) -> str:
    labelled = [(names[t], brief(t), model) for t, model in alone.models.items()] if alone else []
    labelled.append(("All together", "", next(iter(together.models.values()))))
    rows = [
        [name, years, *(brief(value, 4) for value in (*vars(model).values(), float(model.alpha_max)))]
        for name, years, model in labelled
    ]
    return table(["Expiry", "T", "σ", "ν", "θ", "α_max"], rows)
