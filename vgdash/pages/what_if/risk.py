"""The price and its Greeks, for the scenario and against a pinned baseline."""

from html import escape

import numpy as np

from vgcore import greeks
from vgcore.numerics.arrays import Array
from vgcore.studies import returns
from vgcore.wording import brief
from vgdash.drawing import compute
from vgdash.drawing.plane import Plane
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.theme import FOIL, GAIN_AND_LOSS, SUBJECT, LineStyle, colour_axis
from vgdash.drawing.view import View, needs_a_price
from vgdash.pages.what_if.settings import BASELINE, WhatIf
from vgdash.scenario.kinds import Range
from vgdash.scenario.shared import Scenario, Sweep
from vgdash.text import captions
from vgdash.text.wording import money, table

PRICE = "Price"
# Each Greek's name on the page, and what it is.
GREEKS = {
    "delta": ("Delta", "∂/∂S"),
    "gamma": ("Gamma", "∂²/∂S²"),
    "rho": ("Rho", "∂/∂r"),
    "time_decay": ("Time decay", "−∂/∂T, a year"),
    "d_sigma": ("Vega (σ)", "∂/∂σ"),
    "d_nu": ("Slope in ν", "∂/∂ν"),
    "d_theta": ("Slope in θ", "∂/∂θ"),
}
_AGAINST = {"spot": "S spot (currency)", "strike": Scenario.strike.title}


def shown(scenario: WhatIf) -> list[tuple[WhatIf, LineStyle]]:
    """Return the scenario, and the baseline if it has a price, each with its line style."""
    both = [(scenario, LineStyle(name="scenario", colour=SUBJECT, dash="solid"))]
    if scenario.baseline and scenario.baseline.defined:
        both.append((scenario.baseline, LineStyle(name="baseline", colour=FOIL, dash="dash")))
    return both


def volatility(scenario: WhatIf, sweep: Sweep | None = None) -> Array:
    """Return the implied volatility in percent, with the arrays of `sweep` in place of the scenario's numbers."""
    return 100 * np.asarray(returns.smile(*scenario.swept(sweep or {})))


def _half_width(scenario: WhatIf) -> float:
    """Return about three standard deviations of the return, rounded up to a tenth and at most 0.7."""
    deviation = float(np.sqrt(scenario.model.moments(scenario.maturity).variance))
    return float(np.ceil(10 * np.clip(3 * deviation, 0.05, 0.7)) / 10)


def strike_range(scenario: WhatIf) -> Range:
    """Return a range around the spot that includes the strike, for the scenario and the baseline alike."""
    ends = []
    for one, _ in shown(scenario):
        ends += [
            one.spot * (1 - _half_width(one)),
            one.spot * (1 + _half_width(one)),
            0.97 * one.strike,
            1.03 * one.strike,
        ]
    return min(ends), max(ends)


def _values(scenario: WhatIf, sweep: Sweep) -> dict[str, Array]:
    found = greeks(*scenario.swept(sweep), kind=scenario.kind)
    named = {label: np.asarray(getattr(found, name)) for name, (label, _) in GREEKS.items()}
    return {PRICE: compute.prices(scenario, "reference", sweep), **named}


@needs_a_price
def curves(scenario: WhatIf) -> View:
    """Plot the price and each Greek against the spot or the strike."""
    name, x = scenario.greeks_against, np.linspace(*strike_range(scenario), 61)
    units = {PRICE: "currency", **dict(GREEKS.values())}
    plots = {label: Plot(_AGAINST[name], unit, title=label, x_range=(x[0], x[-1])) for label, unit in units.items()}
    here = []
    for one, style in shown(scenario):
        values = _values(one, {name: np.r_[x, one.numbers[name]]})
        here.append({label: float(curve[-1]) for label, curve in values.items()})
        for label, plot in plots.items():
            plot.line(x, values[label][:-1], **style)
            plot.points(one.numbers[name], values[label][-1], style["name"], style["colour"], size=11, listed=False)
    facts = [f"delta is **{_cell(one['Delta'], 4)}** and gamma **{_cell(one['Gamma'], 4)}**" for one in here]
    sentence = f"The dots mark the current {name}, where {'. In the baseline, '.join(facts)}."
    return View("greeks", side_by_side(list(plots.values())), sentence, name)


