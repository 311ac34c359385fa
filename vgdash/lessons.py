"""The seven guided experiments. Each is a scenario with one control, so any can be opened in Compare."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from vgcore import tune
from vgcore.studies.admissibility import critical_value
from vgcore.studies.convergence import aliasing
from vgcore.studies.singularities import clearance, cusp_strike, tail_slope
from vgdash import compute
from vgdash.fields import METHOD_NAMES, PARAMETERS
from vgdash.presets import BLOW_UP, MILD, NEAR_NORMAL
from vgdash.scenario import Scenario, settings_of
from vgdash.wording import brief

TOLERANCE = 1e-4


class Trace(NamedTuple):
    """A method on a lesson's chart, perhaps with settings of its own."""

    key: str
    label: str = ""
    changes: Mapping[str, Any] = {}


class Control(NamedTuple):
    """A lesson's slider, and the settings that it moves together."""

    symbol: str
    label: str
    settings: tuple[str, ...]
    low: float
    high: float
    log: bool = True


class Cure(NamedTuple):
    """What to do, and the method and settings that result."""

    advice: str
    key: str
    scenario: Scenario


@dataclass(frozen=True)
class Lesson:
    """`start` is where the first of `traces` fails, mainly by `cause`. The chart runs `axis` over `span`."""

    question: str
    start: Scenario
    control: Control
    axis: str
    span: tuple[float, float]
    traces: tuple[Trace, ...]
    cause: str
    explanation: Callable[[Scenario], str]
    cure: Callable[[Scenario], Cure]
    landmarks: Callable[[Scenario], list[tuple[float, str]]] = field(default=lambda _: [])

    @property
    def key(self) -> str:
        return self.traces[0].key

    def at(self, value: float | None) -> Scenario:
        """The lesson's scenario with its control at a value, or at the start."""
        return self.start if value is None else self.start.but(**dict.fromkeys(self.control.settings, value))

    def conclusion(self, scenario: Scenario) -> str:
        """The cure, with the error that it leaves."""
        if abs(compute.diagnosis(scenario, self.key).error) <= TOLERANCE:
            return f"None is needed at this {self.control.symbol}: the error is already under {brief(TOLERANCE)}."
        cure = self.cure(scenario)
        error = compute.diagnosis(cure.scenario, cure.key).error
        return f"{cure.advice} {METHOD_NAMES[cure.key]}'s error is then **{brief(error)}**."


def _slider(name: str, low: float, high: float) -> Control:
    parameter = PARAMETERS[name]
    return Control(parameter.symbol, parameter.field.label, (name,), low, high, parameter.log)


def _step(low: float, high: float, *keys: str) -> Control:
    return Control("η", "step between nodes", tuple(f"{key}_eta" for key in keys), low, high)


@lru_cache(maxsize=64)
def _tuned(scenario: Scenario, key: str, advice: str) -> Cure:
    method = tune(*scenario.case, method=scenario.method(key), tolerance=TOLERANCE)
    settings = f"α = {brief(method.alpha)}, η = {brief(method.eta)} and n = {method.n}"
    return Cure(f"{advice}. Cheap settings that do it: {settings}.", key, scenario.but(**settings_of(key, method)))


def _wall(scenario: Scenario) -> list[tuple[float, str]]:
    return [(float(critical_value("theta", scenario)), "α = α<sub>max</sub>")]


def _edge(scenario: Scenario) -> float:
    return float(critical_value("theta", {**scenario, "alpha": 0.0}))


def _cusp(scenario: Scenario) -> float:
    return float(cusp_strike(scenario.model, scenario.case.market, scenario["maturity"]))


def _blow_up(s: Scenario) -> str:
    return (
        f"Damping by α needs the moment E[S^(α+1)] to be finite. At θ = {brief(s['theta'])} it is so only below "
        f"α_max = {brief(s.model.alpha_max)}, and α_max falls as θ grows: α = {brief(s['alpha'])} meets it at θ = "
        f"{brief(_wall(s)[0][0])}. Beyond that the line crosses a branch cut and the integral is no longer a price. "
        "FFT, FRFT and adaptive integration all compute that same wrong number."
    )


def _peak(s: Scenario) -> str:
    width = clearance(s.model, s.method("carr_madan"))
    return (
        f"Everything on this chart is admissible. But at the dot the line passes only {brief(width)} from the branch "
        f"point, so the integrand has a peak about that wide at u = 0. With η = {brief(s['carr_madan_eta'])} there "
        f"are {brief(width / s['carr_madan_eta'], 2)} nodes to a width, and it takes about four. Adaptive "
        "integration finds the peak."
    )


def _aliasing(s: Scenario) -> str:
    simpson, trapezoid = (
        aliasing(s.model, s.case.market, s.but(carr_madan_rule=rule).method("carr_madan"))
        for rule in ("simpson", "trapezoid")
    )
    return (
        "A sum with step η adds copies of the damped price, shifted by 2π/η in log-strike, and only α makes them "
        f"small. The trapezoid rule's nearest copy weighs S·exp(−2πα/η) = {brief(trapezoid)}. Simpson's rule mixes "
        f"in a sum of twice the step, whose copy is half as far and weighs S·exp(−πα/η)/3 = {brief(simpson)}."
    )


def _short(s: Scenario) -> str:
    slope = tail_slope(s.model, s["maturity"], s.method("frft"))
    return (
        f"With T/ν = {brief(s['maturity'] / s['nu'])} the integrand falls only like u to the power {brief(slope)}, "
        "so much of it lies beyond the cut. For most strikes that tail oscillates and largely cancels. At K = "
        f"{brief(_cusp(s), 5)}, where the density has its cusp, it does not oscillate, and the error peaks."
    )


