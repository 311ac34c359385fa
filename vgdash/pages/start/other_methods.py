"""Two methods with no α: Lewis's line between the poles, and the gap to Black-Scholes."""

from dataclasses import replace
from functools import cache

import numpy as np

from vgcore.models.volatility import black_scholes_call
from vgcore.numerics.arrays import Array
from vgcore.studies.mechanisms import line_sum
from vgcore.studies.singularities import line_integrand
from vgcore.wording import brief
from vgdash.drawing import compute, mechanisms
from vgdash.drawing.plots import WASH, Plot
from vgdash.drawing.theme import FOIL, INK, method_colour
from vgdash.pages.start.chapter import EXAMPLE, Chapter, Drawing
from vgdash.scenario.knobs import Control
from vgdash.scenario.shared import Scenario
from vgdash.text.wording import money

_NODES, _STEP = 4096, 0.25
_SPAN = (-0.2, 4.8)
_PLACES = np.linspace(0.01, 4.71, 236)  # none of them on a pole or on the branch point
_WISE = "black_scholes_wise"
_STRIKES = np.linspace(40, 200, 81)


@cache
def _sums(s: Scenario) -> Array:
    return np.array([line_sum(*s.case, p, _NODES, _STEP) for p in _PLACES])


def _lewis(s: Scenario, p: float) -> Drawing:
    key, call, edge = "lewis" if p < 1 else "carr_madan", compute.exact(s), s.alpha_max + 1
    total = float(line_sum(*s.case, p, _NODES, _STEP))
    plot = Plot(mechanisms.LINE, "currency", title="What the sum gives", x_range=_SPAN, y_range=(-130, 60))
    plot.line([0, 1, np.nan, 1, edge], [call - s.spot] * 3 + [call] * 2, "the integral", mechanisms.EXACT, width=8)
    for name, part in (("lewis", _PLACES < 1), ("carr_madan", _PLACES > 1)):
        plot.line(_PLACES[part], _sums(s)[part], "the sum", method_colour(name), listed=False, clip="none")
    plot.band(edge, _SPAN[1], "", WASH)
    plot.note(2.5, call + 22, "the call")
    plot.note(1.2, call - s.spot, "the call less the share", xanchor="left")
    plot.points(p, total, "this line", INK)
    price = total + s.spot if p < 1 else total
    outcome = f"**{money(price)}** for a call worth **{money(call)}**, an error of {brief(price - call)}"
    if abs(price - call) > s.allowed_error:
        outcome += ": the line is past the ceiling" if p > edge else ": the line is too near a singularity for this η"
    if not np.isfinite(total) or p == edge:
        sentence = "The line runs right through a singularity, where the integrand is infinite."
    elif p < 1:
        sentence = f"The sum, **{money(total)}**, plus the share gives {outcome}."
    else:
        sentence = f"This is Carr-Madan with α = {brief(p - 1)}, and the sum itself is {outcome}."
    return Drawing([mechanisms.lines_and_cut(s, {key: [p]}, _SPAN), plot], sentence)


def away_from_black_scholes(s: Scenario, share: float) -> Scenario:
    """Return the model with this share of the scenario's ν and θ."""
    return replace(s, nu=share * s.nu, theta=share * s.theta)


def _gap(far: Scenario, share: float) -> Drawing:
    s = away_from_black_scholes(far, share)
    exact = compute.prices(s, "reference", {"strike": _STRIKES})
    normal = s.spot * black_scholes_call(np.log(_STRIKES / s.spot), s.sigma * np.sqrt(s.maturity))
    prices = Plot(Scenario.strike.title, "currency", title="The gap to build", x_range=(40, 200), y_range=(-5, 100))
    prices.line(_STRIKES, exact, "exact", mechanisms.EXACT, width=8)
    prices.line(_STRIKES, normal, "Black-Scholes", FOIL, "dash")
    prices.line(_STRIKES, exact - normal, "the gap", method_colour(_WISE), width=4)
    waves = mechanisms.terms(s, _WISE, 3, "Its integrand")
    first = line_integrand(*s.case, s.grid_pricer(_WISE), 0.0).real
    waves.line(0.0, first, "0/0, so the limit is used", INK, mode="markers", symbol="circle-open", size=16)
    found, gap = compute.finding(s, _WISE), float(np.interp(s.strike, _STRIKES, exact - normal))
    spike = " The spike at u = 0 is narrower than a bar." if abs(found.error) > 0.01 else ""
    return Drawing(
        [prices, waves],
        f"With ν = {brief(s.nu, 2)} and θ = {brief(s.theta, 2)} the gap at K = 100 is **{brief(gap)}**. The method "
        f"gives **{money(found.price)}** for a call worth **{money(found.exact)}**.{spike}",
    )


LEWIS = Chapter(
    title="Lewis: the same integral on another line",
    before="Draw p = α + 1 across and u upwards, and the integral runs up a line. Any line gives the same answer until "
    "it crosses one of the payoff's two poles, or the branch cut that begins at the ceiling. **Drag p below 1.**",
    control=Control("p", "place of the line", (), 0.05, 4.7, log=False),
    start=2.5,
    scenario=EXAMPLE,
    draw=_lewis,
    after="Crossing the pole at 1 takes away one share, so **Lewis** stands at p = ½ and adds it back. That line is "
    "below every model's ceiling, but a pole only ½ away calls for a smaller η.",
    more="The formula depends on α and u only through α + iu, which is why a line is all that a method chooses. For "
    "Lewis's, set α = −½ in the code, and add the share, S·e^(−qT).",
)

BLACK_SCHOLES_WISE = Chapter(
    title="Black-Scholes-wise: build only the gap",
    before="You already have a formula for most of the price. So take the Black-Scholes price with the same σ, and "
    "build only the gap to it from waves. The slider scales ν and θ together. **Drag it down to 0, and then up to 1.**",
    control=Control("λ", "distance from Black-Scholes", (), 0.01, 1, log=False),
    start=0.6,
    scenario=replace(EXAMPLE, theta=1.86),
    draw=_gap,
    after="The gap dies out at both ends, so it needs no damping. But as the right tail fattens, its integrand grows a "
    "spike which the bars miss, and there is no α to step aside with.",
    more="The gap's recipe is the difference of two characteristic functions, divided by u. At u = 0 that is **0/0**, "
    "and the limit is worked out apart. The method sums along two lines, at p = 0 and 1. Near the martingale edge, "
    "where the share's average is about to become infinite, the ceiling comes down to the second.",
)
