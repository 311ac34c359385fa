"""The Admissibility page: which α is admissible, and which gives an accurate price."""

from functools import lru_cache

import numpy as np

from vgcore import CarrMadan, Status
from vgcore.numerics.arrays import Numbers
from vgcore.studies import admissibility
from vgcore.wording import brief
from vgdash.drawing import cells, compute
from vgdash.drawing.plane import Plane
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.surfaces import Scene, scenes
from vgdash.drawing.theme import (
    ALARM,
    BORDER,
    CALM,
    FOIL,
    GREY,
    HOLE,
    INK,
    SUBJECT,
    category_colours,
    error_colours,
    limit_colours,
    method_style,
)
from vgdash.drawing.view import View, axes, error_range, needs_a_price
from vgdash.pages.admissibility.settings import Admissibility
from vgdash.scenario.shared import PARAMETERS, Scenario
from vgdash.text import explain
from vgdash.text.wording import cent, table, to_html

REGIONS = {
    Status.OK: ("admissible", CALM),
    Status.INADMISSIBLE: ("α too large", ALARM),
    Status.UNDEFINED: ("no price", HOLE),
}

REGION_POINTS = 141  # along each axis. The curves on the borders hide the steps

# Each rule of thumb's label in the legend, which its value follows, and its colour and symbol.
RULES_OF_THUMB = {
    "1.5": ("α", "#56B4E9", "square"),
    "0.75": ("α", "#5F9E2F", "triangle-down"),
    "half": ("α<sub>max</sub>/2", FOIL, "hexagram"),
    "lord_kahl": ("Lord-Kahl α", SUBJECT, "cross"),
}


def picture(shared: Scenario, dragging: str | None = None) -> View:
    scenario = shared.seen_as(Admissibility)
    match scenario.admissibility_tab:
        case "map":
            view = region_map(scenario, dragging)
        case "surface":
            view = alpha_max_surface(scenario, dragging)
        case _:
            view = valley(scenario)
    texts = {"details": "", **view.texts, "inequality": inequality(scenario)}
    return view._replace(texts=texts, methods=("carr_madan",))


def _plane(scenario: Admissibility, x: str, y: str, size: int) -> Plane:
    return Plane(x, y, scenario.view_range(x, overview=True), scenario.view_range(y, overview=True), size)


def _alpha_sentence(scenario: Admissibility) -> str:
    """Say whether the scenario's α is admissible, and whether Carr-Madan is right with it."""
    if not scenario.defined:
        return explain.no_price(scenario)
    found, alpha = compute.measured(scenario, "carr_madan"), f"α = {brief(scenario.alpha)}"
    is_right = abs(found.error) <= scenario.allowed_error
    outcome = "Carr-Madan is right" if is_right else f"Carr-Madan is off by {brief(abs(found.error), 2)}"
    if found.status == Status.OK:
        return f"{alpha} is admissible, {'and' if is_right else 'yet'} {outcome}"
    return f"{alpha} is too large, {'yet' if is_right else 'and'} {outcome}"


def _details(scenario: Admissibility, *more: str) -> dict[str, str]:
    ceiling = [f"Here {explain.alpha_verdict(scenario)}."] if scenario.defined else []
    return {"details": to_html(" ".join([*ceiling, *more]))}


