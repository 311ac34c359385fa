"""The Admissibility page: which α is admissible, and which gives an accurate price."""

from functools import lru_cache

import numpy as np
from scipy.ndimage import distance_transform_edt

from vgcore import CarrMadan, Status
from vgcore.arrays import Array, Numbers
from vgcore.studies import admissibility
from vgcore.wording import brief
from vgdash.figures.plots import Plot, side_by_side
from vgdash.figures.surfaces import Scene, scenes
from vgdash.figures.theme import (
    ALARM,
    BORDER,
    FOIL,
    INK,
    SUBJECT,
    category_colours,
    colour_axis,
    error_colours,
    method_colour,
    method_style,
)
from vgdash.settings.scenario import PARAMETERS, Scenario
from vgdash.text import explain
from vgdash.text.wording import cent, table
from vgdash.views import View, axes, compute, error_range, needs_a_price
from vgdash.views.plane import Plane

REGIONS = {
    Status.OK: ("admissible", "rgba(42,127,208,0.4)"),
    Status.INADMISSIBLE: ("α too large", "rgba(230,159,0,0.55)"),
    Status.UNDEFINED: ("no martingale measure", "rgba(128,128,128,0.35)"),
}

# Each rule of thumb's label in the legend, which its value follows, and its colour and symbol.
RULES_OF_THUMB = {
    "1.5": ("α", "#2A7FD0", "square"),
    "0.75": ("α", "#009E73", "triangle-down"),
    "half": ("α<sub>max</sub>/2", FOIL, "hexagram"),
    "lord_kahl": ("Lord and Kahl's α", SUBJECT, "cross"),
}


def picture(scenario: Scenario, dragging: str | None = None) -> View:
    match scenario.admissibility_tab:
        case "map":
            view = region_map(scenario, dragging)
        case "surface":
            view = alpha_max_surface(scenario, dragging)
        case _:
            view = valley(scenario)
    return view._replace(texts={"inequality": inequality(scenario)}, methods=("carr_madan",))


def _plane(scenario: Scenario, x: str, y: str, size: int) -> Plane:
    return Plane(x, y, scenario.view_range(x, overview=True), scenario.view_range(y, overview=True), size)


def _alpha_sentence(scenario: Scenario) -> str:
    """Say whether the scenario's α is admissible, and give Carr-Madan's error."""
    if not scenario.defined:
        return explain.no_price(scenario)
    found = compute.finding(scenario, "carr_madan")
    joint = "and" if abs(found.error) <= scenario.cent else "yet"
    verdict = f"it is **admissible**, {joint}" if found.status == Status.OK else "α is **too large**:"
    error = f"Carr-Madan's error is {brief(found.error)}"
    return f"Here the damping {explain.alpha_verdict(scenario)}, so {verdict} {error}."


@np.errstate(all="ignore")
def region_map(scenario: Scenario, dragging: str | None = None) -> View:
    """Draw the three regions over any two of σ, ν, θ and α, or Carr-Madan's measured error over them."""
    x, y, measured = scenario.map_x, scenario.map_y, scenario.map_error
    size = (61 if dragging in (None, x, y) else 35) if measured else 141 if dragging is None else 91
    plane = _plane(scenario, x, y, size)
    spread = {**scenario.numbers, **plane.sweep()}
    regions = np.broadcast_to(admissibility.region(*(spread[name] for name in admissibility.DECIDING)), (size, size))
    plot = Plot(PARAMETERS[x].title, PARAMETERS[y].title, x_range=plane.x_range, y_range=plane.y_range)
    sentence = _alpha_sentence(scenario)
    if measured:
        gap = np.abs(compute.surface(scenario, plane, "carr_madan") - compute.surface(scenario, plane, "reference"))
        gap = np.where(regions == Status.UNDEFINED, np.nan, np.nan_to_num(gap, nan=np.inf))
        plot.map(plane.xs, plane.ys, np.log10(np.maximum(gap, error_range(scenario)[0])), "log₁₀ error")
        colours = error_colours(scenario.spot, "Carr-Madan's error")
        if (inside := regions == Status.OK).any():
            share = np.mean(gap[inside] > scenario.cent)
            sentence += f" In **{share:.0%}** of the admissible region shown, it is off by over {cent(scenario.cent)}."
    else:
        plot.map(plane.xs, plane.ys, regions, "region (0 admissible, 1 α too large, 2 no measure)")
        colours = {**category_colours("", dict(REGIONS.values())), "showscale": False}
    plot.line(*plane.border(scenario), "α = α<sub>max</sub>", BORDER, width=5)
    plot.line(*plane.border(scenario, martingale=True), "1/ν = θ + σ²/2", INK, width=4)
    for status, (label, _) in REGIONS.items():
        _label(plot, plane, regions == status, label)
    plot.points(scenario.numbers[x], scenario.numbers[y], "scenario", size=18)
    return View("map", side_by_side([plot], colours), sentence, f"{x} {y}", (x, y))


