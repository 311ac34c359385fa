"""The change in the position's value: against the spot, by its causes, and over any two shocks."""

from functools import lru_cache

import numpy as np

from vgcore.numerics.arrays import Array, BoolArray
from vgcore.wording import brief
from vgdash.drawing import cells
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.theme import FOIL, GAIN_AND_LOSS, GREY, INK, SUBJECT, colour_axis
from vgdash.drawing.view import View, needs_a_price
from vgdash.pages.what_if import sliders, valuation, words
from vgdash.pages.what_if.settings import SHOCKS, WhatIf
from vgdash.scenario.kinds import Range
from vgdash.scenario.shared import Sweep
from vgdash.scenario.terms import TERMS, present_value
from vgdash.text.wording import signed

CHANGE = "change in value (currency)"
_SPOTS = 61
# The points along each axis of a map, settled and in a drag. A quote's model has to be searched for at each.
_SIZES, _SIZES_WITH_A_QUOTE = (41, 25), (25, 13)


@lru_cache(maxsize=8)
def _baseline_curve(start: WhatIf, spots: tuple[float, ...]) -> Array:
    return valuation.worth(start, {"spot": np.array(spots)})


def _against_the_spot(s: WhatIf, split: valuation.Split) -> Plot:
    start, ends = s.start, sliders.spot_range(s)
    kinks = [leg.strike or s.strike for leg in s.position if leg.kind != "stock"]
    spots = np.union1d(np.linspace(*ends, _SPOTS), kinks)
    plot = Plot(SHOCKS["spot"], CHANGE, title="Against the spot", x_range=ends)
    expiries = valuation.expiries(s)
    expiry = next((day for day in expiries if day > s.days_passed), None)
    days = {"today": (0.0, SUBJECT, "dot" if s.days_passed else "solid")}
    if s.days_passed:
        days[f"day {brief(s.days_passed)}"] = (s.days_passed, SUBJECT, "solid")
    if expiry is not None:
        name = "at expiry" if len(expiries) == 1 else f"at the next expiry, day {brief(expiry)}"
        days[name] = (expiry, GREY, "solid")
    curves = valuation.worth(s, {"spot": spots, "days_passed": np.array([[day] for day, _, _ in days.values()])})
    if any(one.alone for cause, one in split.parts.items() if cause not in ("spot", "time")):
        plot.line(spots, _baseline_curve(start.essentials, tuple(spots)) - split.before, "baseline", FOIL, "dash")
    for (name, (day, colour, dash)), curve in zip(days.items(), curves, strict=True):
        plot.line(spots, curve - split.before, name, colour, dash, width=4 if day == s.days_passed else 2)
    plot.points(start.spot, 0.0, "the baseline's value", FOIL, size=12, listed=False)
    plot.points(s.spot, split.change, "the scenario's value", SUBJECT, size=15, listed=False)
    return plot


@needs_a_price
def against_the_spot(s: WhatIf) -> View:
    """Draw the change against the spot, beside a waterfall of its causes."""
    split = valuation.split(s)
    causes = Plot(CHANGE, "", title=f"What moved it{', by the quotes' if split.in_quotes else ''}")
    causes.waterfall({words.cause(s, name, split): part.share for name, part in split.parts.items()}, "in all")
    if not any(one.alone for one in split.parts.values()):
        causes.x_range = (-1.0, 1.0)
        causes.note(0, -3, "nothing has moved yet")
    return View("change", side_by_side([_against_the_spot(s, split), causes]), words.heading(s, split))


@lru_cache(maxsize=8)
def _nodes(s: WhatIf, ranges: tuple[Range, Range], size: int) -> tuple[Array, Array, Sweep, BoolArray]:
    xs, ys = (np.linspace(*ends, size) for ends in ranges)
    return xs, ys, *valuation.with_quotes(s, {s.shock_x: xs, s.shock_y: ys[:, None]})


@needs_a_price
def over_two_shocks(s: WhatIf, dragging: str | None = None) -> View:
    """Map the change over two shocks, with the others as the scenario has them."""
    names, split = (s.shock_x, s.shock_y), valuation.split(s)
    x_range, y_range = (sliders.shock_range(s, name) for name in names)
    size = (_SIZES_WITH_A_QUOTE if TERMS.keys() & names else _SIZES)[dragging is not None]
    of_the_model = s.of(
        {name: s.value(name) for name in ("model", *s.model_settings, "maturity", "shock_x", "shock_y")}
    )
    xs, ys, sweep, is_met = _nodes(of_the_model, (x_range, y_range), size)
    change = np.broadcast_to(np.where(is_met, valuation.worth(s, sweep), np.nan) - split.before, (size, size))
    plot = Plot(*(SHOCKS[name] for name in names), x_range=x_range, y_range=y_range)
    plot.map(xs, ys, change, "change in value")
    if (hole := np.isnan(change)).any():
        lack, (rows, columns) = "no price" if is_met.all() else "no model", hole.nonzero()
        plot.points(xs[columns], ys[rows], lack, GREY, size=5, listed=False, download=False)  # or white would mean 0
        cells.label(plot, xs, ys, hole, lack)
    for one, name, colour in ((s.start, "baseline", FOIL), (s, "scenario", INK)):
        x, y = (float(present_value(one, axis) or 0) for axis in names)
        plot.points(x, y, name, colour, size=18)
    least, most = (float(extreme(change, initial=split.change)) for extreme in (np.nanmin, np.nanmax))
    reach = max(-least, most, 1e-12 * s.spot)
    sentence = (
        f"{words.heading(s, split)} On this map the change runs from **{signed(least, 3)}** to **{signed(most, 3)}**."
    )
    figure = side_by_side([plot], colour_axis(CHANGE, -reach, reach, GAIN_AND_LOSS))
    return View("value", figure, sentence, " ".join(names), click=names)
