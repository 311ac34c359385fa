"""A ripple too small to see in the price swamps its second derivative."""

from dataclasses import replace

import numpy as np

from vgcore import FRFT, greeks
from vgcore.numerics.arrays import Array, NumbersLike
from vgcore.studies.mechanisms import bumped_gamma
from vgcore.wording import brief
from vgdash.drawing import compute, mechanisms
from vgdash.drawing.plots import Plot
from vgdash.drawing.symptoms import Comparison, Series
from vgdash.drawing.theme import INK, method_colour
from vgdash.pages.lessons.lesson import Cure, Guess, Lesson
from vgdash.scenario.grids import METHOD_NAMES
from vgdash.scenario.knobs import Control
from vgdash.scenario.presets import MILD
from vgdash.scenario.shared import Scenario

_START = replace(MILD, nu=0.5, theta=-0.15, maturity=0.05, strike=97.3).using(FRFT(n=2048, spacing=2e-4))
_FAR_OFF = 0.25  # the share of the exact gamma from which an error would spoil a hedge
_SPAN = (94.0, 106.0)
_STRIKES = np.linspace(*_SPAN, 201)


def _gammas(s: Scenario, key: str, strike: NumbersLike) -> tuple[Array, Array]:
    """Return the exact gamma, and the one from a method's prices."""
    case = s.model, s.market, strike, s.maturity
    return np.asarray(greeks(*case).gamma), np.asarray(bumped_gamma(*case, s.pricer(key)))


def _ripple(s: Scenario, key: str) -> Plot:
    own, exact = (compute.prices(s, one, {"strike": _STRIKES}) for one in (key, "reference"))
    title = "The ripple in the price"
    plot = Plot(Scenario.strike.title, "error (currency)", title=title, x_range=_SPAN, y_range=(-0.008, 0.008))
    plot.line(_STRIKES, own - exact, METHOD_NAMES[key], method_colour(key), width=2)
    return plot


def _symptom(comparison: Comparison, s: Scenario, key: str) -> Plot:
    plot = comparison.plot(s, "Gamma", "gamma (per currency)", (-0.1, 0.3))
    exact, bumped = _gammas(s, key, np.r_[_STRIKES, s.strike])
    plot.glow(_STRIKES, bumped[:-1], np.abs(bumped / exact - 1)[:-1] > _FAR_OFF, f"off by over {_FAR_OFF:.0%}")
    plot.line(_STRIKES, exact[:-1], "exact", mechanisms.EXACT, width=8)
    plot.line(_STRIKES, bumped[:-1], METHOD_NAMES[key], method_colour(key), width=2)
    plot.points(s.strike, bumped[-1], "this case", INK)
    return plot


def _verdict(s: Scenario, key: str) -> str:
    exact, bumped = map(float, _gammas(s, key, s.strike))
    error = abs(compute.finding(s, key).error)
    return (
        f"At the dot the {METHOD_NAMES[key]} price is {f'off by only {brief(error, 2)}' if error else 'exact'}. "
        f"The gamma from its prices is **{brief(bumped)}**, and the exact one **{brief(exact)}**."
    )


def _explanation(s: Scenario) -> str:
    grid = s.grid_pricer("frft").grid
    cut = grid.n * grid.eta
    return (
        f"Stopping at the cut, u = {brief(cut)}, leaves a ripple of that frequency on the price. Gamma is the price's "
        f"curvature, taken here by moving the spot 0.1% each way, and it multiplies a ripple by (u/S)^(2) = "
        f"{brief((cut / s.spot) ** 2, 2)}. More nodes make the ripple smaller but also faster, so the error in gamma "
        f"falls only like n^(−2T/ν), and here 2T/ν = {brief(2 * s.maturity / s.nu, 2)}."
    )


LESSON = Lesson(
    title="Wrong Greeks",
    question="FRFT's price is right to a fifth of a cent. Is the Greek gamma right too?",
    guesses=(
        Guess("It may be far off", True, "It can even be negative, which no call's gamma is. Drag T up."),
        Guess("Yes, to about as much", False, "Curvature magnifies a fast ripple, however small it is."),
    ),
    start=_START,
    control=Control.parameter(Scenario.maturity, 0.01, 0.5),
    comparison=Comparison(Scenario.strike.name, _SPAN, (Series("frft"),)),
    depth=(Scenario.maturity.name, (0.01, 0.5)),
    cause="truncation",
    mechanism=_ripple,
    symptom=_symptom,
    verdict=_verdict,
    aside="It shows the ripple in the prices, and not gamma.",
    gist="The cut leaves a small, fast ripple on the price. Gamma is the price's curvature, and that magnifies a fast "
    "ripple many times.",
    explanation=_explanation,
    cure=Cure(
        "Take Greeks from the reference method, which leaves no waves out, and so has no ripple.", _START, "reference"
    ),
)
