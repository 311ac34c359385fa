"""A puzzle's chart and words: the errors under the reader's experiments, and once they answer, the mechanism."""

from typing import NamedTuple

import numpy as np

from vgcore.studies.mechanisms import forward, return_density
from vgcore.wording import brief
from vgdash.drawing import compute, mechanisms
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.theme import ALARM, GREY, method_colour
from vgdash.drawing.view import View
from vgdash.pages.practice import feedback
from vgdash.pages.practice.faults import FAULTS, RIGHT
from vgdash.pages.practice.pricer import KEY, STRIKES, Pricer, errors, worst
from vgdash.pages.practice.puzzles import ALPHAS, puzzle
from vgdash.pages.practice.settings import Practice
from vgdash.scenario.knobs import Control, Slider
from vgdash.scenario.shared import Scenario
from vgdash.text import captions
from vgdash.text.wording import table, to_html

_ALPHA = Control.parameter(Scenario.alpha, *ALPHAS)
_COLOUR = method_colour("carr_madan")
_ZEROS = {Practice.puzzle_no_rate: "rate", Practice.puzzle_no_dividend: "dividend", Practice.puzzle_no_skew: "theta"}
SHEET = table(
    ["What is wrong", "Its errors", "The test", "The cure"],
    ([fault.title, fault.symptom, fault.test, fault.cure] for fault in FAULTS.values()),
    "prose stacked",
)
SYMPTOMS = '<dl class="vg-glossary">{}</dl>'.format(
    "".join(f"<dt>{fault.title}</dt><dd>{fault.symptom}</dd>" for fault in FAULTS.values())
)


class Attempt(NamedTuple):
    """The puzzle's pricer as it was handed in, and as the reader has it now."""

    given: Pricer
    now: Pricer
    knob: Slider

    @property
    def has_other_option(self) -> bool:
        """Whether the reader has changed the model, the market or the maturity."""
        return self.now.changed(alpha=self.given.scenario.alpha).scenario != self.given.scenario

    @property
    def is_cured(self) -> bool:
        return worst(self.now) <= RIGHT and not self.has_other_option


def attempt(shared: Scenario) -> Attempt:
    shared = shared.seen_as(Practice)
    given = puzzle(shared.puzzle).pricer
    knob = _ALPHA.slider(Practice.puzzle_alpha, shared.puzzle_alpha, given.scenario.alpha)
    zeros = {name: 0.0 for switch, name in _ZEROS.items() if shared.value(switch.name)}
    now = given.refined(int(shared.puzzle_n), int(shared.puzzle_eta))
    now = now.changed(alpha=knob.value, maturity=given.scenario.maturity * float(shared.puzzle_maturity), **zeros)
    if shared.puzzle_mend == given.slip and FAULTS[given.slip].mend:
        now = now._replace(slip="sound")
    return Attempt(given, now, knob)


@np.errstate(all="ignore")
def picture(shared: Scenario, dragging: str | None = None) -> View:
    shared = shared.seen_as(Practice)
    tried, is_answered = attempt(shared), shared.puzzle_answer in FAULTS
    given, now, _ = tried
    plot = Plot(Scenario.strike.title, "error (currency)", title="The errors" if is_answered else "")
    plot.rule("y", 0.0, "")
    if is_answered:  # before that, reading the axis is part of the puzzle
        plot.tolerance(RIGHT, both_ways=True)
    if now != given:
        plot.line(STRIKES, errors(given), "as it was handed in", GREY, "dash", width=2)
    plot.line(STRIKES, errors(now), "the pricer", _COLOUR, width=4)
    texts = {"contract": to_html(_terms(now)), "cure": to_html(_cure(tried)) if is_answered else ""}
    figure = side_by_side([plot, _mechanism(now, given.slip)] if is_answered else [plot], together=True)
    name = f"{shared.puzzle} {is_answered}"
    return View("practice", figure, _sentence(given, now), name, texts=texts, methods=(KEY,), scenario=now.on_grid)


