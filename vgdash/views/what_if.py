"""Prices, smile, returns and risk, for the scenario and for a pinned baseline."""

import numpy as np

from vgcore import greeks
from vgcore.arrays import Array
from vgcore.studies import returns
from vgdash.figures.plots import Plot, side_by_side
from vgdash.figures.surfaces import Scene, scenes
from vgdash.figures.theme import FOIL, SUBJECT, LineStyle, colour_axis
from vgdash.settings.scenario import BASELINE, Scenario, Sweep
from vgdash.text import explain
from vgdash.text.wording import brief, money, table
from vgdash.views import View, axes, compute, needs_a_price
from vgdash.views.compute import Plane

_GREEKS = {
    "delta": "Delta, ∂/∂S",
    "gamma": "Gamma, ∂²/∂S²",
    "rho": "Rho, ∂/∂r",
    "time_decay": "Time decay a year, −∂/∂T",
    "d_sigma": "∂/∂σ",
    "d_nu": "∂/∂ν",
    "d_theta": "∂/∂θ",
}


def pin(scenario: Scenario) -> dict[str, float]:
    """The changes that make this scenario the baseline."""
    return {name: scenario.numbers[pinned] for name, pinned in BASELINE.items()}


def _shown(scenario: Scenario) -> list[tuple[Scenario, LineStyle]]:
    shown = [(scenario, LineStyle(name="scenario", colour=SUBJECT, dash="solid"))]
    if scenario.baseline and scenario.baseline.defined:
        shown.append((scenario.baseline, LineStyle(name="baseline", colour=FOIL, dash="dash")))
    return shown


def _smile(scenario: Scenario, sweep: Sweep) -> Array:
    """Implied volatilities in percent."""
    return 100 * np.asarray(returns.smile(*scenario.swept(sweep)))


def _volatility(scenario: Scenario) -> float:
    return float(_smile(scenario, {}))


def _strike_range(scenario: Scenario) -> tuple[float, float]:
    """About three standard deviations each way, in round steps, and wide enough for the strike."""
    ends = []
    for one, _ in _shown(scenario):
        width = np.clip(3 * np.sqrt(one.model.moments(one.maturity).variance), 0.05, 0.7)
        width = np.ceil(width * 10) / 10
        ends += [one.spot * (1 - width), one.spot * (1 + width), 0.97 * one.strike, 1.03 * one.strike]
    return float(min(ends)), float(max(ends))


def _sentence(scenario: Scenario) -> str:
    def facts(one: Scenario) -> tuple[str, str]:
        return money(compute.exact(one)), f"{brief(_volatility(one))}%"

    value, volatility = facts(scenario)
    *_, skewness, kurtosis = map(float, scenario.model.moments(scenario.maturity))
    sentence = (
        f"The {scenario.kind} is worth **{value}**, an implied volatility of **{volatility}**. Returns to "
        f"maturity have skewness **{brief(skewness)}** and kurtosis **{brief(kurtosis)}**, where a "
        "normal law has 0 and 3."
    )
    if scenario.baseline is None:
        return sentence
    if not scenario.baseline.defined:
        return f"{sentence} The baseline has no price: its martingale condition fails."
    return sentence + " The baseline has {} and {}.".format(*facts(scenario.baseline))