@np.errstate(all="ignore")
def region_map(scenario: Admissibility, dragging: str | None = None) -> View:
    """Draw the three regions over any two of σ, ν, θ and α, or Carr-Madan's measured error over them."""
    x, y, remarks = scenario.map_x, scenario.map_y, []
    moves_the_map = dragging not in (None, x, y)
    if scenario.map_error:
        plane = _plane(scenario, x, y, 35 if moves_the_map else 51)
    else:
        plane = _plane(scenario, x, y, 91 if moves_the_map else REGION_POINTS)
    spread = {**scenario.numbers, **plane.sweep()}
    regions = np.broadcast_to(admissibility.region(*(spread[name] for name in admissibility.DECIDING)), plane.shape)
    plot = Plot(PARAMETERS[x].title, PARAMETERS[y].title, x_range=plane.x_range, y_range=plane.y_range)
    if scenario.map_error:
        found, tolerance = (
            cells.errors_over(scenario, plane, "carr_madan", dragging=moves_the_map),
            scenario.allowed_error,
        )
        cells.draw(plot, found, tolerance, "Carr-Madan", None if dragging else {})
        colours = error_colours(tolerance, "Carr-Madan's error")
        if (inside := regions == Status.OK).any():
            share = np.mean(found.at_nodes(found.errors)[inside] > tolerance)
            remarks.append(f"In **{share:.0%}** of the admissible region shown, it is off by over {cent(tolerance)}.")
    else:
        plot.map(plane.xs, plane.ys, regions, "region (0 admissible, 1 α too large, 2 no measure)")
        colours = {**category_colours("", dict(REGIONS.values())), "showscale": False}
    plot.line(*plane.border(scenario), "α = α<sub>max</sub>", BORDER, width=5)
    plot.line(*plane.border(scenario, martingale=True), "1/ν = θ + σ²/2", INK, width=4)
    for status, (label, _) in REGIONS.items():
        cells.label(plot, plane, regions == status, f"<b>{label}</b>")
    plot.points(scenario.numbers[x], scenario.numbers[y], "scenario", size=18)
    figure, texts = side_by_side([plot], colours), _details(scenario, *remarks)
    return View("map", figure, _alpha_sentence(scenario), f"{x} {y}", (x, y), texts=texts)


@np.errstate(all="ignore")
def alpha_max_surface(scenario: Admissibility, dragging: str | None = None) -> View:
    """Draw α_max over (θ, ν), with a level plane at the current α."""
    plane, alpha = _plane(scenario, "theta", "nu", 31 if dragging else 41), scenario.alpha
    limit = np.asarray(scenario.swept(plane.sweep()).model.alpha_max)
    hole, level = limit <= 0, np.log10(alpha)
    # α_max spans decades, so the height is its logarithm.
    height = np.log10(np.where(hole, np.nan, limit))
    box = (min(-1.2, level - 0.5), max(np.nanmax(height, initial=0), level) + 0.2)
    scene = Scene(f"α<sub>max</sub> at σ = {brief(scenario.sigma)}", *axes(plane), "log₁₀ of the ceiling", box)
    scene.surface("ceiling on α", height, level - height, {"ceiling on α": 10**height}, hole)
    scene.veil("the plane of your α", np.full(limit.shape, level), GREY, 0.2)
    scene.curve("α = α<sub>max</sub>", *plane.border(scenario), level, BORDER)
    scene.hole(plane.xs, plane.ys, hole, "no price")
    scene.pin(scenario.theta, scenario.nu, np.log10(scenario.alpha_max))
    texts = _details(scenario, f"The surface is α_max, which exceeds α on {np.mean(limit > alpha):.0%} of this view.")
    figure = scenes([scene], limit_colours("α over its ceiling"), eye=(1.7, -1.6, 1.1), shaped_for=(1.6, -1.95, 0.7))
    return View("alpha_max", figure, _alpha_sentence(scenario), click=("theta", "nu"), texts=texts)


def alpha_scan(scenario: Admissibility) -> admissibility.AlphaScan:
    return _alpha_scan(scenario.for_pricing("carr_madan"), scenario.allowed_error)


@lru_cache(maxsize=64)
def _alpha_scan(scenario: Admissibility, tolerance: float) -> admissibility.AlphaScan:
    limits = Scenario.alpha.low, Scenario.alpha.high
    return admissibility.scan_alpha(
        *scenario.case, method=scenario.configured(CarrMadan), tolerance=tolerance, limits=limits
    )


def _set_true_errors(plot: Plot, errors: Numbers) -> None:
    """Make hover and downloads give the true errors of the last trace, whose drawn values are clipped."""
    plot.traces[-1]["customdata"] = np.reshape(errors, (-1, 1))


