"""The Admissibility page: which α is admissible, and which gives an accurate price."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from vgcore import CarrMadan, Status, VarianceGamma
from vgcore.methods.damped import POLES
from vgcore.numerics.arrays import Array, IntArray, Numbers
from vgcore.studies import admissibility, singularities
from vgcore.wording import brief, listed
from vgdash.drawing import cells, compute
from vgdash.drawing.plane import Plane
from vgdash.drawing.plots import Plot, blank, side_by_side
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
from vgdash.scenario.kinds import Range
from vgdash.scenario.models import link_name
from vgdash.scenario.shared import PARAMETERS, Scenario, Sweep
from vgdash.scenario.walls import deciding
from vgdash.text import captions, explain
from vgdash.text.wording import cent, money, table, to_html, typeset

REGIONS = {
    Status.OK: ("admissible", CALM),
    Status.INADMISSIBLE: ("α too large", ALARM),
    Status.UNDEFINED: ("no price", HOLE),
}

_ENDLESS = 1e12  # stands in for the end of a strip that has none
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
    def ends(name: str) -> Range:
        low, high = scenario.view_range(name, overview=True)
        if name == "alpha" and "maturity" in (x, y) and scenario.alpha > 0:  # high enough to see the ceiling come down
            lowest = float(scenario.model.alpha_max_at(Scenario.maturity.overview[1]))
            high = max(high, min(10 * np.ceil(0.3 * lowest), Scenario.alpha.high) if np.isfinite(lowest) else 0)
        if name == "alpha" and scenario.shows_both_sides:
            return min(low, -1 - Scenario.alpha.overview[1]), max(high, Scenario.alpha.overview[1])
        return low, high

    return Plane(x, y, ends(x), ends(y), size)


def _regions(scenario: Scenario, plane: Plane) -> IntArray:
    sweep = plane.sweep()
    model, _, _, maturity = scenario.swept(sweep)
    return np.broadcast_to(admissibility.region_of(model, maturity, sweep.get("alpha", scenario.alpha)), plane.shape)


def _alpha_sentence(scenario: Admissibility) -> str:
    """Say whether the scenario's α is admissible, and whether Carr-Madan is right with it."""
    if not scenario.defined:
        return explain.no_price(scenario)
    found, alpha = compute.measured(scenario, "carr_madan"), f"α = {brief(scenario.alpha)}"
    is_right = abs(found.error) <= scenario.allowed_error
    outcome = "Carr-Madan is right" if is_right else f"Carr-Madan is off by {brief(abs(found.error), 2)}"
    if not np.isfinite(found.error):
        outcome = "Carr-Madan's sum is not finite"
    if found.status != Status.INADMISSIBLE:
        return f"{alpha} is admissible, {'and' if is_right else 'yet'} {outcome}"
    return f"{alpha} is too {'large' if scenario.alpha > 0 else 'low'}, {'yet' if is_right else 'and'} {outcome}"


def _details(scenario: Admissibility, *more: str) -> dict[str, str]:
    ceiling = [f"Here {explain.alpha_verdict(scenario)}."] if scenario.defined else []
    return {"details": to_html(" ".join([*ceiling, *more]))}


