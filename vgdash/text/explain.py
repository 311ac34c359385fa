"""Sentences that several pages share: what is wrong with a number, and what cures it."""

from typing import NamedTuple

import numpy as np

from vgcore import COS, MonteCarlo, Status, price
from vgcore.methods import GridMethod
from vgcore.studies.admissibility import critical_value
from vgcore.studies.cosines import cosine_range
from vgcore.studies.singularities import clearance, line_integrand, tail_slope
from vgdash.settings.grids import DAMPED, FOUR
from vgdash.settings.scenario import PARAMETERS, Scenario
from vgdash.text.finding import Finding
from vgdash.text.wording import brief

NO_PRICE = "no price: the martingale condition fails"
# As shares of the spot: the error of the exact price itself, and the error that needs no cure.
LAST_DIGITS = 1e-14
NO_CURE_NEEDED = 1e-6


class Cause(NamedTuple):
    """Why a number is off: in a word, in a phrase, and with its figures. And what to do."""

    name: str
    gist: str
    figures: str
    cure: str


def no_price(scenario: Scenario) -> str:
    """Which slider leads out of the hole."""
    values = {**scenario.numbers, "alpha": 0.0}
    limits = {name: float(critical_value(name, values)) for name in ("theta", "nu", "sigma")}
    moves = [f"{PARAMETERS[name].symbol} below {brief(limit)}" for name, limit in limits.items() if np.isfinite(limit)]
    reason = "the right tail is too fat for the martingale condition, 1/ν > θ + σ²/2"
    return f"**No price exists here:** {reason}. Move {', or '.join(moves)}."


def alpha_verdict(scenario: Scenario) -> str:
    """α against α_max."""
    alpha, limit = scenario.alpha, scenario.alpha_max
    return f"α = {brief(alpha)} is {'below' if alpha < limit else 'past'} α_max = {brief(limit)}"


def in_full(scenario: Scenario, key: str, found: Finding) -> str:
    """The main cause of a method's error with its figures, and its cure if the error is worth curing."""
    if found.status == Status.UNDEFINED:
        return "The martingale condition fails."
    if abs(found.error) <= LAST_DIGITS * max(scenario.spot, scenario.strike):
        return "Exact to rounding."
    name, _, figures, cure = cause(scenario, key, found)
    return f"{name}: {figures}." + ("" if abs(found.error) <= NO_CURE_NEEDED * scenario.spot else f" {cure}.")


def cause(scenario: Scenario, key: str, found: Finding) -> Cause:
    """The thing to cure first, for a method that is off."""
    method, size = scenario.pricer(key), brief(found.parts.get(found.cause, found.error))
    lower_alpha = "Lower α" if key in DAMPED else "Use the reference"
    if found.diverges:
        figures = "α is exactly α_max, so the line meets a branch point and the integral diverges"
        return Cause("Contour", "α is exactly α_max", figures, lower_alpha)
    if found.cause == "contour":
        past = scenario.alpha >= scenario.alpha_max
        where = alpha_verdict(scenario) if past else "the line 1 − α is left of the strip"
        gist = "α is past α_max" if past else "α is too large"
        return Cause("Contour", gist, f"{where}, so the integral itself is off by {size}", lower_alpha)
    if found.cause == "rounding":
        figures = f"the terms are so much larger than the price that their last digits cost {size}"
        return Cause("Rounding", "huge terms cancel", figures, lower_alpha)
    if isinstance(method, MonteCarlo):
        return _sampling(scenario, method)
    if isinstance(method, COS):
        return _of_cosines(scenario, method, found.cause, size)
    if not isinstance(method, GridMethod):
        gist = "it did not converge" if found.status == Status.UNCONVERGED else "its own error"
        return Cause("Quadrature", gist, f"its own error is {size}", lower_alpha)
    grid = method.grid
    if found.cause == "truncation":
        slope = brief(tail_slope(scenario.model, scenario.maturity, method))
        tail = f"a tail that ends with slope {slope}" if key in FOUR else "the tail"
        figures = f"cutting {tail} at nη = {brief(grid.n * grid.eta, 5)} costs {size}"
        return Cause("Truncation", "the sum stops too soon", figures, "Raise n")
    if found.cause == "interpolation":
        figures = f"reading between log-strikes {brief(grid.strike_spacing)} apart costs {size}"
        cure = "Raise n" if grid.spacing is None else "Lower the spacing"
        return Cause("Interpolation", "its strikes are too far apart", figures, cure)
    return _discretisation(scenario, key, method, size)


def _sampling(scenario: Scenario, method: MonteCarlo) -> Cause:
    spread = brief(float(price(*scenario.case, kind=scenario.kind, method=method).standard_error), 2)
    figures = f"the mean of {method.paths:,} paths has a standard error of {spread}"
    return Cause("Sampling", f"its standard error is {spread}", figures, "Four times the paths halve it")


def _of_cosines(scenario: Scenario, method: COS, part: str, size: str) -> Cause:
    if part == "truncation":
        figures = f"stopping after {method.n} terms costs {size}"
        return Cause("Truncation", "the series stops too soon", figures, "Raise n")
    ends = cosine_range(scenario.model, scenario.market, scenario.maturity, method)
    figures = (
        f"the tails beyond the share prices {brief(ends[0])} and {brief(ends[1])} fold back in, which costs {size}"
    )
    return Cause("Discretisation", "its range is too narrow", figures, "Raise the width")


def _discretisation(scenario: Scenario, key: str, method: GridMethod, size: str) -> Cause:
    name, nodes = "Discretisation", f"nodes η = {brief(method.grid.eta)} apart"
    if method.settings.get("at_zero") == "printed":
        figures = f"the sum, with the printed limit at u = 0, is off by {size}"
        return Cause(name, "the first node is wrong", figures, "Use the true limit")
    distance, cure = clearance(scenario.model, method), "Lower η"
    if key in DAMPED:
        peak = abs(line_integrand(*scenario.case, method, np.zeros(1))[0])
        if peak > 100 * scenario.spot:
            figures = f"the integrand peaks at {brief(peak)}, and {nodes} miss its area by {size}"
            return Cause(name, "the nodes miss a tall peak", figures, "Lower α")
        cure += ", or raise α" if distance == scenario.alpha else ", or lower α"
    figures = f"{nodes}, on a line {brief(distance)} from a singularity, cost {size}"
    return Cause(name, "the nodes are too far apart", figures, cure)
