"""COS on too narrow a range prices a folded payoff, however many terms it takes."""

import numpy as np

from vgcore import COS
from vgcore.studies.mechanisms import cosine_payoff, cosine_range
from vgcore.wording import brief
from vgdash.drawing import compute
from vgdash.drawing.mechanisms import EXACT
from vgdash.drawing.plots import WASH, Plot
from vgdash.drawing.symptoms import STRIKES, Comparison, Series
from vgdash.drawing.theme import SUBJECT, method_colour
from vgdash.pages.lessons.lesson import Cure, Guess, Lesson
from vgdash.scenario.grids import GRID_SETTINGS
from vgdash.scenario.knobs import Control
from vgdash.scenario.shared import Scenario

_NARROW, _WIDE = 2.0, 12.0
_START = Scenario(sigma=0.2, nu=0.3, theta=-0.2, strike=100.0, alpha=1.5).using(COS(n=32, width=_NARROW))
_SERIES = (Series("cos"), Series("cos", f"COS at width {_WIDE:g}", {"width": _WIDE}, SUBJECT))
_SHARES = np.geomspace(12, 250, 320)


def _payoff(s: Scenario, key: str) -> Plot:
    low, high = cosine_range(s.model, s.market, s.maturity, s.configured(COS))
    span = float(_SHARES[0]), float(_SHARES[-1])
    plot = Plot(
        "share price at expiry (currency)", "the put's payoff", title="The payoff that COS really prices",
        log="x", x_range=span, y_range=(-12, 110), x_ticks=(15, 25, 50, 100, 200),
    )  # fmt: skip
    for start, end in ((span[0], low), (high, span[1])):
        if start < end:
            plot.band(start, end, "outside the range" if start == span[0] else "", WASH)
    plot.line(_SHARES, np.maximum(s.strike - _SHARES, 0), "the true payoff", EXACT, width=8)
    plot.line(_SHARES, cosine_payoff(*s.case, s.configured(COS), _SHARES), "COS", method_colour(key))
    return plot


def _explanation(s: Scenario) -> str:
    low, high = cosine_range(s.model, s.market, s.maturity, s.configured(COS))
    parts = compute.finding(s, "cos").parts
    return (
        f"COS builds a put's payoff from cosines on a range of share prices, here {brief(low)} to {brief(high)}, and "
        "gets the call by parity. Cosines mirror themselves at each end. So where the share falls out of the range, "
        "the payoff turns back down when it should go on rising, and the put is too cheap. More terms only sharpen "
        f"that wrong shape. The terms left out now cost {brief(parts['truncation'], 2)}, and the fold "
        f"{brief(parts['discretisation'], 2)}. The usual width of 10 is too narrow as well at a maturity of days, "
        "since the range shrinks and the jumps do not."
    )


LESSON = Lesson(
    title="COS's range",
    question="COS is off by more than ten cents. Will more terms cure it?",
    guesses=(
        Guess("Not always", True, "Here the series converges to a wrong payoff, so the error stalls. Drag n up."),
        Guess("Yes, in the end", False, "The error stalls: the series converges to a wrong payoff. Drag n up."),
    ),
    start=_START,
    control=Control("n", "number of terms", (GRID_SETTINGS["cos"]["n"].name,), 4, 1024, whole=True),
    comparison=Comparison(Scenario.strike.name, STRIKES, _SERIES),
    depth=(Scenario.maturity.name, (0.1, 2.0)),
    cause="discretisation",
    mechanism=_payoff,
    gist="COS, a fifth method, builds a put's payoff from cosines on a range of share prices, and outside it the "
    "cosines fold back. More terms only sharpen that wrong shape.",
    explanation=_explanation,
    cure=Cure(
        f"Widen the range from {_NARROW:g} to {_WIDE:g}. A wider range needs more terms, so take 256.",
        _START.using(COS(n=256, width=_WIDE)),
    ),
)
