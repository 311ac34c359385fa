"""Heston's formula of 1993 takes a complex logarithm, which jumps where its argument crosses the negative axis."""

import numpy as np

from vgcore import Heston, Lewis, price
from vgcore.models.heston import Heston1993
from vgcore.numerics.arrays import Array, Numbers
from vgcore.wording import brief
from vgdash.drawing import compute
from vgdash.drawing.mechanisms import EXACT, FREQUENCY
from vgdash.drawing.plots import Plot
from vgdash.drawing.symptoms import Comparison, Series
from vgdash.drawing.theme import ALARM, INK, method_colour
from vgdash.pages.lessons.lesson import Cure, Guess, Lesson
from vgdash.scenario.knobs import Control
from vgdash.scenario.shared import Scenario
from vgdash.text.explain import NO_CURE_NEEDED
from vgdash.text.wording import money

_START = Scenario.of({"model": Heston.key, "strike": 100.0, "maturity": 10.0, "alpha": 1.5}).using(Lewis(eta=0.05))
_YEARS, _FREQUENCIES = (1.0, 12.0), np.linspace(0, 12, 601)
_PUBLISHED = Heston1993(*Heston.example)


def _is_mended(s: Scenario) -> bool:
    return bool(s.value("cured"))


def _name(s: Scenario) -> str:
    return "the mended formula" if _is_mended(s) else "the formula of 1993"


def _prices(s: Scenario, years: Numbers) -> Array:
    model = s.model if _is_mended(s) else _PUBLISHED
    return np.asarray(price(model, s.market, s.strike, years, method=s.pricer("lewis")).price)


def _turns(s: Scenario) -> Array:
    """Return the angle of the logarithm's argument along Lewis's line, in whole turns."""
    p = 0.5 + 1j * _FREQUENCIES.astype(complex)
    angle = _PUBLISHED.riccati(p, s.maturity).log.imag if _is_mended(s) else _PUBLISHED.angle(p, s.maturity)
    return angle / (2 * np.pi)


def _phase(s: Scenario, key: str) -> Plot:
    turns, ends = _turns(s), (0.0, float(_FREQUENCIES[-1]))
    taken, jumps = turns - turns.round(), np.flatnonzero(np.diff(turns.round()))
    plot = Plot(FREQUENCY, "angle (turns)", title="The angle under the logarithm", x_range=ends, y_range=(-0.7, 2.6))
    for edge in (-0.5, 0.5):
        plot.rule("y", edge, "a logarithm's limit" if edge > 0 else "")
    plot.line(_FREQUENCIES, turns, "the true angle", EXACT, width=8)
    plot.line(_FREQUENCIES, taken, "what the logarithm takes", method_colour(key))
    places = np.repeat(_FREQUENCIES[jumps], 3)
    plot.line(places, np.tile([0.5, -0.5, np.nan], jumps.size), "a jump", ALARM, width=6, listed=bool(jumps.size))
    return plot


def _symptom(comparison: Comparison, s: Scenario, key: str) -> Plot:
    years = np.sort(np.r_[np.linspace(*_YEARS, 56), s.maturity])
    exact, own = compute.prices(s, "reference", {"maturity": years}), _prices(s, years)
    plot = comparison.plot(s, "The price", "call price (currency)", (0, 60), log="x")
    plot.glow(years, own, np.abs(own - exact) > s.allowed_error, "off")
    plot.line(years, exact, "exact", EXACT, width=8)
    plot.line(years, own, _name(s), method_colour(key))
    plot.points(s.maturity, _prices(s, s.maturity), "this case", INK)
    return plot


def _verdict(s: Scenario, key: str) -> str:
    own, exact = float(_prices(s, s.maturity)), compute.exact(s)
    numbers = f"At the dot {_name(s)} gives **{money(own)}** for the exact **{money(exact)}**"
    if abs(own - exact) <= NO_CURE_NEEDED * s.spot:
        return f"{numbers}: right, to within {brief(abs(own - exact), 2)}."
    return f"{numbers}, error {brief(own - exact)}. The logarithm has jumped."


def _explanation(s: Scenario) -> str:
    count = np.count_nonzero(np.diff(_turns(s).round()))
    jumps = {0: "does not jump", 1: "jumps once"}.get(int(count), f"jumps {count} times")
    return (
        "Heston's formula holds the logarithm of a complex number, which winds round 0 as the frequency grows, and "
        "winds faster at a long maturity. A computer's logarithm gives angles within half a turn of 0, so it drops "
        "each whole turn. The formula multiplies that logarithm by 2κv̄/ξ², which is no whole number, and so a lost "
        f"turn changes the wave's phase. In this picture it {jumps}. No grid cures that, since the integrand itself "
        "is wrong. The number is (1 − g·e^(dT))/(1 − g), where d is the formula's square root, g = (β + d)/(β − d) "
        "and β = κ − ρξp. With −d in place of d, the formula is the same, and its number never winds round 0."
    )


LESSON = Lesson(
    title="Jump in the logarithm",
    question="Heston's own formula is right at two years, and gives 44.05 for 22.32 at ten. What is wrong?",
    guesses=(
        Guess("α is past its ceiling", False, "This is Lewis's line, which has no α and no ceiling."),
        Guess("The step is too coarse", False, "A finer step only finds the wrong number more exactly."),
        Guess("The formula, as it is coded", True, "Drag T down, and watch the jumps leave."),
    ),
    start=_START,
    control=Control.parameter(Scenario.maturity, *_YEARS),
    comparison=Comparison(Scenario.maturity.name, _YEARS, (Series("lewis"),)),
    depth=(Scenario.strike.name, (60.0, 160.0)),
    cause="branch_jump",
    mechanism=_phase,
    symptom=_symptom,
    verdict=_verdict,
    gist="The formula takes the logarithm of a number that winds round 0. A computer's logarithm drops each whole "
    "turn, and the integrand jumps there.",
    explanation=_explanation,
    cure=Cure(
        "Give the formula's square root its other sign. The price is the same, and the angle stays near 0.", _START
    ),
    aside="Compare has only the mended formula, so it shows no jump.",
)
