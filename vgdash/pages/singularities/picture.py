"""The poles and branch points, and what they do to each method's integrand."""

from functools import partial
from itertools import pairwise

import numpy as np

from vgcore import Lewis, Status
from vgcore.numerics.arrays import ComplexArray
from vgcore.studies import singularities
from vgcore.studies.admissibility import border, critical_value
from vgcore.wording import brief, told_apart
from vgdash.drawing import compute, mechanisms
from vgdash.drawing.plots import WASH, Plot, blank, side_by_side
from vgdash.drawing.surfaces import Axis, Scene, scenes
from vgdash.drawing.theme import ALARM, BORDER, GREY, INK, colour_axis, method_colour, method_style
from vgdash.drawing.view import View, axis, needs_a_price
from vgdash.pages.singularities.settings import Singularities
from vgdash.scenario.shared import Scenario
from vgdash.text import explain
from vgdash.text.wording import to_html

LN_10 = np.log(10)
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
    (lower, upper), line = map(float, scenario.model.strip), scenario.alpha + 1
    reach = np.inf if scenario.whole_strip else 5 * (abs(line) + 1)
    left, right = (abs(point) if abs(point) < reach else abs(line) + 1 for point in (lower, upper))
    left, right = -_round_up(1.1 * max(left, -line) + 1), _round_up(1.1 * max(right, line) + 1)
    top, size = np.ceil(0.22 * (right - left)), 1 if dragging else 2
    real, imaginary = np.linspace(left, right, 110 * size), np.linspace(-top, top, 50 * size)
    logs = singularities.log_integrand(*scenario.case, real + 1j * imaginary[:, None])

    plot = Plot("Re p", "Im p = u", x_range=(left, right), y_range=(-top, top))
    if scenario.plane == "phase":
        plot.map(real, imaginary, np.angle(np.exp(1j * logs.imag)), "phase of f")
        colours = colour_axis("phase of f (radians)", -np.pi, np.pi, _PHASE)
    else:
        plot.map(real, imaginary, logs.real / LN_10, "log₁₀ |f|", smooth=True)
        low, high = np.percentile(logs.real / LN_10, [1, 99.5])
        colours = colour_axis("log₁₀ |f|", low, min(high, low + 12), _MODULUS)
    _draw_paths(plot, scenario, (left, right), top)
    _draw_singularities(plot, lower, upper, (left, right), top)

    point, is_inside = upper if line > 0 else lower, lower < line < upper
    meeting = f"passes {brief(abs(point - line))} short of the branch point" if is_inside else "crosses the branch cut"
    at, gives = (
        told_apart(line, point),
        "the price" if line > 1 else "the put" if line < 0 else "the call less one share",
    )
    details = (
        "The horizontal axis is α + 1, and the vertical axis is the frequency u. Each method integrates along a "
        f"vertical line. Carr-Madan's is at α + 1 = {at[0]} and the branch point at {at[1]}, so its "
        f"integral is {gives if is_inside else '**not the price**'}. "
        "The warm region is outside the strip."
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


def _draw_singularities(plot: Plot, lower: float, upper: float, span: tuple[float, float], top: float) -> None:
    plot.line(np.clip([lower, upper], *span), -0.93 * top, "the strip", GREY, width=10)
    for name, point, edge, side in (("p₋", lower, span[0], "left"), ("p₊", upper, span[1], "right")):
        if span[0] < point < span[1]:
            plot.line([point, edge], 0.0, "branch points and cuts", BORDER, width=5)
            plot.points(point, 0.0, "branch points and cuts", BORDER, size=16)
            plot.band(min(point, edge), max(point, edge), "", WASH)
            plot.note(point, 0.0, f"{name} = {brief(point)}", yshift=24, xanchor="right" if side == "left" else "left")
        else:
            plot.note(edge, 0.0, f"{name} = {brief(point)} lies further {side}", xanchor=side)
    plot.points([0.0, 1.0], 0.0, "poles", INK, "x", 14)


@np.errstate(all="ignore")
def denominators(scenario: Singularities, which: tuple[str, ...] = ("v", "sigma"), dragging: str | None = None) -> View:
    """Draw the paper's surfaces of Carr-Madan's denominator: over (v, θ), and over (σ, θ) at v = 0."""
    zero = float(critical_value("theta", scenario.numbers))
    if np.isnan(zero):
        sentence = "Between the poles, the denominator has no zero in any model that has a price"
        return View("denominator", blank("no zero for α between −1 and 0"), sentence, "hole")
    low, high = min(np.floor(zero - 1), -3.0), max(np.ceil(zero + 1), 3.0)
    # The zero is added to the grid, so that the surface reaches it however narrow the dip is.
    theta = axis("theta", np.unique(np.r_[np.linspace(low, high, 28 if dragging else 48), zero]))
    panels, sizes, points = [], [], 25 if dragging else 41
    for name in which:
        if name == "v":
            across = Axis("v", "v", np.linspace(-5, 5, points), (-5, 5))
            title = f"Over (v, θ) at σ = {brief(scenario.sigma)}"
            model, v = scenario.swept({"theta": theta.values[:, None]}).model, across.values
        else:
            across, title = axis("sigma", np.linspace(0.01, max(2, scenario.sigma), points)), "Over (σ, θ) at v = 0"
            model, v = scenario.swept({"sigma": across.values, "theta": theta.values[:, None]}).model, np.zeros(1)
        logs = np.asarray(singularities.log_denominator(model, scenario.maturity, scenario.alpha, v))
        scene = _denominator(scenario, title, across, theta, logs)
        level = -np.inf if scenario.part == "modulus" else 0.0
        if name == "v":
            scene.pin(0.0, zero, level, "zeros", ALARM)
        else:
            zeros = border({"sigma": (across.values[0], across.values[-1]), "theta": (low, high)}, scenario.numbers)
            # The zeros are drawn in place, and again on top of the box, where the surface cannot hide them.
            for height in (level, np.inf):
                scene.curve("zeros", *zeros, height, ALARM)
            scene.pin(scenario.sigma, scenario.theta, level)
        panels.append(scene)
        sizes.append(logs.real[np.isfinite(logs.real)] / LN_10)
    colours = colour_axis("log₁₀ of the modulus", *np.percentile(np.concatenate(sizes), [1, 99]))
    side = "below" if scenario.theta < zero else "above"
    sentence = f"Carr-Madan's denominator is zero at θ = {brief(zero, 4)}"
    limit = explain.limit_name(scenario)
    details = f"There α = {limit}, and the integrand blows up. Here θ = {brief(scenario.theta)} is {side} that."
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
    key = scenario.line_method
    method = scenario.grid_pricer(key)
    n, eta, width = method.grid.n, method.grid.eta, singularities.clearance(scenario.model, method)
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
    guide = modulus[-1] * (u / u[-1]) ** slope
    drawn = (guide > floor) & (guide < 30 * top)
    far.line(u[drawn], guide[drawn], f"slope {brief(slope)}", GREY, "dash")
    far.rule("x", cut, " the cut nη", INK)

    found = compute.finding(scenario, key)
    gives = "is not the price here" if found.status == Status.INADMISSIBLE else "gives the price"
    sentence = f"{method.label}'s bars miss the area by {brief(abs(found.parts['discretisation']), 2)}"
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
    return View(
        "contour", side_by_side([plot]), "The contour encloses no singularity", texts={"details": to_html(details)}
    )
