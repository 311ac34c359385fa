"""Sentences that several pages share: what is wrong with a number, and what cures it."""

from collections.abc import Mapping

import numpy as np

from vgcore import Status
from vgcore.methods.base import Explanation, Failure
from vgcore.pricing import prepare
from vgcore.studies.mechanisms import forward
from vgcore.wording import brief, listed, told_apart
from vgdash.scenario import walls
from vgdash.scenario.grids import METHOD_NAMES
from vgdash.scenario.models import link_name
from vgdash.scenario.shared import PARAMETERS, Scenario
from vgdash.text.finding import Finding
from vgdash.text.wording import cent

NO_PRICE = "no price: the martingale condition fails"
# As shares of the spot: the error of the exact price itself, and the error that needs no cure.
LAST_DIGITS = 1e-14
NO_CURE_NEEDED = 1e-6
_NO_MOVE = 1e-12  # a limit that is so near 0 only says to take the jumps away altogether


def no_price(scenario: Scenario) -> str:
    """Which slider leads out of the hole."""
    axes = [link_name(scenario.model_class, one) for one in scenario.model.axes]
    names = [name for name in (*axes, *scenario.model_settings) if name in scenario.model_settings]
    limits = {name: walls.critical_value(scenario, name, martingale=True) for name in dict.fromkeys(names)}
    moves = [_move(scenario, name, limit) for name, limit in limits.items() if abs(limit) > _NO_MOVE]
    reason = f"the right tail is too fat for the martingale condition, {scenario.model.condition}"
    return f"**No price exists here:** {reason}. Move {', or '.join(moves)}."


def _move(scenario: Scenario, name: str, limit: float) -> str:
    has_a_price_above = scenario.with_values({name: limit + 1e-6 * abs(limit) + 1e-12}).defined
    return f"{PARAMETERS[name].symbol} {'above' if has_a_price_above else 'below'} {brief(limit)}"


def limit_name(scenario: Scenario) -> str:
    """Return the name of the limit on the side of the scenario's α."""
    return "α_max" if scenario.alpha > 0 else "α_min"


def alpha_verdict(scenario: Scenario) -> str:
    """Return α against the limit on its own side."""
    if -1 < scenario.alpha < 0:
        return f"α = {brief(scenario.alpha)} puts the line between the poles, as Lewis does, which every model admits"
    limit = scenario.alpha_max if scenario.alpha > 0 else scenario.strip[0] - 1
    if np.isinf(limit):
        return f"α has no {'ceiling' if scenario.alpha > 0 else 'floor'}, since the strip has no end on that side"
    inside, (alpha, shown) = "below" if scenario.alpha > 0 else "above", told_apart(scenario.alpha, limit)
    return f"α = {alpha} is {inside if abs(scenario.alpha) < abs(limit) else 'past'} {limit_name(scenario)} = {shown}"


def in_full(scenario: Scenario, key: str, found: Finding) -> str:
    """Return the main cause of a method's error with its figures, and its cure if the error is worth curing."""
    if found.status == Status.UNDEFINED:
        return "The martingale condition fails."
    if abs(found.error) <= LAST_DIGITS * max(scenario.spot, scenario.strike):
        return "Exact to rounding."
    name, _, figures, cure = cause(scenario, key, found)
    if cancelled_part(scenario, found):
        return f"Right by luck, since the parts of its error cancel. {name}: {figures}. {cure}."
    return f"{name}: {figures}." + ("" if abs(found.error) <= scenario.allowed_error else f" {cure}.")


def cancelled_part(scenario: Scenario, found: Finding) -> str:
    """Return the part of the error that is over the tolerance although the whole is not, or an empty string."""
    is_lucky = abs(found.error) <= scenario.allowed_error < abs(found.parts.get(found.cause, 0.0))
    return found.cause if is_lucky else ""


def cause(scenario: Scenario, key: str, found: Finding) -> Explanation:
    """Return the method's own account of the thing to cure first."""
    method, part = scenario.pricer(key), found.parts.get(found.cause, found.error)
    size = brief(part) if np.isfinite(part) else "more than a computer's numbers can hold"
    request = prepare(*scenario.case, scenario.kind, method)
    centre = forward(scenario.market, scenario.maturity)
    with np.errstate(all="ignore"):
        return method.explain(Failure(found.cause, size, request.option, float(request.unit), centre))


def is_off(scenario: Scenario, found: Finding) -> bool:
    return found.status != Status.UNDEFINED and not abs(found.error) <= scenario.allowed_error


def who_is_off(scenario: Scenario, found: Mapping[str, Finding]) -> str:
    """Return a clause that names the methods which are wrong, or if none is, those that are right by luck."""
    wrong = [METHOD_NAMES[key] for key, one in found.items() if is_off(scenario, one)]
    lucky = [METHOD_NAMES[key] for key, one in found.items() if cancelled_part(scenario, one)]
    words = f"**{listed(wrong)} {'is' if len(wrong) == 1 else 'are'} off** by over" if wrong else "all are within"
    luck = f", {listed(lucky)} only by luck" if lucky and not wrong else ""
    return f"{words} {cent(scenario.allowed_error)}{luck}"