@needs_a_price
def overview(scenario: Scenario) -> View:
    """The price and the smile against the strike, and the density of returns."""
    strikes, title = np.linspace(*_strike_range(scenario), 81), Scenario.strike.title
    prices = Plot(title, f"{scenario.kind} price (currency)", title="Price")
    smile = Plot(title, "implied volatility (%)", title="Smile")
    curves = []
    for one, style in _shown(scenario):
        sweep = {"strike": np.r_[strikes, one.strike]}
        for plot, values in ((prices, compute.prices(one, "reference", sweep)), (smile, _smile(one, sweep))):
            plot.line(strikes, values[:-1], **style)
            plot.points(one.strike, values[-1], f"{style['name']} strike", style["colour"], size=12, listed=False)
        drift, t = float(returns.risk_neutral_drift(one.model, one.market)), one.maturity
        mean, variance, *_ = one.model.moments(t)
        y = drift * t + mean + np.sqrt(variance) * np.linspace(-5, 5, 400)
        curves.append((y, *returns.return_densities(one.model, drift, t, y), style))
    # The density may be infinite at its cusp, so the normal law's peak sets the height.
    peak = max(min(float(density.max()), 4 * float(normal.max())) for _, density, normal, _ in curves)
    log = scenario.log_density
    span = (1e-5 * peak, 2 * peak) if log else (0.0, 1.1 * peak)
    law = Plot("log return to maturity", "density", title="Returns", log="y" if log else "", y_range=span)
    for y, density, normal, style in curves:
        law.line(y, density, **style, clip="top")
        law.line(y, normal, f"normal of the {style['name']}'s variance", style["colour"], "dot", width=2, clip="top")
    return View("overview", side_by_side([prices, smile, law]), _sentence(scenario), str(log))


@needs_a_price
def volatility_surface(scenario: Scenario, dragging: str | None = None) -> View:
    """Implied volatility over strike and maturity."""
    strikes = scenario.view_range("strike")
    plane = Plane(
        "strike",
        "maturity",
        strikes,
        (min(0.1, scenario.maturity), scenario.view_range("maturity")[1]),
        21 if dragging not in (None, "strike", "maturity") else 35,
    )
    now, *pinned = (_smile(one, plane.sweep()) for one, _ in _shown(scenario))
    known = np.array([now, *pinned])
    low, high = (np.nanmin(known), np.nanmax(known)) if np.isfinite(known).any() else (0.0, 100.0)
    margin = max(0.05 * (high - low), 0.5)
    scene = Scene("Implied volatility", *axes(plane), "volatility (%)", (low - margin, high + margin))
    scene.surface("scenario", now, now, {"implied volatility (%)": now}, np.isnan(now))
    scene.hole(np.isnan(now), "the price is too near a bound to give a volatility", "no volatility")
    for values in pinned:
        scene.veil("baseline", values, FOIL)
    scene.pin(scenario.strike, scenario.maturity, _volatility(scenario))
    figure = scenes([scene], colour_axis("implied volatility (%)", low - margin, high + margin), eye=(1.5, -1.8, 1.0))
    sentence = (
        f"Implied volatility is **{brief(_volatility(scenario))}%** at the marker, and runs from "
        f"{brief(low)}% to {brief(high)}% over this view{', the baseline included' if pinned else ''}."
    )
    return View("volatility_surface", figure, sentence, click=("strike", "maturity"))


def _figures(scenario: Scenario) -> dict[str, float]:
    risk, moments = greeks(*scenario.case, kind=scenario.kind), scenario.model.moments(scenario.maturity)
    return {
        "Price": compute.exact(scenario),
        "Implied volatility (%)": _volatility(scenario),
        **{label: getattr(risk, name) for name, label in _GREEKS.items()},
        "Skewness": float(moments.skewness),
        "Kurtosis": float(moments.kurtosis),
    }


@np.errstate(all="ignore")
def risk_table(scenario: Scenario) -> str:
    """Price and Greeks, and with a baseline, what was moved and how each has changed."""

    def cell(value: float) -> str:
        return "none" if np.isnan(value) else "infinite" if np.isinf(value) else brief(value, 6)

    now, baseline = _figures(scenario), scenario.baseline
    if baseline is None:
        return table(["", "Scenario"], ([label, cell(value)] for label, value in now.items()), "narrow")
    new, old = scenario.numbers, baseline.numbers
    rows = {explain.symbol(name): (new[name], old[name]) for name in BASELINE.values() if new[name] != old[name]}
    rows |= {label: (now[label], value) for label, value in _figures(baseline).items()}
    cells = ([label, cell(new), cell(old), cell(new - old)] for label, (new, old) in rows.items())
    return table(["", "Scenario", "Baseline", "Change"], cells, "narrow")