def _label(plot: Plot, plane: Plane, cells: Array, text: str) -> None:
    """Write a label at the point of a region that is furthest from its boundary."""
    if cells.any():
        room = distance_transform_edt(np.pad(cells, 1))[1:-1, 1:-1]
        row, column = np.unravel_index(np.argmax(room), room.shape)
        plot.note(plane.xs[column], plane.ys[row], f"<b>{text}</b>")


@np.errstate(all="ignore")
def alpha_max_surface(scenario: Scenario, dragging: str | None = None) -> View:
    """Draw α_max over (θ, ν), with a level plane at the current α."""
    plane, alpha = _plane(scenario, "theta", "nu", 31 if dragging else 41), scenario.alpha
    limit = np.asarray(scenario.swept(plane.sweep()).model.alpha_max)
    hole, level = limit <= 0, np.log10(alpha)
    # α_max spans decades, so the height is its logarithm.
    height = np.log10(np.where(hole, np.nan, limit))
    box = (min(-1.2, level - 0.5), max(np.nanmax(height, initial=0), level) + 0.2)
    scene = Scene(f"α<sub>max</sub> at σ = {brief(scenario.sigma)}", *axes(plane), "log₁₀ of the ceiling", box)
    scene.surface("ceiling on α", height, height, {"ceiling on α": 10**height}, hole)
    scene.veil("the plane of your α", np.full(limit.shape, level), method_colour("carr_madan"), 0.45)
    scene.curve("α = α<sub>max</sub>", *plane.border(scenario), level, BORDER)
    scene.hole(plane.xs, plane.ys, hole, explain.NO_PRICE)
    scene.pin(scenario.theta, scenario.nu, np.log10(scenario.alpha_max))
    share = np.mean(limit > alpha)
    sentence = f"{_alpha_sentence(scenario)} The surface is α_max, which exceeds α on {share:.0%} of this view."
    figure = scenes([scene], colour_axis("log₁₀ α<sub>max</sub>", *box), eye=(1.6, -1.95, 0.7))
    return View("alpha_max", figure, sentence, click=("theta", "nu"))


def alpha_scan(scenario: Scenario) -> admissibility.AlphaScan:
    return _alpha_scan(scenario.for_pricing("carr_madan"))


@lru_cache(maxsize=64)
def _alpha_scan(scenario: Scenario) -> admissibility.AlphaScan:
    limits = Scenario.alpha.low, Scenario.alpha.high
    return admissibility.scan_alpha(
        *scenario.case, method=scenario.configured(CarrMadan), tolerance=scenario.cent, limits=limits
    )


def _set_true_errors(plot: Plot, errors: Numbers) -> None:
    """Make hover and downloads give the true errors of the last trace, whose drawn values are clipped."""
    plot.traces[-1]["customdata"] = np.reshape(errors, (-1, 1))


