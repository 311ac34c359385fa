"""From the integral to a sum on a computer: the three ways to lose, and the four methods."""

from dataclasses import replace

import numpy as np

from vgcore import FRFT, CarrMadan
from vgcore.studies.mechanisms import density_waves, return_density
from vgcore.studies.singularities import cusp_strike
from vgcore.wording import brief
from vgdash.drawing import compute, mechanisms
from vgdash.drawing.plots import Plot
from vgdash.drawing.symptoms import STRIKES, Comparison, Series
from vgdash.drawing.theme import method_colour
from vgdash.pages.start.chapter import EXAMPLE, Chapter, Drawing
from vgdash.scenario.grids import FOUR
from vgdash.scenario.knobs import Control
from vgdash.scenario.presets import FEW_STRIKES
from vgdash.scenario.shared import Scenario
from vgdash.text import explain
from vgdash.text.wording import money

_FOUR = Comparison(Scenario.strike.name, STRIKES, tuple(map(Series, FOUR)))


def _outcome(s: Scenario, key: str) -> str:
    found = compute.finding(s, key)
    return f"**{money(found.price)}** for a call worth **{money(found.exact)}**"


def _step(s: Scenario, eta: float) -> Drawing:
    plot = mechanisms.terms(s, "carr_madan", 10, "", (-1, 13))
    return Drawing([plot], f"With nodes η = {brief(eta)} apart, the bars add up to {_outcome(s, 'carr_madan')}.")


def _cut(s: Scenario, _: float) -> Drawing:
    grid, y = s.grid_pricer("frft").grid, np.linspace(-0.8, 0.8, 240)
    # Even points would step over the needle.
    near = np.geomspace(1e-6, 0.02, 25)
    y = np.sort(np.r_[y, np.log(cusp_strike(s.model, s.market, s.maturity) / s.spot) + np.r_[-near, near]])
    peak = Plot("log return", "density", title="The shape to build", x_range=(-0.8, 0.8), y_range=(-1.5, 12))
    peak.line(
        y, return_density(s.variance_gamma, s.maturity, y), "the true density", mechanisms.EXACT, width=8, clip="none"
    )
    built = density_waves(s.variance_gamma, s.maturity, y, grid.n, grid.eta).sum(axis=0)
    peak.line(y, built, "the waves up to the cut", method_colour("frft"), clip="none")
    tail = mechanisms.tail(s, "frft", (1, 1000), (1e-10, 100), name="the waves up to the cut")
    found = compute.finding(s, "frft")
    share = abs(found.error) / found.exact
    sentence = f"At T = {brief(s.maturity)} the sum gives {_outcome(s, 'frft')}, which is {share:.2%} off."
    return Drawing([peak, tail], sentence)


def _strikes(s: Scenario, eta: float) -> Drawing:
    spacing = s.grid_pricer("carr_madan").grid.strike_spacing
    fft, frft = (brief(abs(compute.finding(s, key).error), 2) for key in ("carr_madan", "frft"))
    sentence = (
        f"At η = {brief(eta)} the FFT's strikes are **{spacing:.0%} apart**, and at your strike it is off by "
        f"**{fft}**. FRFT, from the same {s.grid_pricer('frft').n} nodes, is off by **{frft}**."
    )
    return Drawing([mechanisms.lattice(s, STRIKES)], sentence)


def _methods(s: Scenario, _: float) -> Drawing:
    verdict = explain.who_is_off(s, {key: compute.finding(s, key) for key in FOUR})
    plots = [_FOUR.prices(s, "carr_madan"), _FOUR.errors(s, "carr_madan")]
    return Drawing(plots, f"Here {explain.alpha_verdict(s)}, and at the dot {verdict}.")


STEP = Chapter(
    title="The area becomes a sum of bars",
    before="The exact price takes waves of *every* frequency. The thin curve, the integrand, shows what each one adds, "
    "so the price is the area under it. A computer can only add up bars, at frequencies a step η apart, called nodes. "
    "**Drag η.**",
    control=Control.step(0.2, 4, "carr_madan"),
    start=2.5,
    scenario=EXAMPLE.using(CarrMadan(rule="trapezoid")),
    draw=_step,
    after="This is the first of three ways to lose: **a step too coarse**, or discretisation. The error vanishes very "
    "fast once the bars are narrower than the hump. But an α near 0 or near its ceiling squeezes that hump into a "
    "spike, which the bars miss. Counting all bars alike, as here, is the trapezoid rule. Many pricers use Simpson's "
    "rule, which weights them 4/3 and 2/3 in turn.",
)

CUT = Chapter(
    title="The sum has to stop somewhere",
    before="With n nodes, the sum stops at the frequency nη, called the cut. All faster waves are left out. "
    "**Drag the maturity T down to a few days.**",
    control=Control.parameter(Scenario.maturity, 1 / 365, 1),
    start=0.5,
    scenario=EXAMPLE.using(FRFT(n=128, eta=0.4, rule="trapezoid")),
    draw=_cut,
    after="The second way to lose: **stopping too soon**, or truncation. Over a short time the clock has usually "
    "hardly moved, so the density is a needle, its cusp. A needle takes very fast waves, and those are the ones left "
    "out. That is why a short maturity is hard.",
)

STRIKE_GRID = Chapter(
    title="One FFT gives every strike, but picks them itself",
    before="The FFT does the sum for n strikes at once, in little more time than for one. The catch is that it "
    "spaces them 2π/(nη) apart, and your strike has to be read off between them. **Drag η down.**",
    control=Control.step(0.15, 0.6, "carr_madan", "frft"),
    start=0.4,
    scenario=FEW_STRIKES,
    draw=_strikes,
    after="The third way to lose: **strikes too far apart**, or interpolation. A finer step spreads the strikes, so "
    "the FFT needs a large n to have both fine. The fractional FFT, **FRFT**, does the same sum at strikes as close as "
    "you like. It buys the same accuracy from far fewer nodes. It does nothing about α or the cut.",
)

METHODS = Chapter(
    title="Four methods in one picture",
    before="Carr-Madan and FRFT damp by your α. Lewis and the Black-Scholes-wise method have lines of their own. "
    "**Drag α past 3.**",
    control=Control.parameter(Scenario.alpha, 0.2, 5),
    start=1.5,
    scenario=replace(EXAMPLE, strike=90.0),
    draw=_methods,
    after="Two methods fail together, at both ends of α, and two have no α to get wrong. All four can still lose by "
    "step, cut or strike grid. *Compare* shows them over a whole range of models, with the exact price, the cause of "
    "each error and its cure. *Lessons* takes the failures one at a time, and *Practice* has you diagnose them.",
)
