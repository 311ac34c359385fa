"""Sentences that several pages share: what is wrong with a number, and what cures it."""

import numpy as np

from vgcore import Status
from vgcore.diagnosis import Diagnosis
from vgcore.methods import GridMethod
from vgcore.studies.admissibility import critical_value
from vgcore.studies.singularities import clearance, line_integrand, tail_slope
from vgdash.fields import CORE, FOUR, METHOD_SETTINGS, PANELS, PARAMETERS
from vgdash.parsing import to_text
from vgdash.scenario import Scenario
from vgdash.wording import brief, cent

NO_PRICE = "no price: the martingale condition fails"
ROUNDING = 1e-14  # of the spot


def no_price(scenario: Scenario) -> str:
    """Which slider leads out of the hole."""
    values = {**scenario, "alpha": 0.0}
    limits = {name: critical_value(name, values) for name in ("theta", "nu", "sigma")}
    moves = [f"{PARAMETERS[name].symbol} below {brief(limit)}" for name, limit in limits.items() if np.isfinite(limit)]
    return f"**No price exists here:** the martingale condition 1/ν > θ + σ²/2 fails. Move {', or '.join(moves)}."


def alpha_verdict(scenario: Scenario) -> str:
    """α against α_max."""
    alpha, limit = scenario["alpha"], scenario.model.alpha_max
    return f"α = {brief(alpha)} is {'below' if alpha < limit else 'past'} α_max = {brief(limit)}"


def status(scenario: Scenario, found: Diagnosis) -> str:
    """A status in plain words."""
    if found.status == Status.OK:
        within = abs(found.error) <= scenario.cent
        return f"within {cent(scenario.cent)}" if within else f"applies, yet off by over {cent(scenario.cent)}"
    return {
        Status.INADMISSIBLE: "inadmissible: α is too large",
        Status.UNDEFINED: "no price exists",
        Status.UNCONVERGED: "did not converge",
    }[found.status]


def cause(scenario: Scenario, key: str, found: Diagnosis) -> str:
    """The main cause of a method's error, with its numbers and its cure."""
    method, model = scenario.method(key), scenario.model
    if found.status == Status.UNDEFINED:
        return "The martingale condition fails."
    if abs(found.error) <= ROUNDING * max(scenario["spot"], scenario["strike"]):
        return "Exact to rounding."
    size = brief(getattr(found, found.cause))
    if found.diverges:
        return (
            "Contour: α is exactly α_max, so the line runs through a branch point and the integral diverges. Lower α."
        )
    if found.cause == "contour":
        where = alpha_verdict(scenario) if method.alpha >= model.alpha_max else "the line 1 − α is left of the strip"
        return f"Contour: {where}, so the integral itself is off by {size}. Lower α."
    if not isinstance(method, GridMethod):
        cure = "" if found.status == Status.OK else " Lower α." if hasattr(method, "alpha") else " Use the reference."
        return f"Quadrature: its own error is {size}.{cure}"
    grid = method.grid
    if found.cause == "truncation":
        slope = (
            f", which in the end falls like u to the power {brief(tail_slope(model, scenario['maturity'], method))},"
        )
        return (
            f"Truncation: cutting the tail{slope if key in FOUR else ''} at nη = {brief(grid.n * grid.eta, 5)} costs "
            f"{size}. Raise n."
        )
    if found.cause == "interpolation":
        cure = "Raise nη, which brings them closer." if grid.spacing is None else "Lower the spacing."
        return f"Interpolation: reading between log-strikes {brief(grid.strike_spacing)} apart costs {size}. {cure}"
    return _discretisation(scenario, method, found.discretisation)


def _discretisation(scenario: Scenario, method: GridMethod, size: float) -> str:
    if getattr(method, "at_zero", None) == "printed":
        return f"Discretisation: the sum, with the printed limit at u = 0, is off by {brief(size)}. Use the true limit."
    peak = abs(line_integrand(*scenario.case, method, np.zeros(1))[0])
    if hasattr(method, "alpha") and peak > 100 * scenario["spot"]:
        return (
            f"Discretisation: the integrand peaks at {brief(peak)}, and nodes η = {brief(method.grid.eta)} apart "
            f"leave {brief(size)} of that uncancelled. Lower α."
        )
    distance, move = clearance(scenario.model, method), ""
    if hasattr(method, "alpha"):
        move = (
            ", or raise α"
            if distance == method.alpha
            else ", or lower α"
            if method.alpha < scenario.model.alpha_max
            else ""
        )
    return (
        f"Discretisation: nodes η = {brief(method.grid.eta)} apart, on a line {brief(distance)} from a singularity, "
        f"cost {brief(size)}. Lower η{move}."
    )


def symbol(name: str) -> str:
    """A setting's symbol if it has one, or else its name."""
    return PARAMETERS[name].symbol if name in PARAMETERS else name


def caption(scenario: Scenario) -> str:
    """The parameters, for a downloaded chart."""

    def listed(values: Scenario) -> str:
        return ", ".join(f"{symbol(name)} = {to_text(values[name])}" for name in CORE)

    keys = dict.fromkeys((*FOUR, *(scenario[panel] for panel in PANELS)))
    parts = [f"{scenario['kind'].title()}, {listed(scenario)}"]
    parts += [f"Baseline: {listed(scenario.baseline)}"] if scenario.baseline else []
    return ". ".join([*parts, ", ".join(repr(scenario.method(key)) for key in keys if METHOD_SETTINGS[key])])
