"""Carr-Madan's formula, with each term in the colour of its curve and of its line of code."""

from html import escape

import numpy as np

from vgcore.studies import mechanisms
from vgdash.drawing import compute
from vgdash.drawing.mechanisms import FREQUENCY
from vgdash.drawing.plots import Plot
from vgdash.drawing.theme import FOIL, GREY, SUBJECT, method_colour
from vgdash.pages.start.chapter import Chapter, Drawing
from vgdash.pages.start.mathml import over, power, row
from vgdash.scenario.knobs import Control
from vgdash.scenario.shared import Scenario

NODES, STEP = 4096, 0.1
_COLOURS = {"model": SUBJECT, "payoff": FOIL, "strike": GREY, "sum": method_colour("carr_madan")}
_U = np.linspace(0, 8, 161)


def _term(name: str, inner: str, tag: str = "mrow") -> str:
    colour = _COLOURS[name]
    return f'<{tag} tabindex="0" data-colour="{colour}" style="--colour:{colour}">{inner}</{tag}>'


_INTEGRAL = "<msubsup><mo>∫</mo><mn>0</mn><mi>∞</mi></msubsup>"
_FORMULA = row(
    _term("sum", row("C =", over(row("S", power("e", "− q T")), "π"), _INTEGRAL, "Re")),
    "[",
    _term("model", row("φ ( u − ( α + 1 ) i )")),
    "⋅",
    _term("payoff", over("1", "( α + i u ) ( α + 1 + i u )")),
    "⋅",
    _term("strike", power("e", "− ( α + i u ) m")),
    "]",
    _term("sum", row("d u")),
)
_HALF = over("1", "2")
_BRACKET = row("( 1 − i θ ν z +", _HALF, power("σ", "2"), "ν", power("z", "2"), ")")
_DEFINITIONS = (
    _term("model", row("φ ( z ) =", power("e", "i z ω T"), power(_BRACKET, "− T / ν"))),
    _term("model", row("ω = ln ( 1 − θ ν −", _HALF, power("σ", "2"), "ν ) / ν")),
    _term("strike", row("m = ln ( K / S ) − ( r − q ) T")),
)
_TYPESET = (
    f'<math display="block">{_FORMULA}</math><small>{"".join(f"<math>{one}</math>" for one in _DEFINITIONS)}</small>'
)


def code(s: Scenario) -> list[tuple[str, str]]:
    """Return a whole pricer, as lines with the names of their terms."""
    return [
        ("", "import numpy as np"),
        ("", f"S, K, T, r, q = {s.spot:g}, {s.strike:g}, {s.maturity:g}, {s.rate:g}, {s.dividend:g}"),
        ("", f"sigma, nu, theta, alpha = {s.sigma:g}, {s.nu:g}, {s.theta:g}, {s.alpha!r}"),
        ("sum", f"eta = {STEP}; u = eta * np.arange({NODES})  # the nodes"),
        ("model", "omega = np.log(1 - theta*nu - sigma**2*nu/2) / nu"),
        ("model", "z = u - (alpha + 1)*1j"),
        ("model", "bracket = 1 - 1j*theta*nu*z + sigma**2*nu*z**2/2"),
        ("model", "model = np.exp(1j*z*omega*T) * bracket**(-T/nu)"),
        ("payoff", "payoff = 1 / ((alpha + 1j*u) * (alpha + 1 + 1j*u))"),
        ("strike", "strike = np.exp(-(alpha + 1j*u)*(np.log(K/S) - (r - q)*T))"),
        ("sum", "f = S*np.exp(-q*T)/np.pi * (model * payoff * strike).real"),
        ("sum", 'print(f"{eta * (f.sum() - f[0]/2):.4f}")  # half a first bar'),
    ]


def _draw(s: Scenario, alpha: float) -> Drawing:
    factors = mechanisms.factors(*s.case, alpha, _U)
    plot = Plot(FREQUENCY, "real part", x_range=(0, _U[-1]), y_range=(-0.5, 2.3))
    for name, values in factors._asdict().items():
        plot.line(_U, values.real, f"the {name}", _COLOURS[name], clip="none")
    plot.area(_U, np.prod(factors, axis=0).real, "their product", _COLOURS["sum"], width=4)
    total, exact = float(mechanisms.line_sum(*s.case, alpha + 1, NODES, STEP)), compute.exact(s)
    if abs(total - exact) < 1e-4:
        outcome = "α moves every curve, but not the area."
    else:
        outcome = "α is too small for this η." if alpha < 1 else "α is too high for this model."
    sentence = f"The code prints **{total:.4f}**, and the exact price is **{exact:.4f}**. {outcome}"
    lines = "".join(_term(name, escape(line), "div") if name else f"<div>{line}</div>" for name, line in code(s))
    listing = f'<button data-copy title="Copy the code">Copy</button><pre>{lines}</pre>'
    return Drawing([plot], sentence, {"formula": _TYPESET, "code": listing})


FORMULA = Chapter(
    title="The formula, and a whole pricer",
    before="The integrand is a product: the *model*, a damped call's *payoff*, and the *strike*. **Point at a term, "
    "and drag α.**",
    control=Control.parameter(Scenario.alpha, 0.05, 4),
    start=1.5,
    scenario=Scenario(sigma=0.5, nu=0.5, theta=-0.05, maturity=0.5, strike=80.0, rate=0.05, dividend=0.02),
    draw=_draw,
    after="The model's term is the characteristic function φ. The strike's slides each wave, and undoes the damping.",
    more="The code runs as it stands. The usual slips lie in ω, which makes the share's average the "
    "forward, in the sign of θ, in q and in the first bar. For other models, take α = 1.5, or if it is less, half of "
    "α_max = (√(θ² + 2σ²/ν) − θ)/σ² − 1. Take η under α/5, and double n until the price settles. To test your own "
    "`pricer(spot, strike, maturity, rate, dividend, sigma, nu, theta)`, which gets plain numbers, run "
    "`print(vgcore.probe(pricer))`.",
)
