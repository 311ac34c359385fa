"""The Convergence page: the error against n, η, the strike and the time taken."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from vgcore import diagnose
from vgcore.diagnosis import PARTS
from vgcore.kernel.grid import RULES
from vgcore.methods import METHODS, WITH_A_GRID, SeriesMethod
from vgcore.numerics.arrays import Array, NumbersLike
from vgcore.pricing import prepare
from vgcore.studies import convergence, timing
from vgcore.wording import brief, listed
from vgdash.drawing import compute
from vgdash.drawing.compute import Progress
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.theme import method_colour, method_style, ordered_colours
from vgdash.drawing.view import View, error_range, needs_a_price
from vgdash.pages.convergence.settings import Convergence
from vgdash.scenario.changes import changed
from vgdash.scenario.grids import METHOD_NAMES, PANEL_PLACES, WITH_A_CURVE, placed
from vgdash.scenario.kinds import Value
from vgdash.scenario.shared import Scenario
from vgdash.text import captions, explain
from vgdash.text.wording import cent, table, to_html

SIZES = 2 ** np.arange(4, 17)
ETAS = np.geomspace(0.025, 1, 13)
TIMED_SIZES = (64, 256, 1024, 4096, 16384)
PAPER_METHODS = ("carr_madan", "lewis", "black_scholes_wise")
ERROR_TITLE = "absolute error (currency)"
_N_TITLE, _N_TICKS = "n, the number of nodes", SIZES[::2].tolist()
_TIME_TICKS = [size * 10.0**power for power in range(-2, 5) for size in (1, 2, 5)]
# The parts of the error that no larger n makes smaller, by what is held.
_UNMOVED = {
    "eta": ("contour", "discretisation"),
    "cut": ("contour", "truncation", "interpolation"),
    "neither": ("contour",),
}
_HELD = {"eta": "the step η fixed", "cut": "the cut nη fixed", "neither": "η shrinking and the cut growing"}


def picture(shared: Scenario, dragging: str | None = None, progress: Progress = compute.quietly) -> View:
    scenario = shared.seen_as(Convergence)
    match scenario.convergence_tab:
        case "n":
            view = against_n(scenario, dragging)
        case "eta":
            view = against_eta(scenario)
        case "strikes":
            view = across_strikes(scenario)
        case "parts":
            view = four_parts(scenario)
        case _:
            view = against_time(scenario, dragging, progress)
    return view._replace(methods=WITH_A_CURVE, texts=view.texts if dragging else {"details": "", **view.texts})


def _series_method(scenario: Convergence, key: str) -> SeriesMethod:
    return scenario.configured(WITH_A_GRID[key])


def _errors(scenario: Convergence, method: SeriesMethod) -> Array:
    return np.asarray(convergence.absolute_error(*scenario.case, method))


def _error_plot(scenario: Convergence, x_title: str, x_ticks: Sequence[float], title: str = "") -> Plot:
    plot = Plot(x_title, ERROR_TITLE, title=title, log="xy", x_ticks=x_ticks, y_range=error_range(scenario))
    plot.tolerance(scenario.allowed_error)
    return plot


def _details(sentences: str) -> dict[str, str]:
    return {"details": to_html(sentences)}


def _resized(scenario: Convergence, key: str, n: NumbersLike, hold: str = "eta") -> SeriesMethod:
    return convergence.resize(_series_method(scenario, key), n, hold)


@lru_cache(maxsize=256)
def _errors_by_n(scenario: Convergence, key: str, hold: str) -> Array:
    return _errors(scenario, _resized(scenario, key, SIZES, hold))


def enough(scenario: Convergence) -> dict[str, SeriesMethod]:
    """Return each method that comes to stay within the tolerance, with the first grid at which it does."""
    found = {}
    for key in WITH_A_CURVE:
        errors = _errors_by_n(scenario.for_pricing(key), key, scenario.hold)
        failing = np.flatnonzero(~(errors <= scenario.allowed_error))
        if (first := failing[-1] + 1 if failing.size else 0) < SIZES.size:
            grid = _resized(scenario, key, int(SIZES[first]), scenario.hold)
            found[key] = grid.with_settings(**{name: float(f"{vars(grid)[name]:.7g}") for name in _steps_of(grid)})
    return found


def _steps_of(method: SeriesMethod) -> list[str]:
    return [name for name in ("eta", "width") if name in method.declared]


def in_compare(scenario: Convergence) -> Convergence:
    """Return Compare with the grids of `enough`, each as its panel's own, and the fewest nodes first."""
    methods = sorted(enough(scenario).values(), key=lambda one: int(one.n))
    methods += [_series_method(scenario, key) for key in WITH_A_CURVE if key not in enough(scenario)]
    values: dict[str, Value] = {"panels": "4", "enlarge": "none", "same_grid": False, "view": "error"}
    for place, method in zip(PANEL_PLACES, methods, strict=False):
        values |= placed(place, method, scenario.pricer(method.key))
    return changed(scenario, values).scenario


