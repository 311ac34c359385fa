"""An FFT with a fine step has its strikes far apart."""

from dataclasses import replace

from vgcore import FRFT, CarrMadan
from vgdash.lessons.lesson import STRIKES, Control, Cure, Lesson, Trace
from vgdash.settings.presets import MILD
from vgdash.settings.scenario import Scenario
from vgdash.text.wording import brief


def _explanation(s: Scenario) -> str:
    grid, free = (s.grid_pricer(key).grid for key in ("carr_madan", "frft"))
    return (
        f"An FFT ties its two grids together: η times the log-strike spacing is 2π/n. With n = {grid.n} "
        f"and η = {brief(grid.eta)} its strikes are {grid.strike_spacing:.1%} apart, and the error dips at each of "
        f"them. A smaller η spreads them further. FRFT sums the same nodes, at strikes {free.strike_spacing:.1%} apart "
        "whatever η is."
    )


LESSON = Lesson(
    title="Strike grid",
    question="Why can a finer η make the FFT worse?",
    start=replace(MILD, nu=0.02, maturity=0.25, alpha=3.0, strike=105.0).using(CarrMadan(n=256), FRFT(n=256)),
    control=Control.step(0.15, 0.6, "carr_madan", "frft"),
    axis=Scenario.strike.name,
    span=STRIKES,
    traces=(Trace("carr_madan"), Trace("frft")),
    cause="interpolation",
    explanation=_explanation,
    cure=lambda s: Cure("Use FRFT, with the same n and η.", "frft", s),
)
