"""Colours that read in light and dark themes and for colour-blind eyes.

Warm means that a price is off, and nothing else. So every colour that names a method, a model or a landmark is cool.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TypedDict

from plotly.colors import diverging, hex_to_rgb, make_colorscale, sample_colorscale, sequential

from vgcore.diagnosis import CAUSES
from vgcore.methods import METHODS
from vgcore.wording import brief
from vgdash.drawing import Properties
from vgdash.text.wording import cent, power_of_ten

INK = "#111111"  # the browser swaps this for the theme's text colour
GRID = "rgba(128,128,128,0.28)"
GREY = "#8A8A8A"
HOLE = "rgba(128,128,128,0.3)"
BORDER = "#7A3FF2"  # α = α_max, and the branch points that set it
# A model and what it is set beside: a baseline, or the normal law.
SUBJECT, FOIL = "#8A5CE0", "#11A39B"

# Each method states its slot. The first four differ in lightness as well as in hue, for colour-blind readers.
_PALETTE = (
    "#2B5FE3", "#56B4E9", "#009E73", "#A66BE0", "#5F9E2F", "#3FBFB4", "#7B52C9",
    "#5BA33B", "#8F9BF0", "#2E8B9A", "#77808C", "#4C7F6B", INK, "#3D7FB8", "#6699CC",
)  # fmt: skip

# The scale of errors. Its cool half is see-through, so it is pale on light paper and dim on dark paper.
QUIET, CALM = "rgba(88,134,194,0.22)", "rgba(88,134,194,0.68)"
JUST_OFF, ALARM, FAR_OFF = "#FDBA63", "#E8502B", "#A50F28"
BEYOND = "#7A0A1E"  # marks on a surface, for what is off the scale
DECADES_BELOW, DECADES_ABOVE = 5, 3  # of the tolerance. Their share, 5/8, falls between two of the painter's colours
CAUSE_COLOURS = dict(zip(CAUSES, (FAR_OFF, "#F7D038", "#F0762B", "#E0569B", "#7A4A1E"), strict=True))

GAIN_AND_LOSS = make_colorscale(diverging.PRGn[1:-1])
GAIN, LOSS = "#3E9B55", "#9055A8"  # from either half of that scale
AMOUNT = make_colorscale(sequential.Viridis[1:-2])  # for what is no error. It stops short of Viridis's yellow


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
    return sample_colorscale(sequential.Viridis, [0.18 + 0.6 * index / max(count - 1, 1) for index in range(count)])


def labelled(ticks: Mapping[float, str]) -> Properties:
    """Return the properties that put an axis's ticks at these places, with these labels."""
    return {"tickvals": list(ticks), "ticktext": list(ticks.values())}


def colour_axis(
    title: str, low: float, high: float, scale: Sequence[Sequence[object]] = AMOUNT, **bar: object
) -> Properties:
    colour_bar = {"title": {"text": title, "side": "right"}, "thickness": 14, "outlinewidth": 0, "len": 0.9, **bar}
    return {"colorscale": scale, "cmin": low, "cmax": high, "colorbar": colour_bar}


def error_span(tolerance: float) -> tuple[float, float]:
    """Return the ends of the scale of errors, as log₁₀ of an error."""
    return math.log10(tolerance) - DECADES_BELOW, math.log10(tolerance) + DECADES_ABOVE


def _broken_at(share: float) -> list[tuple[float, str]]:
    return [(0, QUIET), (share, CALM), (share, JUST_OFF), ((1 + share) / 2, ALARM), (1, FAR_OFF)]


def limit_colours(title: str) -> Properties:
    """Return the colours for log₁₀ of a value over its limit, which are warm where the limit is passed."""
    return colour_axis(title, -1.5, 1.5, _broken_at(0.5), **labelled({-1: "0.1", 0: "<b>1</b>", 1: "10"}))


def error_colours(tolerance: float, title: str = "error", *, is_money: bool = True) -> Properties:
    """Return the colours for log₁₀ of an error: cool up to the tolerance, and warm and darkening above it."""
    (low, high), line = error_span(tolerance), math.log10(tolerance)
    scale = _broken_at(DECADES_BELOW / (DECADES_BELOW + DECADES_ABOVE))
    ticks = {float(power): power_of_ten(power) for power in (round(line) + step for step in (-4, -2, 2))}
    ticks[line] = f"<b>{cent(tolerance) if is_money else brief(tolerance)}</b>"
    return colour_axis(title, low, high, scale, **labelled(dict(sorted(ticks.items()))))


def category_colours(title: str, colours: dict[str, str]) -> Properties:
    """Return one flat colour for each of the values 0, 1, 2, …"""
    count = len(colours)
    steps = [((index + end) / count, colour) for index, colour in enumerate(colours.values()) for end in (0, 1)]
    return colour_axis(title, -0.5, count - 0.5, steps, **labelled(dict(enumerate(colours))))


def value_lines(names: Iterable[str]) -> list[str]:
    """Lines of a hover template, for values that a trace carries in this order."""
    return [f"{name}: %{{customdata[{index}]:.7~g}}" for index, name in enumerate(names)]