def _falling_short(scenario: Convergence, key: str, error: float) -> str:
    """Say whether a method's error has a floor above the tolerance, or has only not fallen far enough yet."""
    if not np.isfinite(error):
        return f"{METHOD_NAMES[key]} **overflows**"
    largest = _resized(scenario, key, int(SIZES[-1]), scenario.hold)
    found = diagnose(*scenario.case, kind=scenario.kind, method=largest)
    floor = abs(sum(getattr(found, part) for part in _UNMOVED[scenario.hold]))
    if not floor <= scenario.allowed_error or found.cause == "rounding":
        return f"{METHOD_NAMES[key]} **stalls at {brief(floor if floor > scenario.allowed_error else error)}**"
    return f"{METHOD_NAMES[key]} is **not there by n = {SIZES[-1]}**, where it is off by {brief(error)}"


@needs_a_price
def against_n(scenario: Convergence, dragging: str | None = None) -> View:
    """Plot the methods' errors as n grows, with what theory predicts."""
    hold, tolerance, grids = scenario.hold, cent(scenario.allowed_error), enough(scenario)
    plot, facts = _error_plot(scenario, _N_TITLE, _N_TICKS), []
    for key in WITH_A_CURVE:
        errors = _errors_by_n(scenario.for_pricing(key), key, hold)
        plot.line(SIZES, errors, **method_style(key), mode="lines+markers")
        _draw_theory(plot, scenario, key, errors)
        if grid := grids.get(key):
            step = "" if hold == "eta" else f" with {captions.grid(grid, only=_steps_of(grid))}"
            facts.append(f"{grid.label} needs {grid.n} nodes{step}")
        elif not dragging:
            facts.append(_falling_short(scenario, key, errors[-1]))
    details = f"To stay within {tolerance} with {_HELD[hold]}, {listed(facts)}. Dotted lines are the theory."
    if short := [METHOD_NAMES[key] for key in WITH_A_CURVE if key not in grids]:
        who = listed(short) if len(short) <= 2 else f"{len(short)} of the {len(WITH_A_CURVE)} methods"
        sentence = f"{who} {'is' if len(short) == 1 else 'are'} still off at n = {SIZES[-1]}"
        details += " The tab *Four parts* shows what holds a method back."
    else:
        fewest, most = (end(grids.values(), key=lambda one: int(one.n)) for end in (min, max))
        rest = f"{fewest.label} only {fewest.n}" if fewest.n < most.n else "so do the others"
        sentence = f"For {tolerance}, {most.label} needs {most.n} nodes, and {rest}"
    return View("against_n", side_by_side([plot]), sentence, texts={} if dragging else _details(details))