def _terms(pricer: Pricer) -> str:
    s = pricer.scenario
    market = f"S = {s.spot:g}, r = {100 * s.rate:g}%, q = {100 * s.dividend:g}%"
    grid = f"α = {brief(s.alpha)}, n = {pricer.n:,}, η = {brief(pricer.eta)}"
    terms = f"Calls with {market}, {captions.parameters(s, (*s.model_settings, 'maturity'))}. Carr-Madan with {grid}."
    return terms.replace(" = ", "\u00a0=\u00a0")


def _sentence(given: Pricer, now: Pricer) -> str:
    size = f"The worst error is **{brief(worst(now), 2)}**"
    if now == given:
        return f"{size}. Within a cent counts as right. Change one thing at a time, and see what the error does."
    ratio = worst(now) / worst(given)
    change = f"{brief(ratio, 2)} times" if ratio > 1.5 else f"{ratio:.0%} of" if ratio >= 0.01 else "under 1% of"
    return f"{size}, which is **{change}** what it was."


def _cure(tried: Attempt) -> str:
    if tried.given.slip == "sound":
        return "There is nothing to cure."
    if tried.is_cured:
        return f"**Cured.** Every price is within a cent, and the worst error is {brief(worst(tried.now), 2)}."
    cure = f"**Now cure it:** {', or '.join(feedback.cures(tried.given))}."
    if tried.has_other_option:
        return f"{cure} Put T, r, q and θ back first: a cure has to price the option that was asked for."
    return cure


def _mechanism(pricer: Pricer, fault: str) -> Plot:
    """Plot what is behind a fault. It follows the reader's experiments, and so shows the cure at work."""
    s = pricer.on_grid
    if fault in ("truncation", "sound"):
        return mechanisms.tail(s, KEY, (1, max(1e3, 4 * pricer.n * pricer.eta)), (1e-11, 100), "the integrand")
    if fault == "aliasing":
        return mechanisms.copies(s, KEY, ("trapezoid",))
    if fault == "inadmissible_alpha":
        return mechanisms.lines_and_cut(s, {"carr_madan": [s.alpha + 1]}, (-0.5, max(7.5, s.alpha + 2)))
    if fault == "first_weight":
        plot = mechanisms.terms(s, KEY, 12 * pricer.eta, "The first bar")
        height = mechanisms.size_of_integrand(s, KEY, np.zeros(1)) if pricer.slip == fault else np.zeros(1)
        plot.steps(np.array([-pricer.eta / 2, 0]), height, "the half that should not count", ALARM)
        plot.x_range = (-pricer.eta, 12 * pricer.eta)
        return plot
    return _straight_lines(pricer) if fault == "interpolation" else _outcomes(pricer)


def _straight_lines(pricer: Pricer) -> Plot:
    s = pricer.on_grid
    own = pricer.lattice(*forward(s.market, s.maturity) * np.array([0.95, 1.05]))
    strikes = np.linspace(own[0], own[-1], 121)
    plot = Plot(Scenario.strike.title, "call price (currency)", title="Between the FFT's strikes")
    plot.line(strikes, compute.prices(s, "reference", {"strike": strikes}), "exact", mechanisms.EXACT, width=8)
    plot.line(strikes, pricer.prices(strikes), "the pricer", _COLOUR, width=2)
    plot.points(own, pricer.prices(own), "the FFT's strikes", _COLOUR, size=11)
    return plot


def _outcomes(pricer: Pricer) -> Plot:
    """Plot what a unit of money at each final share price is worth today, truly and to the pricer."""
    true = pricer.scenario
    deviation = np.sqrt(true.variance_gamma.moments(true.maturity).variance)
    shares = true.spot * np.exp(np.linspace(-3, 2.5, 200) * deviation)
    plot = Plot("share price at expiry", "discounted density", title="The outcomes that it averages over")
    for s, factor, name, colour, width in (
        (true, 1.0, "exact", mechanisms.EXACT, 8),
        (pricer.believed, pricer.factor, "the pricer", _COLOUR, 3),
    ):
        density = return_density(s.variance_gamma, s.maturity, np.log(shares / forward(s.market, s.maturity))) / shares
        plot.line(shares, factor * np.exp(-s.rate * s.maturity) * density, name, colour, width=width)
    return plot
