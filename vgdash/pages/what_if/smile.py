"""The model behind the position: its prices, smile and returns, for the scenario and for the baseline."""

import numpy as np

from vgcore.numerics.arrays import Array
from vgcore.studies import returns
from vgcore.wording import brief
from vgdash.drawing import compute
from vgdash.drawing.plane import Plane
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.surfaces import Scene, scenes
from vgdash.drawing.theme import FOIL, colour_axis
from vgdash.drawing.view import View, axes, needs_a_price
from vgdash.pages.what_if import greeks, sliders
from vgdash.pages.what_if.settings import WhatIf
from vgdash.scenario.shared import Scenario, Sweep
from vgdash.text.wording import money


def volatility(scenario: WhatIf, sweep: Sweep | None = None) -> Array:
    """Return the implied volatility in percent, with the arrays of `sweep` in place of the scenario's numbers."""
    return 100 * np.asarray(returns.smile(*scenario.swept(sweep or {})))


def _sentence(scenario: WhatIf) -> str:
    def facts(one: WhatIf) -> tuple[str, str]:
        return money(compute.exact(one)), f"{brief(float(volatility(one)))}%"

    value, implied = facts(scenario)
    cumulants = scenario.model.cumulants(scenario.maturity)
    skewness, kurtosis = round(float(cumulants.skewness), 9), float(cumulants.kurtosis)
    sentence = (
        f"The {scenario.kind} is worth **{value}**, an implied volatility of **{implied}**. Returns have skewness "
        f"**{brief(skewness)}** and kurtosis **{brief(kurtosis)}**."
    )
    if scenario.baseline is None:
        return sentence
    if not scenario.baseline.defined:
        return f"{sentence} The baseline has no price: its martingale condition fails."
    return sentence + " In the baseline the price is {} and the volatility {}.".format(*facts(scenario.baseline))


@needs_a_price
def overview(scenario: WhatIf) -> View:
    """Plot the price and the smile against the strike, and the density of returns."""
    strikes, title = np.linspace(*sliders.spot_range(scenario), 81), Scenario.strike.title
    prices = Plot(title, f"{scenario.kind} price (currency)", title="Price")
    smile = Plot(title, "implied volatility (%)", title="Smile")
    curves = []
    for one, style in greeks.shown(scenario):
        sweep = {"strike": np.r_[strikes, one.strike]}
        for plot, values in ((prices, compute.prices(one, "reference", sweep)), (smile, volatility(one, sweep))):
            plot.line(strikes, values[:-1], **style)
            plot.points(one.strike, values[-1], f"{style['name']} strike", style["colour"], size=12, listed=False)
        mean, variance, *_ = one.model.cumulants(one.maturity)
        y = mean + np.sqrt(variance) * np.linspace(-5, 5, 400)
        carry = (one.rate - one.dividend) * one.maturity
        curves.append((y + carry, *returns.density_and_normal(one.model, one.maturity, y), style))
    # The density may be infinite at its cusp, so the normal law's peak sets the height.
    peak = max(min(float(density.max()), 4 * float(normal.max())) for _, density, normal, _ in curves)
    log = scenario.log_density
    span = (1e-5 * peak, 2 * peak) if log else (0.0, 1.1 * peak)
    law = Plot("log return", "density", title="Returns", log="y" if log else "", y_range=span)
    for y, density, normal, style in curves:
        law.line(y, density, **style, clip="top")
        law.line(y, normal, f"normal, {style['name']}", style["colour"], "dot", width=2, clip="top")
    return View("overview", side_by_side([prices, smile, law]), _sentence(scenario), str(log))


@needs_a_price
def volatility_surface(scenario: WhatIf, dragging: str | None = None) -> View:
    """Draw the implied volatility over strike and maturity."""
    maturities = min(0.1, scenario.maturity), scenario.view_range("maturity")[1]
    size = 35 if dragging in (None, "strike", "maturity") else 21
    plane = Plane("strike", "maturity", scenario.view_range("strike"), maturities, size)
    now, *pinned = (volatility(one, plane.sweep()) for one, _ in greeks.shown(scenario))
    known = np.array([now, *pinned])
    low, high = (np.nanmin(known), np.nanmax(known)) if np.isfinite(known).any() else (0.0, 100.0)
    margin = max(0.05 * (high - low), 0.5)
    scene = Scene("Implied volatility", *axes(plane), "volatility (%)", (low - margin, high + margin))
    scene.surface("scenario", now, now, {"implied volatility (%)": now}, np.isnan(now))
    scene.hole(plane.xs, plane.ys, np.isnan(now), "the price is too near a bound to give a volatility", "no volatility")
    for values in pinned:
        scene.veil("baseline", values, FOIL)
    at_marker = float(volatility(scenario))
    scene.pin(scenario.strike, scenario.maturity, at_marker)
    figure = scenes([scene], colour_axis("implied volatility (%)", low - margin, high + margin), eye=(1.5, -1.8, 1.0))
    sentence = (
        f"Implied volatility is **{brief(at_marker)}%** at the marker, and runs from "
        f"{brief(low)}% to {brief(high)}% over this view{', the baseline included' if pinned else ''}."
    )
    return View("volatility_surface", figure, sentence, click=("strike", "maturity"))