def _strike_grid(s: Scenario) -> str:
    spacing = s.method("carr_madan").grid.strike_spacing
    return (
        f"An FFT ties its two grids together: η times the log-strike spacing is 2π/n. With n = {s['carr_madan_n']} "
        f"and η = {brief(s['carr_madan_eta'])} its strikes are {spacing:.1%} apart, and the error dips at each of "
        f"them. A smaller η spreads them further. FRFT sums the same nodes, at strikes {s['frft_spacing']:.1%} apart "
        "whatever η is."
    )


def _node_at_zero(s: Scenario) -> str:
    return (
        "The Black-Scholes-wise integrand is 0/0 at u = 0, so that node needs its limit. The limit printed in the "
        f"paper is not the true one, and the node weighs η/2 = {brief(s['black_scholes_wise_eta'] / 2)}, so the "
        "error is the same at every strike and falls only like η. The paper's way out, u = 10⁻⁶, gives the true "
        "limit's result."
    )


def _martingale_edge(s: Scenario) -> str:
    where = f"is now {brief(s.model.alpha_max)} away" if s.defined else "has now passed it"
    return (
        f"As θ nears {brief(_edge(s))}, the branch point p₊ closes in on 1, where one of the Black-Scholes-wise "
        f"lines runs: it {where}. Lewis's line at ½ keeps its distance. Past the edge E[S] is infinite, so no "
        "drift can make the asset a martingale, and there is no price for any method to find."
    )


def _use_lewis(s: Scenario) -> Cure:
    if s.defined:
        return Cure("Use Lewis's method, whose line is safe for every valid model.", "lewis", s)
    return Cure(f"Bring θ below {brief(_edge(s))}, say to 1.4, and use Lewis's method.", "lewis", s.but(theta=1.4))


_STRIKES = (70.0, 130.0)

LESSONS = {
    "blow_up": Lesson(
        "Why does Carr-Madan blow up, and would a better quadrature help?",
        BLOW_UP, _slider("alpha", 0.8, 5), "theta", (-2.95, 0.5),
        (Trace("carr_madan"), Trace("frft"), Trace("adaptive")), "contour", _blow_up,
        lambda s: _tuned(s, "carr_madan", "Keep α clear of both 0 and α_max"), _wall,
    ),
    "peak": Lesson(
        "If α is admissible, is the price right?",
        BLOW_UP.but(theta=-1.6), _step(0.01, 0.5, "carr_madan"), "theta", (-2.6, -1.51),
        (Trace("carr_madan"), Trace("adaptive")), "discretisation", _peak,
        lambda s: _tuned(s, "carr_madan", "Give the line several steps η of room from the branch point"),
    ),
    "aliasing": Lesson(
        "Why not take a tiny α, and is Simpson's rule not the better one?",
        MILD.but(alpha=0.3), _slider("alpha", 0.1, 3), "strike", _STRIKES,
        (
            Trace("carr_madan", "Simpson's rule"),
            Trace("carr_madan", "trapezoid rule", {"carr_madan_rule": "trapezoid"}),
        ),
        "discretisation", _aliasing,
        lambda s: Cure(
            "Use the trapezoid rule, and an α of at least 1.", "carr_madan",
            s.but(carr_madan_rule="trapezoid", alpha=max(s["alpha"], 1.0)),
        ),
    ),
    "short": Lesson(
        "Why are short maturities hard, and hardest at one strike?",
        MILD.but(nu=0.5, theta=-0.15, maturity=0.02, strike=100.25), _slider("maturity", 1 / 365, 0.2), "strike",
        (94.0, 114.0), (Trace("frft", "FRFT, cut at 128"), Trace("carr_madan", "Carr-Madan, cut at 1024")),
        "truncation", _short, lambda s: _tuned(s, "frft", "Move the cut nη far out"),
        lambda s: [(_cusp(s), "the cusp")],
    ),
    "strike_grid": Lesson(
        "Why can a finer η make the FFT worse?",
        MILD.but(nu=0.02, maturity=0.25, alpha=3.0, strike=105.0, carr_madan_n=256, frft_n=256),
        _step(0.15, 0.6, "carr_madan", "frft"), "strike", _STRIKES,
        (Trace("carr_madan"), Trace("frft")), "interpolation", _strike_grid,
        lambda s: Cure("Use FRFT, with the same n and η.", "frft", s),
    ),
    "node_at_zero": Lesson(
        "How much can one node out of 4,096 matter?",
        NEAR_NORMAL.but(black_scholes_wise_eta=0.25, black_scholes_wise_at_zero="printed"),
        _step(0.05, 1, "black_scholes_wise"), "strike", _STRIKES,
        (
            Trace("black_scholes_wise", "printed limit"),
            Trace("black_scholes_wise", "u = ε", {"black_scholes_wise_at_zero": "epsilon"}),
            Trace("black_scholes_wise", "true limit", {"black_scholes_wise_at_zero": "limit"}),
        ),
        "discretisation", _node_at_zero,
        lambda s: Cure("Put the true limit at u = 0.", "black_scholes_wise", s.but(black_scholes_wise_at_zero="limit")),
    ),
    "edge": Lesson(
        "Does any method work for all parameters?",
        BLOW_UP.but(theta=1.4), _slider("theta", 0.5, 1.8), "theta", (0.5, 1.8),
        (Trace("black_scholes_wise"), Trace("lewis")), "discretisation", _martingale_edge, _use_lewis,
    ),
}  # fmt: skip
