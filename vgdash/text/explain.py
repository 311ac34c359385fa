"""Sentences that several pages share: what is wrong with a number, and what cures it."""

from collections.abc import Iterable

import numpy as np

from vgcore import Status
from vgcore.methods import GridMethod
from vgcore.studies.admissibility import critical_value
from vgcore.studies.singularities import clearance, line_integrand, tail_slope
from vgdash.settings.grids import FOUR
from vgdash.settings.kinds import to_text
from vgdash.settings.scenario import CORE, PARAMETERS, Scenario
from vgdash.text.finding import Finding
from vgdash.text.wording import brief, cent

NO_PRICE = "no price: the martingale condition fails"
# As shares of the spot: the error that is rounding, and the error that needs no cure.
ROUNDING = 1e-14
TOLERANCE = 1e-6


def no_price(scenario: Scenario) -> str:
    """Which slider leads out of the hole."""
    values = {**scenario.numbers, "alpha": 0.0}
    limits = {name: float(critical_value(name, values)) for name in ("theta", "nu", "sigma")}
    moves = [f"{PARAMETERS[name].symbol} below {brief(limit)}" for name, limit in limits.items() if np.isfinite(limit)]
    return f"**No price exists here:** the martingale condition 1/ν > θ + σ²/2 fails. Move {', or '.join(moves)}."


def alpha_verdict(scenario: Scenario) -> str:
    """α against α_max."""
    alpha, limit = scenario.alpha, scenario.alpha_max
    return f"α = {brief(alpha)} is {'below' if alpha < limit else 'past'} α_max = {brief(limit)}"


def status(scenario: Scenario, found: Finding) -> str:
    """A status in plain words."""
    if found.status == Status.OK:
        within = abs(found.error) <= scenario.cent
        return f"within {cent(scenario.cent)}" if within else "admissible, but the grid is too coarse"
    return {
        Status.INADMISSIBLE: "inadmissible: α is too large",
        Status.UNDEFINED: "no price exists",
        Status.UNCONVERGED: "did not converge",
    }[found.status]


def cause(scenario: Scenario, key: str, found: Finding) -> str:
    """The main cause of a method's error with its numbers, and its cure if the error is worth curing."""
    if found.status == Status.UNDEFINED:
        return "The martingale condition fails."
    if abs(found.error) <= ROUNDING * max(scenario.spot, scenario.strike):
        return "Exact to rounding."
    reason, cure = _reason_and_cure(scenario, key, found)
    return f"{reason}." if abs(found.error) <= TOLERANCE * scenario.spot else f"{reason}. {cure}."


def _reason_and_cure(scenario: Scenario, key: str, found: Finding) -> tuple[str, str]:
    method, model, size = scenario.pricer(key), scenario.model, brief(found.parts[found.cause])
    if found.diverges:
        return "Contour: α is exactly α_max, so the line meets a branch point and the integral diverges", "Lower α"
    if found.cause == "contour":
        where = (
            alpha_verdict(scenario) if scenario.alpha >= scenario.alpha_max else "the line 1 − α is left of the strip"
        )
        return f"Contour: {where}, so the integral itself is off by {size}", "Lower α"
    if not isinstance(method, GridMethod):
        return f"Quadrature: its own error is {size}", "Lower α" if hasattr(method, "alpha") else "Use the reference"
    grid = method.grid
    if found.cause == "truncation":
        slope = brief(tail_slope(model, scenario.maturity, method))
        tail = f"a tail that ends with slope {slope}" if key in FOUR else "the tail"
        return f"Truncation: cutting {tail} at nη = {brief(grid.n * grid.eta, 5)} costs {size}", "Raise n"
    if found.cause == "interpolation":
        cure = "Raise n, which brings them closer" if grid.spacing is None else "Lower the spacing"
        return f"Interpolation: reading between log-strikes {brief(grid.strike_spacing)} apart costs {size}", cure
    return _discretisation(scenario, method, size)


def _discretisation(scenario: Scenario, method: GridMethod, size: str) -> tuple[str, str]:
    if getattr(method, "at_zero", None) == "printed":
        return f"Discretisation: the sum, with the printed limit at u = 0, is off by {size}", "Use the true limit"
    nodes, alpha = f"nodes η = {brief(method.grid.eta)} apart", getattr(method, "alpha", None)
    peak = abs(line_integrand(*scenario.case, method, np.zeros(1))[0])
    if alpha and peak > 100 * scenario.spot:
        return f"Discretisation: the integrand peaks at {brief(peak)}, and {nodes} miss its area by {size}", "Lower α"
    distance, cure = clearance(scenario.model, method), "Lower η"
    if alpha:
        cure += ", or raise α" if distance == alpha else ", or lower α"
    return f"Discretisation: {nodes}, on a line {brief(distance)} from a singularity, cost {size}", cure


def parameters(scenario: Scenario, names: Iterable[str] = CORE) -> str:
    """Some of a scenario's numbers, to the last digit."""
    return ", ".join(f"{symbol(name)} = {to_text(scenario.value(name))}" for name in names)


def symbol(name: str) -> str:
    """A setting's symbol if it has one, or else its name."""
    return PARAMETERS[name].symbol if name in PARAMETERS else name


def caption(scenario: Scenario) -> str:
    """The parameters, for a downloaded chart."""

    keys = dict.fromkeys((*FOUR, *scenario.panels))
    parts = [f"{scenario.kind.title()}, {parameters(scenario)}"]
    parts += [f"Baseline: {parameters(scenario.baseline)}"] if scenario.baseline else []
    return ". ".join([*parts, ", ".join(repr(scenario.pricer(key)) for key in keys if vars(scenario.pricer(key)))])