@np.errstate(all="ignore")
def region_map(scenario: Admissibility, dragging: str | None = None) -> View:
    """Draw the three regions over any two of T, α and the model's parameters, or Carr-Madan's error over them."""
    x, y, remarks = scenario.map_x, scenario.map_y, []
    moves_the_map = dragging not in (None, x, y)
    if scenario.map_error:
        plane = _plane(scenario, x, y, 35 if moves_the_map else 51)
    else:
        plane = _plane(scenario, x, y, 91 if moves_the_map else REGION_POINTS)
    regions = _regions(scenario, plane)
    plot = Plot(PARAMETERS[x].title, PARAMETERS[y].title, x_range=plane.x_range, y_range=plane.y_range)
    if scenario.map_error:
        found = cells.errors_over(scenario, plane, "carr_madan", dragging=moves_the_map)
        tolerance = scenario.allowed_error
        cells.draw(plot, found, tolerance, "Carr-Madan", None if dragging else {})
        colours = error_colours(tolerance, "Carr-Madan's error")
        if (inside := regions == Status.OK).any():
            share = np.mean(found.at_nodes(found.errors)[inside] > tolerance)
            remarks.append(f"In **{share:.0%}** of the admissible region shown, it is off by over {cent(tolerance)}.")
    else:
        plot.map(plane.xs, plane.ys, regions, "region (0 admissible, 1 α past its limit, 2 no price)")
        colours = {**category_colours("", dict(REGIONS.values())), "showscale": False}
    is_whole_line = scenario.shows_both_sides and "alpha" in (x, y)
    for side in [replace(scenario, alpha=alpha) for alpha in (2.0, -2.0)] if is_whole_line else [scenario]:
        plot.line(*plane.border(side), f"α = {typeset(explain.limit_name(side))}", BORDER, width=5)
    if ">" in scenario.model.condition:
        plot.line(*plane.border(scenario, martingale=True), scenario.model.condition.replace(">", "="), INK, width=4)
    is_too_low = (regions == Status.INADMISSIBLE) & (plane.sweep().get("alpha", scenario.alpha) < 0)
    for status, (label, _) in REGIONS.items():
        cells.label(plot, plane.xs, plane.ys, (regions == status) & ~is_too_low, f"<b>{label}</b>")
    cells.label(plot, plane.xs, plane.ys, is_too_low, "<b>α too low</b>")
    plot.points(scenario.numbers[x], scenario.numbers[y], "scenario", size=18)
    figure, texts = side_by_side([plot], colours), _details(scenario, *remarks)
    return View("map", figure, _alpha_sentence(scenario), f"{x} {y}", (x, y), texts=texts)


@np.errstate(all="ignore")
def alpha_max_surface(scenario: Admissibility, dragging: str | None = None) -> View:
    """Draw α_max with a level plane at the current α. Below −1 it draws α_min, as its distance from −1."""
    kind, for_puts = scenario.model_class, scenario.alpha < -1
    if not (movers := deciding(kind)):
        sentence = f"Under {kind.label} every α is admissible, since the strip has no end"
        return View("alpha_max", blank("no ceiling on α"), sentence, "hole", texts=_details(scenario))
    x, y = (link_name(kind, name) for name in kind.axes)
    x = "maturity" if "maturity" in movers else x
    plane = _plane(scenario, x, y, 31 if dragging else 41)
    name = "floor under α" if for_puts else "ceiling on α"
    title = "log₁₀ of −1 less the floor" if for_puts else "log₁₀ of the ceiling"

    def room(sweep: Sweep) -> Array:
        model, _, _, maturity = scenario.swept(sweep)
        lower, alpha_max = singularities.at_the_forward(model, maturity).reach
        return np.where(alpha_max > 0, np.minimum(-lower if for_puts else alpha_max, _ENDLESS), np.nan)

    # The limit spans decades, so the height is a logarithm.
    rooms = np.broadcast_to(room(plane.sweep()), plane.shape)
    used = -1 - scenario.alpha if for_puts else max(scenario.alpha, 0.01)
    hole, height, level = np.isnan(rooms), np.log10(rooms), np.log10(used)
    box = (min(-1.2, level - 0.5), max(np.nanmax(height, initial=0), level) + 0.2)
    limit = typeset("α_min" if for_puts else "α_max")
    held = captions.parameters(scenario, [one for one in movers if one not in (x, y)])
    scene = Scene(f"{limit} at {held}" if held else limit, *axes(plane), title, box)
    scene.surface(name, height, level - height, {name: -1 - rooms if for_puts else rooms}, hole)
    yours = {"your α": np.full(hole.shape, scenario.alpha)}
    scene.veil("the plane of your α", np.full(hole.shape, level), GREY, 0.2, yours)
    scene.curve(f"α = {limit}", *plane.border(scenario), level, BORDER)
    scene.hole(plane.xs, plane.ys, hole, "no price")
    scene.pin(scenario.numbers[x], scenario.numbers[y], float(np.log10(room({}))))
    admitted = np.mean(_regions(scenario, plane) == Status.OK)
    texts = _details(scenario, f"The surface is the {name}, which admits yours on {admitted:.0%} of this view.")
    figure = scenes([scene], limit_colours("α over its limit"), eye=(1.7, -1.6, 1.1), shaped_for=(1.6, -1.95, 0.7))
    return View("alpha_max", figure, _alpha_sentence(scenario), click=(x, y), texts=texts)