def _draw_theory(plot: Plot, scenario: Convergence, key: str, errors: Array) -> None:
    method, hold, (low, high) = _series_method(scenario, key), scenario.hold, error_range(scenario)
    if hold == "cut":
        n, name = np.geomspace(SIZES[0], SIZES[-1], 200), "aliasing"
        share = convergence.resize(method, n.round(), hold).aliasing(scenario.model, scenario.maturity)
        if share is None:
            return
        guide = scenario.spot * np.asarray(share)
    else:
        # Theory gives the slope and not the height, so the guide runs through the last errors above the floor.
        slope = convergence.predicted_slope(*scenario.case, method, hold)
        floor = max(3 * errors[-1], 1e3 * low) if errors[-3] < 3 * errors[-1] else 1e3 * low
        falling = np.flatnonzero(np.isfinite(errors) & (errors > floor))[-3:]
        if falling.size < 2 or np.isinf(slope):
            return
        n, name = np.geomspace(SIZES[falling[0]] / 2, 4 * SIZES[falling[-1]], 30), f"slope {brief(slope)}"
        guide = np.exp(np.mean(np.log(errors[falling]) - slope * np.log(SIZES[falling])) + slope * np.log(n))
    drawn = (guide > low) & (guide < high) & (n >= SIZES[0]) & (n <= SIZES[-1])
    title, colour = f"{method.label}: {name}", method_colour(key)
    plot.line(n[drawn], guide[drawn], title, colour, "dot", width=2, listed=False, beside=method.label)
    # Parallel guides run close together, so one label serves them all.
    if hold != "cut" and drawn.any() and name not in (note["text"] for note in plot.notes):
        xanchor, yanchor = ("left", "bottom") if WITH_A_CURVE.index(key) % 2 else ("right", "top")
        at = np.flatnonzero(drawn)[drawn.sum() // 3]
        plot.note(n[at], guide[at], name, name=method.label, bgcolor=colour, xanchor=xanchor, yanchor=yanchor)


@needs_a_price
def against_eta(scenario: Convergence) -> View:
    """Plot the errors against η, for Simpson's rule and the trapezoid rule. Each method keeps its cut nη."""
    plots, at_quarter = [], {}
    for rule in RULES:
        plot = _error_plot(scenario, "η, the step between nodes", (0.025, 0.05, 0.1, 0.25, 0.5, 1), rule.title())
        for key in (key for key in WITH_A_CURVE if rule == "trapezoid" or "rule" in METHODS[key].declared):
            errors = _errors_by_eta(scenario.for_pricing(key), key, rule)
            plot.line(ETAS, errors, **method_style(key), mode="lines+markers")
        at_quarter[rule] = float(_errors(scenario, scenario.grid_pricer("lewis").with_settings(eta=0.25, rule=rule)))
        plots.append(plot)
    simpson, trapezoid = (brief(at_quarter[rule], 2) for rule in ("simpson", "trapezoid"))
    sentence = f"At η = 0.25 Lewis's error is {simpson} by Simpson's rule, {trapezoid} by the trapezoid"
    details = (
        "Simpson's sum contains one with step 2η, which aliases more. Here n changes with η, so that each method keeps "
        "its cut nη. COS is a trapezoid sum whose η is π over the length of its range."
    )
    return View("against_eta", side_by_side(plots), sentence, texts=_details(details))


@lru_cache(maxsize=256)
def _errors_by_eta(scenario: Convergence, key: str, rule: str) -> Array:
    method = _series_method(scenario, key)
    step = method.step(prepare(*scenario.case, scenario.kind, method).option)
    ruled = method.with_settings(rule=rule) if "rule" in method.declared else method
    return _errors(scenario, convergence.with_finer_step(ruled, step / ETAS))


def _gaps(scenario: Convergence, key: str, strikes: Array) -> tuple[Array, Array]:
    case = scenario.model, scenario.market, strikes, scenario.maturity
    gaps, calls = convergence.gaps_across_strikes(*case, _series_method(scenario, key), exact=scenario.against_exact)
    # Every method gets its puts by parity, so their gaps are those of its calls.
    own = compute.prices(scenario, "reference", {"strike": strikes})
    call = compute.prices(replace(scenario, kind="call"), "reference", {"strike": strikes})
    return gaps, calls + (own - call)


@needs_a_price
def across_strikes(scenario: Convergence, panels: Sequence[str] = ("gaps", "ratio")) -> View:
    """Draw the paper's plots against the strike: one method's gaps at four n, and three methods' relative gaps."""
    key, strikes = scenario.method, scenario.spot * timing.STRIP
    letter = scenario.kind[0].upper()
    target = "exact" if scenario.against_exact else f"{letter}₈₁₉₂"
    plots, worst, floor = [], {}, error_range(scenario)[0]
    if "gaps" in panels:
        plot = Plot(Scenario.strike.title, f"log₁₀ |{target} − {letter}ₙ|", title=METHOD_NAMES[key])
        gaps = _gaps(scenario, key, strikes)[0]
        for n, gap, colour in zip(convergence.PAPER_SIZES, gaps, ordered_colours(len(gaps)), strict=True):
            plot.line(strikes, np.log10(np.maximum(np.abs(gap), floor)), f"n = {n}", colour, width=2)
        plot.tolerance(np.log10(scenario.allowed_error), cent(scenario.allowed_error))
        plots.append(plot)
    if "ratio" in panels:
        plot = Plot(Scenario.strike.title, f"|{target} − {letter}₄₀₉₆| / {target}", title="Relative gap", log="y")
        for other in PAPER_METHODS:
            gap, level = _gaps(scenario, other, strikes)
            plot.line(strikes, np.maximum(np.abs(gap[-1] / level), 1e-17), **method_style(other), width=2)
            worst[METHOD_NAMES[other]] = np.abs(gap[-1] / level).max()
        plots.append(plot)
    if "gaps" in panels:
        sentence, details = _gaps_in_words(scenario, key, strikes)
    else:
        sentence = f"At n = 4096 {min(worst, key=worst.__getitem__)} is the nearest to {target}"
        figures = [f"**{brief(gap)}** for {name}" for name, gap in worst.items()]
        details = f"The worst relative gap is {listed(figures)}."
    return View("across_strikes", side_by_side(plots), sentence, f"{key} {panels} {target}", texts=_details(details))


def _gaps_in_words(scenario: Convergence, key: str, strikes: Array) -> tuple[str, str]:
    """Return the finding on one method's convergence, and the figures behind it."""
    own, true = (
        np.abs(_gaps(replace(scenario, against_exact=exact), key, strikes)[0][-1]).max() for exact in (False, True)
    )
    wrong = true > max(100 * own, explain.NO_CURE_NEEDED * scenario.spot)
    name = METHOD_NAMES[key]
    if not np.isfinite(own + true):
        return f"{name}'s sum overflows", "Its prices are not finite at some strikes, so they have no limit."
    finding = (
        f"{name} converges, to the wrong number" if wrong else f"At n = 4096 {name}'s worst error is {brief(true, 2)}"
    )
    return finding, (
        f"From n = 4096 to 8192, its {scenario.kind} prices change by up to **{brief(own)}**. "
        f"At 4096 they are off the exact ones by up to **{brief(true)}**."
    )


@needs_a_price
def four_parts(scenario: Convergence) -> View:
    """Plot the four parts of one method's error as n grows."""
    key, hold = scenario.method, scenario.hold
    found = diagnose(*scenario.case, kind=scenario.kind, method=_resized(scenario, key, SIZES, hold))
    plot = _error_plot(scenario, _N_TITLE, _N_TICKS)
    plot.line(SIZES, np.abs(found.error), "whole error", "rgba(128,128,128,0.45)", width=11)
    symbols = "square", "circle", "diamond", "triangle-up"
    for cause, symbol, colour in zip(PARTS, symbols, ordered_colours(len(PARTS)), strict=True):
        sizes = np.abs(getattr(found, cause))
        name = cause if np.any(sizes != 0) else f"{cause} (none)"
        nonzero = np.where(sizes == 0, np.nan, sizes)
        plot.line(SIZES, nonzero, name, colour, symbol=symbol, size=10, mode="lines+markers")
    last = np.abs(np.asarray(found.error))[-1]
    first_cause, *_, last_cause = (cause or "rounding" for cause in np.asarray(found.cause))
    cause = f", mainly {last_cause}" if last else ""
    sentence = f"At n = {SIZES[-1]} {METHOD_NAMES[key]}'s error is {brief(last, 2)}{cause}"
    details = f"This is with {_HELD[hold]}. At n = {SIZES[0]} the main cause is {first_cause}."
    return View("four_parts", side_by_side([plot]), sentence, texts=_details(details))


@lru_cache(maxsize=256)
def _timings(scenario: Convergence, key: str, repeats: int) -> list[timing.Timing]:
    time = partial(timing.time_strip, scenario.model, scenario.market, scenario.maturity)
    if key not in WITH_A_GRID:
        return [time(scenario.pricer(key), 1)]
    return [time(_resized(scenario, key, n), repeats) for n in TIMED_SIZES]


@needs_a_price
def against_time(scenario: Convergence, dragging: str | None = None, progress: Progress = compute.quietly) -> View:
    """Plot every method's worst error on 160 strikes against the time that it took."""
    titles = "time for 160 strikes (ms)", "worst error (currency)"
    plot = Plot(*titles, log="xy", x_ticks=_TIME_TICKS, y_range=error_range(scenario))
    quickest = {}
    for index, key in enumerate(filter(scenario.offers, METHODS)):
        progress(index / len(METHODS), f"Timing {METHOD_NAMES[key]}")
        timed = replace(scenario, strike=scenario.spot).for_pricing(key)
        seconds, errors = np.transpose(_timings(timed, key, 1 if dragging else 3))
        symbol = ("circle", "square", "triangle-up", "cross", "triangle-down", "hexagram")[index % 6]
        mode, size = ("lines+markers", 9) if seconds.size > 1 else ("markers", 16)
        plot.line(1000 * seconds, errors, **method_style(key), symbol=symbol, mode=mode, size=size)
        if (good := errors <= scenario.allowed_error).any():
            quickest[key] = 1000 * seconds[good].min()
    plot.tolerance(scenario.allowed_error)
    best = min(quickest, key=quickest.__getitem__)
    sentence = (
        f"{METHOD_NAMES[best]} is the quickest within {cent(scenario.allowed_error)}, at {brief(quickest[best], 2)} ms"
    )
    details = (
        f"The times are for 160 {scenario.kind}s on this machine. Grid methods run from n = {TIMED_SIZES[0]} to "
        f"{TIMED_SIZES[-1]}. Errors are measured against the reference, so it has none."
    )
    return View("against_time", side_by_side([plot]), sentence, texts=_details(details))


def timing_table(printed: Mapping[str, tuple[str, Sequence[float]]] = {}) -> str:
    """Time every method on the paper's four cases, and return the times and worst errors as an HTML table.

    `printed` limits it to some methods, and gives for each the name and the seconds in one of the paper's tables.
    """
    cases = [f"σ={sigma:g}, ν={nu:g}, θ={brief(theta)}, T={t:g}" for sigma, nu, theta, t in timing.PAPER_CASES]
    rows = []
    for key, runs in timing.timing_table(printed or METHODS).items():
        if printed:
            name, seconds = printed[key]
            rows.append([f"{name}, as printed", *(f"{value:g} s" for value in seconds)])
        measured = [f"{1000 * run.seconds:.2f} ms, error {brief(run.error, 2)}" for run in runs]
        rows.append([f"{METHOD_NAMES[key]}, here" if printed else METHOD_NAMES[key], *measured])
    return table(["Method", *(f"Case {number}: {case}" for number, case in enumerate(cases, 1))], rows)
