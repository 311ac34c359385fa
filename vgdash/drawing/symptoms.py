"""What a failure looks like from outside: prices beside the exact one, and their errors."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from vgcore.numerics.arrays import Array
from vgcore.wording import brief
from vgdash.drawing import compute
from vgdash.drawing.mechanisms import EXACT
from vgdash.drawing.plots import Plot
from vgdash.drawing.theme import BORDER, INK, LineStyle, method_colour
from vgdash.drawing.view import error_range
from vgdash.scenario.grids import METHOD_NAMES
from vgdash.scenario.kinds import Range, Value
from vgdash.scenario.shared import PARAMETERS, Scenario
from vgdash.text import explain
from vgdash.text.wording import money

STRIKES = (70.0, 130.0)  # the usual span of a comparison
_DASHES = ("solid", "dash", "dot", "dashdot")


class Series(NamedTuple):
    """A method on a lesson's chart, perhaps with settings of its own."""

    key: str
    label: str = ""
    settings: Mapping[str, Value] = {}  # by the method's own keywords
    colour: str = ""  # if not the method's own


class Comparison(NamedTuple):
    """Some methods, as the parameter `axis` runs over `span`. In its plots, a dot marks the method `key`."""

    axis: str
    span: Range
    series: tuple[Series, ...]
    landmarks: Callable[[Scenario], dict[str, float]] = lambda _: {}  # places on the axis, by their labels

    def x(self, scenario: Scenario) -> Array:
        """Return places along the axis, with the dot's among them."""
        return np.sort(np.r_[np.linspace(*self.span, 121), np.clip(scenario.numbers[self.axis], *self.span)])

    def prices(self, scenario: Scenario, key: str) -> Plot:
        x = self.x(scenario)
        exact = compute.prices(scenario, "reference", {self.axis: x})
        top = 1.3 * float(np.nanmax(exact))
        plot = self.plot(scenario, "The price", "call price (currency)", (-0.1 * top, top))
        lines = list(self._lines(scenario, x))
        first = next((values for (values, _), one in zip(lines, self.series, strict=True) if one.key == key), exact)
        plot.glow(x, first, np.abs(first - exact) > scenario.allowed_error, "off")
        plot.line(x, exact, "exact", EXACT, width=8)
        for values, look in lines:
            plot.line(x, values, **look)
        return self._finish(plot, scenario, exact, compute.measured(scenario, key).price)

    def errors(self, scenario: Scenario, key: str) -> Plot:
        x = self.x(scenario)
        exact = compute.prices(scenario, "reference", {self.axis: x})
        lines = [(np.abs(values - exact), look) for values, look in self._lines(scenario, x)]
        floor, top = error_range(scenario)
        top = top if max(np.nanmax(line[0]) for line in lines) < 1e3 * top else 1e12
        plot = self.plot(scenario, "The error", "absolute error (currency)", (floor, top), log="y")
        plot.tolerance(scenario.allowed_error)
        for values, look in lines:
            plot.line(x, values, **look)
        return self._finish(plot, scenario, exact, abs(compute.measured(scenario, key).error))

    def plot(self, scenario: Scenario, title: str, y_title: str, y_range: Range, log: str = "") -> Plot:
        plot = Plot(PARAMETERS[self.axis].title, y_title, title=title, log=log, x_range=self.span, y_range=y_range)
        for text, place in self.landmarks(scenario).items():
            plot.rule("x", place, f" {text}", BORDER)
        return plot

    def _lines(self, scenario: Scenario, x: Array) -> Iterator[tuple[Array, LineStyle]]:
        for (key, label, settings, colour), dash in zip(self.series, _DASHES, strict=False):
            own = scenario.with_settings(key, settings)
            look = LineStyle(name=label or METHOD_NAMES[key], colour=colour or method_colour(key), dash=dash)
            yield np.broadcast_to(compute.prices(own, key, {self.axis: x}), x.shape), look

    def _finish(self, plot: Plot, scenario: Scenario, exact: Array, at_dot: float) -> Plot:
        if np.isnan(exact).any():
            plot.band(self.x(scenario)[np.isnan(exact)].min(), self.span[1], "no price")
        plot.points(scenario.numbers[self.axis], at_dot, "this case", INK)
        return plot


def verdict_on_price(scenario: Scenario, key: str) -> str:
    if not scenario.defined:
        return "**No price exists here:** the martingale condition fails."
    found = compute.finding(scenario, key)
    exact, own = money(found.exact), money(found.price)
    numbers = f"At the dot {METHOD_NAMES[key]} gives **{own}** for the exact **{exact}**"
    if abs(found.error) <= explain.NO_CURE_NEEDED * scenario.spot:
        return f"{numbers}: right, to within {brief(abs(found.error), 2)}."
    cause = explain.cause(scenario, key, found)
    return f"{numbers}, error {brief(found.error)}. {cause.name}: {cause.gist}."