def alpha_scan(scenario: Admissibility) -> admissibility.AlphaScan:
    return _alpha_scan(scenario.for_pricing("carr_madan"), scenario.allowed_error, scenario.shows_both_sides)


@lru_cache(maxsize=64)
def _alpha_scan(scenario: Admissibility, tolerance: float, both_sides: bool) -> admissibility.AlphaScan:
    limits = Scenario.alpha.low if both_sides else admissibility.OFF_A_POLE, Scenario.alpha.high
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
    ends = min(scan.alpha[0], 0), scan.alpha[-1]
    plot = Plot(Scenario.alpha.title, "absolute error (currency)", log="y", x_range=ends, y_range=span)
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
    if scenario.shows_both_sides:
        plot.band(*POLES, "Lewis")
        if (floor := scenario.strip[0] - 1) > ends[0]:
            plot.rule("x", floor, " α<sub>min</sub>", BORDER)
    if scan.usable:
        ranges = sorted([scan.usable, *scan.also_usable])
        apart = np.ravel([(*one, np.nan) for one in ranges])[:-1]
        plot.line(apart, scenario.allowed_error, "usable", FOIL, width=8, download=False)
        spans = listed([f"from {brief(low)} to {brief(high)}" for low, high in ranges])
        verdict = f"Carr-Madan is within {wrong} for α {spans}"
    else:
        verdict = f"On this grid no α stays within {wrong}, but for lucky dips"
    _mark_rules_of_thumb(plot, scenario, scan.alpha[-1])
    plot.points(scan.best, np.minimum(scan.best_error, top), "best α", INK, "star", 15)
    _set_true_errors(plot, scan.best_error)
    plot.points(scenario.alpha, np.minimum(yours, top), "your α")
    _set_true_errors(plot, yours)
    remarks = [f"{_alpha_sentence(scenario)}."]
    if scenario.alpha < 0 and np.isfinite(yours):
        found = compute.finding(scenario, "carr_madan")
        remarks.append(f"It gives {money(found.price)} for {money(found.exact)}.")
        remarks.append(explain.in_full(scenario, "carr_madan", found))
    remarks.append(f"The least error is {brief(scan.best_error)}, at **α = {brief(scan.best, 4)}**.")
    if not scan.usable:
        remarks.append("Change η or raise n.")
    return View("valley", side_by_side([plot]), verdict, texts=_details(scenario, *remarks))


def inequality(scenario: Admissibility) -> str:
    """Return an HTML table of the two conditions, with the scenario's numbers put in."""
    lower, upper = ({-np.inf: "−∞", np.inf: "∞"}.get(end, brief(end, 6)) for end in scenario.strip)
    is_gamma = scenario.model_class is VarianceGamma  # whose strip has a formula that is worth showing

    def line(name: str, alpha: float) -> list[str]:
        p = brief(alpha + 1, 6)
        if not is_gamma:
            holds = scenario.strip[0] < alpha + 1 < scenario.strip[1]
            return [name, f"{lower} < {p} < {upper}: {'holds' if holds else 'fails'}"]
        sigma, nu, theta = (brief(value, 6) for value in (scenario.sigma, scenario.nu, scenario.theta))
        value = admissibility.condition(scenario.sigma, scenario.nu, scenario.theta, alpha)
        verdict = "< 1: holds" if value < 1 else "≥ 1: fails"
        return [name, f"{nu} · {p} · ({theta} + ½ · {sigma}² · {p}) = {brief(value, 4)} {verdict}"]

    rows = [line("α is admissible, at p = α + 1", scenario.alpha), line("A price exists, at p = 1", 0)]
    return table(["Condition", "ν · p · (θ + ½σ²p) < 1" if is_gamma else "p₋ < p < p₊"], rows, "prose narrow")
