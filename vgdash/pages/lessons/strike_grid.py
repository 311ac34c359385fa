"""An FFT with a fine step has its strikes far apart."""

from vgcore.wording import brief
from vgdash.drawing import mechanisms
from vgdash.drawing.symptoms import STRIKES, Comparison, Series
from vgdash.pages.lessons.lesson import Cure, Guess, Lesson
from vgdash.scenario.knobs import Control
from vgdash.scenario.presets import FEW_STRIKES
from vgdash.scenario.shared import Scenario


def _explanation(s: Scenario) -> str:
    grid, free = (s.grid_pricer(key).grid for key in ("carr_madan", "frft"))
    return (
        f"An FFT ties its two grids together: η times the spacing of its log-strikes is 2π/n. With n = {grid.n} "
        f"and η = {brief(grid.eta)} its strikes are {grid.strike_spacing:.1%} apart. The error dips at each of them, "
        "and between them it comes from interpolation. A smaller η spreads them further. FRFT sums the same nodes, at "
        f"strikes {free.strike_spacing:.1%} apart whatever η is."
    )


LESSON = Lesson(
    title="Strike grid",
    question="Keep n, and bring the FFT's nodes closer together. What happens to its strikes?",
    guesses=(
        Guess("They come closer", False, "The two spacings pull against each other. Drag η down."),
        Guess("They stay", False, "FRFT's strikes stay put, but the FFT ties its own to η. Drag η down."),
        Guess("They spread out", True, "So a finer sum can give a worse price. Drag η down."),
    ),
    start=FEW_STRIKES,
    control=Control.step(0.15, 0.6, "carr_madan", "frft"),
    comparison=Comparison(Scenario.strike.name, STRIKES, (Series("carr_madan"), Series("frft"))),
    depth=(Scenario.maturity.name, (0.1, 1.0)),
    cause="interpolation",
    mechanism=lambda s, _: mechanisms.lattice(s, STRIKES),
    gist="An FFT's strikes are 2π/(nη) apart, so a smaller η spreads them. Between them the price is only "
    "interpolated.",
    explanation=_explanation,
    cure=Cure("Use FRFT, with the same n and η.", FEW_STRIKES, "frft"),
)
