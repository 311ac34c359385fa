"""The figures and tables of Itkin's paper, drawn live by the other pages' views.

The figures are other pages' pictures at the paper's parameters, so this is the one page that imports others.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vgcore import BlackScholesWise
from vgcore.wording import brief
from vgdash.drawing import compute
from vgdash.drawing.compute import Progress
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.theme import method_colour
from vgdash.drawing.view import View
from vgdash.pages.compare import extent
from vgdash.pages.compare import picture as compare
from vgdash.pages.compare.panels import shown_panels
from vgdash.pages.compare.settings import Compare
from vgdash.pages.compare.verdicts import percent
from vgdash.pages.convergence import picture as convergence
from vgdash.pages.convergence.settings import Convergence
from vgdash.pages.singularities import picture as singularities
from vgdash.pages.singularities.settings import Singularities
from vgdash.scenario.grids import METHOD_NAMES
from vgdash.scenario.links import to_link
from vgdash.scenario.presets import BLOW_UP, CASES, MILD, NEAR_NORMAL, SHORT_SPIKE
from vgdash.scenario.shared import Scenario
from vgdash.text.wording import to_html

CREDIT = "Andrey Itkin, *Pricing options with VG model using FFT*"
TURNED = (2.2, -0.9, 1.0)  # a quarter turn on, from where the ragged edge of the prices faces the eye


class PaperFigure(NamedTuple):
    """One of the paper's figures. `ours` names the settings that we chose, and `page` is where it can be explored."""

    title: str
    scenario: Scenario
    draw: Callable[[Scenario, Progress], View]
    ours: str
    page: str


def _share_off(scenario: Scenario, key: str) -> str:
    """Return the finding on a surface, which is about the one method that it shows."""
    found, name = extent.searched(scenario.seen_as(Compare), key), METHOD_NAMES[key]
    if found and found.share:
        return f"{name} is off by over a cent on {percent(found.share)} of this surface"
    return f"{name} is right wherever this surface has a price"


def _surface(title: str, base: Scenario, key: str, *, turned: bool = False) -> PaperFigure:
    low, high = (-4.0, 1.0) if base == BLOW_UP else (-2.0, 2.5)
    scenario = replace(
        base.seen_as(Compare), panel_1=key, panels="1", square=True, x_min=low, x_max=high, y_min=0.1, y_max=1.0
    )

    # At the short maturity the price collapses towards large θ, so the camera stands on that side.
    behind, front = (1.9, 1.4, 1.0), (-1.4, -1.9, 1.0)
    eye = TURNED if turned else behind if base == SHORT_SPIKE else front
    if turned:
        scenario = replace(scenario, camera="_".join(map(str, eye)))

    def draw(scenario: Scenario, progress: Progress) -> View:
        view = compare.picture(scenario, None, progress, eye=eye, shaped_for=behind if turned else eye)
        texts = {"contract": view.texts["contract"], "details": view.texts["causes"]}
        return view._replace(sentence=_share_off(scenario, key), viewpoint=str(eye), click=None, cards=(), texts=texts)

    setting = f"T = {base.maturity:g}, σ = {base.sigma:g}"
    ours = "S = 100, r = q = 0, the ranges of θ and ν, the marker, and the method's default grid"
    return PaperFigure(f"{title}, {setting}{', turned' if turned else ''}", scenario, draw, ours, "compare")


def _denominator(title: str, across: str) -> PaperFigure:
    scenario = Singularities(sigma=1.0, nu=0.1, theta=0.0, maturity=0.8, singularities_tab="denominator")
    ours = "the ranges of both axes, and the log modulus as height"
    return PaperFigure(
        title, scenario, lambda s, _: singularities.denominators(scenario, (across,)), ours, "singularities"
    )


def _difference(title: str, base: Scenario, other: str) -> PaperFigure:
    scenario = replace(base.seen_as(Compare), view="difference", subtrahend=other, x="strike", y="maturity")
    ours = "α = 1.5, each method's default grid, and 200 strikes from 60 to 140 at S = 100"
    return PaperFigure(title, scenario, lambda s, _: difference_by_strike(s), ours, "compare")


def _convergence(title: str, key: str, panel: str) -> PaperFigure:
    scenario = replace(CASES[0].seen_as(Convergence), method=key, convergence_tab="strikes")
    ours = "every parameter, as the paper gives none: its timing case 1, α = 1.5, each method's default η and rule"
    return PaperFigure(
        title, scenario, lambda s, _: convergence.across_strikes(scenario, (panel,)), ours, "convergence"
    )


