"""Plots of how a method goes wrong."""

from collections.abc import Sequence

import numpy as np

from vgcore import CarrMadan
from vgcore.kernel.grid import RULES
from vgcore.market import log_moneyness
from vgcore.numerics.arrays import Array
from vgcore.studies import mechanisms, singularities
from vgdash.drawing import compute
from vgdash.drawing.plots import WASH, Plot
from vgdash.drawing.theme import ALARM, BORDER, INK, method_colour, method_style
from vgdash.scenario.grids import METHOD_NAMES
from vgdash.scenario.kinds import Range
from vgdash.scenario.shared import Scenario

EXACT = "rgba(140,140,140,0.7)"
FREQUENCY = "frequency u"
LINE = "p, the damping plus 1"
LOG_STRIKE = "log-strike ln(K/F)"
MOST_BARS = 400
RULE_NAMES = CarrMadan.declared["rule"].options
_BARS = {"simpson": "the sum, with Simpson's weights", "trapezoid": "the sum, by the trapezoid rule"}


def size_of_integrand(scenario: Scenario, key: str, u: Array) -> Array:
    return np.abs(singularities.line_integrand(*scenario.case, scenario.grid_pricer(key), u))


def terms(scenario: Scenario, key: str, end: float, title: str, y_range: Range | None = None) -> Plot:
    """Plot the integrand up to `end`, and the bars whose sum approximates its area."""
    method = scenario.grid_pricer(key)
    plot = Plot(FREQUENCY, "integrand (currency)", title=title, x_range=(-0.02 * end, end), y_range=y_range)
    bars = mechanisms.first_terms(*scenario.case, method, min(int(end / method.grid.eta) + 2, MOST_BARS))
    plot.steps(bars.edges, bars.heights, _BARS[method.rule], method_colour(key))
    # Extra points resolve the peak at 0, however narrow it is.
    width = min(max(singularities.clearance(scenario.model, method, scenario.maturity), 1e-6), end / 5)
    u = np.unique(np.r_[np.linspace(0, end, 240)[1:], width * np.geomspace(1e-2, 5, 80)])
    plot.line(u, singularities.line_integrand(*scenario.case, method, u).real, "the integrand", INK, width=2)
    plot.points(bars.nodes, bars.values, "nodes", method_colour(key), size=9 if bars.nodes.size < 60 else 4)
    return plot


def tail(scenario: Scenario, key: str, span: Range, y_range: Range, name: str = "") -> Plot:
    """Plot the integrand's modulus on log axes, and shade the part beyond the cut."""
    grid, u = scenario.grid_pricer(key).grid, np.geomspace(*span, 120)
    plot = Plot(
        FREQUENCY, "size of the integrand", title="The tail beyond the cut", log="xy", x_range=span, y_range=y_range
    )
    plot.line(u, size_of_integrand(scenario, key, u), name or METHOD_NAMES[key], method_colour(key))
    plot.band(grid.n * grid.eta, span[1], "left out", WASH)
    plot.rule("x", grid.n * grid.eta, " the cut", INK)
    return plot


def lines_and_cut(scenario: Scenario, lines: dict[str, list[float]], span: Range) -> Plot:
    """Draw the poles, the right-hand branch cut and some methods' lines of integration in the complex plane."""
    branch = scenario.alpha_max + 1
    plot = Plot(LINE, FREQUENCY, title="The line and the branch cut", x_range=span, y_range=(-1, 1))
    plot.band(branch, span[1], "past the ceiling", WASH)
    plot.line([branch, span[1]], 0.0, "branch cut", BORDER, width=6)
    plot.points(branch, 0.0, "branch cut", BORDER, size=15)
    plot.points([0.0, 1.0], 0.0, "poles", INK, "x", 12)
    for key, places in lines.items():
        for place in places:
            plot.line([place, place], [-1, 1], **method_style(key), width=4)
    if crossed := [place for places in lines.values() for place in places if place >= branch]:
        plot.note(crossed[0], -0.3, "crosses the branch cut", xanchor="right")
    return plot


def copies(scenario: Scenario, key: str, rules: Sequence[str] = RULES) -> Plot:
    """Plot the damped call, and the nearest shifted copy of it that aliasing adds under each rule."""
    method = scenario.grid_pricer(key)
    m = np.linspace(-max(32, 2 * np.pi / method.grid.eta + 6), 4, 217)

    def damped(at: Array) -> Array:
        return mechanisms.damped_call(scenario.model, scenario.market, scenario.maturity, at, scenario.alpha)

    title, curve = "The copies that a sum adds", np.maximum(damped(m), 1e-30)
    reach = 29 if len(rules) > 1 else mechanisms.nearest_copy(method)[0] + 4
    plot = Plot(LOG_STRIKE, "damped call", title=title, log="y", x_range=(-6, reach), y_range=(1e-14, 1e3))
    plot.line(m, curve, "exact", EXACT, width=8, clip="none")
    for rule, dash in zip(rules, ("solid", "dash"), strict=False):
        shift, weight = mechanisms.nearest_copy(method.with_settings(rule=rule))
        plot.line(m + shift, abs(weight) * curve, RULE_NAMES[rule], method_colour(key), dash, clip="none")
    shift, weight = mechanisms.nearest_copy(method)
    here = np.asarray(log_moneyness(scenario.market, scenario.strike, scenario.maturity))
    plot.rule("x", float(here), "", INK)
    plot.points(here, abs(weight) * damped(here - shift), "what leaks in at your strike", ALARM)
    return plot


def lattice(scenario: Scenario, span: Range) -> Plot:
    """Plot the strikes at which the FFT and FRFT give a price, on the curve of exact prices."""
    plot = Plot(Scenario.strike.title, "call price (currency)", title="The strikes that you get", x_range=span)
    strikes = np.linspace(*span, 61)
    plot.line(strikes, compute.prices(scenario, "reference", {"strike": strikes}), "exact", EXACT, width=8)
    for key, name, size in (("frft", "FRFT's strikes", 3), ("carr_madan", "the FFT's strikes", 13)):
        strikes = mechanisms.lattice_strikes(scenario.market, scenario.maturity, scenario.grid_pricer(key), *span)
        plot.points(strikes, compute.prices(scenario, key, {"strike": strikes}), name, method_colour(key), size=size)
    plot.rule("x", scenario.strike, " your strike", INK)
    return plot
