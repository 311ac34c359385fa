"""The model: a random clock, and what it does to returns."""

import numpy as np

from vgcore import simulate
from vgcore.studies import returns
from vgcore.wording import brief
from vgdash.drawing.plots import Plot
from vgdash.drawing.theme import FOIL, SUBJECT, ordered_colours
from vgdash.pages.start.chapter import Chapter, Drawing
from vgdash.scenario.knobs import Control
from vgdash.scenario.shared import Scenario

_SHARE = Scenario(sigma=0.25, nu=0.3, theta=0.0, maturity=0.5, strike=100.0)
_DAYS = np.linspace(0, 1, 253)
_PATHS = 3


def _paths(s: Scenario, _: float) -> Drawing:
    drawn, time = simulate(s.variance_gamma, s.market, _DAYS, paths=_PATHS, seed=4), "calendar time (years)"
    clock = Plot(time, "clock time (years)", title="The clock", x_range=(0, 1), y_range=(0, 2))
    share = Plot(time, "share price", title="The share", x_range=(0, 1), y_range=(50, 190))
    clock.line([0, 1], [0, 1], "the calendar", FOIL, "dot")
    for index, colour in enumerate(ordered_colours(_PATHS)):
        clock.line(_DAYS, drawn.clock[index], f"future {index + 1}", colour, width=2)
        share.line(_DAYS, drawn.prices[index], f"future {index + 1}", colour, width=2)
    days = np.diff(drawn.clock)
    busiest = np.mean(days.max(axis=1) / days.sum(axis=1))
    return Drawing(
        [clock, share],
        f"At ν = {s.nu:g}, a path's busiest day holds about **{busiest:.1%}** of the year's clock time. An even share "
        f"is {1 / days.shape[1]:.1%}.",
    )


def _shape(s: Scenario) -> list[Plot]:
    y, strikes = np.linspace(-1, 1, 201), np.linspace(60, 150, 61)
    drift = float(returns.risk_neutral_drift(s.variance_gamma, s.market))
    density, normal = returns.return_densities(s.variance_gamma, drift, s.maturity, y)
    law = Plot("log return over six months", "density", title="Returns", log="y", x_range=(-1, 1), y_range=(1e-4, 30))
    smile = Plot(
        Scenario.strike.title, "implied volatility (%)", title="The smile", x_range=(60, 150), y_range=(10, 50)
    )
    law.line(y, normal, "Black-Scholes, with the same variance", FOIL, "dash", clip="none")
    law.line(y, density, "Variance Gamma", SUBJECT, clip="none")
    flat = 100 * np.sqrt(s.variance_gamma.moments(1.0).variance)
    smile.line(strikes, flat, "Black-Scholes, with the same variance", FOIL, "dash")
    smile.line(strikes, 100 * returns.smile(s.model, s.market, strikes, s.maturity), "Variance Gamma", SUBJECT)
    return [law, smile]


def _volatilities(s: Scenario, *strikes: float) -> list[str]:
    return [f"**{value:.1%}**" for value in np.asarray(returns.smile(s.model, s.market, strikes, s.maturity))]


def _tails(s: Scenario, _: float) -> Drawing:
    low, middle = _volatilities(s, 70, 100)
    sentence = f"At ν = {brief(s.nu)} the implied volatility is {middle} at K = 100, and {low} at K = 70."
    return Drawing(_shape(s), sentence)


def _skew(s: Scenario, _: float) -> Drawing:
    low, high = _volatilities(s, 70, 140)
    sentence = f"At θ = {brief(s.theta)} the implied volatility is {low} at K = 70, and {high} at K = 140."
    return Drawing(_shape(s), sentence)


CLOCK = Chapter(
    title="Black-Scholes on a random clock",
    before="Markets have wild days and sleepy ones. So keep Black-Scholes, but let its *time* run at a random pace. "
    "Here are three possible futures. **Drag ν up from nearly 0.**",
    control=Control("ν", "how uneven the clock is", ("nu",), 0.0001, 1),
    start=0.0001,
    scenario=_SHARE,
    draw=_paths,
    after="At ν = 0 the clock follows the calendar, and this is Black-Scholes. As ν grows, time comes in bursts, and "
    "each burst is a jump in the share. That is a gamma clock, and the model is called **Variance Gamma**. The next "
    "nine steps show how to price a call in it with a Fourier transform, and how that goes wrong.",
)

TAILS = Chapter(
    title="An uneven clock makes fat tails",
    before="The density says how likely each return is. Its scale is logarithmic, to show the rare ones. "
    "**Drag ν, and watch the two ends.**",
    control=Control("ν", "how uneven the clock is", ("nu",), 0.001, 1),
    start=0.3,
    scenario=_SHARE,
    draw=_tails,
    after="Black-Scholes's tails curve down ever faster. These fall in **straight lines**: they are only exponential. "
    "Large moves are far likelier, so far-off strikes cost more, and implied volatility bends into a smile. Remember "
    "the straight lines: they will cause the trouble.",
)

SKEW = Chapter(
    title="A drift on that clock makes skew",
    before="Let the share drift by θ for each year of *clock* time. A burst of time then tends to be a move one way. "
    "**Drag θ to both sides of 0.**",
    control=Control("θ", "drift on the clock", ("theta",), -0.5, 0.5, log=False),
    start=-0.25,
    scenario=_SHARE,
    draw=_skew,
    after="With θ below 0 the left tail is the fatter one, and the smile tilts as it does for real shares. That is the "
    "whole model: σ for the size of the moves, ν for the tails, θ for the tilt.",
)
