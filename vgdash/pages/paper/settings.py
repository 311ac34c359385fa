"""The settings of Paper."""

from vgdash.pages.paper.figures import FIGURES
from vgdash.scenario.kinds import Choice, settings
from vgdash.scenario.shared import Scenario


@settings
class Paper(Scenario):
    paper_tab: Choice = Choice.first_of(
        "Tab", figures="Figures", tables="Tables", claims="Claims", corrections="Corrections"
    )
    figure: Choice = Choice("Figure", "4", {number: f"Figure {number}: {one.title}" for number, one in FIGURES.items()})

    LASTING = ("paper_tab", "figure")
