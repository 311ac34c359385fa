"""The poles and branch points, and what they do to each method's integrand."""

from functools import partial
from itertools import pairwise

import numpy as np

from vgcore import Lewis, Status, VarianceGamma
from vgcore.numerics.arrays import ComplexArray
from vgcore.studies import singularities
from vgcore.wording import brief, told_apart
from vgdash.drawing import compute, mechanisms
from vgdash.drawing.plots import WASH, Plot, blank, side_by_side
from vgdash.drawing.surfaces import Axis, Scene, scenes
from vgdash.drawing.theme import ALARM, BORDER, GREY, INK, colour_axis, method_colour, method_style
from vgdash.drawing.view import View, axis, needs_a_price
from vgdash.pages.singularities.settings import Singularities
from vgdash.scenario import walls
from vgdash.scenario.grids import FOUR
from vgdash.scenario.models import link_name
from vgdash.scenario.shared import Scenario
from vgdash.text import captions, explain
from vgdash.text.wording import to_html

LN_10 = np.log(10)
_MOST_DIGITS = 1e30  # that a map's single precision holds, with room to spare
# Soft colours, so that the methods' lines stand out on them. The phase's scale is cyclic.
_MODULUS = [[0, "rgba(128,128,128,0)"], [0.5, "rgba(120,140,165,0.35)"], [1, "rgba(70,95,130,0.95)"]]
_PHASE = [[0, "#8F86A8"], [0.25, "#A9C6E0"], [0.5, "#EDF0F0"], [0.75, "#A5D3B8"], [1, "#8F86A8"]]


def picture(shared: Scenario, dragging: str | None = None) -> View:
    scenario = shared.seen_as(Singularities)
    match scenario.singularities_tab:
        case "plane":
            return complex_plane(scenario, dragging)
        case "denominator":
            return denominators(scenario, dragging=dragging)
        case _:
            return along_the_line(scenario)


def _round_up(size: float) -> float:
    """Round a size up to one of a few values, so that the axes stay still through most of a drag."""
    unit = 10 ** np.floor(np.log10(size))
    return float(next(unit * step for step in (1, 1.5, 2, 3, 5, 7, 10) if unit * step >= size))


@needs_a_price
def complex_plane(scenario: Singularities, dragging: str | None = None) -> View:
    """Draw the integrand over complex p, with each method's path of integration."""
    (lower, upper), line = scenario.strip, scenario.alpha + 1
    reach = np.inf if scenario.whole_strip else 5 * (abs(line) + 1)
    left, right = (abs(point) if abs(point) < reach else abs(line) + 1 for point in (lower, upper))
    left, right = -_round_up(1.1 * max(left, -line) + 1), _round_up(1.1 * max(right, line) + 1)
    top, size = np.ceil(0.22 * (right - left)), 1 if dragging else 2
    real, imaginary = np.linspace(left, right, 110 * size), np.linspace(-top, top, 50 * size)
    logs = np.asarray(singularities.log_integrand(*scenario.case, real + 1j * imaginary[:, None]))

    plot = Plot("Re p", "Im p = u", x_range=(left, right), y_range=(-top, top))
    if scenario.plane == "phase":
        plot.map(real, imaginary, np.angle(np.exp(1j * logs.imag)), "phase of f")
        colours = colour_axis("phase of f (radians)", -np.pi, np.pi, _PHASE)
    else:
        plot.map(real, imaginary, np.clip(logs.real / LN_10, -_MOST_DIGITS, _MOST_DIGITS), "log₁₀ |f|", smooth=True)
        low, high = np.percentile(logs.real[np.isfinite(logs.real)] / LN_10, [1, 99.5])
        colours = colour_axis("log₁₀ |f|", low, min(high, low + 12), _MODULUS)
    _draw_paths(plot, scenario, (left, right), top)
    _draw_singularities(plot, scenario, (left, right), top)

    point, is_inside = upper if line > 0 else lower, lower < line < upper
    edge = scenario.model.edge
    meeting = f"passes {brief(abs(point - line))} short of the {edge}"
    if not is_inside:
        meeting = "crosses the branch cut" if edge == "branch point" else f"has passed the {edge}"
    elif np.isinf(point):
        meeting = "meets nothing, since the strip has no end on its side"
    at_line, at_point = told_apart(line, point)
    beside = "" if np.isinf(point) else f" and the {edge} at {at_point}"
    gives = "the price" if line > 1 else "the put" if line < 0 else "the call less one share"
    closing = "A large α fails by rounding instead." if np.isinf(point) else "The warm region is outside the strip."
    details = (
        "The horizontal axis is α + 1, and the vertical axis is the frequency u. Each method integrates along a "
        f"vertical line. Carr-Madan's is at α + 1 = {at_line}{beside}, "
        f"so its integral is {gives if is_inside else '**not the price**'}. {closing}"
    )
    figure, texts = side_by_side([plot], colours), {"details": to_html(details)}
    return View("complex_plane", figure, f"Carr-Madan's line {meeting}", texts=texts, methods=("carr_madan", "lewis"))


