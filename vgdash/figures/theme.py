"""Colours that read in light and dark themes and for colour-blind eyes, and the layout that charts share."""

import math
from collections.abc import Iterable, Sequence
from typing import TypedDict

from plotly.colors import diverging, hex_to_rgb, make_colorscale, sample_colorscale, sequential

from vgcore.diagnosis import CAUSES
from vgcore.methods import METHODS
from vgcore.wording import brief
from vgdash.figures import Properties

INK = "#111111"  # the browser swaps this for the theme's text colour
GRID = "rgba(128,128,128,0.28)"
GREY = "#8A8A8A"
HOLE = "rgba(128,128,128,0.3)"
ALARM = "#E8112D"
BORDER = "#FF3DCB"

# Okabe and Ito's palette, then Paul Tol's and a few more. Each method states its slot.
_PALETTE = (
    "#D55E00", "#E69F00", "#2A7FD0", "#009E73", "#CC79A7", "#56B4E9", "#AA4499",
    "#999933", "#8877DD", "#44AA99", "#A23BD6", "#A6761D", INK, "#CC6677", "#6699CC",
)  # fmt: skip
# A model and what it is set beside: a baseline, or the normal law.
SUBJECT, FOIL = "#8A5CE0", "#C99700"
CAUSE_COLOURS = dict(zip(CAUSES, ("#CC3311", "#33BBEE", "#EEB422", "#8855BB", "#009988"), strict=True))
GAIN_AND_LOSS = make_colorscale(diverging.RdBu)
VIRIDIS = make_colorscale(sequential.Viridis)


def method_colour(key: str) -> str:
    return _PALETTE[METHODS[key].colour_slot % len(_PALETTE)]


def tinted(colour: str, opacity: float) -> str:
    """Return a see-through version of a colour written as #RRGGBB."""
    return "rgba({},{},{},{})".format(*hex_to_rgb(colour), opacity)


class LineStyle(TypedDict):
    name: str
    colour: str
    dash: str


def method_style(key: str) -> LineStyle:
    """Return a method's line. Dashes keep methods that agree from hiding each other."""
    return {"name": METHODS[key].label, "colour": method_colour(key), "dash": METHODS[key].dash}


def ordered_colours(count: int) -> list[str]:
    """Colours for series that have an order. The ends of the scale would vanish in one theme or the other."""
    return sample_colorscale(sequential.Plasma, [0.12 + 0.73 * index / max(count - 1, 1) for index in range(count)])


def colour_axis(
    title: str, low: float, high: float, scale: Sequence[Sequence[object]] = VIRIDIS, **bar: object
) -> Properties:
    colour_bar = {"title": {"text": title, "side": "right"}, "thickness": 14, "outlinewidth": 0, "len": 0.9, **bar}
    return {"colorscale": scale, "cmin": low, "cmax": high, "colorbar": colour_bar}


def error_colours(spot: float, title: str = "error against the exact price") -> Properties:
    """Colours for log₁₀ of an error, from rounding up to a tenth of the spot."""
    top = round(math.log10(spot)) - 1
    ticks = list(range(top - 13, top + 1, 2))
    return colour_axis(title, top - 13, top, tickvals=ticks, ticktext=[f"10<sup>{tick}</sup>" for tick in ticks])


def volatility_colours() -> Properties:
    """Return colours for log₁₀ of an error in points of implied volatility."""
    ticks = list(range(-9, 2, 2))
    return colour_axis(
        "error in volatility points", -10, 1, tickvals=ticks, ticktext=[f"10<sup>{t}</sup>" for t in ticks]
    )


def tolerance_colours(tolerance: float) -> Properties:
    """Colours for log₁₀ of an error, over the five powers of ten below a tolerance, and red above it."""
    top = math.log10(tolerance)
    scale = [*([share * 5 / 6, colour] for share, colour in VIRIDIS), [5 / 6, ALARM], [1, ALARM]]
    ticks = [top - 4, top - 2, top, top + 0.7]
    names = [*(brief(10**tick, 2) for tick in ticks[:-1]), "over"]
    return colour_axis("error against the exact price", top - 5, top + 1, scale, tickvals=ticks, ticktext=names)


def category_colours(title: str, colours: dict[str, str]) -> Properties:
    """Return one flat colour for each of the values 0, 1, 2, …"""
    count = len(colours)
    steps = [((index + end) / count, colour) for index, colour in enumerate(colours.values()) for end in (0, 1)]
    return colour_axis(title, -0.5, count - 0.5, steps, tickvals=list(range(count)), ticktext=list(colours))


def value_lines(names: Iterable[str]) -> list[str]:
    """Lines of a hover template, for values that a trace carries in this order."""
    return [f"{name}: %{{customdata[{index}]:.7~g}}" for index, name in enumerate(names)]
