"""The page itself: its controls, and where its picture and words stand."""

from vgdash.pages.singularities import picture
from vgdash.pages.singularities.settings import Singularities
from vgdash.scenario.grids import FOUR, METHOD_NAMES
from vgdash.scenario.shared import Scenario
from vgdash.ui import controls, page, state

_MORE = r"""
With $m = \ln(K/F)$, every method integrates

$$
f(p) = \frac{e^{(1-p)m}\,M(p)}{p\,(p-1)}
$$

along a vertical line in the complex plane. The chart's axes are the real and imaginary parts of $p$. <the model>

The payoff gives the poles at 0 and 1. The model gives the ends $p_\pm$ of the strip. Under Variance Gamma, NIG and CGMY
they are branch points, with cuts running outwards. Under Kou, Heston and Bates they are poles of $\ln M$. Under
Black-Scholes and Merton there are none.

Itkin's paper writes Carr-Madan's line with $v$, where $p = \alpha + 1 + iv$, and Lewis's with $z = ip$, which turns
this picture a quarter turn anticlockwise. Its "denominator" is $p\,(p-1)\,Q(p)^{T/\nu}$, where
$Q(p) = 1 - \theta\nu p - \tfrac12\sigma^2\nu p^2$. $T$ does not move its zeros, but sets their order, $T/\nu$. Under
the other models the denominator is $p\,(p-1)/M(p)$.

Under Variance Gamma the tail falls with slope $-2 - 2T/\nu$ on log axes. The Black-Scholes-wise method splits $f$ into
two integrands, each divided by only one of $p$ and $p - 1$, so its slope is $-1 - 2T/\nu$. The other models' tails fall
faster than any power. The tail's chart shows only some of the nodes.
"""


def show() -> None:
    scenario = state.scenario().seen_as(Singularities)
    view = picture.picture(scenario, state.dragging())
    page.finding(view)
    with controls.tabs(Singularities.singularities_tab) as tab:
        with controls.row():
            if tab == "plane":
                controls.buttons(Singularities.plane)
                controls.control(Singularities.whole_strip)
            elif tab == "denominator":
                controls.buttons(Singularities.part)
            else:
                controls.buttons(Scenario.method, {key: METHOD_NAMES[key] for key in FOUR})
        page.chart(view)

    page.fold("The integrand and its variables", _MORE)
