"""Curves as sums of waves, and what it takes for the call price to be one."""

import numpy as np

from vgcore.models.volatility import black_scholes_call
from vgcore.studies import mechanisms
from vgcore.wording import brief
from vgdash.drawing.mechanisms import EXACT, FREQUENCY, LOG_STRIKE
from vgdash.drawing.plots import Plot
from vgdash.drawing.theme import FOIL, GREY, SUBJECT, method_colour
from vgdash.pages.start.chapter import EXAMPLE, Chapter, Drawing
from vgdash.scenario.knobs import Control
from vgdash.scenario.shared import Scenario

MOST_WAVES = 60
_STEP = 1.0  # between frequencies. The sum repeats after 2π/step, well outside the picture
_M = np.linspace(-6, 6, 241)
_DAMPED = method_colour("carr_madan")


def _waves(s: Scenario, value: float) -> Drawing:
    count, y = int(value), np.linspace(-2, 2, 321)
    waves = mechanisms.density_waves(s.variance_gamma, s.maturity, y, count, _STEP)
    density = mechanisms.return_density(s.variance_gamma, s.maturity, y)
    u = _STEP * np.arange(MOST_WAVES)
    sizes = np.abs(np.asarray(s.model.characteristic_function(u, s.maturity)))
    recipe = Plot(
        FREQUENCY, "how much of each wave", title="The recipe", x_range=(-1, u[-1] + 1), y_range=(-0.05, 1.05)
    )
    recipe.points(u[count:], sizes[count:], "waves left out", GREY, size=5)
    recipe.points(u[:count], sizes[:count], "the waves so far", SUBJECT, size=9, listed=False)
    built = Plot("log return", "density", title="Their sum", x_range=(-2, 2), y_range=(-0.4, 2.2))
    built.line(y, density, "the true density", EXACT, width=8)
    built.line(y, waves[-1], "the newest wave", FOIL, width=2)
    built.line(y, waves.sum(axis=0), "the waves so far", SUBJECT)
    gap = np.abs(waves.sum(axis=0) - density).max() / density.max()
    so_far = f"{count} waves" if count > 1 else "1 wave"
    sentence = f"With {so_far}, the sum is off by up to **{gap:.0%}** of the peak's height."
    return Drawing([recipe, built], sentence)


def _damped(s: Scenario, alpha: float) -> tuple[Plot, float, float]:
    """Return the plot, and the damped call at its two ends."""
    call, damped = (mechanisms.damped_call(s.model, s.market, s.maturity, _M, one) for one in (0.0, alpha))
    plot = Plot(LOG_STRIKE, "price (currency)", title="The damped call", x_range=(-6, 6), y_range=(-3, 105))
    plot.glow(_M, damped, (_M > 0) & (alpha >= s.alpha_max), "")
    plot.line(_M, call, "the call", EXACT, width=8)
    plot.line(_M, damped, "the damped call", _DAMPED, width=4, clip="none")
    return plot, float(damped[0]), float(damped[-1])


def _damping(s: Scenario, alpha: float) -> Drawing:
    plot, left, _ = _damped(s, alpha)
    fate = "It stays up for ever." if alpha == 0 else "Further left it goes on falling to 0."
    return Drawing([plot], f"At α = {brief(alpha)} the left end of the picture is at **{brief(left)}**. {fate}")


def _ceiling(s: Scenario, alpha: float) -> Drawing:
    plot, _, right = _damped(s, alpha)
    m = _M[_M >= 0]
    call, damped = (mechanisms.damped_call(s.model, s.market, s.maturity, m, one) for one in (0.0, alpha))
    tail = Plot(
        LOG_STRIKE, "log scale", title="The race at the right end", log="y", x_range=(0, 6), y_range=(1e-9, 1e11)
    )
    tail.line(m, call, "the call", EXACT, width=8)
    normal = s.spot * black_scholes_call(m, s.sigma * np.sqrt(s.maturity))
    tail.line(m, np.maximum(normal, 1e-30), "a Black-Scholes call", FOIL, "dash", width=2, clip="none")
    tail.line(m, np.exp(alpha * m), "the damping factor", SUBJECT, width=2)
    tail.glow(m, damped, np.full(m.size, alpha >= s.alpha_max), "")
    tail.line(m, damped, "the damped call", _DAMPED, width=4)
    ceiling, end = f"α_max = {brief(s.alpha_max)}", f"the right end is at {brief(right)}"
    if alpha < s.alpha_max - 1e-9:
        outcome = f"below {ceiling}, so **the call wins**: {end}, and falling"
    else:
        outcome = f"not below {ceiling}, so {end}, and **never comes down**"
    return Drawing([tail, plot], f"α = {brief(alpha)} is {outcome}.")


WAVES = Chapter(
    title="Build the density from waves",
    before="The density's own formula is awkward. But any curve that dies out at both ends is a sum of waves. A wave's "
    "frequency u says how fast it wiggles, and the recipe, how much of each frequency, is the curve's Fourier "
    "transform. **Drag N to add waves.**",
    control=Control("N", "number of waves", (), 1, MOST_WAVES, whole=True),
    start=3,
    scenario=EXAMPLE,
    draw=_waves,
    after="Slow waves give the rough shape. The **sharp peak comes last**, since it takes the fastest waves. A "
    "density's recipe is called its characteristic function, and here it takes one line: (1 + ½σ²νu²)^(−T/ν). With a "
    "skew θ the line gains one term, which also slides each wave sideways.",
)

DAMPING = Chapter(
    title="A call price needs damping",
    before="Better still, build the *call price* from waves, for all strikes at once. But it does not die out: at tiny "
    "strikes, on the left, a call is worth the whole share. So multiply it by (K/F)^(α), where F is the forward. "
    "**Drag α up from 0.**",
    control=Control("α", "damping", (), 0, 2, log=False),
    start=0,
    scenario=EXAMPLE,
    draw=_damping,
    after="That factor is tiny at low strikes, so it pulls the left end down. The damped call dies out at both ends, "
    "and its recipe follows from the characteristic function in one more line. Add up its waves, divide the factor out "
    "again, and you have the price. This is the method of **Carr-Madan**.",
)

CEILING = Chapter(
    title="Damp too hard, and the other end comes up",
    before="The factor that shrinks the left end *magnifies* the right. There it races against the call, which is "
    "falling. On a log scale both are straight lines. **Drag α past 3.**",
    control=Control("α", "damping", (), 1, 4, log=False),
    start=2.4,
    scenario=EXAMPLE,
    draw=_ceiling,
    after="A Black-Scholes call plunges ever faster, and beats any α. This one falls at a fixed rate, because the tail "
    "of returns is only exponential. That rate is **the ceiling α_max**: the fatter the right tail, the lower it is. "
    "Past it the damped call grows for ever, and has no recipe. The formula still hands you a number, but it is not "
    "the price.",
)