@needs_a_price
def value_map(scenario: WhatIf, dragging: str | None = None) -> View:
    """Map the change in the option's value over the spot and σ, from the baseline or else from the scenario."""
    base, style = shown(scenario)[-1]
    spots = min(base.spot, scenario.spot), max(base.spot, scenario.spot)
    sigmas = min(base.sigma, scenario.sigma), max(base.sigma, scenario.sigma)
    width = _half_width(base) / 2
    spans = (spots[0] * (1 - width), spots[1] * (1 + width)), (0.5 * sigmas[0], 1.5 * sigmas[1])
    plane = Plane("spot", "sigma", *spans, 25 if dragging else 41)
    change = compute.prices(scenario, "reference", plane.sweep()) - compute.exact(base)
    least, most = float(np.nanmin(change)), float(np.nanmax(change))
    plot = Plot(_AGAINST["spot"], Scenario.sigma.title, x_range=plane.x_range, y_range=plane.y_range)
    plot.map(plane.xs, plane.ys, change, "change in value")
    if (hole := np.isnan(change).all(axis=1)).any():
        plot.note(plane.xs.mean(), plane.ys[hole].mean(), "no price")
    for one, look in reversed(shown(scenario)):
        plot.points(one.spot, one.sigma, look["name"], look["colour"], size=18)
    reach = max(-least, most, 1e-12 * scenario.spot)
    own_change = compute.exact(scenario) - compute.exact(base)
    moved = "" if base is scenario else f" At the scenario the change is **{brief(own_change, 4)}**."
    if terms := [name for name in ("strike", "maturity") if base.numbers[name] != scenario.numbers[name]]:
        moved += (
            f" The map has {captions.parameters(scenario, terms)}, and the baseline {captions.parameters(base, terms)}."
        )
    sentence = (
        f"In the {style['name']} the {scenario.kind} is worth **{money(compute.exact(base))}**. As the spot and σ "
        f"move over this map, its value changes by between **{brief(least)}** and **{brief(most)}**.{moved}"
    )
    colours = colour_axis("change in value (currency)", -reach, reach, GAIN_AND_LOSS)
    return View("value", side_by_side([plot], colours), sentence, click=("spot", "sigma"))


def _cell(value: float, digits: int = 6) -> str:
    return "none" if np.isnan(value) else "infinite" if np.isinf(value) else brief(value, digits)


def _numbers(scenario: WhatIf) -> dict[str, float]:
    *_, skewness, kurtosis = map(float, scenario.model.moments(scenario.maturity))
    values = {label: float(value) for label, value in _values(scenario, {}).items()}
    return {**values, "Implied volatility (%)": float(volatility(scenario)), "Skewness": skewness, "Kurtosis": kurtosis}


@np.errstate(all="ignore")
def texts(scenario: WhatIf) -> dict[str, str]:
    """Return the price and the Greeks in HTML: as a row of tiles, and with more digits as a table."""
    now, baseline = _numbers(scenario), scenario.baseline
    before = _numbers(baseline) if baseline else {}
    meanings, tiles = {PRICE: "The exact price", **dict(GREEKS.values())}, []
    for label, meaning in meanings.items():
        change = now[label] - before.get(label, np.nan)
        moved = f"<small>{'+' if change > 0 else ''}{_cell(change, 3)}</small>" if before else ""
        tiles.append(f'<div title="{escape(meaning)}"><span>{label}</span><b>{_cell(now[label], 4)}</b>{moved}</div>')
    if baseline is None:
        full = table(["", "Scenario"], ([label, _cell(value)] for label, value in now.items()), "narrow")
    else:
        new, old = scenario.numbers, baseline.numbers
        rows = {captions.symbol(name): (new[name], old[name]) for name in BASELINE.values() if new[name] != old[name]}
        rows |= {label: (now[label], value) for label, value in before.items()}
        cells = ([label, _cell(new), _cell(old), _cell(new - old)] for label, (new, old) in rows.items())
        full = table(["", "Scenario", "Baseline", "Change"], cells, "narrow")
    return {"figures": "".join(tiles), "table": full}