def difference_by_strike(scenario: Scenario) -> View:
    """Plot the difference between two methods against the strike, with each one's true error."""
    strikes, keys = np.linspace(60, 140, 200), [one.key for one in shown_panels(scenario.seen_as(Compare))]
    first, second, exact = (compute.prices(scenario, key, {"strike": strikes}) for key in (*keys, "reference"))
    names = [METHOD_NAMES[key] for key in keys]
    plot = Plot(Scenario.strike.title, "difference (currency)")
    plot.line(strikes, first - second, " less ".join(names), "rgba(128,128,128,0.55)", width=9)
    for key, name, prices in zip(keys, names, (first, second), strict=True):
        plot.line(strikes, prices - exact, f"{name} less exact", method_colour(key), width=2)
    plot.tolerance(scenario.allowed_error, both_ways=True)
    gap, *errors = (brief(np.abs(values).max()) for values in (first - second, first - exact, second - exact))
    details = f"Against the exact price, {names[0]}'s worst error is {errors[0]}, and {names[1]}'s {errors[1]}."
    sentence, texts = f"{names[0]} and {names[1]} differ by up to {gap}", {"details": to_html(details)}
    return View("difference", side_by_side([plot]), sentence, to_link(scenario), texts=texts, methods=tuple(keys))


def _node_at_zero(title: str, at_zero: str) -> PaperFigure:
    return _difference(title, NEAR_NORMAL.using(BlackScholesWise(at_zero=at_zero)), "black_scholes_wise")


FIGURES = {
    "1": _surface("FRFT", SHORT_SPIKE, "frft"),
    "2": _surface("Adaptive integration", SHORT_SPIKE, "adaptive"),
    "3": _surface("FFT", SHORT_SPIKE, "carr_madan"),
    "4": _surface("FFT", BLOW_UP, "carr_madan"),
    "5": _surface("FRFT", BLOW_UP, "frft"),
    "6": _surface("Adaptive integration", BLOW_UP, "adaptive"),
    "7": _denominator("Carr-Madan's denominator over (v, θ)", "v"),
    "8": _denominator("Carr-Madan's denominator over (σ, θ)", "sigma"),
    "9": _surface("Lewis", Scenario(sigma=0.1), "lewis"),
    "10": _surface("Lewis", Scenario(sigma=0.5), "lewis"),
    "11": _surface("Lewis", Scenario(sigma=0.5), "lewis", turned=True),
    "12": _difference("Carr-Madan less Lewis", MILD, "lewis"),
    "13": PaperFigure(
        "The contour around the pole",
        CASES[0],
        lambda s, _: singularities.pole_contour(s.seen_as(Singularities)),
        "μ = ½, and the proportions",
        "singularities",
    ),
    "14": _node_at_zero("Black-Scholes-wise with the printed limit", "printed"),
    "15": _node_at_zero("Black-Scholes-wise with u = ε", "epsilon"),
    "16": _convergence("Convergence of Black-Scholes-wise", "black_scholes_wise", "gaps"),
    "17": _convergence("Convergence of Lewis", "lewis", "gaps"),
    "18": _convergence("Convergence of Carr-Madan", "carr_madan", "gaps"),
    "19": _convergence("Convergence of all three", "carr_madan", "ratio"),
}

# The paper's times in seconds. Its first table is quoted from Carr and Madan (1999).
TABLES = {
    "Table 1: the methods that Carr and Madan timed": {
        "closed_form": ("VGP", (22.41, 24.81, 23.82, 24.74)),
        "two_probabilities": ("VGPS", (288.50, 191.06, 181.62, 197.97)),
        "carr_madan": ("VGFFTC", (6.09, 6.48, 6.72, 6.52)),
        "time_value": ("VGFFTTV", (11.53, 11.48, 11.57, 11.56)),
    },
    "Table 2: the methods that the paper timed": {
        "lewis": ("Lewis", (0.031, 0.031, 0.031, 0.031)),
        "carr_madan": ("Carr-Madan", (0.047, 0.047, 0.032, 0.032)),
        "black_scholes_wise": ("BS-wise", (0.078, 0.078, 0.062, 0.062)),
    },
}


CORRECTIONS = (
    (
        "The density",
        "Its constant has √2·π, and the mixture form lacks σ.",
        "The constant is √(2π)·σ. As printed, it integrates to 0.564.",
    ),
    (
        "The characteristic function of ln S",
        "The drift stands in the exponent without iu.",
        "The factor is exp(iu(ln S + (r − q + ω)T)).",
    ),
    (
        "The choice of μ",
        "A formula for μ is said to give at least 1.",
        "For θ ≥ −σ² it gives exactly 1, which is the pole.",
    ),
    ("The strip", "Its half-width includes 2(Re z)².", "The strip is p₋ < Im z < p₊, whatever Re z is."),
    ("Lewis's integral", "One form has exp(−iu ln κ).", "κ is a logarithm already, so the factor is exp(−iuκ)."),
    ("The Black-Scholes function", "φ_BS has no drift.", "It is exp(σ²T·p(p − 1)/2), with p = iu."),
    (
        "The limit D₂ at u = 0",
        "It lacks the factor T, and has σ² for σ²/2.",
        "The limit is T(ω + (θ + σ²)/(1 − θν − σ²ν/2) − σ²/2).",
    ),
    (
        "Where the martingale condition fails",
        "The figures show a price of 0.",
        "No price exists there, so we draw nothing.",
    ),
)
