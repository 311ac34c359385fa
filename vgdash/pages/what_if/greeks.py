"""The position's value and its Greeks, for the scenario and for the baseline."""

import numpy as np

from vgcore import greeks
from vgcore.numerics.arrays import Array
from vgcore.wording import brief
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.theme import FOIL, SUBJECT, LineStyle
from vgdash.drawing.view import View, needs_a_price
from vgdash.pages.what_if import sliders
from vgdash.pages.what_if.settings import SHOCKS, WhatIf
from vgdash.pages.what_if.valuation import Book
from vgdash.scenario.shared import Scenario, Sweep

VALUE = "Value"
# Each Greek's name on the page, and what it is.
GREEKS = {
    "delta": ("Delta", "∂/∂S"),
    "gamma": ("Gamma", "∂²/∂S²"),
    "rho": ("Rho", "∂/∂r"),
    "time_decay": ("Time decay", "−∂/∂T, a year"),
}


def _slopes(s: WhatIf) -> dict[str, tuple[str, str]]:
    """Return `GREEKS`, and then the slope in each of the model's parameters."""
    own = {
        f"d_{name}": ("Vega (σ)" if name == "sigma" else f"Slope in {one.symbol}", f"∂/∂{one.symbol}")
        for name, one in s.model.declared().items()
    }
    return GREEKS | own


def shown(s: WhatIf) -> list[tuple[WhatIf, LineStyle]]:
    """Return the scenario, and the baseline if it has a price and is another, each with its line style."""
    both = [(s, LineStyle(name="scenario", colour=SUBJECT, dash="solid"))]
    if s.start != s:
        both.append((s.start, LineStyle(name="baseline", colour=FOIL, dash="dash")))
    return both


def of_the_position(s: WhatIf, sweep: Sweep) -> dict[str, Array]:
    """Return the value and each Greek, by their names on the page."""
    book = Book.of(s, sweep)
    found, values = greeks(*book.case, kind=book.kinds), {VALUE: book.values().sum(axis=-1)}
    for name, (label, _) in _slopes(s).items():
        each = np.where(book.is_stock, float(name == "delta"), getattr(found, name))
        # A leg that has expired at its strike would have an infinite gamma, though nothing is left to hedge.
        values[label] = np.where(book.has_expired & np.isinf(each), 0.0, each) @ book.quantities
    return values


def cell(value: float, digits: int = 6) -> str:
    return "none" if np.isnan(value) else "infinite" if np.isinf(value) else brief(value, digits)


@needs_a_price
def curves(s: WhatIf) -> View:
    """Plot the value and each Greek against the spot, or for one option, against its strike."""
    name, x = "spot" if s.own_legs else s.greeks_against, np.linspace(*sliders.spot_range(s), 61)
    title = SHOCKS["spot"] if name == "spot" else Scenario.strike.title
    units = {VALUE: "currency", **dict(_slopes(s).values())}
    plots = {label: Plot(title, unit, title=label, x_range=(x[0], x[-1])) for label, unit in units.items()}
    facts = []
    for one, style in shown(s):
        values = of_the_position(one, {name: np.r_[x, one.numbers[name]]})
        facts.append(f"is **{cell(values['Delta'][-1], 4)}** and gamma **{cell(values['Gamma'][-1], 4)}**")
        for label, plot in plots.items():
            plot.line(x, values[label][:-1], **style)
            plot.points(one.numbers[name], values[label][-1], style["name"], style["colour"], size=11, listed=False)
    sentence = f"At the dots, delta {'. In the baseline, delta '.join(facts)}."
    return View("greeks", side_by_side(list(plots.values())), sentence, name)