def _draw_paths(plot: Plot, scenario: Singularities, span: tuple[float, float], top: float) -> None:
    for key in ("carr_madan", "lewis", "black_scholes_wise"):
        for place in map(float, scenario.pricer(key).lines):
            plot.line([place, place], [-top, top], **method_style(key), width=4)
    path = singularities.reference_path(*scenario.case)
    path = path[np.abs(path.imag) < 1.1 * top]
    centre = path[path.size // 2].real
    name = "Reference" if span[0] < centre < span[1] else f"Reference (out of view, through {brief(centre)})"
    plot.line(path.real, path.imag, name, INK, "dot", clip="none")


def _draw_singularities(plot: Plot, scenario: Singularities, span: tuple[float, float], top: float) -> None:
    """Draw what bounds the strip: a branch point with its cut, a pole of ln M, or nothing."""
    (lower, upper), has_a_cut = scenario.strip, scenario.model.edge == "branch point"
    series = "branch points and cuts" if has_a_cut else "poles of ln M"
    plot.line(np.clip([lower, upper], *span), -0.93 * top, "the strip", GREY, width=10)
    for name, point, edge, side in (("p₋", lower, span[0], "left"), ("p₊", upper, span[1], "right")):
        if span[0] < point < span[1]:
            if has_a_cut:
                plot.line([point, edge], 0.0, series, BORDER, width=5)
            plot.points(point, 0.0, series, BORDER, "circle" if has_a_cut else "x", 16 if has_a_cut else 20)
            plot.band(min(point, edge), max(point, edge), "", WASH)
            plot.note(point, 0.0, f"{name} = {brief(point)}", yshift=24, xanchor="right" if side == "left" else "left")
        else:
            words = "no end on this side" if np.isinf(point) else f"{name} = {brief(point)} lies further {side}"
            plot.note(edge, 0.0, words, xanchor=side)
    plot.points([0.0, 1.0], 0.0, "poles", INK, "x", 14)


@np.errstate(all="ignore")
def denominators(scenario: Singularities, which: tuple[str, ...] = ("v", "sigma"), dragging: str | None = None) -> View:
    """Draw the paper's surfaces of Carr-Madan's denominator: over (v, θ), and over (σ, θ) at v = 0.

    Under another model, θ is the first parameter that can give a zero, and σ is the next that moves the strip.
    """
    kind = scenario.model_class
    usual = scenario.model_settings[link_name(kind, kind.axes[0])]
    deciding = [one for name, one in scenario.model_settings.items() if name in walls.deciding(kind)]
    in_turn = [usual] if kind is VarianceGamma else [usual, *deciding]  # the paper's figures are over θ
    main = next((one for one in in_turn if np.isfinite(walls.critical_value(scenario, one.name))), usual)
    others, zero = [one for one in deciding if one is not main], walls.critical_value(scenario, main.name)
    if np.isnan(zero):
        sentence = f"No value of {main.symbol} puts the end of the strip on this line. Move α further from 0"
        if not deciding:
            sentence = f"The strip of {kind.label} has no end, so the denominator has no zero at any α"
        if -1 < scenario.alpha < 0:
            sentence = "Between the poles, the denominator has no zero in any model that has a price"
        return View("denominator", blank(f"no zero for α = {brief(scenario.alpha)}"), sentence, "hole")
    low, high = main.overview if main.log else main.slider
    low, high = max(min(np.floor(zero - 1), low), main.low), min(max(np.ceil(zero + 1), high), main.high)
    # The zero is added to the grid, so that the surface reaches it however narrow the dip is.
    depth = axis(main.name, np.unique(np.r_[np.linspace(low, high, 28 if dragging else 48), zero]))
    panels, sizes, points, here = [], [], 25 if dragging else 41, scenario.numbers[main.name]
    level = -np.inf if scenario.part == "modulus" else 0.0
    name = "the strip's end" if kind.is_finite_at_edge else "zeros"
    for panel in which:
        if panel != "v" and not others:
            continue
        other, sweep = None if panel == "v" else others[0], {main.name: depth.values[:, None]}
        if other is None:
            across = Axis("v", "v", np.linspace(-5, 5, points), (-5, 5))
            held = f" at {captions.parameters(scenario, [others[0].name])}" if others else ""
            title, v = f"Over (v, {main.symbol}){held}", across.values
        else:
            ends = other.slider[0], max(other.slider[1], scenario.numbers[other.name])
            across = axis(other.name, np.linspace(*ends, points))
            title = f"Over ({other.symbol}, {main.symbol}) at v = 0"
            sweep[other.name], v = across.values, np.zeros(1)
        models = scenario.swept(sweep).model
        logs = np.asarray(singularities.log_denominator(models, scenario.maturity, scenario.alpha, v))
        scene = _denominator(scenario, title, across, depth, logs)
        if other is None:
            scene.pin(0.0, zero, level, name, ALARM)
        else:
            zeros = walls.border(scenario, {other.name: ends, main.name: (low, high)})
            # The zeros are drawn in place, and again on top of the box, where the surface cannot hide them.
            for height in (level, np.inf):
                scene.curve(name, *zeros, height, ALARM)
            scene.pin(scenario.numbers[other.name], here, level)
        panels.append(scene)
        sizes.append(logs.real[np.isfinite(logs.real)] / LN_10)
    colours = colour_axis("log₁₀ of the modulus", *np.percentile(np.concatenate(sizes), [1, 99]))
    state, outcome = ("has a branch point", "stays finite") if kind.is_finite_at_edge else ("is zero", "blows up")
    sentence = f"Carr-Madan's denominator {state} at {main.symbol} = {brief(zero, 4)}"
    details = (
        f"There α = {explain.limit_name(scenario)}, and the integrand {outcome}. "
        f"Here {main.symbol} = {brief(here)} is {'below' if here < zero else 'above'} that."
    )
    figure = scenes(panels, colours, eye=(1.7, -1.5, 0.9))
    return View("denominator", figure, sentence, " ".join(which), texts={"details": to_html(details)})


def _denominator(scenario: Singularities, title: str, across: Axis, theta: Axis, logs: ComplexArray) -> Scene:
    part, size = scenario.part, logs.real / LN_10
    if part == "modulus":
        z, label = size, "log₁₀ modulus"
        low, high = np.percentile(size[np.isfinite(size)], [0.3, 100])
        box = (low - 0.2 * (high - low), high + 0.02 * (high - low))
    else:
        turn = np.cos(logs.imag) if part == "real" else np.sin(logs.imag)
        z, label = np.where(turn == 0, 0.0, np.exp(logs.real) * turn), f"{part} part"
        reach = np.percentile(np.minimum(np.abs(z), 1e30), 95)
        box = (-max(reach, 1.0), max(reach, 1.0))
    scene = Scene(title, across, theta, label, box)
    scene.surface(title, z, size, {label: z})
    return scene


@needs_a_price
def along_the_line(scenario: Singularities) -> View:
    """Plot one method's integrand and nodes in two panels: near zero, and out to the cut."""
    key = scenario.method if scenario.method in FOUR else FOUR[0]  # only these have an integrand to draw
    method = scenario.grid_pricer(key)
    n, eta, width = method.grid.n, method.grid.eta, singularities.clearance(scenario.model, method, scenario.maturity)
    size_at = partial(mechanisms.size_of_integrand, scenario, key)
    near = mechanisms.terms(scenario, key, min(max(10 * eta, 4 * min(width, 3)), 60 * eta), "Near zero")

    cut, slope = n * eta, singularities.tail_slope(scenario.model, scenario.maturity, method)
    u = np.geomspace(eta, 30 * cut, 300, dtype=float)
    modulus = size_at(u)
    top = float(np.clip(np.max(modulus, where=np.isfinite(modulus), initial=0), 1e-250, 1e250))
    floor = max(0.1 * modulus.min(), 1e-30 * top) if np.isfinite(modulus.min()) else 1e-30 * top
    far = Plot(mechanisms.FREQUENCY, "size (currency)", title="The tail", log="xy", y_range=(floor, 30 * top))
    seen = modulus > floor
    far.line(u[seen], modulus[seen], "the integrand", INK, width=2)
    nodes = eta * np.unique(np.geomspace(1, n - 1, 45, dtype=float).round())
    nodes = nodes[size_at(nodes) > floor]
    far.points(nodes, size_at(nodes), "nodes", method_colour(key), size=6)
    if np.isfinite(slope):  # and else it falls faster than any power
        guide = modulus[-1] * (u / u[-1]) ** slope
        drawn = (guide > floor) & (guide < 30 * top)
        far.line(u[drawn], guide[drawn], f"slope {brief(slope)}", GREY, "dash")
    far.rule("x", cut, " the cut nη", INK)

    found = compute.finding(scenario, key)
    gives = "is not the price here" if found.status == Status.INADMISSIBLE else "gives the price"
    miss = abs(found.parts["discretisation"])
    outcome = f"miss the area by {brief(miss, 2)}" if np.isfinite(miss) else "are too tall to add up"
    sentence = f"{method.label}'s bars {outcome}"
    details = (
        f"The area under the integrand {gives}. The bars are η = {brief(eta)} wide. They stop at the cut, "
        f"u = {brief(cut, 5)}, where the integrand's size is {brief(size_at(np.array([cut]))[0])}."
    )
    texts = {"details": to_html(details)}
    return View("along_the_line", side_by_side([near, far]), sentence, key, texts=texts, methods=(key,))


def pole_contour(scenario: Singularities) -> View:
    """Draw the contour with which the paper moves Lewis's line onto the pole at z = 0."""
    mu = float(scenario.configured(Lewis).mu)
    reach, gap = 2.0, 0.15 * mu
    arc = gap * np.exp(1j * np.linspace(np.pi, 0, 25))
    corners = [gap, reach, reach + 1j * mu, -reach + 1j * mu, -reach, -gap]
    path = np.r_[corners, arc]
    plot = Plot("Re z", "Im z", x_range=(-2.4, 2.4), y_range=(-0.3, 1.3))
    plot.line(path.real, path.imag, "the contour, run anticlockwise", method_colour("lewis"), width=4)
    plot.points(0.0, [0.0, 1.0], "poles", INK, "x")
    middles = [*((start + end) / 2 for start, end in pairwise(corners)), 2.2j * gap]
    for number, place in enumerate(middles, 1):
        plot.note(place.real, place.imag, f"Γ<sub>{number}</sub>")
    details = (
        f"So the integral along Lewis's line Im z = μ = {brief(mu)} equals the "
        "one along the real axis, with a half turn around the pole at 0. That turn gives the ½ in each probability."
    )
    texts = {"details": to_html(details)}
    return View("contour", side_by_side([plot]), "The contour encloses no singularity", texts=texts)
