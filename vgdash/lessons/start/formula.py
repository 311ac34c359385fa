"""Carr-Madan's formula, with each term in the colour of its curve and of its line of code."""

from html import escape

import numpy as np

from vgcore.studies import mechanisms
from vgcore.wording import brief
from vgdash.figures.plots import Plot
from vgdash.figures.theme import SUBJECT, method_colour
from vgdash.lessons.control import Control
from vgdash.lessons.start.chapter import Chapter, Drawing
from vgdash.settings.scenario import Scenario
from vgdash.views import compute
from vgdash.views.mechanisms import FREQUENCY

NODES, STEP = 4096, 0.1
_COLOURS = {
    "model": SUBJECT,
    "payoff": method_colour("black_scholes_wise"),
    "strike": method_colour("lewis"),
    "sum": method_colour("carr_madan"),
}
_U = np.linspace(0, 8, 161)


def _term(name: str, html: str, tag: str = "span") -> str:
    colour = _COLOURS[name]
    return f'<{tag} tabindex="0" data-colour="{colour}" style="--colour:{colour}">{html}</{tag}>'


def _over(top: str, bottom: str) -> str:
    return f'<span class="vg-fraction"><span>{top}</span><span>{bottom}</span></span>'


def _formula(alpha: str) -> str:
    """Return the formula in HTML, with this text in the place of α."""
    integral = '<span class="vg-integral">∫</span><span class="vg-limits"><span>∞</span><span>0</span></span>'
    terms = (
        _term("sum", f"C = {_over('S e<sup>−qT</sup>', 'π')} {integral} Re"),
        _term("model", f"φ(u − ({alpha} + 1)i)"),
        _term("payoff", _over("1", f"({alpha} + iu)({alpha} + 1 + iu)")),
        _term("strike", f"e<sup>−({alpha} + iu)m</sup>"),
    )
    return f"{terms[0]} [ {' · '.join(terms[1:])} ] {_term('sum', 'du')}"


_DEFINITIONS = (
    _term("model", "φ(z) = e<sup>izωT</sup> (1 − iθνz + ½σ²νz²)<sup>−T/ν</sup>"),
    _term("model", "ω = ln(1 − θν − ½σ²ν) / ν"),
    _term("strike", "m = ln(K/S) − (r − q)T"),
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
    outcome = "α moves every curve, but not the area." if abs(total - exact) < 1e-4 else ""
    lines = "".join(_term(name, escape(line), "div") if name else f"<div>{line}</div>" for name, line in code(s))
    return Drawing(
        [plot],
        f"The code prints **{total:.4f}**, and the exact price is **{exact:.4f}**. "
        + (outcome or f"α is too {'small for this η' if alpha < 1 else 'high for this model'}."),
        {
            "formula": f"<p>{_formula('α')}</p><small>{' '.join(_DEFINITIONS)} <b>α = {brief(alpha)}</b></small>",
            "code": f"<pre>{lines}</pre>",
        },
    )


FORMULA = Chapter(
    title="The formula, and a whole pricer",
    before="The integrand is a product of three factors. The *model* is the characteristic function φ, the *payoff* is "
    "the recipe of a damped call, and the *strike* slides each wave and undoes the damping. **Point at a term, and "
    "drag α.**",
    control=Control.parameter(Scenario.alpha, 0.05, 4),
    start=1.5,
    scenario=Scenario(sigma=0.5, nu=0.5, theta=-0.05, maturity=0.5, strike=80.0, rate=0.05, dividend=0.02),
    draw=_draw,
    after="Copy the code, and it runs as it stands. The usual slips lie in ω, which makes the share's average the "
    "forward, in the sign of θ, in q and in the first bar. For other models, take α = 1.5, or if it is less, half of "
    "α_max = (√(θ² + 2σ²/ν) − θ)/σ² − 1. Take η under α/5, and double n until the price settles. To test your own "
    "`pricer(spot, strike, maturity, rate, dividend, sigma, nu, theta)`, which gets plain numbers, run "
    "`print(vgcore.probe(pricer))`.",
)