def _mark_rules_of_thumb(plot: Plot, scenario: Admissibility, last_alpha: float) -> None:
    """Mark each rule of thumb's α and error, always as one trace. A point outside the axes is drawn at their edge."""
    floor, top = error_range(scenario)
    rules = admissibility.rules_of_thumb(*scenario.case, method=scenario.configured(CarrMadan))
    for key, (alpha, error) in rules.items():
        label, colour, symbol = RULES_OF_THUMB[key]
        outside = " (off the scale)" if alpha > last_alpha or error > top else ""
        name = f"{label} = {brief(alpha)}{outside}"
        plot.points(min(alpha, last_alpha), np.fmin(error, top).clip(floor), name, colour, symbol, 16)
        # Hover and downloads give the true numbers, wherever the marker stands.
        plot.traces[-1] |= {
            "customdata": np.array([[error, alpha]]),
            "hovertemplate": f"{name}: error {brief(error)}<extra></extra>",
            "meta": {"series": f"rule of thumb: {key}", "columns": [[plot.x_title, 1], [plot.y_title, 0]]},
        }


@needs_a_price
def valley(scenario: Admissibility) -> View:
    """Plot Carr-Madan's error against α."""
    scan, limit, wrong = alpha_scan(scenario), scenario.alpha_max, cent(scenario.allowed_error)
    span = error_range(scenario)
    plot = Plot(Scenario.alpha.title, "absolute error (currency)", log="y", x_range=(0, scan.alpha[-1]), y_range=span)
    # `Plot` adds a trace for each series that leaves the scale. Here they share one, which is always there.
    top, yours = span[1], abs(compute.measured(scenario, "carr_madan").error)
    alphas, errors = np.r_[scan.alpha, scan.best, scenario.alpha], np.r_[scan.error, scan.best_error, yours]
    plot.points(alphas[errors > top], top, "off the scale", ALARM, "diamond", 8, download=False)
    _set_true_errors(plot, errors[errors > top])
    plot.line(scan.alpha, np.minimum(scan.error, top), **method_style("carr_madan"))
    _set_true_errors(plot, scan.error)
    plot.tolerance(scenario.allowed_error)
    if limit < scan.alpha[-1]:
        plot.rule("x", limit, " α<sub>max</sub>", BORDER)
    if scan.usable:
        plot.line(scan.usable, scenario.allowed_error, "usable", FOIL, width=8, download=False)
        verdict = f"Carr-Madan is within {wrong} for α from {brief(scan.usable[0])} to {brief(scan.usable[1])}"
    else:
        verdict = f"On this grid no α stays within {wrong}, but for lucky dips"
    _mark_rules_of_thumb(plot, scenario, scan.alpha[-1])
    plot.points(scan.best, np.minimum(scan.best_error, top), "best α", INK, "star", 15)
    _set_true_errors(plot, scan.best_error)
    plot.points(scenario.alpha, np.minimum(yours, top), "your α")
    _set_true_errors(plot, yours)
    least = f"The least error is {brief(scan.best_error)}, at **α = {brief(scan.best, 4)}**."
    cure = [] if scan.usable else ["Change η or raise n."]
    texts = _details(scenario, f"{_alpha_sentence(scenario)}.", least, *cure)
    return View("valley", side_by_side([plot]), verdict, texts=texts)


def inequality(scenario: Admissibility) -> str:
    """Return an HTML table of the two conditions, with the scenario's numbers put in."""
    sigma, nu, theta = (brief(value, 6) for value in (scenario.sigma, scenario.nu, scenario.theta))

    def line(name: str, alpha: float) -> list[str]:
        value = admissibility.condition(scenario.sigma, scenario.nu, scenario.theta, alpha)
        p, verdict = brief(alpha + 1, 6), "< 1: holds" if value < 1 else "≥ 1: fails"
        return [name, f"{nu} · {p} · ({theta} + ½ · {sigma}² · {p}) = {brief(value, 4)} {verdict}"]

    rows = [line("α < α_max, at p = α + 1", scenario.alpha), line("A price exists, at p = 1", 0)]
    return table(["Condition", "ν · p · (θ + ½σ²p) < 1"], rows, "prose narrow")