def _mark_rules_of_thumb(plot: Plot, scenario: Scenario, last_alpha: float) -> None:
    """Mark each rule of thumb's α and error, always as one trace. A point outside the axes is drawn at their edge."""
    floor, top = error_range(scenario)
    rules = admissibility.rules_of_thumb(*scenario.case, method=scenario.configured(CarrMadan))
    for key, (alpha, error) in rules.items():
        label, colour, symbol = RULES_OF_THUMB[key]
        outside = " (off the scale)" if alpha > last_alpha or error > top else ""
        name = f"{label} = {brief(alpha)}: error {brief(error)}{outside}"
        plot.points(min(alpha, last_alpha), np.fmin(error, top).clip(floor), name, colour, symbol, 16)
        # Hover and downloads give the true numbers, wherever the marker stands.
        plot.traces[-1] |= {
            "customdata": np.array([[error, alpha]]),
            "hovertemplate": f"{name}<extra></extra>",
            "meta": {"series": f"rule of thumb: {key}", "columns": [[plot.x_title, 1], [plot.y_title, 0]]},
        }


@needs_a_price
def valley(scenario: Scenario) -> View:
    """Plot Carr-Madan's error against α."""
    scan, limit, wrong = alpha_scan(scenario), scenario.alpha_max, cent(scenario.cent)
    span = error_range(scenario)
    plot = Plot(Scenario.alpha.title, "absolute error (currency)", log="y", x_range=(0, scan.alpha[-1]), y_range=span)
    # `Plot` adds a trace for each series that leaves the scale. Here they share one, which is always there.
    top, yours = span[1], abs(compute.finding(scenario, "carr_madan").error)
    alphas, errors = np.r_[scan.alpha, scan.best, scenario.alpha], np.r_[scan.error, scan.best_error, yours]
    plot.points(alphas[errors > top], top, "off the scale", ALARM, "diamond", 8, download=False)
    _set_true_errors(plot, errors[errors > top])
    plot.line(scan.alpha, np.minimum(scan.error, top), **method_style("carr_madan"))
    _set_true_errors(plot, scan.error)
    plot.rule("y", scenario.cent, wrong)
    plot.rule("x", 0, " α = 0", INK)
    if limit < scan.alpha[-1]:
        plot.rule("x", limit, " α<sub>max</sub>", BORDER)
    if scan.usable:
        plot.band(*scan.usable, "usable", "rgba(0,158,115,0.18)")
        verdict = f"The error stays under {wrong} for α from **{brief(scan.usable[0])} to {brief(scan.usable[1])}**"
    else:
        verdict = f"Change η or raise n: with this grid **no α** keeps the error under {wrong}, but for lucky dips"
    _mark_rules_of_thumb(plot, scenario, scan.alpha[-1])
    plot.points(scan.best, np.minimum(scan.best_error, top), "best α", ALARM, "star", 15)
    _set_true_errors(plot, scan.best_error)
    plot.points(scenario.alpha, np.minimum(yours, top), "your α")
    _set_true_errors(plot, yours)
    sentence = f"{verdict}. Its minimum is {brief(scan.best_error)}, at **α = {brief(scan.best, 4)}**."
    return View("valley", side_by_side([plot]), f"{sentence} {_alpha_sentence(scenario)}")


def inequality(scenario: Scenario) -> str:
    """Return an HTML table of the two conditions, with the scenario's numbers put in."""
    sigma, nu, theta = (brief(value, 6) for value in (scenario.sigma, scenario.nu, scenario.theta))

    def line(name: str, alpha: float) -> list[str]:
        value = admissibility.condition(scenario.sigma, scenario.nu, scenario.theta, alpha)
        p, verdict = brief(alpha + 1, 6), "< 1: holds" if value < 1 else "≥ 1: fails"
        return [name, f"{nu} · {p} · ({theta} + ½ · {sigma}² · {p}) = {brief(value, 4)} {verdict}"]

    rows = [line("α < α_max, at p = α + 1", scenario.alpha), line("A price exists, at p = 1", 0)]
    return table(["Condition", "ν · p · (θ + ½σ²p) < 1"], rows, "prose narrow")
